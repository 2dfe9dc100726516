package org.rorqual.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.resample.Bundle;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.TrialFindings;
import org.rorqual.internal.store.Checkpoint.Contents;

/**
 * Migrates a result folder or a saved model of format 1 as it is opened. A checkpoint's heading was one list of names, which left out the main
 * results at the end of each row, and the fit's estimates were in its result alone. All constants here are as that format had them.
 */
public final class FormatOne {
    private static final String HEADING = "rorqual checkpoint 1\n";

    /** By key, the defaults that have changed since. */
    private static final Map<String, String> DEFAULTS = Map.ofEntries(
            Map.entry("calibrate", "false"),
            Map.entry("long_run.years", "200"),
            Map.entry("last_f.runaway", "keep"),
            Map.entry("last_f.unseen", "free"),
            Map.entry("births_max", "false"),
            Map.entry("tuned-vpa: projection.start", "fit"),
            Map.entry("adapt-vpa: projection.start", "bootstrap"),
            Map.entry("baleen-ii: projection.start", "bootstrap"),
            Map.entry("missing_catch", "zero"),
            Map.entry("missing_weight", "zero"),
            Map.entry("next_year_f", "zero"),
            Map.entry("last_f.least", "1e-6"),
            Map.entry("index_defaults.cv", "false"),
            Map.entry("catch_equation", "pope"));

    /** By command, the tables that it could write besides {@code catch-by-year}. Its manifest did not list them. */
    private static final Map<String, String> TABLES = Map.of(
            "fit", """
estimates covariance parameters trajectories optima optima-set-aside numbers-at-age compositions composition-fit surveys \
stock-recruitment recruitment-curve recruitment-series later-recruitment birth-curve f-at-age catch-at-age indices index-fit \
ssb-recruits per-recruit trend-models mortality-variance age-compositions""",
            "profile", "profile contours",
            "bootstrap|selftest|crosstest", "replicates summary bands pairs",
            "sample", "draws transitions summary priors optima bands predicted-surveys",
            "retro|compare", "peels mohns-rho comparison trajectories",
            "advise|trial", """
options estimates reference-points projection risk past numbers-at-age sample-paths paths recruitment recruitment-curve \
yield-curve long-run""",
            "check", "parameters reading");

    /** The unnamed values, in their order. A model had those that it has now, except what its file named, or else none. */
    private static final List<String> MAIN_RESULTS =
            List.of("total[last]", "depletion[last]", "SSB[last]", "Fbar[last]", "recruits[last]");

    private static final String MAIN_RATIOS = "Fcurrent/";
    /** The revision of a trial's rows, and of the coverage in a self-test's or cross-test's, which no key gives any longer. */
    private static final int OUTDATED = 0;

    private static final int DRAWS = 100;
    private static final int DRAW_FIELDS = 6;

    /** Keys from here are of a profile whose limits were checked, and from twice this of a q or b in closed form. */
    private static final int CHECKED = 100_000_000;

    /** Why a limit was set aside, where its row does not say. */
    private static final String NO_REASON = "of something that a fit held there will name";

    private final Path folder;
    private final List<String> names;
    private final SortedMap<Integer, Row> rows;
    private final Layout now;
    private final Map<String, Object> result;

    private FormatOne(Path folder, List<String> names, SortedMap<Integer, Row> rows, Layout now) {
        this.folder = folder;
        this.names = names;
        this.rows = rows;
        this.now = now;
        result = StoredResult.json(folder);
    }

    /** A saved model's JSON. One of another format is returned as it is. */
    public static Map<String, Object> savedModel(Map<String, Object> json) {
        if (Json.asNumber(json.get("format")) == 1) {
            json.putAll(Json.object("format", 2, "earlier_defaults", DEFAULTS));
        }
        return json;
    }

    /** The same of a folder's run.json. */
    static Map<String, Object> manifest(Map<String, Object> json, Path folder) {
        if (Json.asNumber(json.get("format")) == 1) {
            Stream<String> own = TABLES.entrySet().stream()
                    .filter(each -> String.valueOf(json.get("command")).matches(each.getKey()))
                    .flatMap(each -> Stream.of(each.getValue().split(" ", -1)));
            json.put(
                    "tables",
                    Stream.concat(own, Stream.of("catch-by-year"))
                            .filter(name -> Files.exists(folder.resolve(name + ".csv")))
                            .toList());
        }
        return savedModel(json);
    }

    /** Takes the layout that a new run would have. */
    static Contents checkpoint(Path folder, String heading, SortedMap<Integer, Row> rows, Layout now) {
        if (!heading.startsWith(HEADING)) {
            throw RecordFile.foreign(folder.resolve(Checkpoint.FILE));
        }
        var old = new FormatOne(
                folder, heading.substring(HEADING.length()).lines().toList(), rows, now);
        Manifest run = Manifest.read(folder);
        return switch (run.command()) {
            case "bootstrap" -> old.bootstrap();
            case "selftest" -> old.selfTest();
            case "crosstest" -> old.crossTest();
            case "trial" -> old.trial();
            case "sample" -> old.posterior();
            case "profile" -> old.profile(Json.asList(run.settings().get("of")));
            default -> old.comparison();
        };
    }

