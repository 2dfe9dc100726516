package org.rorqual.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.linear.BlockVariances;
import org.rorqual.internal.solve.linear.ChainCholesky;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.ShapedFactor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/** Delta-method variances from a Hessian, with some parameters held, some quantities fixed and flat directions set aside. */
public final class Covariance {
    /** A curvature below this, a standard error of 1,000 on the working scale, counts as none. */
    private static final double FLAT = 1e-6;

    private final int size;
    private final double @Nullable [] basis;
    private final Factor factor;
    private final List<double[]> flat = new ArrayList<>();
    private final List<double[]> constraints = new ArrayList<>();
    private List<double[]> flatEnds = List.of();
    private @Nullable BlockVariances byBlock;
    private boolean indefinite;

    public Covariance(double[] hessian, boolean[] held) throws NoCovarianceException {
        this(hessian, held, null);
    }

    /** Takes the Hessian and the held coordinates in a {@link Chart} with this basis. Gradients are still given in x. */
    public Covariance(double[] hessian, boolean[] held, double @Nullable [] basis) throws NoCovarianceException {
        this.basis = basis;
        size = held.length;
        var dense = new Cholesky(size);
        factor = dense;
        double[] regular = dense.factor(hessian, held, -FLAT) ? hessian : withoutFlatDirections(hessian, held);
        if (!dense.factor(regular, held, 0)) {
            throw new NoCovarianceException("the Hessian at the estimates is not finite");
        }
    }

    private Covariance(int size, Factor factor) {
        this.size = size;
        this.factor = factor;
        basis = null;
    }

    /**
     * For a Hessian that is regular in all but its first parameters.
     *
     * @param whole factored but for those
     * @param held which of them are held
     */
    public Covariance(ChainCholesky whole, int size, boolean[] held) throws NoCovarianceException {
        this.size = size;
        basis = null;
        factor = whole;
        if (!new Cholesky(held.length).factor(whole.complement, held, -FLAT)) {
            double[] regular = withoutFlatDirections(whole.complement, held);
            System.arraycopy(regular, 0, whole.complement, 0, regular.length);
        }
        flat.replaceAll(direction -> {
            double[] move = Arrays.copyOf(direction, Cholesky.padded(size));
            whole.follow(move);
            return Arrays.copyOf(move, size);
        });
        if (!whole.factorBorder(0)) {
            throw new NoCovarianceException("the Hessian at the estimates is not finite");
        }
    }

    /** Empty if the Hessian has a flat direction, which only the dense form can set aside. */
    static Optional<Covariance> ofRegular(ShapedHessian hessian, boolean[] held) {
        ShapedFactor factor = hessian.newFactor();
        return factor.factor(held, -FLAT) && factor.factor(held, 0)
                ? Optional.of(new Covariance(held.length, factor))
                : Optional.empty();
    }

