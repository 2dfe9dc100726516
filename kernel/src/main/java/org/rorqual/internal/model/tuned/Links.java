package org.rorqual.internal.model.tuned;

import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.simd.Elementary;

/**
 * Penalties that tie the last years together. Each step d adds {@code ln sd + (d / sd)^2 / 2}. For recruitment d is the step in
 * ln N at the first age. For selectivity it is that in {@code ln(F / max F)}, with the oldest age left out of the maximum.
 * Each method returns its term and hands its derivatives back to the stock.
 */
final class Links {
    private final Stock stock;
    private final Largest largest;

    Links(Stock stock) {
        this.stock = stock;
        largest = new Largest(stock.ages);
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
        int top = stock.ages - 2;
        double sum = 0;
        for (int y = stock.last - link.years() + 2; y <= stock.last; y++) {
            double before = largest.ofYear(stock, y - 1, top);
            double now = largest.ofYear(stock, y, top);
            double bySteps = 0;
            for (int a = link.ages().first(); a <= link.ages().last(); a++) {
                double z = Elementary.log(stock.f(a, y) / now * before / stock.f(a, y - 1)) / link.sd();
                sum += Elementary.log(link.sd()) + z * z / 2;
                stock.rows[a].byF()[y] += z / link.sd() / stock.f(a, y);
                stock.rows[a].byF()[y - 1] -= z / link.sd() / stock.f(a, y - 1);
                bySteps += z / link.sd();
            }
            largest.handBack(stock, y, top, -bySteps / now);
            largest.ofYear(stock, y - 1, top);
            largest.handBack(stock, y - 1, top, bySteps / before);
        }
        return sum;
    }
}
