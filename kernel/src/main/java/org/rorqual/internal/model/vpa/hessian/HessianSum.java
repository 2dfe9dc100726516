package org.rorqual.internal.model.vpa.hessian;

import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** Adds up a Hessian from products of sparse rows. Cohorts come first, so a row's other parameters lie below its band. */
public abstract class HessianSum {
    /** Second derivatives with the cohorts: that of parameter i with cohort c is at {@code origin[i] + c}. */
    final double[] sums;

    final int[] origin;
    Algebra algebra = Kernels.SCALAR.algebra;

    HessianSum(double[] sums, int[] origin) {
        this.sums = sums;
        this.origin = origin;
    }

    abstract void clear();

    /** Adds to the second derivative for two parameters, and so to its mirror image. */
    public abstract void add(int i, int j, double value);

    abstract ShapedHessian finish();

    /** Adds a multiple of a row's band to the second derivatives of a later parameter. */
    private void addBand(double factor, GradientRow r, int parameter) {
        if (r.to - r.from == 1) {
            sums[origin[parameter] + r.from] += factor * r.band[r.from];
        } else if (r.from < r.to) {
            algebra.addScaled(factor, r.band, r.from, sums, origin[parameter] + r.from, Lanes.pad(r.to - r.from));
        }
    }

    /** Adds a variable that is solved in closed form, with its own second derivative and those with the parameters. */
    public final void addAuxiliary(int variable, double curvature, GradientRow r) {
        int row = origin.length + variable;
        add(row, row, curvature);
        for (int c = r.from; c < r.to; c++) {
            add(row, c, r.band[c]);
        }
        for (int k = 0; k < r.count; k++) {
            add(row, r.indices[k], r.others[r.indices[k]]);
        }
    }

    /** Adds {@code weight r r'}. */
    public final void addSquare(double weight, GradientRow r) {
        if (r.to - r.from == 1) {
            addBand(weight * r.band[r.from], r, r.from);
        } else if (r.from < r.to) {
            algebra.addTriangle(weight, r.band, r.from, r.to, sums, origin);
        }
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            double factor = weight * r.others[i];
            addBand(factor, r, i);
            for (int m = 0; m <= k; m++) {
                add(i, r.indices[m], factor * r.others[r.indices[m]]);
            }
        }
    }

    /** Adds {@code weight (r e' + e r')}, with e the unit vector of a parameter that comes after r's cohorts. */
    public final void addCross(double weight, GradientRow r, int index) {
        addBand(weight, r, index);
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            add(i, index, (i == index ? 2 : 1) * weight * r.others[i]);
        }
    }

    /** Adds {@code weight (r s' + s r')}, where any cohorts of s come after those of r. */
    public final void addCross(double weight, GradientRow r, GradientRow s) {
        for (int c = s.from; c < s.to; c++) {
            addCross(weight * s.band[c], r, c);
        }
        for (int k = 0; k < s.count; k++) {
            addCross(weight * s.others[s.indices[k]], r, s.indices[k]);
        }
    }
}
