package org.rorqual.internal.analysis.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.primes.Primes;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.HeldQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * The search for other optima. Each start moves the parameters that the model gives a range for to a point of a
 * fixed Halton sequence, lets the others adjust with those held, and then frees them. Without the hold, stiff parameters would pull
 * every start straight back. A model with walls gets its starts from {@link WallSearch}.
 */
public final class OptimumSearch {
    /** Objectives closer than this belong to one optimum. */
    public static final double SAME = 1e-5;

    /** Rivals further above the best than this are dropped. */
    static final double HOPELESS = 10;

    /** A rough minimum this far above the best may still end below it, in a basin beyond some corner. */
    private static final double PROMISING = 0.5;

    /** A second optimum within this of the best calls for a closer look. */
    private static final double CROWDED = 1;

    private static final double NEARLY_AS_LOW = 0.02;

    private static final int MOST_CLOSER_LOOKS = 3;
    private static final String STAGE = "Searching for optima";
    private static final double ROUGH = 1;
    private static final double NEARLY = 1e-3;
    private static final double FINE = 1e-11;

    private final Formulation formulation;

    public OptimumSearch(Formulation formulation) {
        this.formulation = formulation;
    }

    /** The number of starts; none if the model searches over no free parameter. */
    int starts(Refitter refitter) {
        if (refitter.walls != null) {
            return WallSearch.starts(refitter, refitter.walls);
        }
        double[] lower = formulation.lower();
        double[] upper = formulation.upper();
        return IntStream.range(0, lower.length)
                        .anyMatch(i -> lower[i] < upper[i]
                                && searched(formulation.model().parameters().get(i)))
                ? formulation.starts()
                : 0;
    }

    /** The minima from one start about a solution, at its weights and under the refitter's holds. */
    List<Solution> from(int start, Solution centre, Refitter refitter) {
        return from(start, centre, HOPELESS, refitter);
    }

    /**
     * The minima from every start. Several close optima of a model with walls are a sign of others between them, so more
     * starts are then made about the lowest few.
     */
    List<Solution> all(Solution centre, Refitter refitter, RunControl run) {
        List<Solution> found = new ArrayList<>();
        run.map(STAGE, starts(refitter), () -> new Refitter(formulation), (own, start) -> from(start, centre, own))
                .forEach(found::addAll);
        double searched = Double.POSITIVE_INFINITY;
        for (int round = 0; refitter.walls != null && formulation.starts() > 0 && round < MOST_CLOSER_LOOKS; round++) {
            List<Solution> optima =
                    distinct(Stream.concat(Stream.of(centre), found.stream()).toList());
            if (optima.size() < 2
                    || optima.get(1).objective() > optima.getFirst().objective() + CROWDED
                    || optima.getFirst().objective() > searched - 1e-3) {
                break;
            }
            searched = optima.getFirst().objective();
            int about = Math.min(3, optima.size());
            run
                    .map(
                            STAGE,
                            about * formulation.starts(),
                            () -> new Refitter(formulation),
                            (own, start) -> WallSearch.near(
                                    start / about,
                                    optima.get(start % about),
                                    NEARLY_AS_LOW,
                                    own,
                                    Objects.requireNonNull(own.walls)))
                    .stream()
                    .flatMap(List::stream)
                    // A profile follows every optimum, and a rough valley has scores that differ by little.
                    .filter(other -> other.objective() < optima.getFirst().objective() - SAME)
                    .collect(Collectors.partitioningBy(
                            Solution::converged, Collectors.minBy(Comparator.comparingDouble(Solution::objective))))
                    .values()
                    .forEach(lowest -> lowest.ifPresent(found::add));
        }
        return found;
    }

    private List<Solution> from(int start, Solution centre, double margin, Refitter refitter) {
        return refitter.walls == null
                ? List.of(dispersed(start, centre, refitter))
                : WallSearch.from(start, centre, margin, refitter, refitter.walls);
    }

    private Solution dispersed(int start, Solution centre, Refitter refitter) {
        refitter.moveTo(centre);
        if (centre.setAside() || !centre.converged()) {
            // Starts near a faulty point would inherit its fault.
            System.arraycopy(formulation.start(), 0, refitter.x, 0, refitter.x.length);
        }
        double[] lower = refitter.lower.clone();
        double[] upper = refitter.upper.clone();
        int base = 2;
        for (int i = 0; i < lower.length; i++) {
            Parameter parameter = formulation.model().parameters().get(i);
            if (searched(parameter) && lower[i] < upper[i]) {
                double low = Math.clamp(parameter.searchLower(), lower[i], upper[i]);
                double high = Math.clamp(parameter.searchUpper(), lower[i], upper[i]);
                refitter.lower[i] = low + (high - low) * halton(start, base);
                refitter.upper[i] = refitter.lower[i];
                base = Primes.nextPrime(base + 1);
            }
        }
        // Fixed derived quantities may be out of reach while their parameters are held.
        refitter.holds.forEach(HeldQuantity::release);
        refitter.minimise(null, ROUGH);
        double[] dispersed = refitter.x.clone();
        System.arraycopy(lower, 0, refitter.lower, 0, lower.length);
        System.arraycopy(upper, 0, refitter.upper, 0, upper.length);
        refitter.moveTo(centre);
        if (!centre.converged()) {
            refitter.holds.forEach(hold -> hold.multiplier = 0);
        }
        System.arraycopy(dispersed, 0, refitter.x, 0, dispersed.length);
        boolean hopeless = refitter.minimise(null, NEARLY) == Stop.CONVERGED
                && centre.converged()
                && refitter.objective() > centre.objective() + HOPELESS;
        if (!hopeless) {
            refitter.minimise(refitter.factor(), FINE);
        }
        return refitter.solution();
    }

    private static boolean searched(Parameter parameter) {
        return parameter.searchLower() < parameter.searchUpper();
    }

    /** A point of the Halton sequence, each of whose first parts covers the ranges evenly. */
    static double halton(int index, int base) {
        return new HaltonSequenceGenerator(1, new int[] {base}, null).skipTo(index + 1)[0];
    }

    /** The lowest converged solution of all starts, or the centre if none is lower. The refitter ends up standing there. */
    public Solution lowest(Solution centre, Refitter refitter) {
        Solution best = centre;
        for (int start = starts(refitter) - 1; start >= 0; start--) {
            // The first start of a model with walls looks along the lever from its centre, so it comes last.
            best = lower(best, from(start, refitter.walls == null ? centre : best, PROMISING, refitter));
        }
        refitter.standAt(best);
        return best;
    }

    /** The lowest solution along the lever of a model with walls; for any other model, the centre. */
    public Solution lowestAlongLever(Solution centre, Refitter refitter) {
        if (refitter.walls == null) {
            return centre;
        }
        Solution best = lower(centre, from(0, centre, PROMISING, refitter));
        refitter.standAt(best);
        return best;
    }

    private static Solution lower(Solution known, List<Solution> found) {
        Solution best = known;
        for (Solution other : found) {
            best = other.beats(best, SAME) ? other : best;
        }
        return best;
    }

    /** The converged solutions that differ in their objective, best first; among equals the earliest is kept. */
    static List<Solution> distinct(List<Solution> solutions) {
        List<Solution> kept = new ArrayList<>();
        for (Solution solution : solutions) {
            if (solution.converged()
                    && kept.stream().noneMatch(other -> Math.abs(other.objective() - solution.objective()) < SAME)) {
                kept.add(solution);
            }
        }
        kept.sort(Solution.BEST_FIRST);
        return kept;
    }
}
