package org.rorqual.internal.modelfile;

import static org.rorqual.internal.modelfile.CatchTable.inWords;
import static org.rorqual.internal.modelfile.CatchTable.median;
import static org.rorqual.internal.modelfile.CatchTable.yearsOf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.table.ByAge;

/** Finds the gaps in the catches that a VPA cannot pass, and settles them as {@code missing_catch} says. */
final class CatchGaps {
    private static final String KEY = "missing_catch";
    private static final Way NONE_CAUGHT = Way.text("If none were caught", KEY, "zero");
    private static final Way FILL = Way.text("To estimate them from their cohorts", KEY, "fill");

    /** How many times its replacement the catches around a zero must be, for it to stand out: if it is the only one there, and among others. */
    private static final double FAR = 10;

    private static final double FAR_AMONG_ZEROS = 100;

    /** The share of the usual catch below which a fishery is closing. */
    private static final double CLOSING = 0.25;

    private final TableFiles files;
    private final FishFile stock;
    private final FishCatches catches;
    private final CatchTable table;
    private final double replacement;
    private final boolean zero;
    private final boolean fill;
    private final Set<Cell> judged = new HashSet<>();
    private final List<Cell> toFill = new ArrayList<>();

    CatchGaps(Section root, TableFiles files, FishFile stock, FishCatches catches, double replacement) {
        this.files = files;
        this.stock = stock;
        this.catches = catches;
        table = catches.table;
        this.replacement = replacement;
        // A stored model file may have "warn", which took a gap as zero.
        String choice = files.inputs.earlierDefaults().isEmpty()
                ? root.choice(KEY, "refuse", "zero", "fill")
                : root.choice(KEY, "refuse", "zero", "fill", "warn");
        zero = choice.matches("zero|warn");
        fill = choice.equals("fill");
    }

    /** Fills what is to be filled, and returns the zeros that are in no doubt. */
    List<Cell> settle() {

        judgeLastYears();
        judgeEmptyYears();
        judgeChangingPlusGroup();
        judgeMissing();
        judgeZeros();
        catches.noteMergedGaps();
        fill();
        return open((year, age) -> table.at(year, age) == 0);
    }

    private List<Cell> open(ByAge.Choice choice) {
        return table.where((year, age) -> choice.has(year, age) && !judged.contains(new Cell(year, age)));
    }

    private boolean isMissing(Cell cell) {
        return Double.isNaN(table.at(cell.year(), cell.age()));
    }

    private void judgeLastYears() {
        int end = table.years().filter(year -> table.total(year) > 0).max().orElse(stock.firstYear - 1);
        List<Cell> late = open((year, _) -> year > end);
        judged.addAll(late);
        if (fill && end >= stock.firstYear && late.stream().allMatch(this::isMissing)) {
            toFill.addAll(late);
        } else if (!late.isEmpty()) {
            files.raise(Doubt.refused(
                    table.place(late) + ": there is no catch at any age in " + yearsOf(late)
                            + ". The last year's numbers are its catch over its F, so they would follow from"
                            + " zero_catch and not from the data.",
                    end < stock.firstYear
                            ? new Way[0]
                            : new Way[] {new Way("To end with the last catch", "last_year", end)}));
        }
    }

    /** A VPA runs backwards, so a closure before the indices begin leaves the fit as it is. */
    private void judgeEmptyYears() {
        // A year that the table lacks is there only as `missing_years` asks.
        judged.addAll(open((year, age) -> table.total(year) == 0
                && table.at(year, age) == 0
                && stock.caught.at(year, age).line() == 0));
        int tuned = Math.min(firstIndexYear(), firstRecentYear());
        List<Cell> closed = open((year, _) -> !fill && table.total(year) == 0 && year < tuned && followsDecline(year));
        judged.addAll(closed);
        if (!closed.isEmpty()) {
            files.raise(Doubt.assumed(table.place(closed) + ": there is no catch at any age in " + yearsOf(closed)
                    + ", after a year with little, which is taken as a closed fishery. No later year depends on it."));
        }
        List<Cell> empty = open((year, _) -> table.total(year) == 0);
        judge(empty, "there is no catch at any age in " + yearsOf(empty));
    }

