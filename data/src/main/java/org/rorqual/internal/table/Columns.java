package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeGroup;

/** A table whose columns are found by name, in any order, case or usual spelling. */
public final class Columns {
    private static final Set<String> COUNTS = Set.of("catch", "aged", "animals", "female", "male", "unknown");
    private static final Set<String> PRECISIONS = Set.of("cv", "se");
    private static final Pattern SQUARED = Pattern.compile("(?i)\u00b2|(\\^|\\*\\*) ?2|squared?\\b");

    /**
     * The columns of one kind of table.
     *
     * @param labels those that hold years or ages; the first is the year
     * @param numeric those that hold numbers. A standard error may stand for "cv"
     * @param optional those that it may lack
     */
    public record Kind(List<String> labels, List<String> numeric, List<String> optional, Measure measure) {
        public Kind(List<String> labels, List<String> numeric, List<String> optional) {
            this(labels, numeric, optional, Measure.ANIMALS);
        }

        /** A year and one number. */
        public static Kind yearly(String column) {
            return new Kind(List.of("year"), List.of(column), List.of());
        }

        Stream<String> required() {
            return Stream.concat(labels.stream(), numeric.stream());
        }
    }

    private final TableOptions options;
    private final Measure measure;
    private final Map<String, Integer> indices = new LinkedHashMap<>();
    private final Map<String, Unit> units = new HashMap<>();
    private final Body body;
    private final Cells cells;
    private final Account account;

    /** One data row. */
    public final class Entry {
        private final Line line;

        private Entry(Line line) {
            this.line = line;
        }

        public int line() {
            return line.number();
        }

        public Account account() {
            return account;
        }

        public String place() {
            return body.sheet.place(line);
        }

        public boolean has(String column) {
            return indices.containsKey(column);
        }

        /** Whether none of the table's columns of these names has a value here. */
        public boolean lacks(String... columns) {
            return Stream.of(columns).filter(this::has).allMatch(column -> Numbers.isMissing(line.cell(index(column))));
        }

        /** The cell's text; empty if the table has no such column. */
        public String label(String column) {
            String text = has(column) ? body.label(line, index(column)) : "";
            if (has(column) && text.isEmpty()) {
                throw new InputException(body.place(line, index(column)) + ": the value is missing");
            }
            Numbers.requireComputed(text, () -> body.place(line, index(column)));
            return text;
        }

        String labelOrEmpty(String column) {
            return body.label(line, index(column));
        }

        public int year() {
            return year("year");
        }

        public int year(String column) {
            return body.year(line, index(column));
        }

        /** A number of either sign, as a proportion if its heading says percent. */
        public double number(String column) {
            double given = cells.number(line, index(column));
            return line.cell(index(column)).endsWith("%") ? given : unit(column).plain(given);
        }

        public AgeGroup ages() {
            return Labels.ages(label("age"))
                    .orElseThrow(() -> new InputException(body.place(line, index("age")) + ": "
                            + Numbers.quote(label("age")) + " is not an age such as 5, 4-6 or 52+"));
        }

        /** One age, which may be written as 12 or 12.0. */
        int wholeAge(String column) {
            double age = cells.number(line, index(column));
            if (age != Math.rint(age) || age < 0 || age > Labels.OLDEST) {
                throw new InputException(body.place(line, index(column)) + ": "
                        + Numbers.quote(line.cell(index(column))) + " is not a whole age from 0 to " + Labels.OLDEST);
            }
            return (int) age;
        }

        /** A whole number of animals, which no unit multiplies. */
        double whole(String column) {
            double animals = cells.number(line, index(column));
            if (animals != Math.rint(animals) || animals < 0) {
                throw new InputException(body.place(line, index(column)) + ": "
                        + Numbers.quote(line.cell(index(column))) + " is not a whole number of animals");
            }
            return animals;
        }

        /** A number of animals that must be above zero. */
        public double positive(String column) {
            return requirePositive(column, cells.animals(line, index(column), unit(column)));
        }

