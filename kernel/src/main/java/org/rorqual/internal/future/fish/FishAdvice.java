package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.simd.Lanes;

/**
 * All that a model file asks about a fish stock's future.
 *
 * @param mostF the highest rate that is searched, or used to meet a catch
 * @param byIces whether it follows ICES's conventions
 * @param lastAdvice the catch that was advised last; NaN if that is not given
 * @param whyNoRisks why a projection's risks would leave out too much to be given; empty if they would not
 */
public record FishAdvice(
        Horizon horizon,
        Recruiting recruiting,
        double mostF,
        @Nullable LongRun longRun,
        FishOption intermediate,
        Map<String, FishOption> options,
        FishTrial trial,
        boolean byIces,
        double lastAdvice,
        String whyNoRisks)
        implements Advice {
    public FishAdvice {
        options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    }

    /** How many years of SSB the lags reach back. */
    int memory() {
        return Stream.concat(Stream.of(intermediate), options.values().stream())
                .mapToInt(FishOption::lag)
                .reduce(recruiting.lag() + 1, Math::max);
    }

    /** Every SSB that it speaks of. */
    Stream<Amount> biomasses() {
        return Stream.of(
                        Stream.of(horizon.limit(), horizon.target()),
                        Stream.ofNullable(longRun).map(LongRun::trigger),
                        Stream.concat(Stream.of(intermediate), options.values().stream())
                                .flatMap(option ->
                                        Stream.of(option.trigger(), option.ban(), option.freeBelow(), option.ssb())))
                .flatMap(amounts -> amounts);
    }

    @Override
    public Preparation advise(Basis basis) {
        var stock = new AssessedStock(this, basis);
        List<Outlook.Policy<Shoal>> policies = new ArrayList<>();
        FishOption.Resolved before = intermediate.resolve(stock::quantity);
        stock.options().forEach((name, option) -> {
            FishOption.Resolved given = option.resolve(stock::quantity);
            FishOption.Resolved own =
                    given instanceof FishOption.Rebuilding aim ? rebuilding(name, aim, before, stock) : given;
            policies.add(new Outlook.Policy<>(name, option.words(stock::quantity), width -> rule(own, before, width)));
        });
        if (!policies.isEmpty()) {
            int year = horizon.adviceYear();
            var change = new Statistic(
                    Statistic.ADVICE_CHANGE,
                    (paths, lane) -> 100 * (paths.at(Series.CATCH, year, lane) / lastAdvice - 1));
            boolean judged = whyNoRisks.isEmpty()
                    || !(horizon.limit().isGiven() || horizon.target().isGiven());
            stock.found.outlook =
                    stock.outlook(List.of(), policies, Double.isNaN(lastAdvice) ? List.of() : List.of(change), judged);
            if (!judged) {
                stock.found.assumptions.put(Preparation.NO_RISKS, whyNoRisks);
            }
        }
        return stock.found;
    }

    private Rule<Shoal> rule(FishOption.Resolved option, FishOption.Resolved before, int width) {
        return FishOption.rule(option, width).from(horizon.adviceYear(), FishOption.rule(before, width));
    }

    private FishOption.Rate rebuilding(
            String name, FishOption.Rebuilding aim, FishOption.Resolved before, AssessedStock stock) {
        int year = horizon.adviceYear() + 1;
        var projector = Projector.of(
                new Shoal(stock.origin, Lanes.BLOCK), Lanes.BLOCK, stock.origin.series(year, year), year, 0);
        DoubleUnaryOperator left = f -> projector
                .run(rule(new FishOption.Rate(ControlRule.Shape.constant(f)), before, Lanes.BLOCK))
                .at(Shoal.SSB, year, 0);
        double rate = FishOption.rebuildingRate(left, aim.ssb(), mostF);
        if (rate == 0 || rate == mostF) {
            stock.found.warnings.add(
                    "Option " + name + " cannot reach an SSB of " + Text.number(aim.ssb()) + " in " + year + ": "
                            + (rate == 0 ? "without fishing" : "at reference_points.most_f") + " it is "
                            + Text.number(left.applyAsDouble(rate)) + ". That rate is used.");
        }
        return new FishOption.Rate(ControlRule.Shape.constant(rate));
    }

    @Override
    public Preparation trial(Basis basis) {
        return trial.prepare(this, basis);
    }
}
