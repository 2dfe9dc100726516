package org.rorqual.internal.simd;

/** One set of kernels: all scalar, or all on the Vector API. */
public record Kernels(
        Projection projection,
        Convolution convolution,
        Likelihood likelihood,
        Recruits recruits,
        Algebra algebra,
        Thinning thinning) {
    public static final Kernels SCALAR = new Kernels(
            new ScalarProjection(),
            new ScalarConvolution(),
            new ScalarLikelihood(),
            new ScalarRecruits(),
            new ScalarAlgebra(),
            new ScalarThinning());

    /** The Vector API kernels, compiled or not. They need the module jdk.incubator.vector. */
    public static Kernels vector() {
        if (!JvmOptions.value("CompileCommand").contains("dontinline,org.rorqual.internal.simd.Vector")) {
            var all = new OutOfLine();
            return new Kernels(all, all, all, all, all, all);
        }
        return new Kernels(
                new VectorProjection(),
                new VectorConvolution(),
                new VectorLikelihood(),
                new VectorRecruits(),
                new VectorAlgebra(),
                new VectorThinning());
    }
}
