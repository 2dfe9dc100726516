package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/**
 * Makes one change of the sort that people make to a clean table of each kind. The model must then get the same numbers, or
 * say which line it refuses, or leaves out as a comment.
 */
class ChangedTablesTest {
    private static final String VPA = """
            model = "adapt-vpa"
            max_age = 4
            areas = ["V"]
            ageing_matrix = "MATRIX"
            fleets.boats = { catches = "CATCHES", numbers_aged = "AGED" }
            surveys = { file = "SURVEYS", q.air = "estimate" }
            """;
    private static final String BALEEN = """
            model = "baleen-ii"
            first_year = 1985
            M = 0.05
            plus_group = 12
            maturity = { age50 = 5, age95 = 7 }
            fleets.boats.catches = "CATCHES"
            recruitment = { file = "RECRUITS", age = 1 }
            """;
    private static final String TANAKA = """
            model = "tanaka"
            interval = 1
            lower_ages = 1
            variance_draws = 10
            trend = { rate = "zero", variance = "none" }
            age_samples = "LONG"
            strata = ["V"]
            surveys = { file = "SURVEYS", leave_out = "air" }
            """;

    /** A clean table with ~ for its line ends, the model that reads it, and its first column of numbers. */
    enum Kind {
        WIDE(VPA, 1, "year,1,2,3,4~1990,1210,96,75,31~1991,1476,88,0,42~1992,1105,91,64,37~1993,1320,79,58,26"),
        ACROSS(VPA, 1, "age,1990,1991,1992,1993~1,1210,1476,1105,1320~2,96,88,91,79~3,75,0,64,58~4,31,42,37,26"),
        LONG(VPA, 2, longTable()),
        SURVEYS(
                VPA,
                3,
                "survey,area,year,estimate,cv~ship,V,1990,19081,0.21~ship,V,1991,22400,0.15~ship,V,1992,17350,0.3"
                        + "~air,V,1991,8120,0.25~air,V,1993,7640,0.18~ship,IV,1990,5200,0.2~ship,IV,1992,6100,0.2"),
        AGED(VPA, 1, "year,aged~1990,250~1991,310~1992,180~1993,225"),
        MATRIX(VPA, 1, "read,1,2,3,4~1,0.9,0.15,0,0~2,0.1,0.7,0.2,0.05~3,0,0.15,0.6,0.25~4,0,0,0.2,0.7"),
        YEARLY(BALEEN, 1, "year,catch~1990,10~1991,1476~1992,500~1993,40"),
        BY_SEX(BALEEN, 1, "year,female,male~1990,10,14~1991,1476,1990~1992,500,320~1993,40,0"),
        RECRUITS(BALEEN, 1, "year,estimate~1989,5494~1990,7100~1991,8327~1992,6950"),
        SAMPLES(TANAKA, 2, longTable().replaceAll("~1993[^~]*", ""));

        final String model;
        final int firstNumeric;
        final String text;

        Kind(String model, int firstNumeric, String text) {
            this.model = model;
            this.firstNumeric = firstNumeric;
            this.text = text;
        }

        List<List<String>> rows() {
            return Stream.of(text.split("~"))
                    .map(line -> (List<String>) new ArrayList<>(List.of(line.split(","))))
                    .collect(Collectors.toCollection(ArrayList::new));
        }
    }

    private static String longTable() {
        return "year,age,number"
                + IntStream.range(0, 16)
                        .mapToObj(i -> "~" + (1990 + i / 4) + "," + (1 + i % 4) + "," + (400 - 90 * (i % 4) + 7 * i))
                        .collect(Collectors.joining());
    }

    private enum Change {
        MARK,
        LABEL,
        UNIT,
        ERROR,
        TOTAL,
        TITLE,
        NOTE,
        COLUMN,
        TRANSPOSITION
    }

    private enum Outcome {
        SAME,
        REFUSED,
        ASSUMED
    }

    private static final Map<String, ModelFile> PARSED = new HashMap<>();

