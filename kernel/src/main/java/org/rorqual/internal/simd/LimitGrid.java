package org.rorqual.internal.simd;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** The stocks on the grid of the Catch Limit Algorithm, with lanes across their capacities. Lengths are whole blocks. */
public interface LimitGrid extends Kernel {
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

    /** Turns {@code row} into the residuals {@code u = scale row + shift}, and adds {@code unit u} and {@code u^2} to the sums. */
    void observe(Rows rows, int length, double[] row, double scale, double shift, double unit);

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
        return List.of(
                round -> start(rows, Lanes.pad(2 * round), 1, 0.01),
                round -> grow(weighed, Lanes.pad(2 * round), zeros, 0, round % 7),
                round -> observe(weighed, Lanes.pad(2 * round), zeros, 1, 0, 1),
                round -> standardise(rows, Lanes.pad(2 * round), 1, 0),
                round -> weigh(weighed, Lanes.pad(2 * round)));
    }
}