        /** A number of animals caught or aged. */
        public double count(String column) {
            // Animals of unknown sex are the exception, and their column is filled only where there were some.
            return column.equals("unknown") && Numbers.isMissing(line.cell(index(column)))
                    ? 0
                    : cells.count(line, index(column), unit(column));
        }

        /** A number that the model file may yet leave out. */
        Datum datum(String column) {
            return cells.datum(line, index(column), unit(column), measure);
        }

        /** The same for the estimate's CV, if the table has a column of CVs or of standard errors. */
        Optional<Datum> precision() {
            return Stream.of("cv", "se").filter(this::has).findFirst().map(column -> {
                Datum given = cells.datum(line, index(column), unit(column), Measure.SHARE);
                return has("cv")
                                || unit(column) == Unit.PERCENT
                                || line.cell(index(column)).endsWith("%")
                        ? given
                        : given.with(
                                unit(column) == Unit.NONE
                                        ? given.value() / datum("estimate").value()
                                        : unit(column).plain(given.value())
                                                / Unit.in(body.heading.text(index("estimate")))
                                                        .plain(datum("estimate").value()));
            });
        }

        /** The estimate's CV as a proportion, from a column of CVs or of standard errors. */
        public double cv() {
            String column = has("cv") ? "cv" : "se";
            int index = index(column);
            double given = cells.number(line, index);
            boolean signed = line.cell(index).endsWith("%");
            Unit unit = unit(column);
            double cv;
            if (signed || has("cv") || unit == Unit.PERCENT) {
                cv = signed ? given : unit.plain(given);
            } else {
                // A standard error without a unit of its own has its estimate's.
                positive("estimate");
                double estimate = cells.number(line, index("estimate"));
                cv = unit == Unit.NONE
                        ? given / estimate
                        : unit.plain(given)
                                / Unit.in(body.heading.text(index("estimate"))).plain(estimate);
            }
            if (requirePositive(column, cv) > 5 || (!has("cv") && cv < 1e-3)) {
                throw new InputException(body.place(line, index) + ": the cv is " + Text.number(cv)
                        + (has("cv")
                                ? "; give it as a proportion such as 0.2, head a column of percentages 'CV (%)', or one of standard errors 'SE'"
                                : ", from this standard error over its estimate; they must be in the same unit"));
            }
            return cv;
        }

        private double requirePositive(String column, double value) {
            if (!(value > 0 && value < 1e15)) {
                throw new InputException(body.place(line, index(column)) + ": the " + column
                        + " must be above zero and below 1e15, but is " + Text.number(value));
            }
            return value;
        }
    }

    private Columns(Sheet sheet, Heading heading, TableOptions options, Kind kind, Map<String, Integer> placed) {
        this.options = options;
        measure = kind.measure;
        account = sheet.account();
        account.expect();
        Stream.concat(kind.required(), kind.optional.stream()).forEach(column -> {
            if (placed.containsKey(column)) {
                indices.put(column, placed.get(column));
            } else if (placed.isEmpty() || kind.labels.contains(column) || PRECISIONS.contains(column)) {
                assign(sheet, heading, column);
            }
        });
        List<String> numeric = indices.keySet().stream()
                .filter(column ->
                        kind.numeric.contains(column) || COUNTS.contains(column) || PRECISIONS.contains(column))
                .toList();
        int[] columns = numeric.stream().mapToInt(this::index).toArray();
        body = new Body(
                sheet,
                heading,
                new Body.Shape(
                        index(indices.containsKey("year") ? "year" : kind.labels.getFirst()),
                        cell -> (indices.containsKey("year")
                                        || !(indices.containsKey("age") || indices.containsKey("first")))
                                ? Labels.year(cell).isPresent()
                                : Labels.ages(cell).isPresent(),
                        columns));
        cells = new Cells(body, options, columns);
        indices.forEach((column, index) -> account.use(
                heading.describe(sheet.source(), index),
                column.equals("se") ? "cv, once divided by the estimate" : column));
        indices.entrySet().stream()
                .filter(column -> !kind.labels.contains(column.getKey()))
                .forEach(column -> body.claimHeading(column.getValue()));
        numeric.forEach(column -> units.put(column, unitOf(column)));
        checkTotals(numeric);
        // Whoever names a table's column of numbers has passed over the others.
        boolean chosen = numeric.stream()
                .anyMatch(column -> options.columns().containsKey(column) || !Spellings.isStandard(column));
        var surplus = new SurplusColumns(
                body, cells, options, numeric.getFirst(), index(numeric.getFirst()), counts(numeric));
        IntStream.range(0, heading.width())
                .filter(index -> !indices.containsValue(index))
                .forEach(index -> leaveOut(index, numeric, chosen, surplus));
        surplus.refuseRivals();
    }

