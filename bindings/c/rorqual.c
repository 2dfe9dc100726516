/* Starts the JVM that lies beside this library, once, and passes every call to one upcall stub (see Bridge.java). */
#define _GNU_SOURCE
#include "rorqual.h"

#include <dlfcn.h>
#include <jni.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#define JVM_LIBRARY "runtime/lib/server/libjvm.dylib"
#else
#define JVM_LIBRARY "runtime/lib/server/libjvm.so"
#endif

enum { OPEN, CLOSE, COUNT, NAME, BOUNDS, OPTIMUM, EVALUATE, RUN };
enum { MESSAGE_BYTES = 8192, MOST_OPTIONS = 128 };

static int (*upcall)(int operation, uint64_t model, const uint64_t *arguments, char *message);
static char start_error[PATH_MAX + 512];
static pthread_once_t started = PTHREAD_ONCE_INIT;
static _Thread_local char message[MESSAGE_BYTES];

static void *fail(const char *what, const char *detail) {
    snprintf(start_error, sizeof start_error, "%s%s", what, detail);
    return NULL;
}

static void add_option(JavaVMInitArgs *arguments, const char *option) {
    if (arguments->nOptions < MOST_OPTIONS) arguments->options[arguments->nOptions++].optionString = strdup(option);
}

/* The archive's folder: two levels above this library. */
static int find_home(char *home) {
    Dl_info self;
    if (!dladdr((void *)start_error, &self) || !realpath(self.dli_fname, home)) return 0;
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(home, '/');
        if (slash) *slash = '\0';
    }
    return 1;
}

static int collect_options(const char *home, JavaVMInitArgs *arguments) {
    char text[PATH_MAX + 64];
    snprintf(text, sizeof text, "%s/app/jvm.options", home);
    FILE *file = fopen(text, "r");
    if (!file) return 0;
    while (fgets(text, sizeof text, file)) {
        text[strcspn(text, "\r\n")] = '\0';
        if (text[0] == '-') add_option(arguments, text);
    }
    fclose(file);
    snprintf(text, sizeof text, "-Djava.class.path=%s/app/lib/rorqual-ffi.jar", home);
    add_option(arguments, text);
    /* The host keeps its signals, and the whole of its main thread's stack. */
    add_option(arguments, "-Xrs");
    add_option(arguments, "-XX:+UnlockExperimentalVMOptions");
    add_option(arguments, "-XX:+DisablePrimordialThreadGuardPages");
    const char *extra = getenv("RORQUAL_JAVA_OPTS");
    char *words = strdup(extra ? extra : ""), *rest;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) add_option(arguments, word);
    free(words);
    return 1;
}

static void *start_jvm(void *unused) {
    (void)unused;
    char home[PATH_MAX], path[PATH_MAX + 64];
    static JavaVMOption options[MOST_OPTIONS];
    JavaVMInitArgs arguments = {.version = JNI_VERSION_21, .options = options};
    if (!find_home(home) || !collect_options(home, &arguments))
        return fail("librorqual must stay in the lib folder of the unpacked rorqual archive", "");
    snprintf(path, sizeof path, "%s/" JVM_LIBRARY, home);
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    if (!library) return fail("cannot load the JVM: ", dlerror());
    jint (*create)(JavaVM **, JNIEnv **, void *);
    *(void **)&create = dlsym(library, "JNI_CreateJavaVM");
    JavaVM *jvm;
    JNIEnv *env;
    if (!create || create(&jvm, &env, &arguments) != JNI_OK)
        return fail("cannot start the JVM: RORQUAL_JAVA_OPTS is wrong, or this process already has one", "");
    jclass bridge = (*env)->FindClass(env, "org/rorqual/internal/ffi/Bridge");
    jmethodID stub = bridge ? (*env)->GetStaticMethodID(env, bridge, "stub", "()J") : NULL;
    jlong address = stub ? (*env)->CallStaticLongMethod(env, bridge, stub) : 0;
    if ((*env)->ExceptionCheck(env)) {
        (*env)->ExceptionClear(env);
        fail("cannot load the jars in ", home);
    } else {
        *(void **)&upcall = (void *)(intptr_t)address;
    }
    (*jvm)->DetachCurrentThread(jvm);
    return NULL;
}

