package org.rorqual.internal.analysis.sample;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.model.Capabilities;
import org.rorqual.internal.model.ClosedForms;
import org.rorqual.internal.model.Coordinates;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.internal.model.capability.PredictedSurveys;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * The negative log posterior in the sampler's unbounded coordinates, for one thread:
 *
 * <pre>
 * potential = objective + excess of the closed forms - ln priors - ln |d parameters / d coordinates|
 * </pre>
 *
 * Each unknown passes through its {@link SoftBounds}, and random effects through the model's own {@link Coordinates}. The
 * control of a model with walls is instead {@code floor + exp(y)}, or a logistic share of the way up to its prior's limit,
 * with the floor at its {@link Edge}. Where a bound holds an unknown back, the unbounded ones that move with it are held
 * back too, or their ridge would bend sharply there.
 */
final class Posterior implements Potential {
    /** About how far, in its logarithm, a trajectory may take a total beyond its prior's range. */
    private static final double FRINGE = 0.1;

    /**
     * What the threads of a run share.
     *
     * @param followers by bounded unknown, how the unbounded ones move with it; or empty
     */
    record Layout(
            Unknowns unknowns, Solution centre, double[] softness, Edge.@Nullable Chart chart, double[][] followers) {}

    final Workspace workspace;

    /** The parameters and the closed forms at the last position. */
    final double[] x;

    final double[] closed;

    private final Layout layout;
    private final Unknown[] unknowns;
    private final Coordinates coordinates;
    private final ClosedForms closedForms;
    private final @Nullable PredictedSurveys surveys;
    private final @Nullable CurvedOutputs curved;
    // The positions of the unknowns that have a prior or a bound, but for the control.
    private final int[] shaped;
    private final SoftBounds[] bounds;
    private final int[] indices;
    private final @Nullable Edge edge;
    private final int controlPosition;
    // On the working scale: the model's coordinates, then the closed forms.
    private final double[] values;
    private final double[] gradient;
    private final double[] byClosed;
    private final double[] spare;
    private final double[] second;
    private final double[] followed;
    private final double[] byFollowed;
    private double correction;

    /** Whether, at the last position, the total of a backwards prior fell as the control rose. */
    boolean folded;

    Posterior(Layout layout) {
        this.layout = layout;
        Unknown[] all = layout.unknowns.all.toArray(Unknown[]::new);
        unknowns = all;
        workspace = layout.unknowns.formulation.model().evaluator();
        x = layout.centre.x().clone();
        Capabilities capabilities = workspace.capabilities();
        capabilities.weights().set(layout.centre.weights());
        closedForms = capabilities.closedForms();
        surveys = capabilities.predictedSurveys().orElse(null);
        curved = capabilities.curvedOutputs().orElse(null);
        closed = new double[closedForms.parameters().size()];
        byClosed = new double[closed.length];
        values = Arrays.copyOf(x, x.length + closed.length);
        gradient = new double[values.length];
        spare = new double[x.length];
        followed = new double[Cholesky.padded(all.length)];
        byFollowed = new double[followed.length];
        second = new double[layout.unknowns.backwards == null ? 0 : x.length * x.length];
        indices = Arrays.stream(all).mapToInt(Unknown::index).toArray();
        boolean[] free = new boolean[x.length];
        Arrays.stream(indices).filter(i -> i < free.length).forEach(i -> free[i] = true);
        workspace.objective(x, spare);
        coordinates = layout.unknowns.integratesStates
                ? new IntegratedStates(workspace, layout.unknowns.formulation, x)
                : capabilities
                        .otherCoordinates()
                        .map(other -> other.about(free))
                        .orElse(Coordinates.plain(workspace));
        edge = layout.chart == null
                ? null
                : new Edge(capabilities.walled().orElseThrow().walls(), x.length);
        int control = edge == null ? -1 : Arrays.binarySearch(indices, edge.control);
        controlPosition = control;
        shaped = IntStream.range(0, all.length)
                .filter(k -> k != control
                        && (all[k].prior() != null
                                || Double.isFinite(all[k].lower())
                                || Double.isFinite(all[k].upper())))
                .toArray();
        bounds = Arrays.stream(shaped)
                .mapToObj(k -> new SoftBounds(all[k].lower(), all[k].upper(), layout.softness[k]))
                .toArray(SoftBounds[]::new);
    }

