package org.rorqual.internal.analysis.fit;

import java.util.List;
import java.util.Optional;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/**
 * Fits a changed model from the optimum of one that was searched in full. If that search found one plain bowl, and the change leaves
 * its bottom near by, a few starts stand for the search. At any other sign there is no such fit, and the whole search is needed.
 */
public final class NearbyFit {
    private static final int STARTS = 2;

    private NearbyFit() {}

    public static Optional<Fit> of(Formulation changed, Fit searched, RunControl run) {
        if (changed.isForced()
                || searched.formulation().isForced()
                || !names(changed).equals(names(searched.formulation()))
                || !searched.isPlain()) {
            return Optional.empty();
        }
        Formulation brief = changed.withStarts(Math.min(STARTS, changed.starts()));
        var at = new Refitter(brief);
        if (at.terrain.isRugged()
                || at.weights.values().length != searched.best().weights().length) {
            return Optional.empty();
        }
        try {
            double before = at.standAt(searched.best()).objective();
            // Data drawn afresh from the same stock gain about half a unit for each parameter.
            double near = OptimumSearch.HOPELESS + changed.model().fixedEffects().length;
            return at.refit(null) == Stop.CONVERGED && before - at.objective() < near
                    ? Optional.of(Fitter.about(brief, at.solution(), run)).filter(Fit::isPlain)
                    : Optional.empty();
        } catch (NoResultException none) {
            return Optional.empty();
        }
    }

    private static List<String> names(Formulation formulation) {
        return formulation.model().parameters().stream().map(Parameter::name).toList();
    }
}
