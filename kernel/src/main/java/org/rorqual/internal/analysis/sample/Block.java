package org.rorqual.internal.analysis.sample;

/**
 * Where things lie in the row of one block of draws: each draw's fields and named quantities, then the chain's last position,
 * and then each draw's main results, which rows of the first release lack.
 *
 * @param named the columns of a draw before the position
 * @param size the length of the position
 * @param more the columns of a draw after it
 */
record Block(int named, int size, int more) {
    static final int DRAWS = 100;

    Block(Unknowns unknowns) {
        this(Sampler.FIELDS + unknowns.named, unknowns.all.size(), unknowns.reported.size() - unknowns.named);
    }

    int place(int draw, int column) {
        return column < named ? draw * named + column : position() + size + draw * more + column - named;
    }

    int position() {
        return DRAWS * named;
    }

    int length() {
        return DRAWS * (named + more) + size;
    }
}
