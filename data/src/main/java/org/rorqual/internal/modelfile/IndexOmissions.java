package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Datum;

/** Counts the index values that convention leaves out, so that each reason takes one line however many indices it touches. */
final class IndexOmissions {
    private record Values(List<Datum> cells, Map<String, SortedSet<Integer>> yearsByIndex) {}

    private final Map<String, Values> byReason = new LinkedHashMap<>();

    void add(String reason, String index, Map<Integer, Datum> cells) {
        if (!cells.isEmpty()) {
            Values values = byReason.computeIfAbsent(reason, _ -> new Values(new ArrayList<>(), new LinkedHashMap<>()));
            values.cells.addAll(cells.values());
            values.yearsByIndex.put(index, new TreeSet<>(cells.keySet()));
        }
    }

    void raise(TableFiles files) {
        byReason.forEach((reason, values) -> files.raise(Doubt.assumed(Datum.place(values.cells) + ": "
                + values.cells.size() + (values.cells.size() == 1 ? " index value is" : " index values are")
                + " left out as " + reason + ": "
                + Text.some(values.yearsByIndex.entrySet().stream()
                        .map(index -> index.getKey() + " (" + Text.runs(index.getValue()) + ")")
                        .toList())
                + ".")));
    }
}
