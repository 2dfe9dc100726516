package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Interval;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.simd.Elementary;

/**
 * The limits that a bootstrap prints, for one thread. The textbook's are percentiles, which count an estimator's bias twice.
 * Calibrated ones are, on the log scale for sizes and their ratios,
 *
 * <pre>
 * estimate +- widening * (the quantile of |replicate - estimate| at the level)
 * </pre>
 *
 * which holds a bias of either sign. Replicates keep the random effects as fitted and stay by one optimum, so they can spread too
 * little. The limits therefore reach at least as far as the fit's own.
 */
public final class BootstrapLimits {
    /**
     * Each limit with its Monte Carlo error. A side without a limit is NaN.
     *
     * @param method "percentile", "symmetric", or the label of the fit's own method where that alone counts
     */
    public record Limits(double lower, double upper, double lowerError, double upperError, String method) {
        private Limits(Interval fit) {
            this(fit.lower(), fit.upper(), Double.NaN, Double.NaN, fit.method().label());
        }

        /** See {@link Interval#covers}. */
        public double covers(double value) {
            return new Interval(lower, upper, Interval.Method.NONE).covers(value);
        }
    }

    private final Refitter at;
    private final Intervals ofFit;
    private final double widening;

    /** The refitter must stay at the estimates that the fit's limits belong to. */
    public BootstrapLimits(Refitter at, Intervals ofFit) {
        this.at = at;
        this.ofFit = ofFit;
        widening = Widening.ofReplicates(at, ofFit.level());
    }

    public static Limits percentiles(double[] replicates, double level) {
        var sample = new Spread(replicates);
        double tail = (1 - level) / 2;
        return new Limits(
                sample.quantile(tail),
                sample.quantile(1 - tail),
                sample.quantileError(tail),
                sample.quantileError(1 - tail),
                "percentile");
    }

    /** A stored folder may have a column that the model no longer has. */
    public Limits of(String name, double[] replicates) {
        return at.formulation
                .catalog()
                .lookUp(name)
                .map(measure -> of(measure, replicates))
                .orElseGet(() -> percentiles(replicates, ofFit.level()));
    }

    public Limits of(NamedQuantity measure, double[] replicates) {
        if (!at.formulation.isCalibrated() || replicates.length == 0) {
            return percentiles(replicates, ofFit.level());
        }
        Interval fit = ofFit.of(measure);
        if (!at.formulation.isEstimand(measure)
                || (fit.method() == Interval.Method.WITHHELD && !isYearlyShare(measure))) {
            return new Limits(fit);
        }
        Limits own = symmetric(measure, replicates);
        if (Double.isNaN(fit.lower()) && Double.isNaN(fit.upper())) {
            return own;
        }
        return new Limits(
                Math.min(own.lower, fit.lower()),
                Math.max(own.upper, fit.upper()),
                own.lowerError,
                own.upperError,
                Double.isNaN(fit.lower() + fit.upper()) ? fit.method().label() : own.method);
    }

    /** The replicates draw the yearly shares anew, and so show their bias. They do not show that of the shares' spread. */
    private boolean isYearlyShare(NamedQuantity measure) {
        return measure instanceof NamedQuantity.OfQuantity element
                && !element.quantity().labels().isEmpty()
                && !Fit.whyBiased(measure, at).isEmpty();
    }

    private Limits symmetric(NamedQuantity measure, double[] replicates) {
        double estimate = at.value(measure);
        boolean logarithmic = measure.multiplicative()
                && estimate > 0
                && Arrays.stream(replicates).allMatch(value -> value > 0);
        var distances = new Spread(Arrays.stream(replicates)
                .map(value -> Math.abs(logarithmic ? Elementary.log(value / estimate) : value - estimate))
                .toArray());
        double reach = widening * distances.quantile(ofFit.level());
        double error = widening * distances.quantileError(ofFit.level());
        double lower = Intervals.within(measure, logarithmic ? estimate * Elementary.exp(-reach) : estimate - reach);
        double upper = Intervals.within(measure, logarithmic ? estimate * Elementary.exp(reach) : estimate + reach);
        return new Limits(
                lower, upper, logarithmic ? lower * error : error, logarithmic ? upper * error : error, "symmetric");
    }
}
