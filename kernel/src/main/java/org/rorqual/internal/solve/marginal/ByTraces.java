package org.rorqual.internal.solve.marginal;

import java.util.Arrays;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.linear.SelectedInverse;

/**
 * The exact route. With S the inverse of H where H is not zero, E the second derivatives between the random effects u and
 * the fixed effects, and t the gradient of {@code trace(S H) / 2} at a constant S:
 *
 * <pre>
 * dD / dtheta = t[theta] - E' H^-1 t[u]
 * </pre>
 *
 * That takes one selected inverse and one solve, however many fixed effects there are.
 */
final class ByTraces implements Route {
    final ChainedDensity density;
    final ModeSearch search;
    private final Objective joint;
    private final SelectedInverse inverse;
    private final int effects;
    private final double[] jointSlope;
    private final double[] work;
    private double[][] paths = {};
    private boolean pathsKnown;
    private double remainder;

    ByTraces(Objective joint, ChainedDensity density) {
        this.joint = joint;
        this.density = density;
        search = new ModeSearch(density);
        inverse = new SelectedInverse(search.factor);
        effects = density.hessianShape().border;
        jointSlope = new double[effects];
        work = new double[search.step.length];
    }

    @Override
    public void forget() {
        search.forget();
    }

    @Override
    public double settle(double[] mode, double decrement) {
        return search.find(joint, mode, decrement) ? search.factor.logDeterminant() : Double.NaN;
    }

    @Override
    public double jointValue() {
        return search.least();
    }

    @Override
    public double jointSlope(int effect) {
        return jointSlope[effect];
    }

    /** After the slopes: what D gains over the step that is left to the mode. */
    double remainder() {
        return remainder;
    }

    @Override
    public void differentiate(double[] mode, double[] slope) {
        pathsKnown = false;
        inverse.update();
        density.fillEdges(mode, search.hessian);
        System.arraycopy(search.gradient, 0, jointSlope, 0, effects);
        search.hessian.addEdgeTimesChain(1, search.step, jointSlope);
        Arrays.fill(work, 0);
        density.addTraceGradient(mode, inverse, work);
        remainder = Dispatch.kernels().algebra.dot(work, search.step, work.length);
        System.arraycopy(work, 0, slope, 0, effects);
        Arrays.fill(work, 0, effects, 0);
        search.factor.solve(work);
        search.hessian.addEdgeTimesChain(-1, work, slope);
    }

    /** Replaces a move of the fixed effects, with zeros after it, by the move of the mode, with zeros before it. */
    private void follow(double[] move) {
        search.hessian.addEdgeTimesBorder(-1, move, move);
        Arrays.fill(move, 0, effects, 0);
        search.factor.solve(move);
    }

    @Override
    public double[] path(int effect) {
        paths = paths.length == effects ? paths : new double[effects][work.length];
        for (int j = 0; !pathsKnown && j < effects; j++) {
            Arrays.fill(paths[j], 0);
            paths[j][j] = 1;
            follow(paths[j]);
            paths[j][j] = 1;
        }
        pathsKnown = true;
        return paths[effect];
    }

    @Override
    public void predict(double[] mode, double[] x) {
        Arrays.fill(work, 0);
        for (int j = 0; j < effects; j++) {
            work[j] = x[j] - mode[j];
        }
        follow(work);
        for (int i = effects; i < mode.length; i++) {
            x[i] = mode[i] + search.step[i] + work[i];
        }
    }

    @Override
    public double curvatureStep() {
        return 1e-4;
    }
}
