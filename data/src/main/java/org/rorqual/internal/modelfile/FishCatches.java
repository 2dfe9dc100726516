package org.rorqual.internal.modelfile;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.CatchTable.Cell;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.table.Confirmations;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;

/** A fish stock's catches as they were observed. It refuses those that cannot be meant, and replaces none. */
final class FishCatches {
    /** How many times a year's sum the years around must have, for it to be one of shares. */
    private static final double FAR_ABOVE_SHARES = 20;

    final CatchTable table;
    final AgeTable observed;

    private final Section root;
    private final TableFiles files;
    private final FishFile stock;

    FishCatches(Section root, TableFiles files, FishFile stock) {
        this(root, files, stock, FishData.MISSING::contains);
    }

    /** Takes which negative values stand for a missing catch. */
    FishCatches(Section root, TableFiles files, FishFile stock, DoublePredicate missing) {
        this.root = root;
        this.files = files;
        this.stock = stock;
        table = new CatchTable(stock);
        table.years()
                .forEach(year -> IntStream.rangeClosed(stock.firstAge, stock.caught.lastAge())
                        .forEach(age -> take(year, age, missing)));
        stock.leaveOutCut(stock.caught, "the catches");
        judgeUnits(judgeShares());
        observed =
                stock.table(stock.lastYear(), (year, age) -> isPartial(year, age) ? Double.NaN : table.at(year, age));
    }

    /** Whether one of the files that add up to a catch lacks its part. */
    boolean isPartial(int year, int age) {
        return stock.agesIn(age, stock.caught.lastAge())
                .anyMatch(own -> stock.data.partialCatches.contains(List.of(year, own)));
    }

    /** For a model that does without the catches that are missing. */
    void noteGaps() {
        List<Cell> partial = table.where(this::isPartial);
        if (!partial.isEmpty()) {
            files.raise(Doubt.assumed(
                    table.place(partial) + ": a part of the catch, which several files give, is missing in "
                            + CatchTable.inWords(partial) + ", so the whole is taken as missing."));
        }
        noteMergedGaps();
    }

    void noteMergedGaps() {
        List<Datum> gaps = stock.caught.where((year, age) -> year >= stock.firstYear
                && year <= stock.lastYear()
                && age >= stock.lastAge()
                && table.at(year, stock.lastAge()) >= 0
                && !(stock.caught.at(year, age).value() >= 0));
        if (!gaps.isEmpty()) {
            files.raise(Doubt.assumed(
                    Datum.place(gaps) + ": missing catches count as 0 in the plus group that max_age makes."));
        }
    }

    private void take(int year, int age, DoublePredicate missing) {
        Datum cell = stock.caught.at(year, age);
        double value = cell.take();
        if ((value < 0 && !missing.test(value)) || value > 1e18) {
            root.problems.add(cell.place() + ": a catch cannot be " + (value < 0 ? "negative" : "above 1e18")
                    + ", but that of " + year + " at age " + age + " is " + Text.number(value));
        }
    }

    private static boolean isShares(double sum) {
        return Math.abs(sum / StrictMath.pow(10, Math.rint(StrictMath.log10(sum))) - 1) < 0.015;
    }

    /** Shares add up to 1 or 100, and to another power of ten once a table's unit has multiplied them. Returns their years. */
    private List<Integer> judgeShares() {
        double usual = table.usualTotal();
        boolean always = table.years()
                .mapToDouble(table::total)
                .allMatch(sum -> sum == 0 || (isShares(sum) && Math.abs(sum / usual - 1) < 0.1));
        List<Cell> shares = table.where((year, _) -> isShares(table.total(year))
                && (always || Math.min(usual, busiestAround(year)) > FAR_ABOVE_SHARES * table.total(year)));
        if (!shares.isEmpty()) {
            Cell first = shares.getFirst();
            files.raise(Doubt.refused(
                    table.place(shares) + ": the catches of " + CatchTable.yearsOf(shares) + " add up to "
                            + Text.number(table.total(first.year()))
                            + ", as shares would. If they are shares, multiply each by its year's catch in numbers.",
                    Confirmations.way(
                            "If they are numbers caught",
                            stock.caught.source(),
                            "year",
                            shares.stream().map(Cell::year).toList())));
        }
        return shares.stream().map(Cell::year).toList();
    }

    private void judgeUnits(List<Integer> ofShares) {
        List<Integer> years = UnitSlip.years(table.years().filter(year -> !ofShares.contains(year)), table::total);
        if (!years.isEmpty()) {
            files.raise(Doubt.refused(
                    table.place(table.where((year, _) -> years.contains(year))) + ": the catches of " + Text.runs(years)
                            + " are " + UnitSlip.FINDING + ". Give all years in one unit.",
                    Confirmations.way("If they are right", stock.caught.source(), "year", years)));
        }
    }

    /** The largest catch of the years around, or the usual one if they all look like shares too. */
    private double busiestAround(int year) {
        return table.around(year)
                .mapToDouble(table::total)
                .filter(total -> !isShares(total))
                .max()
                .orElse(table.usualTotal());
    }
}
