package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/**
 * The landed share of the catch in numbers, and the weights of what is landed and discarded. No fit rests on them, and discards are
 * often sampled in some years only, so a gap takes the nearest year's value. A table of weights that is absent follows from the other.
 */
final class CatchSplit {
    static final String NEEDED = "needs a catch that is split into landings and discards; give landed_share";

    /** Room for shares that were rounded. */
    private static final double MOST_SHARE = 1.001;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;
    private final AgeTable catchWeights;
    private final Map<Trait, ByAge> tables = new EnumMap<>(Trait.class);

    /** Takes what reads a key's table, up to some value. */
    CatchSplit(
            Section root,
            TableFiles files,
            FishFile stock,
            AgeTable catchWeights,
            BiFunction<String, Double, Optional<ByAge>> reader) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        this.catchWeights = catchWeights;
        for (Trait trait : Trait.OF_SPLIT) {
            ByAge ofSource = stock.data.tables.get(trait.key);
            if (!stock.isSplit()) {
                root.idle("there is no landed_share", trait.key);
            } else if (root.has(trait.key) || (ofSource != null && root.get(trait.key) == null)) {
                reader.apply(trait.key, most(trait)).ifPresent(table -> tables.put(trait, table));
            }
            if (root.get(trait.key) != null) {
                FishSources.replace(ofSource, trait.key);
            }
        }
    }

    private static double most(Trait trait) {
        return trait == Trait.LANDED_SHARE ? 1 : 1e15;
    }

    /** Empty if the catch is not split. */
    Map<Trait, AgeTable> read() {
        if (!tables.containsKey(Trait.LANDED_SHARE)) {
            return Map.of();
        }
        int end = stock.hasOwnYears()
                ? tables.values().stream().mapToInt(ByAge::lastYear).reduce(stock.lastYear(), Math::max)
                : stock.lastYear();
        tables.forEach((trait, table) -> judge(trait, table, end));
        AgeTable share = stock.table(end, (year, age) -> mean(year, age, own -> share(year, own)));
        return Map.of(
                Trait.LANDED_SHARE,
                share,
                Trait.LANDED_WEIGHTS,
                weights(Trait.LANDED_WEIGHTS, end),
                Trait.DISCARD_WEIGHTS,
                weights(Trait.DISCARD_WEIGHTS, end));
    }

    /** A plus group's is the mean by the numbers of that part. */
    private AgeTable weights(Trait trait, int end) {
        return stock.table(end, (year, age) -> {
            double part = mean(year, age, own -> part(trait, year, own));
            return part > 0
                    ? mean(year, age, own -> part(trait, year, own) * weight(trait, year, own)) / part
                    : weight(trait, year, age);
        });
    }

    private double mean(int year, int age, IntToDoubleFunction value) {
        return stock.mean(year, age, stock.caught.lastAge(), value);
    }

    private double share(int year, int age) {
        double share = nearest(Trait.LANDED_SHARE, year, age);
        return share < 1 ? share : 1;
    }

    private double part(Trait trait, int year, int age) {
        return trait == Trait.DISCARD_WEIGHTS ? 1 - share(year, age) : share(year, age);
    }

    private double weight(Trait trait, int year, int age) {
        Trait other = trait == Trait.LANDED_WEIGHTS ? Trait.DISCARD_WEIGHTS : Trait.LANDED_WEIGHTS;
        double own = nearest(trait, year, age);
        double whole = catchWeights.at(Math.min(year, stock.lastYear()), Math.min(age, stock.lastAge()));
        double rest = (whole - part(other, year, age) * nearest(other, year, age)) / part(trait, year, age);
        return own > 0 ? own : Double.isFinite(rest) ? Math.max(0, rest) : whole;
    }

    private static boolean isKnown(Trait trait, double value) {
        return trait == Trait.LANDED_SHARE ? value >= 0 : value > 0;
    }

    /** NaN if no year has a value. A table with the model's plus group serves for all the ages in it. */
    private double nearest(Trait trait, int year, int age) {
        ByAge table = tables.get(trait);
        for (int gap = 0; table != null && (year - gap >= table.firstYear() || year + gap <= table.lastYear()); gap++) {
            for (int other : new int[] {year - gap, year + gap}) {
                double value = table.at(
                                other, table.lastAge() == stock.lastAge() ? Math.min(age, stock.lastAge()) : age)
                        .value();
                if (isKnown(trait, value)) {
                    return value;
                }
            }
        }
        return Double.NaN;
    }

    private void judge(Trait trait, ByAge table, int end) {
        stock.leaveOutCut(table, trait.key);
        List<Cell> gaps = new ArrayList<>();
        for (int year = stock.firstYear; year <= end; year++) {
            for (int age = stock.firstAge;
                    age <= Math.max(stock.lastAge(), Math.min(table.lastAge(), stock.caught.lastAge()));
                    age++) {
                Datum cell = table.at(year, age);
                double value = cell.take();
                if ((value < 0 && !FishData.MISSING.contains(value)) || value > MOST_SHARE * most(trait)) {
                    root.problems.add(cell.place() + ": " + trait.key + " at age " + age + " must be from 0 to "
                            + Text.number(most(trait)) + ", but is " + Text.number(value) + " in " + year + "; "
                            + Message.toml("landed_share = false") + " leaves the catch whole");
                } else if (!isKnown(trait, value)
                        && year >= Math.min(stock.firstBiologyYear(), stock.lastYear() - 2)
                        && stock.caught.at(year, age).value() > 0
                        && (trait == Trait.LANDED_SHARE || part(trait, year, age) > 0)) {
                    gaps.add(new Cell(year, age));
                }
            }
        }
        if (!gaps.isEmpty()) {
            files.raise(Doubt.assumed(table.source() + ": " + trait.key + " is missing in " + CatchTable.inWords(gaps)
                    + ", and is taken from the nearest year. An age without any has "
                    + (trait == Trait.LANDED_SHARE ? "no discards." : "what the catch's weight leaves for it.")));
        }
        Datum.leaveOut(table.all(), "some " + trait.key, "outside the years and ages of the catches");
    }
}
