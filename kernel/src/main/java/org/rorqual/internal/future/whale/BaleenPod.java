package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Workload;

/**
 * BALEEN II with a fit in each lane. P mature females bear {@code P / w(0)} times the {@link Response} calves of each sex, never
 * fewer than none; if births are capped, {@code 1 / d} stands for the response from d = 1 up. The replacement yield is
 * {@code calves - total (exp(M) - 1)}.
 *
 * <p>A lane needs only the parameters. It runs the recorded history itself, once, so it may leave the fit in any year.
 */
final class BaleenPod extends Pod {
    private static final int FROM_ALL = 2;

    private final BaleenStock stock;
    private final Horizon horizon;
    private final double[] survival;
    private final double[][] capacity;
    private final Response response;
    // The females, then the males.
    private final HerdLanes[] herds = new HerdLanes[2];
    private final HerdLanes[] atStart = new HerdLanes[2];
    private final double[] maturePerCalf;
    private final double[] totalPerK;
    private final double[] density;
    private final double[] calves;
    private final double[] wanted = new double[2 * FROM_ALL];
    private Kernels kernels = Kernels.SCALAR;
    private boolean started;

    BaleenPod(BaleenStock stock, BaleenStock.Fitted best, Horizon horizon, int firstYear, int width) {
        super(width, stock.fleets().size(), firstYear);
        this.stock = stock;
        this.horizon = horizon;
        survival = new double[stock.ogive().length * width];
        capacity = new double[best.capacity().length][width];
        response = new Response(width);
        Arrays.setAll(herds, _ -> new HerdLanes(stock.ogive(), stock.byAge(), survival, width));
        Arrays.setAll(atStart, _ -> new HerdLanes(stock.ogive(), stock.byAge(), survival, width));
        maturePerCalf = new double[width];
        totalPerK = new double[width];
        density = new double[width];
        calves = new double[width];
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
        response.resilience[lane] = fit.resilience();
        response.compensation[lane] = fit.compensation();
        started = false;
    }

    @Override
    public void restart() {
        if (!started) {
            runHistory();
        }
        for (int sex = 0; sex < herds.length; sex++) {
            if (started) {
                herds[sex].copy(atStart[sex]);
            } else {
                atStart[sex].copy(herds[sex]);
            }
        }
        started = true;
    }

    private void runHistory() {
        kernels = Dispatch.kernels();
        Arrays.fill(calves, 1);
        herds[0].rest(calves, kernels.herding);
        for (int lane = 0; lane < width; lane++) {
            maturePerCalf[lane] = herds[0].rows.staged()[lane];
            totalPerK[lane] = 2 * herds[0].rows.total()[lane] / maturePerCalf[lane];
            calves[lane] = capacity[0][lane] / maturePerCalf[lane];
        }
        herds[0].rest(calves, kernels.herding);
        herds[1].copy(herds[0]);
        for (int year = stock.equilibriumYear(); year < firstYear(); year++) {
            giveBirth(year);
            take(year);
            age();
        }
        System.arraycopy(total, 0, totalBefore, 0, width);
    }

    @Override
    void count(int year, Streams streams) {
        giveBirth(year);
    }

    private void giveBirth(int year) {
        kernels = Dispatch.kernelsFor(Workload.PODS, 2 * survival.length);
        double[] mothers = herds[0].rows.staged();
        double[] room = capacity[year - stock.equilibriumYear()];
        for (int lane = 0; lane < width; lane++) {
            total[lane] = herds[0].rows.total()[lane] + herds[1].rows.total()[lane];
            depletion[lane] = mothers[lane] / room[lane];
            density[lane] = stock.dependsOnAll() ? total[lane] / (totalPerK[lane] * room[lane]) : depletion[lane];
        }
        response.at(density, calves, kernels);
        for (int lane = 0; lane < width; lane++) {
            double each = stock.cappedBirths() && density[lane] >= 1 ? 1 / density[lane] : Math.max(calves[lane], 0);
            calves[lane] = each * mothers[lane] / maturePerCalf[lane];
        }
        herds[0].giveBirth(calves);
        herds[1].giveBirth(calves);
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

    private void age() {
        kernels.herding.advance(herds[0].rows);
        kernels.herding.advance(herds[1].rows);
    }

    @Override
    public int firstAge() {
        return 0;
    }

    @Override
    public double[] numbers(int lane) {
        return herds[1].addTo(herds[0].addTo(new double[stock.ogive().length], lane), lane);
    }
}
