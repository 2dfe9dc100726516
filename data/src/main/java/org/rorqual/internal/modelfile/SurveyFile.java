package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.Survey;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Columns;
import org.rorqual.internal.table.Labels;

/** The [surveys] table of a model file: the abundance estimates that it selects, and each series' catchability. */
final class SurveyFile {
    /** An estimate with its place in the table, and its school size if the table has them. */
    record Line(Survey survey, String school, String place, int number, Account account) {
        Abundance estimate() {
            return new Abundance(survey, school, place);
        }
    }

    private static final Columns.Kind KIND =
            new Columns.Kind(List.of("year"), List.of("estimate", "cv"), List.of("survey", "area", "school"));

    /** Less than the 90 years that two swapped digits add, as in 2102 for 2012. */
    private static final int LONGEST_SILENCE = 60;

    private final Section section;
    private final TableFiles files;
    private final SurveyNames spelling;
    private final List<Line> all = new ArrayList<>();
    private final Map<String, Double> catchability = new HashMap<>();
    private final Set<String> estimated = new HashSet<>();
    private List<Line> lines;

    /** Reads the estimates in a fixed order, so that the order of the rows changes no result. */
    SurveyFile(Section root, TableFiles files) {
        section = root.section("surveys");
        Map<Object, String> seen = new HashMap<>();
        this.files = files;
        spelling = new SurveyNames(section);
        double scale = section.number("scale", 1, 1e-9, 1e9);
        Function<Columns.Entry, Optional<Line>> reader = entry -> {
            if (entry.lacks("estimate", "cv", "se")) {
                entry.account().leaveOutLine(entry.line(), "no estimate was made", false);
                return Optional.empty();
            }
            String series = entry.has("survey") ? spelling.of(entry.label("survey")) : "survey";
            String area = entry.has("area") ? spelling.of(entry.label("area")) : "all";
            var survey = new Survey(series, area, entry.year(), scale * entry.positive("estimate"), entry.cv());
            Columns.requireNew(
                    seen,
                    List.of(series, area, survey.year(), entry.label("school")),
                    entry.place(),
                    "the estimate for " + series + ", " + area + ", " + survey.year());
            return Optional.of(new Line(survey, entry.label("school"), entry.place(), entry.line(), entry.account()));
        };
        // A scale of hundreds is itself a change of unit, which a heading must not make a second time.
        files.all(
                        section,
                        "file",
                        (inputs, name, options) ->
                                Columns.read(inputs, name, scale >= 100 ? options.orUnit(1) : options, KIND, reader))
                .forEach(rows -> {
                    if (rows.stream().allMatch(Optional::isEmpty)) {
                        section.problem("file", "names a table without any estimate");
                    }
                    rows.forEach(row -> row.ifPresent(all::add));
                });
        all.sort(Comparator.comparing(Line::estimate, Abundance.ORDER));
        lines = all;
        spelling.finish();
        leaveOut();
    }

    private List<String> names(Function<Survey, String> field) {
        return all.stream()
                .map(line -> field.apply(line.survey()))
                .distinct()
                .sorted()
                .toList();
    }

    private Optional<Line> firstInUse(Function<Survey, String> field, String name) {
        return lines.stream()
                .filter(line -> field.apply(line.survey()).equals(name))
                .findFirst();
    }

    private Optional<String> lookalike(Function<Survey, String> field, String name) {
        return SurveyNames.lookalike(
                name, all.stream().map(line -> field.apply(line.survey())).toList());
    }

    /** One more item of leave_out. */
    private Way leavingOut(String meaning, String... items) {
        Node given = section.get("leave_out");
        Stream<Node> others = given == null || !section.has("leave_out") ? Stream.empty() : given.items().stream();
        return new Way(
                meaning,
                section.dotted("leave_out"),
                Stream.concat(others.map(Node::toml), Stream.of(items)).collect(Collectors.joining(", ", "[", "]")));
    }

    /** Whether the table has an area, even one that is not in use. */
    boolean hasArea(String area) {
        return names(Survey::area).stream().anyMatch(area::equalsIgnoreCase);
    }

    /** Whether an estimate of this year is not in use. */
    boolean hasDropped(int year) {
        return all.stream().anyMatch(line -> line.survey().year() == year && !lines.contains(line));
    }

