package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Breaks;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.LastYearOutputs;
import org.rorqual.internal.model.capability.Marginal;
import org.rorqual.internal.model.capability.Reassessment;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.HessianShape;
import org.rorqual.internal.solve.marginal.ChainedDensity;
import org.rorqual.model.Quantity.Range;

/** One thread's state-space model. Its objective is the joint density of the states and the logarithms of the observations. */
public final class StateSpaceWorkspace extends Workspace implements Marginal {
    private static final double CORNER_STEP = 1e-5;

    final StatePopulation population;
    final FishOutputs outputs;
    private final JointModel model;
    private final Evaluation evaluation;
    private final Simulation simulation;
    private final double[] moved;
    private final double[] slopes;
    private @Nullable ChainMatrix hessian;

    StateSpaceWorkspace(JointModel model, Supplier<StockModel> tied) {
        this.model = model;
        StateSpaceProblem problem = model.problem;
        evaluation = new Evaluation(problem, model.compiled);
        simulation = new Simulation(model, evaluation);
        population = new StatePopulation(model, evaluation.x);
        outputs = new StateOutputs(model, population, evaluation.x);
        moved = new double[evaluation.x.length];
        slopes = new double[moved.length];
        register();
        offer(Marginal.class, this);
        offer(ChainedDensity.class, evaluation);
        if (!model.unseen.isEmpty()) {
            offer(Runaway.class, new FirstYear(model, evaluation, tied));
        }
        if (evaluation.hasJumps()) {
            offer(Breaks.class, new Breaks(model.indexOf(Effect.BREAKPOINT), "SSB"));
        }
        offer(States.class, simulation);
        offer(FishDynamics.class, outputs);
        offer(SeriesScope.class, outputs.scope());
        offer(Tabulated.class, new StateSpaceTables(model, evaluation, simulation, outputs));
        offer(Diagnostics.class, new StateSpaceDiagnostics(outputs, population));
        offer(LastYearOutputs.class, (scalar, _) -> Optional.of(scalar).filter(name -> !name.startsWith("Fcurrent")));
    }

    /** Takes the labels of the problem's observations, which only their binding knows. */
    StateSpaceWorkspace labelling(LabelledData labels, ObservedSeries series) {
        offer(LabelledData.class, labels);
        offer(Reassessment.class, new StateReassessment(model, evaluation, simulation, series));
        return this;
    }

    private void register() {
        for (int i = 0; i < moved.length; i++) {
            if (i >= model.effects.size()) {
                registry.addRandom(model.parameters.get(i));
            } else if (model.effects.get(i).effect().isSd()) {
                registry.addDispersion(model.parameters.get(i));
            } else {
                registry.add(model.parameters.get(i));
            }
        }
        int rho = model.indexOf(Effect.RHO);
        if (rho != NONE) {
            registry.estimate("rho_F", Range.CORRELATION, (_, weight, gradient) -> {
                double value = StrictMath.tanh(evaluation.x[rho]);
                if (gradient != null) {
                    gradient[rho] += weight * (1 - value * value);
                }
                return value;
            });
        }
        outputs.registerReferencePoints(registry, model.problem.mScale() == null);
        registry.markUnheld(
                "Fmed",
                "Fmed is a median of the states, which has a corner wherever two years change places. Use the limits of fit or bootstrap");
        outputs.registerSeries(registry, model.problem.years());
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        return evaluation.objective(x, gradient);
    }

    @Override
    public List<String> componentNames() {
        return List.of("fishing", "numbers", "observations");
    }

    @Override
    public void components(double[] values) {
        for (int k = 0; k < model.compiled.sums.length; k++) {
            values[k] = evaluation.at(evaluation.x, model.compiled.value).sum(model.compiled.sums[k]);
        }
    }

    @Override
    public HessianShape hessianShape() {
        return evaluation.hessianShape();
    }

    /** No fit needs the part among the fixed effects, so that comes from differences of the gradient. */
    @Override
    public ChainMatrix shapedHessian(double[] x) {
        hessian = hessian == null ? new ChainMatrix(evaluation.hessianShape()) : hessian;
        int effects = model.effects.size();
        Arrays.fill(hessian.corner, 0);
        System.arraycopy(x, 0, moved, 0, moved.length);
        for (int j = 0; j < effects; j++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                moved[j] = x[j] + sign * CORNER_STEP;
                objective(moved, slopes);
                for (int k = 0; k < effects; k++) {
                    hessian.corner[j * effects + k] += sign * slopes[k] / (4 * CORNER_STEP);
                }
            }
            moved[j] = x[j];
        }
        Evaluation.addTranspose(hessian.corner, effects);
        hessian.dropSquares();
        evaluation.fillLinks(x, hessian);
        evaluation.fillEdges(x, hessian);
        return hessian;
    }

    @Override
    public void hessian(double[] x, double[] dense) {
        shapedHessian(x).fill(dense);
    }

    @Override
    public int observations() {
        return model.problem.observations().size();
    }

    /** Redraws the states too if the problem says so. */
    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        simulation.simulate(random, observations);
    }

    @Override
    public void observe(double[] observations) {
        evaluation.observe(observations);
    }

    /** The model linearised at the current point: by year, the steps of F and N into it, and then its observations. */
    public List<Innovation> innovations() {
        return evaluation.innovations();
    }
}
