package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.Result;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;

/** The short readable form of a result: a title, a few lines, and small tables of text. */
public record Digest(String title, List<String> lead, List<Block> blocks) {
    /** A table of text, with the columns that hold numbers marked. */
    public record Block(String heading, List<String> columns, List<Boolean> numeric, List<List<String>> rows) {
        public boolean hasHeadings() {
            return columns.stream().anyMatch(column -> !column.isEmpty());
        }

        /** Picks columns from rows. A column is its key, or {@code key=Heading}. */
        static Block of(String heading, List<Map<String, Object>> rows, List<String> columns) {
            List<String> keys =
                    columns.stream().map(column -> column.split("=", 2)[0]).toList();
            return new Block(
                    heading,
                    columns.stream()
                            .map(column -> column.substring(column.indexOf('=') + 1))
                            .toList(),
                    keys.stream()
                            .map(key -> rows.stream().anyMatch(row -> row.get(key) instanceof Number)
                                    && !key.equals(keys.getFirst()))
                            .toList(),
                    rows.stream()
                            .map(row -> keys.stream()
                                    .map(key -> text(row.getOrDefault(key, Double.NaN)))
                                    .toList())
                            .toList());
        }

        static Block of(String heading, List<Map<String, Object>> rows, String... columns) {
            return of(heading, rows, List.of(columns));
        }

        static Block pairs(String heading, Map<String, Object> pairs) {
            return of(
                    heading,
                    pairs.entrySet().stream()
                            .map(pair -> Json.object("key", pair.getKey(), "value", pair.getValue()))
                            .toList(),
                    "key=",
                    "value=");
        }
    }

    static String text(@Nullable Object value) {
        return value instanceof Double number
                ? Text.number(number)
                : value instanceof Boolean flag ? (flag ? "yes" : "no") : String.valueOf(value);
    }

    public static Digest of(Result result) {
        Map<String, Object> json = Json.read(result.json(), "the result");
        var digest = new Digest(text(json.get("title")), new ArrayList<>(), new ArrayList<>());
        switch (text(json.get("command"))) {
            case "fit" -> digest.fit(result, json);
            case "profile" -> digest.profile(result, json);
            case "bootstrap" -> digest.bootstrap(result, json);
            case "selftest" -> digest.selfTest(result, json);
            case "retro" -> digest.retro(result, json);
            case "compare" -> digest.compare(result, json);
            default -> digest.check(result, json);
        }
        Map<String, Object> settings = Json.asObject(json.get("settings"));
        List<String> changes = new ArrayList<>(Stream.of(text(settings.getOrDefault("scenario", "")))
                .filter(name -> !name.isEmpty())
                .map(name -> "scenario " + name)
                .toList());
        Json.asObject(settings.get("set")).forEach((key, value) -> changes.add(key + " = " + text(value)));
        Json.asObject(settings.get("fix")).forEach((key, value) -> changes.add(key + " fixed at " + text(value)));
        if (!changes.isEmpty()) {
            digest.lead.addFirst("With " + String.join("; ", changes) + ".");
        }
        return digest;
    }

    private static List<Map<String, Object>> objects(@Nullable Object list) {
        return Json.asList(list).stream().map(Json::asObject).toList();
    }

    private static String objective(Map<String, Object> json) {
        double objective = Json.asNumber(json.get("objective"));
        return Double.isNaN(objective) ? "none" : String.format(Locale.ROOT, "%.4f", objective);
    }

