package org.rorqual.internal.future.whale;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.Polyline;
import org.rorqual.internal.simd.Elementary;

/** How a trial surveys the whole stock: in the year before the advice year, and at an interval after it. */
public sealed interface Sightings {
    int interval();

    String words();

    /** By year: the factor on every estimate, their true CV, and the CV that the rule is told. */
    record Errors(Polyline bias, Polyline cv, Polyline toldCv) {}

    /** As PBR's trials have them. */
    default Sightings forPbr() {
        return this;
    }

    /**
     * Adds an estimate of a total to a history. Returns false if the estimate is zero, which is not added.
     *
     * @param random null for a survey without error
     */
    boolean survey(History history, int year, double total, @Nullable RandomGenerator random);

    /**
     * {@code bias total exp(cv z)}. With an unbiased mean in place of that median (Wade 1998), the log error
     * is {@code s z - s^2 / 2}, where {@code s^2 = ln(1 + cv^2)}.
     */
    record Lognormal(int interval, Errors errors, boolean byMean) implements Sightings {
        public static final int INTERVAL = 6;
        public static final double CV = 0.25;
        public static final Lognormal DEFAULT = new Lognormal(
                INTERVAL, new Errors(Polyline.constant(1), Polyline.constant(CV), Polyline.constant(CV)), false);

        @Override
        public Sightings forPbr() {
            return new Lognormal(interval, errors, true);
        }

        private double logError(double cv, double z) {
            double variance = Elementary.log(1 + cv * cv);
            return byMean ? Math.sqrt(variance) * z - variance / 2 : cv * z;
        }

        @Override
        public String words() {
            String cv = Robustness.words(errors.cv);
            String told = Robustness.words(errors.toldCv);
            return "of the whole stock every " + interval + " years, with a CV of " + cv
                    + (told.equals(cv) ? "" : ", reported as " + told + ",")
                    + (errors.bias.isAlways(1) ? " and no bias" : " and a bias of " + Robustness.words(errors.bias));
        }

        @Override
        public boolean survey(History history, int year, double total, @Nullable RandomGenerator random) {
            double error = random == null ? 1 : Elementary.exp(logError(errors.cv.in(year), random.nextGaussian()));
            // A stock that has collapsed is still estimated, as next to nothing.
            history.addEstimate(year, Math.max(errors.bias.in(year) * total * error, 1e-6), errors.toldCv.in(year));
            return true;
        }
    }

    /**
     * Those of the IWC's single-stock trials, whose CVs are those at 0.6 of the capacity. With {@code t = (cv / 0.4)^2},
     * {@code r = (told cv / 0.2)^2}, d the total over its capacity, W Poisson with mean {@code d / (0.025 t)}, n normal with variance
     * {@code ln(1 + 0.12 t)}, and X chi-squared with 19 degrees of freedom:
     *
     * <pre>
     * estimate = bias 0.025 t capacity W exp(n),  reported with cv^2 = ln(1 + 0.02 r + 0.48 r / (t W)) X / 19
     * </pre>
     */
    record Iwc(int interval, Errors errors, double capacity) implements Sightings {
        public static final double CV = 0.4;
        public static final double TOLD_CV = 0.2;
        private static final double PER_SIGHTING = 0.025;
        private static final int DEGREES = 19;

        @Override
        public String words() {
            return "of ages 1+ every " + interval + " years, as in the IWC's trials: a true CV of about "
                    + Robustness.words(errors.cv) + ", reported as about " + Robustness.words(errors.toldCv)
                    + (errors.bias.isAlways(1) ? "" : ", with a bias of " + Robustness.words(errors.bias));
        }

        @Override
        public boolean survey(History history, int year, double total, @Nullable RandomGenerator random) {
            double t = errors.cv.in(year) * errors.cv.in(year) / (CV * CV);
            double r = errors.toldCv.in(year) * errors.toldCv.in(year) / (TOLD_CV * TOLD_CV);
            double each = PER_SIGHTING * t * capacity;
            double sightings = total / each;
            double error = 1;
            double spread = 1;
            if (random != null) {
                // The Poisson draw comes last, since it alone depends on the stock.
                error = Elementary.exp(Math.sqrt(StrictMath.log(1 + 0.12 * t)) * random.nextGaussian());
                spread = 2 * Draws.gamma(random, DEGREES / 2.0) / DEGREES;
                sightings = (double) Draws.poisson(random, sightings);
            }
            if (sightings > 0) {
                history.addEstimate(
                        year,
                        errors.bias.in(year) * each * sightings * error,
                        Math.sqrt(Elementary.log(1 + 0.02 * r + 0.48 * r / (t * sightings)) * spread));
            }
            return sightings > 0;
        }
    }
}
