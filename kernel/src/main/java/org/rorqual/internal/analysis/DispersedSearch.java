package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.primes.Primes;
import org.rorqual.internal.analysis.Solution.Objection;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * The search of a model without walls. Each start moves the parameters that the model gives a range for to a point of a
 * fixed Halton sequence, lets the others adjust with those held, and then frees them. Without the hold, stiff parameters would pull
 * every start straight back.
 */
sealed class DispersedSearch extends OptimumSearch permits GapSearch, MarginalSearch {
    private static final double ROUGH = 1;
    private static final double NEARLY = 1e-3;
    private static final double FINE = 1e-11;
    private static final double BESIDE = 0.05;
    private static final double FAR = 3 * HOPELESS;

    /** Nearly every start that lands near the valley does so within three Hessians. The others would take twenty or more. */
    private static final Budget LANDING = (_, hessians) -> hessians >= 3;

    /** A hold can open a basin that the free fit lacks, so a few new starts join those from its optima. */
    private static final int FRESH = 4;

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
    public List<Solution> all(Solution centre, RunControl run) {
        return ends(centre, run, () -> new Refitter(formulation));
    }

    /**
     * Where each start ends, until they agree. One that stays among set-aside points is abandoned, and taken up again only if it
     * could be the fit, or is the lowest of them, of which a user must hear.
     */
    final List<Solution> ends(Solution centre, RunControl run, Supplier<Refitter> refitters) {
        List<Solution> ends = run.mapUntil(
                STAGE,
                starts(),
                () -> new DispersedSearch(refitters.get()),
                (own, start) -> own.within(Budget.beyond(Objection.NONE), () -> own.dispersed(start, centre)),
                new Agreement(centre, starts())::isReached);
        List<Solution> abandoned = ends.stream().filter(Solution::abandoned).toList();
        Optional<Solution> best = distinct(
                        Stream.concat(Stream.of(centre), ends.stream()).toList())
                .stream()
                .findFirst();
        Optional<Solution> lowest = abandoned.stream().min(Comparator.comparingDouble(Solution::objective));
        List<Solution> resumed = abandoned.stream()
                .filter(end -> best.isEmpty()
                        || !end.objection().isGraverThan(best.get().objection())
                        || lowest.equals(Optional.of(end)))
                .toList();
        List<Solution> finished = run.map(
                "Following set-aside points",
                resumed.size(),
                () -> new DispersedSearch(refitters.get()),
                (own, k) -> own.resume(resumed.get(k), centre));
        return ends.stream()
                .map(end -> resumed.contains(end) ? finished.get(resumed.indexOf(end)) : end)
                .toList();
    }

    private Solution resume(Solution end, Solution centre) {
        refitter.moveTo(end);
        return descend(end.x(), centre);
    }

    @Override
    public Solution lowest(Solution centre) {
        var agreement = new Agreement(centre, starts());
        List<Solution> ends = new ArrayList<>();
        Solution best = centre;
        for (int start = 0; start < starts() && !agreement.isReached(ends); start++) {
            int own = start;
            ends.add(within(Budget.beyond(centre.objection()), () -> dispersed(own, centre)));
            best = lower(best, ends.getLast());
        }
        refitter.standAt(best);
        return best;
    }

    @Override
    public Solution lowestGiven(List<Solution> optima, Solution centre) {
        Objection tolerated = optima.getFirst().objection();
        Stream<Supplier<Solution>> known = optima.stream().map(optimum -> () -> {
            refitter.moveTo(centre);
            refitter.holds.forEach(hold -> hold.multiplier = 0);
            return descend(optimum.x(), centre);
        });
        Stream<Supplier<Solution>> fresh =
                IntStream.range(0, Math.min(FRESH, starts())).mapToObj(start -> () -> dispersed(start, centre));
        Solution best = Stream.concat(known, fresh)
                .map(start -> within(Budget.beyond(tolerated), start))
                .filter(end -> !end.objection().isGraverThan(tolerated))
                .reduce(centre, OptimumSearch::lower);
        refitter.standAt(best);
        return best;
    }

    @Override
    public Solution lowestNearby(Solution centre) {
        return centre;
    }

    private <T> T within(Budget budget, Supplier<T> work) {
        Budget usual = refitter.budget;
        refitter.budget = usual.and(budget);
        try {
            return work.get();
        } finally {
            refitter.budget = usual;
        }
    }

    /**
     * Straightened coordinates follow a valley. Far above one their long steps exhaust cohorts, so a start that does not soon land
     * near it comes down in the model's own parameters.
     */
    final Solution dispersed(int start, Solution centre) {
        if (refitter.terrain.unstraightened().isEmpty()) {
            return descend(disperse(start, centre).x(), centre);
        }
        Landing landing = within(LANDING, () -> disperse(start, centre));
        return descend(landing.objective() > centre.objective() + FAR ? fromAfar(start, centre) : landing.x(), centre);
    }

    private double[] fromAfar(int start, Solution centre) {
        return refitter.unstraightened(() -> {
                    double[] landed = disperse(start, centre).x();
                    System.arraycopy(landed, 0, refitter.x, 0, landed.length);
                    refitter.minimise(null, ROUGH);
                    return refitter.solution();
                })
                .orElseThrow()
                .x();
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
        Landing landing = land();
        System.arraycopy(lower, 0, refitter.lower, 0, lower.length);
        System.arraycopy(upper, 0, refitter.upper, 0, upper.length);
        refitter.moveTo(centre);
        if (!centre.converged()) {
            refitter.holds.forEach(hold -> hold.multiplier = 0);
        }
        return landing;
    }

    private Landing land() {
        if (Arrays.equals(refitter.lower, refitter.upper)) {
            // With nothing left to adjust, a Hessian would be wasted.
            refitter.standAt(refitter.lower);
        } else {
            refitter.minimise(null, ROUGH);
        }
        return new Landing(refitter.x.clone(), refitter.objective());
    }

    /** Minimises from a point at the refitter's weights, and only roughly if that ends far above the centre. */
    final Solution descend(double[] from, Solution centre) {
        System.arraycopy(from, 0, refitter.x, 0, from.length);
        Stop stop = refitter.minimise(null, NEARLY);
        if (stop == Stop.CONVERGED && isBack(centre)) {
            return centre;
        }
        boolean hopeless =
                stop == Stop.CONVERGED && centre.converged() && refitter.objective() > centre.objective() + HOPELESS;
        if (!hopeless && stop != Stop.ABANDONED) {
            refitter.minimise(refitter.factor(), FINE);
        }
        return refitter.solution();
    }

    /** Whether a rough minimum is the centre again, whose last digits are known. */
    private boolean isBack(Solution centre) {
        double rise = refitter.objective() - centre.objective();
        return centre.converged()
                && rise > -SAME
                && rise < NEARLY
                && IntStream.range(0, refitter.x.length)
                        .allMatch(i -> Math.abs(refitter.x[i] - centre.x()[i]) < BESIDE);
    }

    private static boolean searched(Parameter parameter) {
        return parameter.searchLower() < parameter.searchUpper();
    }
}
