package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * The search for other optima. Each start moves the parameters that the model gives a range for to a point of a
 * fixed Halton sequence, lets the others adjust with those held, and then frees them. Without the hold, stiff parameters would pull
 * every start straight back.
 */
final class Search {
    /** Objectives closer than this belong to one optimum. */
    static final double SAME = 1e-5;

    /** Rivals further above the best than this are dropped. */
    static final double HOPELESS = 10;

    private static final double ROUGH = 1;
    private static final double NEARLY = 1e-3;
    private static final double FINE = 1e-11;

    private final Study study;

    Search(Study study) {
        this.study = study;
    }

    /** The number of starts; none if the model searches over no free parameter. */
    int starts() {
        double[] lower = study.lower();
        double[] upper = study.upper();
        return IntStream.range(0, lower.length)
                        .anyMatch(i -> lower[i] < upper[i]
                                && searched(study.model().parameters().get(i)))
                ? study.starts()
                : 0;
    }

    /** Minimises from one start about a solution, at its weights and under the refitter's holds. */
    Solution from(int start, Solution centre, Refitter refitter) {
        refitter.moveTo(centre);
        if (centre.setAside() || !centre.converged()) {
            // Starts near a faulty point would inherit its fault.
            System.arraycopy(study.start(), 0, refitter.x, 0, refitter.x.length);
        }
        double[] lower = refitter.lower.clone();
        double[] upper = refitter.upper.clone();
        int base = 2;
        for (int i = 0; i < lower.length; i++) {
            Parameter parameter = study.model().parameters().get(i);
            if (searched(parameter) && lower[i] < upper[i]) {
                double low = Math.clamp(parameter.searchLower(), lower[i], upper[i]);
                double high = Math.clamp(parameter.searchUpper(), lower[i], upper[i]);
                refitter.lower[i] = low + (high - low) * halton(start, base);
                refitter.upper[i] = refitter.lower[i];
                base = Primes.nextPrime(base + 1);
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
        boolean hopeless = refitter.minimise(null, NEARLY) == Stop.CONVERGED
                && centre.converged()
                && refitter.objective() > centre.objective() + HOPELESS;
        if (!hopeless) {
            refitter.minimise(refitter.minimiser().factor(), FINE);
        }
        return refitter.solution();
    }

    private static boolean searched(Parameter parameter) {
        return parameter.searchLower() < parameter.searchUpper();
    }

    /** A point of the Halton sequence, each of whose first parts covers the ranges evenly. */
    private static double halton(int index, int base) {
        double point = 0;
        double digit = 1;
        for (int rest = index + 1; rest > 0; rest /= base) {
            digit /= base;
            point += digit * (rest % base);
        }
        return point;
    }

    /** The lowest converged solution of all starts, or the centre if none is lower. The refitter ends up standing there. */
    Solution lowest(Solution centre, Refitter refitter) {
        Solution best = centre;
        for (int start = 0; start < starts(); start++) {
            Solution found = from(start, centre, refitter);
            best = found.beats(best, SAME) ? found : best;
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
        kept.sort(Solution.BEST_FIRST);
        return kept;
    }
}
