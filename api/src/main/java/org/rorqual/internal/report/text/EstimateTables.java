package org.rorqual.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** The tables that a summary starts with: the few quantities that matter, then the rest in groups. */
public final class EstimateTables {
    private static final String MAIN = "Main results";

    private EstimateTables() {}

    /**
     * Shows rows that have a name, a central value and the limits {@code lower} and {@code upper}.
     *
     * @param series the table whose last years join the main results
     * @param centre the column of the central value, as {@code key=Heading}
     * @param more further columns
     */
    public static void show(
            Digest digest, Outcome result, String table, Rows series, String centre, String level, String... more) {
        Glossary glossary = Glossary.of(result);
        String key = centre.substring(0, centre.indexOf('='));
        Map<String, Map<String, Object>> rows = new LinkedHashMap<>();
        result.table(table).forEach(row -> rows.put(Digest.text(row.get("name")), row));
        series.by("quantity").forEach((name, own) -> {
            if (glossary.leads(name)
                    && !rows.containsKey(name + "[" + own.rows().getLast().get("at") + "]")) {
                rows.putIfAbsent(name + "[last]", own.rows().getLast());
            }
        });
        Map<String, List<Map<String, Object>>> groups = new LinkedHashMap<>();
        groups.put(MAIN, new ArrayList<>());
        Arrays.stream(Glossary.Group.values()).forEach(group -> groups.put(glossary.heading(group), new ArrayList<>()));
        rows.forEach((name, row) -> Objects.requireNonNull(groups.get(
                        glossary.leads(name)
                                ? MAIN
                                : glossary.heading(glossary.term(name).group())))
                .add(rounded(name, row, key, glossary)));
        Objects.requireNonNull(groups.get(MAIN))
                .sort(Comparator.comparing(
                        row -> glossary.term(Digest.text(row.get("name"))).group() != Glossary.Group.BIOLOGY));
        List<String> columns = Stream.of(
                        Stream.of("name=", centre, "interval=" + level + " interval"),
                        Stream.of(more),
                        Stream.of("meaning="))
                .flatMap(some -> some)
                .toList();
        groups.forEach((heading, members) -> {
            if (!members.isEmpty()) {
                digest.show(Block.of(heading, members, columns));
            }
        });
    }

    /** Says which limits are withheld, why, and what to run. */
    public static void sayWithheld(Digest digest, Map<String, Object> json) {
        Map<Object, List<String>> withheld = new LinkedHashMap<>();
        Json.asObject(json.get("withheld"))
                .forEach((name, why) ->
                        withheld.computeIfAbsent(why, _ -> new ArrayList<>()).add(name));
        withheld.forEach((why, names) -> digest.say("Limits are withheld for " + Text.some(names) + ": " + why + "."));
    }

    private static Map<String, Object> rounded(String name, Map<String, Object> row, String key, Glossary glossary) {
        double value = Json.asNumber(row.get(key));
        double lower = Json.asNumber(row.get("lower"));
        double upper = Json.asNumber(row.get("upper"));

        return Json.object(
                "name",
                name,
                key,
                Numeral.within(value, lower, upper),
                "interval",
                interval(row, value, lower, upper),
                "se",
                spread(row.get("se")),
                "cv",
                spread(row.get("cv")),
                "ess",
                Numeral.toPlaces(Math.min(Json.asNumber(row.get("ess")), Json.asNumber(row.get("ess_tail"))), 0),
                "rhat",
                Numeral.toPlaces(Json.asNumber(row.get("rhat")), 3),
                "meaning",
                glossary.describe(name));
    }

    private static Numeral interval(Map<String, Object> row, double value, double lower, double upper) {
        String status = Digest.text(row.getOrDefault("status", "estimated"));
        if ("profile".equals(row.get("limits")) && Double.isNaN(lower) != Double.isNaN(upper)) {
            return new Numeral(Double.isNaN(upper) ? "over " + Numeral.of(lower) : "under " + Numeral.of(upper));
        }
        return "withheld".equals(row.get("limits"))
                ? new Numeral("withheld")
                : upper > lower || Set.of("estimated", "constant").contains(status)
                        ? Numeral.interval(value, lower, upper)
                        : new Numeral(status.replace('_', ' '));
    }

    private static Numeral spread(@Nullable Object value) {
        return Numeral.toDigits(Json.asNumber(value) > 1e-14 ? Json.asNumber(value) : Double.NaN, 2);
    }
}
