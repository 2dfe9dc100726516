package org.rorqual.internal.future.whale;

import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.simd.Elementary;

/** How a trial surveys the whole stock: in the year before the advice year, and at an interval after it. */
public sealed interface Sightings {
    int interval();

    String words();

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
     * {@code bias total exp(cv z)}, reported with that CV. With an unbiased mean in place of that median (Wade 1998), the log error
     * is {@code s z - s^2 / 2}, where {@code s^2 = ln(1 + cv^2)}.
     */
    record Lognormal(int interval, double cv, double bias, boolean byMean) implements Sightings {
        public static final Lognormal DEFAULT = new Lognormal(6, 0.25, 1);

        public Lognormal(int interval, double cv, double bias) {
            this(interval, cv, bias, false);
        }

        @Override
        public Sightings forPbr() {
            return new Lognormal(interval, cv, bias, true);
        }

        private double logError(double z) {
            double variance = Elementary.log(1 + cv * cv);
            return byMean ? Math.sqrt(variance) * z - variance / 2 : cv * z;
        }

        @Override
        public String words() {
            return "of the whole stock every " + interval + " years, with a CV of " + Text.number(cv)
                    + (bias == 1 ? " and no bias" : " and a bias of " + Text.number(bias));
        }

        @Override
        public boolean survey(History history, int year, double total, @Nullable RandomGenerator random) {
            double estimate = bias * total * (random == null ? 1 : Elementary.exp(logError(random.nextGaussian())));
            // A stock that has collapsed is still estimated, as next to nothing.
            history.addEstimate(year, Math.max(estimate, 1e-6), cv);
            return true;
        }
    }

    /**
     * Those of the IWC's single-stock trials. With d the total over its capacity, W Poisson with mean {@code d / 0.025}, n normal
     * with variance {@code ln 1.12}, and X chi-squared with 19 degrees of freedom:
     *
     * <pre>
     * estimate = 0.025 capacity W exp(n),  reported with cv^2 = ln(1.02 + 0.48 / W) X / 19
     * </pre>
     */
    record Iwc(int interval, double capacity) implements Sightings {
        private static final double PER_SIGHTING = 0.025;
        private static final double SD = Math.sqrt(StrictMath.log(1.12));
        private static final int DEGREES = 19;

        @Override
        public String words() {
            return "of ages 1+ every " + interval
                    + " years, as in the IWC's trials: a true CV of about 0.4, reported as about 0.2";
        }

        @Override
        public boolean survey(History history, int year, double total, @Nullable RandomGenerator random) {
            double sightings = total / (PER_SIGHTING * capacity);
            double error = 1;
            double spread = 1;
            if (random != null) {
                // The Poisson draw comes last, since it alone depends on the stock.
                error = Elementary.exp(SD * random.nextGaussian());
                spread = 2 * Draws.gamma(random, DEGREES / 2.0) / DEGREES;
                sightings = Draws.poisson(random, sightings);
            }
            if (sightings > 0) {
                history.addEstimate(
                        year,
                        PER_SIGHTING * capacity * sightings * error,
                        Math.sqrt(Elementary.log(1.02 + 0.48 / sightings) * spread));
            }
            return sightings > 0;
        }
    }
}
