package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Workload;

/**
 * A stock of one or two {@link HerdLanes}, the females first. P mothers bear {@code P / w(0)} times the response calves into each
 * herd, never fewer than none; if births are capped, {@code 1 / d} stands for the response from d = 1 up.
 */
abstract class HerdPod extends Pod {
    final HerdLanes[] herds;
    // By age and lane.
    final double[] survival;
    final double[] maturePerCalf;
    // Ages 1+ for each mother, at K.
    final double[] totalPerK;
    final double[] calves;
    // False while the history is still to be run.
    boolean started;

    private final HerdLanes[] atStart;
    private final boolean dependsOnAll;
    private final boolean cappedBirths;
    private final double[] density;

    HerdPod(
            int width,
            int fleets,
            int firstYear,
            int sexes,
            double[] ogive,
            boolean byAge,
            boolean dependsOnAll,
            boolean cappedBirths) {
        super(width, fleets, firstYear);
        this.dependsOnAll = dependsOnAll;
        this.cappedBirths = cappedBirths;
        survival = new double[ogive.length * width];
        herds = new HerdLanes[sexes];
        atStart = new HerdLanes[sexes];
        Arrays.setAll(herds, _ -> new HerdLanes(ogive, byAge, survival, width));
        Arrays.setAll(atStart, _ -> new HerdLanes(ogive, byAge, survival, width));
        maturePerCalf = new double[width];
        totalPerK = new double[width];
        calves = new double[width];
        density = new double[width];
    }

    /** Takes the herds from their equilibrium to the start of the first year. */
    abstract void runHistory();

    abstract double[] mothers();

    /** K, in mothers. */
    abstract double[] capacity(int year);

    @Override
    public final void restart() {
        if (!started) {
            Arrays.fill(spared, 1);
            runHistory();
            System.arraycopy(total, 0, totalBefore, 0, width);
        }
        for (int sex = 0; sex < herds.length; sex++) {
            (started ? herds : atStart)[sex].copy((started ? atStart : herds)[sex]);
        }
        started = true;
    }

    /** Becomes the unexploited equilibrium at a year's K, times each lane's share. */
    final void rest(int year, double[] shares) {
        Arrays.setAll(calves, lane -> shares[lane] * capacity(year)[lane] / maturePerCalf[lane]);
        for (HerdLanes herd : herds) {
            herd.rest(calves, kernels.herding);
        }
    }

    @Override
    final void count(int year, Streams streams) {
        kernels = Dispatch.kernelsFor(Workload.PODS, herds.length * survival.length);
        giveBirth(year);
    }

    final void measure(int year) {
        double[] mothers = mothers();
        double[] usual = capacity(year);
        double change = robustness.capacity(year);
        for (int lane = 0; lane < width; lane++) {
            total[lane] = herds[0].rows.total()[lane]
                    + (herds.length > 1 ? herds[1].rows.total()[lane] : 0);
            double room = change * usual[lane];
            depletion[lane] = mothers[lane] / room;
            density[lane] = dependsOnAll ? total[lane] / (totalPerK[lane] * room) : depletion[lane];
        }
    }

    final void giveBirth(int year) {
        measure(year);
        double[] mothers = mothers();
        respond(year, density, calves);
        for (int lane = 0; lane < width; lane++) {
            double each = cappedBirths && density[lane] >= 1 ? 1 / density[lane] : Math.max(calves[lane], 0);
            calves[lane] = each * mothers[lane] / maturePerCalf[lane];
        }
        for (HerdLanes herd : herds) {
            herd.giveBirth(calves);
        }
    }

    final void age() {
        for (HerdLanes herd : herds) {
            kernels.herding.advance(herd.rows);
            herd.thin(spared);
        }
    }

    @Override
    public final int firstAge() {
        return 0;
    }

    @Override
    public final double[] numbers(int lane) {
        double[] numbers = new double[survival.length / width];
        Arrays.stream(herds).forEach(herd -> herd.addTo(numbers, lane));
        return numbers;
    }
}
