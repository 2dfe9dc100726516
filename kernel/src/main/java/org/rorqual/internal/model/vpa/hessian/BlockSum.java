package org.rorqual.internal.model.vpa.hessian;

import java.util.stream.IntStream;
import org.rorqual.internal.solve.linear.BlockMatrix;
import org.rorqual.internal.solve.linear.BlockShape;

/** A {@link HessianSum} for blocks. The cohorts head the core, so the sums are the matrix's own cells. */
final class BlockSum extends HessianSum {
    final BlockMatrix matrix;

    BlockSum(BlockShape shape) {
        this(new BlockMatrix(shape), shape.parameters());
    }

    private BlockSum(BlockMatrix matrix, int parameters) {
        super(matrix.cells, IntStream.range(0, parameters).map(matrix::origin).toArray());
        this.matrix = matrix;
    }

    @Override
    void clear() {
        matrix.clear();
    }

    @Override
    public void add(int i, int j, double value) {
        matrix.add(i, j, value);
    }

    @Override
    BlockMatrix finish() {
        return matrix;
    }
}
