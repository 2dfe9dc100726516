package org.rorqual.internal.solve;

/** Why the minimiser stopped. */
public enum Stop {
    CONVERGED("converged"),
    INFEASIBLE_START("the objective is not finite at the starting values"),
    STALLED("no step lowers the objective, although its gradient is not zero"),
    ITERATION_LIMIT("the iteration limit was reached"),
    WEIGHTS_UNSETTLED("the weights or constraints did not settle"),
    BAD_HESSIAN("the Hessian is not finite"),
    NO_MODE(
            "the random effects have no single most likely value, so they cannot be integrated out; one of them may have neither data nor a penalty to hold it"),
    ABANDONED("it was given up, as not worth more work");

    private final String reason;

    Stop(String reason) {
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
