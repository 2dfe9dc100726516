package org.rorqual.internal.modelfile;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.AgeReader;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.IndexReader;
import org.rorqual.internal.table.Read;

/** Reads one fleet's weights for a state-space model: by year and age, or by year alone for a survey of the whole stock. */
record ObservationWeights(Section section, String key, TableFiles files) {
    boolean isGiven() {
        return section.has(key);
    }

    /** NaN where there is none. Takes the years and ages that the fleet is fitted in, and its values. */
    AgeTable read(FiledFleet fleet, Span years, Span ages, AgeTable.Cells values) {
        ByAge table = (isGiven() ? table(fleet, ages.first()) : Optional.<ByAge>empty())
                .map(found -> found.inYears(years.first(), years.last()))
                .orElse(null);
        if (table == null) {
            return AgeTable.NONE;
        }
        var lacking = new TreeSet<Integer>();
        AgeTable weights = AgeTable.of(years, ages, (year, age) -> {
            double weight = values.at(year, age) > 0 ? take(table.at(year, age)) : Double.NaN;
            if (values.at(year, age) > 0 && Double.isNaN(weight)) {
                lacking.add(year);
            }
            return weight;
        });
        if (fleet.byAge()
                && table.where((_, age) -> age < fleet.firstAge() || age > fleet.lastAge()).stream()
                        .anyMatch(cell -> cell.value() > 0)) {
            section.problem(
                    key,
                    "has weights for the ages " + table.firstAge() + "-" + table.lastAge() + ", but " + fleet.name()
                            + " has " + new Span(fleet.firstAge(), fleet.lastAge()).words());
        } else if (table.all().stream().allMatch(cell -> cell.isOpen() || !(cell.value() > 0))) {
            section.problem(
                    key, "has no weight for any value of " + fleet.name() + ", whose years are " + years.words());
        } else if (!lacking.isEmpty()) {
            files.raise(Doubt.assumed(table.source() + ": some values of " + fleet.name() + " in " + Text.runs(lacking)
                    + " have no weight, and take the SD of their fleet and age as it is."));
        }
        Datum.leaveOut(table.all(), "some weights", "the values that they are for are missing or zero, or not fitted");
        return weights;
    }

    private Optional<ByAge> table(FiledFleet fleet, int firstAge) {
        return files.one(section, key, (inputs, name, options) -> {
            if (fleet.byAge()) {
                return AgeReader.read(inputs, name, options, "weights");
            }
            var read = IndexReader.read(inputs, name, options, Set.of());
            InputException.require(
                    read.table().size() == 1,
                    read.account().source() + ": " + fleet.name()
                            + " has one value a year, so its weights need a column of years and one other");
            var rows = new TreeMap<Integer, List<Datum>>();
            read.table().getFirst().values.forEach((year, weight) -> rows.put(year, List.of(weight)));
            return new Read<>(ByAge.of(read.account().source(), firstAge, rows), read.account());
        });
    }

    private double take(Datum cell) {
        double weight = cell.take();
        if (weight > 0 && weight < 1e18) {
            return weight;
        }
        if (!Double.isNaN(weight) && !FishData.MISSING.contains(weight)) {
            section.problems.add(cell.place() + ": a weight must be above 0, or NA for none, and is "
                    + Text.number(weight) + "; to leave an observation out, write NA in its own place");
        }
        return Double.NaN;
    }
}
