package org.rorqual.internal.analysis.project;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.marginal.ChainedDensity;
import org.rorqual.model.Parameter;

/** A trial's fit to longer data than were recorded. It fails unless it converges to a point that the model does not object to. */
public final class LongerFit implements Assessor.Refit {

    private final Refitter refitter;
    private final @Nullable States states;
    private final double[] start;
    private final Solution fresh;

    private LongerFit(Formulation formulation, double[] start) {
        refitter = new Refitter(formulation);
        states = refitter.capabilities.find(States.class).orElse(null);
        this.start = start;
        startAt(start, false);
        refitter.standAt(refitter.x);
        fresh = refitter.solution();
    }

    /** Parameters that the recorded fit lacks keep their own starts, unless they are the states of further years. */
    public static Supplier<Assessor.Refit> of(Formulation longer, Fit recorded) {
        if (recorded.refitter().capabilities.find(States.class).isPresent()) {
            return () -> new LongerFit(longer, recorded.best().x());
        }
        List<String> known = recorded.formulation().model().parameters().stream()
                .map(Parameter::name)
                .toList();
        double[] start = longer.start();
        for (int i = 0; i < start.length; i++) {
            int place = known.indexOf(longer.model().parameters().get(i).name());
            start[i] = place < 0 ? start[i] : recorded.best().x()[place];
        }
        return () -> new LongerFit(longer, start);
    }

    /** Takes whether each SD begins at least as wide as in a first fit, which a sudden closure may need. */
    private void startAt(double[] parameters, boolean wide) {
        if (states != null) {
            states.extend(parameters, refitter.x);
            double[] least = wide ? refitter.formulation.start() : refitter.x;
            refitter.capabilities.find(ChainedDensity.class).ifPresent(chain -> chain.loosen(refitter.x, least));
        } else {
            System.arraycopy(parameters, 0, refitter.x, 0, parameters.length);
        }
    }

    @Override
    public Workspace workspace() {
        return refitter.workspace;
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public double @Nullable [] from(double[] parameters) {
        return converges(parameters, false) || (states != null && converges(parameters, true)) ? refitter.x : null;
    }

    private boolean converges(double[] parameters, boolean wide) {
        // What an earlier simulation left in the holds must not reach this one.
        refitter.moveTo(fresh);
        startAt(parameters, wide);
        return refitter.refitSimulated(null) == Stop.CONVERGED
                && refitter.solution().objection().equals(Solution.Objection.NONE);
    }
}
