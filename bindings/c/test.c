/* Tests librorqual on the bundled area-iv, fish, depleted-whale and noisy-fish, whose files are its arguments: answers, errors, threads and fork. */
#include <math.h>
#include <pthread.h>
#include <rorqual.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) \
    if (!(condition)) fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, rorqual_last_error()), exit(1)

static rorqual_model model;
static size_t n;
static double *best;

static double *doubles(size_t length) { return calloc(length, sizeof(double)); }

/* Each thread evaluates a point of its own, and must keep getting the same answer. */
static void *hammer(void *index) {
    double *x = doubles(n), *gradient = doubles(n), first, value;
    memcpy(x, best, n * sizeof(double));
    x[(size_t)index] += 0.01;
    CHECK(rorqual_objective(model, x, n, &first) == RORQUAL_OK);
    for (int i = 0; i < 5000; i++) CHECK(rorqual_gradient(model, x, n, &value, gradient, n) == RORQUAL_OK && value == first);
    return NULL;
}

static void test_derivatives(void) {
    double *x = doubles(2 * n), *gradients = doubles(2 * n), *gradient = doubles(n), *hessian = doubles(n * n), values[2];
    for (size_t i = 0; i < n; i++) x[i] = x[n + i] = best[i] + 0.01;
    CHECK(rorqual_gradient(model, x, n, NULL, gradient, n) == RORQUAL_OK);
    CHECK(rorqual_hessian(model, x, n, hessian, n * n) == RORQUAL_OK);
    x[3] += 1e-5;
    x[n + 3] -= 1e-5;
    CHECK(rorqual_evaluate(model, 2, x, 2 * n, values, 2, gradients, 2 * n, NULL, 0) == RORQUAL_OK);
    CHECK(fabs((values[0] - values[1]) / 2e-5 - gradient[3]) < 1e-5);
    for (size_t i = 0; i < n; i++) CHECK(fabs((gradients[i] - gradients[n + i]) / 2e-5 - hessian[3 * n + i]) < 1e-4);
}

static void test_errors(void) {
    rorqual_model other;
    double value;
    char *text;
    CHECK(rorqual_open("absent.toml", NULL, &other) == RORQUAL_BAD_INPUT && strstr(rorqual_last_error(), "absent.toml"));
    CHECK(rorqual_open(NULL, NULL, &other) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_objective(model, best, n - 1, &value) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_objective(model, NULL, n, &value) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_objective(model, best, n, NULL) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_hessian(model, best, n, &value, 1) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_evaluate(model, (size_t)-1, best, n, NULL, 0, NULL, 0, NULL, 0) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_parameter_name(model, n, &text) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_run(model, "fit", "{not json", &text) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_run(model, "bootstrap", "{\"sead\": 1}", &text) == RORQUAL_BAD_INPUT && strstr(rorqual_last_error(), "seed"));
    CHECK(rorqual_objective(12345, best, n, &value) == RORQUAL_BAD_HANDLE);
    pid_t child = fork();
    if (child == 0) _exit(rorqual_objective(model, best, n, &value));
    int status;
    CHECK(waitpid(child, &status, 0) == child && WEXITSTATUS(status) == RORQUAL_FAILED);
}

static void test_jobs(void) {
    rorqual_job job;
    rorqual_progress progress = {0};
    char *direct, *json;
    CHECK(rorqual_run(model, "bootstrap", "{\"n\": 20}", &direct) == RORQUAL_OK);
    CHECK(rorqual_start(model, "bootstrap", "{\"n\": 20}", &job) == RORQUAL_OK);
    while (!progress.finished) CHECK(rorqual_wait(job, 10, &progress) == RORQUAL_OK);
    CHECK(progress.done == 20 && rorqual_finish(job, &json) == RORQUAL_OK && strcmp(json, direct) == 0);
    CHECK(rorqual_finish(job, &json) == RORQUAL_BAD_HANDLE);
    CHECK(rorqual_start(model, "bootstrap", "{\"n\": 100000}", &job) == RORQUAL_OK);
    while (progress.total != 100000) CHECK(rorqual_wait(job, 10, &progress) == RORQUAL_OK && !progress.finished);
    CHECK(rorqual_cancel(job) == RORQUAL_OK && rorqual_wait(job, 0, &progress) == RORQUAL_BAD_HANDLE);
    CHECK(rorqual_start(model, "profile", "{\"of\": \"nothing\"}", &job) == RORQUAL_OK);
    CHECK(rorqual_finish(job, &json) == RORQUAL_BAD_INPUT && strstr(rorqual_last_error(), "nothing"));
}

static void test_copies(void) {
    rorqual_model copy;
    char *saved, *ours, *theirs;
    CHECK(rorqual_save(model, &saved) == RORQUAL_OK && rorqual_restore(saved, &copy) == RORQUAL_OK);
    CHECK(rorqual_report(model, best, n, &ours) == RORQUAL_OK && rorqual_report(copy, best, n, &theirs) == RORQUAL_OK);
    CHECK(strcmp(ours, theirs) == 0 && strstr(ours, "\"M\": 0.08,"));
    CHECK(rorqual_simulate(model, 1, 0, &ours) == RORQUAL_OK && rorqual_simulate(copy, 1, 1, &theirs) == RORQUAL_OK);
    CHECK(strcmp(ours, theirs) != 0 && strstr(ours, "\"surveys\""));
    CHECK(rorqual_restore("{\"format\": 2}", &copy) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_define("{\"model\": \"baleen-ii\", \"M\": {\"table\": [1]}}", NULL, &copy) == RORQUAL_BAD_INPUT);
}

