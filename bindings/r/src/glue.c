/* Calls librorqual, which is loaded at run time so that installing the package needs no archive. */
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <dlfcn.h>
#include <stdint.h>

static struct {
    const char *(*last_error)(void);
    void (*free)(char *);
    int (*open)(const char *, const char *, uint64_t *);
    int (*close)(uint64_t);
    int (*parameter_count)(uint64_t, size_t *);
    int (*parameter_name)(uint64_t, size_t, char **);
    int (*parameters)(uint64_t, double *, double *, double *, size_t);
    int (*optimum)(uint64_t, double *, size_t);
    int (*objective)(uint64_t, const double *, size_t, double *);
    int (*gradient)(uint64_t, const double *, size_t, double *, double *, size_t);
    int (*hessian)(uint64_t, const double *, size_t, double *, size_t);
    int (*run)(uint64_t, const char *, const char *, char **);
} api;

#define BIND(name) \
    if (!(*(void **)&api.name = dlsym(library, "rorqual_" #name))) Rf_error("librorqual lacks rorqual_" #name)

static const char *text_of(SEXP value) {
    if (!Rf_isString(value) || XLENGTH(value) != 1) Rf_error("expected one string");
    return Rf_translateCharUTF8(STRING_ELT(value, 0));
}

static SEXP load_library(SEXP path) {
    if (api.run) return R_NilValue;
    void *library = dlopen(text_of(path), RTLD_NOW);
    if (!library) Rf_error("%s", dlerror());
    BIND(last_error); BIND(free); BIND(open); BIND(close); BIND(parameter_count); BIND(parameter_name);
    BIND(parameters); BIND(optimum); BIND(objective); BIND(gradient); BIND(hessian); BIND(run);
    return R_NilValue;
}

static void check(int status) {
    if (status) Rf_errorcall(R_NilValue, "%s", api.last_error());
}

static uint64_t model_of(SEXP handle) {
    if (TYPEOF(handle) != EXTPTRSXP || !R_ExternalPtrAddr(handle))
        Rf_errorcall(R_NilValue, "this is no open rorqual model; one that was saved must be opened again");
    return (uintptr_t)R_ExternalPtrAddr(handle);
}

static size_t count_of(SEXP handle) {
    size_t count;
    uint64_t model = model_of(handle);
    check(api.parameter_count(model, &count));
    return count;
}

static SEXP take(char *text) {
    SEXP copy = Rf_mkCharCE(text, CE_UTF8);
    api.free(text);
    return copy;
}

static void close_model(SEXP handle) { api.close((uintptr_t)R_ExternalPtrAddr(handle)); }

static SEXP open_model(SEXP file, SEXP options) {
    uint64_t model;
    check(api.open(text_of(file), text_of(options), &model));
    SEXP handle = PROTECT(R_MakeExternalPtr((void *)(uintptr_t)model, R_NilValue, R_NilValue));
    R_RegisterCFinalizer(handle, close_model);
    UNPROTECT(1);
    return handle;
}

/* The names, starting values, lower bounds and upper bounds. */
static SEXP describe(SEXP handle) {
    size_t n = count_of(handle);
    SEXP parts = PROTECT(Rf_allocVector(VECSXP, 4));
    for (int i = 0; i < 4; i++) SET_VECTOR_ELT(parts, i, Rf_allocVector(i ? REALSXP : STRSXP, n));
    for (size_t i = 0; i < n; i++) {
        char *name;
        check(api.parameter_name(model_of(handle), i, &name));
        SET_STRING_ELT(VECTOR_ELT(parts, 0), i, take(name));
    }
    check(api.parameters(model_of(handle), REAL(VECTOR_ELT(parts, 1)), REAL(VECTOR_ELT(parts, 2)), REAL(VECTOR_ELT(parts, 3)), n));
    UNPROTECT(1);
    return parts;
}

static SEXP optimum(SEXP handle) {
    SEXP x = PROTECT(Rf_allocVector(REALSXP, count_of(handle)));
    check(api.optimum(model_of(handle), REAL(x), XLENGTH(x)));
    UNPROTECT(1);
    return x;
}

/* The objective, gradient or Hessian, in the shapes that TMB gives them. */
static SEXP evaluate(SEXP handle, SEXP point, SEXP derivative) {
    uint64_t model = model_of(handle);
    SEXP x = PROTECT(Rf_coerceVector(point, REALSXP));
    size_t n = XLENGTH(x);
    int order = Rf_asInteger(derivative);
    SEXP out = PROTECT(order == 0 ? Rf_allocVector(REALSXP, 1) : Rf_allocMatrix(REALSXP, order == 1 ? 1 : count_of(handle), order == 1 ? n : count_of(handle)));
    check(order == 0   ? api.objective(model, REAL(x), n, REAL(out))
          : order == 1 ? api.gradient(model, REAL(x), n, NULL, REAL(out), n)
                       : api.hessian(model, REAL(x), n, REAL(out), XLENGTH(out)));
    UNPROTECT(2);
    return out;
}

static SEXP run(SEXP handle, SEXP command, SEXP options) {
    char *json;
    uint64_t model = model_of(handle);
    check(api.run(model, text_of(command), text_of(options), &json));
    return Rf_ScalarString(take(json));
}

#define ENTRY(name, arguments) {#name, (DL_FUNC)&name, arguments}

void R_init_rorqual(DllInfo *info) {
    static const R_CallMethodDef entries[] = {ENTRY(load_library, 1), ENTRY(open_model, 2), ENTRY(describe, 1),
                                              ENTRY(optimum, 1), ENTRY(evaluate, 3), ENTRY(run, 3), {NULL, NULL, 0}};
    R_registerRoutines(info, NULL, entries, NULL, NULL);
    R_useDynamicSymbols(info, FALSE);
}