    @Override
    public int size() {
        return unknowns.length;
    }

    /** This layout, with the followers that the curvature at its centre shows. */
    Layout withFollowers() {
        double[] y = position(layout.centre.x());
        if (!Double.isFinite(at(y, new double[y.length]))) {
            return layout;
        }
        double[] slopes =
                Arrays.stream(bounds).mapToDouble(bound -> bound.slope).toArray();
        double[][] followers = Metric.at(this, y).regression(shaped);
        Arrays.setAll(
                followers,
                b -> Arrays.stream(followers[b]).map(move -> move / slopes[b]).toArray());
        return new Layout(layout.unknowns, layout.centre, layout.softness, layout.chart, followers);
    }

    /** The position of a feasible point, with the closed forms at their solutions, all moved just inside their bounds. */
    double[] position(double[] point) {
        double[] own = values.clone();
        coordinates.fromParameters(point, own);
        workspace.objective(point, spare);
        closedForms.solve(closed);
        System.arraycopy(closed, 0, own, x.length, closed.length);
        double[] y = Arrays.stream(indices).mapToDouble(i -> own[i]).toArray();

        if (edge != null) {
            Unknown control = unknowns[controlPosition];
            double floor = Math.max(edge.at(point, Objects.requireNonNull(layout.chart)), control.lower());
            double distance =
                    Math.max(Elementary.exp(point[edge.control]) - Elementary.exp(floor), 1e-7 * Elementary.exp(floor));
            double room = Elementary.exp(control.upper()) - Elementary.exp(floor);
            y[controlPosition] = Elementary.log(
                    Double.isFinite(control.upper()) ? distance / Math.max(room - distance, room / 100) : distance);
        }
        for (int b = 0; b < shaped.length; b++) {
            y[shaped[b]] = bounds[b].fromInterval(y[shaped[b]]);
            double heldBack = own[indices[shaped[b]]] - y[shaped[b]];
            for (int k = 0; b < layout.followers.length && k < y.length; k++) {
                y[k] -= heldBack * layout.followers[b][k];
            }
        }
        return y;
    }

    @Override
    public double at(double[] y, double[] byY) {
        Algebra algebra = Dispatch.kernels().algebra;
        double[][] followers = layout.followers;
        System.arraycopy(y, 0, followed, 0, indices.length);
        Arrays.fill(followed, indices.length, followed.length, 0);
        double sum = 0;
        for (int b = 0; b < shaped.length; b++) {
            followed[shaped[b]] = bounds[b].toInterval(y[shaped[b]]);
            sum += bounds[b].cost;
            if (b < followers.length) {
                algebra.addScaled(followed[shaped[b]] - y[shaped[b]], followers[b], 0, followed, 0, followed.length);
            }
        }
        for (int k = 0; k < indices.length; k++) {
            values[indices[k]] = followed[k];
        }
        sum += edge == null ? density() : aboveEdge(edge, followed[controlPosition]);
        if (!Double.isFinite(sum)) {
            return Double.POSITIVE_INFINITY;
        }
        for (int k = 0; k < indices.length; k++) {
            byFollowed[k] = gradient[indices[k]];
        }
        System.arraycopy(byFollowed, 0, byY, 0, indices.length);
        for (int b = 0; b < shaped.length; b++) {
            double byFollowers = b < followers.length ? algebra.dot(followers[b], byFollowed, byFollowed.length) : 0;
            byY[shaped[b]] =
                    (byFollowed[shaped[b]] + byFollowers) * bounds[b].slope - byFollowers + bounds[b].costSlope;
        }
        return sum;
    }

    /** The negative log posterior of the values, with its gradient. */
    private double density() {
        Unknowns.Backwards backwards = layout.unknowns.backwards;
        if (backwards != null) {
            System.arraycopy(values, 0, x, 0, x.length);
            workspace.hessian(x, second);
        }
        double sum = coordinates.objective(values, x, gradient);
        if (!Double.isFinite(sum)) {
            return sum;
        }
        System.arraycopy(values, x.length, closed, 0, closed.length);
        sum += closedForms.excess(closed, byClosed, gradient);
        System.arraycopy(byClosed, 0, gradient, x.length, closed.length);
        for (int k : shaped) {
            sum += unknowns[k].cost(values[indices[k]], gradient);
        }
        return backwards == null ? sum : sum + backwardsCost(backwards);
    }

