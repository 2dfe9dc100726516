package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Records.Caught;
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

    private final TableFiles files;
    private final List<Own> fleets = new ArrayList<>();

    YearlyFleets(Section root, TableFiles files) {
        this.files = files;
        Section section = root.section("fleets");
        for (String name : section.keys().stream().filter(section::has).toList()) {
            Section fleet = section.section(name);
            int first = fleet.year("first_year", 0);
            var use = new FleetUse(
                    name,
                    first,
                    fleet.integer("last_year", Section.LAST_YEAR, first, Section.LAST_YEAR),
                    part(fleet, "taken_from"),
                    fleet.number("female_share", 0.5, 0, 1),
                    fleet.number("scale", 1, 0, 1e9));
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

    /** Warns of absolute estimates below the catch of their year. */
    void check(SurveyFile surveys) {
        Map<Integer, Caught> caught = byYear();
        surveys.warnIfBelow(year -> caught.getOrDefault(year, new Caught(0, 0)).whales(), 1);
    }

    /** Lists the catches that no fleet takes, or that lie outside a model's years. */
    void listUnused(int firstYear, int endYear) {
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
            if (!taken.headSet(firstYear).isEmpty()) {
                files.warn(files.inputs.display(file) + ": the catches of " + Text.runs(taken.headSet(firstYear))
                        + " are left out: the stock is taken to be unexploited in first_year, " + firstYear + ".");
            }
        }
    }
}
