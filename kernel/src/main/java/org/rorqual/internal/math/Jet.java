package org.rorqual.internal.math;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.simd.Elementary;

/**
 * A number with its exact first and second derivatives for a few variables, carried forward through arithmetic.
 * Operations work in place and return this jet; an operand may be this jet itself.
 */
public final class Jet {
    /** The variables that a family of jets shares, and how many derivatives they carry at present. */
    public static final class Space {
        private final int variables;
        private int order = 2;
        private int terms;
        // The first derivatives carried: all, or none at order 0.
        private int slopes;
        // By second-order term, the terms of its two first derivatives, so that one flat loop serves.
        private final int[] rows;
        private final int[] columns;

        public Space(int variables) {
            this.variables = variables;
            setOrder(2);
            rows = new int[terms];
            columns = new int[terms];
            for (int i = 0; i < variables; i++) {
                for (int j = 0; j <= i; j++) {
                    rows[term(i, j)] = 1 + i;
                    columns[term(i, j)] = 1 + j;
                }
            }
        }

        /** Carries derivatives up to this order, from 0 to 2, from now on. */
        public void setOrder(int order) {
            this.order = order;
            terms = terms(order);
            slopes = order == 0 ? 0 : variables;
        }

        public int variables() {
            return variables;
        }

        public int order() {
            return order;
        }

        /** The number of terms at an order: the value, the gradient, then the Hessian's lower triangle. */
        public int terms(int upToOrder) {
            return upToOrder == 0 ? 1 : 1 + variables + (upToOrder == 2 ? variables * (variables + 1) / 2 : 0);
        }

        /** The position of a second derivative among the terms. */
        public int term(int i, int j) {
            int row = Math.max(i, j);
            return 1 + variables + row * (row + 1) / 2 + Math.min(i, j);
        }

        public Jet jet() {
            return new Jet(this, false);
        }

        /** A jet whose owner promises, if {@code constant}, that it depends on no variable. A product with it is then a scaling. */
        public Jet jet(boolean constant) {
            return new Jet(this, constant);
        }

        public Jet[] jets(int count) {
            var jets = new Jet[count];
            Arrays.setAll(jets, _ -> jet());
            return jets;
        }
    }

    private final Space space;
    private final double[] terms;
    private final boolean constant;

    private Jet(Space space, boolean constant) {
        this.constant = constant;
        this.space = space;
        this.terms = new double[space.terms(2)];
    }

    public boolean isConstant() {
        return constant;
    }

    public double value() {
        return terms[0];
    }

    public double first(int i) {
        return terms[1 + i];
    }

    public double second(int i, int j) {
        return terms[space.term(i, j)];
    }

    /** The terms themselves, for a kernel to read. */
    public double[] terms() {
        return terms;
    }

    public double term(int index) {
        return terms[index];
    }

    public void setTerm(int index, double value) {
        terms[index] = value;
    }

    /** Adds {@code weight} times the gradient to the start of {@code gradient}, unless that is null; returns the value. */
    public double report(double weight, double @Nullable [] gradient) {
        if (gradient != null) {
            for (int i = 0; i < space.variables; i++) {
                gradient[i] += weight * first(i);
            }
        }
        return terms[0];
    }

    /** Adds {@code weight} times the second derivatives to a square matrix of all the variables. */
    public void addHessian(double weight, double[] hessian) {
        int n = space.variables;
        for (int i = 0; i < n * n; i++) {
            hessian[i] += weight * second(i / n, i % n);
        }
    }

    public Jet set(double constant) {
        terms[0] = constant;
        for (int i = 1; i < space.terms; i++) {
            terms[i] = 0;
        }
        return this;
    }

    public Jet set(Jet other) {
        for (int i = 0; i < space.terms; i++) {
            terms[i] = other.terms[i];
        }
        return this;
    }

    public Jet setVariable(int index, double value) {
        set(value);
        terms[1 + index] = 1;
        return this;
    }

    public Jet add(double constant) {
        terms[0] += constant;
        return this;
    }

    /** Adds {@code factor} times {@code other}. */
    public Jet add(double factor, Jet other) {
        for (int i = 0; i < space.terms; i++) {
            terms[i] += factor * other.terms[i];
        }
        return this;
    }

    public Jet times(double factor) {
        for (int i = 0; i < space.terms; i++) {
            terms[i] *= factor;
        }
        return this;
    }

    /** Sets this jet to {@code factor} times {@code other}. */
    public Jet setScaled(double factor, Jet other) {
        for (int i = 0; i < space.terms; i++) {
            terms[i] = factor * other.terms[i];
        }
        return this;
    }

    public Jet setSum(Jet first, double factor, Jet second) {
        for (int i = 0; i < space.terms; i++) {
            terms[i] = first.terms[i] + factor * second.terms[i];
        }
        return this;
    }

    public Jet times(Jet other) {
        return setProduct(this, other);
    }

    public Jet setProduct(Jet first, Jet second) {
        return second.constant ? setScaled(second.terms[0], first) : setFullProduct(first, second);
    }

    private Jet setFullProduct(Jet first, Jet second) {
        double[] a = first.terms;
        double[] b = second.terms;
        double a0 = a[0];
        double b0 = b[0];
        int n = space.slopes;
        if (space.order == 2) {
            for (int at = n + 1; at < terms.length; at++) {
                int i = space.rows[at];
                int j = space.columns[at];
                terms[at] = a[at] * b0 + b[at] * a0 + a[i] * b[j] + a[j] * b[i];
            }
        }
        for (int i = 1; i <= n; i++) {
            terms[i] = a[i] * b0 + b[i] * a0;
        }
        terms[0] = a0 * b0;
        return this;
    }

    /** Applies a function, given its value and two derivatives at this jet's value. */
    public Jet apply(double value, double slope, double curvature) {
        return setFunction(this, value, slope, curvature);
    }

    /** Sets this jet to a function of another, given its value and two derivatives there. */
    public Jet setFunction(Jet argument, double value, double slope, double curvature) {
        double[] a = argument.terms;
        int n = space.slopes;
        if (space.order == 2) {
            for (int at = n + 1; at < terms.length; at++) {
                int i = space.rows[at];
                int j = space.columns[at];
                terms[at] = slope * a[at] + curvature * a[i] * a[j];
            }
        }
        for (int i = 1; i <= n; i++) {
            terms[i] = slope * a[i];
        }
        terms[0] = value;
        return this;
    }

    public Jet invert() {
        return setRatio(1, this);
    }

    public Jet setRatio(double numerator, Jet denominator) {
        double inverse = 1 / denominator.terms[0];
        double ratio = numerator * inverse;
        return setFunction(denominator, ratio, -ratio * inverse, 2 * ratio * inverse * inverse);
    }

    public Jet exp() {
        double value = Elementary.exp(terms[0]);
        return apply(value, value, value);
    }

    public Jet log() {
        return setLog(1, this);
    }

    /** Sets this jet to {@code factor} times the logarithm of another. */
    public Jet setLog(double factor, Jet argument) {
        double inverse = 1 / argument.terms[0];
        return setFunction(
                argument, factor * Elementary.log(argument.terms[0]), factor * inverse, -factor * inverse * inverse);
    }
}