    /** Drops some estimates, and lists them in their tables' accounts. */
    void drop(Predicate<Line> which, String reason) {
        lines.stream().filter(which).forEach(line -> line.account.leaveOutLine(line.number, reason, false));
        lines = lines.stream().filter(which.negate()).toList();
    }

    /** The table's own spelling of a name; records a problem if the table lacks it. */
    private String known(Section owner, String key, String name, List<String> names) {
        Optional<String> match = names.stream().filter(name::equalsIgnoreCase).findFirst();
        if (match.isEmpty() && !all.isEmpty()) {
            owner.problem(key, "names '" + name + "', but the survey table has only " + Text.some(names));
        }
        return match.orElse(name);
    }

    private void leaveOut() {
        Node given = section.get("leave_out");
        List<Node> items = given == null || !section.has("leave_out") ? List.of() : given.items();
        for (int i = 0; i < items.size(); i++) {
            Section rule = section.child("leave_out[" + (i + 1) + "]", items.get(i));
            String series = items.get(i).value() instanceof String name ? name : rule.text("series", "");
            String area = rule.text("area", "");
            int year = rule.year("year", -1);
            Predicate<Line> matches = line -> (series.isEmpty()
                            || series.equalsIgnoreCase(line.survey().series()))
                    && (area.isEmpty() || area.equalsIgnoreCase(line.survey().area()))
                    && (year < 0 || year == line.survey().year());
            if (series.isEmpty() && area.isEmpty() && year < 0) {
                section.problem(
                        "leave_out",
                        "must list series, or tables such as " + Message.toml("{ series = \"IDCR\", year = 1998 }"));
            } else if (!all.isEmpty() && all.stream().noneMatch(matches)) {
                section.problem("leave_out", "has an item, number " + (i + 1) + ", that matches no estimate");
            }
            drop(matches, "as surveys.leave_out asks");
        }
    }

    /** Keeps the areas listed at a key, or all if there are none, and returns them as the table spells them. */
    List<String> keepAreas(Section root, String key) {
        List<String> present = names(Survey::area);
        List<String> listed = root.texts(key).stream()
                .map(area -> known(root, key, area, present))
                .distinct()
                .toList();
        List<String> areas = listed.isEmpty() ? unlisted(root.dotted(key), present) : listed;
        for (String area :
                present.stream().filter(name -> !areas.contains(name)).toList()) {
            Predicate<Line> own = line -> line.survey().area().equals(area);
            boolean lone = all.stream().filter(own).count() == 1;
            firstInUse(Survey::area, area)
                    .ifPresent(line -> areas.stream()
                            .filter(kept -> Labels.alike(area, kept, lone))
                            .findFirst()
                            .ifPresent(kept -> files.raise(Doubt.refused(
                                    line.place + ": the area '" + area + "' is not in `" + key + "`, but looks like '"
                                            + kept + "'.",
                                    spelling.same(area, kept),
                                    leavingOut("If it is another", "{ area = " + Text.quoted(area) + " }")))));
            drop(
                    own,
                    "the area '" + area
                            + (listed.isEmpty() ? "', the sum of the others" : "', which `" + key + "` does not list"));
        }
        return areas;
    }

    /** The areas of a file that lists none: all those of the table, but for their sum. */
    private List<String> unlisted(String key, List<String> present) {
        List<String> areas = new ArrayList<>(present);
        for (String area : present.size() > 1 ? present : List.<String>of()) {
            String place = firstInUse(Survey::area, area).map(Line::place).orElse("");
            List<String> others =
                    present.stream().filter(name -> !name.equals(area)).toList();
            Optional<String> near = lookalike(Survey::area, area);
            if (place.isEmpty()) {
                continue;
            }
            if (Labels.isTotal(area) && isSum(area)) {
                areas.remove(area);
                files.raise(Doubt.assumed(place + ": '" + area + "' is the sum of the other areas, and is left out."));
            } else if (Labels.isTotal(area)) {
                files.raise(Doubt.refused(
                        place + ": '" + area + "' sounds like the whole stock, but is not the sum of the other areas.",
                        new Way("To fit the others", key, SurveyNames.list(others)),
                        new Way("To fit it alone", key, SurveyNames.list(List.of(area))),
                        new Way("If it is one more area", key, SurveyNames.list(present))));
            } else if (near.isPresent()) {
                files.raise(Doubt.refused(
                        place + ": the area '" + area + "' looks like '" + near.get() + "'.",
                        spelling.same(area, near.get()),
                        new Way("If it is another", key, SurveyNames.list(present))));
            }
        }
        return areas;
    }

