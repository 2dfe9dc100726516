package org.rorqual.internal.solve.linear;

import java.util.Arrays;

/**
 * Directions v whose outer products add up to {@code H^-1} wherever a {@link BlockShape} lets H be other than zero. Then
 * {@code trace(H^-1 dH) = sum v' dH v}. There is one for each free row of the core. The local parameters, however many, need
 * only {@code reach + 1} between them: those too far apart to meet may share a direction.
 */
public final class InverseRoots {
    private final BlockCholesky factor;
    private final int colours;
    // By local row, its element in each of the shared directions.
    private final double[][] shared;
    private final double[][] neighbours;
    private final double[] candidate;

    public InverseRoots(BlockCholesky factor) {
        this.factor = factor;
        colours = factor.locals == 0 ? 0 : factor.reach + 1;
        shared = new double[factor.locals][colours];
        neighbours = new double[factor.reach][colours];
        candidate = new double[colours];
    }

    public int count() {
        return factor.core + colours;
    }

    /**
     * Solves {@code L' V = E} row by row from the last. Each row of E is a unit vector at right angles to the rows of V
     * that it can meet, which is all that independent noise would have to be.
     */
    public void update() {
        int reach = factor.reach;
        for (int row = factor.locals - 1; row >= 0; row--) {
            int count = Math.min(reach, factor.locals - 1 - row);
            for (int d = 0; d < count; d++) {
                System.arraycopy(shared[row + 1 + d], 0, neighbours[d], 0, colours);
                orthonormalise(neighbours[d], d);
            }
            double[] own = shared[row];
            double longest = 0;
            for (int axis = 0; axis < colours; axis++) {
                Arrays.fill(candidate, 0);
                candidate[axis] = 1;
                double length = orthonormalise(candidate, count);
                if (length > longest) {
                    longest = length;
                    System.arraycopy(candidate, 0, own, 0, colours);
                }
            }
            for (int k = 0; k < colours; k++) {
                for (int d = 1; d <= count; d++) {
                    own[k] -= factor.l[(row + d) * (reach + 1) + d] * shared[row + d][k];
                }
                own[k] *= factor.l[row * (reach + 1)];
            }
        }
    }

    /** Takes the first neighbours out of a vector and scales it to 1; returns the length that was left. */
    private double orthonormalise(double[] vector, int count) {
        for (int d = 0; d < count; d++) {
            double along = dot(vector, neighbours[d]);
            for (int k = 0; k < colours; k++) {
                vector[k] -= along * neighbours[d][k];
            }
        }
        double length = Math.sqrt(dot(vector, vector));
        for (int k = 0; length > 0 && k < colours; k++) {
            vector[k] /= length;
        }
        return length;
    }

    private double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < colours; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    /** Fills a direction, and returns false if it is that of a held parameter. No local parameter may be held. */
    public boolean fill(int index, double[] direction) {
        if (index < factor.core) {
            return factor.coreRoot(index, direction);
        }
        Arrays.fill(direction, 0);
        for (int row = 0; row < factor.locals; row++) {
            direction[factor.localParameters[row]] = shared[row][index - factor.core];
        }
        return true;
    }
}
