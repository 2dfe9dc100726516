package org.rorqual.internal.solve;

/** Why the minimiser stopped. */
public enum Stop {
    CONVERGED("converged"),
    INFEASIBLE_START("the objective is not finite at the starting values"),
    STALLED("no step lowers the objective, although its gradient is not zero"),
    ITERATION_LIMIT("the iteration limit was reached"),
    WEIGHTS_UNSETTLED("the weights or constraints did not settle"),
    BAD_HESSIAN("the Hessian is not finite");

    private final String reason;

    Stop(String reason) {
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
