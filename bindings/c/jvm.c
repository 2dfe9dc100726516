/* Starts the JVM that lies beside this library, once, without harm to the host. */
#define _GNU_SOURCE
#include "jvm.h"

#include <dlfcn.h>
#include <jni.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __APPLE__
#define JVM_NAME "libjvm.dylib"
#else
#define JVM_NAME "libjvm.so"
#endif

/* glibc 2.34 gave these new versions. The old ones are the same functions, and every glibc has them. */
#if defined __GLIBC__ && (defined __x86_64__ || defined __aarch64__)
#ifdef __x86_64__
#define OLD(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5")
#else
#define OLD(name) __asm__(".symver " #name "," #name "@GLIBC_2.17")
#endif
OLD(dladdr); OLD(dlclose); OLD(dlerror); OLD(dlopen); OLD(dlsym);
OLD(pthread_attr_setstacksize); OLD(pthread_create); OLD(pthread_detach); OLD(pthread_once);
#endif

enum { MOST_OPTIONS = 128 };

static upcall_stub upcall;
static char failure[PATH_MAX + 2048];
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int starting = 1;
static const int FAULTS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
static struct sigaction fault_handlers[4]; /* the JVM's */
static char said[1024]; /* what the JVM printed while it started */

/* Ends the start, with a failure unless what is NULL. */
static void *settle(const char *what, const char *detail) {
    pthread_mutex_lock(&lock);
    if (starting && what) snprintf(failure, sizeof failure, "%s%s", what, detail);
    starting = 0;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
    return NULL;
}

#define NO_START "cannot start the JVM; check RORQUAL_JAVA_OPTS, JAVA_TOOL_OPTIONS and ulimit -v, then restart this process. It said:\n"

static jint JNICALL on_print(FILE *stream, const char *format, va_list arguments) {
    size_t used = strlen(said);
    return starting ? vsnprintf(said + used, sizeof said - used, format, arguments) : vfprintf(stream, format, arguments);
}

/* A JVM that cannot start would end the process. Its thread sleeps here for good instead. */
static void JNICALL on_abort(void) {
    if (upcall) return;
    settle(NO_START, said);
    for (;;) pause();
}

static void JNICALL on_exit_call(jint status) {
    (void)status;
    on_abort();
}

static void add_option(JavaVMInitArgs *arguments, const char *option, void *hook) {
    if (arguments->nOptions < MOST_OPTIONS) arguments->options[arguments->nOptions++] = (JavaVMOption){strdup(option), hook};
}

/* Whether the user's own JVM options hold this text. */
static int user_gave(const char *text) {
    const char *variables[] = {"JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "RORQUAL_JAVA_OPTS"};
    for (int i = 0; i < 3; i++) {
        if (getenv(variables[i]) && strstr(getenv(variables[i]), text)) return 1;
    }
    return 0;
}

/* The archive's folder: two levels above this library. */
static int find_home(char *home) {
    Dl_info self;
    if (!dladdr((void *)failure, &self) || !realpath(self.dli_fname, home)) return 0;
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(home, '/');
        if (slash) *slash = '\0';
    }
    return 1;
}

static int collect_options(const char *home, JavaVMInitArgs *arguments) {
    add_option(arguments, "vfprintf", (void *)on_print);
    add_option(arguments, "abort", (void *)on_abort);
    add_option(arguments, "exit", (void *)on_exit_call);
    char text[PATH_MAX + 64];
    snprintf(text, sizeof text, "%s/app/jvm.options", home);
    FILE *file = fopen(text, "r");
    if (!file) return 0;
    while (fgets(text, sizeof text, file)) {
        text[strcspn(text, "\r\n")] = '\0';
        if (text[0] == '-') add_option(arguments, text, NULL);
    }
    fclose(file);
    snprintf(text, sizeof text, "-Djava.class.path=%s/app/lib/rorqual-ffi.jar", home);
    add_option(arguments, text, NULL);
    /* A JVM refuses to start with two class caches, so ours yields to the user's. One that does not fit is passed over. */
    snprintf(text, sizeof text, "-XX:AOTCache=%s/app/hosts.aot", home);
    if (access(strchr(text, '=') + 1, R_OK) == 0 &&
        !(user_gave("-Xshare") || user_gave("SharedArchive") || user_gave("ArchiveClasses") || user_gave("AOTC"))) {
        add_option(arguments, text, NULL);
        add_option(arguments, "-XX:-AOTReplayTraining", NULL);
    }
    /* The host keeps its signals, and the whole of its main thread's stack. */
    add_option(arguments, "-Xrs", NULL);
    add_option(arguments, "-XX:+UnlockExperimentalVMOptions", NULL);
    add_option(arguments, "-XX:+DisablePrimordialThreadGuardPages", NULL);
    if (!(user_gave("+UseParallelGC") || user_gave("+UseG1GC") || user_gave("+UseZGC") || user_gave("+UseShenandoahGC") ||
          user_gave("+UseEpsilonGC")))
        add_option(arguments, "-XX:+UseSerialGC", NULL);
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY && !user_gave("-Xmx")) {
        snprintf(text, sizeof text, "-Xmx%lluk", (unsigned long long)space.rlim_cur / 6 / 1024);
        add_option(arguments, text, NULL);
    }
    const char *extra = getenv("RORQUAL_JAVA_OPTS");
    char *words = strdup(extra ? extra : ""), *rest;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) add_option(arguments, word, NULL);
    free(words);
    return 1;
}

