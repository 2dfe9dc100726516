package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Dense linear algebra on padded, row-major arrays. Lengths are whole blocks. */
public interface Algebra extends Kernel {
    /** The inner product of {@code length} elements from {@code from}. */
    double dot(double[] x, double[] y, int from, int length);

    default double dot(double[] x, double[] y, int length) {
        return dot(x, y, 0, length);
    }

    void multiply(double[] x, double[] y, double[] out, int length);

    void divide(double[] x, double[] y, double[] out, int length);

    /** Sets {@code out = factor * x + shift} for {@code length} elements from {@code from}. */
    void scale(double factor, double shift, double[] x, int from, double[] out, int length);

    /** Adds {@code factor} times {@code x} from {@code from} to {@code y} from {@code to}. */
    void addScaled(double factor, double[] x, int from, double[] y, int to, int length);

    /**
     * The inner step of a Cholesky factorisation: from rows {@code row} to {@code row + 3} of {@code u}, subtracts
     * {@code u[k][row + i] * u[k][column]} for every k in the first {@code count} of {@code earlier}.
     *
     * @param from the first column; {@code to - from} is a multiple of two blocks
     */
    void eliminate(double[] u, int stride, int row, int[] earlier, int count, int from, int to);

    /**
     * The inner step of a triangular solve: multiplies x by {@code keep} and subtracts {@code x[row + i]} times row
     * {@code row + i}, for a block of rows. The columns may be those of that block.
     */
    void substitute(double[] u, int stride, int row, double keep, double[] x, int from, int to);

    /** From each of {@code x[row]} to {@code x[row + 3]}, subtracts the inner product of that row of u with the start of x. */
    void subtractDots(double[] u, int stride, int row, double[] x, int length);

    /**
     * Adds the lower half of {@code weight x x'}, over the elements from {@code from} up to {@code to}. Row i, column j is
     * at {@code origin[i] + j}, and each row spills over its diagonal to a whole number of blocks.
     */
    void addTriangle(double weight, double[] x, int from, int to, double[] out, int[] origin);

    @Override
    default List<IntConsumer> exercises() {
        double[] ones = Lanes.ones(EXERCISE_LENGTH);
        double[] zeros = new double[EXERCISE_LENGTH];
        double[] out = new double[EXERCISE_LENGTH];
        int[] rows = IntStream.range(0, 24).toArray();
        return List.of(
                round -> multiply(ones, ones, out, 8 * (round % 12)),
                round -> divide(ones, ones, out, 8 * (round % 12)),
                round -> scale(1, 0, ones, 0, out, 8 * (round % 12)),
                round -> out[0] = dot(ones, ones, 8 * (round % 16)),
                round -> addScaled(1, zeros, 0, out, 0, 8 * (round % 8)),
                round -> subtractDots(zeros, 48, 40, out, 8 * (round % 5)),
                round -> addTriangle(1, zeros, 0, round % 25, out, rows),
                round -> eliminate(zeros, 48, 12, rows, round % 10, 0, 16 * (round % 3)),
                round -> substitute(zeros, 48, 0, 1, out, 8, 8 + 8 * (round % 5)));
    }
}