    private double[] withoutFlatDirections(double[] hessian, boolean[] held) {
        if (!Arrays.stream(hessian).allMatch(Double::isFinite)) {
            return hessian;
        }
        int n = held.length;
        double[][] free = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                free[i][j] = held[i] || held[j] ? (i == j ? 1 : 0) : hessian[Math.max(i, j) * n + Math.min(i, j)];
            }
        }
        var eigen = new EigenDecomposition(new Array2DRowRealMatrix(free, false));
        double[] regular = hessian.clone();
        for (int k = 0; k < n; k++) {
            double curvature = eigen.getRealEigenvalue(k);
            if (curvature < 2 * FLAT) {
                double[] direction = eigen.getEigenvector(k).toArray();
                flat.add(direction);
                indefinite |= curvature < -1e-3;
                for (int i = 0; i < regular.length; i++) {
                    regular[i] += (1 - curvature) * direction[i / n] * direction[i % n];
                }
            }
        }
        return regular;
    }

    /** Conditions all later variances on the quantity with this gradient being fixed. */
    public void constrain(double[] gradient) {
        double[] white = whiten(inBasis(gradient));
        double norm = Math.sqrt(dot(white, white));
        if (norm > 0) {
            constraints.add(Arrays.stream(white).map(value -> value / norm).toArray());
        }
    }

    /** The covariance of two quantities that both have a standard error. */
    public double between(double[] first, double[] second) {
        return dot(whiten(inBasis(first)), whiten(inBasis(second)));
    }

    /** The same for every pair of several quantities. */
    public double[][] among(double[][] gradients) {
        List<double[]> white =
                Arrays.stream(gradients).map(each -> whiten(inBasis(each))).toList();
        return white.stream()
                .map(first ->
                        white.stream().mapToDouble(second -> dot(first, second)).toArray())
                .toArray(double[][]::new);
    }

    /** Adds a multiple of one normal draw with this covariance to a point. It may be shared by threads. */
    @FunctionalInterface
    public interface Draws {
        void add(double times, RandomGenerator random, double[] x);
    }

    /** A chain's factor gives a draw in linear time. */
    public Draws draws() {
        if (factor instanceof ChainCholesky chain && constraints.isEmpty()) {
            return (times, random, x) -> {
                double[] move = new double[Cholesky.padded(size)];
                for (int i = 0; i < size; i++) {
                    move[i] = chain.holds(i) ? 0 : random.nextGaussian();
                }
                chain.unwhiten(move);
                add(times, move, x);
            };
        }
        double[][] roots = roots();
        return (times, random, x) -> {
            for (double[] root : roots) {
                add(times * random.nextGaussian(), root, x);
            }
        };
    }

    public static void add(double times, double[] move, double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] += times * move[i];
        }
    }

    /** Moves of the parameters whose outer products add up to the covariance. */
    public double[][] roots() {
        double[][] byParameter = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] own = new double[size];
            own[i] = 1;
            byParameter[i] = whiten(inBasis(own));
        }
        return IntStream.range(0, size == 0 ? 0 : byParameter[0].length)
                .mapToObj(k -> Arrays.stream(byParameter)
                        .mapToDouble(white -> white[k])
                        .toArray())
                .filter(root -> dot(root, root) > 0)
                .toArray(double[][]::new);
    }

    /** The standard error of the quantity with this gradient; NaN if a flat direction moves it. */
    public double standardError(double[] byParameters) {
        double[] gradient = inBasis(byParameters);
        double norm = isSingular() ? Math.sqrt(dot(gradient, gradient)) : 0;
        if (flat.stream().anyMatch(direction -> Math.abs(dot(direction, gradient)) > 1e-4 * norm)) {
            return Double.NaN;
        }
        return Math.sqrt(withoutSolve(gradient).orElseGet(() -> {
            double[] white = whiten(gradient);
            return dot(white, white);
        }));
    }

    /** A solve for each year's quantity would take time that grows with the square of a chain's years. */
    private OptionalDouble withoutSolve(double[] gradient) {
        if (!(factor instanceof ChainCholesky chain) || !constraints.isEmpty()) {
            return OptionalDouble.empty();
        }
        synchronized (chain) {
            byBlock = byBlock == null ? new BlockVariances(chain) : byBlock;
            return byBlock.of(gradient);
        }
    }

    private double[] inBasis(double[] gradient) {
        if (basis == null) {
            return gradient;
        }
        double[] moved = new double[size];
        for (int i = 0; i < size * size; i++) {
            moved[i % size] += gradient[i / size] * basis[i];
        }
        return moved;
    }

    private double[] whiten(double[] gradient) {
        double[] white = factor.whitened(gradient);
        for (double[] constraint : constraints) {
            double along = dot(constraint, white);
            for (int i = 0; i < white.length; i++) {
                white[i] -= along * constraint[i];
            }
        }
        return white;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The flat directions, in the parameters. */
    public List<double[]> flatDirections() {
        return flat.stream().map(this::inParameters).toList();
    }

    private double[] inParameters(double[] direction) {
        if (basis == null) {
            return direction;
        }
        double[] moved = new double[size];
        for (int i = 0; i < size * size; i++) {
            moved[i / size] += direction[i % size] * basis[i];
        }
        return moved;
    }

    /** Records points far along the flat directions that fit as well as the estimates. */
    public void reach(List<double[]> points) {
        flatEnds = List.copyOf(points);
    }

    public List<double[]> flatEnds() {
        return flatEnds;
    }

    public boolean isSingular() {
        return !flat.isEmpty();
    }

    /** The parameters that take part in a flat direction; empty if the Hessian is regular. */
    public int[] flatParameters() {
        return IntStream.range(0, size)
                .filter(i -> flat.stream()
                        .anyMatch(direction -> Math.abs(direction[i])
                                > 0.2
                                        * Arrays.stream(direction)
                                                .map(Math::abs)
                                                .max()
                                                .orElseThrow()))
                .toArray();
    }

    /** Whether the objective curves downwards in some direction, so that the point is no minimum. */
    public boolean indefinite() {
        return indefinite;
    }

    /** The factored Hessian, from which refits of similar data start. */
    public Factor factor() {
        return factor;
    }
}
