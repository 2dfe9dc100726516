package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;

/** Sets the catch tables of ADAPT-VPA against its model file: what the model leaves out of them, and what makes no sense. The problem has all the tables' years, and the limit is last_year. */
record CatchChecks(Section root, TableFiles files, VpaProblem problem, int limit) {
    /** Fewer aged animals a year than this are more likely thousands of them. */
    private static final double LEAST_AGED = 3;

    void run() {
        Map<String, CatchAtAge> tables = new LinkedHashMap<>();
        problem.fleets().forEach(fleet -> fleet.catches().forEach(table -> tables.putIfAbsent(table.source(), table)));
        tables.values().forEach(this::listUnused);
        for (Fleet fleet : problem.fleets()) {
            if (fleet.sampling() != null) {
                Section section = root.section("fleets").section(fleet.name());
                checkYears(section, fleet, fleet.sampling());
                checkNumbersAged(section, fleet, fleet.sampling());
                fleet.catches().forEach(this::checkOpenGroup);
            }
        }
    }

    /** The catch of all fleets. */
    double caught(int year) {
        return problem.fleets().stream()
                .filter(fleet -> takes(fleet, year))
                .mapToDouble(fleet -> caught(fleet, year))
                .sum();
    }

    private static double caught(Fleet fleet, int year) {
        return fleet.catches().stream().mapToDouble(table -> table.total(year)).sum();
    }

    private static boolean takes(Fleet fleet, int year) {
        return year >= fleet.firstYear() && year <= fleet.lastYear();
    }

    private void listUnused(CatchAtAge table) {
        IntPredicate taken = year -> problem.fleets().stream()
                .anyMatch(fleet -> takes(fleet, year)
                        && fleet.catches().stream().anyMatch(own -> own.source().equals(table.source())));
        List<Integer> years = IntStream.rangeClosed(table.firstYear(), table.lastYear())
                .filter(year -> table.total(year) > 0)
                .boxed()
                .toList();
        files.leaveOutYears(
                table.source(), years.stream().filter(year -> year > limit).toList(), "after last_year");
        files.leaveOutUntaken(
                table.source(), years.stream().filter(year -> year <= limit).toList(), taken);
        AgeGroup oldest = table.groups().getLast();
        if (oldest.first() > problem.settings().maxAge()
                || (oldest.last() > problem.settings().maxAge() && oldest.last() != AgeGroup.OPEN)) {
            files.leaveOut(table.source(), "ages from " + (problem.settings().maxAge() + 1), "above max_age");
        }
        if (table.groups().getFirst().first() == 0) {
            files.leaveOut(table.source(), "age 0", "the model starts at age 1");
            files.warn(files.inputs.display(table.source())
                    + ": catches at age 0 are left out: the model starts at age 1.");
        }
    }

    private void checkYears(Section section, Fleet fleet, Sampling sampling) {
        IntPredicate listed = year ->
                fleet.catches().stream().anyMatch(table -> year >= table.firstYear() && year <= table.lastYear());
        warnOfYears(
                section,
                "unaged_years",
                sampling.unagedYears().stream()
                        .filter(year -> !listed.test(year))
                        .toList());
        warnOfYears(
                section,
                "numbers_aged",
                fleet.numbersAged().entrySet().stream()
                        .filter(aged ->
                                aged.getValue() > 0 ? caught(fleet, aged.getKey()) == 0 : !listed.test(aged.getKey()))
                        .map(Map.Entry::getKey)
                        .toList());
    }

    private void warnOfYears(Section section, String key, List<Integer> years) {
        if (!years.isEmpty()) {
            files.warn(section.place(key) + " names " + Text.runs(new TreeSet<>(years))
                    + ", when this fleet's tables have no catch. That has no effect; is a year mistyped?");
        }
    }

    private void checkNumbersAged(Section section, Fleet fleet, Sampling sampling) {
        double[] aged = IntStream.rangeClosed(
                        fleet.catches().stream()
                                .mapToInt(CatchAtAge::firstYear)
                                .min()
                                .orElse(1),
                        Math.min(limit, problem.lastYear()))
                .filter(year -> takes(fleet, year)
                        && year >= sampling.firstYear()
                        && !sampling.unagedYears().contains(year))
                .mapToDouble(year -> fleet.numbersAged().getOrDefault(year, caught(fleet, year)))
                .filter(number -> number > 0)
                .sorted()
                .toArray();
        boolean whole = Arrays.stream(aged).allMatch(number -> Math.abs(number - Math.rint(number)) < 1e-9);
        if (aged.length > 0 && aged[aged.length / 2] < LEAST_AGED && !whole) {
            files.warn(section.place("catches") + " implies only " + Text.number(aged[aged.length / 2])
                    + " aged animals in a typical year, so the ages count for almost nothing. If the catches are in"
                    + " thousands, give numbers_aged in single animals.");
        }
    }

    private void checkOpenGroup(CatchAtAge table) {
        AgeGroup oldest = table.groups().getLast();
        if (oldest.last() == AgeGroup.OPEN
                && oldest.first() == problem.settings().maxAge()
                && problem.settings().fitAge() == problem.settings().maxAge()) {
            files.warn(root.place("max_age") + " is " + problem.settings().maxAge() + ", so the open group "
                    + oldest.label() + " of "
                    + table.source()
                    + " is fitted as that one age, which biases M low: the model has no plus group. Raise"
                    + " max_age to the oldest age that the animals reach, or set fit_age = "
                    + (oldest.first() - 1) + ".");
        }
    }
}
