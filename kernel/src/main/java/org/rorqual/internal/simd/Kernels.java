package org.rorqual.internal.simd;

import java.util.ArrayList;
import java.util.List;

/** One set of kernels: all scalar, or all on the Vector API. The twins of a kernel X are ScalarX and VectorX. */
public final class Kernels {
    public static final Kernels SCALAR = new Kernels(false);

    public final Projection projection;
    public final Convolution convolution;
    public final Likelihood likelihood;
    public final Recruits recruits;
    public final Algebra algebra;
    public final Thinning thinning;
    public final Backcast backcast;
    public final Indexing indexing;
    final List<Kernel> all = new ArrayList<>();

    private Kernels(boolean vector) {
        projection = register(Projection.class, vector);
        convolution = register(Convolution.class, vector);
        likelihood = register(Likelihood.class, vector);
        recruits = register(Recruits.class, vector);
        algebra = register(Algebra.class, vector);
        thinning = register(Thinning.class, vector);
        backcast = register(Backcast.class, vector);
        indexing = register(Indexing.class, vector);
    }

    /** The Vector API kernels, compiled or not. They need the module jdk.incubator.vector. */
    public static Kernels vector() {
        return new Kernels(true);
    }

    private <K extends Kernel> K register(Class<K> type, boolean vector) {
        String name = type.getPackageName() + (vector ? ".Vector" : ".Scalar") + type.getSimpleName();
        try {
            K twin = Class.forName(name)
                    .asSubclass(type)
                    .getDeclaredConstructor()
                    .newInstance();
            K kernel = vector && OutOfLine.isNeeded() ? OutOfLine.of(type, twin) : twin;
            all.add(kernel);
            return kernel;
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError(name, missing);
        }
    }
}
