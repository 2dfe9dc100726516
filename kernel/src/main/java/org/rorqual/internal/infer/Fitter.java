package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Stop;

/** Finds the best optimum: fits, searches for rivals at that fit's weights, and starts again from a rival that wins. */
public final class Fitter {
    private static final int MOST_CHANGES = 6;

    private final Study study;
    private final Run run;
    private final Refitter refitter;
    private final List<String> warnings = new ArrayList<>();

    private Fitter(Study study, Run run) {
        this.study = study;
        this.run = run;
        refitter = new Refitter(study);
    }

    public static Fitted fit(Study study, Run run) {
        return fit(study, study.start(), run);
    }

    /** @throws NoResultException if a weight that must be solved has no solution */
    public static Fitted fit(Study study, double[] start, Run run) {
        var fitter = new Fitter(study, run);
        return fitter.settle(fitter.first(start), List.of());
    }

    /** Fits again from a point that is better than an earlier fit, keeping that fit's optima as rivals. */
    static Fitted refit(Fitted earlier, double[] better, Run run) {
        var fitter = new Fitter(earlier.study(), run);
        fitter.refitter.moveTo(earlier.best());
        System.arraycopy(better, 0, fitter.refitter.x, 0, better.length);
        return fitter.settle(fitter.converge(), earlier.optima());
    }

    private Solution first(double[] start) {
        System.arraycopy(start, 0, refitter.x, 0, start.length);
        if (!study.fixes().isEmpty()) {
            // The free fit gives each fixed quantity its scale, and a point to walk it from.
            if (refitter.refit(null) != Stop.CONVERGED) {
                return refitter.solution();
            }
            Covariance covariance = refitter.covariance();
            List<Axis> axes = study.fixes().stream()
                    .map(fix -> Axis.of(fix.measure(), refitter, covariance))
                    .toList();
            walkToFixes(axes);
        }
        return converge();
    }

    private void walkToFixes(List<Axis> axes) {
        int steps = 8;
        for (int step = 1; step <= steps; step++) {
            for (int i = 0; i < axes.size(); i++) {
                Axis axis = axes.get(i);
                double target = axis.position(study.fixes().get(i).value());
                if (Double.isNaN(target)) {
                    throw new InputException("'" + axis.measure().name() + "' can only be fixed at a positive value");
                }
                refitter.hold(axis, target - (target - axis.centre()) * (steps - step) / steps);
            }
            refitter.minimise(null, 1e-4);
        }
    }

    /** Iterates the weights from the refitter's point, and confirms the minimum with a fresh Hessian. */
    private Solution converge() {
        if (refitter.refit(null) == Stop.CONVERGED) {
            new Calibrator(refitter).calibrate();
            refitter.refit(null);
        }
        return refitter.solution();
    }

    private Fitted settle(Solution first, List<Solution> known) {
        Solution best = first;
        List<Solution> rivals = new ArrayList<>(known);
        var search = new Search(study);
        List<Solution> found = run.map(
                "Searching for optima",
                search.starts(),
                () -> new Refitter(study),
                (own, start) -> search.from(start, first, own));
        long failed = found.stream().filter(solution -> !solution.converged()).count();
        rivals.addAll(Search.distinct(found));
        for (int changes = 0; ; changes++) {
            List<Solution> optima = atWeightsOf(best, rivals);
            if (optima.isEmpty() || optima.getFirst().equals(best)) {
                rivals = optima;
                break;
            }
            if (changes == MOST_CHANGES) {
                warnings.add(
                        "The optima change places as the weights are iterated: at the reported fit's weights, another optimum is lower.");
                rivals = optima;
                break;
            }
            rivals = optima;
            refitter.moveTo(optima.getFirst());
            Solution moved = converge();
            if (!moved.converged()) {
                warnings.add("A lower optimum was found, but its weights could not be iterated: "
                        + moved.stop().reason() + ".");
                break;
            }
            best = moved;
        }
        if (failed > 0) {
            warnings.add(failed + " of the " + found.size()
                    + " dispersed starts of the search for optima did not converge.");
        }
        return new Fitted(study, best, rivals, refitter.standAt(best), warnings);
    }

    /** The distinct optima at the weights of one of them. */
    private List<Solution> atWeightsOf(Solution best, List<Solution> rivals) {
        List<Solution> all = new ArrayList<>(List.of(best));
        for (Solution rival : rivals) {
            run.checkCancelled();
            refitter.moveTo(rival);
            refitter.workspace.setWeights(best.weights());
            refitter.minimise(null, Minimiser.TOLERANCE);
            all.add(refitter.solution());
        }
        return Search.distinct(all);
    }
}
