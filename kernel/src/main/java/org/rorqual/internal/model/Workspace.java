package org.rorqual.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.solve.HessianShape;
import org.rorqual.internal.solve.ShapedHessian;
import org.rorqual.internal.solve.Walls;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/**
 * An evaluator with what the analyses need besides: weights and diagnostics. Weights, such as overdispersion, are
 * constants of the objective that a fit iterates to a fixed point.
 */
public abstract class Workspace implements Evaluator {
    private static final double POOR_SDSR = 1.5;

    protected final Registry registry = new Registry();
    private final Set<String> held = new HashSet<>();

    @Override
    public final double quantity(int index, int element, double weight, double @Nullable [] gradient) {
        return registry.formulas.get(index).at(element, weight, gradient);
    }

    /** After a Hessian, adds {@code weight} times a quantity's second derivatives. Only a model with walls has them. */
    public void addQuantityHessian(int index, int element, double weight, double[] hessian) {
        registry.formulas.get(index).addHessian(element, weight, hessian);
    }

    /** The names of the terms that {@link #components} fills. */
    public abstract List<String> componentNames();

    /** The length of a simulated data set. */
    public abstract int observations();

    /** Whether simulated data are drawn about the current point. If not, a bootstrap cannot be nested in a simulation. */
    public boolean simulatesFromCurrentPoint() {
        return true;
    }

    /** A copy of the weights. */
    public double[] weights() {
        return new double[0];
    }

    public void setWeights(double[] weights) {}

    /** Updates the weights from the current point and returns the largest change. Must not allocate. */
    public double reweight() {
        return 0;
    }

    /** Those weights that say how much the data count, such as overdispersion. Likelihoods compare only at equal ones. */
    public double[] dataWeights() {
        return new double[0];
    }

    /** Sets them, and keeps {@link #reweight} from changing them. */
    public void holdDataWeights(double[] values) {}

    /** Whether the objective is a joint density, whose random effects a fit integrates out. It then has a shaped Hessian. */
    public boolean isMarginal() {
        return false;
    }

    public ClosedForms closedForms() {
        return ClosedForms.NONE;
    }

    /**
     * The covariance that two parameters in closed form would have if all the others were known; 0 for any other names. The
     * delta method sees only how their solutions move with those others.
     */
    public double conditionalCovariance(String first, String second, int parameters) {
        return closedForms().covariance(first, second, parameters, held);
    }

    /** The parameter that an output stands for, if it is solved in closed form and can be held instead. */
    public final Optional<Parameter> solved(String name) {
        return Optional.ofNullable(registry.solved.get(name)).map(Registry.Solved::parameter);
    }

    /** Holds such an output at a value on its working scale, from the next evaluation on. NaN has it solved again. */
    public final void holdSolved(String name, double value) {
        Objects.requireNonNull(registry.solved.get(name)).hold().accept(value);
        if (Double.isNaN(value)) {
            held.remove(name);
        } else {
            held.add(name);
        }
        forget();
    }

    /** Makes the next evaluation a new one, even at the same point. */
    protected void forget() {}

    /** Coordinates for sampling about the current point, in which only the free parameters move. */
    public Coordinates coordinates(boolean[] free) {
        return Coordinates.plain(this);
    }

    /** Why the objective's curvature and rise give no intervals; empty if they do. */
    public String whyNoLikelihood() {
        return "";
    }

    /** Why the objective does not give a posterior of what the model reports; empty if it does. */
    public String whyNoPosterior() {
        return whyNoLikelihood();
    }

    /** How many rows the table of surveys has, if {@link #predictSurveys} can draw them. */
    public int predictedSurveys() {
        return 0;
    }

    /** Draws the logarithm of each estimate anew, at the current point and these values of the closed forms. */
    public void predictSurveys(RandomGenerator random, double[] closedForms, double[] logEstimates) {}

    /** What the objective leaves out at the current point, and a comparison with other formulations must put back. */
    public double omittedTerms() {
        return 0;
    }

    /** The structure of the Hessian, if the model knows one. */
    public Optional<HessianShape> hessianShape() {
        return Optional.empty();
    }

    /** The Hessian in that structure, in a matrix that the next call overwrites. */
    public ShapedHessian shapedHessian(double[] x) {
        throw new UnsupportedOperationException("this model's Hessian is dense");
    }

    /** The walls of a model that has any. Its outputs must then have second derivatives. */
    public @Nullable Walls walls() {
        return null;
    }

    /** Whether a parameter of the current point has run so far towards a limit that its slope has vanished. */
    public boolean stranded() {
        return false;
    }

    /** Moves back the stranded parameters that the gradient still pulls on; returns false if there are none. */
    public boolean release(double[] x, double[] gradient) {
        return false;
    }

    /** For a model with walls, what its likelihood needs from the projection at the current point. */
    public double[] predictions() {
        throw new UnsupportedOperationException("only a model with walls keeps its predictions");
    }

    /** The objective for predictions that were made earlier; x gives the parameters that do not shape them. */
    public double objectiveFor(double[] predictions, double[] x) {
        throw new UnsupportedOperationException("only a model with walls keeps its predictions");
    }

    /** The standard error of a quantity that lies outside the likelihood, or infinity if it cannot be had; NaN for any other. */
    public double ownStandardError(String quantity) {
        return Double.NaN;
    }

    /** The first year whose total has every fitted age, if earlier ones lack some. */
    public OptionalInt totalsFrom() {
        return OptionalInt.empty();
    }

    /** For a retrospective: the quantity that a scalar stands for in a peel that ends in this year; empty if there is none. */
    public Optional<String> asOf(String scalar, int lastYear) {
        return Optional.of(scalar);
    }

    /** The years, and ages, in one step of the model. */
    public int step() {
        return 1;
    }

    /** The model's own tables at the current point, such as residuals. */
    public List<Table> tables() {
        return List.of();
    }

    /** The names of those tables that are short enough to print with the estimates. */
    public Set<String> summaryTables() {
        return Set.of();
    }

    /** Why an optimum at the current point should yield to any optimum without such a fault; empty if there is none. */
    public String objection() {
        return "";
    }

    /** What a user must know about the current point, that only this model can tell. */
    public List<String> warnings() {
        return List.of();
    }

    /** The root mean square of the standardised residuals of the data whose errors are given; NaN if there are none. */
    protected double sdsr() {
        int index = registry.quantities.stream().map(Quantity::name).toList().indexOf("sdsr");
        return index < 0 || registry.roles.get(index) != Registry.Role.DIAGNOSTIC
                ? Double.NaN
                : quantity(index, 0, 0, null);
    }

    /** How a model file allows for more error than the data state. */
    protected String howToWidenErrors() {
        return isMarginal() ? "Set cv_add = \"estimate\"" : "Set cv_add = \"sdsr = 1\"";
    }

    /** The model's own warnings, and those that serve every model. */
    public final List<String> allWarnings() {
        List<String> all = new ArrayList<>(warnings());
        if (sdsr() > POOR_SDSR) {
            all.add("The survey sdsr is " + Text.number(sdsr())
                    + ", far above 1: the estimates stray from the fit by more than their CVs allow, so intervals are too narrow. "
                    + howToWidenErrors() + ", or question the model.");
        }
        return all;
    }
}
