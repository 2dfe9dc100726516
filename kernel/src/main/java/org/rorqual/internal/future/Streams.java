package org.rorqual.internal.future;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.simd.Dispatch;

/**
 * The random numbers of a batch of simulations. Each depends on the seed, the simulation, the year and the purpose alone, so that
 * every option meets the same future. Rows are drawn once and kept.
 */
public final class Streams {
    /** Stored results depend on this order. */
    public enum Purpose {
        RECRUITMENT(0),
        CAPACITY(1),
        FISHING(2),
        SURVEY(3),
        CATASTROPHE(4),
        RECENT_YEAR(5),
        CURVE(6),
        SURVIVAL(7);

        private final int code;

        Purpose(int code) {
            this.code = code;
        }
    }

    private static final int PURPOSES = Purpose.values().length;

    private final long seed;
    private final int width;
    private final int firstYear;
    private final RandomStream random = new RandomStream();
    private final double[][] rows;
    // The first simulation of the batch that each row was drawn for, from 1.
    private final int[] drawnFor;
    private final double[] zeros;
    private final double[] squares;
    private int first = -1;

    /** Starts as the deterministic run. The width is padded. */
    public Streams(long seed, int width, int firstYear, int lastYear) {
        this.seed = seed;
        this.width = width;
        this.firstYear = firstYear;
        rows = new double[PURPOSES * (lastYear - firstYear + 1)][0];
        drawnFor = new int[rows.length];
        zeros = new double[width];
        squares = new double[width];
    }

    /** Lane 0 becomes this simulation, counted from 0, and the other lanes the next ones. */
    public void moveTo(int simulation) {
        first = simulation;
    }

    /** That of lane 0; -1 in the deterministic run. */
    public int simulation() {
        return first;
    }

    /** Whether this is the run without deviations or errors. */
    public boolean deterministic() {
        return first < 0;
    }

    /** One lane's stream for any year, at its start. There is one generator, which the next call moves. */
    public RandomGenerator of(int lane, int year, Purpose purpose) {
        // Negative indices keep clear of the streams of bootstrap replicates, which have the same seed.
        return random.seek(seed, ~((long) (first + lane) << 24 | (year & 0xfffffL) << 4 | purpose.code));
    }

    /** Each lane's first standard normal, for a projected year; zeros in the deterministic run. Not to be written to. */
    public double[] normals(int year, Purpose purpose) {
        return row(year, purpose, true);
    }

    /** Likewise a uniform, for a purpose that has no normals. */
    public double[] uniforms(int year, Purpose purpose) {
        return row(year, purpose, false);
    }

    /** So many normals for each lane, in one row of lanes after another. A purpose always asks for the same count, and never in the deterministic run. */
    public double[] normals(int year, Purpose purpose, int count) {
        int index = (year - firstYear) * PURPOSES + purpose.code;
        if (drawnFor[index] != first + 1) {
            rows[index] = rows[index].length == 0 ? new double[count * width] : rows[index];
            for (int lane = 0; lane < width; lane++) {
                RandomGenerator own = of(lane, year, purpose);
                for (int i = 0; i < count; i++) {
                    rows[index][i * width + lane] = own.nextGaussian();
                }
            }
            drawnFor[index] = first + 1;
        }
        return rows[index];
    }

    private double[] row(int year, Purpose purpose, boolean normal) {
        if (deterministic()) {
            return zeros;
        }
        int index = (year - firstYear) * PURPOSES + purpose.code;
        if (drawnFor[index] != first + 1) {
            rows[index] = rows[index].length == 0 ? new double[width] : rows[index];
            if (normal) {
                draw(rows[index], year, purpose);
            } else {
                for (int lane = 0; lane < width; lane++) {
                    rows[index][lane] = of(lane, year, purpose).nextDouble();
                }
            }
            drawnFor[index] = first + 1;
        }
        return rows[index];
    }

    /** The polar method of {@link RandomStream#nextGaussian}, with the logarithms taken together. */
    private void draw(double[] row, int year, Purpose purpose) {
        for (int lane = 0; lane < width; lane++) {
            of(lane, year, purpose);
            double u;
            double square;
            do {
                u = 2 * random.nextDouble() - 1;
                double v = 2 * random.nextDouble() - 1;
                square = u * u + v * v;
            } while (square >= 1);
            row[lane] = u;
            squares[lane] = square;
        }
        Dispatch.kernels().likelihood.log(squares, zeros, width);
        for (int lane = 0; lane < width; lane++) {
            row[lane] *= Math.sqrt(-2 * zeros[lane] / squares[lane]);
        }
        Arrays.fill(zeros, 0);
    }
}
