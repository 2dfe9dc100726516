package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Sampling;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;

/** Sets the catch tables of ADAPT-VPA against its model file: what the model leaves out of them, and what makes no sense. The problem has all the tables' years, and the limit is last_year. */
record CatchChecks(Section root, TableFiles files, VpaProblem problem, int limit) {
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
            files.raise(Doubt.assumed(files.inputs.display(table.source())
                    + ": catches at age 0 are left out, since the model starts at age 1."));
        }
    }

    private void checkYears(Section section, Fleet fleet, Sampling sampling) {
        IntPredicate listed = year ->
                fleet.catches().stream().anyMatch(table -> year >= table.firstYear() && year <= table.lastYear());
        var unaged = new TreeSet<>(sampling.unagedYears());
        unaged.removeIf(listed::test);
        if (!unaged.isEmpty()) {
            section.problem("unaged_years", "names " + Text.runs(unaged) + ", which this fleet's tables lack");
        }
        var stray = new TreeSet<>(fleet.numbersAged().entrySet().stream()
                .filter(aged -> aged.getValue() > 0 ? caught(fleet, aged.getKey()) == 0 : !listed.test(aged.getKey()))
                .map(Map.Entry::getKey)
                .toList());
        if (!stray.isEmpty()) {
            // A mistyped year leaves the true one without its number.
            List<Integer> lacking = yearsAgedWhole(fleet, sampling).boxed().toList();
            String text = section.place("numbers_aged") + " names " + Text.runs(stray)
                    + ", when this fleet's tables have no catch";
            files.raise(
                    lacking.isEmpty()
                            ? Doubt.harmless(text + ".")
                            : Doubt.refused(
                                    text + ", and lacks " + Text.runs(lacking) + ". Correct the year, or remove it."));
        }
    }

    /** The fitted years without a number aged, in which the whole catch counts as aged. */
    private IntStream yearsAgedWhole(Fleet fleet, Sampling sampling) {
        return IntStream.rangeClosed(
                        fleet.catches().stream()
                                .mapToInt(CatchAtAge::firstYear)
                                .min()
                                .orElse(1),
                        Math.min(limit, problem.lastYear()))
                .filter(year -> takes(fleet, year)
                        && year >= sampling.firstYear()
                        && !sampling.unagedYears().contains(year)
                        && !fleet.numbersAged().containsKey(year)
                        && caught(fleet, year) > 0);
    }

    private void checkNumbersAged(Section section, Fleet fleet, Sampling sampling) {
        SampleSizes.check(
                files,
                new TableKey(section, "catches"),
                yearsAgedWhole(fleet, sampling).mapToDouble(year -> caught(fleet, year)));
    }

    /** The model has no plus group, so an open group can be neither fitted nor put at one age. */
    private void checkOpenGroup(CatchAtAge table) {
        List<AgeGroup> groups = table.groups();
        AgeGroup open = groups.getLast();
        int maxAge = problem.settings().maxAge();
        int step = problem.settings().step();
        if (open.last() != AgeGroup.OPEN || open.first() > maxAge || groups.size() < 2) {
            return;
        }
        double older = caught(table, groups.size() - 1);
        double share = older
                / IntStream.range(0, groups.size())
                        .mapToDouble(g -> caught(table, g))
                        .sum();
        String group = "the open group " + open.label() + " of " + files.inputs.display(table.source());
        if (older > 0 && problem.settings().fitAge() >= open.first()) {
            files.raise(Doubt.ofShare(
                    share,
                    root.place("fit_age") + " is " + problem.settings().fitAge() + ", so " + group
                            + " is fitted, although the model has no animal older than " + maxAge
                            + ". That biases M low.",
                    new Way("To fit the younger ages", "fit_age", open.first() - 1L - (open.first() - 1) % step)));
        }
        if (older > 0 && open.first() == maxAge) {
            AgeGroup before = groups.get(groups.size() - 2);
            // At the survival that the last two groups imply, a twentieth of the open one reaches this age.
            double survival = older / (older + caught(table, groups.size() - 2) / (before.last() - before.first() + 1));
            int span = (int) Math.clamp(StrictMath.log(0.05) / StrictMath.log(Math.min(survival, 0.99)), 1, maxAge);
            int oldest = Math.min(Math.ceilDiv(maxAge + span, step), Section.OLDEST / step) * step;
            files.raise(Doubt.ofShare(
                    share,
                    root.place("max_age") + " is " + maxAge + ", so " + group
                            + " is taken as that one age. Give the oldest age that the animals reach.",
                    new Way("If that is " + oldest + ", as the catches suggest", "max_age", oldest)));
        }
    }

    private static double caught(CatchAtAge table, int group) {
        return Arrays.stream(table.counts()).mapToDouble(year -> year[group]).sum();
    }
}
