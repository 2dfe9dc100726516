package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Problems;

/** The settings of a SAM configuration, from its file or from a table, as numbers and words. A getter throws at a bad value. */
final class SamConfiguration {
    static final String KEY = "sam";
    /** The key of a cell that has no parameter. */
    static final int NONE = -1;

    private record Row(String place, List<String> cells) {}

    private record Setting(String place, List<Row> rows) {}

    private record Cell(String place, String text) {}

    /** What this model lacks: the default of each such setting, and what another value would ask for. */
    private record Lack(String names, String usual, String feature) {}

    private static final List<Lack> LACKS = List.of(
            new Lack("obsLikelihoodFlag", "LN", "any likelihood but the lognormal, such as ALN"),
            new Lack("fracMix(F|N|Obs)", "0", "the t mixtures"),
            new Lack("initState", "0", "a prior on the first year's states"),
            new Lack("logNMeanAssumption", "0", "numbers whose mean or mode, and not median, follows the process"),
            new Lack("(stockWeight|catchWeight|mature|mortality)Model", "0", "the models of weight, maturity and M"),
            new Lack(
                    "key(StockWeight|CatchWeight|Mature|Mortality)(Mean|ObsVar)",
                    "NA",
                    "the models of weight, maturity and M"),
            new Lack("keyVarLogP", "NA", "surveys of a stock's components"),
            new Lack("hockeyStickCurve", "20", "a smoothed hockey stick"));

    /** The settings that SAM never saves without a value. Others are empty where they do not apply. */
    private static final String NEVER_EMPTY = "m(in|ax)Age|maxAgePlusGroup|keyLogF(sta|par)|keyVar(F|LogN|Obs)|corFlag"
            + "|obsCorStruct|stockRecruitmentModelCode|fbarRange";

    private final Map<String, Setting> settings = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();

    /** Reads the file that the key names, and lays any settings of the key's own table over it. */
    SamConfiguration(Section root, TableFiles files) {
        boolean table = !root.isText(KEY);
        Section own = table ? root.section(KEY) : root;
        String key = table ? "file" : KEY;
        if (own.has(key)) {
            String name = files.resolve(own.text(key, ""));
            files.open(own, key, name);
            String source = files.inputs.display(name);
            parse(Decoder.text(files.inputs.bytes(name)), source);
        } else if (!own.keys().contains("keyLogFsta")) {
            throw new InputException(root.place(KEY)
                    + " must name a SAM configuration file, or hold a whole configuration; to change one setting of a"
                    + " file, write " + Message.toml("sam = { file = \"model.cfg\", corFlag = 0 }"));
        }
        for (String name : table ? own.keys() : List.<String>of()) {
            if (!name.equals(key)) {
                settings.put(name, setting(own.place(name), Objects.requireNonNull(own.get(name))));
            }
        }
        for (String name : settings.keySet()) {
            if (name.matches(NEVER_EMPTY) && cells(name).isEmpty()) {
                throw fault(name, "has no value; give one, or take the setting out for its default");
            }
        }
    }

    private static Setting setting(String place, Node value) {
        boolean matrix = value.items().stream().anyMatch(item -> item.value() instanceof Node.Items);
        return new Setting(
                place,
                (matrix ? value.items() : List.of(value))
                        .stream()
                                .map(row -> new Row(
                                        place,
                                        // R may have named the numbers of a vector.
                                        (row.keys().isEmpty()
                                                        ? row.items()
                                                        : row.keys().values())
                                                .stream()
                                                        .map(cell ->
                                                                cell.value().toString())
                                                        .toList()))
                                .toList());
    }

    private void parse(String text, String source) {
        String name = "";
        int number = 0;
        for (String line : text.lines().toList()) {
            String place = Message.row(source, ++number);
            List<String> words = Arrays.stream(line.replaceFirst("#.*", "").split("[\\h\"'\u201c\u201d]+|,(?!\\d)", -1))
                    .filter(word -> !word.isEmpty())
                    .toList();
            if (!words.isEmpty() && words.getFirst().startsWith("$")) {
                name = words.getFirst().substring(1);
                words = words.subList(1, words.size());
                Setting earlier = settings.put(name, new Setting(place + ": $" + name, new ArrayList<>()));
                InputException.require(earlier == null, place + ": $" + name + " is given twice");
            }
            if (!words.isEmpty()) {
                InputException.require(
                        settings.containsKey(name),
                        place + ": a SAM configuration starts each setting with $ and its name, as saveConf writes it");
                Objects.requireNonNull(settings.get(name)).rows.add(new Row(place + ": $" + name, words));
            }
        }
        InputException.require(!settings.isEmpty(), source + ": there is no setting, such as $minAge, in this file");
    }

