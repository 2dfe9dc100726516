/* Microseconds for a gradient of the I-stock from C: one call each, and in a batch. */
#include <rorqual.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BATCH = 50, ROUNDS = 8000 };

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(int argc, char **argv) {
    rorqual_model model;
    size_t n = 0;
    int failed = argc != 2 || rorqual_open(argv[1], "{\"set\": {\"concentration\": 12}}", &model) || rorqual_parameter_count(model, &n);
    double *x = malloc(BATCH * n * sizeof(double)), *gradients = malloc(BATCH * n * sizeof(double)), single = 0, batched = 0;
    for (int i = 0; i < BATCH && !failed; i++) failed = rorqual_optimum(model, x + i * n, n);
    /* The first half of the rounds is the warm-up. */
    for (int round = -ROUNDS; round < ROUNDS && !failed; round++) {
        double start = microseconds();
        /* One pair of buffers, as an optimiser and the Java benchmark use. */
        for (int i = 0; i < BATCH; i++) failed |= rorqual_gradient(model, x, n, NULL, gradients, n);
        double middle = microseconds();
        failed |= rorqual_evaluate(model, BATCH, x, BATCH * n, NULL, 0, gradients, BATCH * n, NULL, 0);
        if (round >= 0) single += middle - start, batched += microseconds() - middle;
    }
    if (failed) return fprintf(stderr, "%s\n", rorqual_last_error()), 1;
    printf("Gradient from C: %.2f us a call, %.2f us in a batch\n", single / BATCH / ROUNDS, batched / BATCH / ROUNDS);
    return 0;
}
