package org.rorqual.internal.model;

import java.util.Locale;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.simd.Elementary;

/**
 * A density on the natural scale of a parameter.
 *
 * @param first the least value, the mean, or the median
 * @param second the most, or the SD: of the logarithm in a lognormal
 */
public record Prior(Form form, double first, double second) {

    public enum Form {
        UNIFORM,
        LOG_UNIFORM,
        NORMAL,
        LOGNORMAL;

        /** As a model file spells it. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        public boolean isFlat() {
            return this == UNIFORM || this == LOG_UNIFORM;
        }

        public boolean isLogarithmic() {
            return this == LOG_UNIFORM || this == LOGNORMAL;
        }
    }

    public double least() {
        return form.isFlat() ? first : form.isLogarithmic() ? 0 : Double.NEGATIVE_INFINITY;
    }

    public double most() {
        return form.isFlat() ? second : Double.POSITIVE_INFINITY;
    }

    /** Where a value lies: from 0 to 1 across a flat prior, and in SDs from the centre of another. */
    public double position(double value) {
        return switch (form) {
            case UNIFORM -> (value - first) / (second - first);
            case LOG_UNIFORM -> Elementary.log(value / first) / Elementary.log(second / first);
            case NORMAL -> (value - first) / second;
            case LOGNORMAL -> Elementary.log(value / first) / second;
        };
    }

    /** The negative log density, but for a constant, at a value between the least and the most. */
    public double cost(double value) {
        double z = form.isFlat() ? 0 : position(value);
        return z * z / 2 + (form.isLogarithmic() ? Elementary.log(value) : 0);
    }

    /** Its derivative. */
    public double slope(double value) {
        double own = form.isFlat() ? 0 : position(value) / second;
        return form.isLogarithmic() ? (own + 1) / value : own;
    }

    public double density(double value) {
        double logScale = switch (form) {
            case UNIFORM -> Elementary.log(second - first);
            case LOG_UNIFORM -> Elementary.log(Elementary.log(second / first));
            case NORMAL, LOGNORMAL -> Elementary.log(second) + Normal.HALF_LOG_TWO_PI;
        };
        return value >= least() && value <= most() ? Elementary.exp(-cost(value) - logScale) : 0;
    }

    public String describe() {
        return form.key().replace('_', '-')
                + (form.isFlat()
                        ? " from " + Text.number(first) + " to "
                        : (form == Form.NORMAL ? ", mean " : ", median ") + Text.number(first) + " and SD ")
                + Text.number(second);
    }
}