/* The JVM takes the encoding of file names from this thread's locale. Without a real one, they are UTF-8. */
static void choose_encoding(void) {
    const char *names[] = {"", "C.UTF-8", "en_US.UTF-8"};
    for (int i = 0; i < 3; i++) {
        locale_t locale = newlocale(LC_CTYPE_MASK, names[i], 0);
        if (!locale) continue;
        if (!strstr(nl_langinfo_l(CODESET, locale), "ANSI") && !strstr(nl_langinfo_l(CODESET, locale), "ASCII")) {
            uselocale(locale);
            return;
        }
        freelocale(locale);
    }
}

static void *start_jvm(void *unused) {
    (void)unused;
    char home[PATH_MAX], path[PATH_MAX + 64];
    static JavaVMOption options[MOST_OPTIONS];
    JavaVMInitArgs arguments = {.version = JNI_VERSION_21, .options = options};
    if (!find_home(home) || !collect_options(home, &arguments))
        return settle("librorqual must stay in the lib folder of the unpacked rorqual archive", "");
    void *library = dlopen(JVM_NAME, RTLD_LAZY | RTLD_NOLOAD);
    if (library) {
        Dl_info other = {.dli_fname = JVM_NAME};
        dladdr(dlsym(library, "JNI_CreateJavaVM"), &other);
        dlclose(library);
        return settle("a process can hold only one Java runtime, and rJava, JPype or the like has loaded another. Use "
                      "rorqual in a separate process, or in a new session without that package. The other runtime is ",
                      other.dli_fname);
    }
    snprintf(path, sizeof path, "%s/runtime/lib/server/" JVM_NAME, home);
    library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    if (!library) return settle("cannot load the JVM: ", dlerror());
    jint (*create)(JavaVM **, JNIEnv **, void *);
    *(void **)&create = dlsym(library, "JNI_CreateJavaVM");
    JavaVM *jvm;
    JNIEnv *env;
    choose_encoding();
    if (!create || create(&jvm, &env, &arguments) != JNI_OK) return settle(NO_START, said);
    jclass bridge = (*env)->FindClass(env, "org/rorqual/internal/ffi/Bridge");
    jmethodID stub = bridge ? (*env)->GetStaticMethodID(env, bridge, "stub", "()J") : NULL;
    jlong address = stub ? (*env)->CallStaticLongMethod(env, bridge, stub) : 0;
    (*env)->ExceptionClear(env);
    (*jvm)->DetachCurrentThread(jvm);
    *(void **)&upcall = (void *)(intptr_t)address;
    return settle(address ? NULL : "cannot load the jars, or has too little memory for them, in ", home);
}

/* A forked child has none of the JVM's threads, so a call there would hang. */
static void after_fork(void) {
    if (upcall) strcpy(failure, "rorqual cannot be used after fork(); start the worker processes afresh, or use the threads option");
    upcall = NULL;
}

/* The JVM needs only the faults. It passes on those of the host, whose handler of a stack overflow needs the spare stack. */
static void share_signals(const struct sigaction *hosts) {
    for (int number = 1; number < 32; number++) {
        struct sigaction now;
        if (number == SIGKILL || number == SIGSTOP || sigaction(number, NULL, &now) || now.sa_handler == hosts[number].sa_handler)
            continue;
        int needed = upcall && number != SIGPIPE && number != SIGUSR2;
        now.sa_flags |= hosts[number].sa_flags & SA_ONSTACK;
        sigaction(number, needed ? &now : &hosts[number], NULL);
    }
}

/* The JVM raises SIGSEGV in its normal work, so a handler that the host has set since, or taken away, would end the process. */
static void reclaim_faults(void) {
    struct sigaction now;
    if (sigaction(SIGSEGV, NULL, &now) || now.sa_handler == fault_handlers[0].sa_handler) return;
    for (int i = 0; i < 4; i++) sigaction(FAULTS[i], &fault_handlers[i], NULL);
}

static void start(void) {
    /* The JVM sets the locale from the environment, which would change how the host reads numbers. */
    char *locale = strdup(setlocale(LC_ALL, NULL));
    struct sigaction hosts[32] = {0};
    for (int number = 1; number < 32; number++) sigaction(number, NULL, &hosts[number]);
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 8 << 20);
    if (pthread_create(&thread, &attributes, start_jvm, NULL) == 0) {
        pthread_detach(thread);
    } else {
        settle("cannot start a thread for the JVM", "");
    }
    pthread_attr_destroy(&attributes);
    pthread_mutex_lock(&lock);
    while (starting) pthread_cond_wait(&changed, &lock);
    pthread_mutex_unlock(&lock);
    share_signals(hosts);
    for (int i = 0; i < 4; i++) sigaction(FAULTS[i], NULL, &fault_handlers[i]);
    setlocale(LC_ALL, locale);
    free(locale);
    pthread_atfork(NULL, NULL, after_fork);
}

upcall_stub jvm_upcall(const char **why_not) {
    pthread_once(&once, start);
    if (upcall) reclaim_faults();
    *why_not = failure;
    return upcall;
}
