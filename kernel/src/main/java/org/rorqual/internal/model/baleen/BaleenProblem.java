package org.rorqual.internal.model.baleen;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.Specification.Fits;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.BaleenSpecification.FleetUse;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Recruits;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.survey.CorrelatedErrors;
import org.rorqual.internal.model.survey.SurveyChecks;
import org.rorqual.internal.stock.IndexSeries;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;
import org.rorqual.internal.stock.YearlyCatch;

/**
 * BALEEN II's settings bound to data.
 *
 * @param mortality that of the settings, or of the model that this one is chained to
 * @param catches by year from the first, then by {@link #FEMALE} or {@link #MALE} plus {@link #FROM_ALL} if they
 *     come from all aged 1 and over and not from the mature
 * @param uncertainCatches by fleet whose scale is a parameter, its part of the catches
 * @param surveys the estimates over any fixed q
 * @param relativeSeries the abundance series with an estimated q
 */
public record BaleenProblem(
        BaleenSpecification settings,
        int endYear,
        Setting mortality,
        double[][] catches,
        Map<String, double[][]> uncertainCatches,
        @Nullable RecruitmentSeries recruitment,
        List<Survey> surveys,
        Set<String> relativeSeries) {
    public static final int FEMALE = 0;
    public static final int MALE = 1;
    public static final int FROM_ALL = 2;

    static BaleenProblem of(BaleenSpecification settings, StockData data, Notes notes, Fits fits) {
        Recruits recruits = settings.recruits();
        RecruitmentSeries series = recruits == null ? null : series(settings, recruits, data, notes, fits);
        List<Survey> surveys = SurveyChecks.whole(data.estimates(), notes).stream()
                .map(each -> new Survey(
                        each.series(),
                        each.area(),
                        each.year(),
                        each.estimate() / settings.fixedQ(each.series()),
                        each.cv()))
                .toList();
        int first = settings.firstYear();
        int lastRecruits = series == null ? 0 : series.years[series.years.length - 1] + series.halfWidth;
        int end = settings.end(data);
        SurveyChecks.requireYears(data.estimates(), first, end, notes);
        if (series == null && surveys.isEmpty()) {
            notes.problem(notes.place("surveys") + " has no estimate left after leave_out and last_year");
        }
        if (series != null && (series.years[0] - series.halfWidth < first || lastRecruits > end)) {
            notes.problem(notes.place("recruitment") + " covers years outside the model's, " + first + " to " + end);
        }
        notes.stopAtProblems();
        settings.unseen(data)
                .forEach(event -> notes.problem(notes.place("events") + "." + event.name()
                        + ".survival cannot be estimated, since no data follow "
                        + event.years().getFirst() + "; give it as a number"));
        notes.stopAtProblems();
        Setting mortality = settings.mortality();
        if (recruits != null && recruits.chainedYears() != null) {
            SourceModel source = Objects.requireNonNull(series).source;
            mortality = new Setting(
                    source != null
                            ? source.mortality()
                            : Objects.requireNonNull(data.biology().get("M")).at(first, 0),
                    Use.CONSTANT);
        }
        Map<String, Double> fixed = Objects.requireNonNullElse(settings.catchability(), Map.of());
        var problem = new BaleenProblem(
                settings,
                end,
                mortality,
                catches(settings, data, end),
                uncertainCatches(settings, data, end),
                series,
                surveys,
                surveys.stream()
                        .map(Survey::series)
                        .filter(name -> !fixed.containsKey(name))
                        .collect(Collectors.toCollection(TreeSet::new)));
        problem.checkBirths(notes);
        String objection = CorrelatedErrors.objection(surveys, problem.relativeSeries, settings.correlations());
        if (!objection.isEmpty()) {
            notes.problem(notes.place("surveys") + ".correlations " + objection);
            notes.stopAtProblems();
        }
        return problem;
    }

    /** Refuses what no free parameter can bring within births_max. */
    private void checkBirths(Notes notes) {
        Double given = settings.msy().rate();
        double births = Productivity.mostBirths(this, given == null ? 0 : given);
        if (!(given == null ? mortality.estimated() : limitsMove())
                && births > settings.msy().mostBirths()) {
            notes.problem((given == null
                            ? notes.place("maturity") + " needs, at this M and even at an MSYR of 0, "
                            : notes.place("msyr") + " needs, at this M and maturity, ")
                    + Text.number(births) + " calves a year from each mature female, and births_max is "
                    + Text.number(settings.msy().mostBirths()) + "; check those settings, or set births_max = false");
            notes.stopAtProblems();
        }
    }

    /** Whether the MSYRs that the MSYL and the births allow move with another parameter. */
    boolean limitsMove() {
        return mortality.estimated() || settings.msy().level().estimated();
    }

    /** Or from one replicate of a source model to the next. */
    boolean limitsVary() {
        return limitsMove() || (recruitment != null && recruitment.source != null);
    }

    /** A chained model's series comes from its source, unless the data hold a simulated one. */
    private static RecruitmentSeries series(
            BaleenSpecification settings, Recruits recruits, StockData data, Notes notes, Fits fits) {
        List<Integer> years = recruits.years(data);
        // With as many parameters as values the fit is exact, and the likelihood infinite.
        int needed = 2
                + Math.max(1, settings.capacityYears().size())
                + (int) Stream.concat(
                                Stream.of(settings.mortality(), settings.msy().level(), settings.firstDepletion()),
                                settings.dieOffs().stream().map(BaleenSpecification.DieOff::survival))
                        .filter(Setting::estimated)
                        .count();
        if (years.size() < needed) {
            notes.problem(notes.place("recruitment") + " has " + years.size()
                    + " values up to last_year; this model needs at least " + needed);
            notes.stopAtProblems();
        }
        Optional<IndexSeries> given = data.index(BaleenSpecification.RECRUITS);
        SourceModel source = given.isPresent() ? null : fits.source(recruits.age(), recruits.halfWidth(), years);
        return new RecruitmentSeries(
                recruits.age(),
                recruits.halfWidth(),
                years.stream().mapToInt(Integer::intValue).toArray(),
                source != null
                        ? source.numbers()
                        : given.orElseThrow().values().values().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray(),
                source);
    }

    /** The recorded catches up to a year, laid out as a problem's. */
    public static double[][] catches(BaleenSpecification settings, StockData data, int end) {
        return catches(settings, settings.fleets(), data, end);
    }

    public static Map<String, double[][]> uncertainCatches(BaleenSpecification settings, StockData data, int end) {
        Map<String, double[][]> own = new LinkedHashMap<>();
        settings.fleets().stream()
                .filter(FleetUse::uncertain)
                .forEach(fleet -> own.put(fleet.name(), catches(settings, List.of(fleet), data, end)));
        return own;
    }

    private static double[][] catches(BaleenSpecification settings, List<FleetUse> fleets, StockData data, int end) {
        double[][] catches = new double[end - settings.firstYear() + 1][2 * FROM_ALL];
        for (FleetUse fleet : fleets) {
            int column = fleet.takenFrom() == Part.AGES_1_PLUS ? FROM_ALL : 0;
            for (YearlyCatch row : data.fleet(fleet.name()).yearly()) {
                if (fleet.takes(row.year()) && row.year() >= settings.firstYear() && row.year() <= end) {
                    double[] own = catches[row.year() - settings.firstYear()];
                    own[column + FEMALE] += fleet.scale() * (row.females() + fleet.femaleShare() * row.unsexed());
                    own[column + MALE] += fleet.scale() * (row.males() + (1 - fleet.femaleShare()) * row.unsexed());
                }
            }
        }
        return catches;
    }

    /**
     * Numbers at one age, summed over the years from {@code halfWidth} before each listed year to as many after it.
     *
     * @param source a fitted model that the numbers and M came from, and whose bootstrap redraws them
     */
    public record RecruitmentSeries(
            int age,
            int halfWidth,
            int[] years,
            double[] numbers,
            @Nullable SourceModel source) {}

    int years() {
        return endYear - settings.firstYear() + 1;
    }

    /** The levels of K: K1, then one for each ratio. */
    int levels() {
        return Math.max(1, settings.capacityYears().size());
    }
}
