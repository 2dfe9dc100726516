package org.rorqual.internal.simd;

import java.util.Comparator;
import java.util.List;

/**
 * A sparse matrix that combines rows of one array into rows of another, as one flat list of terms. Term i is
 * {@code share[i] * weight[age[i]]} times the row at {@code source[i]}. The last term of each sum has the offset of the
 * output row in {@code target}; the others have -1.
 */
public record Stencil(int[] source, int[] age, double[] share, int[] target) {
    /** One term of the sum that goes to the row at {@code target}. */
    public record Term(int target, int source, int age, double share) {}

    /** The stencil of the adjoint of these terms, whose sources must differ by age alone. */
    public static Stencil transposed(List<Term> terms) {
        return of(terms.stream()
                .sorted(Comparator.comparingInt(Term::age))
                .map(term ->
                        new Term(/* target= */ term.source(), /* source= */ term.target(), term.age(), term.share()))
                .toList());
    }

    /** Builds a stencil from terms, in which those of one target are adjacent. */
    public static Stencil of(List<Term> terms) {
        int count = terms.size();
        var stencil = new Stencil(new int[count], new int[count], new double[count], new int[count]);
        for (int i = 0; i < count; i++) {
            Term term = terms.get(i);
            stencil.source[i] = term.source();
            stencil.age[i] = term.age();
            stencil.share[i] = term.share();
            stencil.target[i] = i + 1 < count && terms.get(i + 1).target() == term.target() ? -1 : term.target();
        }
        return stencil;
    }
}
