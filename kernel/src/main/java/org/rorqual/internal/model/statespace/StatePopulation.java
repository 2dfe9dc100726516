package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.FishPopulation;
import org.rorqual.internal.fishery.Survival;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.simd.Elementary;

/** Numbers and F, read from the states. The year after the model's last has the expected survivors, and that year's recruits and F. */
final class StatePopulation implements FishPopulation {
    private static final CatchEquation BARANOV = new CatchEquation(true);
    private static final double[] NONE_WANTED = {};

    private final StateSpaceProblem problem;
    private final double[] x;
    private final int effects;
    private final int mScale;
    private final int last;
    private double[] gradient = NONE_WANTED;

    /** Reads the point x as it changes. */
    StatePopulation(JointModel model, double[] x) {
        this.x = x;
        problem = model.problem;
        effects = model.effects.size();
        mScale = model.indexOf(Effect.M_SCALE);
        last = problem.years() - 1;
    }

    Registry.Formula formula(FishOutputs.Output output) {
        return (element, weight, into) -> {
            gradient = into == null ? NONE_WANTED : into;
            double value = output.at(element, into == null ? 0 : weight);
            gradient = NONE_WANTED;
            return value;
        };
    }

    boolean hasFAbove(double least) {
        for (int year = last; year >= 0; year--) {
            for (int age = problem.ages() - 1; age >= 0; age--) {
                if (f(age, year) > least) {
                    return true;
                }
            }
        }
        return false;
    }

    private int index(int state, int year) {
        return effects + Math.min(year, last) * problem.statesPerYear() + state;
    }

    private double m(int age, int year) {
        return mScale() * problem.fishery().biology().m()[age][year];
    }

    private double survivors(int age) {
        return n(age, last) * Survival.ofYear(f(age, last), m(age, last));
    }

    /** The oldest age whose survivors have this age next year. */
    private int oldestSource(int age) {
        return age == problem.ages() - 1 && problem.plusGroup() ? age : age - 1;
    }

    @Override
    public double n(int age, int year) {
        if (year <= last || age == 0) {
            return Elementary.exp(x[index(age, year)]);
        }
        return survivors(age - 1) + (oldestSource(age) == age ? survivors(age) : 0);
    }

    @Override
    public double f(int age, int year) {
        int state = problem.fishing().state()[age];
        return state == NONE ? 0 : Elementary.exp(x[index(problem.ages() + state, year)]);
    }

    @Override
    public double caught(int age, int year) {
        double f = f(age, year);
        return f == 0 ? 0 : n(age, year) * BARANOV.caught(f, m(age, year));
    }

    @Override
    public double mScale() {
        Double given = problem.mScale();
        return given == null ? Elementary.exp(x[mScale]) : given;
    }

    @Override
    public void addByLogN(int age, int year, double derivative) {
        if (year <= last || age == 0) {
            add(index(age, year), derivative);
            return;
        }
        for (int source = age - 1; source <= oldestSource(age); source++) {
            double part = derivative * survivors(source) / n(age, year);
            addByLogN(source, last, part);
            addByF(source, last, -part);
            addByMScale(-part * problem.fishery().biology().m()[source][last]);
        }
    }

    @Override
    public void addByF(int age, int year, double derivative) {
        int state = problem.fishing().state()[age];
        if (state != NONE && derivative != 0) {
            add(index(problem.ages() + state, year), derivative * f(age, year));
        }
    }

    @Override
    public void addByMScale(double derivative) {
        if (mScale != NONE) {
            add(mScale, derivative * mScale());
        }
    }

    private void add(int parameter, double derivative) {
        if (gradient.length > 0) {
            gradient[parameter] += derivative;
        }
    }
}
