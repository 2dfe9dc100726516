package org.rorqual.internal.future;

import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.model.CatchRule;

/** What advice rests on: the fit, and the run that asks for it. A stock that is not fitted asks for neither fit nor quantity. */
public interface Basis {
    /** A new workspace that stands at the best fit. */
    Workspace best();

    /** The best fit's value of a quantity. Throws an {@link InputException} if the model has no such name. */
    double quantity(String name);

    /** The standard error of that; NaN if the fit gives none. */
    default double error(String name) {
        return Double.NaN;
    }

    /** What tuning would otherwise work out again at each step. */
    default Preparation kept(Object key, Supplier<Preparation> work) {
        return work.get();
    }

    long seed();

    /** Runs numbered tasks on the run's threads, unless it is cancelled. */
    void each(int count, IntConsumer task);

    /** The rules that a Java program has added as options of a trial, by name. */
    Map<String, CatchRule> ownRules();

    /** The formulation that assesses in a trial: a scenario's, or for an empty name this one. */
    Assessor assessor(String scenario);
}
