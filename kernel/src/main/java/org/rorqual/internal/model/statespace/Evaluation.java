package org.rorqual.internal.model.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Machine;
import org.rorqual.internal.math.yearly.Stage;
import org.rorqual.internal.model.statespace.Compiled.Placed;
import org.rorqual.internal.model.statespace.Innovation.Source;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.ChainShape;
import org.rorqual.internal.solve.linear.SelectedInverse;
import org.rorqual.internal.solve.marginal.ChainedDensity;

/** One thread's run of a {@link Compiled} density. It computes nothing twice at one point, and allocates nothing. */
final class Evaluation implements ChainedDensity {
    /** The current point. */
    final double[] x;

    /** The values that it is fitted to. */
    final double[] observed;

    private final Compiled compiled;
    private final Machine machine;
    private final int years;
    private final boolean jumps;

    Evaluation(StateSpaceProblem problem, Compiled compiled) {
        this.compiled = compiled;
        years = problem.years();
        jumps = problem.numbers().curve() == Curve.HOCKEY_STICK;
        machine = new Machine(compiled.program);
        x = new double[hessianShape().parameters()];
        observed = new double[problem.observations().size()];
        observe(problem.observations().stream()
                .mapToDouble(StateSpaceProblem.Observation::value)
                .toArray());
    }

    void observe(double[] observations) {
        System.arraycopy(observations, 0, observed, 0, observed.length);
        for (int k = 0; k < compiled.terms.size(); k++) {
            Compiled.Term term = compiled.terms.get(k);
            int[] places = term.member().places();
            double[] row = machine.row(term.member().value());
            for (int y = 0; term.normals().source == Source.OBSERVATION && y < years; y++) {
                row[y] = places[y] < 0 ? 0 : Elementary.log(observations[places[y]]);
            }
        }
        machine.invalidate(compiled.value);
    }

    /** Moves to a point, and returns the machine with a stage's results there. */
    Machine at(double[] point, Stage stage) {
        int effects = compiled.effects;
        if (!Arrays.equals(x, 0, effects, point, 0, effects)) {
            load(compiled.fixed, point, 0, effects);
            machine.invalidate(compiled.constants);
        }
        if (!Arrays.equals(x, effects, x.length, point, effects, x.length)) {
            load(compiled.states, point, effects, x.length);
            machine.invalidate(compiled.value);
        }
        machine.run(stage, Dispatch.kernels());
        return machine;
    }

    private void load(Placed[] variables, double[] point, int from, int to) {
        System.arraycopy(point, from, x, from, to - from);
        for (Placed variable : variables) {
            double[] row = machine.row(variable.value());
            int[] index = variable.index();
            for (int y = 0; y < index.length; y++) {
                row[y] = x[index[y]];
            }
        }
    }

    double objective(double[] point, double[] gradient) {
        at(point, compiled.value);
        Arrays.fill(gradient, 0, x.length, 0);
        add(compiled.gradient, gradient);
        double sum = 0;
        for (Formula each : compiled.sums) {
            sum += machine.sum(each);
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
    }

    private void add(Placed[] formulas, double[] into) {
        for (Placed each : formulas) {
            if (each.steady()) {
                into[each.index()[0]] += machine.sum(each.value());
            } else {
                machine.scatter(each.value(), each.index(), into);
            }
        }
    }

    private void copy(Formula[] formulas, double[] into) {
        for (int k = 0; k < formulas.length; k++) {
            machine.copy(formulas[k], into, k * years);
        }
    }

    @Override
    public ChainShape hessianShape() {
        return compiled.hessian.shape();
    }

    @Override
    public boolean hasJumps() {
        return jumps;
    }

    @Override
    public void loosen(double[] point, double[] least) {
        for (int j = 0; j < compiled.effects; j++) {
            point[j] = compiled.kinds[j].loosened(point[j], least[j]);
        }
    }

    @Override
    public void fillLinks(double[] point, ChainMatrix hessian) {
        at(point, compiled.links);
        copy(compiled.hessian.links(), hessian.links);
    }

    @Override
    public void fillEdges(double[] point, ChainMatrix hessian) {
        at(point, compiled.edges);
        copy(compiled.hessian.edges(), hessian.edges);
    }

    @Override
    public void addTraceGradient(double[] point, SelectedInverse s, double[] gradient) {
        for (int k = 0; k < compiled.inverse.length; k++) {
            s.gather(k * years, years, machine.row(compiled.inverse[k]));
        }
        machine.invalidate(compiled.trace);
        at(point, compiled.trace);
        add(compiled.traceGradient, gradient);
    }

    @Override
    public ChainShape informationShape() {
        return compiled.information.shape();
    }

    @Override
    public void fillInformation(double[] point, ChainMatrix information) {
        at(point, compiled.informed);
        copy(compiled.information.links(), information.links);
        copy(compiled.information.edges(), information.edges);
        Arrays.fill(information.corner, 0);
        add(compiled.information.corner(), information.corner);
        addTranspose(information.corner, compiled.effects);
    }

    static void addTranspose(double[] square, int size) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                square[i * size + j] += square[j * size + i];
                square[j * size + i] = square[i * size + j];
            }
        }
    }

    /** The terms at the current point: by year, the steps into it and then its observations. */
    List<Innovation> innovations() {
        at(x, compiled.moments);
        at(x, compiled.linear);
        List<Innovation> all = new ArrayList<>();
        for (int year = 0; year < years; year++) {
            for (Compiled.Term term : compiled.terms) {
                int lane = term.normals().source == Source.OBSERVATION ? year : year - 1;
                if (lane >= 0 && term.member().places()[lane] >= 0) {
                    all.add(innovation(term, year, lane));
                }
            }
        }
        return all;
    }

    private Innovation innovation(Compiled.Term term, int year, int lane) {
        int[] states = new int[term.slopes().length];
        double[] slopes = new double[states.length];
        for (int k = 0; k < states.length; k++) {
            states[k] = term.slopes()[k].index()[lane] - compiled.effects;
            slopes[k] = machine.at(term.slopes()[k].value(), lane);
        }
        return new Innovation(
                term.normals().source,
                year,
                term.normals().fleet,
                term.member().age(),
                machine.at(term.residual(), lane),
                machine.at(term.member().mean(), lane),
                Elementary.exp(machine.at(term.member().logSd(), lane)),
                states,
                slopes);
    }
}
