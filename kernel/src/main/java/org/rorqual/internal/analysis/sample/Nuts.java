package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * The No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial choice along the trajectory (Betancourt 2017). The
 * metric is a precision {@code U'U}, and momenta p are kept whitened:
 *
 * <pre>
 * energy   = potential(y) + p'p / 2
 * leapfrog = p -= step U'^-1 gradient / 2;  y += step U^-1 p;  p -= step U'^-1 gradient / 2
 * </pre>
 *
 * A trajectory doubles, forwards or backwards, until the sum of its momenta points against the momentum at either end. Each
 * half is also tested together with the first point of the other. Runs of fewer than {@code 2^leastDepth} points are
 * not tested: where most coordinates turn soon, a few slow ones would otherwise crawl. A point's weight is
 * {@code exp(-energy - correction)}, so the draws are exact whatever smooth potential leads to them. Allocates nothing once made.
 */
public final class Nuts {
    /** A rise in energy beyond this is a divergence. */
    private static final double DIVERGENT = 1000;

    /** A correction that leaves a point no weight, and the sums of weights finite. */
    private static final double WEIGHTLESS = 1e6;

    /** A point with its whitened gradient. */
    private static final class Point {
        final double[] y;
        final double[] slope;
        double potential;
        double correction;

        Point(int length) {
            y = new double[length];
            slope = new double[length];
        }

        void set(Point other) {
            System.arraycopy(other.y, 0, y, 0, y.length);
            System.arraycopy(other.slope, 0, slope, 0, y.length);
            potential = other.potential;
            correction = other.correction;
        }
    }

    /** A run of leapfrog steps: the momenta at its ends, their sum over all of it, its weight, and the point chosen from it. */
    private static final class Run {
        final double[] first;
        final double[] last;
        final double[] sum;
        final double[] chosen;
        double logWeight;

        Run(int length) {
            first = new double[length];
            last = new double[length];
            sum = new double[length];
            chosen = new double[length];
        }
    }

    private final Potential potential;
    private final RandomGenerator random;
    private final int length;
    private final int leastDepth;
    private final int mostDepth;
    // The trajectory's two ends with their momenta, backwards first.
    private final Point[] ends;
    private final double[][] momenta;
    // One for each depth, then the whole trajectory and its newest half.
    private final Run[] runs;
    private final double[] move;
    private final Cholesky metric;
    private Algebra algebra = Kernels.SCALAR.algebra;
    private double startEnergy;
    private double accepted;
    private int steps;

    private boolean divergent;
    private boolean turned;

    public Nuts(Potential potential, Cholesky metric, int leastDepth, int mostDepth, RandomGenerator random) {
        this.leastDepth = leastDepth;
        this.potential = potential;
        this.metric = metric;
        this.mostDepth = mostDepth;
        this.random = random;
        int padded = Cholesky.padded(potential.size());
        length = padded;
        ends = new Point[] {new Point(length), new Point(length)};
        momenta = new double[2][length];
        runs = Stream.generate(() -> new Run(padded)).limit(mostDepth + 2).toArray(Run[]::new);
        move = new double[length];
    }

    /** Replaces y, a point of finite potential, by the next of its chain. */
    public void transition(double[] y, double step) {
        algebra = Dispatch.kernels().algebra;
        Run whole = runs[mostDepth];
        Run half = runs[mostDepth + 1];
        System.arraycopy(y, 0, ends[0].y, 0, potential.size());
        evaluate(ends[0]);
        ends[1].set(ends[0]);
        for (int i = 0; i < potential.size(); i++) {
            momenta[0][i] = random.nextGaussian();
        }
        System.arraycopy(momenta[0], 0, momenta[1], 0, length);
        startEnergy = energy(0);
        begin(whole, 0, 0);
        accepted = 0;
        steps = 0;
        divergent = false;
        turned = false;
        for (int depth = 0; depth < mostDepth && !turned; depth++) {
            int end = random.nextDouble() < 0.5 ? 0 : 1;
            System.arraycopy(momenta[1 - end], 0, whole.first, 0, length);
            System.arraycopy(momenta[end], 0, whole.last, 0, length);
            if (!build(half, depth, end, end == 0 ? -step : step)) {
                turned = true;
                break;
            }
            // Favouring the newer half moves the chain further.
            turned = !join(whole, half, depth + 1, half.logWeight - whole.logWeight);
        }
        System.arraycopy(whole.chosen, 0, y, 0, potential.size());
    }

    private boolean build(Run run, int levels, int end, double step) {
        if (levels == 0) {
            leapfrog(ends[end], momenta[end], step);
            double fall = startEnergy - energy(end);
            steps++;
            divergent = !(fall > -DIVERGENT);
            accepted += divergent ? 0 : Elementary.exp(Math.min(0, fall));
            begin(run, end, fall);
            return !divergent;
        }
        Run second = runs[levels];
        return build(run, levels - 1, end, step)
                && build(second, levels - 1, end, step)
                && join(run, second, levels, second.logWeight - logSum(run.logWeight, second.logWeight));
    }

    private void begin(Run run, int end, double logWeight) {
        System.arraycopy(momenta[end], 0, run.first, 0, length);
        System.arraycopy(momenta[end], 0, run.last, 0, length);
        System.arraycopy(momenta[end], 0, run.sum, 0, length);
        System.arraycopy(ends[end].y, 0, run.chosen, 0, length);
        run.logWeight = logWeight - ends[end].correction;
    }

    /** Appends a run, takes its point with the given log chance, and returns false if the two have turned back. */
    private boolean join(Run run, Run next, int levels, double logChance) {
        if (random.nextDouble() < Elementary.exp(logChance)) {
            System.arraycopy(next.chosen, 0, run.chosen, 0, length);
        }
        run.logWeight = logSum(run.logWeight, next.logWeight);
        boolean straight = levels < leastDepth
                || (isStraight(run.first, next.first, run.sum, next.first)
                        && isStraight(run.last, next.last, next.sum, run.last)
                        && isStraight(run.first, next.last, run.sum, next.sum));
        algebra.addScaled(1, next.sum, 0, run.sum, 0, length);
        System.arraycopy(next.last, 0, run.last, 0, length);
        return straight;
    }

    private boolean isStraight(double[] oneEnd, double[] otherEnd, double[] sum, double[] more) {
        System.arraycopy(sum, 0, move, 0, length);
        algebra.addScaled(1, more, 0, move, 0, length);
        return algebra.dot(oneEnd, move, length) > 0 && algebra.dot(otherEnd, move, length) > 0;
    }

    private static double logSum(double a, double b) {
        return Math.max(a, b) + Elementary.log(1 + Elementary.exp(-Math.abs(a - b)));
    }

    private void leapfrog(Point point, double[] momentum, double step) {
        algebra.addScaled(-step / 2, point.slope, 0, momentum, 0, length);
        System.arraycopy(momentum, 0, move, 0, length);
        metric.unwhiten(move);
        algebra.addScaled(step, move, 0, point.y, 0, length);
        evaluate(point);
        algebra.addScaled(-step / 2, point.slope, 0, momentum, 0, length);
    }

    private void evaluate(Point point) {
        point.potential = potential.at(point.y, point.slope);
        // The padding must stay zero, whatever a divergent point has.
        if (Double.isFinite(point.potential + algebra.dot(point.slope, point.slope, length))) {
            metric.whiten(point.slope);
            point.correction = Math.min(potential.correction(), WEIGHTLESS);
        } else {
            point.potential = Double.POSITIVE_INFINITY;
            Arrays.fill(point.slope, 0);
        }
    }

    private double energy(int end) {
        return ends[end].potential + algebra.dot(momenta[end], momenta[end], length) / 2;
    }

    /** The mean chance of acceptance over the last trajectory. */
    public double acceptance() {
        return accepted / steps;
    }

    /** Its leapfrog steps, each one gradient. */
    public int steps() {
        return steps;
    }

    public boolean divergent() {
        return divergent;
    }

    /** Whether it was cut off at the greatest depth before it turned. */
    public boolean saturated() {
        return !turned;
    }
}
