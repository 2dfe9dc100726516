package org.rorqual.internal.model.tuned;

import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.simd.Backcast.Row;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;

/**
 * The two oldest ages, which depend on no other and are solved year by year. The oldest has {@code ratio} times the F of the
 * one before. Without a plus group that one leaves the survivors S. With one they leave them together: under Pope the
 * younger has the share {@code ratio C1 / (ratio C1 + C2)} of them, and under Baranov F is solved.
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
            if (equation.baranov()) {
                baranov(y, ratio[y]);
            } else {
                pope(y, ratio[y]);
            }
        }
        if (!equation.baranov() && plusGroup) {
            // No year has waited for its F, so the logarithms are taken together.
            kernels.likelihood.log(younger.growth(), younger.work(), younger.work().length);
            for (int y = 0; y < last; y++) {
                younger.f()[y] = younger.work()[y];
                oldest.f()[y] = ratio[y] * younger.work()[y];
            }
        }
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
            younger.f()[y] = Elementary.log(younger.growth()[y]);
            fromCatch(oldest, y, ratio * younger.f()[y]);
            nByF[y] = 1 - 1 / oldest.thinning()[y];
        }
    }

    /** Newton's method on the log of the survivors, from Pope's F. */
    private void baranov(int y, double ratio) {
        double survivors = oldest.n()[y + 1];
        double start = younger.lifted()[y] / (share(y, ratio) * survivors * younger.escape()[y]);
        double f = start < 1e-6 ? start : Elementary.log(1 + start);
        double step = 1;
        for (int i = 0; i < 60 && Math.abs(step) > 1e-14; i++) {
            double first = fromCatch(younger, y, f) * Elementary.exp(-f) / younger.escape()[y];
            double second =
                    fromCatch(oldest, y, ratio * f) * (plusGroup ? Elementary.exp(-ratio * f) / oldest.escape()[y] : 0);
            double pull = second / (first + second) / oldest.thinning()[y];
            fBySurvivors[y] = -1 / (first / (first + second) / younger.thinning()[y] + ratio * pull);
            fByRatio[y] = fBySurvivors[y] * pull * ratio * f;
            step = -fBySurvivors[y] * Elementary.log((first + second) / survivors) / f;
            f *= 1 + Math.max(-0.8, step);
        }
        nByF[y] = 1 - 1 / oldest.thinning()[y];
    }

    /** Sets a cell from its catch and F, and returns its N. */
    double fromCatch(Row row, int y, double f) {
        row.f()[y] = f;
        row.thinning()[y] = equation.thinning(f, row.m()[y]);
        row.n()[y] = row.catches()[y] / equation.caught(f, row.m()[y]);
        return row.n()[y];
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
