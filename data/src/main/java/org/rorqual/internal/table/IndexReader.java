package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.table.Columns.Kind;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;

/** Reads indices of abundance by year: one to a column, one to a row, or in long form. */
public final class IndexReader {
    private static final Pattern SURE_LABEL = Pattern.compile(
            "[cq]name|fleet|series|fishery|name|label|gear|vessel|ship|(fleet|series|survey|index|gear|vessel|ship)(name|id|no|code|label)");
    private static final Set<String> LABELS_OR_INDICES = Set.of("survey", "index", "id");
    private static final List<String> VALUES =
            List.of("value", "index", "estimate", "cpue", "abundance", "obs", "observed", "data");

    private final Sheet sheet;
    private final TableOptions options;
    private final Set<String> named;
    private final Heading heading;

    private IndexReader(Sheet sheet, TableOptions options, Set<String> named) {
        this.sheet = sheet;
        this.options = options;
        this.named = named;
        heading = Heading.find(
                        sheet,
                        found -> hasYearsAcross(found) || yearColumn(found).isPresent())
                .orElseThrow(this::noHeading);
    }

    /** Takes the names that the model file gives to indices, which are never taken for totals. */
    public static Read<List<Series>> read(Inputs inputs, String name, TableOptions options, Set<String> named) {
        return Sheet.read(inputs, name, options, sheet -> new IndexReader(sheet, options, named).read());
    }

    private InputException noHeading() {
        return sheet.lines().stream()
                .filter(line -> Labels.isCalendarYear(line.cell(0)))
                .findFirst()
                .map(
                        line -> new InputException(
                                sheet.place(line)
                                        + ": this is a year and numbers, so it is data, and no heading stands above it. Add one, such as year,survey"))
                .orElseGet(() -> new InputException((sheet.lines().isEmpty()
                                ? sheet.source()
                                : sheet.place(sheet.lines().getFirst()))
                        + ": found no heading row of years, and no column of years with a heading"));
    }

    private Optional<Line> firstRow(Heading found) {
        return sheet.lines().stream()
                .skip(found.to())
                .filter(line -> !line.isComment())
                .findFirst();
    }

    /** A heading that starts with a year is one only if all of it is a run of years. */
    private boolean hasYearsAcross(Heading found) {
        int[] years = found.cells()
                .filter(Labels::isCalendarYear)
                .mapToInt(cell -> Labels.year(cell).orElseThrow())
                .toArray();
        if (Numbers.isValueLike(found.cell(0)) && Unit.in(found.cell(0)) == Unit.NONE) {
            return years.length == found.width()
                    && years.length > 2
                    && IntStream.range(0, years.length).allMatch(i -> years[i] == years[0] + i);
        }
        return years.length >= 2
                && 3L * years.length
                        >= 2L * (found.cells().filter(cell -> !cell.isEmpty()).count() - 1)
                && firstRow(found)
                        .filter(row -> row.filled().anyMatch(Numbers::isNumber)
                                && !Spellings.names(row.cell(0), "year")
                                && 2
                                                * row.filled()
                                                        .filter(Labels::isCalendarYear)
                                                        .count()
                                        <= row.cells().size())
                        .isPresent();
    }

    /** The column that is headed so; or the first, if years follow under words and small numbers. */
    private OptionalInt yearColumn(Heading found) {
        // A row of units or a note may come first, and must not take the place of a heading that names the year.
        boolean sure = sheet.separator() != ' '
                && found.cells().filter(cell -> !cell.isEmpty()).count() > 1
                && Columns.candidates(found, "year", options).length > 0
                && found.cells().noneMatch(Labels::isCalendarYear);
        Optional<Line> row = sheet.lines().stream()
                .skip(found.to())
                .filter(line -> !line.isComment())
                .limit(sure ? 3 : 1)
                .filter(next -> next.filled().anyMatch(Numbers::isValueLike))
                .findFirst();
        if (found.width() < 2 || row.isEmpty()) {
            return OptionalInt.empty();
        }
        OptionalInt headed = Arrays.stream(Columns.candidates(found, "year", options))
                .filter(i -> sheet.separator() != ' '
                        || Labels.year(row.get().cell(i)).isPresent()
                        || found.hasRowNames(sheet))
                .findFirst();
        boolean unheaded = Labels.isCalendarYear(row.get().cell(0))
                && !Numbers.isValueLike(found.cell(0))
                && row.get().cells().size() <= found.width() + (found.hasRowNames(sheet) ? 1 : 0)
                && found.cells()
                        .noneMatch(cell -> Numbers.isNumber(cell)
                                && !cell.matches(found.cell(0).isEmpty() ? "\\d+" : "\\d{1,2}"));
        return headed.isPresent() || !unheaded ? headed : OptionalInt.of(0);
    }

