package org.rorqual.internal.model.vpa.terms;

import java.util.Optional;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.model.Parameter;

/**
 * An SD or a concentration that is given, or is a parameter on the log scale. For a normal term whose SD moves with it,
 * {@code term = z^2 / 2 + ln sd + ln(2 pi) / 2}, and {@code t} is the derivative of ln sd for the parameter.
 */
public final class Dispersion {
    /** The bounds that stand for zero and infinity, and what an estimate on each means. */
    record Limits(String name, double least, double most, String atLeast, String atMost) {}

    /** Its index, or -1 if it is given. */
    public final int parameter;

    public double value;
    private final Limits limits;

    /** Takes the given value, or the start of an estimate. */
    Dispersion(Limits limits, double value, VpaProblem problem, Registry registry) {
        this.limits = limits;
        this.value = value;
        VpaSpecification.Density density = problem.settings().density();
        parameter = density != null && density.estimated().contains(limits.name)
                ? registry.addDispersion(Parameter.positive(limits.name, value).within(limits.least, limits.most))
                : -1;
    }

    public boolean estimated() {
        return parameter >= 0;
    }

    public double update(double[] x) {
        value = estimated() ? Elementary.exp(x[parameter]) : value;
        return value;
    }

    /** A normal term's derivative for the parameter. */
    static double slope(double zSquared, double t) {
        return t * (1 - zSquared);
    }

    /** Its second derivative, given that of ln sd. */
    static double curvature(double zSquared, double t, double tSlope) {
        return tSlope * (1 - zSquared) + 2 * t * t * zSquared;
    }

    Optional<String> warning() {
        boolean low = value < limits.least * (1 + 1e-9);
        return estimated() && (low || value > limits.most * (1 - 1e-9))
                ? Optional.of(limits.name + " has run to "
                        + (low ? "zero: " + limits.atLeast : "infinity: " + limits.atMost) + ".")
                : Optional.empty();
    }
}
