package org.rorqual.internal.solve.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A symmetric matrix of a {@link ChainShape}, plus any terms of rank one. */
public final class ChainMatrix implements ShapedHessian {
    public final ChainShape shape;

    /** The value of each of the shape's pairs. */
    public final double[] links;

    public final double[] edges;

    /** The border's own square, whole. */
    public final double[] corner;

    /** The first {@link #rank} are vectors whose squares are added. */
    final List<double[]> squares = new ArrayList<>();

    int rank;
    private final double[] unit;
    private final double[] column;

    public ChainMatrix(ChainShape shape) {
        this.shape = shape;
        links = new double[shape.linksByBlock.length];
        edges = new double[shape.edgeAt.length];
        corner = new double[shape.border * shape.border];
        unit = new double[shape.parameters()];
        column = new double[unit.length];
    }

    public void dropSquares() {
        rank = 0;
    }

    /** Only the border's own square has room for any two parameters. */
    @Override
    public void add(int first, int second, double value) {
        if (Math.max(first, second) >= shape.border) {
            throw new IllegalStateException("parameters " + first + " and " + second + " meet outside the border");
        }
        corner[first * shape.border + second] += value;
        corner[second * shape.border + first] += first == second ? 0 : value;
    }

    @Override
    public double get(int first, int second) {
        return column(second)[first];
    }

    /** Writes it whole, row after row. */
    public void fill(double[] dense) {
        int n = shape.parameters();
        for (int j = 0; j < n; j++) {
            System.arraycopy(column(j), 0, dense, j * n, n);
        }
    }

    private double[] column(int j) {
        Arrays.fill(column, 0);
        unit[j] = 1;
        addTimes(unit, column);
        unit[j] = 0;
        return column;
    }

    /** Adds the matrix times x to a vector. */
    public void addTimes(double[] x, double[] into) {
        int[] first = shape.links.first();
        int[] second = shape.links.second();
        for (int k = 0; k < links.length; k++) {
            into[first[k]] += links[k] * x[second[k]];
            into[second[k]] += links[k] * x[first[k]];
        }
        addEdgeTimesBorder(1, x, into);
        addEdgeTimesChain(1, x, into);
        for (int i = 0; i < corner.length; i++) {
            into[i / shape.border] += corner[i] * x[i % shape.border];
        }
        for (int k = 0; k < rank; k++) {
            double[] square = squares.get(k);
            double along = 0;
            for (int i = 0; i < shape.parameters(); i++) {
                along += square[i] * x[i];
            }
            for (int i = 0; i < shape.parameters(); i++) {
                into[i] += along * square[i];
            }
        }
    }

    /** To the chain's part of a vector, adds a factor times the edges times the border's part of x. */
    public void addEdgeTimesBorder(double factor, double[] x, double[] into) {
        int[] chain = shape.edges.first();
        int[] border = shape.edges.second();
        for (int k = 0; k < edges.length; k++) {
            into[chain[k]] += factor * edges[k] * x[border[k]];
        }
    }

    /** The same from the chain to the border. */
    public void addEdgeTimesChain(double factor, double[] x, double[] into) {
        int[] chain = shape.edges.first();
        int[] border = shape.edges.second();
        int k = 0;
        while (k < edges.length) {
            int effect = border[k];
            double sum = 0;
            for (; k < edges.length && border[k] == effect; k++) {
                sum += edges[k] * x[chain[k]];
            }
            into[effect] += factor * sum;
        }
    }

    /** There is always room. The weight must not be negative. */
    @Override
    public boolean addSquare(double weight, double[] v) {
        if (rank == squares.size()) {
            squares.add(new double[Cholesky.padded(shape.parameters())]);
        }
        double[] square = squares.get(rank++);
        Arrays.fill(square, 0);
        for (int i = 0; i < shape.parameters(); i++) {
            square[i] = Math.sqrt(weight) * v[i];
        }
        return true;
    }

    @Override
    public ChainCholesky newFactor() {
        return new ChainCholesky(this);
    }
}
