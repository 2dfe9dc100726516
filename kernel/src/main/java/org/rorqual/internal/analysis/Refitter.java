package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Capabilities;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Eased;
import org.rorqual.internal.model.capability.Shaped;
import org.rorqual.internal.model.capability.VanishingSlopes;
import org.rorqual.internal.model.capability.Weights;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Solver;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.Factor;
import org.rorqual.internal.solve.linear.ShapedHessian;

/**
 * One thread's workspace and minimiser: the "change something and refit" step that every analysis shares. Refitting
 * allocates nothing.
 */
public final class Refitter implements Objective {
    private static final int MOST_RELEASES = 6;

    /** A minimisation to no finer a decrement than this is a search's, which only looks for basins. */
    private static final double ROUGH = 1e-3;

    private static final double OBJECTIVE_TOLERANCE = 1e-8;

    public final Workspace workspace;
    public final Capabilities capabilities;
    public final Weights weights;
    /** The current point. */
    public final double[] x;

    public final Formulation formulation;
    public final double[] lower;
    public final double[] upper;
    /** The formulation's own holds, then any that an analysis has added. */
    public final List<HeldQuantity> holds = new ArrayList<>();

    public final Terrain terrain;

    /** Sees where each minimisation ends. */
    public Consumer<Refitter> witness = _ -> {};

    public Budget budget = Budget.UNLIMITED;

    private final boolean integrated;
    private final @Nullable Shaped shaped;
    private final @Nullable VanishingSlopes vanishingSlopes;
    private final double simulatedTolerance;
    private final double[] spare;
    private final double[] gradient;
    private Solver solver;
    private boolean reweighting;
    private boolean rough;
    private boolean wantsMinimum;
    // Of the current minimisation, over all its solver's attempts.
    private int hessians;
    // The point last evaluated, which during a minimisation is in an array of the solver's.
    private double[] evaluated = {};
    private double value;
    // The Laplace term of a marginal likelihood.
    private double term;
    private Stop stop = Stop.CONVERGED;

    public Refitter(Formulation formulation) {
        this(formulation, workspace -> Terrain.of(workspace, formulation));
    }

    /** Takes another view of the objective than the formulation's own. */
    Refitter(Formulation formulation, Function<Workspace, Terrain> view) {
        this.formulation = formulation;
        workspace = formulation.model().evaluator();
        x = formulation.start();
        lower = formulation.lower();
        upper = formulation.upper();
        spare = new double[x.length];
        gradient = new double[x.length];
        capabilities = workspace.capabilities();
        weights = capabilities.weights();
        shaped = capabilities.shaped().orElse(null);
        vanishingSlopes = capabilities.vanishingSlopes().orElse(null);
        formulation.dataWeights().ifPresent(weights::holdOfData);
        terrain = view.apply(workspace);
        integrated = terrain.integral().isPresent();
        solver = solverOn(terrain);
        // Only in a likelihood is the decrement a distance in standard errors.
        simulatedTolerance =
                capabilities.caveats().whyNoLikelihood().isEmpty() ? solver.simulatedTolerance() : Minimiser.TOLERANCE;
        formulation.fixes().forEach(fix -> holds.add(new HeldQuantity(fix.measure(), capabilities)));
    }

    private Solver solverOn(Terrain surface) {
        return surface.solver(lower, upper, () -> reweighting ? weights.update() : 0);
    }

    /** Does some work with a solver that steps in the model's own parameters; empty if the usual one does. */
    Optional<Solution> unstraightened(Supplier<Solution> work) {
        Solver usual = solver;
        try {
            return terrain.unstraightened().map(plain -> {
                solver = solverOn(plain);
                return work.get();
            });
        } finally {
            solver = usual;
        }
    }

    /** Refits from the current point, iterating the model's weights to their fixed point. */
    public Stop refit(@Nullable Factor start) {
        return run(true, start, Minimiser.TOLERANCE, true);
    }

    /** The same for simulated data, whose Monte Carlo error hides the last digits. */
    public Stop refitSimulated(@Nullable Factor start) {
        return run(true, start, simulatedTolerance, true);
    }

    /** Minimises from the current point at the current weights. */
    public Stop minimise(@Nullable Factor start, double tolerance) {
        return run(false, start, tolerance, false);
    }

    /**
     * The same for a point that is wanted for its objective, whose error is half the decrement. The gap of a held quantity errs by
     * the root of that, and beside walls the decrement says little.
     */
    public Stop minimiseObjective(@Nullable Factor start) {
        boolean exactly = terrain.isRugged() || holdsQuantities();
        return run(false, start, exactly ? Minimiser.TOLERANCE : OBJECTIVE_TOLERANCE, true);
    }

