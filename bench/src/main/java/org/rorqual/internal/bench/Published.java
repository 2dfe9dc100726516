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
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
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

    /** Our results in one scenario, by column. Where a profile has no limit, {@code reached} gives its end. */
    private record Own(boolean converged, ToDoubleFunction<String> value, ToDoubleFunction<String> reached) {}

    public static void main(String[] args) throws IOException {
        Map<List<Object>, Result> comparisons = new HashMap<>();
        System.out.print(TABLE.matcher(Files.readString(FOLDER.resolve("page.md")))
                .replaceAll(match -> Matcher.quoteReplacement(table(match.group(1), (scenario, profiled) -> {
                    String model = match.group(2);
                    return model.equals("single-stock")
                            ? tried(scenario)
                            : compared(
                                    comparisons.computeIfAbsent(
                                            List.of(model, profiled),
                                            _ -> Assessment.fromFile(BenchModels.FOLDER.resolve(model + ".toml"))
                                                    .set("calibrate", "false")
                                                    .build()
                                                    .compare(Options.defaults().withProfiles(profiled))),
                                    scenario);
                }))));
    }

    private static Own compared(Result comparison, String scenario) {
        List<Map<String, Object>> rows = comparison.table("comparison");
        int index = rows.stream()
                .map(row -> row.getOrDefault("scenario", ""))
                .toList()
                .indexOf(scenario);
        return new Own(
                Objects.equals(rows.get(index).get("converged"), true),
                column -> Json.asNumber(rows.get(index).get(column)),
                column -> {
                    Matcher limit = LIMIT.matcher(column);
                    return limit.matches()
                            ? comparison.number(
                                    "scenarios",
                                    Integer.toString(index),
                                    "profiles",
                                    limit.group(1),
                                    limit.group(2) + "_reached")
                            : Double.NaN;
                });
    }

    private static Own tried(String scenario) {
        Result trial = Assessment.fromFile(Path.of("data/trials/single-stock.toml"))
                .scenario(scenario)
                .build()
                .trial(Options.defaults().withSimulations(2000));
        return new Own(trial.usable(), name -> trial.number("estimates", name, "value"), _ -> Double.NaN);
    }

    /**
     * A file has a line of headings, a line of our columns for them, and a line for each scenario.
     *
     * @param ours gives our results in a scenario, with profile limits of some quantities
     */
    private static String table(String file, BiFunction<String, List<String>, Own> ours) {
        List<List<String>> lines;
        try {
            lines = Files.readAllLines(FOLDER.resolve(file + ".csv")).stream()
                    .map(line -> List.of(line.split(",", -1)))
                    .toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        List<String> columns = lines.get(1);
        List<String> profiled = columns.stream()
                .map(LIMIT::matcher)
                .filter(Matcher::matches)
                .map(limit -> limit.group(1))
                .distinct()
                .toList();
        var text = new StringBuilder(row(lines.getFirst())).append("\n|---|").append("--:|".repeat(columns.size() - 1));
        for (List<String> published : lines.subList(2, lines.size())) {
            Own own = ours.apply(published.getFirst(), profiled);
            List<String> cells =
                    new ArrayList<>(List.of("`" + published.getFirst() + "`" + (own.converged() ? "" : " (no fit)")));
            for (int i = 1; i < columns.size(); i++) {
                String printed = published.get(i);
                int decimals = printed.replaceAll("^[^.]*\\.?|\\*", "").length();
                cells.add(
                        printed.isEmpty()
                                ? ""
                                : printed.replace("*", SHORT) + "<br>**" + cell(own, columns.get(i), decimals) + "**");
            }
            text.append('\n').append(row(cells));
        }
        return text.toString();
    }

    private static String cell(Own own, String column, int decimals) {
        double value = own.value().applyAsDouble(column);
        boolean open = Double.isNaN(value);
        double shown = open ? own.reached().applyAsDouble(column) : value;
        return Double.isNaN(shown)
                ? "-"
                : String.format(Locale.ROOT, "%." + decimals + "f", shown) + (open ? SHORT : "");
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }
}
