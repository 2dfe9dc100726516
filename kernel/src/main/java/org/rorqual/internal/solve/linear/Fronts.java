package org.rorqual.internal.solve.linear;

import static org.rorqual.internal.simd.Tiles.PANEL;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Tile;
import org.rorqual.internal.simd.Tiles;
import org.rorqual.internal.simd.Workload;

/**
 * The Cholesky factor of a chain without its border. With A a block less what the earlier ones took from it, and B its
 * later columns, the front {@code [A B I]} becomes {@code [U W V]}:
 *
 * <pre>
 * U'U = A,   W = U'^-1 B,   V = U'^-1,   and W'W is taken from the later blocks
 * </pre>
 *
 * A solve takes whole rows at a time, so it reads V' and {@code G' = W'V} as well. Those are made at their first use.
 */
final class Fronts {
    final ChainShape shape;
    final double[] values;
    private final Tile out;
    private final Tile rows;
    private final Tile columns;
    private final Tile zeros;
    // W'W, and what earlier blocks take from the far columns' own square.
    private final Tile taken;
    private final double[] carried;
    private final double[] lower = new double[10];
    private final double[] near;
    private final double[] white;
    private @Nullable Tile transposes;
    private @Nullable Tile gains;
    private boolean anyHeld;
    private boolean transposed;
    private boolean gained;
    private double logDeterminant;
    private double product;

    Fronts(ChainShape shape) {
        this.shape = shape;
        values = new double[shape.blocks * shape.own * shape.stride];
        out = new Tile(values, shape.stride);
        rows = out.copy();
        columns = out.transposed();
        zeros = Tile.zeros(Math.max(shape.later, shape.wide));
        taken = new Tile(new double[shape.later * (shape.later + PANEL)], shape.later + PANEL);
        carried = new double[shape.far * shape.far];
        near = new double[Lanes.pad(shape.own)];
        white = new double[near.length];
    }

