package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rorqual.internal.model.AgeGroup;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Sheet.Line;

/** A table whose columns are found by name, in any order, case or usual spelling. */
public final class Columns {
    private static final Map<String, List<String>> SPELLINGS = Map.ofEntries(
            Map.entry("year", List.of("year", "season", "yr", "years", "\u5e74", "\u5e74\u5ea6")),
            Map.entry("age", List.of("age", "ages", "agegroup", "ageclass", "\u5e74\u9f62")),
            Map.entry("catch", List.of("catch", "catches", "number", "numbers", "count", "n", "value", "freq", "aged")),
            Map.entry("estimate", List.of("estimate", "abundance", "n1plus", "nhat", "index", "value", "n")),
            Map.entry("aged", List.of("aged", "numberaged", "numbersaged", "n", "samplesize")),
            Map.entry("survey", List.of("survey", "series", "programme", "program")),
            Map.entry("area", List.of("area", "stratum")),
            Map.entry("school", List.of("school", "schoolsize")),
            Map.entry("unknown", List.of("unknown", "unsexed", "unknownsex", "unk", "u")),
            Map.entry("male", List.of("male", "males")),
            Map.entry("female", List.of("female", "females")));

    private final Body body;
    private final TableOptions options;
    private final Numbers numbers;
    private final Map<String, Integer> indices = new HashMap<>();

    /** One data row. */
    public final class Entry {
        private final Line line;

        private Entry(Line line) {
            this.line = line;
        }

        public String place() {
            return body.sheet().place(line);
        }

        private String place(String column) {
            return place() + ", column '" + body.heading().cell(index(column)) + "'";
        }

        /** The cell's text; empty if the table has no such column. */
        public String label(String column) {
            if (has(column) && line.cell(index(column)).isEmpty()) {
                throw new InputException(place(column) + ": the value is missing");
            }
            return line.cell(index(column));
        }

        public int year() {
            return body.year(line, index("year"));
        }

        public AgeGroup ages() {
            return Labels.ages(label("age"))
                    .orElseThrow(() -> new InputException(place("age") + ": " + Numbers.quote(label("age"))
                            + " is not an age such as 5, 4-6 or 52+"));
        }

        public double positive(String column) {
            double value = numbers.read(line.cell(index(column)), () -> place(column));
            if (!(value > 0 && value < 1e15)) {
                throw new InputException(place(column) + ": the " + column
                        + " must be above zero and below 1e15, but is " + Text.number(value));
            }
            return value;
        }

        /** A number of animals. */
        public double count(String column) {
            return Columns.count(numbers, options, line.cell(index(column)), () -> place(column));
        }
    }

    private Columns(Body body, TableOptions options, List<String> numeric) {
        this.body = body;
        this.options = options;
        int[] columns = numeric.stream()
                .mapToInt(name -> index(body.heading(), name, options))
                .toArray();
        numbers = new Numbers(
                body.sheet(),
                options,
                body.rows().stream()
                        .flatMap(row -> Arrays.stream(columns).mapToObj(row::cell))
                        .toList());
    }

    /**
     * Reads a table with these columns.
     *
     * @param labels the required columns that hold years, ages or names
     * @param numeric the required columns that hold numbers
     */
    public static <T> List<T> read(
            Inputs inputs,
            String name,
            TableOptions options,
            List<String> labels,
            List<String> numeric,
            Function<Entry, T> reader) {
        return Sheet.read(
                inputs,
                name,
                options,
                sheet -> find(sheet, options, labels, numeric)
                        .orElseThrow(() -> missing(sheet, options, labels, numeric))
                        .map(reader));
    }

    static Optional<Columns> find(Sheet sheet, TableOptions options, List<String> labels, List<String> numeric) {
        // With spaces as separators a title can name every column too, but no data row is as wide.
        Predicate<Line> fits = line -> sheet.separator() != ' '
                || sheet.lines().stream()
                        .skip(sheet.lines().indexOf(line) + 1L)
                        .limit(1)
                        .allMatch(next -> next.cells().stream().anyMatch(Numbers::isNumber));
        return Body.find(
                        sheet,
                        line -> !Numbers.isDigits(line.cell(0))
                                && Stream.concat(labels.stream(), numeric.stream())
                                        .allMatch(column -> index(line, column, options) >= 0)
                                && fits.test(line))
                .map(body -> new Columns(body, options, numeric));
    }

