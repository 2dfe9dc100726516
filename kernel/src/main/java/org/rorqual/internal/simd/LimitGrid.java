package org.rorqual.internal.simd;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** The stocks on the grid of the Catch Limit Algorithm, with lanes across their capacities. Lengths are whole groups. */
public interface LimitGrid extends Kernel {
    /** Four vectors of the widest kind. */
    int GROUP = 4 * Lanes.BLOCK;

    /**
     * Puts each stock at its capacity {@code K = least (1 + odds)}, with no survey seen.
     *
     * @param rate r, the growth of a stock near zero
     */
    void start(Rows rows, int length, double least, double rate);

    /**
     * Takes the catches from {@code from} up to {@code to}: {@code P' = P (1 + r - r (P / K)^2) - C}, which is linear below
     * zero. The slope follows.
     */
    void grow(Rows rows, int length, double[] catches, int from, int to);

    /**
     * Fills {@code row} with the residuals {@code u = scale (ln P + earlier) + shift}, and adds {@code unit u} and {@code u^2} to
     * the sums. The logarithm is that of {@link Elementary} cut to within 3e-8, and means nothing unless P is positive.
     */
    void observe(Rows rows, int length, double[] earlier, double[] row, double scale, double shift, double unit);

    /**
     * With {@code m = sum / h} and {@code z = sqrt(h) (bound - m)}, the likelihood is {@code exp(m - (squares - h m^2) / 2) Phi(z)}.
     * This leaves z in {@code sum}, {@code -z^2 / 2} in {@code tail}, and in {@code squares} the exponent, which takes in
     * {@code -z^2 / 2} where z is negative so that nothing underflows.
     */
    void standardise(Rows rows, int length, double h, double bound);

    /** Once {@code tail} is exponentiated, multiplies {@code weight} by minus the slope and by the rest of Phi(z). */
    void weigh(Rows rows, int length);

    /**
     * The operands, by stock.
     *
     * @param stock P, in whales
     * @param slope the derivative of P / K in x = 1 / K
     * @param growth 1 + r
     * @param crowding r / (2 K^2)
     * @param weight at the start, minus the derivative of x in the log odds
     */
    record Rows(
            double[] odds,
            double[] stock,
            double[] slope,
            double[] growth,
            double[] crowding,
            double[] weight,
            double[] sum,
            double[] squares,
            double[] tail) {
        public static Rows of(int length) {
            Supplier<double[]> row = () -> new double[length];
            return new Rows(
                    row.get(), row.get(), row.get(), row.get(), row.get(), row.get(), row.get(), row.get(), row.get());
        }
    }

    @Override
    default List<IntConsumer> exercises() {
        Rows rows = Rows.of(ROUNDS * 2);
        Rows weighed = Rows.of(ROUNDS * 2);
        Arrays.fill(rows.odds(), 1);
        double[] zeros = new double[ROUNDS * 2];
        double[] row = new double[ROUNDS * 2];
        return List.of(
                round -> start(rows, GROUP * (round % 5), 1, 0.01),
                round -> grow(weighed, GROUP * (round % 5), zeros, 0, round % 7),
                round -> observe(weighed, GROUP * (round % 5), zeros, row, 0, 0, 1),
                round -> standardise(rows, GROUP * (round % 5), 1, 0),
                round -> weigh(weighed, GROUP * (round % 5)));
    }
}
