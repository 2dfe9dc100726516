package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.SurveyDesign;
import org.rorqual.internal.fishery.SurveyDesign.Calibration;
import org.rorqual.internal.fishery.Survival;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.simd.Elementary;

/**
 * What is seen of the true stock in lane 0: its catch at age, less what goes unreported, and each index as
 * {@code q X^b exp(sigma c z)}. It also keeps the true states, for the shortcut and for the assessments' errors.
 */
final class Monitoring implements ClosedLoop.Observer<Shoal> {
    final List<SurveyDesign> surveys;

    private final Shoal.Origin origin;
    private final List<Calibration> best;
    private final int adviceYear;
    private final double unreported;
    private final Shortcut shortcut;
    private final CatchEquation equation;
    // By year from the last recorded.
    private final double[][] catches;
    private final double[][] logIndices;
    private final FishState[] states;
    private final double[] logErrors;
    private final double[] numbers;
    private List<Calibration> calibrations;

    private Monitoring(
            Shoal.Origin origin,
            List<SurveyDesign> surveys,
            List<Calibration> best,
            Horizon horizon,
            double unreported,
            Shortcut shortcut) {
        this.origin = origin;
        this.surveys = surveys;
        this.best = best;
        this.unreported = unreported;
        this.shortcut = shortcut;
        calibrations = best;
        adviceYear = horizon.adviceYear();
        equation = new CatchEquation(origin.life().baranov());
        int years = horizon.lastYear() - origin.state().lastYear + 1;
        catches = new double[years][origin.life().ages()];
        numbers = new double[origin.life().ages()];
        logIndices = new double[years][surveys.size()];
        logErrors = new double[years];
        states = Stream.generate(origin::newState).limit(years).toArray(FishState[]::new);
    }

    static Supplier<Monitoring> of(
            Shoal.Origin origin,
            Basis basis,
            List<SurveyDesign> surveys,
            Horizon horizon,
            double unreported,
            Shortcut shortcut) {
        List<Calibration> best = calibrations(surveys, basis.best());
        return () -> new Monitoring(origin, surveys, best, horizon, unreported, shortcut);
    }

    private static List<Calibration> calibrations(List<SurveyDesign> surveys, Workspace fitted) {
        return surveys.stream()
                .map(survey -> Reassessment.of(fitted).calibration(survey.name()))
                .toList();
    }

    private int place(int year) {
        return year - origin.state().lastYear;
    }

    double[] catchAtAge(int year) {
        return catches[place(year)];
    }

    double logIndex(int survey, int year) {
        return logIndices[place(year)][survey];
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
        Workspace member = truth.member();
        calibrations = member == null ? best : calibrations(surveys, member);
        states[0].copy(truth.loaded());
        logErrors[0] = shortcut.next(Double.NaN, origin.state().lastYear, streams);
    }

    @Override
    public void observe(Shoal truth, int year, Streams streams) {
        LifeHistory life = origin.life().in(place(year));
        FishState state = states[place(year)];
        double reported = year < adviceYear ? 1 : 1 / (1 + unreported);
        int oldest = life.ages() - 1;
        state.copy(states[place(year) - 1]);
        Arrays.fill(state.survivors, 0);
        for (int a = 0; a <= oldest; a++) {
            numbers[a] = truth.numbers(0, a);
            double f = truth.f[0] * state.selectivity[a];
            catches[place(year)][a] = reported * numbers[a] * equation.caught(f, life.m()[a]);
            if (a < oldest || life.plusGroup()) {
                state.survivors[Math.min(a + 1, oldest)] += numbers[a] * Survival.ofYear(f, life.m()[a]);
            }
        }
        System.arraycopy(state.ssb, 0, state.ssb, 1, state.ssb.length - 1);
        state.ssb[0] = truth.ssb(0)[0];
        state.lastYear = year;
        state.lastRecruits = truth.numbers(0, 0);
        state.lastCatch = truth.caught.sum()[0];
        logErrors[place(year)] = shortcut.next(logErrors[place(year) - 1], year, streams);
        RandomGenerator random = streams.of(0, year, Streams.Purpose.SURVEY);
        for (int i = 0; i < surveys.size(); i++) {
            SurveyDesign survey = surveys.get(i);
            logIndices[place(year)][i] = calibrations
                    .get(i)
                    .logValue(
                            survey.measured(place(year), numbers, truth.f[0], state.selectivity, life.m()),
                            survey.scale(),
                            streams.deterministic() ? 0 : random.nextGaussian());
        }
    }
}
