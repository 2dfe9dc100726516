package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Machine;
import org.rorqual.internal.model.statespace.Normals.Member;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.model.Parameter;

/**
 * The parameters, with a start from the data. The states are a cohort analysis of the catches, with their gaps filled. Each q
 * and the level of recruits then make their residuals average zero, and each SD is about that of its residuals.
 */
final class Start {
    /** The F that ends each cohort. */
    private static final double LAST_F = 0.3;

    private static final double LEAST_F = 1e-4;
    private static final double MOST_F = 2;

    /** The analysis takes the catches as exact, so a small SD of its residuals means nothing. */
    private static final double LEAST_SD = 0.2;

    private final StateSpaceProblem problem;
    private final List<Variables.Fixed> effects;
    private final Compiled compiled;
    private final double[] x;
    private double meanSsb;

    Start(StateSpaceProblem problem, List<Variables.Fixed> effects, Compiled compiled) {
        this.problem = problem;
        this.effects = effects;
        this.compiled = compiled;
        var evaluation = new Evaluation(problem, compiled);
        x = new double[evaluation.x.length];
        analyseCohorts(catches());
        for (int j = 0; j < effects.size(); j++) {
            Effect effect = effects.get(j).effect();
            x[j] = effect.isLogarithmic() ? Elementary.log(effect.start * unit(effect)) : effect.start;
        }
        double[] shift = meanResiduals(evaluation, Member::level, 1);
        Arrays.setAll(shift, j -> Double.isNaN(shift[j]) ? x[j] : x[j] + shift[j]);
        System.arraycopy(shift, 0, x, 0, shift.length);
        double[] variance = meanResiduals(evaluation, Member::logSd, 2);
        for (int j = 0; j < variance.length; j++) {
            if (variance[j] >= 0) {
                x[j] = Elementary.log(Math.clamp(Math.sqrt(variance[j]), LEAST_SD, 1));
            }
        }
    }

    /** By age and year. A gap has the age's last catch before it, or else its first; an age without any has 0. */
    private double[][] catches() {
        double[][] caught = new double[problem.ages()][problem.years()];
        for (Observation each : problem.observations()) {
            if (problem.fleets().get(each.fleet()).measure() == Measure.CATCH_AT_AGE) {
                caught[each.age()][each.year()] = each.value();
            }
        }
        for (double[] row : caught) {
            double last =
                    Arrays.stream(row).filter(value -> value > 0).findFirst().orElse(0);
            for (int y = 0; y < row.length; y++) {
                last = row[y] > 0 ? row[y] : last;
                row[y] = last;
            }
        }
        return caught;
    }

    private void analyseCohorts(double[][] caught) {
        int ages = problem.ages();
        Biology biology = problem.fishery().biology();
        Double given = problem.mScale();
        double typical =
                Arrays.stream(caught).flatMapToDouble(Arrays::stream).average().orElseThrow();
        double[] later = new double[ages];
        for (int y = problem.years() - 1; y >= 0; y--) {
            double[] n = new double[ages];
            int first = effects.size() + y * problem.statesPerYear();
            for (int a = ages - 1; a >= 0; a--) {
                double m = biology.m()[a][y] * (given == null ? 1 : given);
                double own = caught[a][y] / new CatchEquation(true).caught(LAST_F, m);
                if (y + 1 == problem.years() || a + 1 == ages) {
                    // A young age is hardly fished, and so is at least as many as the next.
                    n[a] = Math.max(own, a + 2 < ages ? n[a + 1] : 0);
                    n[a] = n[a] > 0 ? n[a] : Math.max(1, typical);
                } else {
                    double share = a + 2 == ages && problem.plusGroup()
                            ? (caught[a][y] + 1e-9) / (caught[a][y] + caught[a + 1][y] + 2e-9)
                            : 1;
                    n[a] = share * later[a + 1] * Elementary.exp(m) + caught[a][y] * Elementary.exp(m / 2);
                }
                x[first + a] = Elementary.log(n[a]);
                meanSsb += n[a] * biology.weight()[a][y] * biology.maturity()[a][y] / problem.years();
                int state = problem.fishing().state()[a];
                if (state != NONE) {
                    double taken = caught[a][y] * Elementary.exp(m / 2) / n[a];
                    double f = taken == 0 ? LAST_F : -Elementary.log(Math.max(1e-9, 1 - taken));
                    x[first + ages + state] = Elementary.log(Math.clamp(f, LEAST_F, MOST_F));
                }
            }
            later = n;
        }
    }

    /** For each fixed effect that is some part of its terms, the mean power of their residuals; NaN for the others. */
    private double[] meanResiduals(Evaluation evaluation, Function<Member, Formula> part, int power) {
        Machine machine = evaluation.at(x, compiled.moments);
        double[] sum = new double[effects.size()];
        double[] count = new double[sum.length];
        for (Compiled.Term term : compiled.terms) {
            Member member = term.member();
            int[] index = compiled.indexOf(part.apply(member));
            for (int y = 0; y < index.length; y++) {
                if (member.places()[y] >= 0) {
                    double residual = machine.at(member.value(), y) - machine.at(member.mean(), y);
                    sum[index[y]] += power == 1 ? residual : residual * residual;
                    count[index[y]]++;
                }
            }
        }
        Arrays.setAll(sum, j -> sum[j] / count[j]);
        return sum;
    }

    private double unit(Effect effect) {
        return effect == Effect.DENSITY_DEPENDENCE ? 1 / meanSsb : effect == Effect.BREAKPOINT ? meanSsb : 1;
    }

    List<Parameter> parameters() {
        List<Parameter> all = new ArrayList<>();
        for (int j = 0; j < effects.size(); j++) {
            all.add(fixed(effects.get(j).effect(), effects.get(j).name(), Double.isFinite(x[j]) ? x[j] : 0));
        }
        int[] ages = new int[problem.statesPerYear()];
        Arrays.setAll(ages, i -> i < problem.ages() ? i : Processes.firstAgeOf(problem.fishing(), i - problem.ages()));
        for (int y = 0; y < problem.years(); y++) {
            for (int i = 0; i < ages.length; i++) {
                String name = (i < problem.ages() ? "lnN." : "lnF.") + (problem.firstAge() + ages[i]) + "["
                        + (problem.firstYear() + y) + "]";
                all.add(Parameter.real(name, x[all.size()]));
            }
        }
        return List.copyOf(all);
    }

    private Parameter fixed(Effect effect, String name, double start) {
        double unit = unit(effect);
        Parameter own = (effect.isLogarithmic()
                        ? Parameter.positive(name, Elementary.exp(start))
                        : Parameter.real(name, start))
                .within(effect.least * unit, effect.most * unit);
        if (effect == Effect.RHO && problem.fishing().steps() == Steps.COMPOUND && problem.fStates() > 2) {
            // Below rho = -1 / (states - 1) there is no such correlation matrix.
            own = own.within(StrictMath.log(1 - 2.0 / problem.fStates()) / 2 + 1e-6, effect.most);
        }
        return switch (effect) {
            case SD_F, SD_N, SD -> own.searchedOver(0.05, 0.8);
            case M_SCALE -> own.searchedOver(0.3, 3);
            case DENSITY_DEPENDENCE, BREAKPOINT -> own.searchedOver(0.2 * unit, 3 * unit);
            case RHO -> own.searchedOver(0, 6).asNuisance();
            default -> own;
        };
    }
}
