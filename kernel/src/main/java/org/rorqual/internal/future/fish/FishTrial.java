package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.capability.States;

/**
 * The table {@code [trial]}, and the closed loops that it makes of a fish stock's options.
 *
 * @param estimator the scenario that assesses, or empty for the true formulation
 * @param shortcut what stands in for any assessment; null if there is one
 * @param place where that was written
 * @param unreported the catch that is taken besides the one that is set and reported, as a share of it
 * @param leastF of the true stock, since an assessment needs catches
 */
public record FishTrial(
        String estimator,
        @Nullable Shortcut shortcut,
        String place,
        double unreported,
        double leastF,
        SurveyPlan plan) {
    public static final String PERFECT = "perfect";
    public static final String NOISY = "noisy";

    /** The lowest F from whose catches a VPA still finds the stock. */
    public static final double LEAST_ASSESSED = 1e-4;

    Preparation prepare(FishAdvice advice, Basis basis) {
        var truth = new AssessedStock(advice, basis);
        boolean perfect = shortcut != null;
        InputException.require(
                perfect || basis.best().capabilities().find(Reassessment.class).isPresent(),
                place + " must be \"" + PERFECT + "\" or \"" + NOISY
                        + "\", since this model has no data to assess again");
        Assessor assessor = assessor(basis, perfect ? "" : estimator);
        AssessedStock advisor = perfect || estimator.isEmpty() ? truth : advisor(advice, assessor, truth);
        Horizon horizon = advice.horizon();
        int lastYear = truth.origin.state().lastYear;
        int lag = horizon.adviceYear() - lastYear;
        describe(truth.found, lag);
        Workspace best = basis.best();
        Assessor own = basis.assessor("");
        List<Reassessment.Running> surveys =
                perfect ? List.of() : plan.going(Reassessment.of(best).surveys(own.recorded()), lastYear, truth.found);
        Supplier<Reassessment.Sampling> samplings = perfect
                ? null
                : Reassessment.of(best).sampling(own.recorded(), surveys, horizon.lastYear(), own::workspaces);
        Function<Monitoring, Assessments> assessments = perfect
                ? monitoring -> monitoring::guess
                : Refits.of(assessor, advisor.origin.state(), surveys, horizon);
        FishOption.Resolved before = advice.intermediate().resolve(truth::quantity);
        FishOption.Resolved assumed = advice.intermediate().resolve(advisor::quantity);
        BiFunction<Supplier<ToDoubleFunction<? super Perception>>, Integer, Rule<Shoal>> loop = (rule, width) -> {
            Monitoring monitoring = new Monitoring(
                    truth.origin, best, samplings == null ? null : samplings.get(), surveys.size(), horizon, this);
            double[] lanes = new double[width];
            Rule<Shoal> intermediate = FishOption.rule(before, width);
            return new ClosedLoop<Shoal, Perception>(
                    horizon.adviceYear(),
                    (stock, year, streams, paths) -> {
                        intermediate.order(stock, year, streams, paths);
                        keepFishing(stock, lanes);
                    },
                    monitoring,
                    new Perception(advisor.origin, assessments.apply(monitoring), monitoring, assumed, horizon),
                    rule.get(),
                    (stock, _, caught) -> {
                        Arrays.fill(lanes, caught * (1 + unreported));
                        stock.take(lanes);
                        keepFishing(stock, lanes);
                    });
        };
        List<Outlook.Policy<Shoal>> policies = new ArrayList<>();
        advisor.options().forEach((name, option) -> {
            FishOption.Resolved resolved = option.resolve(advisor::quantity);
            policies.add(new Outlook.Policy<>(
                    name,
                    option.words(advisor::quantity),
                    width -> loop.apply(() -> Perception.rule(resolved), width)));
        });
        basis.ownRules()
                .forEach((name, rule) -> policies.add(new Outlook.Policy<>(
                        name, "a rule of your own", width -> loop.apply(() -> ClosedLoop.checked(name, rule), width))));
        List<Series> series = new ArrayList<>(ClosedLoop.series(horizon));
        series.add(Series.amount(Perception.ERROR, lastYear, horizon.lastYear() - lag));
        truth.found.outlook = truth.outlook(series, policies, Statistic.ofTrial(Shoal.SSB, horizon), true);
        return truth.found;
    }

    /** Lane 0 alone matters in a trial. */
    private void keepFishing(Shoal stock, double[] lanes) {
        if (stock.f[0] < leastF) {
            Arrays.fill(lanes, leastF);
            stock.fish(lanes);
        }
    }

    private Assessor assessor(Basis basis, String scenario) {
        try {
            return basis.assessor(scenario);
        } catch (InputException unknown) {
            throw new InputException(place + " must be \"" + PERFECT + "\", \"" + NOISY
                    + "\" or a scenario that can assess: " + unknown.template());
        }
    }

    /** The estimator advises with its own biology, curve and reference points, on the options of the truth's file. */
    private AssessedStock advisor(FishAdvice advice, Assessor assessor, AssessedStock truth) {
        if (!(assessor.advice() instanceof FishAdvice own)) {
            throw new InputException(place + " names a scenario that is not a fish assessment");
        }
        FishDynamics one = FishDynamics.of(assessor.basis().best());
        Shoal.Origin other = truth.origin;
        InputException.require(
                assessor.basis().best().capabilities().find(Reassessment.class).isPresent(),
                place + " names a scenario that fits nothing");
        InputException.require(
                one.lastYear() == other.state().lastYear
                        && one.firstAge() == other.firstAge()
                        && one.lifeHistory().ages() <= other.life().ages(),
                place
                        + " names a scenario whose last year or first age differs from the truth's, or that has more ages");
        String unit = one.assumptions().get(FishDynamics.UNIT);
        String trueUnit = truth.found.assumptions.get(FishDynamics.UNIT);
        // Scenarios of one model differ in this only where the user has said so.
        InputException.require(
                truth.origin.hasProcessError()
                                == assessor.basis()
                                        .best()
                                        .capabilities()
                                        .find(States.class)
                                        .isPresent()
                        || Objects.equals(unit, trueUnit)
                        || Stream.concat(Stream.of(advice.intermediate()), advice.options().values().stream())
                                .noneMatch(option -> option.f().number() > 0),
                place + " names a model whose F is " + unit + ", where the truth's is " + trueUnit
                        + ", so an option's f would mean two things. Give both the same reference_points.f_unit and fbar_ages");
        var advisor = new AssessedStock(
                new FishAdvice(
                        advice.horizon(),
                        own.recruiting(),
                        own.mostF(),
                        own.longRun(),
                        advice.intermediate(),
                        advice.options(),
                        this,
                        advice.byIces() || own.byIces(),
                        advice.lastAdvice(),
                        ""),
                assessor.basis());
        advisor.found.warnings.stream()
                .filter(warning -> !truth.found.warnings.contains(warning))
                .forEach(warning -> truth.found.warnings.add("In the estimator " + estimator + ": " + warning));
        return advisor;
    }

    private void describe(Preparation found, int lag) {
        String delay = " the data up to " + lag + (lag == 1 ? " year" : " years") + " before each catch";
        if (shortcut != null) {
            found.assumptions.put("assessment", "none: " + shortcut.words() + ", in place of a fit to" + delay);
        } else {
            found.assumptions.put(
                    "assessment",
                    (estimator.isEmpty() ? "the true formulation" : "scenario " + estimator) + ", refitted to" + delay);
        }
        if (unreported != 0) {
            found.assumptions.put("unreported catch", Text.number(100 * unreported) + "% of the catch that is set");
        }
        found.assumptions.put(
                "least F", Text.number(leastF) + ", which the true stock bears even where a rule sets less");
    }
}