/* The number after a key, in the JSON of an object with this name. */
static double number(const char *json, const char *object, const char *key) {
    CHECK((json = strstr(json, object)) && (json = strstr(json, key)));
    return atof(json + strlen(key));
}

static void test_advice(const char *fish_file, const char *whale_file) {
    rorqual_model fish, high, whale;
    char *json, options[100];
    CHECK(rorqual_open(fish_file, NULL, &fish) == RORQUAL_OK && rorqual_revise(fish, "{\"set\": {\"M\": 0.3}}", &high) == RORQUAL_OK);
    snprintf(options, sizeof options, "{\"models\": {\"low\": %lu, \"high\": %lu}}", (unsigned long)fish, (unsigned long)high);
    CHECK(rorqual_run(fish, "compare", options, &json) == RORQUAL_OK && strstr(json, "\"high\""));
    CHECK(rorqual_run(high, "compare", options, &json) == RORQUAL_BAD_INPUT);
    CHECK(rorqual_run(high, "fit", NULL, &json) == RORQUAL_OK);
    double objective = number(json, "\"converged\"", "\"objective\":");
    CHECK(rorqual_run(fish, "refit", "{\"sets\": [{\"set\": {\"M\": 0.3}}, {\"set\": {\"M\": \"--set x=1\"}}]}", &json) == RORQUAL_OK);
    CHECK(fabs(number(json, "\"refits\"", "\"objective\": [") - objective) < 1e-8 && strstr(json, "1 of 2 refits failed"));
    CHECK(rorqual_close(high) == RORQUAL_OK && rorqual_run(fish, "compare", options, &json) == RORQUAL_BAD_HANDLE);
    CHECK(rorqual_revise(high, NULL, &whale) == RORQUAL_BAD_HANDLE && whale == 0);

    CHECK(rorqual_run(fish, "advise", "{\"n\": 10, \"tables\": true}", &json) == RORQUAL_OK && strstr(json, "\"yield-curve\""));
    CHECK(fabs(number(json, "\"quota.catch[2026]\"", "\"value\":") - 150000) < 1e-3);
    CHECK(rorqual_run(fish, "trial", "{\"n\": 5, \"tune\": \"rule.f\", \"to\": {\"rule.final.mean\": 6e5}}", &json) == RORQUAL_OK);
    CHECK(strstr(json, "\"rule.f\""));
    CHECK(rorqual_run(fish, "assess", "{\"n\": 2, \"peels\": 1, \"profile\": \"Fmax\"}", &json) == RORQUAL_OK);
    CHECK(strstr(json, "\"Profile of Fmax\"") && strstr(json, "\"verdict\": \"passed\""));
    CHECK(rorqual_open(whale_file, "{\"set\": {\"options.cla\": false}}", &whale) == RORQUAL_OK);
    CHECK(rorqual_run(whale, "advise", "{\"n\": 5}", &json) == RORQUAL_OK);
    CHECK(fabs(number(json, "\"steady.catch[2026]\"", "\"value\":") - 300) < 1e-6);
    CHECK(rorqual_run(whale, "trial", "{\"n\": 2, \"vary\": {\"options.steady.catches.whaling\": [50, 100]}}", &json) == RORQUAL_OK);
    CHECK(strstr(json, "options.steady.catches.whaling=100"));
}

static void test_state_space(const char *file) {
    rorqual_model stock;
    size_t count;
    double x[14], gradient[14], value;
    char *json;
    CHECK(rorqual_open(file, NULL, &stock) == RORQUAL_OK && rorqual_parameter_count(stock, &count) == RORQUAL_OK && count == 14);
    CHECK(rorqual_optimum(stock, x, count) == RORQUAL_OK && rorqual_gradient(stock, x, count, &value, gradient, count) == RORQUAL_OK);
    for (size_t i = 0; i < count; i++) CHECK(fabs(gradient[i]) < 1e-3);
    CHECK(rorqual_run(stock, "fit", NULL, &json) == RORQUAL_OK && fabs(atof(strstr(json, "\"objective\":") + 12) - value) < 1e-7);
    rorqual_free(json);
    CHECK(rorqual_close(stock) == RORQUAL_OK);
}

int main(int argc, char **argv) {
    CHECK(argc == 5 && rorqual_open(argv[1], "{\"fix\": {\"M\": 0.08}}", &model) == RORQUAL_OK);
    CHECK(rorqual_parameter_count(model, &n) == RORQUAL_OK);
    best = doubles(n);
    CHECK(rorqual_optimum(model, best, n) == RORQUAL_OK);
    double value;
    char *json;
    CHECK(rorqual_objective(model, best, n, &value) == RORQUAL_OK);
    CHECK(rorqual_run(model, "fit", NULL, &json) == RORQUAL_OK);
    CHECK(fabs(atof(strstr(json, "\"objective\":") + 12) - value) < 1e-9);
    rorqual_free(json);
    test_derivatives();
    test_errors();
    test_jobs();
    test_copies();
    test_advice(argv[2], argv[3]);
    test_state_space(argv[4]);
    pthread_t threads[4];
    for (size_t i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, hammer, (void *)i) == 0);
    for (size_t i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    CHECK(rorqual_close(model) == RORQUAL_OK && rorqual_close(model) == RORQUAL_BAD_HANDLE);
    CHECK(rorqual_objective(model, best, n, &value) == RORQUAL_BAD_HANDLE);
    puts("C: ok");
    return 0;
}
