package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Tile;

/**
 * The variance of a quantity that reads the border and one block of a chain, such as a year's SSB, without a solve. With g its
 * gradient, H the chain, E the edges, S that block of the {@link SelectedInverse} and C what is left for the border:
 *
 * <pre>
 * t = g[border] - (H^-1 E)[block]' g[block],   variance = g[block]' S g[block] + t' C^-1 t
 * </pre>
 */
public final class BlockVariances {
    private final ChainCholesky factor;
    private final ChainShape shape;
    private final Tile paths;
    private final double[][] inverses;
    private final double[] zeros;

    /** The factor must be whole, and must not change afterwards. */
    public BlockVariances(ChainCholesky factor) {
        this.factor = factor;
        shape = factor.fronts.shape;
        zeros = new double[shape.parameters()];
        inverses = new SelectedInverse(factor).blocks();
        paths = factor.solvedEdges();
    }

    /** Empty if the gradient reaches several blocks, or the matrix has a square, which the selected inverse leaves out. */
    public OptionalDouble of(double[] gradient) {
        int block = Math.max(0, firstUsed(gradient, shape.border)) / shape.size;
        int from = shape.border + block * shape.size;
        if (factor.hasSquares() || firstUsed(gradient, from + shape.size) >= 0) {
            return OptionalDouble.empty();
        }
        double[] own = new double[shape.size];
        Arrays.setAll(own, i -> factor.holds(from + i) ? 0 : gradient[from + i]);
        double within = 0;
        for (int i = 0; i < own.length; i++) {
            for (int j = 0; own[i] != 0 && j < own.length; j++) {
                within += own[i] * inverses[block][i * shape.size + j] * own[j];
            }
        }
        double[] t = new double[Math.max(shape.wide, Cholesky.padded(shape.border))];
        Arrays.setAll(t, j -> j >= shape.border || factor.holds(j) ? 0 : gradient[j]);
        Dispatch.kernels()
                .tiles
                .multiplyRow(t, t, -1, own, 0, paths.at(block * shape.own * shape.wide), shape.size, shape.wide);
        factor.whitenBorder(t);
        return OptionalDouble.of(
                Math.max(0, within) + Dispatch.kernels().algebra.dot(t, t, shape.wide));
    }

    /** How far after a parameter the first element other than zero lies; -1 if there is none. */
    private int firstUsed(double[] gradient, int from) {
        return Arrays.mismatch(gradient, from, zeros.length, zeros, from, zeros.length);
    }
}