    private Contents migrated(Layout layout, UnaryOperator<Row> change) {
        rows.replaceAll((_, row) -> change.apply(row));
        return new Contents(layout, rows, 0, List.of());
    }

    private static Stream<String> unnamed(List<String> named, List<String> columns) {
        return Stream.concat(
                        MAIN_RESULTS.stream().filter(columns::contains),
                        columns.stream().filter(name -> name.startsWith(MAIN_RATIOS)))
                .filter(name -> !named.contains(name));
    }

    /** The names of the values that all these rows have. A folder that two releases wrote has rows of two widths. */
    private static List<String> columns(List<String> named, Stream<String> unnamed, Stream<Row> rows) {
        int width = rows.filter(row -> !row.failed())
                .mapToInt(row -> row.values().length)
                .min()
                .orElse(Integer.MAX_VALUE);
        return Stream.concat(named.stream(), unnamed).limit(width).toList();
    }

    private static UnaryOperator<Row> cut(int width, int series) {
        return row -> row.failed()
                ? row
                : new Row(
                        row.key(),
                        "",
                        row.bounds(),
                        Arrays.copyOf(row.values(), width),
                        Arrays.copyOf(row.series(), series));
    }

    private static void note(Map<String, Double> base, String prefix, @Nullable Object summary, String key) {
        Json.asObject(summary)
                .forEach((name, keys) -> base.put(
                        prefix + name, Json.asNumber(Json.asObject(keys).get(key))));
    }

    private Map<String, Double> objective() {
        Map<String, Double> base = new LinkedHashMap<>();
        if (result.containsKey("objective")) {
            base.put(Layout.OBJECTIVE, Json.asNumber(result.get("objective")));
        }
        return base;
    }

    private Contents bootstrap() {
        OptionalInt length = rows.values().stream()
                .filter(row -> !row.failed())
                .mapToInt(row -> row.series().length)
                .findFirst();
        int series = length.orElse(Math.min(names.size(), now.series().size()));
        List<String> named = names.subList(0, names.size() - series);
        List<String> columns = columns(named, unnamed(named, now.columns()), rows.values().stream());
        Map<String, Double> base = objective();
        note(base, "", result.get("summary"), "estimate");
        StoredResult.table(folder, "bands")
                .ifPresent(bands -> bands.records()
                        .forEach(line -> base.putIfAbsent(
                                line.get("quantity") + "[" + line.get("at") + "]",
                                Json.asNumber(line.get("estimate")))));
        return migrated(
                Layout.of(List.of(), columns, names.subList(named.size(), names.size()), base),
                cut(columns.size(), series));
    }

    private Contents selfTest() {
        Stream<String> unnamed = unnamed(names, List.copyOf(now.base().keySet()))
                .flatMap(name -> Stream.of("", ".hessian_covers", ".profile_covers", ".bootstrap_covers")
                        .map(name::concat));
        List<String> columns = columns(names, unnamed, rows.values().stream());
        Map<String, Double> base = new LinkedHashMap<>();
        note(base, "", result.get("summary"), "truth");
        return migrated(new Layout(List.of(), OUTDATED, columns, List.of(), base), cut(columns.size(), 0));
    }

    /** The heading has each pair's title, and then its quantities. */
    private Contents crossTest() {
        List<Integer> titles = IntStream.range(1, names.size())
                .filter(i -> names.get(i).contains(" by "))
                .boxed()
                .toList();
        List<Bundle> bundles = rows.values().stream().map(Bundle::new).toList();
        List<String> pairs = new ArrayList<>();
        List<String> columns = new ArrayList<>();
        List<UnaryOperator<Row>> cuts = new ArrayList<>();
        for (int title : titles) {
            int part = pairs.size();
            String pair = names.get(title) + ": ";
            List<String> named = new ArrayList<>(List.of(Layout.OBJECTIVE, "aic"));
            named.addAll(names.subList(title + 1, part + 1 < titles.size() ? titles.get(part + 1) : names.size()));
            List<String> own = columns(
                    named,
                    unnamed(named, now.part(pair).columns()),
                    bundles.stream().map(bundle -> bundle.part(part)));
            pairs.add(pair);
            own.forEach(name -> columns.add(pair + name));
            cuts.add(cut(own.size(), own.size()));
        }
        Map<String, Double> base = new LinkedHashMap<>();
        Json.asList(result.get("pairs")).stream()
                .map(Json::asObject)
                .forEach(pair -> note(
                        base, pair.get("truth") + " by " + pair.get("fitted") + ": ", pair.get("summary"), "truth"));
        return migrated(new Layout(pairs, OUTDATED, columns, List.of(), base), Bundle.changing(cuts));
    }

