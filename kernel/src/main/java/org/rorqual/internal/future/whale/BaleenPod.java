package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Workload;

/**
 * BALEEN II with a fit in each lane. The replacement yield is {@code calves - total (exp(M) - 1)}.
 *
 * <p>A lane needs only the parameters. It runs the recorded history itself, once, so it may leave the fit in any year.
 */
final class BaleenPod extends HerdPod {
    private static final int FROM_ALL = 2;

    private final BaleenStock stock;
    private final Horizon horizon;
    private final double[][] capacity;
    private final double[] wanted = new double[2 * FROM_ALL];

    BaleenPod(BaleenStock stock, BaleenStock.Fitted best, Horizon horizon, int firstYear, int width) {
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
        capacity = new double[best.capacity().length][width];
        for (int lane = 0; lane < width; lane++) {
            put(lane, best);
        }
    }

    @Override
    public String load(int lane, Workspace member) {
        put(lane, stock.read(member, horizon.lastYear()));
        return "";
    }

    private void put(int lane, BaleenStock.Fitted fit) {
        for (int a = 0; a < stock.ogive().length; a++) {
            survival[a * width + lane] = fit.survival();
        }
        for (int y = 0; y < capacity.length; y++) {
            capacity[y][lane] = Math.max(fit.capacity()[y], LEAST);
        }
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
        rest(stock.equilibriumYear());
        for (int year = stock.equilibriumYear(); year < firstYear(); year++) {
            giveBirth(year);
            take(year);
            age();
        }
    }

    @Override
    void take(int year) {
        Arrays.fill(wanted, 0);
        if (year >= horizon.adviceYear()) {
            for (int i = 0; i < ordered.length; i++) {
                int column = stock.fleets().get(i).fromAll() ? FROM_ALL : 0;
                wanted[column] += femaleShare[i] * ordered[i];
                wanted[column + 1] += (1 - femaleShare[i]) * ordered[i];
            }
        } else if (year - stock.equilibriumYear() < stock.recorded().length) {
            System.arraycopy(stock.recorded()[year - stock.equilibriumYear()], 0, wanted, 0, wanted.length);
        }
        // The fit lets a recorded catch take all of its stock.
        double most = year < firstYear() ? 1 : MOST_TAKEN;
        for (int lane = 0; lane < width; lane++) {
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
            replacement[lane] = 2 * calves[lane] - total[lane] * (1 / survival[lane] - 1);
        }
        age();
    }
}
