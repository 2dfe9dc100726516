package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.Survival;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment.Sampling;
import org.rorqual.internal.model.capability.Reassessment.Seen;
import org.rorqual.internal.simd.Elementary;

/**
 * What is seen of the true stock in lane 0: what its model's {@link Sampling} gives, less the catch that goes unreported. It also
 * keeps the true states, for the shortcut and for the assessments' errors.
 */
final class Monitoring implements ClosedLoop.Observer<Shoal> {
    private final Shoal.Origin origin;
    private final Workspace best;
    private final @Nullable Sampling sampling;
    private final int adviceYear;
    private final double unreported;
    private final Shortcut shortcut;
    private final double[] numbers;
    // By year from the last recorded.
    private final Seen[] seen;
    private final FishState[] states;
    private final double[] logErrors;

    /** Only reads the best fit. Takes no sampling where a shortcut assesses. */
    Monitoring(
            Shoal.Origin origin,
            Workspace best,
            @Nullable Sampling sampling,
            int indices,
            Horizon horizon,
            FishTrial trial) {
        this.origin = origin;
        this.best = best;
        this.sampling = sampling;
        unreported = trial.unreported();
        shortcut = Objects.requireNonNullElse(trial.shortcut(), Shortcut.PERFECT);
        adviceYear = horizon.adviceYear();
        int years = horizon.lastYear() - origin.state().lastYear + 1;
        numbers = new double[origin.life().ages()];
        seen = Stream.generate(() -> new Seen(new double[numbers.length], new double[indices]))
                .limit(years)
                .toArray(Seen[]::new);
        logErrors = new double[years];
        states = Stream.generate(origin::newState).limit(years).toArray(FishState[]::new);
    }

    private int place(int year) {
        return year - origin.state().lastYear;
    }

    Seen seen(int year) {
        return seen[place(year)];
    }

    /** The shortcut's assessment. */
    boolean guess(int year, FishState state) {
        state.copy(trueState(year));
        state.scale(Elementary.exp(logErrors[place(year)]));
        return true;
    }

    FishState trueState(int year) {
        return states[place(year)];
    }

    @Override
    public void begin(Shoal truth, Streams streams) {
        if (sampling != null) {
            sampling.begin(Objects.requireNonNullElse(truth.member(), best));
        }
        states[0].copy(truth.loaded());
        logErrors[0] = shortcut.next(Double.NaN, origin.state().lastYear, streams);
    }

    @Override
    public void observe(Shoal truth, int year, Streams streams) {
        FishState state = trueState(year);
        int oldest = numbers.length - 1;
        state.copy(trueState(year - 1));
        Arrays.fill(state.survivors, 0);
        for (int a = 0; a <= oldest; a++) {
            numbers[a] = truth.numbers(0, a);
            if (a < oldest || origin.life().plusGroup()) {
                state.survivors[Math.min(a + 1, oldest)] +=
                        numbers[a] * Survival.ofYear(truth.f[0] * state.selectivity[a], truth.m(0, a));
            }
        }
        if (state.surveyed) {
            // As the surveys of the year after the catches would show them.
            System.arraycopy(numbers, 0, trueState(year - 1).survivors, 0, numbers.length);
        }
        System.arraycopy(state.ssb, 0, state.ssb, 1, state.ssb.length - 1);
        state.ssb[0] = truth.ssb(0)[0];
        state.lastYear = year;
        state.lastRecruits = numbers[0];
        state.lastCatch = truth.caught.sum()[0];
        logErrors[place(year)] = shortcut.next(logErrors[place(year) - 1], year, streams);
        if (sampling != null) {
            RandomGenerator random =
                    streams.deterministic() ? RandomStream.NO_CHANCE : streams.of(0, year, Streams.Purpose.SURVEY);
            double reported = year < adviceYear ? 1 : 1 / (1 + unreported);
            sampling.observe(year, numbers, truth.f[0], state.selectivity, reported, random, seen(year));
        }
    }
}
