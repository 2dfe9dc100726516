package org.rorqual.internal.solve.linear;

import java.util.Arrays;

/**
 * An order of the parameters in which a Hessian has two blocks. The local parameters come first, and among themselves
 * form a very narrow band, so they are cheap to eliminate. The rest are a dense core, which ends with any auxiliary
 * variables as the border of a {@link BandShape} does.
 *
 * @param rows the row of each parameter, and then of each auxiliary variable
 * @param reach how far from the diagonal the local parameters' band extends; at least 1
 */
public record BlockShape(int[] rows, int parameters, int locals, int reach) implements HessianShape {
    /** Takes the local parameters in the order of their band. The core keeps the order of the others. */
    public static BlockShape of(int parameters, int[] local, int reach, int auxiliaries) {
        int[] rows = new int[parameters + auxiliaries];
        Arrays.fill(rows, -1);
        for (int row = 0; row < local.length; row++) {
            rows[local[row]] = row;
        }
        for (int i = 0, row = local.length; i < rows.length; i++) {
            rows[i] = rows[i] < 0 ? row++ : rows[i];
        }
        return new BlockShape(rows, parameters, local.length, reach);
    }

    public int core() {
        return rows.length - locals;
    }

    @Override
    public double work() {
        return (double) core() * core() * (locals / 2.0 + core() / 6.0);
    }

    @Override
    public long bytes() {
        return 8L * (core() + 24) * (2L * locals + 3L * core());
    }
}
