package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/** The element-wise parts of the likelihood. Lengths are whole blocks, and {@code out} may be {@code in}. */
public interface Likelihood extends Kernel {
    /** As {@link Elementary#exp}. */
    void exp(double[] in, double[] out, int length);

    /** As {@link Elementary#log}. */
    void log(double[] in, double[] out, int length);

    /** Fills the outputs of {@code data} from its expected numbers, for a multinomial likelihood times {@code lambda}. */
    void multinomial(Multinomial data, double lambda);

    /**
     * Age compositions as matrices with a row per group and a column per year.
     *
     * @param aged by year, the sum of {@code observed}
     * @param inverseShare one over the observed share, or 1 where none was observed
     * @param ratio receives the predicted share times {@code inverseShare}
     * @param byExpected receives the derivative of the negative log likelihood for each expected number
     */
    record Multinomial(
            int groups,
            int width,
            double[] expected,
            double[] observed,
            double[] aged,
            double[] inverseShare,
            double[] ratio,
            double[] byExpected) {
        public static Multinomial of(int groups, int width) {
            int size = groups * width;
            return new Multinomial(
                    groups,
                    width,
                    new double[size],
                    new double[size],
                    new double[width],
                    new double[size],
                    new double[size],
                    new double[size]);
        }
    }

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] out = new double[EXERCISE_LENGTH];
        var data = new Multinomial(4, 16, ones, ones, ones, ones, out, out);
        return List.of(
                round -> exp(ones, out, 8 * (round % 8)),
                round -> log(ones, out, 8 * (round % 8)),
                _ -> multinomial(data, 1));
    }
}
