package org.rorqual.internal.future.fish;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.fishery.SurveyDesign;
import org.rorqual.internal.future.Assessor;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Reassessment;

/** Assesses by refitting to the data so far, from the last solution. Each last year has a workspace of its own, which is kept. */
final class Refits implements Assessments {
    private final FishState recorded;
    private final Monitoring monitoring;
    private final Set<String> recordedAhead;
    private final List<Assessor.Refit> fits;
    private final double[] start;
    private final double[] solution;
    private final double[] trying;

    private Refits(FishState recorded, Monitoring monitoring, Set<String> recordedAhead, List<Assessor.Refit> fits) {
        this.recorded = recorded;
        this.monitoring = monitoring;
        this.recordedAhead = recordedAhead;
        this.fits = fits;
        start = fits.isEmpty() ? new double[0] : fits.getFirst().start();
        solution = start.clone();
        trying = start.clone();
    }

    /** Binds the longer data once, for all threads. Takes the assessor's fit of the recorded data. */
    static Function<Monitoring, Assessments> of(
            Assessor assessor, FishState recorded, List<SurveyDesign> surveys, int lastYear) {
        Map<String, Schedule> schedules =
                surveys.stream().collect(Collectors.toMap(SurveyDesign::name, SurveyDesign::schedule));
        Reassessment first = Reassessment.of(assessor.basis().best());
        List<Supplier<Assessor.Refit>> bound = IntStream.rangeClosed(recorded.lastYear + 1, lastYear)
                .mapToObj(year -> assessor.refits(first.lengthened(assessor.recorded(), year, schedules)))
                .toList();
        // A recorded value of the next year stays only if the fit used it.
        Set<String> ahead = surveys.stream()
                .map(SurveyDesign::name)
                .filter(name -> first.fits(name, recorded.lastYear + 1))
                .collect(Collectors.toSet());
        return monitoring -> new Refits(
                recorded, monitoring, ahead, bound.stream().map(Supplier::get).toList());
    }

    @Override
    public boolean assess(int year, FishState state) {
        if (year == recorded.lastYear) {
            System.arraycopy(start, 0, solution, 0, start.length);
            state.copy(recorded);
            return true;
        }
        Assessor.Refit fit = fits.get(year - recorded.lastYear - 1);
        Reassessment model = Reassessment.of(fit.workspace());
        for (int y = recorded.lastYear + 1; y <= year; y++) {
            model.replaceCatch(y, monitoring.catchAtAge(y));
            for (int i = 0; i < monitoring.surveys.size(); i++) {
                String name = monitoring.surveys.get(i).name();
                if (y > recorded.lastYear + 1 || !recordedAhead.contains(name)) {
                    model.replaceIndex(name, y, monitoring.logIndex(i, y));
                }
            }
        }
        System.arraycopy(solution, 0, trying, 0, solution.length);
        if (!fit.from(trying)) {
            return false;
        }
        FishDynamics.of(fit.workspace()).read(state);
        if (state.isFinite()) {
            System.arraycopy(trying, 0, solution, 0, solution.length);
        }
        return state.isFinite();
    }
}
