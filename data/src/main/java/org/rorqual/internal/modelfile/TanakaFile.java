package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.model.AgeGroup;
import org.rorqual.internal.model.CatchAtAge;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tanaka.Tanaka;
import org.rorqual.internal.model.tanaka.TanakaProblem;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.model.tanaka.TanakaProblem.Trend;
import org.rorqual.internal.model.tanaka.TanakaProblem.Variance;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Columns;

/** Reads the model file of Tanaka's average mortality. */
record TanakaFile(Section root, TableFiles files) {
    /** Animals of one age group. An empty stratum, school size or sex means that the table is not split by it. */
    private record Aged(
            String stratum, int year, String school, String sex, AgeGroup ages, double animals, Origin origin) {}

    /** The file of some ages, and for a row of age_samples its line in that table's account. */
    private record Origin(String file, @Nullable Account account, int line) {}

    /** Returns what builds the model, once the whole file has been found free of problems. */
    Supplier<StockModel> read() {
        root.require("interval", "the years between two surveys of a stratum");
        int interval = root.integer("interval", 1, 1, 50);
        List<Integer> lowerAges = root.integers("lower_ages", List.of(), 0, Section.OLDEST);
        if (lowerAges.isEmpty()) {
            root.problem("lower_ages", "is missing; give the youngest age to average over, or several");
        }
        var surveys = new SurveyFile(root, files);
        List<String> strata = surveys.keepAreas(root, "strata");
        surveys.keepUpTo(root.year("last_year", Section.LAST_YEAR));
        List<Aged> aged = ages(strata);
        int oldest = lowerAges.stream().mapToInt(b -> b + interval).max().orElse(0);
        aged.stream()
                .map(Aged::ages)
                .filter(ages -> ages.last() == AgeGroup.OPEN && ages.first() < oldest)
                .findFirst()
                .ifPresent(ages -> root.problem(
                        "lower_ages",
                        "needs the animals aged " + oldest + " and over, but the ages end in the group "
                                + ages.label()));
        List<Trend> trends = trends(strata.size());
        int draws = root.integer("variance_draws", 1000, 10, 1_000_000);
        return () -> {
            List<List<Cell>> rounds = rounds(surveys, strata, interval, aged);
            root.problems.throwIfAny();
            listUnused(aged, surveys, strata);
            surveys.warnIfBelow(
                    year -> aged.stream()
                            .filter(row -> row.year == year)
                            .mapToDouble(Aged::animals)
                            .sum(),
                    strata.size());
            return ModelFile.placed(
                    root,
                    () -> Tanaka.model(
                            new TanakaProblem(interval, strata, rounds, lowerAges, trends, draws), Fitter::estimates));
        };
    }

    /** Only the ages of a surveyed stratum and year count. A catch table has other years by its nature. */
    private void listUnused(List<Aged> aged, SurveyFile surveys, List<String> strata) {
        int lastYear = root.year("last_year", Section.LAST_YEAR);
        Map<String, TreeSet<Integer>> unsurveyed = new LinkedHashMap<>();
        for (Aged row : aged) {
            if (row.animals == 0 || surveys.lines().stream().anyMatch(line -> belongs(row, line.survey()))) {
                continue;
            }
            boolean foreign = !row.stratum.isEmpty()
                    && !strata.equals(List.of("all"))
                    && strata.stream().noneMatch(row.stratum::equalsIgnoreCase);
            boolean asked =
                    foreign ? surveys.hasArea(row.stratum) : row.year > lastYear || surveys.hasDropped(row.year);
            if (row.origin.account != null) {
                row.origin.account.leaveOutLine(
                        row.origin.line,
                        foreign
                                ? "the stratum '" + row.stratum + "', which has no survey in use"
                                : "ages of a year without a survey in use",
                        !asked);
            } else if (unsurveyed
                            .computeIfAbsent(row.origin.file, _ -> new TreeSet<>())
                            .add(row.year)
                    && foreign
                    && !asked) {
                files.warn(root.section("catches").place(row.stratum) + " is left out: the surveys have no such stratum"
                        + Text.suggestion(row.stratum, strata));
            }
        }
        unsurveyed.forEach(
                (file, years) -> files.leaveOutYears(file, List.copyOf(years), "no survey is in use for them"));
    }

