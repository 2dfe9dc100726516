package org.rorqual.internal.modelfile;

import java.util.List;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Trait;
import org.rorqual.internal.table.ByAge;

/**
 * Sets a set's own catch in weight against its numbers times their weights. Its unit may differ by a power of 1000.
 *
 * @param total by year, at its first age
 * @param ofLandings whether that is of the landings, where the catch is split
 */
record SumOfProducts(FishStock stock, ByAge total, boolean ofLandings) {
    /** Working groups look into a year that is further off than this. */
    private static final double FAR = 0.05;

    private boolean isLanded() {
        return ofLandings && stock.biology().containsKey(Trait.LANDED_SHARE);
    }

    /** NaN in a year that lacks a catch at some age. */
    private double ratio(int year) {
        return stock.ages().stream()
                        .mapToDouble(age -> stock.catches().at(year, age)
                                * (isLanded()
                                        ? stock.own(Trait.LANDED_SHARE, year, age)
                                                * stock.own(Trait.LANDED_WEIGHTS, year, age)
                                        : stock.own(Trait.CATCH_WEIGHTS, year, age)))
                        .sum()
                / total.at(year, total.firstAge()).value();
    }

    /** Empty if no year has both. */
    String words() {
        List<Integer> years = stock.years().stream()
                .filter(year -> ratio(year) > 0 && Double.isFinite(ratio(year)))
                .boxed()
                .toList();
        if (years.isEmpty()) {
            return "";
        }
        double unit = StrictMath.pow(
                1000,
                Math.rint(StrictMath.log10(CatchTable.median(years.stream().mapToDouble(this::ratio))) / 3));
        var range = years.stream()
                .mapToDouble(year -> Math.rint(1000 * ratio(year) / unit) / 10)
                .summaryStatistics();
        List<Integer> far = years.stream()
                .filter(year -> Math.abs(ratio(year) / unit - 1) > FAR)
                .toList();
        return Text.number(range.getMin()) + "% to " + Text.number(range.getMax()) + "% of the "
                + (isLanded() ? "landings" : "catch") + " in weight of " + total.source()
                + (unit == 1 ? "" : ", whose unit is " + Text.number(unit) + " times theirs")
                + (far.isEmpty() ? "" : "; over " + Text.number(100 * FAR) + "% apart in " + Text.runs(far));
    }
}
