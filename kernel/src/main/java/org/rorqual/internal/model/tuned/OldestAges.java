package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.simd.Backcast.Row;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;

/**
 * The two oldest ages, which depend on no other and are solved year by year. The oldest has {@code ratio} times the F of the
 * one before. Without a plus group that one leaves the survivors S. With one they leave them together: under Pope the
 * younger has the share {@code ratio C1 / (ratio C1 + C2)} of them, and under Baranov F is solved, from Pope's.
 */
final class OldestAges {
    private final Row younger;
    private final Row oldest;
    private final CatchEquation equation;
    private final boolean plusGroup;
    private final int last;
    // By year, for ln S and ln ratio: the derivatives of the younger's F, and those of the oldest's ln N that bypass
    // its F.
    private final double[] fBySurvivors;
    private final double[] fByRatio;
    private final double[] nBySurvivors;
    private final double[] nByRatio;
    private final double[] nByF;

    OldestAges(TunedProblem problem, Row younger, Row oldest) {
        this.younger = younger;
        this.oldest = oldest;
        equation = new CatchEquation(problem.baranov());
        plusGroup = problem.plusGroup();
        last = problem.years() - 1;
        fBySurvivors = new double[last];
        fByRatio = new double[last];
        nBySurvivors = new double[last];
        nByRatio = new double[last];
        nByF = new double[last];
    }

    /** The last year must have been set. */
    void forward(double[] ratio, Kernels kernels) {
        for (int y = last - 1; y >= 0; y--) {
            pope(y, ratio[y]);
        }
        if (plusGroup) {
            // No year has waited for its F, so the logarithms are taken together.
            kernels.likelihood.log(younger.growth(), younger.work(), younger.work().length);
            for (int y = 0; y < last; y++) {
                younger.f()[y] = popeF(y, younger.work()[y]);
                oldest.f()[y] = ratio[y] * younger.f()[y];
            }
        }
        if (equation.baranov()) {
            Arrays.fill(nBySurvivors, 0);
            Arrays.fill(nByRatio, 0);
            double step = 1;
            for (int i = 0; i < 100 && step > 1e-13; i++) {
                step = baranov(ratio, kernels);
            }
        }
    }

    /** The logarithm rounds a tiny F to 0, and F is never below the thinning. */
    private double popeF(int y, double logGrowth) {
        return Math.max(logGrowth, younger.thinning()[y]);
    }

    private double share(int y, double ratio) {
        return plusGroup ? ratio * younger.catches()[y] / (ratio * younger.catches()[y] + oldest.catches()[y]) : 1;
    }

    private void pope(int y, double ratio) {
        double survivors = oldest.n()[y + 1];
        double share = share(y, ratio);
        double spared = share * survivors * younger.escape()[y];
        younger.n()[y] = spared + younger.lifted()[y];
        younger.growth()[y] = younger.n()[y] / spared;
        younger.thinning()[y] = younger.lifted()[y] / younger.n()[y];
        fBySurvivors[y] = -younger.thinning()[y];
        fByRatio[y] = fBySurvivors[y] * (1 - share);
        if (plusGroup) {
            double rest = (1 - share) * survivors * oldest.escape()[y];
            oldest.n()[y] = rest + oldest.lifted()[y];
            nBySurvivors[y] = rest / oldest.n()[y];
            nByRatio[y] = -share * nBySurvivors[y];
        } else {
            younger.f()[y] = popeF(y, Elementary.log(younger.growth()[y]));
            fromCatch(oldest, y, ratio * younger.f()[y]);
            nByF[y] = 1 - 1 / oldest.thinning()[y];
        }
    }

    /**
     * One step of Newton's method on the logs of all years' survivors at once, so that no year waits for another's exponential.
     * Returns the largest relative step. N and the derivatives are those before it.
     */
    private double baranov(double[] ratio, Kernels kernels) {
        setSurvival(younger, kernels);
        setSurvival(oldest, kernels);
        double largest = 0;
        // The step's effect on the ln N that the year must leave.
        double moved = 0;
        for (int y = last - 1; y >= 0; y--) {
            double f = younger.f()[y];
            double firstFall = fromSurvival(younger, y);
            double secondFall = fromSurvival(oldest, y);
            double first = younger.n()[y] * younger.growth()[y];
            double second = plusGroup ? oldest.n()[y] * oldest.growth()[y] : 0;
            double total = first + second;
            double pull = ratio[y] * second * secondFall;
            double perFall = 1 / (first * firstFall + pull);
            fBySurvivors[y] = -total * perFall;
            fByRatio[y] = -pull * f * perFall;
            nByF[y] = 1 - secondFall;
            // ln(total / S) to third order, and bounded.
            double gap = 2 * (total - oldest.n()[y + 1]) / (total + oldest.n()[y + 1]);
            double step = Math.max(-0.8 * f, fBySurvivors[y] * (moved - gap));
            moved = nByF[y] * ratio[y] * step;
            younger.f()[y] = f + step;
            oldest.f()[y] = ratio[y] * (f + step);
            largest = Math.max(largest, Math.abs(step) / f);
        }
        return largest;
    }

    /** Leaves {@code exp(-Z)} in the row's growth. */
    private void setSurvival(Row row, Kernels kernels) {
        for (int y = 0; y < row.work().length; y++) {
            row.work()[y] = -row.f()[y] - row.m()[y];
        }
        kernels.likelihood.exp(row.work(), row.growth(), row.work().length);
    }

    /** As {@link #fromCatch}, but returns {@code 1 / thinning}: how fast the log of the survivors falls with F. */
    private static double fromSurvival(Row row, int y) {
        double z = -row.work()[y];
        double perF = 1 / row.f()[y];
        double perDying = 1 / CatchEquation.dying(z, row.growth()[y]);
        double fall = CatchEquation.perThinning(perF, 1 / z, perDying);
        row.n()[y] = row.catches()[y] * z * perF * perDying;
        row.thinning()[y] = 1 / fall;
        return fall;
    }

    /** Sets a cell from its catch and F. */
    void fromCatch(Row row, int y, double f) {
        row.f()[y] = f;
        row.thinning()[y] = equation.thinning(f, row.m()[y]);
        row.n()[y] = row.catches()[y] / equation.caught(f, row.m()[y]);
    }

    /** Hands the derivatives on from year to year, as far as the last, and adds those for each year's ln ratio. */
    void backward(double[] ratio, double[] byLogRatio) {
        for (int y = 0; y < last; y++) {
            double byLogOldest = oldest.byLogN()[y];
            double byOldestF = oldest.byF()[y] + byLogOldest * nByF[y];
            double byF =
                    younger.byF()[y] + younger.byLogN()[y] * (1 - 1 / younger.thinning()[y]) + ratio[y] * byOldestF;
            oldest.byLogN()[y + 1] += byF * fBySurvivors[y] + byLogOldest * nBySurvivors[y];
            byLogRatio[y] += byF * fByRatio[y] + byLogOldest * nByRatio[y] + byOldestF * oldest.f()[y];
        }
    }
}
