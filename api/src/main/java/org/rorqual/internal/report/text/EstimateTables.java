package org.rorqual.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Limited;
import org.rorqual.internal.result.Mapper;
import org.rorqual.internal.result.Outcome;

/** The tables that a summary starts with: the few quantities that matter, then the rest in groups. */
public final class EstimateTables<T extends Record & Limited> {
    private static final String MAIN = "Main results";

    private final Glossary glossary;
    private final Map<String, T> rows;
    private final Map<String, Function<T, Numeral>> more = new LinkedHashMap<>();

    /** Takes the table of the quantities, and that of the series whose last years join the main results. */
    public EstimateTables(Outcome result, Class<T> type, String table, String series) {
        glossary = Glossary.of(result);
        rows = Rows.of(result, table).named(type);
        Rows.of(result, series).by("quantity").forEach((name, own) -> {
            Map<String, Object> last = own.rows().getLast();
            if (glossary.leads(name) && !rows.containsKey(name + "[" + Rows.text(last, "at") + "]")) {
                rows.putIfAbsent(name + "[last]", Mapper.read(type, last));
            }
        });
    }

    /** Adds a column after the interval. */
    public EstimateTables<T> with(String heading, Function<T, Numeral> column) {
        more.put(heading, column);
        return this;
    }

    /** Takes the heading of the central value. */
    public void show(Digest digest, String centre, double level) {
        Map<String, List<Map.Entry<String, T>>> groups = new LinkedHashMap<>();
        groups.put(MAIN, new ArrayList<>());
        Arrays.stream(Glossary.Group.values()).forEach(group -> groups.put(glossary.heading(group), new ArrayList<>()));
        for (Map.Entry<String, T> row : rows.entrySet()) {
            Glossary.Term term = glossary.term(row.getKey());
            Objects.requireNonNull(groups.get(term.leads() ? MAIN : glossary.heading(term.group())))
                    .add(row);
        }
        Objects.requireNonNull(groups.get(MAIN))
                .sort(Comparator.comparing(row -> glossary.term(row.getKey()).group() != Glossary.Group.BIOLOGY));
        groups.values().removeIf(List::isEmpty);
        groups.forEach((heading, members) -> {
            var table = new TextTable<>(members)
                    .add("", Map.Entry::getKey)
                    .add(
                            centre,
                            row -> Numeral.within(
                                    row.getValue().centre(),
                                    row.getValue().lower(),
                                    row.getValue().upper()))
                    .add(Digest.percent(level) + " interval", row -> interval(row.getValue()));
            more.forEach((name, column) -> table.add(name, row -> column.apply(row.getValue())));
            digest.show(table.add("", row -> glossary.describe(row.getKey())).under(heading));
        });
    }

    /** Says which limits are withheld, why, and what to run. */
    public static void sayWithheld(Digest digest, Map<String, String> reasons) {
        Map<String, List<String>> withheld = new LinkedHashMap<>();
        reasons.forEach((name, why) ->
                withheld.computeIfAbsent(why, _ -> new ArrayList<>()).add(name));
        withheld.forEach((why, names) -> digest.say("Limits are withheld for " + Text.some(names) + ": " + why + "."));
    }

    private static Numeral interval(Limited row) {
        double lower = row.lower();
        double upper = row.upper();
        if (row.limits().equals("profile") && Double.isNaN(lower) != Double.isNaN(upper)) {
            return new Numeral(Double.isNaN(upper) ? "over " + Numeral.of(lower) : "under " + Numeral.of(upper));
        }
        return row.limits().equals("withheld")
                ? new Numeral("withheld")
                : upper > lower || Set.of("", "estimated", "constant").contains(row.status())
                        ? Numeral.interval(row.centre(), lower, upper)
                        : new Numeral(row.status().replace('_', ' '));
    }

    /** A standard error or a CV. */
    public static Numeral spread(double value) {
        return Numeral.toDigits(value > 1e-14 ? value : Double.NaN, 2);
    }
}
