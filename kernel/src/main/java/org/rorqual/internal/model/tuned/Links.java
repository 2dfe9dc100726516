package org.rorqual.internal.model.tuned;

import org.rorqual.internal.math.Largest;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.simd.Elementary;

/**
 * Penalties that tie the last years together. Each step d adds {@code ln sd + (d / sd)^2 / 2}. For recruitment d is the step in
 * ln N at the first age. For selectivity it is that in {@code ln(F / max F)}, with the oldest age left out of the maximum.
 * It steps over a cell whose catch was replaced, from the year before that to the year after.
 * Each method returns its term and hands its derivatives back to the stock.
 */
final class Links {
    private final Stock stock;
    // By the years before the last.
    private final Largest[] largest;

    /** Takes the years that the selectivity link covers. */
    Links(Stock stock, int years) {
        this.stock = stock;
        largest = stock.newMaxima(years);
    }

    double recruitment(Link link) {
        double sum = 0;
        for (int y = stock.last - link.years() + 2; y <= stock.last; y++) {
            double z = Elementary.log(stock.n(0, y) / stock.n(0, y - 1)) / link.sd();
            sum += Elementary.log(link.sd()) + z * z / 2;
            stock.rows[0].byLogN()[y] += z / link.sd();
            stock.rows[0].byLogN()[y - 1] -= z / link.sd();
        }
        return sum;
    }

    double selectivity(Link link) {
        int first = stock.last - link.years() + 1;
        double sum = 0;
        for (int y = first + 1; y <= stock.last; y++) {
            for (int from = y - 1; from >= first; from--) {
                sum = addSteps(link, from, y, sum);
            }
        }
        return sum;
    }

    /** Whether an age has both these years, and none between them. */
    private static boolean steps(Link link, int age, int from, int to) {
        for (int y = from; y <= to; y++) {
            if (link.skips(age, y) == (y == from || y == to)) {
                return false;
            }
        }
        return true;
    }

    private double addSteps(Link link, int from, int to, double start) {
        if (to - from - 1 > link.skipped().size()) {
            return start;
        }
        int top = stock.ages - 2;
        double before = stock.largestF(largest[stock.last - from], from, top);
        double now = stock.largestF(largest[stock.last - to], to, top);
        double sum = start;
        double bySteps = 0;
        for (int a = link.ages().first(); a <= link.ages().last(); a++) {
            if (steps(link, a, from, to)) {
                double z = Elementary.log(stock.f(a, to) / now * before / stock.f(a, from)) / link.sd();
                sum += Elementary.log(link.sd()) + z * z / 2;
                stock.rows[a].byF()[to] += z / link.sd() / stock.f(a, to);
                stock.rows[a].byF()[from] -= z / link.sd() / stock.f(a, from);
                bySteps += z / link.sd();
            }
        }
        stock.addByLargestF(largest[stock.last - to], to, top, -bySteps / now);
        stock.addByLargestF(largest[stock.last - from], from, top, bySteps / before);
        return sum;
    }
}
