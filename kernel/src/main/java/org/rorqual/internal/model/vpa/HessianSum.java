package org.rorqual.internal.model.vpa;

import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Kernels;

/** Adds up a Hessian from products of sparse rows. Cohorts come first, so a row's other parameters lie below its band. */
abstract class HessianSum {
    Algebra algebra = Kernels.SCALAR.algebra;

    /** Adds to the second derivative for two parameters, and so to its mirror image. */
    abstract void add(int i, int j, double value);

    /** Adds a multiple of a row's band, up to the cohort before {@code end}, to a parameter's second derivatives. */
    abstract void addBand(double factor, GradientRow r, int parameter, int end);

    /** Subtracts {@code r r' / curvature}, as eliminating a variable that is solved in closed form does. */
    abstract void eliminate(int variable, double curvature, GradientRow r);

    /** Adds {@code weight r r'}. */
    void addSquare(double weight, GradientRow r) {
        for (int i = r.from; i < r.to; i++) {
            addBand(weight * r.band[i], r, i, i + 1);
        }
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            double factor = weight * r.others[i];
            addBand(factor, r, i, r.to);
            for (int m = 0; m <= k; m++) {
                add(i, r.indices[m], factor * r.others[r.indices[m]]);
            }
        }
    }

    /** Adds {@code weight (r e' + e r')}, with e the unit vector of a parameter that is no cohort's. */
    void addCross(double weight, GradientRow r, int index) {
        addBand(weight, r, index, r.to);
        for (int k = 0; k < r.count; k++) {
            int i = r.indices[k];
            add(i, index, (i == index ? 2 : 1) * weight * r.others[i]);
        }
    }

    /** Adds {@code weight (r s' + s r')}, where s has no band. */
    void addCross(double weight, GradientRow r, GradientRow s) {
        for (int k = 0; k < s.count; k++) {
            addCross(weight * s.others[s.indices[k]], r, s.indices[k]);
        }
    }
}