    /** Reads a table of this kind. */
    public static <T> Read<List<T>> read(
            Inputs inputs, String name, TableOptions options, Kind kind, Function<Entry, T> reader) {
        return Sheet.read(inputs, name, options, sheet -> {
            Heading heading = find(sheet, options, kind).orElseThrow(() -> missing(sheet, options, kind));
            return read(sheet, heading, options, kind, Map.of(), reader);
        });
    }

    /** Reads every row, and reports the problems of all. Takes the columns that the caller has found by more than their names. */
    static <T> List<T> read(
            Sheet sheet,
            Heading heading,
            TableOptions options,
            Kind kind,
            Map<String, Integer> placed,
            Function<Entry, T> reader) {
        var table = new Columns(sheet, heading, options, kind, placed);
        var problems = new Problems();
        List<T> values = new ArrayList<>();
        for (Line row : table.body.rows) {
            T value = problems.attempt(() -> reader.apply(table.new Entry(row)));
            if (value != null) {
                values.add(value);
            }
        }
        problems.throwIfAny();
        return values;
    }

    static Optional<Heading> find(Sheet sheet, TableOptions options, Kind kind) {
        // With spaces as separators a title can name every column too, but no number follows it.
        return Heading.find(
                sheet,
                heading -> !Numbers.isDigits(heading.cell(0))
                        && lacking(heading, options, kind).isEmpty()
                        && (sheet.separator() != ' '
                                || sheet.lines().stream()
                                        .skip(heading.to())
                                        .filter(next -> !next.isComment())
                                        .limit(1)
                                        .allMatch(next -> next.filled().anyMatch(Numbers::isNumber))));
    }

    private static List<String> lacking(Heading heading, TableOptions options, Kind kind) {
        return kind.required()
                .filter(column -> candidates(heading, column, options).length == 0
                        && !(column.equals("cv") && candidates(heading, "se", options).length > 0))
                .toList();
    }

    static InputException missing(Sheet sheet, TableOptions options, Kind kind) {
        Optional<Heading> nearest = IntStream.range(
                        0, Math.min(100, sheet.lines().size()))
                .mapToObj(i -> Heading.of(sheet, i, 1))
                .min(Comparator.comparingInt(
                        heading -> lacking(heading, options, kind).size()));
        if (nearest.isEmpty()) {
            return new InputException(sheet.source() + ": the file is empty");
        }
        List<String> lacking = lacking(nearest.get(), options, kind);
        String place = sheet.place(nearest.get().main());
        return new InputException(
                lacking.isEmpty()
                        ? place + ": this would be the heading, but it is a comment or has no numbers under it"
                        : place + ": there is no column "
                                + String.join(
                                        " or ",
                                        lacking.stream().map(Numbers::quote).toList()) + " among "
                                + Text.some(nearest.get()
                                        .cells()
                                        .map(Numbers::quote)
                                        .toList())
                                + "; rename it, or set columns." + lacking.getFirst() + " = \"its heading\""
                                + (lacking.getFirst().equals("cv") ? ", or columns.se for standard errors" : ""));
    }

