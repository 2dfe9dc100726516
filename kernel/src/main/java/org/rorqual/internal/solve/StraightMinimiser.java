package org.rorqual.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * A {@link Minimiser} that steps in a model's {@link Straightening}, centred wherever the Hessian was taken. If that fails, it
 * starts again in the parameters themselves.
 */
public final class StraightMinimiser implements Solver {
    /** In a straight valley a new Hessian saves fewer steps, so the old one is kept for half as long again. */
    private static final int PER_STEP = 4;

    /** Where recruitment oscillates, the coordinates bend a valley more than they straighten it. A straight one takes a few Hessians. */
    private static final int MOST_HESSIANS = 8;

    private final Straightening coordinates;
    private final double[] lower;
    private final double[] upper;
    private final Minimiser minimiser;
    private final Straightened straightened;
    private final double[] first;

    public StraightMinimiser(Straightening coordinates, double[] lower, double[] upper) {
        this.coordinates = coordinates;
        this.lower = lower;
        this.upper = upper;
        minimiser = new Minimiser(lower, upper, PER_STEP);
        straightened = new Straightened(lower.length);
        first = new double[lower.length];
    }

    @Override
    public Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance) {
        System.arraycopy(point, 0, first, 0, first.length);
        straightened.begin(objective);
        Stop stop = minimiser.minimise(straightened, point, start, tolerance);
        if (stop == Stop.ABANDONED ? straightened.crooked : stop != Stop.CONVERGED && straightened.everBent) {
            System.arraycopy(first, 0, point, 0, first.length);
            return minimiser.minimise(objective, point, null, tolerance);
        }
        System.arraycopy(straightened.x, 0, point, 0, first.length);
        return stop;
    }

    @Override
    public @Nullable Factor factor() {
        return minimiser.factor();
    }

    @Override
    public void followTangent(Objective objective, double[] point, double[] move) {
        minimiser.followTangent(objective, point, move);
    }

    @Override
    public Covariance covariance(Objective objective, double[] point, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        return minimiser.covariance(objective, point, omitted);
    }

    /** An objective as a function of y. Hessians are taken at the centre, where y is x. */
    private final class Straightened implements Objective {
        // The point last evaluated in both coordinates, and its gradient for x.
        private final double[] y;
        private final double[] x;
        private final double[] byParameters;
        private @Nullable Objective plain;
        private boolean bent;
        private boolean everBent;
        private boolean crooked;
        private int hessians;

        Straightened(int size) {
            y = new double[size];
            x = new double[size];
            byParameters = new double[Cholesky.padded(size)];
        }

        void begin(Objective objective) {
            plain = objective;
            bent = false;
            everBent = false;
            hessians = 0;
        }

        private Objective plain() {
            return Objects.requireNonNull(plain);
        }

        @Override
        public double evaluate(double[] at, double[] gradient) {
            System.arraycopy(at, 0, y, 0, y.length);
            if (!bent) {
                System.arraycopy(at, 0, x, 0, x.length);
            } else if (!coordinates.toParameters(at, x)) {
                return Double.POSITIVE_INFINITY;
            }
            double value = plain().evaluate(x, byParameters);
            System.arraycopy(byParameters, 0, gradient, 0, x.length);
            if (bent && Double.isFinite(value)) {
                coordinates.pullBack(gradient);
            }
            return value;
        }

        @Override
        public void centre(double[] at, double[] gradient) {
            if (!Arrays.equals(at, y)) {
                evaluate(at, gradient);
            }
            System.arraycopy(x, 0, at, 0, x.length);
            System.arraycopy(x, 0, y, 0, x.length);
            System.arraycopy(byParameters, 0, gradient, 0, x.length);
            bent = coordinates.centre(x, lower, upper);
            everBent |= bent;
        }

        @Override
        public void hessian(double[] at, double[] hessian) {
            coordinates.straightHessians(byParameters);
            try {
                plain().hessian(at, hessian);
            } finally {
                coordinates.plainHessians();
            }
        }

        @Override
        public @Nullable ShapedHessian shapedHessian(double[] at) {
            coordinates.straightHessians(byParameters);
            try {
                return plain().shapedHessian(at);
            } finally {
                coordinates.plainHessians();
            }
        }

        @Override
        public boolean givesUp() {
            boolean unwanted = plain().givesUp();
            crooked = !unwanted && everBent && ++hessians >= MOST_HESSIANS;
            return unwanted || crooked;
        }

        @Override
        public double reweight() {
            return plain().reweight();
        }
    }
}