    private boolean followsDecline(int year) {
        return table.years().filter(before -> before < year && table.total(before) > 0).max().stream()
                .anyMatch(before -> table.total(before) < CLOSING * table.usualTotal());
    }

    /** The oldest age that has a catch. */
    private int top(int year) {
        return table.ages().filter(age -> table.at(year, age) > 0).max().orElse(stock.lastAge());
    }

    /** The median ratio of an age's catch to that of the age before, over some years. */
    private double rise(int age, IntPredicate when) {
        return median(table.years()
                .filter(when)
                .mapToDouble(year -> table.at(year, age) / table.at(year, age - 1))
                .filter(ratio -> ratio > 0 && Double.isFinite(ratio)));
    }

    /**
     * Some years in a row end at the same younger age. If the ages past it are zero and not missing, that age must also hold
     * more than it does in other years.
     */
    private void judgeChangingPlusGroup() {
        List<Cell> past = new ArrayList<>();
        boolean anySwollen = false;
        for (int from = stock.firstYear, to = from; from <= stock.lastYear(); from = ++to) {
            int top = top(from);
            while (to < stock.lastYear() && top(to + 1) == top) {
                to++;
            }
            int first = from;
            int last = to;
            if (top < stock.lastAge() && last > first) {
                List<Cell> own = open((year, age) -> year >= first && year <= last && age > top);
                boolean swollen = last - first >= 2
                        && rise(top, year -> year >= first && year <= last) > 1.5 * rise(top, year -> top(year) > top);
                if (swollen || own.stream().allMatch(this::isMissing)) {
                    past.addAll(own);
                    anySwollen |= swollen;
                }
            }
        }
        if (past.isEmpty() || (fill && !anySwollen)) {
            return;
        }
        judged.addAll(past);
        int top = past.stream().mapToInt(Cell::age).min().orElseThrow() - 1;
        String text = table.place(past) + ": the catches of " + yearsOf(past) + " end at age " + top;
        List<Way> ways = new ArrayList<>();
        if (top >= stock.firstAge + 2) {
            ways.add(new Way("For one plus group throughout", "max_age", top));
        }
        ways.add(Way.text("If no older fish were caught", KEY, "zero"));
        files.raise(
                zero
                        ? Doubt.assumed(text + ", and no older fish were caught, as missing_catch says.")
                        : Doubt.refused(
                                text + ", which looks like a plus group that changes. With the older ages taken as"
                                        + " uncaught, the stock of those years would come out too low.",
                                ways.toArray(Way[]::new)));
    }

    private void judgeMissing() {
        List<Cell> missing = open((year, age) -> Double.isNaN(table.at(year, age)));
        judge(missing, "the catch is missing in " + inWords(missing));
        List<Cell> partial = open(catches::isPartial);
        judge(partial, "a part of the catch, which several files give, is missing in " + inWords(partial));
    }

    private double around(int year, int age) {
        return median(table.around(year).mapToDouble(other -> table.known(other, age)));
    }

    /** The two oldest ages' catches set the size of every cohort that ends there, so a zero among many may be a gap. */
    private boolean standsOutAtOldest(int year, int age) {
        return age >= stock.lastAge() - 1
                && around(year, age) > (isAlone(year, age) ? FAR : FAR_AMONG_ZEROS) * replacement;
    }

    /** Young fish may well escape a year's fishery, but not one age between two that are caught, of a cohort that is. */
    private boolean isHole(int year, int age) {
        return age >= stock.firstAge + 2
                && age < stock.lastAge()
                && table.at(year, age - 1) > FAR_AMONG_ZEROS * replacement
                && table.at(year, age + 1) > FAR_AMONG_ZEROS * replacement
                && isAlone(year, age)
                && table.estimate(new Cell(year, age)) > FAR_AMONG_ZEROS * replacement;
    }

