/* librorqual: the C interface to rorqual. Apache-2.0.
 *
 * Every function returns a status. After a failure, rorqual_last_error() has the message. Strings are UTF-8.
 * Any thread may call any function with any model. A process has one JVM, which starts at the first call and does not
 * survive fork(). RORQUAL_JAVA_OPTS adds JVM options, such as -Xmx2g.
 *
 * Vectors hold the free parameters on their working scale. Each array is passed with its length in doubles, which must
 * be exact. A relative path starts from the working directory of the moment, and ~ is the home folder.
 *
 * The JVM handles SIGSEGV, SIGBUS, SIGILL and SIGFPE, and passes on those that are not its own. A host that handles them
 * too must install its handlers before the first call. */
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
    RORQUAL_BAD_HANDLE = 3, /* a model that is closed or a job that has ended, or no such thing */
    RORQUAL_FAILED = 4      /* the JVM could not start, ran out of memory, or met a fault of ours */
};

/* An open model. Zero is never one. */
typedef uint64_t rorqual_model;

/* The message of this thread's last failure; valid until its next call. */
const char *rorqual_last_error(void);

/* Frees a string that this library returned. */
void rorqual_free(char *text);

/* Reads a model file. options is NULL or a JSON object: {"scenario": NAME, "set": {KEY: VALUE}, "fix": {NAME: VALUE}}.
 * Here and in every other call with options, "host": "r" or "python" words the messages for that language. */
int rorqual_open(const char *model_file, const char *options, rorqual_model *model);

/* The same, from the keys of a model file as a JSON object. There and in "set", {"table": [[heading...], [row...], ...]}
 * may stand for the name of a file, with null for a missing cell, and Infinity is a number. With
 * "row_names": true beside "table", the first column is dropped if another holds the years or ages. With "row_numbers": true
 * as well, another must. */
int rorqual_define(const char *json, const char *options, rorqual_model *model);

/* Opens a second model, with the first's inputs as they were read. The options are those of rorqual_open, and are laid
 * over the first's own. The scenario "base" is none, and a fix of null frees a quantity again. */
int rorqual_revise(rorqual_model model, const char *options, rorqual_model *revised);

/* A text that holds the model with a copy of its inputs, which the caller frees. Any later release can restore it. */
int rorqual_save(rorqual_model model, char **json);

int rorqual_restore(const char *json, rorqual_model *model);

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

/* Every parameter, on its natural scale, and every quantity at a point:
 * {"objective": VALUE, "scalars": {NAME: VALUE}, "series": {NAME: {"at": [...], "value": [...]}}}. The caller frees it. */
int rorqual_report(rorqual_model model, const double *x, size_t length, char **json);

/* The data that a bootstrap with this seed draws for a replicate, counting from 0: {TABLE: {COLUMN: [...]}}. The caller
 * frees it. */
int rorqual_simulate(rorqual_model model, int64_t seed, int64_t replicate, char **json);

/* Runs "check", "fit", "profile", "bootstrap", "sample", "selftest", "retro", "compare", "crosstest", "advise", "trial", "assess" or
 * "merge", and returns the JSON result, which the caller frees. options is NULL or a JSON object with any option of the
 * command line, such as "n", "of", "rank", "shard", "out" and "overwrite", and these:
 *   "tables": true     adds every table, as an object of columns
 *   "text": true       adds the summary, "brief" and "full", and the "axes" of each series
 *   "figures": true    adds the text that the command "figures" would return, for a host to parse when it draws
 *   "default_seed": S  serves unless "seed" is given or the folder "out" has one
 *   "files": [...]     the further model files of a comparison
 *   "models": {...}    or all the open models of a comparison, each a number, by name, with this one first
 *   "vary": {...}      by key, a list of values or "FROM:TO:COUNT"; or a list of texts as on the command line
 *   "to": {...}        the quantity that a trial is tuned by, with its target; or that as a text
 *   "folders": [...]   the shards of a merge, which needs no model
 * The command "figures" needs no model either. It describes the figures of the option "result", a result with its tables, as
 * docs/formats.md sets out; "svg": true adds each one's SVG.
 * Nor does "limits", which gives limits at another "level". Its "values" are those of the draws or converged replicates, by quantity.
 * They are percentiles, or a bootstrap's calibrated limits if it is given a "model": an open model's number, or the text
 * "saved_model" that comes with a merged bootstrap's tables.
 * The command "refit" fits many data sets at once. Its "sets" are a list, each with the options of rorqual_revise. It returns the table
 * "refits", with a row for each, and with "limits": true the table "estimates" too. Without "sets" it refits a model from rorqual_revise
 * itself, starting from the fit of the first; "fit" with "nearby": true then gives all of that fit. */
int rorqual_run(rorqual_model model, const char *command, const char *options, char **json);

/* A command that runs in the background. It must be ended by rorqual_finish or rorqual_cancel. */
typedef uint64_t rorqual_job;

typedef struct {
    int64_t finished;    /* 1 once rorqual_finish would return at once */
    int64_t done, total; /* the units of this stage */
    char stage[64];
} rorqual_progress;

/* As rorqual_run, but returns at once. */
int rorqual_start(rorqual_model model, const char *command, const char *options, rorqual_job *job);

/* Waits until the job has finished, but no longer than this. */
int rorqual_wait(rorqual_job job, int milliseconds, rorqual_progress *progress);

/* Waits for the job, and returns what rorqual_run would have. */
int rorqual_finish(rorqual_job job, char **json);

/* Stops the job, and returns within half a second. Its folder can be resumed. */
int rorqual_cancel(rorqual_job job);

#ifdef __cplusplus
}
#endif
#endif
