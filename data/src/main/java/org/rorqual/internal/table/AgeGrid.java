package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;

/** Collects numbers by year and age group in any order, and checks that they make a whole table. */
final class AgeGrid {
    private final Account account;
    private final TableOptions options;
    private final Measure measure;
    private final Years years = new Years();
    private final NavigableMap<Integer, Map<AgeGroup, Datum>> counts = new TreeMap<>();
    // By group, the place of its first label.
    private final NavigableMap<AgeGroup, String> groups =
            new TreeMap<>(Comparator.comparingInt(AgeGroup::first).thenComparingInt(AgeGroup::last));
    private boolean anyDate;

    AgeGrid(Account account, TableOptions options, Measure measure) {
        this.measure = measure;
        this.account = account;
        this.options = options;
    }

    void noteYear(int year, String place) {
        years.add(year, place);
    }

    void noteAges(AgeGroup ages, String cell, String place) {
        boolean date = Labels.plainAges(cell).isEmpty();
        String origin = date ? " (" + Numbers.quote(cell) + ", a label that a spreadsheet turned into a date)" : "";
        if (groups.putIfAbsent(ages, place + origin) == null && date) {
            anyDate = true;
            account.raise(Doubt.assumed(place + ": the label " + Numbers.quote(cell)
                    + " is a date made by a spreadsheet; it was read as ages " + ages.label() + "."));
        }
    }

    void put(int year, AgeGroup ages, Datum count) {
        counts.computeIfAbsent(year, _ -> new HashMap<>()).put(ages, count);
    }

    CatchAtAge catches(String name) {
        List<AgeGroup> ages = checkedAges();
        var problems = new Problems();
        counts.forEach((year, row) -> groups.keySet().stream()
                .filter(label -> !row.containsKey(label) && !options.emptyIsZero())
                .forEach(label -> problems.add(years.place(year) + ": there is no row for age " + label.label() + " in "
                        + year + "; add one, or set empty = \"zero\" if absent rows mean no catch")));
        problems.throwIfAny();
        Datum[][] cells = cells();
        ShareCheck.check(account, counts.firstKey(), cells, years::place);
        return new CatchAtAge(
                name,
                counts.firstKey(),
                ages,
                Arrays.stream(cells)
                        .map(row -> Arrays.stream(row).mapToDouble(Datum::take).toArray())
                        .toArray(double[][]::new));
    }

    ByAge byAge() {
        List<AgeGroup> ages = checkedAges();
        List<String> places = List.copyOf(groups.values());
        for (int g = 0; g < ages.size(); g++) {
            AgeGroup group = ages.get(g);
            InputException.require(
                    group.first() == group.last() || g == ages.size() - 1,
                    places.get(g) + ": " + group.label()
                            + " is a group of ages; this model needs each age by itself, up to a plus group");
        }
        return new ByAge(account.source(), counts.firstKey(), ages.getFirst().first(), cells());
    }

    private List<AgeGroup> checkedAges() {
        years.check(account, options, measure.isAnimals());
        List<AgeGroup> labels = List.copyOf(groups.keySet());
        List<AgeGroup> ages = options.middleAges() ? aroundMiddles(labels) : labels;
        checkAdjoining(ages, labels);
        return ages;
    }

    /** An absent year has been confirmed as one without a catch. */
    private Datum[][] cells() {
        Datum zero = Datum.at(account.source(), 0);
        Datum absent = measure.isAnimals() && options.emptyIsZero() ? zero : zero.with(Double.NaN);
        return IntStream.rangeClosed(counts.firstKey(), counts.lastKey())
                .mapToObj(year -> groups.keySet().stream()
                        .map(label -> counts.getOrDefault(year, Map.of())
                                .getOrDefault(label, counts.containsKey(year) ? absent : zero))
                        .toArray(Datum[]::new))
                .toArray(Datum[][]::new);
    }

    private List<AgeGroup> aroundMiddles(List<AgeGroup> labels) {
        if (labels.size() < 2
                || labels.stream().anyMatch(label -> label.first() < label.last() && label.last() != AgeGroup.OPEN)) {
            return labels;
        }
        int width = labels.get(1).first() - labels.get(0).first();
        if (width % 2 == 0 || labels.getFirst().first() < width / 2) {
            throw new InputException(groups.get(labels.get(1)) + ": middle ages " + width
                    + " apart do not give whole groups; write the groups out, as in 4-6");
        }
        List<AgeGroup> ages = new ArrayList<>();
        for (AgeGroup label : labels) {
            ages.add(
                    label.last() == AgeGroup.OPEN
                                    && !ages.isEmpty()
                                    && ages.getLast().last() != AgeGroup.OPEN
                            ? new AgeGroup(ages.getLast().last() + 1, AgeGroup.OPEN)
                            : new AgeGroup(label.first() - width / 2, label.first() + width / 2));
        }
        return ages;
    }

    private void checkAdjoining(List<AgeGroup> ages, List<AgeGroup> labels) {
        int overlap = AgeGroup.firstOverlap(ages).orElse(-1);
        for (int g = 1; g < ages.size(); g++) {
            AgeGroup before = ages.get(g - 1);
            String pair = groups.get(labels.get(g)) + ": the age groups " + before.label() + " and "
                    + ages.get(g).label();
            if (g == overlap) {
                throw new InputException(pair + " overlap"
                        + (!anyDate ? "" : ". Some labels are dates made by a spreadsheet; retype them as text"));
            }
            if (ages.get(g).first() > before.last() + 1) {
                throw new InputException(
                        pair + " leave a gap; "
                                + (options.middleAges() || before.first() < before.last() || !isEvenlySpaced(labels)
                                        ? "add the missing ages"
                                        : "add the missing ages or, if each label is the middle age of a group, set age_labels = \"middle\""));
            }
        }
    }

    /** Only then can the labels be middle ages; elsewhere that setting would hide a lost column. */
    private static boolean isEvenlySpaced(List<AgeGroup> labels) {
        return IntStream.range(1, labels.size())
                        .filter(g -> labels.get(g).last() != AgeGroup.OPEN)
                        .map(g -> labels.get(g).first() - labels.get(g - 1).first())
                        .distinct()
                        .count()
                == 1;
    }
}
