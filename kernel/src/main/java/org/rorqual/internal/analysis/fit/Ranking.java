package org.rorqual.internal.analysis.fit;

import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;

/**
 * Ranks formulations by {@code AIC = 2 objective + 2 parameters}. The objective is the marginal likelihood where there are
 * random effects, which do not count as parameters. All are fitted at the base case's weights for the data.
 */
public final class Ranking {
    /** One version's fit, with its AIC and parameters or the reason why it cannot be ranked. */
    public record Rank(Outcome outcome, double aic, int parameters, String whyNot) {}

    private final Rank first;

    /** Fits the base case, which must have a likelihood that can be ranked. */
    public Ranking(Variant base, RunControl run) {
        Outcome outcome = ScenarioFits.fit(base, null, run);
        first = rank(outcome, obstacle(base, outcome));
    }

    /** The base case. */
    public Rank first() {
        return first;
    }

    /**
     * Takes another version twice: with a likelihood that can be ranked, and as its file has it. One that cannot be ranked is
     * fitted in the second form.
     */
    public Rank rank(Variant rankable, Supplier<Variant> asWritten, RunControl run) {
        String reason = obstacle(rankable, first.outcome);
        Outcome outcome =
                ScenarioFits.fit(reason.isEmpty() ? atWeightsOf(first.outcome, rankable) : asWritten.get(), null, run);
        Fit fitted = outcome.fitted();
        // A fit that ran away has become another formulation.
        return rank(
                outcome,
                reason.isEmpty() && fitted != null
                        ? obstacle(new Variant(outcome.name(), fitted.formulation(), ""), first.outcome)
                        : reason);
    }

    private static String obstacle(Variant variant, Outcome base) {
        Fit fitted = base.fitted();
        Formulation formulation = variant.formulation();
        if (fitted == null || !base.failure().isEmpty()) {
            return "the base case failed";
        }
        if (formulation == null) {
            return "it cannot be built: " + variant.failure();
        }
        Map<String, String> own = formulation.model().facts().likelihood();
        Map<String, String> wanted = fitted.formulation().model().facts().likelihood();
        if (own.isEmpty()) {
            return "its objective is not a likelihood of all its data";
        }
        return !own.keySet().equals(wanted.keySet())
                ? "it is another kind of model"
                : own.keySet().stream()
                        .filter(topic -> !Objects.equals(own.get(topic), wanted.get(topic)))
                        .collect(Collectors.joining(", and "));
    }

    private static Variant atWeightsOf(Outcome base, Variant variant) {
        double[] weights =
                Objects.requireNonNull(base.fitted()).refitter().weights.ofData();
        return new Variant(
                variant.name(), Objects.requireNonNull(variant.formulation()).atDataWeights(weights), "");
    }

    private static Rank rank(Outcome outcome, String obstacle) {
        Fit fitted = outcome.fitted();
        if (!obstacle.isEmpty() || fitted == null || !outcome.failure().isEmpty()) {
            return new Rank(outcome, Double.NaN, 0, obstacle.isEmpty() ? "its fit failed" : obstacle);
        }
        return new Rank(outcome, aic(fitted), parameters(fitted), "");
    }

    public static double aic(Fit fitted) {
        return aic(fitted.best().objective(), fitted.refitter(), parameters(fitted));
    }

    /** Takes a refitter that stands at the minimum with this objective. */
    public static double aic(double objective, Refitter at, int parameters) {
        return 2 * (objective + at.capabilities.omittedTerms() + parameters);
    }

    /** The estimated fixed effects, those in closed form included, less one for each derived quantity that is fixed. */
    public static int parameters(Fit fitted) {
        Formulation formulation = fitted.formulation();
        long free = formulation.parameters().stream()
                .filter(parameter -> parameter.lower() < parameter.upper())
                .count();
        return (int) free
                + fitted.refitter().capabilities.closedForms().parameters().size()
                - formulation.fixes().size();
    }
}
