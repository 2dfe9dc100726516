package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.model.statespace.Innovation.Source;
import org.rorqual.internal.model.statespace.Normals.Member;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fishing;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;

/**
 * The sums over F and N: the step from each year to the next.
 *
 * <pre>
 * ln F[y+1]      ~ ln F[y], with correlated steps
 * ln N[y+1, a+1] ~ ln N[y, a] - Z[y, a], with a plus group's own survivors inside the logarithm
 * ln N[y+1, 0]   ~ ln N[y, 0], or the mean of a period, or ln g(SSB[y + 1 - first age])
 * </pre>
 */
final class Processes {
    /** The hockey stick's corner is rounded where ln SSB is this near, because a mode may lie on it. */
    private static final double CORNER = 2e-4;

    private static final double PARALLEL = 0.99;

    private final StateSpaceProblem problem;
    private final Variables variables;
    private final AtAge now;
    private final AtAge next;

    Processes(AtAge now) {
        this.now = now;
        problem = now.problem;
        variables = now.variables;
        next = now.shifted(1);
    }

    /** The years between a recruit and the states that it depends on. */
    static int lag(StateSpaceProblem problem) {
        Curve curve = problem.numbers().curve();
        return curve == null || curve == Curve.MEAN ? 1 : problem.firstAge();
    }

    static int firstAgeOf(Fishing fishing, int state) {
        return IntStream.range(0, fishing.state().length)
                .filter(age -> fishing.state()[age] == state)
                .findFirst()
                .orElseThrow();
    }

    Normals fishing() {
        Fishing fishing = problem.fishing();
        List<Member> steps = new ArrayList<>();
        for (int i = 0; i < problem.fStates(); i++) {
            int age = firstAgeOf(fishing, i);
            Formula logSd = variables.effect(Effect.SD_F, fishing.sdKey()[i], now.label(age));
            steps.add(step(age, problem.ages() + i, now.state(problem.ages() + i), logSd, logSd.times(0)));
        }
        boolean estimated =
                steps.size() > 1 && (fishing.steps() == Steps.COMPOUND || fishing.steps() == Steps.AUTOREGRESSIVE);
        Formula rho = estimated
                ? variables
                        .effect(Effect.RHO, 0, "")
                        .times(2)
                        .exp()
                        .plus(1)
                        .inverse()
                        .times(2)
                        .complement()
                : now.graph.constant(fishing.steps() == Steps.PARALLEL ? PARALLEL : 0);
        var all = new Formula[steps.size()];
        Arrays.fill(all, now.graph.constant(1));
        return new Normals(
                Source.FISHING,
                NONE,
                steps,
                fishing.steps() == Steps.AUTOREGRESSIVE
                        ? Correlation.autoregressive(all, _ -> rho)
                        : Correlation.compound(all.length, rho));
    }

    /** The recruits, and then each older age. */
    List<Normals> numbers() {
        List<Normals> ages = new ArrayList<>();
        Formula level = level();
        for (int a = 0; a < problem.ages(); a++) {
            Formula mean = a == 0 ? level.plus(shape()) : now.alive(a - 1, 1).log();
            if (a == problem.ages() - 1 && problem.plusGroup()) {
                mean = mean.exp().plus(now.alive(a, 1)).log();
            }
            Formula logSd = variables.effect(Effect.SD_N, problem.numbers().sdKey()[a], now.label(a));
            ages.add(Normals.independent(
                    Source.NUMBERS, NONE, List.of(step(a, a, mean, logSd, level.times(a == 0 ? 1 : 0)))));
        }
        return ages;
    }

    /** ln a, or the mean of each period. */
    private Formula level() {
        Curve curve = problem.numbers().curve();
        int[] period = problem.numbers().period();
        if (curve != Curve.MEAN || Arrays.stream(period).skip(1).distinct().count() == 1) {
            return variables.effect(Effect.RECRUITS, curve == null ? NONE : 0, ".a");
        }
        return variables.effect(
                Effect.RECRUITS,
                y -> y + 1 < problem.years() ? period[y + 1] : Variables.ANY,
                y -> ".mean." + (problem.firstYear() + (period[y + 1] == period[0] ? 0 : y + 1)));
    }

    /** What the mean of ln recruits has besides. */
    private Formula shape() {
        Curve curve = problem.numbers().curve();
        if (curve == null || curve == Curve.MEAN) {
            return now.logN(0).times(curve == null ? 1 : 0);
        }
        Formula ssb = now.shifted(1 - problem.firstAge()).ssb();
        Formula logB =
                variables.effect(curve == Curve.HOCKEY_STICK ? Effect.BREAKPOINT : Effect.DENSITY_DEPENDENCE, 0, "");
        return curve.logShape(logB, ssb, CORNER);
    }

    private Member step(int age, int state, Formula mean, Formula logSd, Formula level) {
        int[] places = new int[problem.years()];
        Arrays.setAll(places, y -> y + 1 < places.length ? (y + 1) * problem.statesPerYear() + state : NONE);
        return new Member(age, next.state(state), mean, logSd, now.hasNext(), level, places);
    }
}
