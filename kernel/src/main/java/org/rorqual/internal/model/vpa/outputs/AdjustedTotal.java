package org.rorqual.internal.model.vpa.outputs;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaSpecification.Adjustment;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.state.Survivorship;
import org.rorqual.internal.simd.Elementary;

/**
 * The total with the cohorts that the model leaves out. Their recruits are {@code exp(level + trend time)}, the least-squares
 * line of log recruitment, held flat before the equilibrium. Each adds {@code l[a] (recruits - sum of earlier C[b] / l[b])}
 * if that is positive.
 */
final class AdjustedTotal {
    /** The step of the equilibrium; negative, as it precedes the first cohort. */
    final int first;

    private final Cohorts cohorts;
    private final Trajectories trajectories;
    private final double[] removals;
    private final int from;
    private final int count;

    AdjustedTotal(
            Adjustment adjustment, Calendar calendar, Cohorts cohorts, Trajectories trajectories, double[] removals) {
        this.cohorts = cohorts;
        this.trajectories = trajectories;
        this.removals = removals;
        first = Math.min(0, calendar.index(adjustment.equilibriumYear()));
        from = Math.max(0, calendar.index(adjustment.trendFrom()));
        count = Math.min(calendar.years() - 1, calendar.index(adjustment.trendTo())) - from + 1;
        if (count < 2) {
            throw new InputException("adjusted_total.trend_years must cover at least two of the model's years, "
                    + calendar.firstYear() + " to " + calendar.year(calendar.years() - 1));
        }
    }

    double at(int element, double weight, double @Nullable [] gradient) {
        int year = first + element;
        double middle = from + (count - 1) / 2.0;
        double spread = count * (count * (double) count - 1) / 12;
        double level = 0;
        double trend = 0;
        for (int y = from; y < from + count; y++) {
            level += Elementary.log(cohorts.recruits(y)) / count;
            trend += Elementary.log(cohorts.recruits(y)) * (y - middle) / spread;
        }
        Survivorship survival = cohorts.survivorship;
        double sum = year < 0 ? 0 : trajectories.total(year, weight, gradient);
        double byLevel = 0;
        double byTrend = 0;
        for (int a = Math.max(0, year + 1); a < cohorts.grid.ages(); a++) {
            double time = Math.max(first, year - a) - middle;
            double recruits = Elementary.exp(level + trend * time);
            double left = recruits - lost(year, a, 0, null);
            if (left > 0) {
                sum += left * survival.report(a, weight * left, gradient);
                lost(year, a, -weight * survival.value[a], gradient);
                byLevel += recruits * survival.value[a];
                byTrend += recruits * survival.value[a] * time;
            }
        }
        for (int y = from; gradient != null && y < from + count; y++) {
            trajectories.recruits(
                    y, weight * (byLevel / count + byTrend * (y - middle) / spread) / cohorts.recruits(y), gradient);
        }
        return sum;
    }

    /** The recruits that a cohort's earlier catches stand for. */
    private double lost(int year, int age, double weight, double @Nullable [] gradient) {
        double sum = 0;
        for (int back = 1; back <= Math.min(year, age); back++) {
            double inverse = cohorts.survivorship.inverse[age - back];
            double recruits = removals[cohorts.grid.cell(year - back, age - back)] * inverse;
            cohorts.survivorship.report(age - back, -weight * recruits * inverse, gradient);
            sum += recruits;
        }
        return sum;
    }
}
