package org.rorqual.internal.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Capabilities;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * Holds a derived quantity at a target by an augmented Lagrangian. It adds {@code multiplier gap + stiffness gap^2 / 2},
 * with {@code gap = (quantity - target) / unit} on the quantity's scale. The multiplier is updated as a weight.
 *
 * <p>A q or b that is solved in closed form is a parameter in all but name. To hold its solution would leave out its own
 * sampling error, so the model holds the value itself, and nothing is added.
 */
public final class HeldQuantity {
    /** The penalty's curvature, over the objective's own along the quantity. */
    private static final double STIFFNESS = 100;

    private static final double MOST_STIFFNESS = 1e14;
    /** A penalty of this size that no longer closes the gap never will. */
    private static final double HOPELESS = 1e4;

    final NamedQuantity measure;
    private final SolvedOutputs.@Nullable Output solved;
    private final @Nullable CurvedOutputs curved;
    private boolean logarithmic;
    private double target;
    /** About one standard error; 0 while the hold is off. */
    private double unit;

    public double multiplier;
    private final boolean exact;
    private double stiffness = STIFFNESS;
    private double gap;
    private double lastGap = Double.POSITIVE_INFINITY;

    /** An exact hold has the quantity's second derivatives, and is updated only at a minimum. */
    HeldQuantity(NamedQuantity measure, Capabilities capabilities) {
        this.measure = measure;
        curved = capabilities.curvedOutputs().orElse(null);
        exact = curved != null;
        solved = capabilities.solvedOutputs().find(measure.name()).orElse(null);
    }

    /** What a refit needs to take up a hold where another left it. */
    public record State(boolean logarithmic, double target, double unit, double multiplier) {}

    State state() {
        return new State(logarithmic, target, unit, multiplier);
    }

    void restore(State state) {
        aim(state.logarithmic, state.target, state.unit);
        multiplier = state.multiplier;
    }

    /** The axis of a closed form is its working scale. */
    void aim(boolean onLogScale, double position, double standardError) {
        logarithmic = onLogScale;
        target = position;
        unit = standardError;
        if (solved != null) {
            solved.hold(unit == 0 ? Double.NaN : target);
        }
    }

    /** Whether its Hessian has the quantity's own second derivatives. */
    boolean isExact() {
        return exact;
    }

    boolean isClosedForm() {
        return solved != null;
    }

    /** Whether it adds a term to the objective. */
    boolean penalises() {
        return unit > 0 && solved == null;
    }

    /** Returns the added term. */
    double value(Workspace workspace, double[] x) {
        if (!penalises()) {
            return 0;
        }
        setGap(measure.at(workspace, x));
        return gap * (multiplier + stiffness * gap / 2);
    }

    private void setGap(double value) {
        gap = ((logarithmic ? Elementary.log(value) : value) - target) / unit;
    }

    /** Returns the added term, after adding its gradient. */
    double evaluate(Workspace workspace, double[] x, double[] gradient, double[] spare) {
        if (!penalises()) {
            return 0;
        }
        slope(workspace, x, spare);
        double byGap = multiplier + stiffness * gap;
        for (int i = 0; i < x.length; i++) {
            gradient[i] += byGap * spare[i];
        }
        return gap * (multiplier + stiffness * gap / 2);
    }

    /** Fills the gradient of the distance from the target, in units. */
    void slope(Workspace workspace, double[] x, double[] into) {
        Arrays.fill(into, 0);
        double value = measure.at(workspace, x, 1 / unit, into);
        setGap(value);
        for (int i = 0; logarithmic && i < into.length; i++) {
            into[i] /= value;
        }
    }

    /** Adds the penalty's curvature. Unless the hold is exact, the quantity's own is left to the minimiser's secant corrections. */
    void addHessian(Workspace workspace, double[] x, double[] hessian, double[] spare) {
        if (!penalises()) {
            return;
        }
        slope(workspace, x, spare);
        int n = x.length;
        for (int i = 0; i < n; i++) {
            for (int j = 0; spare[i] != 0 && j < n; j++) {
                hessian[i * n + j] += stiffness * spare[i] * spare[j];
            }
        }
        if (curved != null) {
            double byGap = multiplier + stiffness * gap;
            measure.addHessian(
                    workspace, curved, x, byGap / (unit * (logarithmic ? measure.at(workspace, x) : 1)), hessian);
            NamedQuantity.addProduct(logarithmic ? -byGap * unit : 0, spare, spare, hessian);
        }
    }

    /** The same in a shape, for a hold that is not exact; returns false if the shape has no room. */
    boolean addHessian(Workspace workspace, double[] x, ShapedHessian hessian, double[] spare) {
        if (!penalises()) {
            return true;
        }
        slope(workspace, x, spare);
        return hessian.addSquare(stiffness, spare);
    }

    /** Updates the multiplier, and returns a measure of the gap; NaN if the target is out of reach. */
    double reweight() {
        if (exact && Math.abs(gap) > 0.9 * lastGap && stiffness * gap * gap > HOPELESS) {
            return Double.NaN;
        }
        multiplier += stiffness * gap;
        // Beside a wall the profile can be far steeper than at the estimate, and the gap then closes too slowly.
        if (exact && Math.abs(gap) > lastGap / 20) {
            stiffness = Math.min(MOST_STIFFNESS, 10 * stiffness);
        }
        lastGap = Math.abs(gap);
        // The minimiser cannot resolve a gap much under a millionth of a standard error.
        return lastGap / 10 * (exact ? Math.max(1, Math.abs(multiplier)) : 1);
    }

    /** Ends a minimisation, so that the next does not depend on it. */
    void relax() {
        stiffness = STIFFNESS;
        lastGap = Double.POSITIVE_INFINITY;
    }

    public void release() {
        aim(logarithmic, target, 0);
        gap = 0;
        multiplier = 0;
    }
}
