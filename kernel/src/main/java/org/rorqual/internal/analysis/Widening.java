package org.rorqual.internal.analysis;

import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.math.Student;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Scatter;

/**
 * What calibrated limits allow for. With a sigma from n values and p parameters, and s the surveys' sdsr if it is over 1:
 *
 * <pre>
 * errors = s sqrt(n / (n - p)) t
 * rise   = s^2 (n / 2) ln(1 + t^2 / (n - p))
 * </pre>
 *
 * where t is Student's on n - p degrees of freedom. Several sigmas share the values and the parameters equally.
 *
 * @param values n; infinite if no sigma is estimated
 * @param freedom n - p
 */
public record Widening(double sdsr, double values, double freedom) {
    /** The textbook limits. */
    public static final Widening NONE = new Widening(1, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** An sdsr that was solved to be 1 is no further from it than this. */
    private static final double SOLVED = 1e-5;

    /** The refitter must stand at an optimum. */
    public static Widening of(Refitter at) {
        return at.capabilities.caveats().whyNoLikelihood().isEmpty() ? ofData(at) : NONE;
    }

    /** The factor on the spread of a bootstrap, which needs no likelihood. A chain's replicates scatter as its source's do. */
    public static double ofReplicates(Refitter at, double level) {
        return Math.max(
                ofData(at).factor(level),
                at.capabilities.diagnostics().map(Diagnostics::sourceSdsr).orElse(1.0));
    }

    private static Widening ofData(Refitter at) {
        Diagnostics own = at.capabilities.diagnostics().orElse(null);
        if (own == null || !at.formulation.isCalibrated() || !Double.isFinite(at.objective())) {
            return NONE;
        }
        double sdsr = own.sdsr() > 1 + SOLVED ? own.sdsr() : 1;
        Scatter scatter = own.scatter();
        if (scatter.sigmas() == 0) {
            return new Widening(sdsr, NONE.values, NONE.freedom);
        }
        long free = at.formulation.parameters().stream()
                .filter(each ->
                        each.lower() < each.upper() && !scatter.variances().contains(each.name()))
                .count();
        double taken = scatter.taken()
                + scatter.share() * (free - at.formulation.fixes().size());
        double values = (double) scatter.values() / scatter.sigmas();
        return new Widening(sdsr, values, Math.max(1, values - taken / scatter.sigmas()));
    }

    /** The factor on a standard error that makes it the scale of Student's t on {@link #freedom} degrees. */
    public double scale() {
        return Double.isInfinite(values) ? sdsr : sdsr * Math.sqrt(values / freedom);
    }

    /** How many standard errors a limit lies from its estimate. */
    public double errors(double level) {
        return scale() * quantile(level);
    }

    /** How much wider an interval is than the textbook's. */
    public double factor(double level) {
        return errors(level) / NONE.errors(level);
    }

    /** The rise in the objective at the edge of a confidence region for one or two quantities. */
    public double rise(double level, int quantities) {
        if (quantities == 2) {
            return -scale() * scale() * StrictMath.log1p(-level);
        }
        return riseAt(quantile(level));
    }

    private double riseAt(double t) {
        return sdsr * sdsr * (Double.isInfinite(values) ? t * t / 2 : values / 2 * StrictMath.log1p(t * t / freedom));
    }

    /** The signed root of twice the rise that goes with so many standard errors. */
    public double root(double errors) {
        return Math.copySign(Math.sqrt(2 * riseAt(errors / scale())), errors);
    }

    /** Draws the factor that turns standard normals into numbers of standard errors, with Student's tails. */
    public double stretch(RandomGenerator random) {
        return Double.isInfinite(freedom) ? sdsr : scale() / Math.sqrt(2 * Draws.gamma(random, freedom / 2) / freedom);
    }

    private double quantile(double level) {
        if (Double.isInfinite(freedom)) {
            return level == 0.95 ? Normal.Z_95 : Math.sqrt(2) * Erf.erfInv(level);
        }
        return Student.quantile(freedom, level);
    }
}
