package org.rorqual.internal.analysis;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;
import org.rorqual.model.Quantity.Range;

/** Anything that a user can name: a parameter, an output of the model, or a ratio or trend of these. */
public sealed interface NamedQuantity {
    String name();

    /** The value at the workspace's current point x. Adds {@code weight} times its gradient to a gradient that is not null. */
    double at(Workspace workspace, double[] x, double weight, double @Nullable [] gradient);

    default double at(Workspace workspace, double[] x) {
        return at(workspace, x, 0, null);
    }

    default double[] gradient(Workspace workspace, double[] x) {
        double[] gradient = new double[x.length];
        at(workspace, x, 1, gradient);
        return gradient;
    }

    /** After a Hessian, adds {@code weight} times the second derivatives. */
    void addHessian(Workspace workspace, CurvedOutputs outputs, double[] x, double weight, double[] hessian);

    /** Adds {@code weight} times the outer product of two gradients, made symmetric. */
    static void addProduct(double weight, double[] a, double[] b, double[] hessian) {
        int n = a.length;
        for (int i = 0; i < n * n; i++) {
            hessian[i] += weight * (a[i / n] * b[i % n] + a[i % n] * b[i / n]) / 2;
        }
    }

    Optional<String> whyNotProfiled();

    /** Whether a positive value is better moved by factors than by sums. */
    boolean multiplicative();

    /** As its model states it. A parameter has its bounds instead, and a series may be of either sign. */
    default Range range() {
        return Range.ANY;
    }

    record OfParameter(String name, int index, Parameter parameter) implements NamedQuantity {
        @Override
        public double at(Workspace workspace, double[] x, double weight, double @Nullable [] gradient) {
            double value = parameter.toNatural(x[index]);
            if (gradient != null) {
                gradient[index] += weight * (parameter.isLogarithmic() ? value : 1);
            }
            return value;
        }

        @Override
        public void addHessian(
                Workspace workspace, CurvedOutputs outputs, double[] x, double weight, double[] hessian) {
            hessian[index * x.length + index] += parameter.isLogarithmic() ? weight * at(workspace, x) : 0;
        }

        @Override
        public Optional<String> whyNotProfiled() {
            return Optional.empty();
        }

        @Override
        public boolean multiplicative() {
            return parameter.isLogarithmic();
        }
    }

    record OfQuantity(String name, int index, int element, Quantity quantity) implements NamedQuantity {
        /** The year or age of an element of a series. */
        public int label() {
            return quantity.labels().get(element);
        }

        @Override
        public double at(Workspace workspace, double[] x, double weight, double @Nullable [] gradient) {
            return workspace.quantity(index, element, weight, gradient);
        }

        @Override
        public void addHessian(
                Workspace workspace, CurvedOutputs outputs, double[] x, double weight, double[] hessian) {
            outputs.addQuantityHessian(index, element, weight, hessian);
        }

        @Override
        public Optional<String> whyNotProfiled() {
            return quantity.whyNotProfiled();
        }

        @Override
        public boolean multiplicative() {
            return !quantity.labels().isEmpty();
        }

        @Override
        public Range range() {
            return quantity.range();
        }
    }

    record Ratio(String name, NamedQuantity above, NamedQuantity below) implements NamedQuantity {
        @Override
        public double at(Workspace workspace, double[] x, double weight, double @Nullable [] gradient) {
            double divisor = below.at(workspace, x);
            double value = above.at(workspace, x, weight / divisor, gradient) / divisor;
            if (gradient != null) {
                below.at(workspace, x, -weight * value / divisor, gradient);
            }
            return value;
        }

        @Override
        public void addHessian(
                Workspace workspace, CurvedOutputs outputs, double[] x, double weight, double[] hessian) {
            double share = weight / below.at(workspace, x);
            above.addHessian(workspace, outputs, x, share, hessian);
            below.addHessian(workspace, outputs, x, -share * at(workspace, x), hessian);
            addProduct(-2 * share, gradient(workspace, x), below.gradient(workspace, x), hessian);
        }

        @Override
        public Optional<String> whyNotProfiled() {
            return above.whyNotProfiled().or(below::whyNotProfiled);
        }

        @Override
        public boolean multiplicative() {
            return above.multiplicative() && below.multiplicative();
        }

        @Override
        public Range range() {
            return below.range() == Range.POSITIVE && above.range() != Range.CORRELATION ? above.range() : Range.ANY;
        }
    }

    /** The least-squares slope of a series' logarithm, as a weighted sum over the elements from {@code first}. */
    record Trend(String name, int index, int first, double[] weights, Quantity quantity) implements NamedQuantity {
        @Override
        public double at(Workspace workspace, double[] x, double weight, double @Nullable [] gradient) {
            double slope = 0;
            for (int i = 0; i < weights.length; i++) {
                double value = workspace.quantity(index, first + i, 0, null);
                slope += weights[i] * Elementary.log(value);
                if (gradient != null) {
                    workspace.quantity(index, first + i, weight * weights[i] / value, gradient);
                }
            }
            return slope;
        }

        @Override
        public void addHessian(
                Workspace workspace, CurvedOutputs outputs, double[] x, double weight, double[] hessian) {
            for (int i = 0; i < weights.length; i++) {
                double[] gradient = new double[x.length];
                double value = workspace.quantity(index, first + i, 1, gradient);
                outputs.addQuantityHessian(index, first + i, weight * weights[i] / value, hessian);
                addProduct(-weight * weights[i] / (value * value), gradient, gradient, hessian);
            }
        }

        @Override
        public Optional<String> whyNotProfiled() {
            return quantity.whyNotProfiled();
        }

        @Override
        public boolean multiplicative() {
            return false;
        }
    }
}
