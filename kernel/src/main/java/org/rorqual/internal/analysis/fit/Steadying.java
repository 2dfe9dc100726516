package org.rorqual.internal.analysis.fit;

import java.util.function.Supplier;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.capability.Runaway;

/** Puts the fit of a steadier formulation in the place of one that has run away. */
final class Steadying {
    private Steadying() {}

    /**
     * Takes the formulation's own fit. A formulation with fixed values follows the one without, so that it is a point of that
     * one's profile.
     *
     * @throws NoResultException if the fit is no answer, and there is no steadier form
     */
    static Fit of(Formulation formulation, Runaway runaway, Supplier<Fit> own, RunControl run) {
        if (formulation.isForced() && runaway.steadier().isPresent()) {
            String fault = fault(Fitter.asGiven(formulation.unforced(), run), runaway);
            if (!fault.isEmpty()) {
                return instead(formulation, runaway, "and with nothing fixed, " + fault, run);
            }
        }
        Fit fit = own.get();
        String fault = fault(fit, runaway);
        return fault.isEmpty() ? fit : instead(formulation, runaway, fault, run);
    }

    private static Fit instead(Formulation formulation, Runaway runaway, String fault, RunControl run) {
        return Fitter.fit(
                formulation
                        .steadied(fault)
                        .orElseThrow(() ->
                                new NoResultException("the fit is no answer: " + fault + ". " + runaway.remedy())),
                run);
    }

    /** An optimum that leads only because a lower one ran away is no better an answer, where a steadier form can give one. */
    private static String fault(Fit fit, Runaway runaway) {
        if (!fit.best().converged() && !runaway.failure().isEmpty()) {
            return runaway.failure();
        }
        Refitter at = fit.refitter();
        String own = fault(at);
        return !own.isEmpty()
                ? own
                : fit.setAside().stream()
                        .filter(other -> other.objective() < fit.best().objective())
                        .map(other -> fault(at.standAt(other)))
                        .filter(fault -> !fault.isEmpty() && runaway.steadier().isPresent())
                        .findFirst()
                        .orElse("");
    }

    private static String fault(Refitter at) {
        return Double.isFinite(at.objective())
                ? at.capabilities
                        .find(Runaway.class)
                        .orElseThrow()
                        .fault(i -> at.lower[i] < at.upper[i], at.formulation.isForced())
                : "";
    }
}
