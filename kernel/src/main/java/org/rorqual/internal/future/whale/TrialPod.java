package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Workload;

/**
 * The {@link TrialStock}, the same in every lane. P mature whales bear {@code P / w(0)} times the {@link Response} calves, never
 * fewer than none. Catches come evenly from the stage, up to all of it.
 */
final class TrialPod extends Pod {
    private final TrialStock.Biology biology;
    private final HerdLanes herd;
    private final HerdLanes atStart;
    private final Response response;
    private final double maturePerCalf;
    private final double totalPerCalf;
    private final double[] density;
    private final double[] calves;
    private double capacity;
    private Kernels kernels = Kernels.SCALAR;

    TrialPod(TrialStock stock, int width) {
        super(width, 1, 0);
        biology = stock.biology();
        double[] survival = new double[biology.ogive().length * width];
        Arrays.setAll(survival, i -> biology.survival()[i / width]);
        herd = new HerdLanes(biology.ogive(), false, survival, width);
        atStart = new HerdLanes(biology.ogive(), false, survival, width);
        response = new Response(width);
        Arrays.fill(response.resilience, stock.resilience());
        Arrays.fill(response.compensation, stock.compensation());
        double[] perCalf = biology.perCalf(0);
        maturePerCalf = perCalf[0];
        totalPerCalf = perCalf[2];
        density = new double[width];
        calves = new double[width];
        runHistory(stock.capacity(), null);
        atStart.copy(herd);
    }

    /** The depletion of the mature in year 0 at another K; 0 if a catch could not be taken. */
    double depletionAfterHistory(double otherCapacity) {
        return runHistory(otherCapacity, null) ? herd.rows.adults()[0] / capacity : 0;
    }

    Table past() {
        Table past = Table.of("past", "year", TOTAL, DEPLETION, Series.CATCH);
        runHistory(capacity, past);
        return past;
    }

    private boolean runHistory(double mature, @Nullable Table past) {
        capacity = mature;
        Arrays.fill(calves, capacity / maturePerCalf);
        herd.rest(calves, kernels.herding);
        boolean taken = true;
        for (int year = -TrialStock.YEARS_CAUGHT; year < 0; year++) {
            giveBirth();
            hunt(1);
            taken &= capped[0] == 0;
            if (past != null) {
                past.add(year, total[0], depletion[0], caught[0]);
            }
            kernels.herding.advance(herd.rows);
        }
        System.arraycopy(total, 0, totalBefore, 0, width);
        return taken;
    }

    @Override
    public String load(int lane, Workspace member) {
        throw new UnsupportedOperationException("a trial stock has no fit");
    }

    @Override
    public void restart() {
        herd.copy(atStart);
    }

    @Override
    void count(int year, Streams streams) {
        kernels = Dispatch.kernelsFor(Workload.PODS, biology.ogive().length * width);
        giveBirth();
    }

    private void measure() {
        for (int lane = 0; lane < width; lane++) {
            total[lane] = herd.rows.total()[lane];
            depletion[lane] = herd.rows.adults()[lane] / capacity;
            density[lane] = biology.onAll() ? total[lane] * maturePerCalf / (totalPerCalf * capacity) : depletion[lane];
        }
    }

    private void giveBirth() {
        measure();
        response.at(density, calves, kernels);
        for (int lane = 0; lane < width; lane++) {
            calves[lane] = Math.max(calves[lane], 0) * herd.rows.adults()[lane] / maturePerCalf;
        }
        herd.giveBirth(calves);
    }

    @Override
    void take(int year) {
        hunt(ordered[0]);
    }

    private void hunt(double whales) {
        for (int lane = 0; lane < width; lane++) {
            double scale = herd.hunt(lane, 0, whales, 1);
            caught[lane] = scale * whales;
            femalesCaught[lane] = caught[lane] / 2;
            capped[lane] = scale < 1 ? 1 : 0;
        }
    }

    @Override
    void advance(int year, Paths paths) {
        kernels.herding.advance(herd.rows);
        measure();
        record(total, TOTAL_ROW, year + 1, paths);
        record(depletion, DEPLETION_ROW, year + 1, paths);
    }

    @Override
    public int firstAge() {
        return 0;
    }

    @Override
    public double[] numbers(int lane) {
        return herd.addTo(new double[biology.ogive().length], lane);
    }
}
