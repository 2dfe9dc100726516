package org.rorqual.internal.model;

import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.model.Evaluator;

/**
 * One thread's evaluator of a model, and all that every model must give. While it is constructed, it registers its
 * parameters and outputs, and offers the {@link Capabilities} that it has.
 */
public abstract class Workspace implements Evaluator {
    protected final Registry registry = new Registry();
    private final Capabilities capabilities = new Capabilities();

    /** The names of the terms that {@link #components} fills. */
    public abstract List<String> componentNames();

    @Override
    public abstract void components(double[] values);

    /** The length of a simulated data set; 0 if the model cannot draw one. */
    public abstract int observations();

    @Override
    public abstract void simulate(RandomGenerator random, double[] observations);

    @Override
    public abstract void observe(double[] observations);

    @Override
    public final double quantity(int index, int element, double weight, double @Nullable [] gradient) {
        return registry.formulas.get(index).at(element, weight, gradient);
    }

    protected final <C> void offer(Class<C> kind, C capability) {
        capabilities.add(kind, capability);
    }

    public final Capabilities capabilities() {
        return capabilities;
    }

    /** A Hessian that serves for the steps of a search, if the model has one that costs less. */
    public void roughHessian(double[] x, double[] hessian) {
        hessian(x, hessian);
    }
}
