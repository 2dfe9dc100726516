package org.rorqual.internal.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.rorqual.internal.stock.AgePair;

/** Reads a table of animals whose age was read twice: a row for each, or for each pair of readings with its count. */
public final class PairReader {
    private static final Columns.Kind KIND = new Columns.Kind(List.of("first"), List.of("second"), List.of("animals"));

    private PairReader() {}

    /** Takes the name that the pairs are to bear. Equal pairs are added up. */
    public static Read<List<AgePair>> read(Inputs inputs, String name, TableOptions options, String table, int maxAge) {
        Read<List<Optional<AgePair>>> rows = Columns.read(inputs, name, options, KIND, entry -> {
            if (entry.lacks("first") || entry.lacks("second")) {
                entry.account().leaveOutLine(entry.line(), "an animal that lacks a reading", false);
                return Optional.empty();
            }
            var pair = new AgePair(
                    table,
                    entry.wholeAge("first"),
                    entry.wholeAge("second"),
                    entry.has("animals") ? entry.whole("animals") : 1);
            if (pair.first() > maxAge) {
                entry.account().leaveOutLine(entry.line(), "a first reading above max_age", false);
                return Optional.empty();
            }
            return Optional.of(pair);
        });
        Map<Integer, AgePair> sums = new TreeMap<>();
        rows.table().stream()
                .flatMap(Optional::stream)
                .filter(pair -> pair.animals() > 0)
                .forEach(pair -> sums.merge(
                        pair.second() * (maxAge + 1) + pair.first(),
                        pair,
                        (one, other) ->
                                new AgePair(table, one.first(), one.second(), one.animals() + other.animals())));
        return new Read<>(List.copyOf(sums.values()), rows.account());
    }
}