    private void fit(Result result, Map<String, Object> json) {
        lead.add((result.usable() ? "Converged" : "NOT CONVERGED (" + json.get("stop") + ")") + "; objective "
                + objective(json) + ".");
        List<Map<String, Object>> estimates = result.table("estimates").stream()
                .map(row -> {
                    row.compute(
                            "status",
                            (_, status) -> "estimated".equals(status) || "constant".equals(status)
                                    ? ""
                                    : text(status).replace('_', ' '));
                    return row;
                })
                .toList();
        blocks.add(Block.of("Estimates", estimates, "name=", "value", "se=SE", "cv=CV", "status="));
        blocks.add(Block.pairs("Objective by component", Json.asObject(json.get("components"))));
        optima("Optima found, at the best one's weights", result.table("optima"), 2);
        optima("Optima set aside", result.table("optima-set-aside"), 1);
        Json.asObject(json.get("diagnostics"))
                .forEach((name, rows) -> blocks.add(Block.of(
                        Character.toUpperCase(name.charAt(0))
                                + name.substring(1).replace('-', ' '),
                        objects(rows),
                        List.copyOf(objects(rows).getFirst().keySet()))));
    }

    private void optima(String heading, List<Map<String, Object>> optima, int least) {
        if (optima.size() >= least) {
            blocks.add(Block.of(
                    heading,
                    optima,
                    optima.getFirst().keySet().stream().limit(7).toList()));
        }
    }

    private static String percent(Map<String, Object> json) {
        return Text.number(100 * Json.asNumber(json.get("level"))) + "%";
    }

    private void profile(Result result, Map<String, Object> json) {
        lead.add("Profile likelihood; best objective " + objective(json) + ".");
        List<Map<String, Object>> intervals = new ArrayList<>();
        Json.asObject(json.get("intervals")).forEach((name, value) -> {
            Map<String, Object> interval = Json.asObject(value);
            interval.put("name", name);
            for (String side : List.of("lower", "upper")) {
                if (Double.isNaN(Json.asNumber(interval.get(side)))) {
                    interval.put(
                            side,
                            "none (" + interval.get(side + "_end") + " at " + text(interval.get(side + "_reached"))
                                    + ")");
                }
            }
            intervals.add(interval);
        });
        blocks.add(Block.of(percent(json) + " interval", intervals, "name=", "estimate", "lower", "upper"));
        List<Map<String, Object>> points = result.table("profile");
        if (intervals.size() == 1 && points.size() <= 50) {
            blocks.add(Block.of(
                    "Points, with the objective by component",
                    points,
                    points.getFirst().keySet().stream()
                            .filter(key -> !key.equals("converged"))
                            .toList()));
        } else {
            lead.add(points.size() + " points; --json and --out give them all.");
        }
    }

    private void tally(String what, Map<String, Object> json) {
        Map<String, Object> tally = Json.asObject(json.get("replicates"));
        lead.add(what + ": " + tally.get("converged") + " of " + tally.get("requested") + " converged, "
                + tally.get("failed") + " failed, " + tally.get("on_bound") + " on a bound; seed "
                + Json.asObject(json.get("settings")).get("seed") + ".");
        List<Map<String, Object>> failures = objects(tally.get("failures"));
        if (!failures.isEmpty()) {
            blocks.add(Block.of(
                    "Failed replicates" + (failures.size() > 20 ? " (the first 20; --json and --out list all)" : ""),
                    failures.stream().limit(20).toList(),
                    "replicate",
                    "reason"));
        }
    }

    private void bootstrap(Result result, Map<String, Object> json) {
        blocks.add(Block.of(
                percent(json) + " percentile intervals, with the Monte Carlo error of each limit",
                result.table("summary"),
                "name=",
                "estimate",
                "mean",
                "cv=CV",
                "lower",
                "upper",
                "lower_error=+-lower",
                "upper_error=+-upper"));
        tally("Bootstrap replicates", json);
    }

    private void selfTest(Result result, Map<String, Object> json) {
        blocks.add(Block.of(
                "Bias, and the coverage of 95% intervals",
                result.table("summary"),
                "name=",
                "truth",
                "mean",
                "relative_bias=bias/truth",
                "sd=SD",
                "hessian_coverage=Hessian",
                "profile_coverage=profile",
                "bootstrap_coverage=bootstrap"));
        tally("Simulations", json);
    }

