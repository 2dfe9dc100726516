package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The variance of a quantity that reads the border and one block of a chain, such as a year's SSB, without a solve. With g its
 * gradient, S that block of the {@link SelectedInverse}, and r the move of all parameters with each whitened one of the border:
 *
 * <pre>
 * variance = g[block]' S g[block] + sum over r of (r'g)^2
 * </pre>
 */
public final class BlockVariances {
    private final ChainCholesky factor;
    private final ChainShape shape;
    private final SelectedInverse inverse;
    private final double[][] moves;
    private final double[] zeros;

    /** The factor must be whole, and must not change afterwards. */
    public BlockVariances(ChainCholesky factor) {
        this.factor = factor;
        shape = factor.fronts.shape;
        zeros = new double[Cholesky.padded(shape.parameters())];
        inverse = new SelectedInverse(factor);
        inverse.update();
        moves = IntStream.range(0, shape.border)
                .filter(j -> !factor.holds(j))
                .mapToObj(j -> {
                    double[] move = zeros.clone();
                    move[j] = 1;
                    factor.unwhiten(move);
                    return move;
                })
                .toArray(double[][]::new);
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
        double variance = Math.max(0, inverse.quadratic(block, own));
        for (double[] move : moves) {
            double along = 0;
            for (int j = 0; j < shape.border; j++) {
                along += factor.holds(j) ? 0 : move[j] * gradient[j];
            }
            for (int i = 0; i < own.length; i++) {
                along += move[from + i] * own[i];
            }
            variance += along * along;
        }
        return OptionalDouble.of(variance);
    }

    /** How far after a parameter the first element other than zero lies; -1 if there is none. */
    private int firstUsed(double[] gradient, int from) {
        return Arrays.mismatch(gradient, from, shape.parameters(), zeros, from, shape.parameters());
    }
}
