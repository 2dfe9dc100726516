package org.rorqual.internal.model.capability;

/** Second derivatives of every output. */
@FunctionalInterface
public interface CurvedOutputs {
    /** After a Hessian, adds {@code weight} times those of one element of a quantity. */
    void addQuantityHessian(int index, int element, double weight, double[] hessian);
}
