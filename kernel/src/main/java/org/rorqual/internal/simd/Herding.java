package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/** A year of a whale stock, with lanes across simulations. A matrix has a row of {@code width} lanes for each age. */
public interface Herding extends Kernel {
    /** Sets {@code out} to the sum over the ages of the weights times the numbers. */
    void sum(double[] weights, double[] numbers, double[] out, int ages, int width);

    /** Adds a rate times the selectivity to {@code loss}, and sets {@code most} to its highest value at any age. */
    void expose(double[] selectivity, double[] rate, double[] loss, double[] most, int ages, int width);

    /** {@code N[a+1] = N[a] (1 - scale loss[a]) survival[a]}. The last age dies, and the first is left as it was. */
    void survive(double[] numbers, double[] loss, double[] scale, double[] survival, int ages, int width);

    /** Takes a herd's catch, then natural mortality, ages it, and fills its sums. */
    void advance(Stages herd);

    /**
     * Animals outside and inside a stage, such as the mature, from the calves to a plus group that is all inside.
     *
     * @param stays by age, the share of the stage's animals that are still in it on reaching that age
     * @param enters by age, the share of the others that join it
     * @param fromAll the share caught of all aged 1 and over
     * @param fromStage the further share caught of the stage
     * @param total the sum of ages 1+
     * @param adults the sum of ages 1+ weighted by the ogive
     */
    record Stages(
            int width,
            double[] ogive,
            double[] stays,
            double[] enters,
            double[] survival,
            double[] outside,
            double[] inside,
            double[] fromAll,
            double[] fromStage,
            double[] total,
            double[] staged,
            double[] adults) {
        public static Stages of(int width, double[] ogive, double[] stays, double[] enters, double[] survival) {
            return new Stages(
                    width,
                    ogive,
                    stays,
                    enters,
                    survival,
                    new double[ogive.length * width],
                    new double[ogive.length * width],
                    new double[width],
                    new double[width],
                    new double[width],
                    new double[width],
                    new double[width]);
        }
    }

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] zeros = new double[EXERCISE_LENGTH];
        double[] out = new double[EXERCISE_LENGTH];
        Stages[] herds = new Stages[8];
        for (int i = 0; i < herds.length; i++) {
            herds[i] = Stages.of(Lanes.BLOCK * (1 + i % 3), new double[2 + 5 * i], ones, ones, ones);
        }
        return List.of(
                round -> sum(ones, ones, out, round % 48, Lanes.pad(round / 2)),
                round -> expose(ones, zeros, zeros, out, round % 48, Lanes.pad(round / 2)),
                round -> survive(zeros, zeros, ones, ones, round % 48, Lanes.pad(round / 2)),
                round -> advance(herds[round % 8]));
    }
}
