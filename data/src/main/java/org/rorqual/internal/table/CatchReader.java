package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.AgeGroup;
import org.rorqual.internal.model.CatchAtAge;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Sheet.Line;

/** Reads catch at age with years down, years across, or in long form. */
public final class CatchReader {
    /** The catches of one year, by sex where the table has them so. */
    public record Yearly(int year, double females, double males, double unsexed) {}

    private final Sheet sheet;
    private final TableOptions options;
    private final NavigableMap<Integer, Map<AgeGroup, Double>> counts = new TreeMap<>();
    private final NavigableMap<AgeGroup, String> groups =
            new TreeMap<>(Comparator.comparingInt(AgeGroup::first).thenComparingInt(AgeGroup::last));
    private final Problems problems = new Problems();
    private final List<String> warnings = new ArrayList<>();

    /** A table, with what a user should know about how it was read. */
    public record Read(CatchAtAge table, List<String> warnings) {}

    private CatchReader(Sheet sheet, TableOptions options) {
        this.sheet = sheet;
        this.options = options;
    }

    public static Read read(Inputs inputs, String name, TableOptions options) {
        return inputs.catches(
                name,
                options,
                () -> Sheet.read(inputs, name, options, sheet -> new CatchReader(sheet, options).read(name)));
    }

    /** Reads yearly catches: by sex, as one column, or as the row totals of catch at age. */
    public static List<Yearly> readYearly(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, sheet -> {
            Map<Object, String> seen = new HashMap<>();
            Function<Columns.Entry, Integer> year = entry -> {
                Columns.requireNew(seen, entry.year(), entry.place(), "the year " + entry.year());
                return entry.year();
            };
            // The headings decide: a row of data such as 1901,1476 would pass for a heading of years.
            Optional<List<Yearly>> plain = Columns.find(sheet, options, List.of("year", "age"), List.of())
                            .isPresent()
                    ? Optional.empty()
                    : Columns.find(sheet, options, List.of("year"), List.of("female", "male"))
                            .filter(table -> !table.hasAgeHeadings())
                            .map(table -> table.map(entry -> new Yearly(
                                    year.apply(entry),
                                    entry.count("female"),
                                    entry.count("male"),
                                    table.has("unknown") ? entry.count("unknown") : 0)))
                            .or(() -> Columns.find(sheet, options, List.of("year"), List.of("catch"))
                                    .filter(table -> !table.hasAgeHeadings())
                                    .map(table -> table.map(
                                            entry -> new Yearly(year.apply(entry), 0, 0, entry.count("catch")))));
            plain.ifPresent(rows ->
                    checkYears(new TreeSet<>(rows.stream().map(Yearly::year).toList()), sheet, options));
            return plain.orElseGet(() -> {
                CatchAtAge table = new CatchReader(sheet, options).read(name).table();
                return IntStream.rangeClosed(table.firstYear(), table.lastYear())
                        .mapToObj(y -> new Yearly(y, 0, 0, table.total(y)))
                        .toList();
            });
        });
    }

    private Read read(String name) {
        Optional<Columns> longForm = Columns.find(sheet, options, List.of("year", "age"), List.of("catch"));
        if (longForm.isPresent()) {
            readLong(longForm.get());
        } else {
            readWide(
                    Body.find(sheet, this::isHeading)
                            .orElseThrow(
                                    () -> new InputException(
                                            sheet.source()
                                                    + ": found no heading row of ages (such as 5, 4-6, 52+) or of years, and no columns year, age and catch")));
        }
        problems.throwIfAny();
        checkYears(counts.navigableKeySet(), sheet, options);
        List<AgeGroup> labels = List.copyOf(groups.keySet());
        List<AgeGroup> ages = options.middleAges() ? aroundMiddles(labels) : labels;
        checkAdjoining(ages, labels);
        double[][] table = new double[counts.lastKey() - counts.firstKey() + 1][labels.size()];
        counts.forEach((year, row) -> {
            for (int g = 0; g < labels.size(); g++) {
                table[year - counts.firstKey()][g] = row.getOrDefault(labels.get(g), 0.0);
                if (!row.containsKey(labels.get(g)) && !options.emptyIsZero()) {
                    problems.add(sheet.source() + ": there is no row for age "
                            + labels.get(g).label() + " in " + year
                            + "; add one, or set empty = \"zero\" if absent rows mean no catch");
                }
            }
        });
        problems.throwIfAny();
        return new Read(new CatchAtAge(name, counts.firstKey(), ages, table), warnings);
    }

    private void readLong(Columns table) {
        Map<Object, String> seen = new HashMap<>();
        table.map(entry -> {
            AgeGroup ages = entry.ages();
            Columns.requireNew(
                    seen, List.of(entry.year(), ages), entry.place(), "age " + ages.label() + " in " + entry.year());
            note(ages, entry.label("age"), entry.place());
            counts.computeIfAbsent(entry.year(), _ -> new HashMap<>()).put(ages, entry.count("catch"));
            return ages;
        });
    }

    /** Mostly ages or years after its first cells, and not itself a row of data. */
    private boolean isHeading(Line line) {
        List<String> filled = line.cells().stream()
                .filter(cell -> !cell.isEmpty() && !Labels.isTotal(cell))
                .toList();
        long years = filled.stream().filter(Labels::isCalendarYear).count();
        long ages =
                filled.stream().filter(cell -> Labels.ages(cell).isPresent()).count();
        boolean cornered = !filled.isEmpty()
                && (Columns.names(filled.getFirst(), "year") || Columns.names(filled.getFirst(), "age"));
        boolean data = years == 1 && Labels.isCalendarYear(filled.getFirst()) && filled.size() > 1;
        long most = Math.max(years, ages);
        return !data
                && (cornered
                        ? most >= 1 && 2 * most >= filled.size() - 1
                        : most >= 2 && 3 * most >= 2L * (filled.size() - 1));
    }

    private void readWide(Body body) {
        body.checkWidth(problems);
        problems.throwIfAny();
        Line heading = body.heading();
        boolean yearsAcross = heading.cells().stream().anyMatch(Labels::isCalendarYear)
                || (Columns.names(heading.cell(0), "age")
                        && body.rows().stream().noneMatch(row -> Labels.isCalendarYear(row.cell(0))));
        Predicate<String> isLabel = cell ->
                yearsAcross ? Labels.year(cell).isPresent() : Labels.ages(cell).isPresent();
        int first = IntStream.range(0, heading.cells().size())
                .filter(i -> isLabel.test(heading.cell(i)))
                .findFirst()
                .orElse(0);
        int key = IntStream.range(0, heading.cells().size())
                .filter(i -> Columns.names(heading.cell(i), "year") || Columns.names(heading.cell(i), "age"))
                .findFirst()
                .orElse(Math.max(0, first - 1));
        int[] columns = dataColumns(body, key, first, isLabel, yearsAcross);
        var numbers = new Numbers(
                sheet,
                options,
                body.rows().stream()
                        .flatMap(row -> Arrays.stream(columns).mapToObj(row::cell))
                        .toList());
        Map<Object, String> seen = new HashMap<>();
        Map<Integer, Object> across = new LinkedHashMap<>();
        for (int column : columns) {
            Object label = problems.attempt(() -> label(body, heading, column, yearsAcross, seen));
            if (label != null) {
                across.put(column, label);
            }
        }
        for (Line row : body.rows()) {
            Object down = problems.attempt(() -> label(body, row, key, !yearsAcross, seen));
            across.forEach((column, label) -> {
                Double count = problems.attempt(() -> Columns.count(
                        numbers,
                        options,
                        row.cell(column),
                        () -> sheet.place(row) + ", column '" + heading.cell(column) + "'"));
                if (count != null
                        && (yearsAcross ? label : down) instanceof Integer year
                        && (yearsAcross ? down : label) instanceof AgeGroup ages) {
                    counts.computeIfAbsent(year, _ -> new HashMap<>()).put(ages, count);
                }
            });
        }
    }

    /** Leaves out totals, row numbers and columns of words; any other column must have a proper heading. */
    private int[] dataColumns(Body body, int key, int first, Predicate<String> isLabel, boolean yearsAcross) {
        Line heading = body.heading();
        return IntStream.range(0, heading.cells().size())
                .filter(i -> {
                    String cell = heading.cell(i);
                    if (i == key || Labels.isTotal(cell)) {
                        return false;
                    }
                    boolean numeric = body.rows().stream().anyMatch(row -> Numbers.isNumber(row.cell(i)));
                    if (!isLabel.test(cell) && numeric && !(i < key && i < first)) {
                        problems.add(sheet.place(heading, i) + ": " + Numbers.quote(cell) + " is not "
                                + (yearsAcross ? "a year" : "an age such as 5, 4-6 or 52+")
                                + "; rename or remove the column");
                    }
                    return isLabel.test(cell);
                })
                .toArray();
    }

    /** The year or age group in a cell, which must not have been seen before. */
    private Object label(Body body, Line line, int column, boolean isYear, Map<Object, String> seen) {
        String place = sheet.place(line, column);
        if (isYear) {
            int year = body.year(line, column);
            Columns.requireNew(seen, year, place, "the year " + year);
            return year;
        }
        String cell = line.cell(column);
        AgeGroup ages = Labels.ages(cell)
                .orElseThrow(() -> new InputException(
                        place + ": " + Numbers.quote(cell) + " is not an age such as 5, 4-6 or 52+"));
        Columns.requireNew(seen, ages, place, "age " + ages.label());
        note(ages, cell, place);
        return ages;
    }

    private void note(AgeGroup ages, String cell, String place) {
        boolean date = Labels.plainAges(cell).isEmpty();
        if (groups.putIfAbsent(
                                ages,
                                place
                                        + (date
                                                ? " (" + Numbers.quote(cell)
                                                        + ", a label that a spreadsheet turned into a date)"
                                                : ""))
                        == null
                && date) {
            warnings.add("The label " + Numbers.quote(cell) + " is a date made by a spreadsheet; it was read as ages "
                    + ages.label() + ".");
        }
    }

    private static void checkYears(NavigableSet<Integer> years, Sheet sheet, TableOptions options) {
        List<String> absent = IntStream.range(years.first(), years.last())
                .filter(year -> !years.contains(year))
                .mapToObj(Integer::toString)
                .toList();
        if (!absent.isEmpty() && !options.missingYearsAreZero()) {
            throw new InputException(sheet.source() + ": the table runs from " + years.first() + " to " + years.last()
                    + " but lacks " + Text.some(absent)
                    + "; add those years, or set missing_years = \"zero\" if nothing was caught in them");
        }
    }

    private List<AgeGroup> aroundMiddles(List<AgeGroup> labels) {
        if (labels.size() < 2
                || labels.stream().anyMatch(label -> label.first() < label.last() && label.last() != AgeGroup.OPEN)) {
            return labels;
        }
        int width = labels.get(1).first() - labels.get(0).first();
        if (width % 2 == 0 || labels.getFirst().first() < width / 2) {
            throw new InputException(groups.get(labels.get(1)) + ": middle ages " + width
                    + " apart do not give whole groups; write the groups out, as in 4-6");
        }
        List<AgeGroup> ages = new ArrayList<>();
        for (AgeGroup label : labels) {
            ages.add(
                    label.last() == AgeGroup.OPEN
                                    && !ages.isEmpty()
                                    && ages.getLast().last() != AgeGroup.OPEN
                            ? new AgeGroup(ages.getLast().last() + 1, AgeGroup.OPEN)
                            : new AgeGroup(label.first() - width / 2, label.first() + width / 2));
        }
        return ages;
    }

    private void checkAdjoining(List<AgeGroup> ages, List<AgeGroup> labels) {
        for (int g = 1; g < ages.size(); g++) {
            AgeGroup before = ages.get(g - 1);
            String pair = groups.get(labels.get(g)) + ": the age groups " + before.label() + " and "
                    + ages.get(g).label();
            if (ages.get(g).first() <= before.last()) {
                throw new InputException(pair + " overlap"
                        + (warnings.isEmpty()
                                ? ""
                                : ". Some labels are dates made by a spreadsheet; retype them as text"));
            }
            if (ages.get(g).first() > before.last() + 1) {
                throw new InputException(
                        pair + " leave a gap; "
                                + (options.middleAges() || before.first() < before.last()
                                        ? "add the missing ages"
                                        : "add the missing ages or, if each label is the middle age of a group, set age_labels = \"middle\""));
            }
        }
    }
}
