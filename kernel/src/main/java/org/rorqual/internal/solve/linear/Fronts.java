package org.rorqual.internal.solve.linear;

import static org.rorqual.internal.simd.Tiles.PANEL;

import java.util.Arrays;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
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
    }

    /** Returns false if the matrix is not positive definite. Fills the chain's part of the diagonal. */
    boolean factor(double[] links, boolean[] held, double shift, double[] diagonal) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, values.length).tiles;
        load(links, held, shift, diagonal);
        Arrays.fill(taken.values, 0);
        logDeterminant = 0;
        product = 1;
        int own = shape.own;
        int stride = shape.stride;
        int later = shape.later;
        for (int origin = 0; origin < values.length; origin += own * stride) {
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
                int from = origin + own + row;
                tiles.multiply(
                        taken.at(row * (later + PANEL + 1)),
                        zeros,
                        1,
                        columns.at(from),
                        rows.at(from),
                        PANEL,
                        own,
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

    private void load(double[] links, boolean[] held, double shift, double[] diagonal) {
        Arrays.fill(values, 0);
        int[] at = shape.linkAt;
        for (int k = 0; k < at.length; k++) {
            values[at[k]] += links[k];
        }
        boolean anyHeld = false;
        for (int i = shape.border; i < held.length; i++) {
            anyHeld |= held[i];
        }
        for (int k = 0; anyHeld && k < at.length; k++) {
            values[at[k]] = held[shape.links.first()[k]] || held[shape.links.second()[k]] ? 0 : values[at[k]];
        }
        int i = shape.border;
        for (int block = 0, start = 0; block < shape.blocks; block++) {
            for (int row = 0; row < shape.own; row++, start += shape.stride) {
                boolean free = row < shape.size && !held[i];
                values[start + row] = free ? 2 * values[start + row] + shift : 1;
                values[start + shape.own + shape.later + row] = 1;
                if (row < shape.size) {
                    diagonal[i++] = Math.abs(values[start + row]);
                }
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

    /** Replaces the chain's part of x by {@code U'^-1} times it. */
    void whiten(double[] x) {
        int size = shape.size;
        int stride = shape.stride;
        for (int block = 0; block < shape.blocks; block++) {
            int w = block * shape.own * stride + shape.own;
            int v = w + shape.later;
            int at = shape.border + block * size;
            for (int i = size - 1; i >= 0; i--) {
                x[at + i] = dot(v + i * stride, 1, x, at, i + 1);
            }
            for (int j = 0; j < size && block + 1 < shape.blocks; j++) {
                x[at + size + j] -= dot(w + j, stride, x, at, size);
            }
            for (int k = 0; k < shape.far && block + k + 2 < shape.blocks; k++) {
                x[at + (k + 2) * size] -= dot(w + shape.own + k, stride, x, at, size);
            }
        }
    }

    /** Replaces it by {@code U^-1} times it. */
    void unwhiten(double[] x) {
        int size = shape.size;
        int stride = shape.stride;
        for (int block = shape.blocks - 1; block >= 0; block--) {
            int w = block * shape.own * stride + shape.own;
            int v = w + shape.later;
            int at = shape.border + block * size;
            for (int i = 0; i < size && block + 1 < shape.blocks; i++) {
                x[at + i] -= dot(w + i * stride, 1, x, at + size, size);
                for (int k = 0; k < shape.far && block + k + 2 < shape.blocks; k++) {
                    x[at + i] -= values[w + i * stride + shape.own + k] * x[at + (k + 2) * size];
                }
            }
            for (int j = 0; j < size; j++) {
                x[at + j] = dot(v + j * stride + j, stride, x, at + j, size - j);
            }
        }
    }

    private double dot(int from, int step, double[] x, int at, int count) {
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += values[from + k * step] * x[at + k];
        }
        return sum;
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
            if (block + 1 < shape.blocks) {
                tiles.multiply(many.at(at + own * wide), many, -1, columns.at(w), same, own, own, width);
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
