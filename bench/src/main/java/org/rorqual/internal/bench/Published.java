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

    private Published() {}

    public static void main(String[] args) throws IOException {
        Map<String, Result> comparisons = new HashMap<>();
        System.out.print(TABLE.matcher(Files.readString(FOLDER.resolve("page.md")))
                .replaceAll(match -> Matcher.quoteReplacement(table(
                        match.group(1),
                        comparisons.computeIfAbsent(
                                match.group(2),
                                model -> Assessment.fromFile(Examples.FOLDER.resolve(model + ".toml"))
                                        .build()
                                        .compare(Options.defaults()))))));
    }

    /** A file has a line of headings, a line of our columns for them, and a line for each scenario. */
    private static String table(String file, Result ours) {
        List<List<String>> lines;
        try {
            lines = Files.readAllLines(FOLDER.resolve(file + ".csv")).stream()
                    .map(line -> List.of(line.split(",", -1)))
                    .toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        List<String> columns = lines.get(1);
        var text = new StringBuilder(row(lines.getFirst())).append("\n|---|").append("--:|".repeat(columns.size() - 1));
        for (List<String> published : lines.subList(2, lines.size())) {
            Map<String, Object> own = ours.table("comparison").stream()
                    .filter(row -> published.getFirst().equals(row.get("scenario")))
                    .findFirst()
                    .orElseThrow();
            List<String> cells = new ArrayList<>(List.of("`" + published.getFirst() + "`"
                    + (Objects.equals(own.get("converged"), true) ? "" : " (no fit)")));
            for (int i = 1; i < columns.size(); i++) {
                String printed = published.get(i);
                int decimals = printed.contains(".") ? printed.length() - printed.indexOf('.') - 1 : 0;
                double value = Json.asNumber(own.get(columns.get(i)));
                cells.add(
                        printed.isEmpty()
                                ? ""
                                : printed + "<br>**"
                                        + (Double.isNaN(value)
                                                ? "-"
                                                : String.format(Locale.ROOT, "%." + decimals + "f", value))
                                        + "**");
            }
            text.append('\n').append(row(cells));
        }
        return text.toString();
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }
}
