package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.math.RandomStream;

/**
 * The search for other optima. Each start moves the parameters that the model marks as dispersed to a point of a Latin
 * hypercube, lets the others adjust with those held, and then frees them. Without the hold, stiff parameters would pull
 * every start straight back.
 */
final class Search {
    /** Objectives closer than this belong to one optimum. */
    static final double SAME = 1e-5;

    private static final long SEED = 1930;
    private static final double ROUGH = Double.parseDouble(System.getProperty("rough", "1"));
    private static final double FINE = 1e-8;

    private final Study study;

    Search(Study study) {
        this.study = study;
    }

    /** The number of starts; none if the model disperses no free parameter. */
    int starts() {
        double[] lower = study.lower();
        double[] upper = study.upper();
        return IntStream.range(0, lower.length)
                        .anyMatch(i -> lower[i] < upper[i]
                                && study.model().parameters().get(i).spread() > 0)
                ? study.starts()
                : 0;
    }

    /** Minimises from one start about a solution, at its weights and under the refitter's holds. */
    Solution from(int start, Solution centre, Refitter refitter) {
        refitter.moveTo(centre);
        double[] lower = refitter.lower.clone();
        double[] upper = refitter.upper.clone();
        for (int i = 0; i < lower.length; i++) {
            double spread = study.model().parameters().get(i).spread();
            if (spread > 0 && lower[i] < upper[i]) {
                double low = Math.max(lower[i], centre.x()[i] - spread);
                double high = Math.min(upper[i], centre.x()[i] + spread);
                refitter.lower[i] = low + (high - low) * stratum(start, i);
                refitter.upper[i] = refitter.lower[i];
            }
        }
        // Fixed derived quantities may be out of reach while their parameters are held.
        refitter.holds.forEach(Hold::release);
        refitter.minimise(null, ROUGH);
        double[] dispersed = refitter.x.clone();
        System.arraycopy(lower, 0, refitter.lower, 0, lower.length);
        System.arraycopy(upper, 0, refitter.upper, 0, upper.length);
        refitter.moveTo(centre);
        System.arraycopy(dispersed, 0, refitter.x, 0, dispersed.length);
        refitter.minimise(null, FINE);
        return refitter.solution();
    }

    private double stratum(int start, int parameter) {
        var random = new RandomStream().seek(SEED, parameter);
        double[] draws =
                DoubleStream.generate(random::nextDouble).limit(study.starts()).toArray();
        double rank = (double)
                Arrays.stream(draws).filter(draw -> draw < draws[start]).count();
        return (rank + 0.5) / draws.length;
    }

    /** The lowest converged solution of all starts, or the centre if none is lower. The refitter ends up standing there. */
    Solution lowest(Solution centre, Refitter refitter) {
        Solution best = centre;
        for (int start = 0; start < starts(); start++) {
            Solution found = from(start, centre, refitter);
            best = found.converged() && found.objective() < best.objective() - SAME ? found : best;
        }
        refitter.standAt(best);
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
        kept.sort(Comparator.comparingDouble(Solution::objective));
        return kept;
    }
}
