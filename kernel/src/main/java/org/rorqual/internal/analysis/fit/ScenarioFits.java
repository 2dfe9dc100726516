package org.rorqual.internal.analysis.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.model.Parameter;

/** Fits several versions of a model side by side, as a comparison of scenarios and a retrospective do. */
public final class ScenarioFits {
    /** One version: its formulation, or why it could not be built. */
    public record Variant(String name, @Nullable Formulation formulation, String failure) {}

    /** One version: its fit, or why there is none. A fit that did not converge has both. */
    public record Outcome(String name, @Nullable Fit fitted, String failure) {}

    private ScenarioFits() {}

    /**
     * Fits each version on a thread of its own; a failure does not stop the others.
     *
     * @param base a fit whose estimates start the parameters of the same name, or null for the default starts
     */
    public static List<Outcome> fit(String stage, List<Variant> variants, @Nullable Fit base, RunControl run) {

        return run.map(stage, variants.size(), run::inner, (inner, index) -> fit(variants.get(index), base, inner));
    }

    /** Fits one version, on the run's threads. */
    public static Outcome fit(Variant variant, @Nullable Fit base, RunControl run) {
        Formulation formulation = variant.formulation();
        if (formulation == null) {
            return new Outcome(variant.name(), null, variant.failure());
        }
        try {
            Fit fitted = Fitter.fit(
                    formulation,
                    base == null ? formulation.start() : startFrom(base.formulation(), base.best(), formulation),
                    run);
            return new Outcome(
                    variant.name(),
                    fitted,
                    fitted.best().converged() ? "" : "the fit did not converge: " + fitted.reason());
        } catch (InputException | NoResultException failure) {
            return new Outcome(variant.name(), null, failure.template());
        }
    }

    /** The default start, with a solution's values for the parameters of the same name. */
    public static double[] startFrom(Formulation base, Solution solution, Formulation formulation) {
        List<String> names =
                base.model().parameters().stream().map(Parameter::name).toList();
        double[] start = formulation.start();
        for (int i = 0; i < start.length; i++) {
            int same = names.indexOf(formulation.model().parameters().get(i).name());
            start[i] = same < 0 ? start[i] : solution.x()[same];
        }
        return start;
    }
}
