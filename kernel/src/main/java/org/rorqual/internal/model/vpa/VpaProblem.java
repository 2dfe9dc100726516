package org.rorqual.internal.model.vpa;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.survey.SurveyChecks;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.FleetCatch;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;

/**
 * ADAPT-VPA's settings bound to data.
 *
 * @param catchability that of the settings, but 1 for a relative series that is the only one
 */
public record VpaProblem(
        VpaSpecification settings,
        int lastYear,
        int blockYear,
        List<Fleet> fleets,
        List<Survey> surveys,
        List<AgePair> pairs,
        Map<String, Double> catchability) {
    private static final int MOST_SHARES = 3000;

    /** One fleet's settings with its data. Without samples, its ages are in proportion to its catches. */
    public record Fleet(
            String name,
            List<CatchAtAge> catches,
            int firstYear,
            int lastYear,
            @Nullable Sampling sampling,
            Map<Integer, Double> numbersAged,
            List<AgeSample> samples) {}

    /** The model ends with the last catch or survey. */
    public static VpaProblem of(VpaSpecification settings, StockData data) {
        List<Fleet> fleets = settings.fleets().stream()
                .map(use -> {
                    FleetCatch own = data.fleet(use.name());
                    return new Fleet(
                            use.name(),
                            own.atAge(),
                            use.firstYear(),
                            use.lastYear(),
                            use.sampling(),
                            own.numbersAged(),
                            data.samples().stream()
                                    .filter(sample -> sample.origin().equals(use.name()))
                                    .toList());
                })
                .toList();
        List<Survey> surveys = data.estimates().stream().map(Abundance::survey).toList();
        int lastYear = IntStream.concat(
                        surveys.stream().mapToInt(Survey::year),
                        fleets.stream()
                                .flatMapToInt(fleet -> fleet.catches.stream()
                                        .filter(table -> table.counts().length > 0)
                                        .mapToInt(table -> Math.min(table.lastYear(), fleet.lastYear))))
                .max()
                .orElse(0);
        int firstListed = fleets.stream()
                .flatMap(fleet -> fleet.catches.stream())
                .mapToInt(CatchAtAge::firstYear)
                .min()
                .orElse(0);
        Map<String, Double> catchability = new HashMap<>(settings.catchability());
        unanchored(settings, surveys).forEach(series -> catchability.put(series, 1.0));
        return new VpaProblem(
                settings,
                lastYear,
                Objects.requireNonNullElse(settings.blockYear(), firstListed),
                fleets,
                surveys,
                data.pairs(),
                catchability);
    }

    /** The series, if all of them are relative. */
    private static List<String> unanchored(VpaSpecification settings, List<Survey> surveys) {
        List<String> series = surveys.stream().map(Survey::series).distinct().toList();
        return series.stream().anyMatch(settings.catchability()::containsKey) ? List.of() : series;
    }

    /** The same problem as a joint density. */
    public VpaProblem asDensity(Set<String> estimated) {
        return new VpaProblem(settings.asDensity(estimated), lastYear, blockYear, fleets, surveys, pairs, catchability);
    }

    void check(StockData data, Notes notes) {
        SurveyChecks.whole(data.estimates(), notes);
        for (String area : settings.areas()) {
            if (surveys.stream().noneMatch(survey -> survey.area().equals(area))) {
                notes.problem(notes.place("areas") + " includes " + area
                        + ", which has no estimate left after leave_out and last_year");
            }
        }
        surveys.stream()
                .map(Survey::area)
                .filter(area -> !settings.areas().contains(area))
                .forEach(area -> notes.problem(notes.place("areas") + " lacks " + area + ", which has estimates"));
        List<String> relative = unanchored(settings, surveys);
        if (relative.size() > 1) {
            notes.problem(notes.place("surveys", "q")
                    + " is estimated for every series; fix one, or nothing sets the size of the stock");
        } else if (relative.size() == 1) {
            notes.raise(Doubt.refused(
                    notes.place("surveys", "q") + " is estimated for " + relative.getFirst()
                            + ", the only series in use, so nothing sets the size of the stock.",
                    new Doubt.Way("If it is absolute", "surveys.q." + Text.key(relative.getFirst()), 1)));
        }
        notes.stopAtProblems();
        checkYears(data, notes);
    }

    private void checkYears(StockData data, Notes notes) {
        int firstCatch = notes.placed(() -> Calendar.firstCatchYear(this));
        StockRecruitment recruitment = settings.stockRecruitment();
        if (recruitment != null
                && (recruitment.firstYear() > firstCatch || recruitment.firstYear() + settings.step() > lastYear)) {
            notes.problem(notes.place("stock_recruitment", "first_year")
                    + " must be unexploited, so no later than the first catch in " + firstCatch
                    + ", and before the last year");
            notes.stopAtProblems();
        }
        // That of the equilibrium, or in which the oldest cohort is recruited.
        int firstYear = Calendar.of(this).year(-1) + 1;
        SurveyChecks.requireYears(data.estimates(), firstYear, lastYear, notes);
        long shares = surveys.stream().map(Survey::year).distinct().count()
                * settings.areas().size();
        if (lastYear - firstYear >= StockModel.MOST_YEARS || shares > MOST_SHARES) {
            notes.problem(notes.place("last_year") + " gives a model of " + (lastYear - firstYear + 1) + " years and "
                    + shares + " area shares; the limits are " + StockModel.MOST_YEARS + " and " + MOST_SHARES);
        }
        notes.stopAtProblems();
    }
}
