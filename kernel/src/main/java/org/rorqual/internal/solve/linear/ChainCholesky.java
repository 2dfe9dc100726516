package org.rorqual.internal.solve.linear;

import static org.rorqual.internal.simd.Tiles.PANEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Tile;
import org.rorqual.internal.simd.Tiles;

/**
 * The factor of a {@link ChainMatrix}, in time and memory that are linear in its blocks. The chain is whitened first, which
 * turns the edges into Y and leaves {@code corner - Y'Y} for the border. A square {@code v v'} whitens to {@code t t'}, and
 * one more step {@code I - c t t'} takes it in, with {@code c = (1 - 1 / sqrt(1 + t't)) / t't}.
 *
 * <p>Solves work in the factor's own arrays, so threads that share it take turns.
 */
public final class ChainCholesky implements ShapedFactor {
    /** The rows of Y that one product takes, so that they stay in the fastest cache. */
    private static final int SLICE = 48;

    /** After {@link #eliminate}: what is left for the border, whole. It may be replaced before {@link #factorBorder}. */
    public final double[] complement;

    final Fronts fronts;
    private final ChainMatrix matrix;
    private final ChainShape shape;
    private final int length;
    private final boolean[] held;
    private final double[] diagonal;
    /** Each square's t, times the root of its c. */
    private final List<double[]> steps = new ArrayList<>();

    private @Nullable Border border;
    private boolean bordered;
    private int rank;
    private double logDeterminant;

    /** What only a free border needs. */
    private record Border(Tile edges, Tile rows, Tile columns, Tile products, double[] spare, Cholesky factor) {}

    ChainCholesky(ChainMatrix matrix) {
        this.matrix = matrix;
        shape = matrix.shape;
        length = Cholesky.padded(shape.parameters());
        fronts = new Fronts(shape);
        held = new boolean[shape.parameters()];
        diagonal = new double[held.length];
        complement = new double[shape.border * shape.border];
    }

    @Override
    public boolean factor(boolean[] hold, double shift) {
        return eliminate(hold, shift) && factorBorder(shift);
    }

    /** Factors all but the border; returns false if that part is not positive definite. */
    public boolean eliminate(boolean[] hold, double shift) {
        System.arraycopy(hold, 0, held, 0, held.length);
        if (!fronts.factor(matrix.links, held, shift, diagonal)) {
            return false;
        }
        logDeterminant = fronts.logDeterminant();
        bordered = false;
        for (int i = 0; i < shape.border; i++) {
            bordered |= !held[i];
            diagonal[i] = Math.abs(matrix.corner[i * shape.border + i]) + shift;
        }
        if (bordered) {
            System.arraycopy(matrix.corner, 0, complement, 0, complement.length);
            whitenEdges(border());
        }
        for (rank = 0; rank < matrix.rank; rank++) {
            takeIn(matrix.squares.get(rank));
        }
        if (bordered) {
            subtractProducts(border());
        }
        return true;
    }

    /** Factors the {@link #complement}; returns false if that is not positive definite. */
    public boolean factorBorder(double shift) {
        return !bordered || border().factor.factor(complement, held, shift);
    }

    boolean hasSquares() {
        return rank > 0;
    }

    /** Without squares: the chain's inverse times the edges, in rows like Y's. */
    Tile solvedEdges() {
        return fronts.unwhitened(border().rows);
    }

    void whitenBorder(double[] x) {
        if (bordered) {
            border().factor.whiten(x);
        }
    }

    private Border border() {
        if (border == null) {
            var edges = new Tile(new double[shape.blocks * shape.own * shape.wide], shape.wide);
            var products = new Tile(new double[shape.wide * (shape.wide + PANEL)], shape.wide + PANEL);
            border = new Border(
                    edges,
                    edges.copy(),
                    edges.transposed(),
                    products,
                    new double[shape.wide],
                    new Cholesky(shape.border));
        }
        return border;
    }

    private void whitenEdges(Border own) {
        double[] y = own.edges.values;
        Arrays.fill(y, 0);
        int[] chain = shape.edges.first();
        int[] column = shape.edges.second();
        for (int k = 0; k < chain.length; k++) {
            y[shape.edgeAt[k]] += held[chain[k]] || held[column[k]] ? 0 : matrix.edges[k];
        }
        fronts.whiten(own.edges, own.rows);
    }