    private final SplittableRandom random = new SplittableRandom(12);

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Changes a table, and returns the line that a message must name; 0 for any. */
    private int apply(Change change, Kind kind, List<List<String>> rows) {
        int line = random.nextInt(1, rows.size());
        List<String> row = rows.get(line);
        int column = random.nextInt(row.size());
        int numeric = random.nextInt(kind.firstNumeric, row.size());
        switch (change) {
            case MARK ->
                row.set(
                        column,
                        pick(
                                        "%s*",
                                        "%s\u00b9",
                                        "%s\u00b2",
                                        "%s\u1d43",
                                        "%s\u2020",
                                        "(%s)",
                                        "%s (a)",
                                        "~%s",
                                        "%s?",
                                        "%s\u00bd",
                                        "%s # sic")
                                .formatted(row.get(column)));
            case LABEL -> {
                int label = random.nextInt(kind.firstNumeric);
                row.set(
                        label,
                        pick("Area %s", "%s.", "#%s", "%s revised", "Total %s", "Note %s", "%s:", "ca. %s", " %s ", "")
                                .formatted(row.get(label)));
            }
            case ERROR ->
                row.set(column, pick("#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NV", "=B2+C2", "########"));
            case UNIT -> {
                return changeUnit(kind, rows, numeric);
            }
            case TOTAL -> {
                return addTotal(kind, rows);
            }
            case TITLE -> {
                rows.addFirst(List.of(pick(
                                "Table 3. Catch by age and year",
                                "Minke whales,1990,1993",
                                "# made 2024-01-05",
                                "Area V,,",
                                "Year:,1993",
                                "Estimate and CV by year")
                        .split(",", -1)));
                return 0;
            }
            case NOTE ->
                rows.add(
                        line,
                        List.of(pick(
                                        "Source: a paper,2005",
                                        "Revised in 1995",
                                        "* provisional",
                                        "Data from A,B,C and D",
                                        "Notes:")
                                .split(",")));
            case COLUMN -> {
                String heading = pick("remarks", "n", "Days", "");
                int at = random.nextInt(row.size() + 1);
                IntStream.range(0, rows.size())
                        .forEach(i -> rows.get(i)
                                .add(at, i == 0 ? heading : heading.equals("remarks") ? "fine" : "" + (70 + 3 * i)));
                return 0;
            }
            case TRANSPOSITION -> {
                List<List<String>> turned = IntStream.range(0, row.size())
                        .mapToObj(j -> rows.stream().map(cells -> cells.get(j)).toList())
                        .toList();
                rows.clear();
                rows.addAll(turned);
                return 0;
            }
        }
        return line + 1;
    }

    private int changeUnit(Kind kind, List<List<String>> rows, int numeric) {
        boolean wide = kind == Kind.WIDE || kind == Kind.ACROSS || kind == Kind.MATRIX;
        boolean percent = kind == Kind.MATRIX || rows.getFirst().get(numeric).equals("cv") || random.nextInt(4) == 0;
        String words = percent
                ? pick(" (%)", "%", " in percent")
                : pick(" ('000)", " (thousands)", " x1000", " in 1000s", "_000s", " (10\u00b3)");
        int where = random.nextInt(3);
        BiFunction<String, Integer, String> moved =
                (cell, by) -> new BigDecimal(cell).movePointRight(by).toPlainString();
        UnaryOperator<String> convert = cell -> moved.apply(cell, percent ? 2 : -3) + (percent && where > 0 ? "%" : "");
        rows.stream()
                .skip(1)
                .forEach(row -> IntStream.range(wide ? 1 : numeric, wide ? row.size() : numeric + 1)
                        .forEach(i -> row.set(i, convert.apply(row.get(i)))));
        if (where < 2) {
            rows.getFirst().set(wide ? 0 : numeric, rows.getFirst().get(wide ? 0 : numeric) + words);
        } else if (!percent) {
            rows.addFirst(List.of("Numbers" + words));
        }
        return 0;
    }

