package org.rorqual.internal.simd;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One set of kernels, each scalar or on the Vector API. The twins of a kernel X are ScalarX and VectorX. */
public final class Kernels {
    /** Gives an implementation of each kernel. */
    interface Source {
        <K extends Kernel> K get(Class<K> type);
    }

    public static final Kernels SCALAR = new Kernels(Kernels::scalarTwin);

    public final BackProjection projection;
    public final Convolution convolution;
    public final Likelihood likelihood;
    public final Recruits recruits;
    public final Algebra algebra;
    public final Thinning thinning;
    public final LimitGrid limitGrid;
    public final Herding herding;
    public final Backcast backcast;
    public final Indexing indexing;
    public final Catching catching;
    public final Combining combining;
    public final Tiles tiles;
    final List<Kernel> all = new ArrayList<>();

    Kernels(Source source) {
        projection = register(BackProjection.class, source);
        convolution = register(Convolution.class, source);
        likelihood = register(Likelihood.class, source);
        recruits = register(Recruits.class, source);
        algebra = register(Algebra.class, source);
        thinning = register(Thinning.class, source);
        limitGrid = register(LimitGrid.class, source);
        herding = register(Herding.class, source);
        backcast = register(Backcast.class, source);
        indexing = register(Indexing.class, source);
        catching = register(Catching.class, source);
        combining = register(Combining.class, source);
        tiles = register(Tiles.class, source);
    }

    /** The Vector API kernels, compiled or not. They need the module jdk.incubator.vector. */
    public static Kernels vector() {
        return new Kernels(Kernels::vectorTwin);
    }

    /** These, with some in place of their twins. */
    Kernels with(List<Kernel> others) {
        return new Kernels(new Source() {
            @Override
            public <K extends Kernel> K get(Class<K> type) {
                return Stream.concat(others.stream(), all.stream())
                        .filter(type::isInstance)
                        .map(type::cast)
                        .findFirst()
                        .orElseThrow();
            }
        });
    }

    private <K extends Kernel> K register(Class<K> type, Source source) {
        K kernel = source.get(type);
        all.add(kernel);
        return kernel;
    }

    static <K extends Kernel> K scalarTwin(Class<K> type) {
        return twin(type, false);
    }

    static <K extends Kernel> K vectorTwin(Class<K> type) {
        return twin(type, true);
    }

    private static <K extends Kernel> K twin(Class<K> type, boolean vector) {
        String name = type.getPackageName() + (vector ? ".Vector" : ".Scalar") + type.getSimpleName();
        try {
            K twin = Class.forName(name)
                    .asSubclass(type)
                    .getDeclaredConstructor()
                    .newInstance();
            return vector && OutOfLine.isNeeded() ? OutOfLine.of(type, twin) : twin;
        } catch (ReflectiveOperationException missing) {
            throw new LinkageError(name, missing);
        }
    }
}
