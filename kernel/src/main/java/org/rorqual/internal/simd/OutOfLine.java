package org.rorqual.internal.simd;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;

/**
 * Calls the vector kernels through method handles that are not constants, which C2 cannot inline. Inlined, a few kernels
 * exhaust their caller's node budget, after which vectors are boxed: slow, and allocating. The launchers forbid the
 * inlining with a JVM flag, and so skip this class.
 */
final class OutOfLine implements Projection, Convolution, Likelihood, Recruits, Algebra, Thinning {
    private final MethodHandle project = handle(new VectorProjection(), "project");
    private final MethodHandle adjoint = handle(new VectorProjection(), "adjoint");
    private final MethodHandle apply = handle(new VectorConvolution(), "apply");
    private final MethodHandle exp = handle(new VectorLikelihood(), "exp");
    private final MethodHandle log = handle(new VectorLikelihood(), "log");
    private final MethodHandle multinomial = handle(new VectorLikelihood(), "multinomial");
    private final MethodHandle predict = handle(new VectorRecruits(), "predict");
    private final MethodHandle differentiate = handle(new VectorRecruits(), "differentiate");
    private final MethodHandle dot = handle(new VectorAlgebra(), "dot");
    private final MethodHandle multiply = handle(new VectorAlgebra(), "multiply");
    private final MethodHandle divide = handle(new VectorAlgebra(), "divide");
    private final MethodHandle scale = handle(new VectorAlgebra(), "scale");
    private final MethodHandle addScaled = handle(new VectorAlgebra(), "addScaled");
    private final MethodHandle eliminate = handle(new VectorAlgebra(), "eliminate");
    private final MethodHandle substitute = handle(new VectorAlgebra(), "substitute");
    private final MethodHandle first = handle(new VectorThinning(), "first");
    private final MethodHandle second = handle(new VectorThinning(), "second");

    private static MethodHandle handle(Object kernel, String name) {
        try {
            var method = Arrays.stream(kernel.getClass().getDeclaredMethods())
                    .filter(each -> each.getName().equals(name))
                    .findFirst();
            return MethodHandles.lookup().unreflect(method.orElseThrow()).bindTo(kernel);
        } catch (IllegalAccessException impossible) {
            throw new LinkageError(name, impossible);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }

    @Override
    public void project(
            CohortGrid grid, int firstYear, double[] survivors, double[] catches, double[] perCatch, double[] numbers) {
        try {
            project.invokeExact(grid, firstYear, survivors, catches, perCatch, numbers);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void adjoint(CohortGrid grid, Adjoint data, double[] slope) {
        try {
            adjoint.invokeExact(grid, data, slope);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void apply(Stencil stencil, double[] weight, double[] in, int offset, double[] out, int width, boolean add) {
        try {
            apply.invokeExact(stencil, weight, in, offset, out, width, add);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void exp(double[] in, double[] out, int length) {
        try {
            exp.invokeExact(in, out, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void log(double[] in, double[] out, int length) {
        try {
            log.invokeExact(in, out, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void multinomial(Multinomial data, double lambda) {
        try {
            multinomial.invokeExact(data, lambda);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void predict(Years data, double resilience, double floor) {
        try {
            predict.invokeExact(data, resilience, floor);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void differentiate(Years data, double resilience, double compensation, double shift) {
        try {
            differentiate.invokeExact(data, resilience, compensation, shift);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public double dot(double[] x, double[] y, int from, int length) {
        try {
            return (double) dot.invokeExact(x, y, from, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void multiply(double[] x, double[] y, double[] out, int length) {
        try {
            multiply.invokeExact(x, y, out, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void divide(double[] x, double[] y, double[] out, int length) {
        try {
            divide.invokeExact(x, y, out, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void scale(double factor, double shift, double[] x, int from, double[] out, int length) {
        try {
            scale.invokeExact(factor, shift, x, from, out, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void addScaled(double factor, double[] x, int from, double[] y, int to, int length) {
        try {
            addScaled.invokeExact(factor, x, from, y, to, length);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void eliminate(double[] u, int stride, int row, int[] earlier, int count, int from, int to) {
        try {
            eliminate.invokeExact(u, stride, row, earlier, count, from, to);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public void substitute(double[] u, int stride, int row, double keep, double[] x, int from, int to) {
        try {
            substitute.invokeExact(u, stride, row, keep, x, from, to);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public double first(Rows rows, int from, int t) {
        try {
            return (double) first.invokeExact(rows, from, t);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }

    @Override
    public double second(Rows rows, int from, int t, int i, int j) {
        try {
            return (double) second.invokeExact(rows, from, t, i, j);
        } catch (Throwable thrown) {
            throw unchecked(thrown);
        }
    }
}
