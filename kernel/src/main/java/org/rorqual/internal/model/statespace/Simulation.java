package org.rorqual.internal.model.statespace;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.math.yearly.Machine;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.ChainCholesky;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.Cholesky;

/** Draws states and observations from the very terms of the density. */
final class Simulation implements States {
    private final JointModel model;
    private final Evaluation evaluation;
    private final int effects;
    private final int years;
    private final double[] z;
    private final double[] home;
    private final double[] simulated;
    private final double[] drawn;
    private @Nullable Precision precision;

    private record Precision(ChainMatrix hessian, ChainCholesky factor, boolean[] held) {}

    Simulation(JointModel model, Evaluation evaluation) {
        this.model = model;
        this.evaluation = evaluation;
        effects = model.effects.size();
        years = model.problem.years();
        z = new double[model.problem.ages()];
        home = new double[evaluation.x.length];
        simulated = new double[home.length];
        drawn = new double[Cholesky.padded(home.length)];
    }

    /** Draws observations about the current point, or about new states. That point stays the current one. */
    void simulate(RandomGenerator random, double[] observations) {
        System.arraycopy(evaluation.x, 0, home, 0, home.length);
        System.arraycopy(home, 0, simulated, 0, home.length);
        if (model.problem.redrawsStates()) {
            redraw(random, simulated);
        }
        for (int y = 0; y < years; y++) {
            observe(simulated, y, random, observations);
        }
        for (int k = 0; k < model.problem.observations().size(); k++) {
            observations[k] = Elementary.exp(observations[k]);
        }
        moments(home);
    }

    /** Draws the logarithms of one year's observations about a point, which becomes the current one. */
    void observe(double[] x, int year, RandomGenerator random, double[] logs) {
        Machine moments = moments(x);
        for (int f = 0; f < model.fleets.size(); f++) {
            model.fleets.get(f).draw(moments, year, random, z, logs, 0);
        }
    }

    private Machine moments(double[] x) {
        return evaluation.at(x, model.compiled.moments);
    }

    @Override
    public void redraw(RandomGenerator random, double[] x) {
        step(random, x, 0);
    }

    @Override
    public boolean redrawn(double[] x) {
        System.arraycopy(simulated, effects, x, effects, simulated.length - effects);
        return model.problem.redrawsStates();
    }

    @Override
    public void extend(double[] shorter, double[] x) {
        System.arraycopy(shorter, 0, x, 0, shorter.length);
        int perYear = model.problem.statesPerYear();
        for (int i = shorter.length; i < x.length; i++) {
            x[i] = x[i - perYear];
        }
        step(RandomStream.NO_CHANCE, x, (shorter.length - effects) / perYear - 1);
    }

    /** Draws the states after a year. Recruits come last, because those of age 0 depend on their own year's spawners. */
    private void step(RandomGenerator random, double[] x, int from) {
        for (int y = from; y + 1 < years; y++) {
            Machine moments = moments(x);
            model.fishing.draw(moments, y, random, z, x, effects);
            for (int a = model.numbers.size() - 1; a >= 0; a--) {
                boolean sameYear = a == 0 && Processes.lag(model.problem) == 0;
                model.numbers.get(a).draw(sameYear ? moments(x) : moments, y, random, z, x, effects);
            }
        }
    }

    @Override
    public boolean drawAboutMode(RandomGenerator random, double[] x) {
        if (precision == null) {
            var hessian = new ChainMatrix(evaluation.hessianShape());
            precision = new Precision(hessian, hessian.newFactor(), new boolean[home.length]);
            Arrays.fill(precision.held, 0, effects, true);
        }
        evaluation.fillLinks(x, precision.hessian);
        if (!precision.factor.factor(precision.held, 0)) {
            return false;
        }
        for (int i = 0; i < home.length; i++) {
            drawn[i] = i < effects ? 0 : random.nextGaussian();
        }
        precision.factor.unwhiten(drawn);
        for (int i = effects; i < home.length; i++) {
            x[i] += drawn[i];
        }
        return true;
    }
}