    /** The columns that bear the first of a standard column's headings to be found. */
    static int[] candidates(Heading heading, String column, TableOptions options) {
        String own = options.columns().get(column);
        if (own != null) {
            int[] exact = IntStream.range(0, heading.width())
                    .filter(i -> heading.text(i).equalsIgnoreCase(own))
                    .toArray();
            int[] found = exact.length > 0 ? exact : heading.columnsOf(Labels.word(own));
            if (found.length > 0) {
                options.served().accept(column);
            }
            return found;
        }
        return Spellings.of(column).stream()
                .map(word -> Arrays.stream(heading.columnsOf(word))
                        .filter(i -> !options.ignores(heading.cell(i)))
                        .toArray())
                .filter(found -> found.length > 0)
                .findFirst()
                .orElse(new int[0]);
    }

    static boolean heads(Heading heading, int index, String column, TableOptions options) {
        return Arrays.stream(candidates(heading, column, options)).anyMatch(found -> found == index);
    }

    private void assign(Sheet sheet, Heading heading, String column) {
        int[] found = candidates(heading, column, options);
        String place = sheet.place(heading.main());
        boolean seNamed = options.ownColumns().contains("se")
                || (options.columns().containsKey("se") && candidates(heading, "se", options).length > 0);
        if (column.equals("cv") && (found.length == 0 || seNamed)) {
            assign(sheet, heading, "se");
            return;
        }
        if (found.length > 1) {
            throw new InputException(place + ": the column " + Numbers.quote(heading.cell(found[0])) + " appears twice"
                    + (heading.text(found[0]).equalsIgnoreCase(heading.text(found[1]))
                            ? ""
                            : ", also as " + Numbers.quote(heading.text(found[1])) + "; choose with columns."
                                    + column));
        }
        if (found.length == 0 && options.ownColumns().contains(column)) {
            throw new InputException(place + ": columns." + column + " names '"
                    + options.columns().get(column) + "', which is no heading here");
        }
        if (found.length == 1 && column.equals("cv") && Spellings.isOtherPrecision(heading.cell(found[0]))) {
            throw new InputException(place + ": columns.cv names " + Numbers.quote(heading.cell(found[0]))
                    + ", which is no CV; add a column of CVs or of standard errors");
        }
        if (found.length == 1) {
            indices.put(column.equals("cv") && Spellings.names(heading.cell(found[0]), "se") ? "se" : column, found[0]);
        }
    }

    private int index(String column) {
        return indices.getOrDefault(column, -1);
    }

    private Unit unit(String column) {
        return units.getOrDefault(column, Unit.NONE);
    }

    private Unit unitOf(String column) {
        int index = index(column);
        String words = body.heading.text(index);
        if (!PRECISIONS.contains(column)) {
            return cells.unitOf(measure, words, index);
        }
        Unit unit = Unit.inHeading(body.heading.cell(index));
        String place = body.sheet.place(body.heading.main(), index) + ": " + Numbers.quote(words);
        if (SQUARED.matcher(words).find() || unit == Unit.UNKNOWN || (column.equals("cv") && unit.isMultiple())) {
            throw new InputException(place + " may be a power or a multiple of the " + column + ". Give the " + column
                    + " itself, under a plain heading; remove any footnote mark");
        }
        double[] bare = body.rows.stream()
                .filter(row -> !row.cell(index).endsWith("%"))
                .mapToDouble(row -> cells.peek(row, index))
                .toArray();
        if (unit == Unit.PERCENT && bare.length > 0 && Arrays.stream(bare).allMatch(value -> value < 1)) {
            throw new InputException(place + " says percent, but every value is under 1. Take the % from the heading"
                    + " if they are proportions, or write it after each value if they are not");
        }
        if (unit == Unit.LOGARITHMS && column.equals("se")) {
            throw new InputException(
                    place + " is on the log scale, where a standard error is about the CV; head it 'cv'");
        }
        if (unit == Unit.NONE
                && column.equals("cv")
                && bare.length > 0
                && Arrays.stream(bare).allMatch(value -> value > 1)) {
            account.raise(Doubt.refused(
                    place + " is over 1 in every row. If it is in percent, head it 'CV (%)'.",
                    account.asWritten(
                            "If they are proportions",
                            body.rows.stream().map(Line::number).toList())));
        }
        return unit == Unit.PERCENT || column.equals("se") ? unit : Unit.NONE;
    }

