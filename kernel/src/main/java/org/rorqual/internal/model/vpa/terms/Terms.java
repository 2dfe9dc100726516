package org.rorqual.internal.model.vpa.terms;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.terms.Term.Kind;
import org.rorqual.internal.simd.Kernels;

/**
 * The objective as the sum of its terms, and each pass over them. Every order follows from the one list and the terms'
 * kinds. A sum depends on its order in the last bit, so a change of order changes results.
 */
public final class Terms {
    private final List<Term> all;
    private final Term[] parts;
    private final Term[] readers;
    private final Term[] hessianOrder;
    private final List<String> componentNames;
    // The parts' values and then their readers', and where each component is among them.
    private final double[] values;
    private final int[] components;

    public Terms(List<Term> terms) {
        all = List.copyOf(terms);
        parts = all.stream().filter(term -> term.kind == Kind.PART).toArray(Term[]::new);
        readers = all.stream().filter(term -> term.kind != Kind.PART).toArray(Term[]::new);
        hessianOrder = all.stream()
                .sorted(Comparator.comparing(term -> term.kind == Kind.ADDITION))
                .toArray(Term[]::new);
        List<Term> computed =
                Stream.concat(Stream.of(parts), Stream.of(readers)).toList();
        values = new double[computed.size()];
        components = all.stream()
                .filter(Term::isComponent)
                .sorted(Comparator.comparing(term -> term.kind))
                .mapToInt(computed::indexOf)
                .toArray();
        componentNames =
                IntStream.of(components).mapToObj(i -> computed.get(i).name).toList();
    }

    public void forwardThroughParts(double[] x, Kernels kernels) {
        for (int i = 0; i < parts.length; i++) {
            values[i] = parts[i].forward(x, kernels);
        }
    }

    /** Returns the objective. The cohorts and the parts must have gone forward. */
    public double forwardThroughReaders(double[] x, Kernels kernels) {
        for (int i = 0; i < readers.length; i++) {
            values[parts.length + i] = readers[i].forward(x, kernels);
        }
        double total = 0;
        for (int i : components) {
            total += values[i];
        }
        return total;
    }

    public void backwardThroughReaders(double[] gradient, Kernels kernels) {
        for (Term reader : readers) {
            reader.backward(gradient, kernels);
        }
    }

    public void backwardThroughParts(double[] gradient, Kernels kernels) {
        for (Term part : parts) {
            part.backward(gradient, kernels);
        }
    }

    public void addHessian(HessianSum hessian) {
        for (Term term : hessianOrder) {
            term.addHessian(hessian);
        }
    }

    public List<String> componentNames() {
        return componentNames;
    }

    public void components(double[] to) {
        for (int k = 0; k < components.length; k++) {
            to[k] = values[components[k]];
        }
    }

    /** One for each estimated SD or concentration that has run to a bound. */
    public List<String> warnings() {
        return all.stream()
                .flatMap(term -> term.dispersions.stream())
                .flatMap(each -> each.warning().stream())
                .toList();
    }
}