    private static InputException missing(
            Sheet sheet, TableOptions options, List<String> labels, List<String> numeric) {
        List<String> wanted = Stream.concat(labels.stream(), numeric.stream()).toList();
        Function<Line, List<String>> lacking = line -> wanted.stream()
                .filter(column -> index(line, column, options) < 0)
                .toList();
        Optional<Line> nearest = sheet.lines().stream()
                .limit(100)
                .min(Comparator.comparingInt(line -> lacking.apply(line).size()));
        return new InputException(nearest.map(line -> sheet.place(line) + ": there is no column "
                        + String.join(
                                " or ",
                                lacking.apply(line).stream().map(Numbers::quote).toList()) + " among "
                        + Text.some(line.cells().stream().map(Numbers::quote).toList()) + "; rename it, or set columns."
                        + lacking.apply(line).stream().findFirst().orElse("year") + " = \"its heading\"")
                .orElse(sheet.source() + ": the file is empty"));
    }

    private static int index(Line heading, String column, TableOptions options) {
        String own = options.columns().get(column);
        List<String> words =
                heading.cells().stream().limit(1000).map(Labels::word).toList();
        return (own != null ? List.of(Labels.word(own)) : SPELLINGS.getOrDefault(column, List.of(Labels.word(column))))
                .stream()
                        .mapToInt(words::indexOf)
                        .filter(index -> index >= 0)
                        .findFirst()
                        .orElse(-1);
    }

    private int index(String column) {
        return indices.computeIfAbsent(column, _ -> {
            int index = index(body.heading(), column, options);
            String word = Labels.word(body.heading().cell(index));
            if (index >= 0
                    && body.heading().cells().stream()
                                    .filter(cell -> Labels.word(cell).equals(word))
                                    .count()
                            > 1) {
                throw new InputException(body.sheet().place(body.heading()) + ": the column '"
                        + body.heading().cell(index) + "' appears twice");
            }
            if (index < 0 && options.ownColumns().contains(column)) {
                throw new InputException(body.sheet().place(body.heading()) + ": columns." + column + " names '"
                        + options.columns().get(column) + "', which is no heading here");
            }
            return index;
        });
    }

    boolean has(String column) {
        return index(column) >= 0;
    }

    boolean hasAgeHeadings() {
        return body.heading().cells().stream()
                .anyMatch(cell -> Labels.plainAges(cell).isPresent());
    }

    /** Whether a heading is one of the usual spellings of a column. */
    static boolean names(String heading, String column) {
        return SPELLINGS.getOrDefault(column, List.of()).contains(Labels.word(heading));
    }

    /** Reads every row, and reports the problems of all. */
    <T> List<T> map(Function<Entry, T> reader) {
        var problems = new Problems();
        body.checkWidth(problems);
        problems.throwIfAny();
        List<T> values = new ArrayList<>();
        for (Line row : body.rows()) {
            T value = problems.attempt(() -> reader.apply(new Entry(row)));
            if (value != null) {
                values.add(value);
            }
        }
        problems.throwIfAny();
        return values;
    }

    static double count(Numbers numbers, TableOptions options, String cell, Supplier<String> place) {
        if (Numbers.isMissing(cell)) {
            if (options.emptyIsZero()) {
                return 0;
            }
            throw new InputException(
                    place.get() + ": the value is missing" + (cell.isEmpty() ? "" : " ('" + cell + "')")
                            + "; write 0, or set empty = \"zero\" if such cells mean no catch");
        }
        double value = numbers.read(cell, place);
        if (value < 0 || value > 1e15) {
            throw new InputException(place.get() + ": a catch cannot be " + (value < 0 ? "negative" : "above 1e15")
                    + ", but this one is " + Text.number(value));
        }
        return value + 0.0;
    }

    /** Fails on a row whose key an earlier row had. */
    public static void requireNew(Map<Object, String> seen, Object key, String place, String what) {
        String earlier = seen.putIfAbsent(key, place);
        if (earlier != null) {
            throw new InputException(
                    place + ": " + what + " is repeated from " + earlier.substring(earlier.lastIndexOf("line ")));
        }
    }
}