    private int[] counts(List<String> numeric) {
        return numeric.stream().filter(COUNTS::contains).mapToInt(this::index).toArray();
    }

    private void checkTotals(List<String> numeric) {
        Stream.of("age", "sex")
                .filter(indices::containsKey)
                .findFirst()
                .ifPresent(label -> leaveOutSubtotals(label, counts(numeric)));
        int[] summed = numeric.stream()
                .filter(column -> !PRECISIONS.contains(column))
                .mapToInt(this::index)
                .toArray();
        cells.checkColumnTotals(body.totals, summed);
        // A total's precision goes with it, and so do its labels.
        body.totals.forEach(total -> indices.values().stream()
                .filter(index -> Arrays.stream(summed).noneMatch(own -> own == index))
                .filter(_ -> Arrays.stream(summed).allMatch(own -> Numbers.isNumber(total.cell(own))))
                .forEach(index -> account.claim(total.number(), index)));
    }

    /** In a long table, a row with the age or sex "Total" sums the rows that share its other labels. */
    private void leaveOutSubtotals(String label, int[] counts) {
        List<Line> subtotals = body.rows.stream()
                .filter(row -> Labels.isTotal(row.cell(index(label))))
                .toList();
        body.rows.removeIf(row -> Labels.isTotal(row.cell(index(label))));
        int[] others = Stream.of("year", "area", "school", "sex")
                .filter(other -> indices.containsKey(other) && !other.equals(label))
                .mapToInt(this::index)
                .toArray();
        List<Cells.Slip> disagreements = new ArrayList<>();
        Function<Line, List<String>> labels =
                row -> Arrays.stream(others).mapToObj(row::cell).toList();
        Map<List<String>, List<Line>> alike =
                body.rows.stream().filter(_ -> !subtotals.isEmpty()).collect(Collectors.groupingBy(labels));
        for (Line total : subtotals) {
            account.leaveOutLine(total.number(), "a total", false);
            List<Line> parts = alike.getOrDefault(labels.apply(total), List.of());
            disagreements.addAll(cells.disagreements(total, parts, counts));
        }
        cells.report(disagreements);
        if (body.rows.isEmpty()) {
            throw new InputException(
                    body.sheet.place(body.heading.main()) + ": there are only totals under this heading");
        }
    }

    private void leaveOut(int index, List<String> numeric, boolean chosen, SurplusColumns surplus) {
        String heading = body.heading.cell(index);
        boolean sums = Labels.isTotal(heading) || (numeric.contains("female") && Spellings.names(heading, "catch"));
        if (sums && counts(numeric).length > 0 && !chosen && !options.ignores(heading)) {
            cells.checkRowTotals(index, counts(numeric));
        } else if (numeric.contains("estimate")
                && numeric.stream().anyMatch(PRECISIONS::contains)
                && !options.ignores(heading)
                && (Spellings.isOtherPrecision(heading) || Spellings.names(heading, "se"))) {
            new Restatement(body, cells, index, index("estimate"), index("cv"), index("se")).check();
        } else if (body.isUnexplained(index, options)) {
            body.leaveOutColumn(
                    index,
                    chosen
                            ? Message.MODEL_FILE + " names another column"
                            : "no column of this table has such a heading");
            if (!chosen) {
                surplus.add(index);
            }
        }
    }

    /** Fails on a row whose key an earlier row had. */
    public static void requireNew(Map<Object, String> seen, Object key, String place, String what) {
        String earlier = seen.putIfAbsent(key, place);
        if (earlier != null) {
            throw new InputException(place + ": " + what + " is repeated from " + Message.withinFile(earlier));
        }
    }
}
