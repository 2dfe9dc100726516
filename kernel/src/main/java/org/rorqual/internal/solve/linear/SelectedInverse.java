package org.rorqual.internal.solve.linear;

import static org.rorqual.internal.simd.Tiles.PANEL;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Tile;
import org.rorqual.internal.simd.Tiles;
import org.rorqual.internal.simd.Workload;

/**
 * The inverse of a chain without its border or squares, wherever the chain has a link. From the last block back, with W and
 * V from its {@link Fronts front}, and L the inverse among its later columns:
 *
 * <pre>
 * G = V'W,   inverse[own, later] = -G L,   inverse[own, own] = V'V - inverse[own, later] G'
 * </pre>
 */
public final class SelectedInverse {
    private final Fronts fronts;
    private final ChainShape shape;
    private final Tile rows;
    private final Tile columns;
    private final Tile zeros;
    private final Tile gain;
    /** One block's rows at a time, so that they stay in the fastest cache. */
    private final Tile inverse;

    private final double[] atLinks;
    private final Tile later;
    private final double[] moved;

    public SelectedInverse(ChainCholesky factor) {
        fronts = factor.fronts;
        shape = fronts.shape;
        rows = new Tile(fronts.values, shape.stride);
        columns = rows.transposed();
        zeros = Tile.zeros(shape.later);
        gain = fronts.gains().transposed();
        inverse = new Tile(new double[shape.own * shape.stride], shape.stride);
        atLinks = new double[shape.linksByBlock.length];
        later = new Tile(new double[shape.later * (shape.later + PANEL)], shape.later + PANEL);
        moved = new double[shape.far * shape.far];
    }

    /** Follows the factor. */
    public void update() {
        sweep(null);
    }

    /** Each block's own square of the inverse, row after row. */
    double[][] blocks() {
        double[][] squares = new double[shape.blocks][shape.size * shape.size];
        sweep(squares);
        return squares;
    }

    private void sweep(double @Nullable [][] squares) {
        Tiles tiles = Dispatch.kernelsFor(Workload.STATES, rows.values.length).tiles;
        int own = shape.own;
        int down = shape.later + PANEL;
        int depth = shape.far > 0 ? own + shape.far : shape.size;
        Arrays.fill(later.values, 0);
        Tile gainTransposed = fronts.gains();
        for (int block = shape.blocks - 1; block >= 0; block--) {
            int origin = block * own * shape.stride;
            int v = origin + own + shape.later;
            gainTransposed.at(fronts.gainOf(block));
            tiles.multiply(
                    inverse.at(own), zeros, -1, gain.at(fronts.gainOf(block)), later.at(0), own, depth, shape.later);
            for (int i = 0; i < moved.length; i++) {
                moved[i] = later.values[shape.nextColumn(i / shape.far) * down + shape.nextColumn(i % shape.far)];
            }
            for (int row = 0; row < own; row += PANEL) {
                int from = v + row * shape.stride;
                tiles.multiply(
                        later.at(row * down), zeros, 1, columns.at(from + row), rows.at(from), PANEL, own - row, own);
            }
            tiles.multiply(later.at(0), later, -1, inverse, gainTransposed, own, depth, own);
            for (int i = 0; i < own; i++) {
                System.arraycopy(later.values, i * down, inverse.values, i * shape.stride, own);
                for (int k = 0; k < shape.later - own; k++) {
                    double value = k < shape.far ? inverse.values[i * shape.stride + own + shape.nextColumn(k)] : 0;
                    later.values[i * down + own + k] = value;
                    later.values[(own + k) * down + i] = value;
                }
            }
            for (int i = 0; i < moved.length; i++) {
                later.values[(own + i / shape.far) * down + own + i % shape.far] = moved[i];
            }
            for (int n = shape.firstLink[block]; n < shape.firstLink[block + 1]; n++) {
                atLinks[shape.linksByBlock[n]] = inverse.values[shape.placesByBlock[n] - origin];
            }
            for (int i = 0; squares != null && i < shape.size; i++) {
                System.arraycopy(inverse.values, i * shape.stride, squares[block], i * shape.size, shape.size);
            }
        }
    }

    /** Writes the inverse at some consecutive links. */
    public void gather(int firstLink, int count, double[] into) {
        System.arraycopy(atLinks, firstLink, into, 0, count);
    }
}
