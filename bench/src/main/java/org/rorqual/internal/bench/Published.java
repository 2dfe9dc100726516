package org.rorqual.internal.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.result.Json;

/** Prints docs/published.md: the text of bench/published/page.md, with each published table set beside our results. */
public final class Published {
    private static final Path FOLDER = Path.of("bench", "published");
    private static final Pattern TABLE = Pattern.compile("(?m)^\\{\\{(\\S+) (\\S+)}}$");
    private static final Pattern LIMIT = Pattern.compile("(.+)\\.profile_(lower|upper)");

    /** Marks a profile that ends short of its level. */
    private static final String SHORT = " (bound)";

    private Published() {}

    public static void main(String[] args) throws IOException {
        Map<List<Object>, Result> comparisons = new HashMap<>();
        System.out.print(TABLE.matcher(Files.readString(FOLDER.resolve("page.md")))
                .replaceAll(match -> Matcher.quoteReplacement(table(
                        match.group(1),
                        profiled -> comparisons.computeIfAbsent(
                                List.of(match.group(2), profiled),
                                _ -> Assessment.fromFile(Examples.FOLDER.resolve(match.group(2) + ".toml"))
                                        .build()
                                        .compare(Options.defaults().withProfiles(profiled)))))));
    }

    /**
     * A file has a line of headings, a line of our columns for them, and a line for each scenario.
     *
     * @param comparison gives our results, with profile limits of some quantities
     */
    private static String table(String file, Function<List<String>, Result> comparison) {
        List<List<String>> lines;
        try {
            lines = Files.readAllLines(FOLDER.resolve(file + ".csv")).stream()
                    .map(line -> List.of(line.split(",", -1)))
                    .toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        List<String> columns = lines.get(1);
        Result ours = comparison.apply(columns.stream()
                .map(LIMIT::matcher)
                .filter(Matcher::matches)
                .map(limit -> limit.group(1))
                .distinct()
                .toList());
        List<Object> scenarios = ours.table("comparison").stream()
                .map(row -> row.getOrDefault("scenario", ""))
                .toList();
        var text = new StringBuilder(row(lines.getFirst())).append("\n|---|").append("--:|".repeat(columns.size() - 1));
        for (List<String> published : lines.subList(2, lines.size())) {
            int index = scenarios.indexOf(published.getFirst());
            List<String> cells = new ArrayList<>(List.of("`" + published.getFirst() + "`"
                    + (Objects.equals(ours.table("comparison").get(index).get("converged"), true) ? "" : " (no fit)")));
            for (int i = 1; i < columns.size(); i++) {
                String printed = published.get(i);
                int decimals = printed.replaceAll("^[^.]*\\.?|\\*", "").length();
                cells.add(
                        printed.isEmpty()
                                ? ""
                                : printed.replace("*", SHORT) + "<br>**" + cell(ours, index, columns.get(i), decimals)
                                        + "**");
            }
            text.append('\n').append(row(cells));
        }
        return text.toString();
    }

    private static String cell(Result ours, int index, String column, int decimals) {
        double value = Json.asNumber(ours.table("comparison").get(index).get(column));
        Matcher limit = LIMIT.matcher(column);
        boolean open = Double.isNaN(value) && limit.matches();
        double shown = open
                ? ours.number(
                        "scenarios", Integer.toString(index), "profiles", limit.group(1), limit.group(2) + "_reached")
                : value;
        return Double.isNaN(shown)
                ? "-"
                : String.format(Locale.ROOT, "%." + decimals + "f", shown) + (open ? SHORT : "");
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }
}
