/* Passes every call to one upcall stub; see Bridge.java. */
#include "rorqual.h"

#include <stdio.h>
#include <stdlib.h>

#include "jvm.h"

enum { OPEN, CLOSE, COUNT, NAME, BOUNDS, OPTIMUM, EVALUATE, RUN, DEFINE, RESTORE, SAVE, REPORT, SIMULATE, START, WAIT, FINISH, CANCEL, REVISE };
enum { MESSAGE_BYTES = 8192 };

static _Thread_local char message[MESSAGE_BYTES];

static int call(int operation, uint64_t handle, const uint64_t *arguments) {
    const char *why_not;
    upcall_stub upcall = jvm_upcall(&why_not);
    message[0] = '\0';
    if (upcall) return upcall(operation, handle, arguments, message);
    snprintf(message, sizeof message, "%s", why_not);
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

int rorqual_revise(rorqual_model model, const char *options, rorqual_model *revised) {
    if (revised) *revised = 0;
    return CALL(REVISE, model, 0, AT(options), AT(revised));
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

int rorqual_define(const char *json, const char *options, rorqual_model *model) {
    if (model) *model = 0;
    return CALL(DEFINE, 0, AT(json), AT(options), AT(model));
}

int rorqual_save(rorqual_model model, char **json) {
    if (json) *json = NULL;
    return CALL(SAVE, model, AT(json));
}

int rorqual_restore(const char *json, rorqual_model *model) {
    if (model) *model = 0;
    return CALL(RESTORE, 0, AT(json), 0, AT(model));
}

int rorqual_report(rorqual_model model, const double *x, size_t length, char **json) {
    if (json) *json = NULL;
    return CALL(REPORT, model, AT(x), length, AT(json));
}

int rorqual_simulate(rorqual_model model, int64_t seed, int64_t replicate, char **json) {
    if (json) *json = NULL;
    return CALL(SIMULATE, model, seed, replicate, AT(json));
}

int rorqual_start(rorqual_model model, const char *command, const char *options, rorqual_job *job) {
    if (job) *job = 0;
    return CALL(START, model, AT(command), AT(options), AT(job));
}

int rorqual_wait(rorqual_job job, int milliseconds, rorqual_progress *progress) {
    return CALL(WAIT, job, milliseconds, AT(progress));
}

int rorqual_finish(rorqual_job job, char **json) {
    if (json) *json = NULL;
    return CALL(FINISH, job, AT(json));
}

int rorqual_cancel(rorqual_job job) { return CALL(CANCEL, job, 0); }
