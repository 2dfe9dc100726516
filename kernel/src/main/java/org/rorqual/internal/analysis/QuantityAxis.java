package org.rorqual.internal.analysis;

import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Covariance;

/**
 * A quantity on the scale along which it is moved: its logarithm, or itself.
 *
 * @param centre its value at the estimates, on that scale
 * @param unit about one standard error
 */
public record QuantityAxis(
        NamedQuantity measure, boolean logarithmic, double centre, double unit, double lower, double upper) {
    /** The refitter must stand at the point that the covariance belongs to. */
    public static QuantityAxis of(NamedQuantity measure, Refitter at, Covariance covariance) {
        double value = at.value(measure);
        boolean logarithmic = at.capabilities
                .solvedOutputs()
                .find(measure.name())
                .map(solved -> solved.parameter().isLogarithmic())
                .orElse(measure.multiplicative() && value > 0);
        double error = at.standardError(measure, covariance) / (logarithmic ? value : 1);
        // A quantity on a bound or a flat ridge has no standard error to go by.
        double size = logarithmic ? 1 : Math.abs(value) > 1e-9 ? Math.abs(value) : 0.1;
        // On a wall or a corner the standard error says nothing of the profile's width.
        double least = (at.terrain.isRugged() ? 0.02 : 1e-4) * size;
        double unit = error > 1e-6 * size ? Math.max(logarithmic ? Math.min(error, 1) : error, least) : 0.1 * size;
        if (measure instanceof NamedQuantity.OfParameter own) {
            double lower = at.lower[own.index()];
            double upper = at.upper[own.index()];
            return new QuantityAxis(
                    measure, logarithmic, at.x[own.index()], Math.min(unit, (upper - lower) / 4), lower, upper);
        }
        return new QuantityAxis(
                measure,
                logarithmic,
                logarithmic ? Elementary.log(value) : value,
                unit,
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY);
    }

    /** Where a refitter stands. */
    public double position(Refitter at) {
        return measure instanceof NamedQuantity.OfParameter own ? at.x[own.index()] : position(at.value(measure));
    }

    public double clamp(double position) {
        return Math.clamp(position, lower, upper);
    }

    public double position(double value) {
        return logarithmic ? Elementary.log(value) : value;
    }

    public double value(double position) {
        return logarithmic ? Elementary.exp(position) : position;
    }
}
