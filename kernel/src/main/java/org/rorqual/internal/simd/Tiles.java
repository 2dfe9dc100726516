package org.rorqual.internal.simd;

import java.util.List;
import java.util.function.IntConsumer;

/**
 * The steps of a factorisation whose blocks have some ten to thirty rows. Rows and columns come in fours. The widest vectors
 * go on for four more columns, so each row must have room for those.
 */
public interface Tiles extends Kernel {
    int PANEL = 4;

    /** Rounds up to whole panels. */
    static int pad(int length) {
        return (length + PANEL - 1) & -PANEL;
    }

    /** Sets {@code out = start + sign a b}. Only a may be transposed. With one panel of rows, out may overlap b. */
    void multiply(Tile out, Tile start, double sign, Tile a, Tile b, int rows, int depth, int columns);

    /** The same for one row a, which starts at {@code from}. The rows out and start may be one. */
    void multiplyRow(double[] out, double[] start, double sign, double[] a, int from, Tile b, int depth, int columns);

    /**
     * Replaces one panel of rows by {@code L^-1} times it.
     *
     * @param lower L's ten elements by rows, with the inverse of each on its diagonal
     */
    void substitute(double[] lower, Tile panel, int columns);

    @Override
    default List<IntConsumer> exercises() {
        var tile = new Tile(new double[EXERCISE_LENGTH], 48);
        double[] lower = new double[10];
        return List.of(
                round -> multiply(tile, tile, 1, tile, tile, 4 * (round % 3), 4 * (round % 5), 4 * (round % 7)),
                round -> multiplyRow(tile.values, tile.values, 1, lower, 0, tile, round % 11, 4 * (round % 7)),
                round -> substitute(lower, tile, 4 * (round % 10)));
    }
}
