package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Records.Caught;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.BaleenSpecification.FleetUse;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.stock.FleetCatch;
import org.rorqual.internal.stock.YearlyCatch;
import org.rorqual.internal.table.CatchReader;
import org.rorqual.internal.table.Read;

/** Reads {@code [fleets]} whose catches are by year and sex. */
final class YearlyFleets {
    /** A fleet's settings, and its rows by the file that they are in. */
    private record Own(FleetUse use, Map<String, List<YearlyCatch>> files) {
        FleetCatch data() {
            return new FleetCatch(
                    use.name(),
                    List.of(),
                    files.values().stream().flatMap(List::stream).toList(),
                    Map.of());
        }

        double animals(YearlyCatch row) {
            return use.scale() * (row.females() + row.males() + row.unsexed());
        }
    }

    private final Section root;
    private final TableFiles files;
    private final List<Own> fleets = new ArrayList<>();

    /** Takes whether a fleet's scale has a prior, and the fixes, of which one on a scale replaces it. */
    YearlyFleets(Section root, TableFiles files, Predicate<String> hasPrior, Map<String, Double> fixes) {
        this.root = root;
        this.files = files;
        Section section = root.section("fleets");
        for (String name : section.keys().stream().filter(section::has).toList()) {
            Section fleet = section.section(name);
            int first = fleet.year("first_year", 0);
            double scale = fixes.getOrDefault("scale." + name, scale(fleet, name));
            boolean uncertain = fixes.containsKey("scale." + name) || hasPrior.test(name);
            if (uncertain && !(scale > 0)) {
                fleet.problem("scale", "must be above 0 to have a prior or be fixed");
            }
            var use = new FleetUse(
                    name,
                    first,
                    fleet.integer("last_year", Section.LAST_YEAR, first, Section.LAST_YEAR),
                    part(fleet, "taken_from"),
                    fleet.number("female_share", 0.5, 0, 1),
                    scale,
                    uncertain);
            Map<String, List<YearlyCatch>> rows = new LinkedHashMap<>();
            files.all(fleet, "catches", (inputs, file, options) -> {
                Read<List<YearlyCatch>> read = CatchReader.readYearly(inputs, file, options);
                rows.computeIfAbsent(file, _ -> new ArrayList<>()).addAll(read.table());
                return read;
            });
            files.claim(fleet, "catches", first, use.lastYear());
            fleets.add(new Own(use, rows));
        }
    }

    static Part part(Section section, String key) {
        return section.choice(key, "mature", "1+").equals("1+") ? Part.AGES_1_PLUS : Part.MATURE;
    }

    List<FleetUse> uses() {
        return fleets.stream().map(Own::use).toList();
    }

    List<FleetCatch> data() {
        return fleets.stream().map(Own::data).toList();
    }

    /** As options may name them. */
    List<Fleet> forFuture() {
        return IntStream.range(0, fleets.size())
                .mapToObj(i -> {
                    FleetUse use = fleets.get(i).use;
                    return new Fleet(
                            i, use.name(), use.takenFrom() == Part.AGES_1_PLUS, use.femaleShare(), use.scale());
                })
                .toList();
    }

    /** The fleet with the latest record, and of two the later in the file; -1 without any. */
    int latest() {
        int latest = -1;
        int lastYear = Integer.MIN_VALUE;
        for (int i = 0; i < fleets.size(); i++) {
            int own = fleets.get(i).data().yearly().stream()
                    .mapToInt(YearlyCatch::year)
                    .filter(fleets.get(i).use::takes)
                    .max()
                    .orElse(Integer.MIN_VALUE);
            latest = own >= lastYear ? i : latest;
            lastYear = Math.max(lastYear, own);
        }
        return latest;
    }

