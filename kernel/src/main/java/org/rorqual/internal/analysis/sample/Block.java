package org.rorqual.internal.analysis.sample;

import java.util.List;
import org.rorqual.internal.analysis.NamedQuantity;

/**
 * Where things lie in the row of one block of draws: each draw's fields and quantities, and then the chain's last position.
 *
 * @param width the columns of a draw
 * @param size the length of the position
 */
record Block(int width, int size) {
    static final int DRAWS = 100;

    Block(Unknowns unknowns, List<NamedQuantity> reported) {
        this(Sampler.FIELDS + reported.size(), unknowns.all.size());
    }

    int place(int draw, int column) {
        return draw * width + column;
    }

    int position() {
        return DRAWS * width;
    }

    int length() {
        return position() + size;
    }
}
