package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Tiles;

/**
 * A Hessian whose first parameters are a dense border, and whose others are a chain of equal blocks, such as the states of each
 * year. A block meets the next, and the first parameter of each further one up to a lag.
 *
 * <p>A factor keeps a <i>front</i> for each block. Its rows have three parts: the block's own columns, the later columns that
 * they meet, and as many again as the block has, for an inverse.
 */
public final class ChainShape implements HessianShape {
    /** Pairs of parameters. Element k adds its value at (first, second) and again at (second, first). */
    public record Pairs(int[] first, int[] second) {}

    public final int border;
    public final int blocks;
    public final int size;

    /** Within the chain, and between the chain (first) and the border. */
    final Pairs links;

    final Pairs edges;
    /** The later blocks, beyond the next, whose first parameter a block meets. */
    final int far;

    // The padded widths of a front's first two parts, of its rows, and of the border.
    final int own;
    final int later;
    final int stride;
    final int wide;
    /** The place of each edge in rows as wide as the border. */
    final int[] edgeAt;

    /** The links block after block, their places among the fronts, and where each block's begin. */
    final int[] linksByBlock;

    final int[] placesByBlock;
    final int[] firstLink;

    /** For each panel of later columns, the first of a block's rows that meets it. A front is zero above that. */
    final int[] firstRow;

    public ChainShape(int border, int blocks, int size, int lag, Pairs links, Pairs edges) {
        this.border = border;
        this.blocks = blocks;
        this.size = size;
        this.links = links;
        this.edges = edges;
        far = Math.max(0, lag - 1);
        own = Tiles.pad(size);
        later = own + Tiles.pad(far);
        stride = own + later + own + Tiles.PANEL;
        wide = Lanes.pad(border);
        int[] block = new int[parameters()];
        int[] row = new int[block.length];
        for (int i = border; i < block.length; i++) {
            block[i] = (i - border) / size;
            row[i] = (i - border) % size;
        }
        firstRow = new int[later / Tiles.PANEL];
        // What earlier blocks take from the far columns reaches every row.
        Arrays.fill(firstRow, far > 0 ? 1 : 0, own / Tiles.PANEL, size);
        int[] linkAt = new int[links.first.length];
        for (int k = 0; k < linkAt.length; k++) {
            int i = Math.min(links.first[k], links.second[k]);
            int j = Math.max(links.first[k], links.second[k]);
            int apart = block[j] - block[i];
            if (apart > 1 && (apart > lag || row[j] > 0)) {
                throw new IllegalArgumentException("parameters " + i + " and " + j + " meet outside the chain");
            }
            if (apart == 1) {
                firstRow[row[j] / Tiles.PANEL] = Math.min(firstRow[row[j] / Tiles.PANEL], row[i]);
            }
            linkAt[k] = (block[i] * own + row[i]) * stride + (apart > 1 ? 2 * own + apart - 2 : apart * own + row[j]);
        }
        firstLink = new int[blocks + 1];
        for (int k = 0; k < linkAt.length; k++) {
            firstLink[block[Math.min(links.first[k], links.second[k])] + 1]++;
        }
        for (int b = 0; b < blocks; b++) {
            firstLink[b + 1] += firstLink[b];
        }
        linksByBlock = new int[linkAt.length];
        placesByBlock = new int[linkAt.length];
        int[] next = firstLink.clone();
        for (int k = 0; k < linkAt.length; k++) {
            int n = next[block[Math.min(links.first[k], links.second[k])]]++;
            linksByBlock[n] = k;
            placesByBlock[n] = linkAt[k];
        }
        edgeAt = new int[edges.first.length];
        for (int k = 0; k < edgeAt.length; k++) {
            edgeAt[k] = (block[edges.first[k]] * own + row[edges.first[k]]) * wide + edges.second[k];
        }
    }

    public int parameters() {
        return border + blocks * size;
    }

    /** What a far column becomes among the later columns of the next front. */
    int nextColumn(int farColumn) {
        return farColumn == 0 ? 0 : own + farColumn - 1;
    }

    @Override
    public double work() {
        return (double) blocks * own * (2 * own + border) * (2 * own + border) / 2;
    }

    @Override
    public long bytes() {
        return 8L * (linksByBlock.length + edgeAt.length + (long) blocks * own * (stride + wide));
    }
}
