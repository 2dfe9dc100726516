package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/** The element-wise steps of an abundance index's likelihood, with lanes across the years. Lengths are those of the sum. */
public interface Indexing extends Kernel {
    /** Fills {@code part = weight surviving n}, and adds it to the sum. */
    void addPart(double[] weight, double[] surviving, double[] n, double[] part, double[] sum);

    /** Fills {@code residual = logIndex - logQ - power logSum}, and {@code weighted = precision residual}. */
    void residuals(
            double[] logIndex,
            double[] logSum,
            double logQ,
            double power,
            double[] precision,
            double[] residual,
            double[] weighted);

    /** Adds {@code bySum part} to the derivatives for ln N, and that times the part's log slope to those for F. */
    void handBack(double[] bySum, double[] part, double[] logSlope, double[] byLogN, double[] byF);

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(56);
        List<double[]> out = List.of(new double[8], new double[16], new double[56]);
        double[] spare = new double[56];
        return List.of(
                round -> addPart(ones, ones, ones, spare, out.get(round % 3)),
                round -> residuals(ones, out.get(round % 3), 1, 1, ones, spare, spare),
                round -> handBack(out.get(round % 3), ones, ones, spare, spare));
    }
}
