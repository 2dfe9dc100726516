package org.rorqual.internal.model.vpa.state;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/** A positive function of age and a few parameters, with the derivatives of its logarithm. */
public abstract class AgeCurve {
    public final int ages;
    public final int[] parameters;
    public final double[] value;
    /** By parameter and age. */
    public final double[][] slope;

    AgeCurve(int ages, int[] parameters) {
        this.ages = ages;
        this.parameters = parameters;
        value = new double[Lanes.pad(ages)];
        slope = new double[parameters.length][value.length];
    }

    public abstract void update(double[] x, Kernels kernels);

    /** The second derivative of the logarithm for parameters i and j of this curve. */
    abstract double curvature(int i, int j, int age);

    /** Whether parameter k of this curve can move it at an age. */
    public boolean dependsOn(int k, int age) {
        return true;
    }

    /** The second derivative of the curve itself, over its value. */
    public final double relativeSecond(int i, int j, int age) {
        return curvature(i, j, age) + slope[i][age] * slope[j][age];
    }

    /** Adds the gradient of a result whose derivatives for the logarithms of the curve are {@code byLog}. */
    public final void addGradient(double weight, double[] byLog, double[] gradient) {
        for (int k = 0; k < parameters.length; k++) {
            for (int a = 0; a < ages; a++) {
                gradient[parameters[k]] += weight * byLog[a] * slope[k][a];
            }
        }
    }

    /** The curve at one age, as an output. */
    public final double report(int age, double weight, double @Nullable [] gradient) {
        for (int k = 0; gradient != null && k < parameters.length; k++) {
            gradient[parameters[k]] += weight * value[age] * slope[k][age];
        }
        return value[age];
    }
}
