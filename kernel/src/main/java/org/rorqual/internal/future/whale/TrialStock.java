package org.rorqual.internal.future.whale;

import java.util.List;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.math.PellaTomlinson;
import org.rorqual.internal.math.Roots;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.simd.Lanes;

/**
 * The stock of the IWC's single-stock trials, which is given and not fitted. It has one sex, and its catches begin 30 years
 * before year 0, at one whale a year.
 *
 * @param capacity K, in mature whales
 */
public record TrialStock(Biology biology, double resilience, double compensation, double capacity)
        implements WhaleStock {
    public static final int YEARS_CAUGHT = 30;

    /**
     * Arrays run from the calves to the plus group.
     *
     * @param ogive of maturity, which goes by age, and of the stage that is caught
     * @param onAll whether MSYR, MSYL and density dependence refer to ages 1+, and not to the mature
     */
    public record Biology(double[] survival, double[] ogive, boolean onAll) {
        /** Per calf at equilibrium under a harvest rate of that part: the mature, their derivative for the rate, and ages 1+. */
        double[] perCalf(double rate) {
            int plus = ogive.length - 1;
            double[] sums = new double[3];
            double number = survival[0];
            double logSlope = 0;
            for (int a = 1; a <= plus; a++) {
                double exposed = onAll ? 1 : ogive[a];
                double kept = survival[a] * (1 - rate * exposed);
                if (a == plus) {
                    number /= 1 - kept;
                    logSlope -= survival[a] / (1 - kept);
                }
                sums[0] += ogive[a] * number;
                sums[1] += ogive[a] * number * logSlope;
                sums[2] += number;
                number *= kept;
                logSlope -= exposed / (1 - rate * exposed);
            }
            return sums;
        }
    }

    /**
     * With w(F) the mature per calf and {@code g = w(0) / w - 1} at F = MSYR, z solves {@code (1 + z g / (F g')) MSYL^z = 1}, and
     * {@code A = g / (1 - MSYL^z)}. K is then that at which the early catches leave a depletion of the mature. If no z gives the MSYL,
     * z is NaN; if no K gives the depletion with every catch taken, K is.
     */
    public static TrialStock solve(Biology biology, double msyr, double msyl, double depletion) {
        double unharvested = biology.perCalf(0)[0];
        double[] atMsy = biology.perCalf(msyr);
        double extra = unharvested / atMsy[0] - 1;
        double slope = -unharvested * atMsy[1] / (atMsy[0] * atMsy[0]);
        double z = PellaTomlinson.compensation(StrictMath.log(msyl), extra / (msyr * slope));
        double resilience = extra / (1 - StrictMath.pow(msyl, z));
        var pod = new TrialPod(new TrialStock(biology, resilience, z, Double.NaN), Lanes.BLOCK);
        double high = Roots.edge(
                capacity -> pod.depletionAfterHistory(capacity) >= depletion,
                1e-3,
                1e3 * YEARS_CAUGHT / (1 - depletion),
                60,
                (fails, passes) -> Math.sqrt(fails * passes));
        boolean reached = Math.abs(pod.depletionAfterHistory(high) / depletion - 1) < 1e-6;
        return new TrialStock(biology, resilience, z, reached ? high : Double.NaN);
    }

    /** The capacity of ages 1+. */
    public double totalCapacity() {
        double[] perCalf = biology.perCalf(0);
        return capacity * perCalf[2] / perCalf[0];
    }

    @Override
    public Start start(Basis basis, Horizon horizon, List<Fleet.Use> fleets, Preparation found) {
        found.put("K", capacity);
        found.put("A", resilience);
        found.put("z", compensation);
        found.assumptions.put(
                "stock",
                "given, not fitted: K is " + Text.number(capacity)
                        + " mature whales, in units of the early yearly catch");
        found.assumptions.put("depletion", "the mature over K, before the year's catch");
        int last = horizon.lastYear();
        found.tables.add(new TrialPod(this, Lanes.BLOCK).past());
        // The stock is also counted after the last catch.
        return new Start(
                width -> new TrialPod(this, width),
                List.of(
                        Series.amount(Pod.TOTAL, 0, last + 1),
                        Series.amount(Pod.DEPLETION, 0, last + 1),
                        Series.amount(Series.CATCH, 0, last),
                        new Series(Pod.CAPPED, Series.Kind.SHORTFALL, 0, last)),
                List.of(
                        new Statistic(
                                "total_catch",
                                (paths, lane) -> Statistic.sum(paths, Series.CATCH, 0, last, lane) / capacity),
                        Statistic.meanCatch(0, last),
                        Statistic.variation(0, last),
                        Statistic.last(Pod.DEPLETION, last + 1),
                        Statistic.lowest(Pod.DEPLETION, 0, last + 1)));
    }
}
