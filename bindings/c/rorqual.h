/* librorqual: the C interface to rorqual. Apache-2.0.
 *
 * Every function returns a status. After a failure, rorqual_last_error() has the message. Strings are UTF-8.
 * Any thread may call any function with any model. A process has one JVM, which starts at the first call and does not
 * survive fork(). RORQUAL_JAVA_OPTS adds JVM options, such as -Xmx2g.
 *
 * Vectors hold the free parameters on their working scale. Each array is passed with its length in doubles, which must
 * be exact. */
#ifndef RORQUAL_H
#define RORQUAL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    RORQUAL_OK = 0,
    RORQUAL_NO_RESULT = 1,  /* valid input without a usable result, or results that cannot be written */
    RORQUAL_BAD_INPUT = 2,  /* a bad file, option, pointer or length */
    RORQUAL_BAD_HANDLE = 3, /* a model that is closed or was never opened */
    RORQUAL_FAILED = 4      /* the JVM could not start, ran out of memory, or met a fault of ours */
};

/* An open model. Zero is never one. */
typedef uint64_t rorqual_model;

/* The message of this thread's last failure; valid until its next call. */
const char *rorqual_last_error(void);

/* Frees a string that this library returned. */
void rorqual_free(char *text);

/* Reads a model file. options is NULL or a JSON object: {"scenario": NAME, "set": {KEY: VALUE}, "fix": {NAME: VALUE}}. */
int rorqual_open(const char *model_file, const char *options, rorqual_model *model);

/* Calls that are under way finish normally. */
int rorqual_close(rorqual_model model);

int rorqual_parameter_count(rorqual_model model, size_t *count);

/* A name such as "M" or "log(K1)", counting from 0. The caller frees it. */
int rorqual_parameter_name(rorqual_model model, size_t index, char **name);

/* The default starting values and the bounds, which may be infinite. */
int rorqual_parameters(rorqual_model model, double *start, double *lower, double *upper, size_t length);

/* The estimates. This and the evaluations below fit the model first, once: the objective has the fit's weights. */
int rorqual_optimum(rorqual_model model, double *x, size_t length);

/* The negative log likelihood; infinity at an infeasible point. */
int rorqual_objective(rorqual_model model, const double *x, size_t length, double *value);

/* value may be NULL. */
int rorqual_gradient(rorqual_model model, const double *x, size_t length, double *value, double *gradient,
                     size_t gradient_length);

int rorqual_hessian(rorqual_model model, const double *x, size_t length, double *hessian, size_t hessian_length);

/* Evaluates count points, stored one after another. Pass NULL and 0 for an output that is not wanted. */
int rorqual_evaluate(rorqual_model model, size_t count, const double *x, size_t x_length, double *values,
                     size_t values_length, double *gradients, size_t gradients_length, double *hessians,
                     size_t hessians_length);

/* Runs "check", "fit", "profile", "bootstrap", "selftest", "retro" or "compare", and returns the JSON result, which the
 * caller frees. options is NULL or a JSON object with any of: of, points, level, n, seed, inner, search, peels, threads
 * and out, as on the command line; and tables (true adds every table, as an object of columns). */
int rorqual_run(rorqual_model model, const char *command, const char *options, char **json);

#ifdef __cplusplus
}
#endif
#endif
