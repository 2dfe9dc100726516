package org.rorqual.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Voice;
import org.rorqual.internal.report.View;
import org.rorqual.internal.result.Counts;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.Preamble;

/** The short readable form of a result: a title, a few lines, and small tables of text. */
public record Digest(String title, List<String> lead, List<Block> blocks) {
    /** A cell that a page sets off. */
    public static final String FAILED = "FAILED";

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
            var table = new TextTable<>(rows);
            for (String column : columns) {
                table.add(column.substring(column.indexOf('=') + 1), row -> row.get(column.split("=", 2)[0]));
            }
            return table.under(heading);
        }

        public static Block of(String heading, List<Map<String, Object>> rows, String... columns) {
            return of(heading, rows, List.of(columns));
        }

        /** Sentences, each after a mark. */
        public static Block list(String heading, String mark, List<String> sentences) {
            return new TextTable<>(sentences)
                    .add("", _ -> mark)
                    .add("", each -> each)
                    .under(heading);
        }

        public static <T> Block pairs(String heading, Map<String, T> pairs) {
            return pairs(heading, pairs.keySet(), pairs::get);
        }

        public static Block pairs(String heading, Collection<String> names, Function<String, @Nullable Object> value) {
            return new TextTable<>(names).add("", name -> name).add("", value).under(heading);
        }
    }

    public static String text(@Nullable Object value) {
        return value instanceof Double number
                ? Text.number(number)
                : value instanceof Boolean flag ? (flag ? "yes" : "no") : String.valueOf(value);
    }

    /** With the main table of each of its leading chapters. */
    public static Digest of(Outcome result, View view) {
        Digest own = alone(result, view);
        List<Block> blocks = new ArrayList<>(own.blocks);
        blocks.addAll(
                1,
                view.chapters().stream()
                        .filter(View.Chapter::leading)
                        .map(chapter ->
                                alone(chapter.result(), chapter.view()).blocks.getFirst())
                        .toList());
        return new Digest(own.title, own.lead, blocks);
    }

    public static Digest alone(Outcome result, View view) {
        Preamble heading = result.preamble();
        var digest = new Digest(heading.title(), new ArrayList<>(), new ArrayList<>());
        view.summarise(digest);
        digest.showAssumed(heading.assumed(), view.assumptions());
        Preamble.Chosen chosen = heading.chosen();
        List<String> changes = new ArrayList<>(Stream.of(chosen.scenario())
                .filter(name -> !name.isEmpty())
                .map(name -> "scenario " + name)
                .toList());
        chosen.set().forEach((key, value) -> changes.add(key + " = " + Message.choice(text(value))));
        chosen.fix().forEach((key, value) -> changes.add(key + " fixed at " + text(value)));
        if (!changes.isEmpty()) {
            digest.lead.addFirst("With " + String.join("; ", changes) + ".");
        }
        heading.refitted().ifPresent(digest.lead::addFirst);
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
    private void showAssumed(List<String> assumed, Block own) {
        List<List<String>> rows = new ArrayList<>(
                Block.list("", own.rows.isEmpty() ? "-" : "input", assumed).rows());
        rows.addAll(own.rows());
        if (!rows.isEmpty()) {
            blocks.add(new Block(own.heading(), own.columns(), own.numeric(), rows));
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

    public static String objective(double objective) {
        return Double.isNaN(objective) ? "none" : String.format(Locale.ROOT, "%.4f", objective);
    }

    public static String percent(double level) {
        return Text.number(100 * level) + "%";
    }

    /** Says how many replicates converged, and lists those that failed. */
    public void tally(String what, Counts counts, long seed) {
        lead.add(what + ": " + counts.converged() + " of " + counts.requested() + " converged, " + counts.failed()
                + " failed, " + counts.onBound() + " on a bound; seed " + seed + ".");
        if (counts.failed() > 0) {
            blocks.add(new TextTable<>(counts.failures().stream().limit(20).toList())
                    .add("replicate", Counts.Failure::replicate)
                    .add("reason", Counts.Failure::reason)
                    .under("Failed replicates"
                            + (counts.failed() > 20 ? " (the first 20; " + Message.ALL_ROWS + " list all)" : "")));
        }
    }
}
