package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.capability.Breaks;
import org.rorqual.model.Parameter;

/** The search of a model with {@link Breaks}. After the dispersed starts, it holds the parameter in each gap, and frees the lowest. */
final class GapSearch extends DispersedSearch {
    private static final int FREED = 6;
    private static final double ROUGH = 1e-2;

    private final Breaks breaks;

    GapSearch(Refitter refitter, Breaks breaks) {
        super(refitter);
        this.breaks = breaks;
    }

    @Override
    public List<Solution> all(Solution centre, RunControl run) {
        List<Solution> ends = super.all(centre, run);
        int i = breaks.parameter();
        Solution best = ends.stream().reduce(centre, OptimumSearch::lower);
        if (starts() == 0 || !best.converged() || refitter.lower[i] == refitter.upper[i]) {
            return ends;
        }
        List<Solution> held = new ArrayList<>();
        double lower = refitter.lower[i];
        double upper = refitter.upper[i];
        Solution last = best;
        for (double gap : gaps(best)) {
            run.checkCancelled();
            refitter.moveTo(last);
            refitter.lower[i] = Math.clamp(gap, lower, upper);
            refitter.upper[i] = refitter.lower[i];
            refitter.minimise(null, ROUGH);
            held.add(refitter.solution());
            last = held.getLast().converged() ? held.getLast() : best;
        }
        refitter.lower[i] = lower;
        refitter.upper[i] = upper;
        Stream<Solution> freed = held.stream()
                .sorted(Comparator.comparingDouble(Solution::objective))
                .limit(FREED)
                .map(start -> descend(start.x(), best))
                .filter(Solution::converged);
        return Stream.concat(ends.stream(), freed).toList();
    }

    /** The middle of each, on the parameter's working scale. */
    private double[] gaps(Solution at) {
        refitter.standAt(at);
        Parameter parameter = refitter.formulation.model().parameters().get(breaks.parameter());
        double[] edges = refitter.formulation.catalog().elements(Role.TRAJECTORY).stream()
                .filter(element -> element.quantity().name().equals(breaks.series()))
                .mapToDouble(element -> parameter.toWorking(refitter.value(element)))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return IntStream.range(1, edges.length)
                .mapToDouble(k -> (edges[k - 1] + edges[k]) / 2)
                .toArray();
    }
}
