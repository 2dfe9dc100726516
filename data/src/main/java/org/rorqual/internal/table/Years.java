package org.rorqual.internal.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/** The years of a table in the order of the file, which must leave no gap unless the settings allow one. */
final class Years {
    private final Map<Integer, String> places = new LinkedHashMap<>();

    void add(int year, String place) {
        places.putIfAbsent(year, place);
    }

    String place(int year) {
        return places.getOrDefault(year, "");
    }

    void check(Account account, TableOptions options, boolean ofCatches) {
        var years = new TreeSet<>(places.keySet());
        List<Integer> absent = IntStream.range(years.first(), years.last())
                .filter(year -> !years.contains(year))
                .boxed()
                .toList();
        if (absent.isEmpty()) {
            return;
        }
        int stray = stray();
        String mistyped =
                stray < 0 ? "" : places.get(stray) + ": the year " + stray + " is out of sequence, and may be mistyped";
        if (!ofCatches || !options.missingYearsAreZero()) {
            throw new InputException(
                    stray >= 0
                            ? mistyped + "; the table lacks " + Text.runs(absent)
                            : places.get(years.higher(absent.getFirst())) + ": the table runs from " + years.first()
                                    + " to "
                                    + years.last() + " but lacks " + Text.runs(absent)
                                    + "; add those years"
                                    + (ofCatches
                                            ? ", or set missing_years = \"zero\" if nothing was caught in them"
                                            : ""));
        }
        account.use("the absent years " + Text.runs(absent), "no recorded catch, by `missing_years`");
        if (stray >= 0) {
            account.raise(Doubt.refused(
                    mistyped + ".", Confirmations.way("If it is right", account.source(), "year", List.of(stray))));
        }
    }

    /** A year that stands where its neighbours in the file leave room for another, or far beyond an unbroken run; or -1. */
    private int stray() {
        List<Integer> order = List.copyOf(places.keySet());
        int count = order.size();
        for (int i = 1; i + 1 < count; i++) {
            int before = order.get(i - 1);
            int after = order.get(i + 1);
            if (Math.abs(after - before) == 2 && !places.containsKey((before + after) / 2)) {
                return order.get(i);
            }
        }
        for (int end = 0; end < 2 && count > 3; end++) {
            List<Integer> inward = end == 0 ? order : order.reversed();
            boolean unbroken = Math.abs(inward.getLast() - inward.get(1)) == count - 2;
            int gap = inward.get(1) - inward.getFirst();
            if (unbroken && (Math.abs(gap) > 50 || gap * (inward.getLast() - inward.get(1)) < 0)) {
                return inward.getFirst();
            }
        }
        return -1;
    }
}
