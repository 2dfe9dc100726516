package org.rorqual.internal.infer;

import java.util.Arrays;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.simd.Elementary;

/** Holds a derived quantity at a target by an augmented Lagrangian, whose multiplier is updated as a weight. */
final class Hold {
    /** The penalty's curvature, over the objective's own along the quantity. */
    private static final double STIFFNESS = 100;

    final Measure measure;
    boolean logarithmic;
    double target;
    /** About one standard error; 0 while the hold is off. */
    double unit;

    double multiplier;
    private double gap;

    Hold(Measure measure) {
        this.measure = measure;
    }

    /** Returns the added term, after adding its gradient. */
    double evaluate(Workspace workspace, double[] x, double[] gradient, double[] spare) {
        if (unit == 0) {
            return 0;
        }
        slope(workspace, x, spare);
        double pull = multiplier + STIFFNESS * gap;
        for (int i = 0; i < x.length; i++) {
            gradient[i] += pull * spare[i];
        }
        return gap * (multiplier + STIFFNESS * gap / 2);
    }

    /** Fills the gradient of the distance from the target, in units. */
    void slope(Workspace workspace, double[] x, double[] into) {
        Arrays.fill(into, 0);
        double value = measure.at(workspace, x, 1 / unit, into);
        gap = ((logarithmic ? Elementary.log(value) : value) - target) / unit;
        for (int i = 0; logarithmic && i < into.length; i++) {
            into[i] /= value;
        }
    }

    /** Adds the penalty's curvature. The quantity's own is left to the minimiser's secant corrections. */
    void addHessian(Workspace workspace, double[] x, double[] hessian, double[] spare) {
        if (unit == 0) {
            return;
        }
        slope(workspace, x, spare);
        int n = x.length;
        for (int i = 0; i < n; i++) {
            for (int j = 0; spare[i] != 0 && j < n; j++) {
                hessian[i * n + j] += STIFFNESS * spare[i] * spare[j];
            }
        }
    }

    double reweight() {
        multiplier += STIFFNESS * gap;
        // The minimiser cannot resolve a gap much under a millionth of a standard error.
        return Math.abs(gap) / 10;
    }

    void release() {
        unit = 0;
        gap = 0;
        multiplier = 0;
    }
}
