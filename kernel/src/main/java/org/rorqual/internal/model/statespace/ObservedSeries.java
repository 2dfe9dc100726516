package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;

/** Where each age of the catch, and each index, is among a model's observations. Immutable. */
final class ObservedSeries {
    /** An age that its fleet has lacked so many times in a row is no longer observed. */
    private static final int RECENT = 3;

    /**
     * One age of one fleet.
     *
     * @param places by year from the first, or NONE
     * @param fleetYears the calendar years in which the fleet has any age
     */
    record Series(String fleet, int firstYear, int[] places, NavigableSet<Integer> fleetYears) {
        /** Takes a calendar year, which the model need not have. */
        int place(int year) {
            return year >= firstYear && year < firstYear + places.length ? places[year - firstYear] : NONE;
        }

        /** The last year with a value; 0 if there is none. */
        int latest() {
            return fleetYears.descendingSet().stream()
                    .filter(year -> place(year) != NONE)
                    .findFirst()
                    .orElse(0);
        }

        boolean isCurrent() {
            return fleetYears.tailSet(latest(), false).size() < RECENT && latest() > 0;
        }
    }

    /** By age from the first. */
    final List<Series> catches;

    /** Those that have a value, by name, in the order of their fleets and ages. */
    final Map<String, Series> indices = new LinkedHashMap<>();

    ObservedSeries(StateSpaceBinding binding, int ages) {
        List<List<Series>> all = new ArrayList<>();
        for (var use : binding.fleets) {
            var years = new TreeSet<Integer>();
            all.add(Stream.generate(() -> {
                        int[] places = new int[binding.years.count()];
                        Arrays.fill(places, NONE);
                        return new Series(use.fleet().name(), binding.years.first(), places, years);
                    })
                    .limit(ages)
                    .toList());
        }
        for (int k = 0; k < binding.observations.size(); k++) {
            Observation each = binding.observations.get(k);
            Series own = all.get(each.fleet()).get(each.age());
            own.places[each.year() - own.firstYear] = k;
            own.fleetYears.add(each.year());
        }
        catches = all.getFirst();
        for (List<Series> survey : all.subList(1, all.size())) {
            for (int a = 0; a < ages; a++) {
                if (survey.get(a).latest() > 0) {
                    indices.put(binding.indexOf(survey.get(a).fleet, a), survey.get(a));
                }
            }
        }
    }
}