    private boolean isAlone(int year, int age) {
        return table.around(year).allMatch(other -> table.at(other, age) > 0);
    }

    private void judgeZeros() {
        List<Cell> low =
                open((year, age) -> table.at(year, age) == 0 && (standsOutAtOldest(year, age) || isHole(year, age)));
        if (!low.isEmpty() && influence(low) >= Doubt.MATTERS) {
            judge(
                    low,
                    "there is no catch in " + inWords(low) + ", although the years around have about "
                            + Text.number(
                                    around(low.getFirst().year(), low.getFirst().age())));
        }
    }

    private void judge(List<Cell> cells, String what) {
        judged.addAll(cells);
        if (cells.isEmpty() || fill) {
            toFill.addAll(cells);
            return;
        }
        String text = table.place(cells) + ": " + what;
        if (zero) {
            files.raise(Doubt.assumed(text + ". None were caught, as missing_catch says."));
        } else if (influence(cells) < Doubt.MATTERS) {
            files.raise(Doubt.harmless(text + ". It is taken as none, since it is too small or too early to matter."));
        } else {
            files.raise(Doubt.refused(
                    text + ". If fish were caught, their cohorts would come out too small.", NONE_CAUGHT, FILL));
        }
    }

    /**
     * Roughly how far a result would move, if some catches were as estimated. The fish of a catch are a share of the usual
     * numbers at its age, and at each earlier age of its cohort. A result rests on all years alike, and on the recent ones
     * directly. Before the indices begin, a catch reaches only the past's recruits and SSB, and counts half.
     * The last year's numbers may be in proportion to its catch.
     */
    private double influence(List<Cell> cells) {
        double[] usual = table.ages().mapToDouble(table::usualNumbers).toArray();
        int recent = firstRecentYear();
        int tuned = firstIndexYear();
        double sum = 0;
        for (Cell cell : cells) {
            double fish = Math.max(0, table.estimate(cell) - table.known(cell.year(), cell.age()));
            int a = cell.age() - stock.firstAge;
            for (int back = 0; fish > 0 && back <= Math.min(a, cell.year() - stock.firstYear); back++) {
                double share = cell.year() == stock.lastYear() && isMissing(cell) ? 1 : fish / usual[a - back];
                int year = cell.year() - back;
                sum += share / (year >= recent ? 1 : cell.year() >= tuned ? stock.years : 2 * stock.years);
            }
        }
        return sum;
    }

    /** Year by year, so that an estimate may rest on earlier ones. None is less than the part of it that is known. */
    private void fill() {
        toFill.sort(Comparator.comparingInt(Cell::year));
        double[] known = toFill.stream()
                .mapToDouble(cell -> table.known(cell.year(), cell.age()))
                .toArray();
        toFill.forEach(cell -> table.set(cell, Double.NaN));
        IntStream.range(0, known.length)
                .forEach(i -> table.set(toFill.get(i), Math.max(known[i], table.estimate(toFill.get(i)))));
        if (!toFill.isEmpty()) {
            files.raise(Doubt.assumed(table.place(toFill) + ": catches are estimated, as missing_catch asks: "
                    + Text.some(toFill.stream()
                            .map(cell ->
                                    Text.number(table.at(cell.year(), cell.age())) + " in " + inWords(List.of(cell)))
                            .toList())
                    + "."));
        }
    }

    /** The first year in which any index has a value. */
    private int firstIndexYear() {
        return stock.data.indices.stream()
                .flatMap(series -> series.values.keySet().stream().filter(year -> series.value(year) > 0))
                .reduce(Integer.MAX_VALUE, Math::min);
    }

    /** The first of the years whose F the reference points or the rule for the last F rest on. */
    private int firstRecentYear() {
        return Math.min(
                stock.firstYearAt("reference_points", "current_years", stock.lastYear() - 2),
                stock.firstYearAt("last_f", "reference_years", stock.lastYear() - 3));
    }
}
