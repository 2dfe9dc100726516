package org.rorqual.internal.bench.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.Stop;
import org.rorqual.model.Parameter;

/** Minimises a model from many random starts at a fit's weights, using none of the search or of the profiler. */
final class ColdStarts implements Objective {
    private static final int STARTS = 40;

    /** A minimum, with the value of the quantity there. */
    record Point(double objective, double value) {}

    private final Fit fitted;
    private final Workspace workspace;
    private final NamedQuantity measure;
    private final RandomGenerator random;
    private final Minimiser minimiser;
    // The quantity is drawn to its target by a multiplier and a penalty.
    private double target;
    private double stiffness;
    private double multiplier;
    private double gap;
    private double objective;

    ColdStarts(Fit fitted, String quantity, RandomGenerator random) {
        this.fitted = fitted;
        this.random = random;
        workspace = fitted.refitter().workspace;
        measure = fitted.formulation().catalog().find(quantity);
        minimiser =
                new Minimiser(fitted.formulation().lower(), fitted.formulation().upper());
    }

    /** The minima that are not set aside, unless the fit is too. */
    List<Point> free() {
        stiffness = 0;
        return minima();
    }

    /** The lowest minimum with the quantity at a value; infinity if none was found. Takes a rough standard error. */
    double lowestAt(double value, double error) {
        target = value;
        List<Point> found = List.of();
        for (double times = 400; found.isEmpty() && times < 1e7; times *= 100) {
            stiffness = times / (error * error);
            found = minima();
        }
        return found.stream().mapToDouble(Point::objective).min().orElse(Double.POSITIVE_INFINITY);
    }

    private List<Point> minima() {
        List<Point> found = new ArrayList<>();
        for (int start = 0; start <= STARTS; start++) {
            double[] x = start == 0 ? fitted.best().x().clone() : draw();
            multiplier = 0;
            if (minimiser.minimise(this, x, null, 1e-10) == Stop.CONVERGED
                    && (start == 0
                            || workspace.capabilities().diagnostics().stream()
                                    .allMatch(own -> own.objection().isEmpty())
                            || fitted.best().setAside())) {
                found.add(new Point(objective, measure.at(workspace, x)));
            }
        }
        return found;
    }

    private double[] draw() {
        double size = 1.5 * random.nextGaussian();
        return fitted.formulation().model().parameters().stream()
                .mapToDouble(parameter -> draw(parameter, size))
                .toArray();
    }

    private double draw(Parameter parameter, double size) {
        if (parameter.name().equals("M")) {
            return parameter.toWorking(random.nextDouble(0.01, 0.6));
        }
        boolean numbers =
                parameter.name().startsWith("survivors") || parameter.name().equals("K1");
        double spread = parameter.isLogarithmic() ? 0.7 : 0.02;
        return parameter.start() + (numbers ? size : 0) + spread * random.nextGaussian();
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
        objective = workspace.objective(x, gradient);
        if (stiffness == 0 || !Double.isFinite(objective)) {
            return objective;
        }
        gap = measure.at(workspace, x) - target;
        measure.at(workspace, x, multiplier + stiffness * gap, gradient);
        return objective + gap * (multiplier + stiffness * gap / 2);
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        workspace.hessian(x, hessian);
        if (stiffness > 0) {
            double[] slope = measure.gradient(workspace, x);
            NamedQuantity.addProduct(stiffness, slope, slope, hessian);
        }
    }

    @Override
    public double reweight() {
        multiplier += stiffness * gap;
        return Math.abs(gap) * Math.sqrt(stiffness) / 100;
    }
}