/* A forked child has none of the JVM's threads, so a call there would hang. */
static void after_fork(void) {
    upcall = NULL;
    fail("rorqual cannot be used after fork(); start the worker processes afresh, or use the threads option", "");
}

static void start(void) {
    /* The JVM sets the locale from the environment, which would change how the host reads numbers. */
    char *locale = strdup(setlocale(LC_ALL, NULL));
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 8 << 20);
    if (pthread_create(&thread, &attributes, start_jvm, NULL) == 0) {
        pthread_join(thread, NULL);
    } else {
        fail("cannot start a thread for the JVM", "");
    }
    pthread_attr_destroy(&attributes);
    setlocale(LC_ALL, locale);
    free(locale);
    pthread_atfork(NULL, NULL, after_fork);
}

static int call(int operation, rorqual_model model, const uint64_t *arguments) {
    pthread_once(&started, start);
    message[0] = '\0';
    if (upcall) return upcall(operation, model, arguments, message);
    snprintf(message, sizeof message, "%s", start_error);
    return RORQUAL_FAILED;
}

#define AT(pointer) ((uint64_t)(uintptr_t)(pointer))
#define CALL(operation, model, ...) call(operation, model, (const uint64_t[]){__VA_ARGS__})

const char *rorqual_last_error(void) { return message; }

void rorqual_free(char *text) { free(text); }

int rorqual_open(const char *model_file, const char *options, rorqual_model *model) {
    if (model) *model = 0;
    return CALL(OPEN, 0, AT(model_file), AT(options), AT(model));
}

int rorqual_close(rorqual_model model) { return CALL(CLOSE, model, 0); }

int rorqual_parameter_count(rorqual_model model, size_t *count) { return CALL(COUNT, model, AT(count)); }

int rorqual_parameter_name(rorqual_model model, size_t index, char **name) {
    if (name) *name = NULL;
    return CALL(NAME, model, index, AT(name));
}

int rorqual_parameters(rorqual_model model, double *start_values, double *lower, double *upper, size_t length) {
    return CALL(BOUNDS, model, AT(start_values), length, AT(lower), length, AT(upper), length);
}

int rorqual_optimum(rorqual_model model, double *x, size_t length) { return CALL(OPTIMUM, model, AT(x), length); }

int rorqual_evaluate(rorqual_model model, size_t count, const double *x, size_t x_length, double *values,
                     size_t values_length, double *gradients, size_t gradients_length, double *hessians,
                     size_t hessians_length) {
    return CALL(EVALUATE, model, count, AT(x), x_length, AT(values), values_length, AT(gradients), gradients_length,
                AT(hessians), hessians_length);
}

int rorqual_objective(rorqual_model model, const double *x, size_t length, double *value) {
    return rorqual_evaluate(model, 1, x, length, value, 1, NULL, 0, NULL, 0);
}

int rorqual_gradient(rorqual_model model, const double *x, size_t length, double *value, double *gradient,
                     size_t gradient_length) {
    return rorqual_evaluate(model, 1, x, length, value, value ? 1 : 0, gradient, gradient_length, NULL, 0);
}

int rorqual_hessian(rorqual_model model, const double *x, size_t length, double *hessian, size_t hessian_length) {
    return rorqual_evaluate(model, 1, x, length, NULL, 0, NULL, 0, hessian, hessian_length);
}

int rorqual_run(rorqual_model model, const char *command, const char *options, char **json) {
    if (json) *json = NULL;
    return CALL(RUN, model, AT(command), AT(options), AT(json));
}
