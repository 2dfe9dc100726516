package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.ClosedLoop;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.capability.Reassessment.Calibration;
import org.rorqual.internal.model.capability.Reassessment.Survey;
import org.rorqual.internal.simd.Elementary;

/**
 * What is seen of the true stock in lane 0: its catch at age, less what goes unreported, and each index as
 * {@code q X^b exp(sigma c z)}. It also keeps the true states, for the shortcut and for the assessments' errors.
 */
final class Monitoring implements ClosedLoop.Observer<Shoal> {
    final List<Survey> surveys;

    private final Shoal.Origin origin;
    private final List<Calibration> best;
    private final int adviceYear;
    private final double unreported;
    private final CatchEquation equation;
    // By year from the last recorded.
    private final double[][] catches;
    private final double[][] logIndices;
    private final FishState[] states;
    private List<Calibration> calibrations;

    private Monitoring(
            Shoal.Origin origin, List<Survey> surveys, List<Calibration> best, Horizon horizon, double unreported) {
        this.origin = origin;
        this.surveys = surveys;
        this.best = best;
        this.unreported = unreported;
        calibrations = best;
        adviceYear = horizon.adviceYear();
        equation = new CatchEquation(origin.life().baranov());
        int years = horizon.lastYear() - origin.state().lastYear + 1;
        catches = new double[years][origin.life().ages()];
        logIndices = new double[years][surveys.size()];
        states = Stream.generate(origin::newState).limit(years).toArray(FishState[]::new);
    }

    static Supplier<Monitoring> of(
            Shoal.Origin origin, Basis basis, List<Survey> surveys, Horizon horizon, double unreported) {
        List<Calibration> best = calibrations(surveys, basis.best());
        return () -> new Monitoring(origin, surveys, best, horizon, unreported);
    }

    private static List<Calibration> calibrations(List<Survey> surveys, Workspace fitted) {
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

    FishState trueState(int year) {
        return states[place(year)];
    }

    @Override
    public void begin(Shoal truth, Streams streams) {
        Workspace member = truth.member();
        calibrations = member == null ? best : calibrations(surveys, member);
        states[0].copy(truth.loaded());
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
            double f = truth.f[0] * state.selectivity[a];
            catches[place(year)][a] = reported * truth.numbers(0, a) * equation.caught(f, life.m()[a]);
            if (a < oldest || life.plusGroup()) {
                state.survivors[Math.min(a + 1, oldest)] += truth.numbers(0, a) * Elementary.exp(-f - life.m()[a]);
            }
        }
        System.arraycopy(state.ssb, 0, state.ssb, 1, state.ssb.length - 1);
        state.ssb[0] = truth.ssb(0)[0];
        state.lastYear = year;
        state.lastRecruits = truth.numbers(0, 0);
        state.lastCatch = truth.landed.sum()[0];
        RandomGenerator random = streams.of(0, year, Streams.Purpose.SURVEY);
        for (int i = 0; i < surveys.size(); i++) {
            Calibration own = calibrations.get(i);
            double error =
                    streams.deterministic() ? 0 : own.sigma() * surveys.get(i).scale() * random.nextGaussian();
            logIndices[place(year)][i] = own.logQ()
                    + own.power() * Elementary.log(measured(surveys.get(i), truth, state.selectivity, place(year)))
                    + error;
        }
    }

    private double measured(Survey survey, Shoal truth, double[] selectivity, int after) {
        double[] unit = survey.unit()[Math.min(after, survey.unit().length) - 1];
        double sum = 0;
        double largest = 0;
        for (int a = 0; a < selectivity.length; a++) {
            largest = Math.max(largest, selectivity[a]);
            if (unit[a] > 0) {
                double z = truth.f[0] * selectivity[a] + origin.life().in(after).m()[a];
                double surviving = Double.isNaN(survey.timing())
                        ? CatchEquation.dying(z) / z
                        : Elementary.exp(-survey.timing() * z);
                sum += unit[a] * (survey.byFishery() ? selectivity[a] : 1) * surviving * truth.numbers(0, a);
            }
        }
        return survey.byFishery() ? sum / largest : sum;
    }
}