    private List<Series> read() {
        if (options.unit() > 0) {
            sheet.account().scale.settle();
        }
        sheet.account().scale.read(Measure.INDEX, Unit.NONE);
        if (hasYearsAcross(heading) || (heading.cell(0).isEmpty() && Labels.isCalendarYear(heading.cell(1)))) {
            return new WideIndices(sheet, heading, options, named).inRows();
        }
        int year = yearColumn(heading).orElse(0);
        return longColumns(year)
                .map(this::readLong)
                .orElseGet(() -> new WideIndices(sheet, heading, options, named).inColumns(year));
    }

    /** The columns of a long table: those that say whose each row is, and that of the values. */
    private Optional<Map<String, Integer>> longColumns(int year) {
        List<Line> rows = sheet.lines().stream()
                .skip(heading.to())
                .filter(line -> Labels.year(line.cell(year)).isPresent())
                .toList();
        List<Integer> others = new ArrayList<>(IntStream.range(0, heading.width())
                .filter(i -> i != year && !options.ignores(heading.cell(i)))
                .filter(i -> i > year || !(i == 0 && Labels.isRowNumbers(heading.cell(i)) && !repeats(rows, i)))
                .boxed()
                .toList());
        Map<String, Integer> placed = new LinkedHashMap<>(Map.of("year", year));
        others.stream()
                .filter(i -> Columns.heads(heading, i, "age", options))
                .filter(i -> 2
                                * rows.stream()
                                        .filter(row ->
                                                Labels.plainAges(row.cell(i)).isPresent())
                                        .count()
                        > rows.size())
                .filter(i -> !named.contains(Series.plain(heading.cell(i))))
                .findFirst()
                .ifPresent(i -> placed.put("age", i));
        others.stream()
                .filter(i -> !placed.containsValue(i) && isLabel(i, rows, year, placed.containsKey("age")))
                .findFirst()
                .ifPresent(i -> placed.put("survey", i));
        others.removeAll(placed.values());
        others.removeIf(i -> Spellings.isPrecision(heading.cell(i))
                || rows.stream().noneMatch(row -> Numbers.isValueLike(row.cell(i))));
        Optional<Integer> value = options.columns().containsKey("estimate")
                ? others.stream()
                        .filter(i -> Columns.heads(heading, i, "estimate", options))
                        .findFirst()
                : VALUES.stream()
                        .flatMap(word -> others.stream().filter(i -> word.equals(Labels.word(heading.cell(i)))))
                        .findFirst()
                        .or(() -> others.stream().findFirst().filter(_ -> others.size() == 1));
        if (placed.size() == 1) {
            IntStream.range(0, heading.width())
                    .filter(i -> i != year && !options.ignores(heading.cell(i)))
                    .forEach(i -> refuseBlocks(i, rows));
            return Optional.empty();
        }
        placed.put(
                "estimate",
                value.orElseThrow(() -> new InputException(sheet.place(heading.main()) + ": "
                        + Numbers.quote(heading.cell(placed.getOrDefault("survey", placed.getOrDefault("age", 0))))
                        + " says whose each row is, but it is not clear which column holds the values. Set columns.estimate to its"
                        + " heading or, if each column is an index, set ignore for the labels")));
        return Optional.of(placed);
    }

    /** Words that change once in a while may name two series, or only their status. */
    private void refuseBlocks(int column, List<Line> rows) {
        List<String> cells = rows.stream().map(row -> row.cell(column)).toList();
        if (cells.stream().noneMatch(cell -> Numbers.isMissing(cell) || Numbers.isNumber(cell))
                && !Spellings.names(heading.cell(column), "notes")
                && !Labels.word(heading.cell(column)).equals("status")
                && cells.stream().distinct().count() > 1
                && comeInBlocks(cells, 3)) {
            sheet.account()
                    .raise(Doubt.refused(
                            sheet.place(heading.main(), column) + ": " + Numbers.quote(heading.cell(column))
                                    + " parts the years into blocks.",
                            Doubt.Way.text("If each is an index of its own", "columns.survey", heading.cell(column)),
                            options.ignoring("If they are one series", List.of(heading.cell(column)))));
        }
    }