    private static boolean belongs(Aged row, Survey survey) {
        return row.year == survey.year()
                && (row.stratum.isEmpty()
                        || survey.area().equals("all")
                        || row.stratum.equalsIgnoreCase(survey.area()));
    }

    private List<Trend> trends(int strata) {
        Section section = root.section("trend");
        String rate = section.choice("rate", "choose", "estimate", "zero");
        String variance = section.choice("variance", "choose", "separate", "common", "none");
        List<Trend> trends = new ArrayList<>();
        for (boolean free : rate.equals("choose") ? List.of(true, false) : List.of(rate.equals("estimate"))) {
            for (Variance form : Variance.values()) {
                if (variance.equals("choose")
                        ? strata > 1 || form != Variance.SEPARATE
                        : variance.equalsIgnoreCase(form.name())) {
                    trends.add(new Trend(free, form));
                }
            }
        }
        return trends;
    }

    private List<Aged> ages(List<String> strata) {
        List<Aged> aged = new ArrayList<>();
        if (root.has("age_samples")) {
            if (root.has("catches")) {
                root.problem("age_samples", "and catches are alternatives; give one");
            }
            Map<Object, String> seen = new HashMap<>();
            files.all(
                            root,
                            "age_samples",
                            (inputs, name, options) -> Columns.read(
                                    inputs,
                                    name,
                                    options,
                                    new Columns.Kind(
                                            List.of("year", "age"), List.of("catch"), List.of("area", "school", "sex")),
                                    entry -> {
                                        var row = new Aged(
                                                entry.label("area"),
                                                entry.year(),
                                                entry.label("school"),
                                                entry.label("sex").toLowerCase(Locale.ROOT),
                                                entry.ages(),
                                                entry.count("catch"),
                                                new Origin(name, entry.account(), entry.line()));
                                        Columns.requireNew(
                                                seen,
                                                List.of(row.stratum(), row.year(), row.school(), row.sex(), row.ages()),
                                                entry.place(),
                                                "age " + row.ages().label() + " in " + row.year());
                                        return row;
                                    }))
                    .forEach(aged::addAll);
            aged.stream()
                    .collect(Collectors.groupingBy(
                            row -> List.of(row.stratum(), row.year(), row.school(), row.sex()),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .values()
                    .forEach(this::requireDisjoint);
            if (strata.size() > 1 && aged.stream().anyMatch(row -> row.stratum().isEmpty())) {
                root.problem("age_samples", "needs a column 'stratum', since the surveys have several");
            }
            return aged;
        }
        root.require("catches", "a table of catch at age for each stratum, or age_samples");
        Node given = root.get("catches");
        boolean byStratum =
                given != null && !given.keys().isEmpty() && !given.keys().containsKey("file");
        if (given != null && !byStratum && strata.size() > 1) {
            root.problem(
                    "catches",
                    "must name a table for each stratum, as in catches." + strata.getFirst() + " = \"table.csv\"");
        }
        for (String stratum : byStratum
                ? root.section("catches").keys().stream()
                        .filter(root.section("catches")::has)
                        .toList()
                : List.of("")) {
            for (CatchAtAge table : byStratum
                    ? files.catches(root.section("catches"), stratum)
                    : given == null ? List.<CatchAtAge>of() : files.catches(root, "catches")) {
                for (int y = 0; y < table.counts().length; y++) {
                    for (int g = 0; g < table.groups().size(); g++) {
                        aged.add(new Aged(
                                stratum,
                                table.firstYear() + y,
                                "",
                                "",
                                table.groups().get(g),
                                table.counts()[y][g],
                                new Origin(table.source(), null, 0)));
                    }
                }
            }
        }
        return aged;
    }

    private void requireDisjoint(List<Aged> sample) {
        List<AgeGroup> groups = sample.stream()
                .map(Aged::ages)
                .sorted(Comparator.comparingInt(AgeGroup::first))
                .toList();
        AgeGroup.firstOverlap(groups)
                .ifPresent(i -> root.problem(
                        "age_samples",
                        "has the overlapping ages " + groups.get(i - 1).label() + " and "
                                + groups.get(i).label() + " in "
                                + sample.getFirst().year()));
    }

    private List<List<Cell>> rounds(SurveyFile surveys, List<String> strata, int interval, List<Aged> aged) {
        List<String> series = surveys.lines().stream()
                .map(line -> line.survey().series())
                .distinct()
                .toList();
        if (series.size() > 1) {
            throw new InputException(
                    root.place("surveys") + " has the series " + Text.some(series) + "; keep one with leave_out");
        }
        List<List<List<SurveyFile.Line>>> byStratum = strata.stream()
                .map(stratum -> List.copyOf(surveys.lines().stream()
                        .filter(line -> line.survey().area().equals(stratum))
                        .collect(Collectors.groupingBy(line -> line.survey().year(), TreeMap::new, Collectors.toList()))
                        .values()))
                .toList();
        int count = byStratum.stream().mapToInt(List::size).min().orElse(0);
        if (count < 2) {
            throw new InputException(root.place("surveys") + " must have at least two surveys of every stratum");
        }
        List<SurveyFile.Line> spare = byStratum.stream()
                .flatMap(own -> own.stream().skip(count).flatMap(List::stream))
                .toList();
        surveys.drop(
                spare::contains,
                "beyond the first " + count + " surveys of each stratum, since a round needs every stratum",
                true);
        List<List<Cell>> rounds = new ArrayList<>();
        for (int round = 0; round < count; round++) {
            List<Cell> cells = new ArrayList<>();
            for (int k = 0; k < strata.size(); k++) {
                SurveyFile.Line line = byStratum.get(k).get(round).getFirst();
                int due = byStratum.get(k).getFirst().getFirst().survey().year() + round * interval;
                if (line.survey().year() != due) {
                    root.problems.add(line.place() + ": the surveys of " + strata.get(k) + " must be " + interval
                            + " years apart, so this one should be in " + due);
                }
                cells.addAll(cells(k, byStratum.get(k).get(round), aged));
            }
            rounds.add(cells);
        }
        return rounds;
    }

    /** The cells of one survey: by school size if both the estimates and the ages have it, or else pooled. */
    private List<Cell> cells(int stratum, List<SurveyFile.Line> lines, List<Aged> all) {
        Survey first = lines.getFirst().survey();
        List<Aged> own = all.stream().filter(row -> belongs(row, first)).toList();
        List<String> sexes = all.stream().map(Aged::sex).distinct().sorted().toList();
        if (lines.getFirst().school().isEmpty()
                || own.stream().anyMatch(row -> row.school().isEmpty())) {
            double estimate =
                    lines.stream().mapToDouble(line -> line.survey().estimate()).sum();
            double variance = lines.stream()
                    .mapToDouble(
                            line -> line.survey().estimate() * line.survey().cv())
                    .map(sd -> sd * sd)
                    .sum();
            return List.of(
                    new Cell(stratum, first.year(), estimate, Math.sqrt(variance) / estimate, counts(own, sexes)));
        }
        own.stream()
                .filter(row -> lines.stream().noneMatch(line -> line.school().equalsIgnoreCase(row.school())))
                .findFirst()
                .ifPresent(row -> root.problem(
                        "age_samples",
                        "has the school size '" + row.school() + "' in " + first.area() + ", " + first.year()
                                + ", which the surveys lack"));
        return lines.stream()
                .map(line -> new Cell(
                        stratum,
                        first.year(),
                        line.survey().estimate(),
                        line.survey().cv(),
                        counts(
                                own.stream()
                                        .filter(row -> row.school().equalsIgnoreCase(line.school()))
                                        .toList(),
                                sexes)))
                .toList();
    }

    private static double[][] counts(List<Aged> rows, List<String> sexes) {
        Function<AgeGroup, Integer> last = ages -> ages.last() == AgeGroup.OPEN ? ages.first() : ages.last();
        double[][] counts = new double[Math.max(1, sexes.size())]
                [rows.stream()
                                .map(Aged::ages)
                                .map(last)
                                .max(Comparator.naturalOrder())
                                .orElse(0)
                        + 1];
        for (Aged row : rows) {
            for (int age = row.ages().first(); age <= last.apply(row.ages()); age++) {
                counts[sexes.indexOf(row.sex())][age] +=
                        row.animals() / (last.apply(row.ages()) - row.ages().first() + 1);
            }
        }
        return counts;
    }
}
