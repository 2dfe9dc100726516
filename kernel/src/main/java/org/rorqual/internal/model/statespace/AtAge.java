package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Graph;
import org.rorqual.internal.stock.Span;

/**
 * The stock by age, as formulas in the states of some year: the same, the next or an earlier one.
 *
 * <pre>
 * Z = F + M_scale M,   C = N F (1 - exp(-Z)) / Z,   A = N exp(-t Z),   SSB = sum N w m exp(-pf F - pm M_scale M)
 * </pre>
 */
final class AtAge {
    final StateSpaceProblem problem;
    final Variables variables;
    final Graph graph;
    private final Biology biology;
    private final IntUnaryOperator year;
    private final Formula mScale;
    private final Formula[] states;

    /** Of each year itself. */
    AtAge(StateSpaceProblem problem, Variables variables) {
        this(problem, variables, 0);
    }

    private AtAge(StateSpaceProblem problem, Variables variables, int shift) {
        this.problem = problem;
        this.variables = variables;
        graph = variables.graph;
        biology = problem.fishery().biology();
        year = y -> Math.clamp(y + shift, 0, problem.years() - 1);
        Double given = problem.mScale();
        mScale = given == null ? variables.effect(Effect.M_SCALE, 0, "").exp() : graph.constant(given);
        states = new Formula[problem.statesPerYear()];
        for (int i = 0; i < states.length; i++) {
            states[i] = variables.state(i, year);
        }
    }

    /** So many years later, but within the model's. */
    AtAge shifted(int years) {
        return new AtAge(problem, variables, years);
    }

    /** 1 in each year that has a next, and 0 in the last. */
    Formula hasNext() {
        return graph.data(y -> y + 1 < graph.years ? 1 : 0);
    }

    String label(int age) {
        return "." + (problem.firstAge() + age);
    }

    Formula state(int index) {
        return states[index];
    }

    Formula logN(int age) {
        return states[age];
    }

    private boolean fished(int age) {
        return problem.fishing().state()[age] != NONE;
    }

    private Formula logF(int age) {
        return states[problem.ages() + problem.fishing().state()[age]];
    }

    Formula f(int age) {
        return fished(age) ? logF(age).exp() : graph.constant(0);
    }

    private Formula of(double[][] table, int age) {
        return graph.data(y -> table[age][year.applyAsInt(y)]);
    }

    private Formula m(int age) {
        return mScale.times(of(biology.m(), age));
    }

    Formula z(int age) {
        return f(age).plus(m(age));
    }

    Formula weight(int age) {
        return of(biology.weight(), age);
    }

    Formula catchWeight(int age) {
        return of(biology.catchWeight(), age);
    }

    Formula caught(int age) {
        if (!fished(age)) {
            return graph.constant(0);
        }
        Formula z = z(age);
        return logN(age)
                .plus(logF(age))
                .plus(z.times(-1).exp().complement().over(z).log())
                .exp();
    }

    Formula alive(int age, double timing) {
        return logN(age).minus(z(age).times(timing)).exp();
    }

    Formula ssb() {
        return sum(a -> {
            Formula dead = f(a).times(of(biology.fBefore(), a)).plus(m(a).times(of(biology.mBefore(), a)));
            return logN(a).minus(dead).exp().times(weight(a).times(of(biology.maturity(), a)));
        });
    }

    Formula fbar() {
        Span ages = problem.fishery().fbar();
        return sum(a -> f(a).times(ages.has(a) ? 1.0 / ages.count() : 0));
    }

    Formula sum(IntFunction<Formula> byAge) {
        Formula sum = graph.constant(0);
        for (int a = 0; a < problem.ages(); a++) {
            sum = sum.plus(byAge.apply(a));
        }
        return sum;
    }
}
