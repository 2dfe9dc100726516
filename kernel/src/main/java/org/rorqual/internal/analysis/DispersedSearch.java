package org.rorqual.internal.analysis;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * The search of a model without walls. Each start moves the parameters that the model gives a range for to a point of a
 * fixed Halton sequence, lets the others adjust with those held, and then frees them. Without the hold, stiff parameters would pull
 * every start straight back.
 */
sealed class DispersedSearch extends OptimumSearch permits MarginalSearch {
    private static final double ROUGH = 1;
    private static final double NEARLY = 1e-3;
    private static final double FINE = 1e-11;
    private static final double FAR = 3 * HOPELESS;

    private final Formulation formulation;

    DispersedSearch(Refitter refitter) {
        super(refitter);
        formulation = refitter.formulation;
    }

    @Override
    int starts() {
        double[] lower = formulation.lower();
        double[] upper = formulation.upper();
        return IntStream.range(0, lower.length)
                        .anyMatch(i -> lower[i] < upper[i]
                                && searched(formulation.model().parameters().get(i)))
                ? formulation.starts()
                : 0;
    }

    @Override
    List<Solution> from(int start, Solution centre, double margin) {
        return List.of(dispersed(start, centre));
    }

    @Override
    public Solution lowest(Solution centre) {
        Solution best = centre;
        for (int start = starts() - 1; start >= 0; start--) {
            best = lower(best, dispersed(start, centre));
        }
        refitter.standAt(best);
        return best;
    }

    @Override
    public Solution lowestNearby(Solution centre) {
        return centre;
    }

    /**
     * Straightened coordinates follow a valley. Far above one their long steps exhaust cohorts, so a start that lands there, or
     * fails, is made in the model's own parameters.
     */
    final Solution dispersed(int start, Solution centre) {
        Supplier<Solution> whole = () -> descend(disperse(start, centre).x(), centre);
        Landing landing = disperse(start, centre);
        if (landing.objective() > centre.objective() + FAR) {
            return refitter.unstraightened(whole).orElseGet(() -> descend(landing.x(), centre));
        }
        Solution first = descend(landing.x(), centre);
        return first.converged()
                ? first
                : refitter.unstraightened(whole)
                        .filter(second -> second.converged() || second.objective() < first.objective())
                        .orElse(first);
    }

    private record Landing(double[] x, double objective) {}

    /** The rough minimum with a start's parameters held. The refitter is left at the centre, with them free. */
    private Landing disperse(int start, Solution centre) {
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
        var landing = new Landing(refitter.x.clone(), refitter.objective());
        System.arraycopy(lower, 0, refitter.lower, 0, lower.length);
        System.arraycopy(upper, 0, refitter.upper, 0, upper.length);
        refitter.moveTo(centre);
        if (!centre.converged()) {
            refitter.holds.forEach(hold -> hold.multiplier = 0);
        }
        return landing;
    }

    /** Minimises from a point at the refitter's weights, and only roughly if that ends far above the centre. */
    final Solution descend(double[] from, Solution centre) {
        System.arraycopy(from, 0, refitter.x, 0, from.length);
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
}
