package org.rorqual.internal.analysis.sample;

/** A negative log density over unbounded coordinates. It allocates nothing, and belongs to one thread. */
public interface Potential {
    int size();

    /** Returns the value, or infinity where the density is zero, and fills the gradient. Arrays may be longer than the size. */
    double at(double[] position, double[] gradient);

    /**
     * How far the true potential lies above the value last returned; infinity where the density is zero. A potential that is
     * too rough to follow gives a smooth one for trajectories, and this to weigh their points.
     */
    default double correction() {
        return 0;
    }

    /** The true potential. The array is left with no meaning. */
    default double exact(double[] position, double[] spare) {
        double smooth = at(position, spare);
        return Double.isFinite(smooth) ? smooth + correction() : Double.POSITIVE_INFINITY;
    }
}
