package org.rorqual.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * A {@link Minimiser} that steps in a model's {@link Straightening}, centred wherever the Hessian was taken. If that fails, it
 * starts again in the parameters themselves.
 */
public final class StraightMinimiser implements Solver {
    /** Where recruitment oscillates, the coordinates bend a valley more than they straighten it. A straight one takes a few Hessians. */
    private static final int MOST_HESSIANS = 8;

    private final Straightening coordinates;
    private final double[] lower;
    private final double[] upper;
    private final Minimiser minimiser;
    private final Straightened straightened;
    private final double[] first;
    // The minimiser's own factor, while the coordinates are those that it was taken in.
    private @Nullable Factor ofCentre;

    public StraightMinimiser(Straightening coordinates, double[] lower, double[] upper) {
        this.coordinates = coordinates;
        this.lower = lower;
        this.upper = upper;
        minimiser = new Minimiser(lower, upper, true);
        straightened = new Straightened(lower.length);
        first = new double[lower.length];
    }

    @Override
    public Stop minimise(Objective objective, double[] point, @Nullable Factor start, double tolerance) {
        System.arraycopy(point, 0, first, 0, first.length);
        straightened.begin(objective, start != null && start.equals(ofCentre));
        Stop stop = minimiser.minimise(straightened, point, start, tolerance);
        boolean own = straightened.keepsSlopes || !minimiser.borrowed();
        ofCentre = stop == Stop.CONVERGED && own && straightened.bent ? minimiser.factor() : null;
        if (stop == Stop.ABANDONED ? straightened.crooked : stop != Stop.CONVERGED && straightened.everBent) {
            System.arraycopy(first, 0, point, 0, first.length);
            return minimiser.minimise(objective, point, null, tolerance);
        }
        System.arraycopy(straightened.x, 0, point, 0, first.length);
        return stop;
    }

    /** A hundredth of a standard error, for as long as the base fit's Hessian serves. */
    @Override
    public double simulatedTolerance() {
        return 1e-4;
    }

    @Override
    public @Nullable Factor factor() {
        return minimiser.factor();
    }

    @Override
    public void followTangent(Objective objective, double[] point, double[] move) {
        straightened.begin(objective, false);
        minimiser.followTangent(straightened, point, move);
        ofCentre = straightened.bent ? minimiser.factor() : null;
        if (straightened.bent && Double.isFinite(coordinates.forward(point, straightened.x, first))) {
            System.arraycopy(straightened.x, 0, point, 0, first.length);
        }
    }

    @Override
    public Covariance covariance(Objective objective, double[] point, List<Consumer<double[]>> omitted)
            throws NoCovarianceException {
        return minimiser.covariance(objective, point, omitted);
    }

    /** An objective as a function of y. Hessians are taken at the centre, where y is x. */
    private final class Straightened implements Objective {
        // The point last evaluated in both coordinates, and the gradient at the centre.
        private final double[] y;
        private final double[] x;
        private final double[] byParameters;
        private @Nullable Objective plain;
        private boolean keepsSlopes;
        private boolean bent;
        private boolean everBent;
        private boolean crooked;
        private int hessians;

        Straightened(int size) {
            y = new double[size];
            x = new double[size];
            byParameters = new double[size];
        }

        void begin(Objective objective, boolean withOwnFactor) {
            keepsSlopes = withOwnFactor;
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
                return plain().evaluate(x, gradient);
            }
            double value = plain().complete(coordinates.forward(at, x, gradient), x, gradient);
            if (Double.isFinite(value)) {
                coordinates.backward(gradient);
            }
            return value;
        }

        @Override
        public void centre(double[] at, double[] gradient, boolean borrowed) {
            if (borrowed && keepsSlopes) {
                coordinates.shiftTo(x);
                bent = true;
                everBent = true;
                evaluate(at, gradient);
                return;
            }
            if (!Arrays.equals(at, y)) {
                evaluate(at, gradient);
            }
            if (bent) {
                bent = false;
                System.arraycopy(x, 0, at, 0, x.length);
                evaluate(at, gradient);
            }
            System.arraycopy(gradient, 0, byParameters, 0, x.length);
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
        public boolean wantsMinimum() {
            return plain().wantsMinimum();
        }

        @Override
        public boolean holdsQuantities() {
            return plain().holdsQuantities();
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
