package org.rorqual.internal.model.tanaka;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Specification.Notes;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;

/** Sorts estimates and ages into rounds, each of which has one survey of every stratum. */
public final class Rounds {
    private final TanakaSpecification settings;
    private final StockData data;
    // By stratum and survey, the estimates of each school size.
    private final List<List<List<Abundance>>> byStratum;
    private final int count;

    public Rounds(TanakaSpecification settings, StockData data) {
        this.settings = settings;
        this.data = data;
        byStratum = settings.strata().stream()
                .map(stratum -> List.copyOf(data.estimates().stream()
                        .filter(each -> each.survey().area().equals(stratum))
                        .collect(Collectors.groupingBy(Abundance::year, TreeMap::new, Collectors.toList()))
                        .values()))
                .toList();
        count = byStratum.stream().mapToInt(List::size).min().orElse(0);
    }

    public static boolean belongs(AgeSample row, Survey survey) {
        return row.year() == survey.year()
                && (row.origin().isEmpty()
                        || survey.area().equals("all")
                        || row.origin().equalsIgnoreCase(survey.area()));
    }

    /** The estimates after the last whole round; none if there are too few rounds for a fit. */
    public List<Abundance> spare() {
        return byStratum.stream()
                .filter(_ -> count >= 2)
                .flatMap(own -> own.stream().skip(count).flatMap(List::stream))
                .toList();
    }

    public String whySpare() {
        return "beyond the first " + count + " surveys of each stratum, since a round needs every stratum";
    }

    public Doubt leftOut(Abundance spare) {
        return Doubt.assumed(spare.place() + ": left out as " + whySpare() + ".");
    }

    void check(Notes notes) {
        List<String> series = data.estimates().stream()
                .map(each -> each.survey().series())
                .distinct()
                .toList();
        if (series.size() > 1) {
            notes.problem(
                    notes.place("surveys") + " has the series " + Text.some(series) + "; keep one with leave_out");
        } else if (count < 2) {
            notes.problem(notes.place("surveys") + " must have at least two surveys of every stratum");
        }
        notes.stopAtProblems();
        spare().forEach(each -> notes.raise(leftOut(each)));
        for (int round = 0; round < count; round++) {
            for (int k = 0; k < byStratum.size(); k++) {
                List<Abundance> schools = byStratum.get(k).get(round);
                Abundance first = schools.getFirst();
                int due = byStratum.get(k).getFirst().getFirst().year() + round * settings.interval();
                if (first.year() != due) {
                    notes.problem(first.place() + ": the surveys of "
                            + settings.strata().get(k) + " must be " + settings.interval()
                            + " years apart, so this one should be in " + due);
                }
                if (cells(k, schools, sexes()).stream().anyMatch(cell -> cell.animals() == 0)) {
                    notes.raise(Doubt.assumed(first.place() + ": the survey of "
                            + settings.strata().get(k) + " in " + first.year()
                            + " lacks aged animals, so its round counts for the trend but not for X."));
                }
                agesOf(schools).stream()
                        .filter(row -> isBySchool(schools)
                                && schools.stream()
                                        .noneMatch(each -> each.school().equalsIgnoreCase(row.school())))
                        .findFirst()
                        .ifPresent(row -> notes.problem(
                                notes.place("age_samples") + " has the school size '" + row.school() + "' in "
                                        + first.survey().area() + ", " + first.year() + ", which the surveys lack"));
            }
        }
        notes.stopAtProblems();
    }

    private List<String> sexes() {
        return data.samples().stream().map(AgeSample::sex).distinct().sorted().toList();
    }

    TanakaProblem problem() {
        List<String> sexes = sexes();
        return new TanakaProblem(
                settings,
                IntStream.range(0, count)
                        .mapToObj(round -> IntStream.range(0, byStratum.size())
                                .boxed()
                                .flatMap(k -> cells(k, byStratum.get(k).get(round), sexes).stream())
                                .toList())
                        .toList());
    }

    private List<AgeSample> agesOf(List<Abundance> schools) {
        return data.samples().stream()
                .filter(row -> belongs(row, schools.getFirst().survey()))
                .toList();
    }

    private boolean isBySchool(List<Abundance> schools) {
        return !schools.getFirst().school().isEmpty()
                && agesOf(schools).stream().noneMatch(row -> row.school().isEmpty());
    }

    /** The cells of one survey: by school size if both the estimates and the ages have it, or else pooled. */
    private List<Cell> cells(int stratum, List<Abundance> schools, List<String> sexes) {
        List<AgeSample> own = agesOf(schools);
        int year = schools.getFirst().year();
        if (!isBySchool(schools)) {
            double estimate = schools.stream()
                    .mapToDouble(each -> each.survey().estimate())
                    .sum();
            double variance = schools.stream()
                    .mapToDouble(
                            each -> each.survey().estimate() * each.survey().cv())
                    .map(sd -> sd * sd)
                    .sum();
            return List.of(new Cell(stratum, year, estimate, Math.sqrt(variance) / estimate, counts(own, sexes)));
        }
        return schools.stream()
                .map(each -> new Cell(
                        stratum,
                        year,
                        each.survey().estimate(),
                        each.survey().cv(),
                        counts(
                                own.stream()
                                        .filter(row -> row.school().equalsIgnoreCase(each.school()))
                                        .toList(),
                                sexes)))
                .toList();
    }

    private static double[][] counts(List<AgeSample> rows, List<String> sexes) {
        Function<AgeGroup, Integer> last = ages -> ages.last() == AgeGroup.OPEN ? ages.first() : ages.last();
        double[][] counts = new double[Math.max(1, sexes.size())]
                [rows.stream()
                                .map(AgeSample::ages)
                                .map(last)
                                .max(Comparator.naturalOrder())
                                .orElse(0)
                        + 1];
        for (AgeSample row : rows) {
            for (int age = row.ages().first(); age <= last.apply(row.ages()); age++) {
                counts[sexes.indexOf(row.sex())][age] +=
                        row.animals() / (last.apply(row.ages()) - row.ages().first() + 1);
            }
        }
        return counts;
    }
}