    /** The rows of its matrices; 0 if it has none. */
    int fleets(int ages) {
        return Stream.of("keyLogFsta", "keyLogFpar", "keyVarObs")
                .mapToInt(name -> cells(name).size())
                .filter(count -> count > 0 && count % ages == 0)
                .map(count -> count / ages)
                .findFirst()
                .orElse(0);
    }

    /** Whether a setting is there, with any value. */
    boolean has(String name) {
        asked.add(name);
        return !cells(name).isEmpty();
    }

    /** The file, line and name of a setting that is there. */
    String place(String name) {
        return Objects.requireNonNull(settings.get(name)).place;
    }

    InputException fault(String name, String cause) {
        return new InputException(place(name) + " " + cause);
    }

    private List<Cell> cells(String name) {
        return settings.getOrDefault(name, new Setting("", List.of())).rows.stream()
                .flatMap(row -> row.cells.stream().map(text -> new Cell(row.place, text)))
                .toList();
    }

    List<String> words(String name) {
        asked.add(name);
        return cells(name).stream().map(Cell::text).toList();
    }

    private static boolean isMissing(String text) {
        return text.matches("(?i)NA|NaN|<NA>");
    }

    private static double number(Cell cell) {
        InputException.require(
                cell.text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?"),
                cell.place + " has " + Text.quoted(cell.text) + " where a number should stand");
        return Double.parseDouble(cell.text);
    }

    double[] numbers(String name) {
        asked.add(name);
        return cells(name).stream().mapToDouble(SamConfiguration::number).toArray();
    }

    /** Any number of whole numbers from 0 up, with NONE for NA and for what is negative. */
    int[] keys(String name) {
        asked.add(name);
        return cells(name).stream()
                .mapToInt(cell -> {
                    double key = isMissing(cell.text) ? NONE : number(cell);
                    InputException.require(
                            key == Math.rint(key) && key < 1e9,
                            cell.place + " has " + cell.text + " where a whole number should stand");
                    return (int) Math.max(NONE, key);
                })
                .toArray();
    }

    /** Takes what the values are for, as in "one for each age". */
    int[] keys(String name, int count, String which) {
        int[] keys = keys(name);
        if (keys.length != count) {
            throw fault(
                    name, "has " + keys.length + (keys.length == 1 ? " value" : " values") + ", and needs " + which);
        }
        return keys;
    }

    /** SAM reads a matrix whatever its line breaks, but where it has a line for each row, a short line is a slip. */
    int[][] matrix(String name, int rows, int columns, String eachRow, String eachColumn) {
        List<Row> lines = Objects.requireNonNull(settings.get(name)).rows;
        for (Row line : lines.size() == rows ? lines : List.<Row>of()) {
            InputException.require(
                    line.cells.size() == columns,
                    line.place + " has " + line.cells.size() + " values in this row, and needs " + columns
                            + ", one for " + eachColumn);
        }
        int[] keys = keys(name);
        if (keys.length != rows * columns) {
            throw fault(
                    name,
                    "has " + (keys.length % columns == 0 ? keys.length / columns + " rows" : keys.length + " values")
                            + ", and needs " + rows + " rows of " + columns + ": one for " + eachRow);
        }
        return IntStream.range(0, rows)
                .mapToObj(row -> Arrays.copyOfRange(keys, row * columns, (row + 1) * columns))
                .toArray(int[][]::new);
    }

    /** Refuses each setting that nothing has asked for, unless it is at its default. */
    void refuseRest(Problems problems) {
        for (String name : settings.keySet()) {
            if (asked.contains(name) || cells(name).isEmpty()) {
                continue;
            }
            Lack lack = LACKS.stream()
                    .filter(each -> name.matches(each.names))
                    .findFirst()
                    .orElse(null);
            if (lack == null) {
                problems.add(place(name) + " is not a setting that this model has" + Text.suggestion(name, asked));
            } else {
                cells(name).stream()
                        .filter(cell -> !isAt(cell.text, lack.usual))
                        .limit(1)
                        .forEach(cell -> problems.add(cell.place + " is " + cell.text + " and not " + lack.usual
                                + ", but this model lacks " + lack.feature));
            }
        }
    }

    private static boolean isAt(String text, String usual) {
        return usual.equals("NA") ? isMissing(text) || text.matches("-1(\\.0*)?") : text.matches(usual + "(\\.0*)?");
    }
}