    /** The base is all that the simulations do not give: reference points, the limit and target, and each option's deterministic run. */
    private Contents trial() {
        Map<String, Double> base = new LinkedHashMap<>();
        List<Object> cells = result.containsKey("scenarios") ? Json.asList(result.get("scenarios")) : List.of(result);
        for (Object each : cells) {
            Map<String, Object> cell = Json.asObject(each);
            Map<String, Object> estimates = Json.asObject(cell.get("estimates"));
            List<String> options = estimates.keySet().stream()
                    .filter(name -> name.endsWith(".AAV.pooled"))
                    .map(name -> name.replace("AAV.pooled", ""))
                    .toList();
            estimates
                    .entrySet()
                    .removeIf(one -> Json.asObject(one.getValue()).containsKey("error")
                            && options.stream().anyMatch(one.getKey()::startsWith));
            note(base, TrialFindings.prefix(String.valueOf(cell.getOrDefault("name", ""))), estimates, "value");
        }
        Map<String, Object> judged = Json.asObject(result.get("judged_by"));
        if (cells.size() == 1 && !judged.isEmpty()) {
            base.put(TrialFindings.LIMIT, Json.asNumber(judged.get("limit")));
            base.put(TrialFindings.TARGET, Json.asNumber(judged.get("target")));
        }
        Json.asList(result.get("tuning")).stream()
                .map(Json::asObject)
                .forEach(tuned -> base.put(
                        TrialFindings.prefix(String.valueOf(tuned.get("scenario"))) + tuned.get("key"),
                        Json.asNumber(tuned.get("value"))));
        return migrated(
                new Layout(List.of(), OUTDATED, Checkpoint.withoutTuning(names), List.of(), base),
                UnaryOperator.identity());
    }

    /** A block had its draws' named values, the position, and then its draws' main results. Only blocks have series. */
    private Contents posterior() {
        int size = now.shape().size() - now.series().size();
        int end = names.size() - now.series().size();
        if (end < size) {
            throw RecordFile.foreign(folder.resolve(Checkpoint.FILE));
        }
        List<String> named = names.subList(size, end);
        int first = DRAW_FIELDS + named.size();
        Predicate<Row> isBlock = row -> row.series().length > 0;
        ToIntFunction<Row> more = row -> (row.values().length - size) / DRAWS - first;
        OptionalInt kept = rows.values().stream().filter(isBlock).mapToInt(more).min();
        if (kept.isEmpty()) {
            return Contents.empty(now);
        }
        List<String> columns = Stream.concat(
                        named.stream(), unnamed(named, now.columns()).limit(kept.getAsInt()))
                .toList();
        int width = DRAW_FIELDS + columns.size();
        List<String> series = names.subList(end, names.size());
        return migrated(
                Layout.of(
                        Stream.concat(names.stream().limit(size), series.stream())
                                .toList(),
                        columns,
                        series,
                        Map.of()),
                row -> {
                    if (!isBlock.test(row)) {
                        return row;
                    }
                    double[] values = new double[DRAWS * width + size];
                    for (int draw = 0; draw < DRAWS; draw++) {
                        System.arraycopy(row.values(), draw * first, values, draw * width, first);
                        System.arraycopy(
                                row.values(),
                                DRAWS * first + size + draw * more.applyAsInt(row),
                                values,
                                draw * width + first,
                                width - first);
                    }
                    System.arraycopy(row.values(), DRAWS * first, values, DRAWS * width, size);
                    return new Row(row.key(), "", "", values, row.series());
                });
    }

    /** An unfinished profile does not say which fit it is of, so it starts again. */
    private Contents profile(List<Object> of) {
        boolean closed = rows.lastKey() >= 2 * CHECKED
                || of.stream().anyMatch(name -> name.toString().matches("[qb](\\..+)?"));
        int first = closed ? 2 * CHECKED : CHECKED;
        SortedMap<Integer, Row> kept = new TreeMap<>();
        rows.tailMap(first)
                .forEach((key, row) -> kept.put(
                        key - first,
                        new Row(
                                key - first,
                                row.failure(),
                                row.bounds().isEmpty() ? NO_REASON : row.bounds(),
                                row.values(),
                                row.series())));
        if (kept.isEmpty()) {
            return new Contents(
                    now,
                    kept,
                    0,
                    List.of(
                            "This folder held points from a release that did not check its profiles, or left out the sampling error of a q or b in closed form. They were solved again, and the limits may differ from the earlier result."));
        }
        return result.isEmpty()
                ? Contents.empty(now)
                : new Contents(Layout.of(names, List.of(), List.of(), objective()), kept, 0, List.of());
    }

    private Contents comparison() {
        return migrated(Layout.of(names, List.of(), List.of(), Map.of()), UnaryOperator.identity());
    }
}
