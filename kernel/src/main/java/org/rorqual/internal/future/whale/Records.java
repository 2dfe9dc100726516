package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.rorqual.internal.future.limits.History;
import org.rorqual.internal.stock.Survey;

/**
 * What was recorded of a stock, as a catch limit may use it. Immutable.
 *
 * @param catches by year
 * @param estimates the absolute ones of the whole stock, by year, with the most precise of a year last
 * @param correlations of the log estimates, by the earlier and the later year; they are positive definite
 */
public record Records(
        NavigableMap<Integer, Caught> catches, List<Survey> estimates, Map<List<Integer>, Double> correlations) {
    public record Caught(double whales, double females) {
        public Caught plus(Caught other) {
            return new Caught(whales + other.whales, females + other.females);
        }
    }

    /** The catches before one year and the estimates before another. */
    public History history(int catchesBefore, int estimatesBefore) {
        var history = new History(catches.isEmpty() ? catchesBefore : Math.min(catches.firstKey(), catchesBefore));
        catches.headMap(catchesBefore).forEach((year, caught) -> history.addCatch(year, caught.whales, caught.females));
        addEstimates(history, estimatesBefore);
        return history;
    }

    /** With the catches as they were reported. */
    Records seenUnder(Robustness robustness) {
        var seen = new TreeMap<>(catches);
        seen.replaceAll((year, caught) -> new Caught(
                caught.whales / robustness.takenPerSeen(year), caught.females / robustness.takenPerSeen(year)));
        return new Records(seen, estimates, correlations);
    }

    /** Whether the correlations can all hold at once. */
    public boolean isPositiveDefinite() {
        return addEstimates(new History(0), Integer.MAX_VALUE);
    }

    private boolean addEstimates(History history, int before) {
        boolean definite = true;
        for (int i = 0; i < estimates.size() && estimates.get(i).year() < before; i++) {
            Survey own = estimates.get(i);
            history.addEstimate(own.year(), own.estimate(), own.cv());
            definite &= correlations.isEmpty()
                    || history.correlateLast(estimates.subList(0, i).stream()
                            .mapToDouble(other -> correlations.getOrDefault(List.of(other.year(), own.year()), 0.0))
                            .toArray());
        }
        return definite;
    }
}
