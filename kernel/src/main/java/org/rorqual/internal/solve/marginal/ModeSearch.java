package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.ChainCholesky;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Newton's method for a chain of random effects. A factor serves for as long as its steps gain fast, and the search ends on a
 * new one. Where the Hessian is indefinite or a corner is in the way, the {@link Minimiser} takes over.
 */
final class ModeSearch implements Objective {
    private static final int MOST_STEPS = 40;
    private static final int MOST_HALVINGS = 4;

    /** The fallback needs a handful, unless the objective has no mode or is all corners. */
    private static final int MOST_HESSIANS = 40;

    private static final double LONGEST_STEP = 2;

    /** An old factor must cut the decrement to this share with each step. */
    private static final double RATE = 0.03;

    /** A decrement under this that no longer falls is rounding. */
    private static final double ROUNDING = 1e-13;

    final ChainMatrix hessian;
    final ChainCholesky factor;

    /** The fixed effects, and any random one that the caller holds. */
    final boolean[] held;

    /** At the point found: the gradient, and the Newton step that is left. */
    final double[] gradient;

    final double[] step;

    private final ChainedDensity density;
    private final double[] from;
    private final double[] lower;
    private final double[] upper;
    private @Nullable Objective objective;
    private @Nullable Minimiser minimiser;
    private boolean factored;
    private int hessians;
    private double value;
    private double decrement;

    ModeSearch(ChainedDensity density) {
        this.density = density;
        hessian = new ChainMatrix(density.hessianShape());
        factor = hessian.newFactor();
        held = new boolean[hessian.shape.parameters()];
        Arrays.fill(held, 0, hessian.shape.border, true);
        gradient = new double[Cholesky.padded(held.length)];
        step = new double[gradient.length];
        from = new double[held.length];
        lower = new double[held.length];
        upper = new double[held.length];
    }

    void forget() {
        factored = false;
    }

    /** The objective at the mode itself, by the step that is left. */
    double least() {
        return value - decrement / 2;
    }

    /** Moves x to within a decrement of the mode, and factors the Hessian there. Returns false if there is none. */
    boolean find(Objective of, double[] x, double tolerance) {
        objective = of;
        value = evaluate(x, gradient);
        factored = Double.isFinite(value) && (newton(x, tolerance) || minimise(x, tolerance));
        return factored;
    }

    private boolean newton(double[] x, double tolerance) {
        double before = Double.POSITIVE_INFINITY;
        double lastFresh = before;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            boolean fresh = !factored;
            if (fresh && !refactor(x)) {
                return false;
            }
            solve();
            if (fresh && (decrement < tolerance || (decrement < ROUNDING && decrement > lastFresh / 100))) {
                return true;
            }
            lastFresh = fresh ? decrement : lastFresh;
            double rate = decrement / before;
            boolean moved = (fresh || rate < 1) && advance(x, fresh ? MOST_HALVINGS : 0);
            if (fresh && !moved) {
                return false;
            }
            // The first step on a factor gains about as much as its own length suggests.
            double next = decrement * (fresh || steps == 0 ? Math.min(1, decrement / 100) : rate);
            factored = moved && next > tolerance && next < RATE * decrement;
            before = decrement;
        }
        return false;
    }

    private boolean refactor(double[] x) {
        shapedHessian(x);
        return factor.factor(held, 0);
    }

    private void solve() {
        for (int i = 0; i < held.length; i++) {
            step[i] = held[i] ? 0 : -gradient[i];
        }
        factor.solve(step);
        decrement = -Dispatch.kernels().algebra.dot(step, gradient, step.length);
    }

    /** Takes the step, or a part that lowers the objective. Otherwise all stays as it was. */
    private boolean advance(double[] x, int halvings) {
        System.arraycopy(x, 0, from, 0, from.length);
        double noise = 1e-12 * (1000 + Math.abs(value));
        double t = decrement < 0.01 ? 1 : Math.min(1, LONGEST_STEP / Laplace.largest(step, from.length));
        for (int k = 0; k <= halvings; k++, t /= 2) {
            double reached = evaluate(Laplace.move(from, t, step, x), gradient);
            if (reached <= value - 1e-4 * t * decrement + noise) {
                value = reached;
                return true;
            }
        }
        System.arraycopy(from, 0, x, 0, from.length);
        value = evaluate(x, gradient);
        return false;
    }

    private boolean minimise(double[] x, double tolerance) {
        for (int i = 0; i < held.length; i++) {
            lower[i] = held[i] ? x[i] : Double.NEGATIVE_INFINITY;
            upper[i] = held[i] ? x[i] : Double.POSITIVE_INFINITY;
        }
        hessians = 0;
        minimiser = minimiser == null ? new Minimiser(lower, upper) : minimiser;
        if (minimiser.minimise(this, x, null, Math.max(tolerance, ROUNDING)) != Stop.CONVERGED) {
            return false;
        }
        value = evaluate(x, gradient);
        if (!refactor(x)) {
            return false;
        }
        solve();
        return true;
    }

    @Override
    public double evaluate(double[] x, double[] into) {
        return Objects.requireNonNull(objective).evaluate(x, into);
    }

    @Override
    public void hessian(double[] x, double[] dense) {
        Objects.requireNonNull(objective).hessian(x, dense);
    }

    /** Among the random effects alone. */
    @Override
    public ChainMatrix shapedHessian(double[] x) {
        density.fillLinks(x, hessian);
        hessian.dropSquares();
        Objects.requireNonNull(objective).addHolds(x, hessian);
        return hessian;
    }

    @Override
    public boolean givesUp() {
        return ++hessians > MOST_HESSIANS;
    }

    @Override
    public double reweight() {
        return 0;
    }
}
