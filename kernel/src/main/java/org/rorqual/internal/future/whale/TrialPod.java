package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Lanes;

/** The {@link TrialStock}, the same in every lane. Catches come evenly from the stage, up to all of it. */
final class TrialPod extends HerdPod {
    private final double[] capacity;

    TrialPod(TrialStock stock, int width) {
        super(width, 1, 0, 1, stock.biology().ogive(), false, stock.biology().onAll(), false);
        Arrays.setAll(survival, i -> stock.biology().survival()[i / width]);
        double[] perCalf = stock.biology().perCalf(0);
        Arrays.fill(maturePerCalf, perCalf[0]);
        Arrays.fill(totalPerK, perCalf[2] / perCalf[0]);
        Arrays.fill(resilience, stock.resilience());
        Arrays.fill(compensation, stock.compensation());
        capacity = new double[width];
        Arrays.fill(capacity, stock.capacity());
    }

    /** The depletion of the mature in year 0 at another K; 0 if a catch could not be taken. */
    double depletionAfterHistory(double otherCapacity) {
        Arrays.fill(capacity, otherCapacity);
        return runHistory(null) ? mothers()[0] / otherCapacity : 0;
    }

    Table past() {
        Table past = Table.of("past", "year", TOTAL, DEPLETION, Series.CATCH);
        runHistory(past);
        return past;
    }

    @Override
    void runHistory() {
        runHistory(null);
    }

    private boolean runHistory(@Nullable Table past) {
        rest(0, Lanes.ones(width));
        boolean taken = true;
        for (int year = -TrialStock.YEARS_CAUGHT; year < 0; year++) {
            giveBirth(year);
            take(year);
            taken &= capped[0] == 0;
            if (past != null) {
                past.add(year, total[0], depletion[0], caught[0]);
            }
            age();
        }
        return taken;
    }

    @Override
    public String load(int lane, Workspace member) {
        throw new UnsupportedOperationException("a trial stock has no fit");
    }

    @Override
    double[] mothers() {
        return herds[0].rows.adults();
    }

    @Override
    double[] capacity(int year) {
        return capacity;
    }

    @Override
    void take(int year) {
        double whales = year < 0 ? 1 : ordered[0];
        for (int lane = 0; lane < width; lane++) {
            double scale = herds[0].hunt(lane, 0, whales, 1);
            caught[lane] = scale * whales;
            femalesCaught[lane] = caught[lane] / 2;
            capped[lane] = scale < 1 ? 1 : 0;
        }
    }

    @Override
    void advance(int year, Paths paths) {
        age();
        measure(year + 1);
        record(total, TOTAL_ROW, year + 1, paths);
        record(depletion, DEPLETION_ROW, year + 1, paths);
    }
}