    private boolean isSum(String area) {
        return all.stream()
                .map(Line::survey)
                .filter(total -> total.area().equals(area))
                .allMatch(total -> {
                    Map<Boolean, Double> sums = all.stream()
                            .map(Line::survey)
                            .filter(part ->
                                    part.year() == total.year() && part.series().equals(total.series()))
                            .collect(Collectors.partitioningBy(
                                    part -> part.area().equals(area), Collectors.summingDouble(Survey::estimate)));
                    return Math.abs(sums.getOrDefault(false, 0.0) / sums.getOrDefault(true, 0.0) - 1) < Doubt.MATTERS;
                });
    }

    /** For a model without areas. */
    void keepWholeStock(Section root) {
        if (keepAreas(root, "areas").size() > 1) {
            root.problem("areas", "must name the one area of the survey table that holds the whole stock");
        }
    }

    void keepUpTo(int lastYear) {
        drop(line -> line.survey().year() > lastYear, "after last_year");
    }

    /** Reads each series' q, which is 1 unless given, or if it is cleared with {@code false}. */
    void readCatchability() {
        Section q = section.section("q");
        List<String> series = names(Survey::series);
        series.forEach(name -> catchability.put(name, 1.0));
        for (String key : q.keys().stream().filter(q::has).toList()) {
            String name = known(q, key, key, series);
            Double fixed = q.fixedOrEstimated(key, 1.0, 1e-9, 1e9);
            if (Reading.isOfRun(q.place(key))
                    && firstInUse(Survey::series, name).isEmpty()) {
                q.idle("no estimate of " + name + " is in use", key);
            }
            catchability.compute(name, (_, _) -> fixed);
            if (fixed == null) {
                estimated.add(name);
            }
        }
        series.stream()
                .filter(name -> q.keys().stream().noneMatch(name::equalsIgnoreCase))
                .forEach(name -> firstInUse(Survey::series, name)
                        .ifPresent(line ->
                                lookalike(Survey::series, name).ifPresent(other -> doubtSeries(line, other, q))));
    }

    /**
     * A lone series is absolute. So a scenario that leaves one series of the base case makes it so, unless it says otherwise.
     *
     * @param own the keys of [surveys] that the scenario itself has
     */
    void anchorWhatIsLeft(Node own) {
        List<String> left =
                lines.stream().map(line -> line.survey().series()).distinct().toList();
        if (own.keys().containsKey("leave_out")
                && !own.keys().containsKey("q")
                && left.size() == 1
                && all.stream()
                        .anyMatch(line -> catchability.containsKey(line.survey().series()))
                && estimated.remove(left.getFirst())) {
            catchability.put(left.getFirst(), 1.0);
            files.raise(Doubt.assumed(
                    section.place("leave_out") + " leaves " + left.getFirst() + " alone, so it is absolute (q = 1)."));
        }
    }

    /** A name makes no difference between two series that are both in use and absolute. */
    private void doubtSeries(Line line, String other, Section q) {
        String name = line.survey().series();
        String text = line.place + ": the series '" + name + "' looks like '" + other + "'";
        files.raise(
                catchability.getOrDefault(other, 0.0) == 1
                                && firstInUse(Survey::series, other).isPresent()
                        ? Doubt.harmless(text + ". Both are absolute.")
                        : Doubt.refused(
                                text + ", which is fitted otherwise.",
                                spelling.same(name, other),
                                new Way("If it is another, and absolute", q.dotted(name), 1)));
    }

    Map<String, Double> catchability() {
        return Map.copyOf(catchability);
    }

    List<Line> lines() {
        return lines;
    }

    List<Abundance> estimates() {
        return lines.stream().map(Line::estimate).toList();
    }

    /** Refuses estimates that have fractions and are all far below the largest catch, as those in thousands are. */
    private void refuseThousands(double largestCatch) {
        List<Survey> absolute = lines.stream()
                .map(Line::survey)
                .filter(survey ->
                        !estimated.contains(survey.series()) && catchability.getOrDefault(survey.series(), 1.0) == 1)
                .toList();
        if (!section.has("scale")
                && absolute.stream().anyMatch(survey -> survey.estimate() % 1 > 0)
                && absolute.stream().allMatch(survey -> 10 * survey.estimate() < largestCatch)) {
            files.raise(Doubt.refused(
                    lines.getFirst().place
                            + ": the estimates have fractions, and none is a tenth of the largest catch, "
                            + Text.number(largestCatch) + ".",
                    new Way("If they are in thousands", section.dotted("scale"), 1000),
                    new Way("If they are animals", section.dotted("scale"), 1)));
        }
    }

