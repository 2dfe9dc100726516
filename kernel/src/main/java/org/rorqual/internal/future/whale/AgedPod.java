package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.future.Streams.Purpose;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.AgedWhales;
import org.rorqual.internal.model.capability.AgedWhales.State;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Workload;

/**
 * ADAPT-VPA with a fit in each lane. With F adult females and survival s:
 *
 * <pre>
 * R[y+1]  = F / phi[y] * the response to F / K, kept above a floor f as f / (2 - x / f)
 * N[y, 1] = R[y] exp(sd z),  and ln K takes a normal step
 * a fleet takes C S[a] N[a] / sum S N;  all are scaled down together if an age would lose over 0.95
 * replacement yield = (sum s N + R[y+1] - total) sum S N / sum s S N
 * </pre>
 */
final class AgedPod extends Pod {
    private final AgedStock stock;
    private final Horizon horizon;
    private final int usualFleet;
    private final int ages;

    // Each lane's fit. Matrices are by age and lane.
    private final double[] lastNumbers;
    private final double[] lastLoss;
    private final double[] survival;
    private final double[] survivorship;
    private final double[][] selectivity;
    private final double[][] selectedSurvival;
    private final double[] lastCapacity;
    private final double[] recruitmentSd;
    private final double[] capacitySd;
    private final double floor;

    private final AgedWhales.Maturity maturity;
    // The adult females of each age, as a share, and those that a recruit yields.
    private final double[] mothers;
    private final double[] phi;

    private final double[] ones;
    private final double[] numbers;
    private final double[] loss;
    private final double[] capacity;
    private final double[] predicted;
    private final double[] females;
    private final double[] rate;
    private final double[] most;
    private final double[] scale;
    private final double[] work;
    // Of each whale caught, the share that would have lived to the next year.
    private final double[] missed;

    /** Takes the fleet whose selectivity gives the replacement yield in a year without orders. */
    AgedPod(AgedStock stock, State best, Horizon horizon, int usualFleet, int width) {
        super(width, stock.fleets().size(), stock.lastYear() + 1);
        this.stock = stock;
        this.horizon = horizon;
        this.usualFleet = usualFleet;
        ages = best.numbers().length;
        floor = best.floor();
        lastNumbers = new double[ages * width];
        lastLoss = new double[ages * width];
        survival = new double[ages * width];
        survivorship = new double[ages * width];
        maturity = best.maturity();
        mothers = new double[ages * width];
        selectivity = new double[stock.fleets().size()][ages * width];
        selectedSurvival = new double[stock.fleets().size()][ages * width];
        numbers = new double[ages * width];
        loss = new double[ages * width];
        ones = new double[ages * width];
        Arrays.fill(ones, 1);
        lastCapacity = new double[width];
        phi = new double[width];
        recruitmentSd = new double[width];
        capacitySd = new double[width];
        capacity = new double[width];
        predicted = new double[width];
        females = new double[width];
        rate = new double[width];
        most = new double[width];
        scale = new double[width];
        work = new double[width];
        missed = new double[width];
        for (int lane = 0; lane < width; lane++) {
            put(lane, best);
        }
    }

    @Override
    public String load(int lane, Workspace member) {
        State fit = AgedWhales.read(member);
        if (!Double.isFinite(Arrays.stream(fit.numbers()).sum() + fit.capacity() + fit.resilience())) {
            return "its numbers at age, K or A are not finite";
        }
        put(lane, fit);
        return "";
    }

    private void put(int lane, State fit) {
        for (int a = 0; a < ages; a++) {
            int i = a * width + lane;
            lastNumbers[i] = fit.numbers()[a];
            lastLoss[i] = Math.min(1, fit.removals()[a] / Math.max(fit.numbers()[a], LEAST));
            survival[i] = fit.survival()[a];
            survivorship[i] = fit.survivorship()[a];
        }
        for (Fleet fleet : stock.fleets()) {
            AgedWhales.Selectivity own = fit.selectivity().get(fleet.name());
            for (int a = 0; own != null && a < ages; a++) {
                selectivity[fleet.index()][a * width + lane] = own.byAge()[a];
                selectedSurvival[fleet.index()][a * width + lane] = own.byAge()[a] * fit.survival()[a];
            }
        }
        lastCapacity[lane] = fit.capacity();
        recruitmentSd[lane] = fit.recruitmentSd();
        capacitySd[lane] = fit.capacitySd();
        resilience[lane] = fit.resilience();
        compensation[lane] = fit.compensation();
    }

    @Override
    public void restart() {
        kernels = Dispatch.kernels();
        System.arraycopy(lastNumbers, 0, numbers, 0, numbers.length);
        System.arraycopy(lastCapacity, 0, capacity, 0, width);
        Arrays.fill(mothers, Double.NaN);
        breed(stock.lastYear());
        System.arraycopy(total, 0, totalBefore, 0, width);
        kernels.herding.survive(numbers, lastLoss, ones, survival, ages, width);
    }

