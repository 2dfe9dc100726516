package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.BirthsAndSurvival;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Workload;

/**
 * BALEEN II with a fit in each lane. The replacement yield is {@code calves - total (exp(M) - 1)}, where M includes any die-off.
 *
 * <p>A lane needs only the parameters. It runs the recorded history itself, once, so it may leave the fit in any year.
 */
final class BaleenPod extends HerdPod {
    private static final int FROM_ALL = 2;

    private final BaleenStock stock;
    private final Horizon horizon;
    // By year from the first, and lane.
    private final double[][] capacity;
    private final double[][] dieOffs;
    private final double[] firstCalves;
    private final double[] firstRatio;
    // By fleet: each lane's scale over that of the settings, and the recorded catches that this changes.
    private final double[][] rescaled;
    private final double[][][] uncertain;
    private final double[] wanted = new double[2 * FROM_ALL];

    BaleenPod(BaleenStock stock, Workspace best, Horizon horizon, int firstYear, int width) {
        super(
                width,
                stock.fleets().size(),
                firstYear,
                2,
                stock.ogive(),
                stock.byAge(),
                stock.dependsOnAll(),
                stock.cappedBirths());
        this.stock = stock;
        this.horizon = horizon;
        capacity = new double[horizon.lastYear() - stock.equilibriumYear() + 1][width];
        dieOffs = new double[capacity.length][width];
        firstCalves = new double[width];
        firstRatio = new double[width];
        rescaled = new double[ordered.length][width];
        uncertain = stock.fleets().stream()
                .map(fleet -> stock.uncertain().getOrDefault(fleet.name(), new double[0][]))
                .toArray(double[][][]::new);
        for (int lane = 0; lane < width; lane++) {
            put(lane, best);
        }
    }

    @Override
    public String load(int lane, Workspace member) {
        put(lane, member);
        return "";
    }

    private void put(int lane, Workspace member) {
        BirthsAndSurvival fit =
                member.capabilities().find(BirthsAndSurvival.class).orElseThrow();
        for (int a = 0; a < stock.ogive().length; a++) {
            survival[a * width + lane] = fit.survival();
        }
        for (int y = 0; y < capacity.length; y++) {
            capacity[y][lane] = Math.max(fit.capacity(stock.equilibriumYear() + y), LEAST);
            dieOffs[y][lane] = fit.spared(stock.equilibriumYear() + y);
        }
        stock.fleets().forEach(fleet -> rescaled[fleet.index()][lane] = fit.rescaled(fleet.name()));
        firstCalves[lane] = fit.firstCalves();
        firstRatio[lane] = fit.firstRatio();
        resilience[lane] = fit.resilience();
        compensation[lane] = fit.compensation();
        started = false;
    }

    @Override
    double[] mothers() {
        return herds[0].rows.staged();
    }

    @Override
    double[] capacity(int year) {
        return capacity[year - stock.equilibriumYear()];
    }

    @Override
    void runHistory() {
        kernels = Dispatch.kernelsFor(Workload.PODS, 2 * survival.length * (firstYear() - stock.equilibriumYear()));
        Arrays.fill(calves, 1);
        herds[0].rest(calves, kernels.herding);
        for (int lane = 0; lane < width; lane++) {
            maturePerCalf[lane] = herds[0].rows.staged()[lane];
            totalPerK[lane] = 2 * herds[0].rows.total()[lane] / maturePerCalf[lane];
        }
        // A growing stock has the ages of an equilibrium at a lower survival.
        double[] yearly = survival.clone();
        Arrays.setAll(survival, i -> firstRatio[i % width]);
        rest(stock.equilibriumYear(), firstCalves);
        System.arraycopy(yearly, 0, survival, 0, yearly.length);
        for (int year = stock.equilibriumYear(); year < firstYear(); year++) {
            giveBirth(year);
            take(year);
            System.arraycopy(dieOffs[year - stock.equilibriumYear()], 0, spared, 0, width);
            age();
        }
    }

    private void want(int year, int lane) {
        int y = year - stock.equilibriumYear();
        Arrays.fill(wanted, 0);
        if (year >= horizon.adviceYear()) {
            for (int i = 0; i < ordered.length; i++) {
                int column = stock.fleets().get(i).fromAll() ? FROM_ALL : 0;
                double whales = scaled[i] ? rescaled[i][lane] * ordered[i] : ordered[i];
                wanted[column] += femaleShare[i] * whales;
                wanted[column + 1] += (1 - femaleShare[i]) * whales;
            }
        } else if (y < stock.recorded().length) {
            System.arraycopy(stock.recorded()[y], 0, wanted, 0, wanted.length);
            for (int i = 0; i < uncertain.length; i++) {
                for (int column = 0; uncertain[i].length > 0 && column < wanted.length; column++) {
                    wanted[column] += (rescaled[i][lane] - 1) * uncertain[i][y][column];
                }
            }
        }
    }

    @Override
    void take(int year) {
        // The fit lets a recorded catch take all of its stock.
        double most = year < firstYear() ? 1 : MOST_TAKEN;
        for (int lane = 0; lane < width; lane++) {
            if (lane == 0 || !stock.uncertain().isEmpty()) {
                want(year, lane);
            }
            double females = herds[0].hunt(lane, wanted[FROM_ALL], wanted[0], most);
            double males = herds[1].hunt(lane, wanted[FROM_ALL + 1], wanted[1], most);
            femalesCaught[lane] = females * (wanted[0] + wanted[FROM_ALL]);
            caught[lane] = femalesCaught[lane] + males * (wanted[1] + wanted[FROM_ALL + 1]);
            capped[lane] = females < 1 || males < 1 ? 1 : 0;
        }
    }

    @Override
    void advance(int year, Paths paths) {
        double[] replacement = paths.row(REPLACEMENT_ROW, year);
        for (int lane = 0; lane < width; lane++) {
            double left = dieOffs[year - stock.equilibriumYear()][lane];
            replacement[lane] = 2 * calves[lane] - total[lane] * (1 / (left * survival[lane]) - 1);
            spared[lane] *= left;
        }
        age();
    }
}
