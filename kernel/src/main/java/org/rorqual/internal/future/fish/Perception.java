package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.model.CatchRule;

/**
 * Step 2 of a trial's year: the assessed stock, projected without deviations to the year whose catch is to be set. The curve is
 * that of the first assessment. Each year between takes the catch that was set for it, or the intermediate option.
 */
final class Perception implements ClosedLoop.Estimator<Perception>, CatchRule.Situation {
    /** The series of the assessed SSB over the true, less 1, by the assessment's last year. */
    static final String ERROR = "SSB_error";

    private static final int WIDTH = Lanes.BLOCK;

    private final Shoal.Origin origin;
    private final Assessments assessments;
    private final Monitoring monitoring;
    private final int adviceYear;
    private final FishState state;
    private final Shoal stock;
    private final Projector<Shoal> projector;
    private final Rule<Shoal> between;
    private final double[] lanes = new double[WIDTH];
    private final double[] set;
    private int year;
    private double lastCatch;

    Perception(
            Shoal.Origin origin,
            Assessments assessments,
            Monitoring monitoring,
            FishOption.Resolved intermediate,
            Horizon horizon) {
        this.origin = origin;
        this.assessments = assessments;
        this.monitoring = monitoring;
        adviceYear = horizon.adviceYear();
        state = origin.newState();
        stock = new Shoal(origin, WIDTH);
        projector = Projector.of(stock, WIDTH, origin.series(1, 0), horizon.lastYear() + 1, 0);
        set = new double[horizon.lastYear() - adviceYear + 1];
        Rule<Shoal> asSet = (own, y, _, _) -> own.take(all(set[y - adviceYear]));
        between = asSet.from(adviceYear, FishOption.rule(intermediate, WIDTH));
    }

    private double[] all(double value) {
        Arrays.fill(lanes, value);
        return lanes;
    }

    @Override
    public @Nullable Perception assess(int now, Paths paths) {
        year = now;
        if (year > adviceYear) {
            set[year - 1 - adviceYear] = paths.at(ClosedLoop.ADVICE, year - 1, 0);
        }
        int end = year - adviceYear + origin.state().lastYear;
        boolean assessed = assessments.assess(end, state);
        paths.row(paths.indexOf(ERROR), end)[0] =
                assessed ? state.ssb[0] / monitoring.trueState(end).ssb[0] - 1 : Double.NaN;
        if (!assessed) {
            return null;
        }
        for (int lane = 0; lane < WIDTH; lane++) {
            stock.set(lane, state, origin.curve());
        }
        projector.reach(year, between);
        lastCatch = year > adviceYear ? set[year - 1 - adviceYear] : stock.lastCatch[0];
        return this;
    }

    @Override
    public int year() {
        return year;
    }

    @Override
    public double stock() {
        stock.spawnAt(all(0));
        return stock.ssb(0)[0];
    }

    @Override
    public double lastCatch() {
        return lastCatch;
    }

    @Override
    public double catchAt(double rate) {
        stock.fish(all(rate));
        return stock.caught.sum()[0];
    }

    /** An option as a catch rule, for one thread. */
    static ToDoubleFunction<Perception> rule(FishOption.Resolved option) {
        return switch (option) {
            case FishOption.Quota quota ->
                now -> quota.ofLandings() ? now.catchThatLands(quota.weight()) : quota.weight();
            case FishOption.Rebuilding aim -> now -> now.rebuildingCatch(aim.ssb());
            case FishOption.Rate rate -> {
                var rule = new ControlRule(rate.shape(), WIDTH);
                yield now -> {
                    now.stock.fish(now.all(rule.rates(now.stock)[0]));
                    return rate.shape().limited(now.stock, 0, now.lastCatch);
                };
            }
        };
    }

    private double catchThatLands(double weight) {
        stock.take(all(weight), true);
        return stock.caught.sum()[0];
    }

    private double rebuildingCatch(double aim) {
        double rate = FishOption.rebuildingRate(
                f -> {
                    Rule<Shoal> constant = (own, _, _, _) -> own.fish(all(f));
                    projector.reach(year + 1, constant.from(year, between));
                    stock.spawnAt(all(f));
                    return stock.ssb(0)[0];
                },
                aim,
                origin.mostF());
        projector.reach(year, between);
        return catchAt(rate);
    }
}
