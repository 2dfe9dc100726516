package org.rorqual.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Voice;
import org.rorqual.internal.report.View;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** The short readable form of a result: a title, a few lines, and small tables of text. */
public record Digest(String title, List<String> lead, List<Block> blocks) {
    /** A table of text, with the columns that hold numbers marked. */
    public record Block(String heading, List<String> columns, List<Boolean> numeric, List<List<String>> rows) {
        public boolean hasHeadings() {
            return columns.stream().anyMatch(column -> !column.isEmpty());
        }

        /** The characters of a column's longest cell. */
        int width(int column) {
            return Stream.concat(Stream.of(columns), rows.stream())
                    .mapToInt(row -> row.get(column).length())
                    .max()
                    .orElse(0);
        }

        /** The table in parts that fit a width, each with the first column. Later parts leave out their empty rows. A last column of text may run over, since it can wrap. */
        public List<Block> within(int characters) {
            List<Block> parts = new ArrayList<>();
            for (int from = 1, to; from < columns.size(); from = to) {
                int used = 2 + width(0) + 2 + width(from);
                for (to = from + 1;
                        to < columns.size()
                                && (used + 2 + width(to) <= characters
                                        || (to == columns.size() - 1 && !numeric.get(to)));
                        to++) {
                    used += 2 + width(to);
                }
                int[] kept = IntStream.concat(IntStream.of(0), IntStream.range(from, to))
                        .toArray();
                parts.add(new Block(
                        heading,
                        pick(columns, kept),
                        pick(numeric, kept),
                        rows.stream()
                                .map(row -> pick(row, kept))
                                .filter(row ->
                                        parts.isEmpty() || !row.stream().skip(1).allMatch("-"::equals))
                                .toList()));
            }
            return parts;
        }

        private static <T> List<T> pick(List<T> cells, int[] kept) {
            return Arrays.stream(kept).mapToObj(cells::get).toList();
        }

        /** Picks columns from rows. A column is its key, or {@code key=Heading}. */
        public static Block of(String heading, List<Map<String, Object>> rows, List<String> columns) {
            List<String> keys =
                    columns.stream().map(column -> column.split("=", 2)[0]).toList();
            return new Block(
                    heading,
                    columns.stream()
                            .map(column -> column.substring(column.indexOf('=') + 1))
                            .toList(),
                    keys.stream()
                            .map(key -> rows.stream()
                                            .anyMatch(row ->
                                                    row.get(key) instanceof Number || row.get(key) instanceof Numeral)
                                    && !key.equals(keys.getFirst()))
                            .toList(),
                    rows.stream()
                            .map(row -> keys.stream()
                                    .map(key -> text(row.getOrDefault(key, Double.NaN)))
                                    .toList())
                            .toList());
        }

        public static Block of(String heading, List<Map<String, Object>> rows, String... columns) {
            return of(heading, rows, List.of(columns));
        }

        /** Sentences, each after a mark. */
        public static Block list(String heading, String mark, List<Object> sentences) {
            return of(
                    heading,
                    sentences.stream()
                            .map(each -> Json.object("key", mark, "value", each))
                            .toList(),
                    "key=",
                    "value=");
        }

        public static Block pairs(String heading, Map<String, Object> pairs) {
            return of(
                    heading,
                    pairs.entrySet().stream()
                            .map(pair -> Json.object("key", pair.getKey(), "value", pair.getValue()))
                            .toList(),
                    "key=",
                    "value=");
        }
    }

    public static String text(@Nullable Object value) {
        return value instanceof Double number
                ? Text.number(number)
                : value instanceof Boolean flag ? (flag ? "yes" : "no") : String.valueOf(value);
    }

    public static Digest of(Outcome result, View view) {
        Map<String, Object> json = result.parsed();
        var digest = new Digest(text(json.get("title")), new ArrayList<>(), new ArrayList<>());
        view.summarise(result, json, digest);
        digest.showAssumed(json);
        Map<String, Object> settings = Json.asObject(json.get("settings"));
        List<String> changes = new ArrayList<>(Stream.of(text(settings.getOrDefault("scenario", "")))
                .filter(name -> !name.isEmpty())
                .map(name -> "scenario " + name)
                .toList());
        Json.asObject(settings.get("set"))
                .forEach((key, value) -> changes.add(key + " = " + Message.choice(text(value))));
        Json.asObject(settings.get("fix")).forEach((key, value) -> changes.add(key + " fixed at " + text(value)));
        if (!changes.isEmpty()) {
            digest.lead.addFirst("With " + String.join("; ", changes) + ".");
        }
        if (json.containsKey("refitted")) {
            digest.lead.addFirst(text(json.get("refitted")));
        }
        return digest.in(result.voice());
    }

    private Digest in(Voice voice) {
        UnaryOperator<List<String>> said =
                texts -> texts.stream().map(voice::say).toList();
        return new Digest(
                voice.say(title),
                said.apply(lead),
                blocks.stream()
                        .map(block -> new Block(
                                voice.say(block.heading),
                                block.columns,
                                block.numeric,
                                block.rows.stream().map(said).toList()))
                        .toList());
    }

    /** How doubts about the input were settled, and then what advice or a trial assumes. */
    private void showAssumed(Map<String, Object> json) {
        Map<String, Object> assumptions = Json.asObject(json.get("assumptions"));
        String heading =
                "Assumed" + (!assumptions.isEmpty() && json.containsKey("scenarios") ? ", in the first cell" : "");
        List<List<String>> rows = new ArrayList<>(
                Block.list(heading, assumptions.isEmpty() ? "-" : "input", Json.asList(json.get("assumed")))
                        .rows());
        Block own = Block.pairs(heading, assumptions);
        rows.addAll(own.rows());
        if (!rows.isEmpty()) {
            blocks.add(new Block(heading, own.columns(), own.numeric(), rows));
        }
    }

    /** The lines and the main table alone. */
    public Digest brief() {
        return new Digest(title, lead, blocks.stream().limit(1).toList());
    }

    public void say(String line) {
        lead.add(line);
    }

    public void show(Block block) {
        if (blocks.isEmpty() || !block.rows().isEmpty()) {
            blocks.add(block);
        }
    }

    public static List<Map<String, Object>> objects(@Nullable Object list) {
        return Json.asList(list).stream().map(Json::asObject).toList();
    }

    public static String objective(Map<String, Object> json) {
        double objective = Json.asNumber(json.get("objective"));
        return Double.isNaN(objective) ? "none" : String.format(Locale.ROOT, "%.4f", objective);
    }

    public static String percent(Map<String, Object> json) {
        return Text.number(100 * Json.asNumber(json.get("level"))) + "%";
    }

    /** Says how many replicates converged, and lists those that failed. */
    public void tally(String what, Map<String, Object> json) {
        Map<String, Object> tally = Json.asObject(json.get("replicates"));
        lead.add(what + ": " + tally.get("converged") + " of " + tally.get("requested") + " converged, "
                + tally.get("failed") + " failed, " + tally.get("on_bound") + " on a bound; seed "
                + Json.asObject(json.get("settings")).get("seed") + ".");
        List<Map<String, Object>> failures = objects(tally.get("failures"));
        if (!failures.isEmpty()) {
            blocks.add(Block.of(
                    "Failed replicates"
                            + (failures.size() > 20 ? " (the first 20; " + Message.ALL_ROWS + " list all)" : ""),
                    failures.stream().limit(20).toList(),
                    "replicate",
                    "reason"));
        }
    }
}
