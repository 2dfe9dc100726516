/* Calls librorqual, which is loaded at run time from wherever the engine is. See rorqual.h. */
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <R_ext/Altrep.h>
#include <dlfcn.h>
#include <math.h>
#include <stdint.h>

typedef struct {
    int64_t finished, done, total;
    char stage[64];
} progress;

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
    int (*define)(const char *, const char *, uint64_t *);
    int (*save)(uint64_t, char **);
    int (*restore)(const char *, uint64_t *);
    int (*revise)(uint64_t, const char *, uint64_t *);
    int (*report)(uint64_t, const double *, size_t, char **);
    int (*simulate)(uint64_t, int64_t, int64_t, char **);
    int (*run)(uint64_t, const char *, const char *, char **);
    int (*start)(uint64_t, const char *, const char *, uint64_t *);
    int (*wait)(uint64_t, int, progress *);
    int (*finish)(uint64_t, char **);
    int (*cancel)(uint64_t);
} api;

#define BIND(name) \
    if (!(*(void **)&api.name = dlsym(library, "rorqual_" #name))) Rf_error("librorqual lacks rorqual_" #name)

static const char *text_of(SEXP value) {
    if (!Rf_isString(value) || XLENGTH(value) != 1) Rf_error("expected one string");
    return Rf_translateCharUTF8(STRING_ELT(value, 0));
}

static void load_library(void) {
    if (api.cancel) return;
    SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("rorqual"))));
    SEXP path = PROTECT(Rf_eval(PROTECT(Rf_lang1(Rf_install("library_path"))), package));
    void *library = dlopen(Rf_translateChar(STRING_ELT(path, 0)), RTLD_NOW);
    UNPROTECT(4);
    if (!library) Rf_error("%s", dlerror());
    BIND(last_error); BIND(free); BIND(open); BIND(close); BIND(parameter_count); BIND(parameter_name);
    BIND(parameters); BIND(optimum); BIND(objective); BIND(gradient); BIND(hessian); BIND(define); BIND(save);
    BIND(restore); BIND(revise); BIND(report); BIND(simulate); BIND(run); BIND(start); BIND(wait); BIND(finish); BIND(cancel);
}

static void check(int status) {
    if (status) Rf_errorcall(R_NilValue, "%s", api.last_error());
}

static void close_model(SEXP handle) { api.close((uintptr_t)R_ExternalPtrAddr(handle)); }

static void own(SEXP handle, uint64_t model) {
    R_SetExternalPtrAddr(handle, (void *)(uintptr_t)model);
    R_RegisterCFinalizer(handle, close_model);
}

