package org.rorqual.internal.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.model.Estimates;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Stop;

/** Finds the best optimum: fits, searches for rivals at that fit's weights, and starts again from a rival that wins. */
public final class Fitter {
    private static final int MOST_CHANGES = 6;

    private final Formulation formulation;
    private final RunControl run;
    private final Refitter refitter;
    private final List<String> warnings = new ArrayList<>();

    private Fitter(Formulation formulation, RunControl run) {
        this.formulation = formulation;
        this.run = run;
        refitter = new Refitter(formulation);
    }

    public static Fit fit(Formulation formulation, RunControl run) {
        return fit(formulation, formulation.start(), run);
    }

    /**
     * Fits from a given start. The fit may be of a {@link Steadying steadier} formulation.
     *
     * @throws NoResultException if a weight that must be solved has no solution, or the fit runs away and cannot be steadied
     */
    public static Fit fit(Formulation formulation, double[] start, RunControl run) {
        formulation.model().requireFit();
        var fitter = new Fitter(formulation, run);
        return fitter.steadied(() -> fitter.settle(fitter.first(start), List.of()));
    }

    private Fit steadied(Supplier<Fit> own) {
        return refitter.capabilities
                .find(Runaway.class)
                .map(runaway -> Steadying.of(formulation, runaway, own, run))
                .orElseGet(own);
    }

    /** Whatever comes of it. */
    static Fit asGiven(Formulation formulation, RunControl run) {
        var fitter = new Fitter(formulation, run);
        return fitter.settle(fitter.first(formulation.start()), List.of());
    }

    /** Searches about an optimum that has been found already. */
    public static Fit about(Formulation formulation, Solution optimum, RunControl run) {
        var fitter = new Fitter(formulation, run);
        return fitter.steadied(() -> fitter.settle(optimum, List.of()));
    }

    /**
     * Fits again from a point that is better than an earlier fit, keeping that fit's optima as rivals. Is empty if the point leads
     * back to that fit, or to one that is more objectionable.
     */
    public static Optional<Fit> refit(Fit earlier, double[] better, RunControl run) {
        var fitter = new Fitter(earlier.formulation(), run);
        fitter.refitter.moveTo(earlier.best());
        System.arraycopy(better, 0, fitter.refitter.x, 0, better.length);
        fitter.refitter.refit(null);
        return Optional.of(fitter.refitter.solution())
                .filter(first -> mayReplace(first, earlier.best()))
                .map(first -> fitter.settle(first, earlier.optima()))
                .filter(next -> mayReplace(next.best(), earlier.best()));
    }

    private static boolean mayReplace(Solution next, Solution earlier) {
        return !next.objection().isGraverThan(earlier.objection())
                && !(Math.abs(next.objective() - earlier.objective()) < OptimumSearch.SAME);
    }

    private Solution first(double[] start) {
        System.arraycopy(start, 0, refitter.x, 0, start.length);
        if (!formulation.fixes().isEmpty()) {
            // The free fit gives each fixed quantity its scale, and a point to walk it from.
            Stop free = refitter.refit(null);
            if (free != Stop.CONVERGED) {
                throw new NoResultException(
                        "a derived quantity is fixed by moving it from the free fit, which did not converge: "
                                + new Fit(formulation, refitter.solution(), List.of(), List.of(), refitter, List.of())
                                        .reason());
            }
            Covariance covariance = refitter.covariance();
            List<QuantityAxis> axes = formulation.fixes().stream()
                    .map(fix -> QuantityAxis.of(fix.measure(), refitter, covariance))
                    .toList();
            walkToFixes(axes);
        }
        refitter.refit(null);
        return refitter.solution();
    }

    private void walkToFixes(List<QuantityAxis> axes) {
        int steps = 8;
        for (int step = 1; step <= steps; step++) {
            for (int i = 0; i < axes.size(); i++) {
                QuantityAxis axis = axes.get(i);
                double target = axis.position(formulation.fixes().get(i).value());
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
            new WeightTuner(refitter).calibrate();
            refitter.refit(null);
        }
        return refitter.solution();
    }

    private Fit settle(Solution first, List<Solution> known) {
        Solution best = first;
        List<Solution> rivals = new ArrayList<>(known);
        List<Solution> found = refitter.search().all(first, run);
        long failed = found.stream()
                .filter(solution -> !solution.converged() && !solution.abandoned())
                .count();
        rivals.addAll(OptimumSearch.distinct(found.stream()
                .filter(other -> !first.converged() || other.objective() <= first.objective() + OptimumSearch.HOPELESS)
                .toList()));
        rivals = atWeightsOf(best, rivals);
        // The first fit has not been calibrated or confirmed, so there is always one round.
        for (int round = 0;
                !rivals.isEmpty() && (round == 0 || !rivals.getFirst().equals(best));
                round++) {
            if (round == MOST_CHANGES) {
                warnings.add(
                        "The optima change places as the weights are iterated: at the reported fit's weights, another optimum is lower. The data do not choose between them; compare the optima listed.");
                break;
            }
            refitter.moveTo(rivals.getFirst());
            Solution moved = converge();
            if (!moved.converged() && round > 0) {
                warnings.add("A lower optimum was found, but its weights could not be iterated: "
                        + moved.stop().reason() + ". This fit may not be the best; profile the main quantities.");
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
                            + Text.number(best.objective())
                            + ", although different weights make that a weak reason. Profile the main quantities.");
            rivals = second.get();
            best = rivals.getFirst();
        }
        if (failed > 0) {
            Solution reported = best;
            boolean lower = formulation.fixes().isEmpty()
                    && found.stream()
                            .anyMatch(other -> !other.converged()
                                    && !other.setAside()
                                    && Arrays.equals(other.weights(), reported.weights())
                                    && other.objective() < reported.objective() - 1e-3);
            warnings.add(failed + " of the " + found.size()
                    + " dispersed starts of the search for optima did not converge."
                    + (lower
                            ? " One of them stopped below this fit, which is therefore not the lowest point. Profile the main quantities."
                            : " A better optimum may have been missed; raise starts to be surer."));
        }
        double limit = best.objective() + OptimumSearch.HOPELESS;
        return new Fit(
                formulation,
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
                    List<Solution> contenders = optima.stream()
                            .filter(other -> !other.objection().isGraverThan(best.objection()))
                            .toList();
                    if (own.beats(best, 1e-3) && leads(own, contenders) && leads(own, optima)) {
                        return Optional.of(atWeightsOf(own, optima));
                    }
                } catch (NoResultException uncalibrated) {
                    // This rival has no fixed point, so it is no second fit.
                }
            }
        }
        return Optional.empty();
    }

    private boolean leads(Solution own, List<Solution> others) {
        return atWeightsOf(own, others).getFirst().equals(own);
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
            refitter.weights.set(best.weights());
            refitter.minimise(null, Minimiser.TOLERANCE);
            all.add(refitter.solution());
        }
        return OptimumSearch.distinct(all);
    }

    /** Fits a model as it stands, on this thread. */
    public static Estimates estimates(StockModel model) {
        Fit fit = fit(new Formulation(model), RunControl.quiet(1));
        return new Estimates(fit.best().converged(), fit.best().objective(), fit.values());
    }
}
