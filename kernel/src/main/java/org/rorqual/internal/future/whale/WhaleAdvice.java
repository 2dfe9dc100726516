package org.rorqual.internal.future.whale;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Outlook.Policy;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.future.whale.WhaleOption.ByCla;
import org.rorqual.internal.future.whale.WhaleOption.ByPbr;
import org.rorqual.internal.future.whale.WhaleOption.Plan;
import org.rorqual.internal.model.InputException;

/**
 * All that a model file asks about a whale stock's future.
 *
 * @param limits null unless {@code advise} is to give them
 * @param ownFleet the fleet that takes the catch of a rule from Java
 */
public record WhaleAdvice(
        Horizon horizon,
        WhaleStock stock,
        Map<String, WhaleOption> options,
        Records records,
        @Nullable CatchLimits limits,
        Sightings sightings,
        Robustness robustness,
        Optional<Fleet.Use> ownFleet)
        implements Advice {
    private static final Rule<Pod> AS_RECORDED = (_, _, _, _) -> {};

    public WhaleAdvice {
        options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    }

    @Override
    public Preparation advise(Basis basis) {
        var found = new Preparation();
        Map<String, Plan> plans = new LinkedHashMap<>();
        options.forEach((name, option) -> {
            if (option instanceof Plan plan) {
                plans.put(name, plan);
            } else {
                found.assumptions.merge("left for trial", name, (names, next) -> names + ", " + next);
            }
        });
        if (limits != null) {
            String lacking = limits.obstacle(records, horizon.adviceYear());
            InputException.require(lacking.isEmpty() || !options.isEmpty(), lacking);
            limits.report(records, horizon.adviceYear(), found);
        }
        if (plans.isEmpty() && (limits == null || found.tables.isEmpty())) {
            plans.put("no-catch", new Plan(List.of()));
        }
        if (!plans.isEmpty()) {
            WhaleStock.Start start =
                    start(basis, plans.values().stream().flatMap(plan -> plan.fleets().stream()), found);
            List<Policy<Pod>> policies = new ArrayList<>();
            plans.forEach((name, plan) -> {
                Rule<Pod> rule = (pod, year, _, _) -> plan.order(pod, year);
                policies.add(new Policy<>(name, plan.words(), _ -> rule.from(horizon.adviceYear(), AS_RECORDED)));
            });
            found.outlook = outlook(basis, start, Robustness.NONE, List.of(), policies, List.of());
        }
        return found;
    }

    @Override
    public Preparation trial(Basis basis) {
        var found = new Preparation();
        Stream<Fleet.Use> own = ownFleet.stream().filter(_ -> !basis.ownRules().isEmpty());
        WhaleStock.Start start = start(
                basis,
                Stream.concat(options.values().stream().flatMap(option -> option.fleets().stream()), own),
                found);
        History recorded =
                records.seenUnder(robustness).history(start.series().getFirst().firstYear(), horizon.adviceYear());
        List<Policy<Pod>> policies = new ArrayList<>();
        options.forEach((name, option) -> policies.add(
                switch (option) {
                    case Plan plan ->
                        policy(
                                name,
                                plan.words(),
                                recorded,
                                sightings,
                                () -> now -> plan.total(now.year()),
                                (pod, year, _) -> plan.order(pod, year));
                    case ByCla by ->
                        policy(name, by.words(), recorded, sightings, () -> Managers.rule(by.cla()), fishery(by.use()));
                    case ByPbr by ->
                        policy(
                                name,
                                by.words(),
                                recorded,
                                sightings.forPbr(),
                                () -> Managers.rule(by.pbr()),
                                fishery(by.use()));
                }));
        basis.ownRules().forEach((name, rule) -> {
            Fleet.Use use = ownFleet.orElseThrow(() -> new InputException(
                    "the rule '" + name + "' needs a fleet to take its catch, and this stock has none"));
            String words = "your own rule, for " + use.fleet().name();
            policies.add(policy(name, words, recorded, sightings, () -> ClosedLoop.checked(name, rule), fishery(use)));
        });
        int earlier = recorded.estimatesBefore(horizon.adviceYear());
        found.assumptions.put(
                "surveys",
                sightings.words() + ", from " + (horizon.adviceYear() - 1) + "; the rules "
                        + (earlier == 0 ? "see no recorded estimate" : "also see " + earlier + " recorded before"));
        robustness.describe(found);
        AreaTotals.describe(records.estimates(), horizon.adviceYear(), found);
        if (sightings instanceof Sightings.Lognormal
                && options.values().stream().anyMatch(ByPbr.class::isInstance)) {
            found.assumptions.put(
                    "survey errors",
                    "lognormal: for PBR about their mean, as in Wade's trials, and otherwise about their median");
        }
        if (!policies.isEmpty()) {
            found.outlook = outlook(basis, start, robustness, ClosedLoop.series(horizon), policies, start.statistics());
        }
        return found;
    }

    private WhaleStock.Start start(Basis basis, Stream<Fleet.Use> fleets, Preparation found) {
        return stock.start(basis, horizon, fleets.toList(), found);
    }

    private static ClosedLoop.Fishery<Pod> fishery(Fleet.Use use) {
        return (pod, _, advice) -> use.remove(pod, advice);
    }

    private Policy<Pod> policy(
            String name,
            String words,
            History recorded,
            Sightings surveys,
            Supplier<ToDoubleFunction<? super Managers>> rule,
            ClosedLoop.Fishery<Pod> fishery) {
        return new Policy<>(name, words, _ -> {
            var managers = new Managers(recorded, surveys, horizon.adviceYear());
            return new ClosedLoop<>(horizon.adviceYear(), AS_RECORDED, managers, managers, rule.get(), fishery);
        });
    }

    private Outlook<Pod> outlook(
            Basis basis,
            WhaleStock.Start start,
            Robustness trial,
            List<Series> more,
            List<Policy<Pod>> policies,
            List<Statistic> statistics) {
        int first = start.series().getFirst().firstYear();
        Statistic shortfall = Statistic.firstShortfall(Pod.CAPPED, first, horizon.lastYear());
        return new Outlook<>(
                horizon,
                new Outlook.Yardstick(
                        Pod.TOTAL,
                        Pod.DEPLETION,
                        horizon.limit().resolve(basis::quantity),
                        horizon.target().resolve(basis::quantity)),
                width -> start.pods().apply(width).under(trial),
                Stream.concat(start.series().stream(), more.stream()).toList(),
                policies,
                Stream.concat(statistics.stream(), Stream.of(shortfall)).toList());
    }
}