    /** Adds a true total, and in half the cases then spoils one of its parts. */
    private int addTotal(Kind kind, List<List<String>> rows) {
        int end = kind == Kind.SURVEYS ? 4 : rows.getFirst().size();
        boolean column = end - kind.firstNumeric > 1 && random.nextBoolean();
        UnaryOperator<List<String>> sum = parts -> List.of(parts.stream()
                .map(BigDecimal::new)
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .toPlainString());
        int line = random.nextInt(1, rows.size());
        if (column) {
            rows.stream()
                    .skip(1)
                    .forEach(row -> row.addAll(sum.apply(List.copyOf(row.subList(kind.firstNumeric, end)))));
            rows.getFirst().add(pick("Total", "Sum", "All ages"));
        } else {
            List<String> total = new ArrayList<>(List.of(pick("Total", "TOTAL", "Sum", "All years")));
            IntStream.range(1, end)
                    .forEach(i -> total.addAll(
                            i < kind.firstNumeric
                                    ? List.of("")
                                    : sum.apply(rows.stream()
                                            .skip(1)
                                            .map(row -> row.get(i))
                                            .toList())));
            rows.add(total);
        }
        if (kind != Kind.MATRIX && random.nextBoolean()) {
            rows.get(line).set(kind.firstNumeric, rows.get(line).get(kind.firstNumeric) + "1");
        }
        return column ? line + 1 : rows.size();
    }

    private static Study study(Kind kind, List<List<String>> rows) {
        Map<String, String> files = new HashMap<>();
        for (Kind other : Kind.values()) {
            files.put(other.name(), other.text.replace('~', '\n'));
        }
        files.put("changed", rows.stream().map(row -> String.join(",", row)).collect(Collectors.joining("\n")));
        boolean catches = EnumSet.of(Kind.WIDE, Kind.ACROSS, Kind.LONG, Kind.YEARLY, Kind.BY_SEX)
                .contains(kind);
        String key = catches ? "CATCHES" : kind == Kind.SAMPLES ? "LONG" : kind.name();
        String model = kind.model.replace(key, "changed").replace("CATCHES", "WIDE");
        files.put("model", model);
        Map<String, byte[]> bytes = new HashMap<>();
        files.forEach((name, text) -> bytes.put(name, text.getBytes(StandardCharsets.UTF_8)));
        var inputs = new Inputs(null, bytes);
        return Study.of(PARSED.computeIfAbsent(model, _ -> new ModelFile(inputs, "model"))
                .over(inputs));
    }

    /** The objective at a fixed point, and every quantity there. */
    private static double[] numbers(Formulation formulation) {
        double[] x = formulation.model().parameters().stream()
                .mapToDouble(parameter -> parameter.isLogarithmic() && parameter.start() > 3 ? 10 : parameter.start())
                .toArray();
        Workspace workspace = formulation.model().evaluator();
        double objective = workspace.objective(x, new double[x.length]);
        return Stream.concat(
                        Stream.of(objective), formulation.reported().stream().map(measure -> measure.at(workspace, x)))
                .mapToDouble(number -> (float) (double) number)
                .toArray();
    }

    private static boolean names(String message, int line) {
        return Pattern.compile("changed, lines? (\\d+, )*" + (line == 0 ? "\\d" : line + "\\b"))
                .matcher(message)
                .find();
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource(Kind.class)
    void oneChangeGivesTheSameNumbersOrNamesItsLine(Kind kind) {
        Formulation clean = study(kind, kind.rows()).formulation();
        assertEquals(List.of(), clean.warnings());
        double[] expected = numbers(clean);
        assertTrue(Double.isFinite(expected[0]));
        Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
        for (int trial = 0; trial < 40 * Change.values().length; trial++) {
            List<List<String>> rows = kind.rows();
            int line = apply(Change.values()[trial % Change.values().length], kind, rows);
            try {
                Study study = study(kind, rows);
                List<String> assumed = study.doubts(Doubt.End.ASSUMED);
                boolean same = Arrays.equals(expected, numbers(study.formulation()));
                if (!same
                        && assumed.stream()
                                .noneMatch(doubt -> names(Message.plain(doubt), line) && doubt.contains("a comment"))) {
                    fail("other numbers, and no word of line " + line + " in " + rows + ": " + assumed);
                }
                outcomes.merge(same ? Outcome.SAME : Outcome.ASSUMED, 1, Integer::sum);
            } catch (IllegalArgumentException refused) {
                assertTrue(
                        names(refused.getMessage(), line),
                        () -> "line " + line + " of " + rows + ": " + refused.getMessage());
                outcomes.merge(Outcome.REFUSED, 1, Integer::sum);
            }
        }
        // A reader that refused everything would pass the loop.
        assertTrue(outcomes.get(Outcome.SAME) > 80 && outcomes.get(Outcome.REFUSED) > 40, outcomes::toString);
    }
}
