package org.rorqual.internal.analysis.sample;

/** A negative log density over unbounded coordinates. It allocates nothing, and belongs to one thread. */
public interface Potential {
    int size();

    /** Returns the value, or infinity where the density is zero, and fills the gradient. Arrays may be longer than the size. */
    double at(double[] position, double[] gradient);
}
