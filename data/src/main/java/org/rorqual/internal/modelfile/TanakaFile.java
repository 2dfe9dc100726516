package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tanaka.Rounds;
import org.rorqual.internal.model.tanaka.TanakaSpecification;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Trend;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Variance;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Columns;
import org.rorqual.internal.table.Labels;

/** Reads the model file of Tanaka's average mortality. */
record TanakaFile(Section root, TableFiles files) {
    /** Animals of one age group. An empty stratum, school size or sex means that the table is not split by it. */
    private record Aged(
            String stratum, int year, String school, String sex, AgeGroup ages, double animals, Origin origin) {
        AgeSample sample() {
            return new AgeSample(stratum, year, school, sex, ages, animals);
        }
    }

    /** The file of some ages, and for a row of age_samples its line in that table's account. */
    private record Origin(
            TableKey tables, String file, @Nullable Account account, int line) {}

    Contents read() {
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
        var settings = new TanakaSpecification(interval, strata, lowerAges, trends, draws);
        StockData ages =
                StockData.EMPTY.withSamples(aged.stream().map(Aged::sample).toList());
        var rounds = new Rounds(settings, ages.withEstimates(surveys.estimates()));
        List<Abundance> spare = rounds.spare();
        // With a second series, binding says so and nothing is spare.
        if (surveys.lines().stream()
                        .map(line -> line.survey().series())
                        .distinct()
                        .count()
                == 1) {
            spare.forEach(each -> files.raise(rounds.leftOut(each)));
            surveys.drop(line -> spare.contains(line.estimate()), rounds.whySpare());
        }
        listUnused(aged, surveys, strata);
        checkSampleSizes(aged, surveys);
        surveys.checkSizes(
                year -> aged.stream()
                        .filter(row -> row.year == year)
                        .mapToDouble(Aged::animals)
                        .sum(),
                strata.size());
        return new Contents(settings, ages.withEstimates(surveys.estimates()));
    }

    private void checkSampleSizes(List<Aged> aged, SurveyFile surveys) {
        aged.stream()
                .collect(Collectors.groupingBy(row -> row.origin.tables, LinkedHashMap::new, Collectors.toList()))
                .forEach((tables, rows) -> SampleSizes.check(
                        files, tables, surveys.lines().stream().mapToDouble(line -> animals(rows, line))));
    }

    private static double animals(List<Aged> aged, SurveyFile.Line survey) {
        return aged.stream()
                .filter(row -> Rounds.belongs(row.sample(), survey.survey()))
                .mapToDouble(Aged::animals)
                .sum();
    }

    /** Only the ages of a surveyed stratum and year count. A catch table has other years by its nature. */
    private void listUnused(List<Aged> aged, SurveyFile surveys, List<String> strata) {
        int lastYear = root.year("last_year", Section.LAST_YEAR);
        Map<String, TreeSet<Integer>> unsurveyed = new LinkedHashMap<>();
        // Ages that nothing takes may be those that a survey lacks.
        boolean lacking = surveys.lines().stream().anyMatch(line -> animals(aged, line) == 0);
        for (Aged row : aged) {
            if (row.animals == 0
                    || surveys.lines().stream().anyMatch(line -> Rounds.belongs(row.sample(), line.survey()))) {
                continue;
            }
            boolean foreign = !row.stratum.isEmpty()
                    && !strata.equals(List.of("all"))
                    && strata.stream().noneMatch(row.stratum::equalsIgnoreCase);
            boolean asked =
                    foreign ? surveys.hasArea(row.stratum) : row.year > lastYear || surveys.hasDropped(row.year);
            boolean slip = !asked
                    && (lacking
                            || (foreign && strata.stream().anyMatch(name -> Labels.alike(row.stratum, name, true))));
            if (row.origin.account != null) {
                row.origin.account.leaveOutLine(
                        row.origin.line,
                        foreign
                                ? "the stratum '" + row.stratum + "', which has no survey in use"
                                : "ages of a year without a survey in use",
                        slip);
            } else if (unsurveyed
                            .computeIfAbsent(row.origin.file, _ -> new TreeSet<>())
                            .add(row.year)
                    && foreign
                    && !asked) {
                root.section("catches")
                        .problem(row.stratum, "is no stratum of the surveys" + Text.suggestion(row.stratum, strata));
            }
        }
        unsurveyed.forEach(
                (file, years) -> files.leaveOutYears(file, List.copyOf(years), "no survey is in use for them"));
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
                                                new Origin(
                                                        new TableKey(root, "age_samples"),
                                                        name,
                                                        entry.account(),
                                                        entry.line()));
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
            var tables = byStratum ? new TableKey(root.section("catches"), stratum) : new TableKey(root, "catches");
            for (CatchAtAge table :
                    given == null ? List.<CatchAtAge>of() : files.catches(tables.section(), tables.key())) {
                for (int y = 0; y < table.counts().length; y++) {
                    for (int g = 0; g < table.groups().size(); g++) {
                        aged.add(new Aged(
                                stratum,
                                table.firstYear() + y,
                                "",
                                "",
                                table.groups().get(g),
                                table.counts()[y][g],
                                new Origin(tables, table.source(), null, 0)));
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
}