/* Saving a handle loses its address, but keeps the text from which the model is opened again. */
static uint64_t model_of(SEXP handle) {
    if (TYPEOF(handle) != EXTPTRSXP || !Rf_isString(R_ExternalPtrProtected(handle)))
        Rf_errorcall(R_NilValue, "this is no open rorqual model; open it again with rorqual_model()");
    if (!R_ExternalPtrAddr(handle)) {
        uint64_t model;
        load_library();
        check(api.restore(text_of(R_ExternalPtrProtected(handle)), &model));
        own(handle, model);
    }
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

/* A string that the engine makes when R first reads it, which saving it does too: an open model's fit with some options, or
 * without any the model itself. */
static R_altrep_class_t later_class;

static SEXP later(SEXP handle, SEXP options) {
    SEXP text = R_new_altrep(later_class, PROTECT(Rf_list2(handle, options)), R_NilValue);
    UNPROTECT(1);
    return text;
}

static SEXP made(SEXP text) {
    if (Rf_isNull(R_altrep_data2(text))) {
        char *json;
        uint64_t model = model_of(CAR(R_altrep_data1(text)));
        SEXP options = CADR(R_altrep_data1(text));
        check(Rf_isNull(options) ? api.save(model, &json) : api.run(model, "fit", text_of(options), &json));
        R_set_altrep_data2(text, Rf_ScalarString(take(json)));
    }
    return R_altrep_data2(text);
}

static R_xlen_t later_length(SEXP text) { return 1; }

static SEXP later_element(SEXP text, R_xlen_t i) { return STRING_ELT(made(text), i); }

static void *later_data(SEXP text, Rboolean writable) { return (void *)STRING_PTR_RO(made(text)); }

/* The source is a file's name, a definition, or an open model to revise. */
static SEXP open_model(SEXP source, SEXP options, SEXP is_json) {
    uint64_t model;
    load_library();
    check(TYPEOF(source) == EXTPTRSXP ? api.revise(model_of(source), text_of(options), &model)
                                      : (Rf_asLogical(is_json) ? api.define : api.open)(text_of(source), text_of(options), &model));
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    own(handle, model);
    R_SetExternalPtrProtected(handle, later(handle, R_NilValue));
    /* Files may change, so they are copied now. A revision has those of its source. */
    if (TYPEOF(source) != EXTPTRSXP) made(R_ExternalPtrProtected(handle));
    UNPROTECT(1);
    return handle;
}

/* How an option names an open model. */
static SEXP number(SEXP handle) { return Rf_ScalarReal(model_of(handle)); }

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

static SEXP report(SEXP handle, SEXP point) {
    char *json;
    uint64_t model = model_of(handle);
    SEXP x = PROTECT(Rf_coerceVector(point, REALSXP));
    check(api.report(model, REAL(x), XLENGTH(x), &json));
    UNPROTECT(1);
    return Rf_ScalarString(take(json));
}

static SEXP simulate(SEXP handle, SEXP seed, SEXP replicate) {
    char *json;
    uint64_t model = model_of(handle);
    if (!(fabs(Rf_asReal(seed)) < 9e18)) Rf_errorcall(R_NilValue, "the seed must be a whole number");
    check(api.simulate(model, Rf_asReal(seed), Rf_asReal(replicate), &json));
    return Rf_ScalarString(take(json));
}

/* A merge has no model. A job's number is small enough for a double. */
static SEXP start(SEXP handle, SEXP command, SEXP options) {
    uint64_t job, model = Rf_isNull(handle) ? 0 : model_of(handle);
    load_library();
    check(api.start(model, text_of(command), text_of(options), &job));
    return Rf_ScalarReal(job);
}

static SEXP wait(SEXP job) {
    progress now;
    R_CheckUserInterrupt();
    check(api.wait(Rf_asReal(job), 100, &now));
    SEXP state = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"finished", "done", "total", "stage", ""}));
    SET_VECTOR_ELT(state, 0, Rf_ScalarLogical(now.finished));
    SET_VECTOR_ELT(state, 1, Rf_ScalarReal(now.done));
    SET_VECTOR_ELT(state, 2, Rf_ScalarReal(now.total));
    SET_VECTOR_ELT(state, 3, Rf_mkString(now.stage));
    UNPROTECT(1);
    return state;
}

static SEXP finish(SEXP job) {
    char *json;
    check(api.finish(Rf_asReal(job), &json));
    return Rf_ScalarString(take(json));
}

/* Does nothing to a job that has ended. */
static SEXP cancel(SEXP job) {
    api.cancel(Rf_asReal(job));
    return R_NilValue;
}

#define ENTRY(name, arguments) {#name, (DL_FUNC)&name, arguments}

void R_init_rorqual(DllInfo *info) {
    static const R_CallMethodDef entries[] = {ENTRY(open_model, 3), ENTRY(describe, 1), ENTRY(optimum, 1), ENTRY(evaluate, 3),
                                              ENTRY(report, 2), ENTRY(simulate, 3), ENTRY(start, 3), ENTRY(wait, 1),
                                              ENTRY(finish, 1), ENTRY(cancel, 1), ENTRY(number, 1), ENTRY(later, 2), {NULL, NULL, 0}};
    R_registerRoutines(info, NULL, entries, NULL, NULL);
    later_class = R_make_altstring_class("later", "rorqual", info);
    R_set_altrep_Length_method(later_class, later_length);
    R_set_altstring_Elt_method(later_class, later_element);
    R_set_altvec_Dataptr_method(later_class, later_data);
    R_useDynamicSymbols(info, FALSE);
}