    @Override
    void count(int year, Streams streams) {
        kernels = Dispatch.kernelsFor(Workload.PODS, 4 * numbers.length);
        vary(predicted, recruitmentSd, streams.normals(year, Purpose.RECRUITMENT), numbers);
        vary(capacity, capacitySd, streams.normals(year, Purpose.CAPACITY), capacity);
        breed(year);
    }

    private void vary(double[] median, double[] sd, double[] normals, double[] out) {
        kernels.algebra.multiply(sd, normals, work, width);
        kernels.likelihood.exp(work, work, width);
        kernels.algebra.multiply(median, work, out, width);
    }

    /** Counts the stock, and predicts next year's recruits. */
    private void breed(int year) {
        boolean changed = false;
        for (int a = 0; a < ages; a++) {
            double share = maturity.share(year, a + 1) / 2;
            if (share != mothers[a * width]) {
                Arrays.fill(mothers, a * width, (a + 1) * width, share);
                changed = true;
            }
        }
        if (changed) {
            kernels.herding.sum(mothers, survivorship, phi, ages, width);
        }
        kernels.herding.sum(ones, numbers, total, ages, width);
        kernels.herding.sum(mothers, numbers, females, ages, width);
        kernels.algebra.scale(robustness.capacity(year), 0, capacity, 0, work, width);
        kernels.algebra.divide(females, work, depletion, width);
        respond(year, depletion, predicted);
        for (int lane = 0; lane < width; lane++) {
            double each = predicted[lane];
            predicted[lane] = females[lane] / phi[lane] * (each >= floor ? each : floor * floor / (2 * floor - each));
        }
    }

    @Override
    void take(int year) {
        Arrays.fill(loss, 0);
        Arrays.fill(most, 0);
        Arrays.fill(missed, 0);
        double asked = 0;
        int fleets = 0;
        for (int i = 0; i < ordered.length; i++) {
            asked += ordered[i];
            fleets += named[i] ? 1 : 0;
        }
        for (int i = 0; i < ordered.length; i++) {
            if (fleets == 0 ? i == usualFleet : named[i]) {
                expose(i, asked > 0 ? ordered[i] / asked : 1.0 / Math.max(fleets, 1));
            }
        }
        if (year < horizon.adviceYear() && year - stock.equilibriumYear() < stock.recorded().length) {
            takeRecorded(stock.recorded()[year - stock.equilibriumYear()]);
        } else {
            for (int lane = 0; lane < width; lane++) {
                scale[lane] = most[lane] > MOST_TAKEN ? MOST_TAKEN / most[lane] : 1;
                caught[lane] = scale[lane] * asked;
                capped[lane] = scale[lane] < 1 ? 1 : 0;
            }
        }
        kernels.algebra.scale(0.5, 0, caught, 0, femalesCaught, width);
    }

    /** Takes the fleet's share of the year's catch. */
    private void expose(int fleet, double share) {
        kernels.herding.sum(selectivity[fleet], numbers, rate, ages, width);
        kernels.herding.sum(selectedSurvival[fleet], numbers, work, ages, width);
        for (int lane = 0; lane < width; lane++) {
            double exposed = Math.max(rate[lane], LEAST);
            missed[lane] += share * work[lane] / exposed;
            rate[lane] = ordered[fleet] / exposed;
        }
        kernels.herding.expose(selectivity[fleet], rate, loss, most, ages, width);
    }

    /** Catches that were recorded after the fit's last year are taken at their own ages, each as far as it can be. */
    private void takeRecorded(double[] byAge) {
        for (int lane = 0; lane < width; lane++) {
            scale[lane] = 1;
            caught[lane] = 0;
            capped[lane] = 0;
            for (int a = 0; a < ages; a++) {
                int i = a * width + lane;
                double taken = Math.min(byAge[a], MOST_TAKEN * numbers[i]);
                loss[i] = taken / Math.max(numbers[i], LEAST);
                caught[lane] += taken;
                capped[lane] = taken < byAge[a] ? 1 : capped[lane];
            }
        }
    }

    @Override
    void advance(int year, Paths paths) {
        double[] replacement = paths.row(REPLACEMENT_ROW, year);
        kernels.herding.sum(survival, numbers, work, ages, width);
        for (int lane = 0; lane < width; lane++) {
            replacement[lane] = (work[lane] + predicted[lane] - total[lane]) / Math.max(missed[lane], LEAST);
        }
        kernels.herding.survive(numbers, loss, scale, survival, ages, width);
        for (int lane = 0; lane < width; lane++) {
            // Next year's recruits are this year's calves, which a catastrophe strikes too.
            predicted[lane] *= spared[lane];
            for (int a = 1; spared[lane] != 1 && a < ages; a++) {
                numbers[a * width + lane] *= spared[lane];
            }
        }
    }

    @Override
    public int firstAge() {
        return 1;
    }

    @Override
    public double[] numbers(int lane) {
        double[] own = new double[ages];
        Arrays.setAll(own, a -> numbers[a * width + lane]);
        return own;
    }
}
