package org.rorqual.internal.infer;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.model.Parameter;

/** Fits several versions of a model side by side, as a comparison of scenarios and a retrospective do. */
public final class Variants {
    /** One version: its study, or why it could not be built. */
    public record Variant(String name, @Nullable Study study, String failure) {}

    /** One version: its fit, or why there is none. A fit that did not converge has both. */
    public record Outcome(String name, @Nullable Fitted fitted, String failure) {}

    private Variants() {}

    /**
     * Fits each version on a thread of its own; a failure does not stop the others.
     *
     * @param base a fit whose estimates start the parameters of the same name, or null for the default starts
     */
    public static List<Outcome> fit(String stage, List<Variant> variants, @Nullable Fitted base, Run run) {

        return run.map(stage, variants.size(), run::inner, (inner, index) -> {
            String name = variants.get(index).name();
            Study study = variants.get(index).study();
            if (study == null) {
                return new Outcome(name, null, variants.get(index).failure());
            }
            try {
                Fitted fitted = Fitter.fit(study, base == null ? study.start() : startFrom(base, study), inner);
                return new Outcome(
                        name, fitted, fitted.best().converged() ? "" : "the fit did not converge: " + fitted.reason());
            } catch (InputException | NoResultException failure) {
                return new Outcome(name, null, String.valueOf(failure.getMessage()));
            }
        });
    }

    private static double[] startFrom(Fitted base, Study study) {
        List<String> names =
                base.study().model().parameters().stream().map(Parameter::name).toList();
        double[] start = study.start();
        for (int i = 0; i < start.length; i++) {
            int same = names.indexOf(study.model().parameters().get(i).name());
            start[i] = same < 0 ? start[i] : base.best().x()[same];
        }
        return start;
    }

    /** Whether two fits' objectives are the same function of the same data, so that their difference means something. */
    public static boolean comparable(Fitted a, Fitted b) {
        double[] first = a.best().weights();
        double[] second = b.best().weights();
        return a.study().model().facts().key().equals(b.study().model().facts().key())
                && first.length == second.length
                && IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) < 1e-5);
    }
}