    private void retro(Result result, Map<String, Object> json) {
        lead.add(text(json.get("definition")));
        Set<String> columns = new LinkedHashSet<>(List.of("name=", "rho"));
        List<Map<String, Object>> rows = new ArrayList<>();
        Json.asObject(json.get("mohns_rho")).forEach((name, value) -> {
            Map<String, Object> row = Json.object(
                    "name", name, "rho", Json.asNumber(Json.asObject(value).get("rho")));
            for (Map<String, Object> term : objects(Json.asObject(value).get("terms"))) {
                columns.add(text(term.get("last_year")));
                row.put(text(term.get("last_year")), Json.asNumber(term.get("term")));
            }
            rows.add(row);
        });
        blocks.add(Block.of("Mohn's rho, and each peel's term by its last year", rows, List.copyOf(columns)));
        List<Map<String, Object>> peels = result.table("peels");
        Stream<String> estimates = rows.stream()
                .map(row -> text(row.get("name")))
                .filter(peels.getFirst()::containsKey)
                .limit(6);
        blocks.add(Block.of(
                "Peels",
                peels,
                Stream.concat(Stream.of("last_year=last year", "converged", "objective"), estimates)
                        .toList()));
    }

    private void compare(Result result, Map<String, Object> json) {
        lead.add("Objectives can be compared only within a group.");
        List<Map<String, Object>> rows = result.table("comparison");
        List<String> columns = new ArrayList<>(List.of("scenario"));
        for (Object name : Json.asList(json.get("headline"))) {
            columns.add(text(name));
            if (text(name).matches("M\\d?")) {
                columns.add(name + ".cv=CV");
            }
        }
        columns.addAll(List.of("objective", "comparable_group=group"));
        rows.getFirst().keySet().stream()
                .filter(key -> key.startsWith("objective."))
                .forEach(key -> columns.add(key + "=" + key.substring("objective.".length())));
        blocks.add(Block.of("Scenarios", rows, columns));
    }

    private void check(Result result, Map<String, Object> json) {
        int warnings = result.warnings().size();
        lead.add(
                warnings == 0
                        ? "No problems found in this " + json.get("model") + " model."
                        : "This " + json.get("model") + " model can be fitted, but first read its "
                                + (warnings == 1 ? "warning." : warnings + " warnings."));
        blocks.add(Block.pairs("Understood", Json.asObject(json.get("understood"))));
        result.table("reading").stream()
                .collect(Collectors.groupingBy(row -> text(row.get("file")), LinkedHashMap::new, Collectors.toList()))
                .forEach((file, rows) -> {
                    rows.forEach(row -> row.put("used", Boolean.TRUE.equals(row.get("used")) ? "used as" : "left out"));
                    blocks.add(Block.of(file, rows, "part=", "used=", "note="));
                });
        Map<String, List<Map<String, Object>>> families = result.table("parameters").stream()
                .collect(Collectors.groupingBy(
                        row -> text(row.get("name")).replaceFirst("\\[.*", "[]"),
                        LinkedHashMap::new,
                        Collectors.toList()));
        families.forEach(
                (name, members) -> members.getFirst().putAll(Json.object("name", name, "count", members.size())));
        blocks.add(Block.of(
                "Parameters",
                families.values().stream().map(List::getFirst).toList(),
                "name=",
                "count",
                "start",
                "lower",
                "upper",
                "estimated"));
        List<String> series = Json.asList(json.get("series")).stream()
                .map(name -> text(name).replaceFirst("^age\\d+$", "ageN") + "[]")
                .distinct()
                .toList();
        blocks.add(Block.pairs(
                "Names for --of, --fix and report",
                Json.object(
                        "reported",
                        Json.asList(json.get("reported")).stream()
                                .map(Digest::text)
                                .collect(Collectors.joining(", ")),
                        "series",
                        String.join(", ", series))));
        if (!Json.asObject(json.get("scenarios")).isEmpty()) {
            blocks.add(Block.pairs("Scenarios", Json.asObject(json.get("scenarios"))));
        }
    }
}
