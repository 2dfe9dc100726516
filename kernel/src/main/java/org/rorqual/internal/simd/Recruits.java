package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** The element-wise steps of the stock-recruitment penalty, on either side of its logarithm. */
public interface Recruits extends Kernel {
    /** Fills {@code residual} with recruits over adults and the floored response {@code 1 + A (1 - density)}. */
    void predict(Years data, double resilience, double floor);

    /**
     * Adds {@code shift} to the residuals, which are now logarithms, and fills the derivatives of half their weighted squares.
     *
     * @param compensation z, the power in the density
     */
    void differentiate(Years data, double resilience, double compensation, double shift);

    /**
     * Padded arrays by the year of the parents.
     *
     * @param density adult females over capacity, to the power z
     * @param mirrored the response, mirrored about the floor: one over the slope of the floored response's logarithm
     * @param byResidual the precision times the residual
     */
    record Years(
            double[] adults,
            double[] recruits,
            double[] density,
            double[] precision,
            double[] mirrored,
            double[] residual,
            double[] byResidual,
            double[] byLogResilience,
            double[] byLogCapacity,
            double[] byAdults,
            double[] byRecruits) {
        /** Takes the array that the adults will be in. */
        public static Years of(double[] adults, int length) {
            Supplier<double[]> row = () -> new double[length];
            return new Years(
                    adults, row.get(), row.get(), row.get(), row.get(), row.get(), row.get(), row.get(), row.get(),
                    row.get(), row.get());
        }
    }

    @Override
    default List<IntConsumer> exercises() {
        Years years = Years.of(Lanes.ones(32), 32);
        return List.of(_ -> predict(years, 1, 0.5), _ -> differentiate(years, 1, 1, 0));
    }
}
