package org.rorqual.internal.future.whale;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.Survey;

/**
 * Estimates of the whole stock, each from one independent estimate N of every area:
 *
 * <pre>
 * estimate = sum N,  cv = sqrt(sum (cv N)^2) / sum N,  year = sum year N / sum N, rounded
 * </pre>
 */
public final class AreaTotals {
    public static final int USUAL_YEARS = 3;
    private static final String SERIES = "areas added up";

    private AreaTotals() {}

    /**
     * No estimate is used twice. They are grouped from the latest back, since the latest counts most.
     *
     * @param estimates by rising year
     * @param years the most by which those of one group may differ
     */
    public static List<Survey> of(List<Survey> estimates, List<String> areas, int years) {
        List<Deque<Survey>> left = areas.stream()
                .<Deque<Survey>>map(area -> estimates.stream()
                        .filter(each -> each.area().equals(area))
                        .collect(Collectors.toCollection(ArrayDeque::new)))
                .toList();
        List<Survey> totals = new ArrayList<>();
        while (left.stream().noneMatch(Deque::isEmpty)) {
            List<Deque<Survey>> byYear = left.stream()
                    .sorted(Comparator.comparingInt(area -> area.getLast().year()))
                    .toList();
            if (byYear.getLast().getLast().year() - byYear.getFirst().getLast().year() > years) {
                byYear.getLast().removeLast();
            } else {
                totals.add(sum(byYear.stream().map(Deque::removeLast).toList()));
            }
        }
        return totals.reversed().stream()
                .sorted(Comparator.comparingInt(Survey::year))
                .toList();
    }

    private static Survey sum(List<Survey> parts) {
        double total = 0;
        double variance = 0;
        double years = 0;
        for (Survey part : parts) {
            total += part.estimate();
            variance += part.cv() * part.estimate() * part.cv() * part.estimate();
            years += part.year() * part.estimate();
        }
        return new Survey(
                SERIES,
                parts.stream().map(part -> part.area() + " " + part.year()).collect(Collectors.joining(" + ")),
                (int) Math.round(years / total),
                total,
                Math.sqrt(variance) / total);
    }

    /** Says which of the estimates before a year are such totals. */
    static void describe(List<Survey> estimates, int before, Preparation found) {
        List<String> totals = estimates.stream()
                .filter(each -> each.series().equals(SERIES) && each.year() < before)
                .map(each -> each.area() + " for " + each.year())
                .toList();
        if (!totals.isEmpty()) {
            found.assumptions.put(SERIES, Text.some(totals.reversed()) + "; no other estimate of an area is seen");
        }
    }
}