    /** Of a whole stock, since the numbers in a part of it may leap. */
    private void refuseSlips() {
        for (String series : names(Survey::series)) {
            Map<Integer, Line> byYear = new TreeMap<>();
            lines.stream()
                    .filter(line -> line.survey().series().equals(series) && line.school.isEmpty())
                    .forEach(line -> byYear.put(line.survey().year(), line));
            List<Integer> years = UnitSlip.years(
                    byYear.keySet().stream().mapToInt(year -> year),
                    year -> Objects.requireNonNull(byYear.get(year)).survey().estimate());
            byYear.keySet().retainAll(years);
            byYear.values()
                    .forEach(line -> files.raise(Doubt.refused(
                            line.place + ": the estimate, "
                                    + Text.number(line.survey().estimate()) + ", is " + UnitSlip.FINDING
                                    + ". Give all years in one unit.",
                            line.account.asWritten("If it is right", List.of(line.number)))));
        }
    }

    /** A model runs to its last estimate, so a mistyped year moves every result of the last year. */
    private void refuseStrayYear(IntToDoubleFunction caught) {
        List<Line> latest = lines.stream()
                .sorted(Comparator.comparingInt(line -> -line.survey().year()))
                .limit(2)
                .toList();
        if (latest.size() < 2) {
            return;
        }
        Line last = latest.getFirst();
        int year = last.survey().year();
        if (year - latest.getLast().survey().year() > LONGEST_SILENCE
                && IntStream.rangeClosed(year - LONGEST_SILENCE, year).allMatch(y -> caught.applyAsDouble(y) == 0)) {
            files.raise(Doubt.refused(
                    last.place + ": the estimate of " + year + " comes over " + LONGEST_SILENCE
                            + " years after every other estimate and catch. Correct its year.",
                    last.account.asWritten("If it is right", List.of(last.number))));
        }
    }

    /** Refuses estimates that show a slip of unit or column, such as an absolute one below the catch of its year. */
    void checkSizes(IntToDoubleFunction caught, int areas) {
        refuseStrayYear(caught);
        List<Line> low = lines.stream()
                .filter(line -> {
                    Survey survey = line.survey();
                    double q = catchability.getOrDefault(
                            survey.series(), estimated.contains(survey.series()) ? Double.NaN : 1);
                    // One area of several may well hold less than the catch of all, but not a hundredth of it.
                    return survey.estimate() / q * (areas > 1 || !line.school.isEmpty() ? 100 : 1)
                            < caught.applyAsDouble(survey.year());
                })
                .toList();
        if (!low.isEmpty()) {
            Survey first = low.getFirst().survey();
            files.raise(Doubt.refused(
                    low.getFirst().place + ": the estimate, " + Text.number(first.estimate())
                            + ", is below the catch of " + first.year() + ", "
                            + Text.number(caught.applyAsDouble(first.year()))
                            + (low.size() > 1 ? "; so are " + (low.size() - 1) + " more" : "")
                            + ". Check its column, and that the estimates and the catches have the same unit.",
                    Stream.of(
                                    new Way(
                                            "If all the estimates are in thousands",
                                            section.dotted("scale"),
                                            Text.number(1000 * section.number("scale", 1, 1e-9, 1e9))),
                                    leavingOut(
                                            "To leave out what is too low",
                                            low.stream()
                                                    .map(Line::survey)
                                                    .map(SurveyFile::rule)
                                                    .distinct()
                                                    .toArray(String[]::new)))
                            .limit(2 * low.size() > lines.size() ? 1 : 2)
                            .toArray(Way[]::new)));
        } else if (areas == 1) {
            refuseSlips();
            int last =
                    lines.stream().mapToInt(line -> line.survey().year()).max().orElse(0);
            refuseThousands(IntStream.rangeClosed(last - StockModel.MOST_YEARS, last)
                    .mapToDouble(caught)
                    .max()
                    .orElseThrow());
        }
    }

    private static String rule(Survey survey) {
        return "{ series = " + Text.quoted(survey.series()) + ", area = " + Text.quoted(survey.area()) + ", year = "
                + survey.year() + " }";
    }
}