    /** What all the fleets removed, in each year with a record. */
    NavigableMap<Integer, Caught> byYear() {
        NavigableMap<Integer, Caught> caught = new TreeMap<>();
        for (Own fleet : fleets) {
            for (YearlyCatch row : fleet.data().yearly()) {
                if (fleet.use.takes(row.year())) {
                    double females = fleet.use.scale() * (row.females() + fleet.use.femaleShare() * row.unsexed());
                    caught.merge(row.year(), new Caught(fleet.animals(row), females), Caught::plus);
                }
            }
        }
        return caught;
    }

    /** Sets the catches against the estimates of abundance. */
    void check(SurveyFile surveys) {
        NavigableMap<Integer, Caught> caught = byYear();
        surveys.checkSizes(year -> caught.getOrDefault(year, new Caught(0, 0)).whales(), 1);
        int surveyed = surveys.lines().stream()
                .mapToInt(line -> line.survey().year())
                .max()
                .orElse(0);
        if (!caught.isEmpty() && caught.lastEntry().getValue().whales() > 0 && caught.lastKey() + 1 < surveyed) {
            files.raise(Doubt.assumed(root.place("fleets") + " have no record after " + caught.lastKey()
                    + ", so nothing is caught from then to the survey of " + surveyed + "."));
        }
    }

    private static double scale(Section fleet, String name) {
        if (fleet.isText("scale") && fleet.text("scale", "").equals("estimate")) {
            fleet.problem(
                    "scale",
                    "cannot be estimated, since it trades against K; give a number, and for a posterior a prior on scale."
                            + name);
            return 1;
        }
        return fleet.number("scale", 1, 0, 1e9);
    }

    /** Lists the catches that no fleet takes, or that lie outside a model's years. */
    void listUnused(int firstYear, int endYear, boolean startsDepleted) {
        for (String file : fleets.stream()
                .flatMap(fleet -> fleet.files.keySet().stream())
                .distinct()
                .toList()) {
            var years = new TreeSet<Integer>();
            var taken = new TreeSet<Integer>();
            for (Own fleet : fleets) {
                List<Integer> own = fleet.files.getOrDefault(file, List.of()).stream()
                        .filter(row -> fleet.animals(row) > 0)
                        .map(YearlyCatch::year)
                        .toList();
                years.addAll(own);
                taken.addAll(own.stream().filter(fleet.use::takes).toList());
            }
            files.leaveOutUntaken(file, List.copyOf(years), taken::contains);
            files.leaveOutYears(file, List.copyOf(taken.tailSet(endYear, false)), "after end_year");
            files.leaveOutYears(file, List.copyOf(taken.headSet(firstYear)), "before first_year");
        }
        if (!startsDepleted) {
            fleets.forEach(fleet -> doubtEarlier(fleet, firstYear));
        }
    }

    /** Catches before the unexploited equilibrium contradict it. */
    private void doubtEarlier(Own fleet, int firstYear) {
        List<YearlyCatch> earlier = fleet.data().yearly().stream()
                .filter(row -> row.year() < firstYear && fleet.use.takes(row.year()) && fleet.animals(row) > 0)
                .toList();
        if (earlier.isEmpty()) {
            return;
        }
        var years = new TreeSet<>(earlier.stream().map(YearlyCatch::year).toList());
        double whales = earlier.stream().mapToDouble(fleet::animals).sum();
        int firstCatch = byYear().entrySet().stream()
                .filter(year -> year.getValue().whales() > 0)
                .mapToInt(Map.Entry::getKey)
                .min()
                .orElseThrow();
        Section own = root.section("fleets").section(fleet.use.name());
        files.raise(Doubt.ofShare(
                whales / byYear().values().stream().mapToDouble(Caught::whales).sum(),
                String.join(
                                ", ",
                                fleet.files.keySet().stream()
                                        .map(files.inputs::display)
                                        .toList()) + ": "
                        + Text.number(whales) + " animals were caught in " + Text.runs(years)
                        + ", but the stock is taken to be unexploited in first_year, " + firstYear + ".",
                new Way("To start before the first catch", "first_year", firstCatch),
                new Way("If the stock had recovered from them", own.dotted("first_year"), firstYear),
                Way.text("If it was still depleted", "first_depletion", "estimate")));
    }
}