    /** Whether each label's rows stand together, at least so many of them. */
    private static boolean comeInBlocks(List<String> cells, int least) {
        return cells.stream().distinct().allMatch(label -> {
            int count = Collections.frequency(cells, label);
            return count >= least && cells.lastIndexOf(label) - cells.indexOf(label) + 1 == count;
        });
    }

    private static boolean repeats(List<Line> rows, int column) {
        return rows.stream().map(row -> row.cell(column)).distinct().count() < rows.size();
    }

    /** A column headed "index" or "survey" may hold an index itself. It holds labels if they are words or a few codes. */
    private boolean isLabel(int column, List<Line> rows, int year, boolean byAge) {
        if (options.columns().containsKey("survey")) {
            return Columns.heads(heading, column, "survey", options);
        }
        String word = Labels.word(heading.cell(column));
        List<String> cells = rows.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !Numbers.isMissing(cell))
                .toList();
        boolean words = !cells.isEmpty() && cells.stream().noneMatch(Numbers::isNumber);
        boolean whole = cells.size() == rows.size() && cells.stream().allMatch(Numbers::isDigits);
        boolean stacked = !byAge && repeats(rows, year);
        boolean codes = whole
                && ((stacked || byAge)
                        ? 2 * cells.stream().distinct().count() <= cells.size()
                        : comeInBlocks(cells, 2));
        if (named.contains(Series.plain(heading.cell(column))) && !words && !stacked) {
            return false;
        }
        return (SURE_LABEL.matcher(word).matches() || LABELS_OR_INDICES.contains(word))
                ? words || codes || (stacked && cells.stream().noneMatch(cell -> cell.matches("\\d*[.,]\\d+")))
                : stacked && (words || codes) && !Spellings.names(word, "notes");
    }

    private List<Series> readLong(Map<String, Integer> placed) {
        var kind = new Kind(List.of("year"), List.of("estimate"), List.of("survey", "age", "cv"), Measure.INDEX);
        Map<List<Object>, Series> all = new LinkedHashMap<>();
        Map<Object, String> seen = new HashMap<>();
        Map<String, String> spellings = new HashMap<>();
        Map<String, String> firsts = new HashMap<>();
        Map<String, AgeGroup> groups = new HashMap<>();
        Columns.read(sheet, heading, options, kind, placed, entry -> {
            String survey = placed.containsKey("survey") ? entry.label("survey") : "";
            String first = firsts.computeIfAbsent(
                    survey,
                    _ -> spellings.computeIfAbsent(
                            survey.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", ""), _ -> survey));
            if (!first.equals(survey) && spellings.putIfAbsent("'" + survey, survey) == null) {
                sheet.account()
                        .raise(Doubt.refused(
                                entry.place() + ": the series '" + survey + "' is nearly spelt as '" + first
                                        + "'. If they are one, spell them alike.",
                                sheet.account().asWritten("If they are two", List.of(entry.line()))));
            }
            Optional<AgeGroup> ages = Optional.of(entry)
                    .filter(_ -> entry.has("age"))
                    .map(_ -> groups.computeIfAbsent(entry.label("age"), _ -> entry.ages()));
            Series series = all.computeIfAbsent(
                    List.of(survey, ages),
                    _ -> ages.map(group -> ofAges(survey, entry.label("age"), group, entry.place()))
                            .orElseGet(() -> new Series(survey, entry.place(), Evidence.LABEL)));
            int year = entry.year();
            Columns.requireNew(
                    seen, List.of(series, year), entry.place(), "the year " + year + " of index " + series.name);
            series.values.put(year, entry.datum("estimate"));
            entry.precision().ifPresent(cv -> series.cvs.put(year, cv));
            return series;
        });
        return List.copyOf(all.values());
    }

    /** The last age of an open group stays open. */
    static Series ofAges(String survey, String label, AgeGroup ages, String place) {
        Series series = survey.isEmpty()
                ? new Series(label, place, Evidence.LABEL)
                : Series.ofAge(survey, ages.first(), place, Evidence.LABEL);
        series.ages = List.of(ages.first(), ages.last());
        return series;
    }
}