    private Stop run(boolean withWeights, @Nullable Factor start, double tolerance, boolean isResult) {
        wantsMinimum = isResult;
        reweighting = withWeights;
        hessians = 0;
        rough = tolerance >= ROUGH;
        stop = solver.minimise(this, x, start, tolerance);
        for (int round = 0;
                round < MOST_RELEASES && stop == Stop.CONVERGED && vanishingSlopes != null && vanishingSlopes.any();
                round++) {
            evaluate(x, gradient);
            if (!vanishingSlopes.revive(x, gradient)) {
                break;
            }
            stop = solver.minimise(this, x, null, tolerance);
        }
        rough = false;
        term = solver.term();
        for (int i = 0; i < holds.size(); i++) {
            holds.get(i).relax();
        }
        witness.accept(this);
        return stop;
    }

    /** Moves to a solution and its weights, without evaluating. */
    public void moveTo(Solution solution) {
        System.arraycopy(solution.x(), 0, x, 0, x.length);
        weights.set(solution.weights());
        for (int i = 0; i < holds.size(); i++) {
            if (i < solution.holds().size()) {
                holds.get(i).restore(solution.holds().get(i));
            } else if (holds.get(i).isClosedForm()) {
                // Its value is part of the point, and this point had it solved.
                holds.get(i).release();
            }
        }
    }

    /** Moves to a solution and evaluates the model there. */
    public Refitter standAt(Solution solution) {
        moveTo(solution);
        standAt(x);
        stop = solution.stop();
        return this;
    }

    /** Moves to a point at the current weights, and evaluates the model there. */
    public void standAt(double[] point) {
        System.arraycopy(point, 0, x, 0, x.length);
        term = solver.termAt(x);
        value = workspace.objective(x, spare);
    }

    public Solution solution() {
        return new Solution(
                x.clone(),
                objective(),
                stop,
                weights.values(),
                holds.stream().map(HeldQuantity::state).toList(),
                Double.isFinite(objective()) ? formulation.objection(workspace, x) : Solution.Objection.NONE);
    }

    /** The model's objective at the current point, without the terms of any hold. */
    public double objective() {
        return value + term;
    }

    /** The terms of that objective, as the model names them. */
    public double[] components() {
        double[] components = new double[formulation.model().components().size()];
        workspace.components(components);
        if (integrated) {
            components[components.length - 1] = term;
        }
        return components;
    }

    public OptimumSearch search() {
        return terrain.search(this);
    }

    public double value(NamedQuantity measure) {
        return measure.at(workspace, x);
    }

    /** The factored Hessian that the last minimisation ended with, if another can start from it. */
    public @Nullable Factor factor() {
        return solver.factor();
    }

    /** The names of the free parameters that lie on a bound, and of any wall that the point lies on. */
    public List<String> onBound() {
        List<String> names = formulation.onBound(x);
        Optional<Terrain.Wall> wall = terrain.touched();
        return wall.isEmpty()
                ? names
                : Stream.concat(names.stream(), Stream.of(wall.get().name())).toList();
    }

    /** Holds a quantity at a position on its axis until {@link #release}. */
    public void hold(QuantityAxis axis, double position) {
        if (axis.measure() instanceof NamedQuantity.OfParameter own) {
            lower[own.index()] = position;
            upper[own.index()] = position;
            return;
        }
        HeldQuantity hold = holds.stream()
                .filter(each -> each.measure.equals(axis.measure()))
                .findFirst()
                .orElseGet(() -> {
                    holds.add(new HeldQuantity(axis.measure(), capabilities));
                    return holds.getLast();
                });
        hold.aim(axis.logarithmic(), position, axis.unit());
    }

    /**
     * From a minimum under its holds, moves to the first-order prediction for other positions of the held parameters:
     * {@code -H^-1 (H's columns times their moves)}. A held derived quantity needs none, as its first Newton step is that.
     *
     * @return the factor that the prediction took, if it took one
     */
    public @Nullable Factor followTangent(List<QuantityAxis> axes, double[] position) {
        double[] move = new double[x.length];
        for (int k = 0; k < position.length; k++) {
            if (axes.get(k).measure() instanceof NamedQuantity.OfParameter own) {
                move[own.index()] = position[k] - x[own.index()];
            }
        }
        if (Arrays.stream(move).allMatch(each -> each == 0)) {
            return null;
        }
        solver.followTangent(this, x, move);
        return solver.factor();
    }

    /** Drops every hold but the formulation's own. */
    public void release() {
        while (holds.size() > formulation.fixes().size()) {
            holds.removeLast().release();
        }
        System.arraycopy(formulation.lower(), 0, lower, 0, x.length);
        System.arraycopy(formulation.upper(), 0, upper, 0, x.length);
    }

