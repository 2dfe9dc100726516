package org.rorqual.internal.simd;

/** A movable window on a matrix: row i, column j is at {@code origin + i down + j across}. */
public final class Tile {
    public final double[] values;
    final int down;
    final int across;
    int origin;

    /** Rows that lie {@code down} apart. */
    public Tile(double[] values, int down) {
        this(values, down, 1);
    }

    private Tile(double[] values, int down, int across) {
        this.values = values;
        this.down = down;
        this.across = across;
    }

    /** Zeros, in any number of rows. */
    public static Tile zeros(int columns) {
        return new Tile(new double[Lanes.pad(columns)], 0);
    }

    /** Another window on the same numbers. */
    public Tile copy() {
        return new Tile(values, down, across);
    }

    /** Another, which shows them transposed. */
    public Tile transposed() {
        return new Tile(values, across, down);
    }

    /** Moves this window. */
    public Tile at(int index) {
        origin = index;
        return this;
    }
}