    /**
     * The true cost is {@code -ln(prior(T) T |D|)}, with {@code D = d ln T / d control}. It is infinite outside the prior's
     * range, and where a stock that overshoots makes D zero. No step is short enough for either, so trajectories follow
     * {@code sqrt(D^2 + 1)} for {@code |D|}, and a parabola outside the range. The rest is the correction.
     */
    private double backwardsCost(Unknowns.Backwards backwards) {
        int control = layout.unknowns.control;
        Arrays.fill(second, 0);
        Arrays.fill(spare, 0);
        backwards.quantity().addHessian(workspace, Objects.requireNonNull(curved), x, 1, second);
        double value = backwards.quantity().at(workspace, x, 1, spare);
        Prior prior = backwards.prior();
        double squares = spare[control] * spare[control] + value * value;
        double outside = Elementary.log(value / Math.clamp(value, prior.least(), prior.most())) / FRINGE;
        double byValue = prior.slope(value) - value / squares + outside / (FRINGE * value);
        for (int i = 0; i < x.length; i++) {
            gradient[i] += byValue * spare[i] - second[control * x.length + i] * spare[control] / squares;
        }
        folded = spare[control] < 0;
        correction = value < prior.least() || value > prior.most()
                ? Double.POSITIVE_INFINITY
                : Elementary.log(squares / (spare[control] * spare[control])) / 2;
        return prior.cost(value) + (outside * outside - Elementary.log(squares)) / 2;
    }

    @Override
    public double correction() {
        return correction;
    }

    /** A large change in a coordinate. */
    double scale(int k) {
        double range = unknowns[k].upper() - unknowns[k].lower();
        return k == controlPosition || Double.isInfinite(range) ? 2 : range / 3;
    }

    /** The local shape at a position, no wider than the bounds allow; empty where the density is zero. */
    Optional<Component> componentAt(double[] position) {
        int n = size();
        double[] y = Arrays.copyOf(position, n);
        try {
            double[] hessian = Metric.hessian(this, y);
            for (int k = 0; k < n; k++) {
                boolean open = edge == null && Double.isInfinite(unknowns[k].upper() - unknowns[k].lower());
                hessian[k * n + k] += open ? 0 : 1 / (scale(k) * scale(k));
            }
            return Optional.of(new Component(y, Metric.of(hessian, n)));
        } catch (NoResultException zero) {
            return Optional.empty();
        }
    }

    /** The density with the control set from its coordinate, which takes the control's place in the gradient. */
    private double aboveEdge(Edge walls, double y) {
        Unknown control = unknowns[controlPosition];
        double logEdge = walls.at(values, Objects.requireNonNull(layout.chart));
        double floor = Elementary.exp(Math.max(logEdge, control.lower()));
        boolean capped = Double.isFinite(control.upper());
        double share = capped ? 1 / (1 + Elementary.exp(-y)) : 0;
        double room = Elementary.exp(control.upper()) - floor;
        double distance = capped ? room * share : Elementary.exp(y);
        if (!(distance > 0 && floor > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double size = floor + distance;
        double stretch = distance * (1 - share);
        values[walls.control] = Elementary.log(size);
        double sum = density() + control.cost(values[walls.control], gradient) - Elementary.log(stretch / size);
        double bySize = (gradient[walls.control] + 1) / size;
        double byFloor = bySize * (1 - share) + (capped ? 1 / room : 0);
        for (int i = 0; logEdge > control.lower() && i < x.length; i++) {
            gradient[i] += byFloor * floor * walls.slope[i];
        }
        gradient[walls.control] = bySize * stretch - (1 - 2 * share);
        return sum;
    }

    /** Completes the point last evaluated with a draw of any states that are integrated out. */
    void drawStates(RandomGenerator random) {
        if (coordinates instanceof IntegratedStates states) {
            states.draw(random, x, spare);
        }
    }

    /** Draws the logarithm of each estimate of abundance that the model predicts, at the point last evaluated. */
    void predictSurveys(RandomGenerator random, double[] logEstimates) {
        if (surveys != null && logEstimates.length > 0) {
            surveys.predict(random, closed, logEstimates);
        }
    }
}
