package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Text;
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

    /**
     * Fits from a given start.
     *
     * @throws NoResultException if a weight that must be solved has no solution
     */
    public static Fitted fit(Study study, double[] start, Run run) {
        var fitter = new Fitter(study, run);
        return fitter.settle(fitter.first(start), List.of());
    }

    /** Fits again from a point that is better than an earlier fit, keeping that fit's optima as rivals. */
    static Fitted refit(Fitted earlier, double[] better, Run run) {
        var fitter = new Fitter(earlier.study(), run);
        fitter.refitter.moveTo(earlier.best());
        System.arraycopy(better, 0, fitter.refitter.x, 0, better.length);
        fitter.refitter.refit(null);
        return fitter.settle(fitter.refitter.solution(), earlier.optima());
    }

    private Solution first(double[] start) {
        System.arraycopy(start, 0, refitter.x, 0, start.length);
        if (!study.fixes().isEmpty()) {
            // The free fit gives each fixed quantity its scale, and a point to walk it from.
            Stop free = refitter.refit(null);
            if (free != Stop.CONVERGED) {
                throw new NoResultException(
                        "a derived quantity is fixed by moving it from the free fit, which did not converge: "
                                + new Fitted(study, refitter.solution(), List.of(), List.of(), refitter, List.of())
                                        .reason());
            }
            Covariance covariance = refitter.covariance();
            List<Axis> axes = study.fixes().stream()
                    .map(fix -> Axis.of(fix.measure(), refitter, covariance))
                    .toList();
            walkToFixes(axes);
        }
        refitter.refit(null);
        return refitter.solution();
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
        List<Solution> found = run
                .map(
                        "Searching for optima",
                        search.starts(refitter),
                        () -> new Refitter(study),
                        (own, start) -> search.from(start, first, own))
                .stream()
                .flatMap(List::stream)
                .toList();
        long failed = found.stream().filter(solution -> !solution.converged()).count();
        rivals.addAll(Search.distinct(found.stream()
                .filter(other -> !first.converged() || other.objective() <= first.objective() + Search.HOPELESS)
                .toList()));
        rivals = atWeightsOf(best, rivals);
        // The first fit has not been calibrated or confirmed, so there is always one round.
        for (int round = 0;
                !rivals.isEmpty() && (round == 0 || !rivals.getFirst().equals(best));
                round++) {
            if (round == MOST_CHANGES) {
                warnings.add(
                        "The optima change places as the weights are iterated: at the reported fit's weights, another optimum is lower.");
                break;
            }
            refitter.moveTo(rivals.getFirst());
            Solution moved = converge();
            if (!moved.converged() && round > 0) {
                warnings.add("A lower optimum was found, but its weights could not be iterated: "
                        + moved.stop().reason() + ".");
                break;
            }
            best = moved;
            rivals = moved.converged() ? atWeightsOf(best, rivals) : List.of();
        }
        Optional<List<Solution>> second = secondFixedPoint(best, rivals);
        if (second.isPresent()) {
            warnings.add(
                    "Two optima are each the best at their own weights. This fit is the one with the lower objective, "
                            + Text.number(second.get().getFirst().objective()) + " against "
                            + Text.number(best.objective()) + ", although different weights make that a weak reason.");
            rivals = second.get();
            best = rivals.getFirst();
        }
        if (failed > 0) {
            Solution reported = best;
            boolean lower = study.fixes().isEmpty()
                    && found.stream()
                            .anyMatch(other -> !other.converged()
                                    && !other.setAside()
                                    && Arrays.equals(other.weights(), reported.weights())
                                    && other.objective() < reported.objective() - 1e-3);
            warnings.add(failed + " of the " + found.size()
                    + " dispersed starts of the search for optima did not converge."
                    + (lower ? " One of them stopped below this fit, which is therefore not the lowest point." : ""));
        }
        double limit = best.objective() + Search.HOPELESS;
        return new Fitted(
                study,
                best,
                rivals.stream().filter(rival -> !(rival.objective() > limit)).toList(),
                found,
                refitter.standAt(best),
                warnings);
    }

    /**
     * The optima at the weights of a rival that is also the best at its own weights, and has a lower objective there.
     * Without this rule, the choice between two such fits would depend on the start.
     */
    private Optional<List<Solution>> secondFixedPoint(Solution best, List<Solution> optima) {
        for (Solution rival : optima) {
            if (best.weights().length == 0 || rival.equals(best) || rival.setAside()) {
                continue;
            }
            refitter.moveTo(rival);
            refitter.refit(null);
            if (refitter.solution().beats(best, 1e-3)) {
                try {
                    Solution own = converge();
                    List<Solution> there = own.beats(best, 1e-3) ? atWeightsOf(own, optima) : List.of();
                    if (!there.isEmpty() && there.getFirst().equals(own)) {
                        return Optional.of(there);
                    }
                } catch (NoResultException uncalibrated) {
                    // This rival has no fixed point, so it is no second fit.
                }
            }
        }
        return Optional.empty();
    }

    /** The distinct optima at the weights of one of them. */
    private List<Solution> atWeightsOf(Solution best, List<Solution> rivals) {
        List<Solution> all = new ArrayList<>(List.of(best));
        for (Solution rival : rivals) {
            run.checkCancelled();
            if (Arrays.equals(rival.weights(), best.weights())) {
                all.add(rival);
                continue;
            }
            refitter.moveTo(rival);
            refitter.workspace.setWeights(best.weights());
            refitter.minimise(null, Minimiser.TOLERANCE);
            all.add(refitter.solution());
        }
        return Search.distinct(all);
    }
}