    /** The covariance at the current point, given its bounds and holds. */
    public Covariance covariance() {
        List<HeldQuantity> active =
                holds.stream().filter(HeldQuantity::penalises).toList();
        List<Consumer<double[]>> omitted = active.stream()
                .filter(hold -> !hold.isExact())
                .<Consumer<double[]>>map(hold -> hessian -> addOwnCurvature(hold, hessian))
                .toList();
        Optional<Eased> corners = capabilities.find(Eased.class);
        corners.ifPresent(own -> own.ease(x));
        Covariance covariance;
        try {
            covariance = solver.covariance(this, x, omitted);
        } catch (NoCovarianceException none) {
            throw new NoResultException(none);
        } finally {
            corners.ifPresent(Eased::sharpen);
        }
        covariance.reach(FlatReach.ends(this, covariance.flatDirections()));
        workspace.objective(x, spare);
        for (HeldQuantity hold : active) {
            hold.slope(workspace, x, spare);
            covariance.constrain(spare);
        }
        return covariance;
    }

    /** By the delta method, with a closed form's own sampling error; NaN if a flat direction moves the quantity. */
    public double standardError(NamedQuantity measure, Covariance covariance) {
        double se = covariance.standardError(measure.gradient(workspace, x));
        double own = Double.isNaN(se)
                ? 0
                : capabilities.solvedOutputs().conditionalCovariance(measure.name(), measure.name());
        double whole = own > 0 ? Math.sqrt(se * se + own) : se;
        return covariance.isSingular() && whole >= 0 && FlatReach.moves(measure, whole, this, covariance.flatEnds())
                ? Double.NaN
                : whole;
    }

    // These models give no second derivatives of their outputs, so this one term differences the analytic gradient.
    private void addOwnCurvature(HeldQuantity hold, double[] hessian) {
        int n = x.length;
        double step = 1e-6;
        for (int i = 0; i < n; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = x.clone();
                moved[i] += sign * step;
                workspace.objective(moved, spare);
                hold.slope(workspace, moved, spare);
                for (int j = 0; j < n; j++) {
                    double half = sign * hold.multiplier * spare[j] / (4 * step);
                    hessian[i * n + j] += half;
                    hessian[j * n + i] += half;
                }
            }
        }
    }

    @Override
    public double evaluate(double[] at, double[] gradient) {
        return complete(workspace.objective(at, gradient), at, gradient);
    }

    @Override
    public double complete(double objective, double[] at, double[] gradient) {
        evaluated = at;
        value = objective;
        double sum = value;
        for (int i = 0; i < holds.size() && Double.isFinite(sum); i++) {
            sum += holds.get(i).evaluate(workspace, at, gradient, spare);
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
    }

    @Override
    public double value(double[] at) {
        double sum = terrain.value(workspace, at, spare);
        for (int i = 0; i < holds.size() && Double.isFinite(sum); i++) {
            sum += holds.get(i).value(workspace, at);
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
    }

    @Override
    public void hessian(double[] at, double[] hessian) {
        if (rough) {
            workspace.roughHessian(at, hessian);
        } else {
            workspace.hessian(at, hessian);
        }
        for (int i = 0; i < holds.size(); i++) {
            holds.get(i).addHessian(workspace, at, hessian, spare);
        }
    }

    /** A held quantity couples all the parameters that it depends on, and the shape may have no room for that. */
    @Override
    public @Nullable ShapedHessian shapedHessian(double[] at) {
        ShapedHessian hessian = shaped == null ? null : shaped.shapedHessian(at);
        return hessian != null && addHolds(at, hessian) ? hessian : null;
    }

    @Override
    public boolean holdsQuantities() {
        boolean any = false;
        for (int i = 0; i < holds.size(); i++) {
            any |= holds.get(i).penalises();
        }
        return any;
    }

    @Override
    public boolean addHolds(double[] at, ShapedHessian hessian) {
        boolean room = true;
        for (int i = 0; room && i < holds.size(); i++) {
            room = holds.get(i).addHessian(workspace, at, hessian, spare);
        }
        return room;
    }

    @Override
    public boolean wantsMinimum() {
        return wantsMinimum;
    }

    @Override
    public boolean givesUp() {
        return budget.isSpent(this, ++hessians);
    }

    /** Any objection to the point that the solver last evaluated. */
    Solution.Objection objection() {
        return Double.isFinite(value) ? formulation.objection(workspace, evaluated) : Solution.Objection.NONE;
    }

    @Override
    public double reweight() {
        double change = reweighting && !integrated ? weights.update() : 0;
        for (int i = 0; i < holds.size(); i++) {
            change = Math.max(change, holds.get(i).reweight());
        }
        return change;
    }
}