    private void takeIn(double[] square) {
        Algebra algebra = Dispatch.kernels().algebra;
        if (rank == steps.size()) {
            steps.add(new double[length]);
        }
        double[] t = steps.get(rank);
        for (int i = 0; i < held.length; i++) {
            t[i] = held[i] || i < shape.border ? 0 : square[i];
        }
        whitenChain(t);
        double norm = algebra.dot(t, t, length);
        double root = Math.sqrt(1 + norm);
        double c = 1 / (root * (1 + root));
        logDeterminant += Elementary.log(1 + norm);
        if (bordered) {
            // Y becomes (I - c t t') (Y + t v'), with v the border's part of the square.
            double[] change = border().spare;
            Arrays.fill(change, 0);
            subtractEdges(t, change);
            for (int i = 0; i < shape.border; i++) {
                change[i] = held[i] ? 0 : c * change[i] + square[i] / root;
            }
            for (int i = shape.border; i < held.length; i++) {
                algebra.addScaled(t[i], change, 0, border().edges.values, row(i), shape.wide);
            }
            for (int i = 0; i < complement.length; i++) {
                complement[i] += square[i / shape.border] * square[i % shape.border];
            }
        }
        algebra.scale(Math.sqrt(c), 0, t, 0, t, length);
    }

    private void subtractProducts(Border own) {
        Tiles tiles = Dispatch.kernels().tiles;
        int p = shape.border;
        int down = shape.wide + PANEL;
        int count = shape.blocks * shape.own;
        Arrays.fill(own.products.values, 0);
        for (int first = 0; first < count; first += SLICE) {
            for (int row = 0; row < p; row += PANEL) {
                int from = first * shape.wide;
                tiles.multiply(
                        own.products.at(row * down),
                        own.products,
                        1,
                        own.columns.at(from + row),
                        own.rows.at(from),
                        PANEL,
                        Math.min(SLICE, count - first),
                        row + PANEL);
            }
        }
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                complement[i * p + j] -= own.products.values[Math.max(i, j) * down + Math.min(i, j)];
            }
        }
    }

    /** Where a parameter's row of Y starts. */
    private int row(int parameter) {
        int i = parameter - shape.border;
        return (i / shape.size * shape.own + i % shape.size) * shape.wide;
    }

    /** Subtracts Y' times the chain's part of x from a row as wide as Y. */
    private void subtractEdges(double[] x, double[] from) {
        Tiles tiles = Dispatch.kernels().tiles;
        Tile y = border().rows;
        for (int i = shape.border; i < held.length; i += shape.size) {
            tiles.multiplyRow(from, from, -1, x, i, y.at(row(i)), shape.size, shape.wide);
        }
    }

    private void whitenChain(double[] x) {
        fronts.whiten(x);
        for (int k = 0; k < rank; k++) {
            step(steps.get(k), x);
        }
    }

    private void step(double[] t, double[] x) {
        Algebra algebra = Dispatch.kernels().algebra;
        algebra.addScaled(-algebra.dot(t, x, length), t, 0, x, 0, length);
    }

    private void whiten(double[] x) {
        whitenChain(x);
        if (bordered) {
            double[] head = border().spare;
            System.arraycopy(x, 0, head, 0, shape.border);
            subtractEdges(x, head);
            System.arraycopy(head, 0, x, 0, shape.border);
        }
        whitenBorder(x);
    }

    /** Turns independent standard normal values into a draw whose precision is the matrix. Held elements must be zero. */
    public synchronized void unwhiten(double[] x) {
        if (bordered) {
            border().factor.unwhiten(x);
        }
        follow(x);
    }

    /**
     * After {@link #eliminate}, and with zeros in the chain's part of x: fills that with the move that keeps the chain at a
     * minimum as the free border makes its own.
     */
    public void follow(double[] x) {
        for (int i = shape.border; bordered && i < held.length; i++) {
            double[] y = border().edges.values;
            int from = row(i);
            double sum = 0;
            for (int j = 0; j < shape.border; j++) {
                sum += y[from + j] * x[j];
            }
            x[i] -= sum;
        }
        for (int k = rank - 1; k >= 0; k--) {
            step(steps.get(k), x);
        }
        fronts.unwhiten(x);
    }

    @Override
    public synchronized void solve(double[] x) {
        whiten(x);
        unwhiten(x);
    }

    @Override
    public synchronized double[] whitened(double[] g) {
        double[] white = new double[length];
        for (int i = 0; i < held.length; i++) {
            white[i] = held[i] ? 0 : g[i];
        }
        whiten(white);
        return white;
    }

    @Override
    public double logDeterminant() {
        return logDeterminant + (bordered ? border().factor.logDeterminant() : 0);
    }

    @Override
    public boolean holds(int i) {
        return held[i];
    }

    @Override
    public int width() {
        return 2 * shape.size;
    }

    @Override
    public double diagonal(int i) {
        return diagonal[i];
    }
}
