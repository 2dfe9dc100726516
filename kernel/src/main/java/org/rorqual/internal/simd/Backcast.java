package org.rorqual.internal.simd;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * One age of a tuned VPA, solved from the next with lanes across the years. S is a cell's survivors, which stand one year on
 * in the next age's row.
 */
public interface Backcast extends Kernel {
    /** Pope's {@code N = S exp(M) + C exp(M / 2)}. Leaves {@code exp(F)} in the row's growth. */
    void pope(Row row, double[] older);

    /**
     * With {@code exp(Z)} in the row's growth, takes one Newton step in F on Baranov's {@code C = S (exp(Z) - 1) F / Z}, and
     * leaves the step in its work. N and the thinning are those before the step.
     */
    void baranov(Row row, double[] older);

    /** Hands the derivatives for the row's ln N and F on to the ln N of its survivors. */
    void adjoint(Row row, double[] byOlder);

    /**
     * Padded arrays by year. Those of numbers are a block longer than the rest.
     *
     * @param escape exp(M)
     * @param lifted C exp(M / 2)
     * @param thinning minus the derivative of F for ln S
     */
    record Row(
            double[] m,
            double[] escape,
            double[] catches,
            double[] lifted,
            double[] n,
            double[] f,
            double[] thinning,
            double[] growth,
            double[] work,
            double[] byLogN,
            double[] byF) {
        /** A row without catches, in which everything is finite. */
        public static Row of(int length) {
            return new Row(
                    Lanes.ones(length),
                    Lanes.ones(length),
                    new double[length],
                    new double[length],
                    Lanes.ones(length + Lanes.BLOCK),
                    new double[length],
                    new double[length],
                    new double[length],
                    new double[length],
                    new double[length + Lanes.BLOCK],
                    new double[length]);
        }
    }

    @Override
    default List<IntConsumer> exercises() {
        List<Row> rows = List.of(Row.of(8), Row.of(16), Row.of(56));
        double[] ones = Lanes.ones(64);
        double[] out = new double[64];
        rows.forEach(row -> Arrays.fill(row.growth, 2));
        return List.of(
                round -> pope(rows.get(round % 3), ones),
                round -> baranov(rows.get(round % 3), ones),
                round -> adjoint(rows.get(round % 3), out));
    }
}