    /** Returns false if the matrix is not positive definite. Fills the chain's part of the diagonal. */
    boolean factor(double[] links, boolean[] held, double shift, double[] diagonal) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, values.length).tiles;
        anyHeld = false;
        for (int i = shape.border; i < held.length; i++) {
            anyHeld |= held[i];
        }
        Arrays.fill(taken.values, 0);
        transposed = false;
        gained = false;
        logDeterminant = 0;
        product = 1;
        int own = shape.own;
        int stride = shape.stride;
        int later = shape.later;
        for (int block = 0, origin = 0; block < shape.blocks; block++, origin += own * stride) {
            load(block, links, held, shift, diagonal);
            takeEarlier(origin);
            for (int row = 0; row < own; row += PANEL) {
                int corner = origin + row * stride + row;
                if (row > 0) {
                    tiles.multiply(
                            out.at(corner),
                            out,
                            -1,
                            columns.at(origin + row),
                            rows.at(origin + row),
                            PANEL,
                            row,
                            own + later);
                }
                if (!pivot(corner)) {
                    return false;
                }
                tiles.substitute(lower, out.at(corner + PANEL), own + later);
            }
            for (int row = 0; row < later; row += PANEL) {
                int first = shape.firstRow[row / PANEL];
                int from = origin + first * stride + own + row;
                tiles.multiply(
                        taken.at(row * (later + PANEL + 1)),
                        zeros,
                        1,
                        columns.at(from),
                        rows.at(from),
                        PANEL,
                        shape.size - first,
                        later - row);
            }
            for (int i = 0; i < carried.length; i++) {
                taken.values[shape.nextColumn(i / shape.far) * (later + PANEL) + shape.nextColumn(i % shape.far)] +=
                        carried[i];
            }
        }
        logDeterminant += Elementary.log(product);
        return true;
    }

    /** One front, just before its use, so that it is still in the fastest cache then. */
    private void load(int block, double[] links, boolean[] held, double shift, double[] diagonal) {
        int start = block * shape.own * shape.stride;
        Arrays.fill(values, start, start + shape.own * shape.stride, 0);
        int[] link = shape.linksByBlock;
        int[] at = shape.placesByBlock;
        int end = shape.firstLink[block + 1];
        for (int n = shape.firstLink[block]; n < end; n++) {
            values[at[n]] += links[link[n]];
        }
        for (int n = shape.firstLink[block]; anyHeld && n < end; n++) {
            if (held[shape.links.first()[link[n]]] || held[shape.links.second()[link[n]]]) {
                values[at[n]] = 0;
            }
        }
        for (int row = 0, i = shape.border + block * shape.size; row < shape.own; row++, start += shape.stride) {
            boolean free = row < shape.size && !held[i];
            values[start + row] = free ? 2 * values[start + row] + shift : 1;
            values[start + shape.own + shape.later + row] = 1;
            if (row < shape.size) {
                diagonal[i++] = Math.abs(values[start + row]);
            }
        }
    }

    private void takeEarlier(int origin) {
        double[] square = taken.values;
        int own = shape.own;
        int down = shape.later + PANEL;
        for (int i = 0, to = origin, from = 0; i < shape.size; i++, to += shape.stride, from += down) {
            for (int j = i; j < shape.size; j++) {
                values[to + j] -= square[from + j];
            }
            for (int k = 0; k < shape.far; k++) {
                values[to + own + shape.nextColumn(k)] -= square[from + own + k];
            }
        }
        for (int i = 0; i < shape.far; i++) {
            for (int j = i; j < shape.far; j++) {
                carried[i * shape.far + j] = square[(own + i) * down + own + j];
            }
        }
    }

    /** Factors the square of four rows on the diagonal. The roots come last, so that only divisions wait for each other. */
    private boolean pivot(int corner) {
        int second = corner + shape.stride;
        int third = second + shape.stride;
        double d0 = values[corner];
        double a1 = values[corner + 1];
        double a2 = values[corner + 2];
        double a3 = values[corner + 3];
        double i0 = 1 / d0;
        double d1 = values[second + 1] - a1 * a1 * i0;
        double b2 = values[second + 2] - a1 * a2 * i0;
        double b3 = values[second + 3] - a1 * a3 * i0;
        double i1 = 1 / d1;
        double d2 = values[third + 2] - a2 * a2 * i0 - b2 * b2 * i1;
        double c3 = values[third + 3] - a2 * a3 * i0 - b2 * b3 * i1;
        double i2 = 1 / d2;
        double d3 = values[third + shape.stride + 3] - a3 * a3 * i0 - b3 * b3 * i1 - c3 * c3 * i2;
        lower[0] = Math.sqrt(i0);
        lower[2] = Math.sqrt(i1);
        lower[5] = Math.sqrt(i2);
        lower[9] = Math.sqrt(1 / d3);
        lower[1] = a1 * lower[0];
        lower[3] = a2 * lower[0];
        lower[6] = a3 * lower[0];
        lower[4] = b2 * lower[2];
        lower[7] = b3 * lower[2];
        lower[8] = c3 * lower[5];
        product *= d0 * d1 * d2 * d3;
        if (product > 1e150 || product < 1e-150) {
            logDeterminant += Elementary.log(product);
            product = 1;
        }
        return d0 > 0 && d1 > 0 && d2 > 0 && d3 > 0 && !Double.isNaN(logDeterminant);
    }

    double logDeterminant() {
        return logDeterminant;
    }

    /** Each block's V', in as many rows as the block has. */
    private Tile transposes() {
        int down = near.length;
        transposes = transposes == null ? new Tile(new double[shape.blocks * shape.size * down], down) : transposes;
        double[] to = transposes.values;
        for (int block = 0; !transposed && block < shape.blocks; block++) {
            int v = block * shape.own * shape.stride + shape.own + shape.later;
            for (int i = 0; i < shape.size; i++, v += shape.stride) {
                for (int j = 0, at = block * shape.size * down + i; j <= i; j++, at += down) {
                    to[at] = values[v + j];
                }
            }
        }
        transposed = true;
        return transposes;
    }

    /** Each block's G', which starts at {@link #gainOf}. */
    Tile gains() {
        gains = gains == null ? new Tile(new double[gainOf(shape.blocks)], near.length) : gains;
        Tiles tiles = Dispatch.kernels().tiles;
        for (int block = 0; !gained && block < shape.blocks; block++) {
            for (int row = 0; row < shape.later; row += PANEL) {
                int first = shape.firstRow[row / PANEL];
                int w = (block * shape.own + first) * shape.stride + shape.own;
                tiles.multiply(
                        gains.at(gainOf(block) + row * near.length),
                        zeros,
                        1,
                        columns.at(w + row),
                        rows.at(w + shape.later),
                        PANEL,
                        shape.size - first,
                        shape.own);
            }
        }
        gained = true;
        return gains;
    }

    int gainOf(int block) {
        return block * shape.later * near.length;
    }

    /** Replaces the chain's part of x by {@code U'^-1} times it. */
    void whiten(double[] x) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, x.length).tiles;
        Tile inverses = transposes();
        int size = shape.size;
        int end = shape.parameters();
        int first = shape.border;
        // A year's result depends on that year's states alone, and the years before it stay zero.
        while (first < end - 1 && x[first] == 0) {
            first++;
        }
        first = (first - shape.border) / size;
        System.arraycopy(x, shape.border + first * size, near, 0, size);
        for (int block = first, at = shape.border + first * size; at < end; block++, at += size) {
            int w = block * shape.own * shape.stride + shape.own;
            tiles.multiplyRow(
                    white, zeros.values, 1, near, 0, inverses.at(block * size * near.length), size, shape.own);
            System.arraycopy(white, 0, x, at, size);
            if (at + size < end) {
                System.arraycopy(x, at + size, near, 0, size);
                tiles.multiplyRow(near, near, -1, white, 0, rows.at(w), size, shape.own);
            }
            for (int k = 0; k < shape.far && block + k + 2 < shape.blocks; k++) {
                for (int i = 0; i < size; i++) {
                    x[at + (k + 2) * size] -= values[w + i * shape.stride + shape.own + k] * white[i];
                }
            }
        }
    }

    /** Replaces it by {@code U^-1} times it. */
    void unwhiten(double[] x) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, x.length).tiles;
        Tile gain = gains();
        int size = shape.size;
        int own = shape.own;
        for (int block = shape.blocks - 1; block >= 0; block--) {
            int at = shape.border + block * size;
            tiles.multiplyRow(
                    near, zeros.values, 1, x, at, rows.at(block * own * shape.stride + own + shape.later), size, own);
            if (block + 1 < shape.blocks) {
                tiles.multiplyRow(near, near, -1, x, at + size, gain.at(gainOf(block)), size, own);
            }
            for (int k = 0; k < shape.far && block + k + 2 < shape.blocks; k++) {
                tiles.multiplyRow(
                        near,
                        near,
                        -1,
                        x,
                        at + (k + 2) * size,
                        gain.at(gainOf(block) + (own + k) * near.length),
                        1,
                        own);
            }
            System.arraycopy(near, 0, x, at, size);
        }
    }

    /** {@code U^-1} times the columns of a matrix that is laid out as for {@link #whiten(Tile, Tile)}. */
    Tile unwhitened(Tile many) {
        Tiles tiles = Dispatch.kernels().tiles;
        Tile gain = gains().transposed();
        var solved = new Tile(new double[many.values.length], shape.wide);
        Tile later = solved.copy();
        int own = shape.own;
        int step = own * shape.wide;
        for (int block = shape.blocks - 1; block >= 0; block--) {
            Tile v = columns.at(block * own * shape.stride + own + shape.later);
            tiles.multiply(solved.at(block * step), zeros, 1, v, many.at(block * step), own, shape.size, shape.wide);
            // All of the next block, and then the first row of each far one.
            for (int k = 0; k <= shape.far && block + k + 1 < shape.blocks; k++) {
                gain.at(gainOf(block) + (k == 0 ? 0 : own + k - 1) * near.length);
                later.at((block + k + 1) * step);
                tiles.multiply(solved, solved, -1, gain, later, own, k == 0 ? shape.size : 1, shape.wide);
            }
        }
        return solved;
    }

    /** Whitens many vectors: the columns of a matrix whose rows are as in the fronts, and as wide as the border. */
    void whiten(Tile many, Tile same) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, many.values.length).tiles;
        int own = shape.own;
        int wide = shape.wide;
        int width = Tiles.pad(shape.border);
        for (int block = 0; block < shape.blocks; block++) {
            int w = block * own * shape.stride + own;
            int at = block * own * wide;
            same.at(at);
            for (int row = own - PANEL; row >= 0; row -= PANEL) {
                tiles.multiply(
                        many.at(at + row * wide),
                        zeros,
                        1,
                        rows.at(w + shape.later + row * shape.stride),
                        same,
                        PANEL,
                        row + PANEL,
                        width);
            }
            for (int row = 0; row < own && block + 1 < shape.blocks; row += PANEL) {
                int first = shape.firstRow[row / PANEL];
                tiles.multiply(
                        many.at(at + (own + row) * wide),
                        many,
                        -1,
                        columns.at(w + first * shape.stride + row),
                        same.at(at + first * wide),
                        PANEL,
                        shape.size - first,
                        width);
            }
            for (int k = 0; k < shape.far && block + k + 2 < shape.blocks; k++) {
                for (int i = 0; i < shape.size; i++) {
                    Dispatch.kernels()
                            .algebra
                            .addScaled(
                                    -values[w + i * shape.stride + own + k],
                                    many.values,
                                    at + i * wide,
                                    many.values,
                                    at + (k + 2) * own * wide,
                                    wide);
                }
            }
        }
    }
}
