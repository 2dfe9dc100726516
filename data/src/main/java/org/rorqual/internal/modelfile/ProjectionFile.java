package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.future.Amount;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.table.Problems;

/** Reads what {@code [projection]} and {@code [options]} have for every stock. */
final class ProjectionFile {
    private static final int MOST_YEARS = 2000;

    final Section root;
    final Section projection;

    // A fit may be of other years than advice is written for, so such conflicts stop advice alone.
    private final Problems conflicts = new Problems();

    ProjectionFile(Section root) {
        this.root = root;
        projection = root.section("projection");
    }

    /** What stops advice, but not a fit. */
    void conflict(Section section, String key, String cause) {
        conflicts.add(section.place(key) + " " + cause);
    }

    /**
     * The defaults of one kind of stock.
     *
     * @param earliest the first year that advice can be for
     * @param after what that year follows
     * @param years from the advice year to the last
     * @param size what a limit or target measures
     */
    record Defaults(int earliest, String after, int adviceYear, int years, String start, Amount.Kind size) {}

    Horizon horizon(Defaults defaults) {
        int adviceYear = projection.year("advice_year", defaults.adviceYear);
        int lastYear = projection.year("last_year", adviceYear + defaults.years);
        if (adviceYear < defaults.earliest) {
            conflict(
                    projection,
                    "advice_year",
                    "must be after " + defaults.after + ", so " + defaults.earliest + " or later, not " + adviceYear);
        } else if (lastYear < adviceYear || lastYear - defaults.earliest > MOST_YEARS) {
            conflict(
                    projection,
                    "last_year",
                    "must be from the advice year " + adviceYear + " to " + (defaults.earliest + MOST_YEARS) + ", not "
                            + lastYear);
        }
        return new Horizon(
                adviceYear,
                lastYear,
                projection.integer("simulations", 1000, 0, Horizon.MOST_SIMULATIONS),
                projection.choice(
                        "start",
                        defaults.start,
                        defaults.start.equals(Horizon.GIVEN)
                                ? List.of(Horizon.GIVEN, Horizon.FIT)
                                : List.of(Horizon.FIT, Horizon.NORMAL, Horizon.BOOTSTRAP, "posterior")),
                projection.numbers("percentiles", List.of(5.0, 50.0, 95.0), 0, 100).stream()
                        .sorted()
                        .toList(),
                projection.amount("limit", defaults.size),
                projection.amount("target", defaults.size),
                projection.text("note", ""));
    }

    /** The options that are not switched off, in the file's order. */
    <T> Map<String, T> options(Function<Section, T> reader) {
        Section all = root.section("options");
        Map<String, T> options = new LinkedHashMap<>();
        all.keys().stream().filter(all::has).forEach(name -> options.put(name, reader.apply(all.section(name))));
        return options;
    }

    /** Gives the advice, or throws the conflicts. */
    Supplier<Advice> unlessInConflict(Supplier<Advice> advice) {
        return () -> {
            conflicts.throwIfAny();
            return advice.get();
        };
    }
}
