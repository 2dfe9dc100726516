package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.math.yearly.Graph;
import org.rorqual.internal.model.statespace.Innovation.Source;
import org.rorqual.internal.model.statespace.Normals.Member;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;

/**
 * One fleet's part of the sum over observations. With X what it measures, after any ageing error:
 *
 * <pre>
 * mean of ln observation = ln q + b ln X - ln scale
 * sd                     = s / sqrt(W), or sqrt(W), or s extra, or sqrt(ln(1 + s exp((k - 1) mean))), or s
 * </pre>
 */
final class FleetTerms {
    /** A smaller chance of a reading is lost in rounding, and the powers of its inverse in the third derivatives would overflow. */
    private static final double LEAST_CHANCE = 1e-16;

    private final StateSpaceProblem problem;
    private final AtAge stock;
    private final Variables variables;
    private final Graph graph;
    private final int number;
    private final Fleet fleet;

    /** By age and year, the place among the observations. */
    private final int[][] places;

    private final boolean[] observedYears;

    FleetTerms(AtAge stock, int number) {
        this.stock = stock;
        this.number = number;
        problem = stock.problem;
        variables = stock.variables;
        graph = stock.graph;
        fleet = problem.fleets().get(number);
        places = new int[problem.ages()][problem.years()];
        observedYears = new boolean[problem.years()];
        Arrays.stream(places).forEach(row -> Arrays.fill(row, NONE));
        for (int k = 0; k < problem.observations().size(); k++) {
            Observation each = problem.observations().get(k);
            if (each.fleet() == number) {
                places[each.age()][each.year()] = k;
                observedYears[each.year()] = true;
            }
        }
    }

    /** Empty if the fleet has no observation. */
    Optional<Normals> normals() {
        List<Member> members = new ArrayList<>();
        for (int a = 0; a < problem.ages(); a++) {
            if (!present(a).isZero()) {
                members.add(member(a));
            }
        }
        if (members.isEmpty()) {
            return Optional.empty();
        }
        // In a year without the fleet, any correlation will do.
        Formula[] present = members.stream()
                .map(member -> graph.data(y -> !observedYears[y] ? Double.NaN : member.places()[y] >= 0 ? 1 : 0))
                .toArray(Formula[]::new);
        Correlation correlation = switch (fleet.errors()) {
            case INDEPENDENT -> Correlation.compound(present.length, graph.constant(0));
            case AUTOREGRESSIVE ->
                Correlation.autoregressive(
                        present,
                        i -> between(members.get(i).age(), members.get(i + 1).age()));
            case UNSTRUCTURED ->
                Correlation.unstructured(
                        present,
                        (i, j) -> element(members.get(i).age(), members.get(j).age()));
        };
        return Optional.of(new Normals(Source.OBSERVATION, number, members, correlation));
    }

    /** {@code 0.5^d}, where d adds up the distances of the steps between two ages. */
    private Formula between(int younger, int older) {
        Formula distance = graph.constant(0);
        for (int a = younger; a < older; a++) {
            distance = distance.plus(variables
                    .effect(Effect.DISTANCE, fleet.keys().distance()[a], label(a))
                    .exp());
        }
        return distance.times(StrictMath.log(0.5)).exp();
    }

    private Formula element(int older, int younger) {
        int key = (number * problem.ages() + older) * problem.ages() + younger;
        return variables.effect(Effect.CORRELATION, key, label(younger) + stock.label(older));
    }

    private String label(int age) {
        return "." + fleet.name() + (fleet.measure().byAge() ? stock.label(age) : "");
    }

    private Formula present(int age) {
        return graph.data(y -> places[age][y] >= 0 ? 1 : 0);
    }

    private Member member(int age) {
        Formula logX = measured(age).log();
        int power = fleet.keys().power()[age];
        Formula logQ = variables.effect(Effect.Q, fleet.keys().q()[age], label(age));
        Formula logScale = keyed(
                Effect.SCALE, age, Observation::scaleKey, y -> "." + (problem.firstYear() + y) + stock.label(age));
        Formula mean = (power == NONE ? logX : logX.times(variables.effect(Effect.POWER, power, label(age))))
                .plus(logQ.minus(logScale));
        return new Member(age, graph.input(), mean, logSd(age, mean), present(age), logQ, places[age]);
    }

    private Formula measured(int age) {
        double t = fleet.timing();
        Formula x = switch (fleet.measure()) {
            case CATCH_AT_AGE -> stock.sum(a -> stock.caught(a).times(readAs(age, a)));
            case NUMBERS_AT_AGE -> stock.sum(a -> stock.alive(a, t).times(readAs(age, a)));
            case SSB -> stock.ssb();
            case CATCH_WEIGHT -> stock.sum(a -> stock.caught(a).times(stock.catchWeight(a)));
            case FISHABLE_BIOMASS ->
                stock.sum(a -> stock.f(a).times(stock.alive(a, 0.5)).times(stock.catchWeight(a)))
                        .over(stock.sum(stock::f));
            case BIOMASS -> stock.sum(a -> stock.alive(a, t).times(stock.weight(a)));
            case NUMBERS -> stock.sum(a -> stock.alive(a, t));
            case FBAR -> stock.fbar();
        };
        // A year without the observation may have no weights, and its logarithm must still be finite.
        return fleet.measure().byAge() ? x : x.plus(present(age).complement());
    }

    /** The chance that a fish of a true age counts to an observed one. */
    private Formula readAs(int age, int trueAge) {
        boolean sums = fleet.measure() == Measure.NUMBERS_AT_AGE && fleet.plusGroup() && age == fleet.lastAge();
        int last = sums ? problem.ages() - 1 : age;
        return graph.data(y -> {
            double[][] matrix = fleet.ageing().isEmpty() ? null : fleet.ageing().get(y);
            double chance = 0;
            for (int read = age; read <= last; read++) {
                chance += matrix != null ? matrix[read][trueAge] : read == trueAge ? 1 : 0;
            }
            return places[age][y] < 0 ? Double.NaN : chance < LEAST_CHANCE ? 0 : chance;
        });
    }

    private Formula logSd(int age, Formula mean) {
        int link = fleet.keys().link()[age];
        int key = fleet.keys().sd()[age];
        Formula logS =
                keyed(Effect.SD, age, each -> weighted(each) && fleet.knownVariances() ? NONE : key, _ -> label(age));
        Formula logWeight = data(age, each -> weighted(each) ? StrictMath.log(each.weight()) : 0);
        Formula logExtra = keyed(
                Effect.EXTRA_SD,
                age,
                each -> weighted(each) ? NONE : each.extraSdKey(),
                y -> "." + fleet.name() + "." + (problem.firstYear() + y)
                        + (fleet.measure().byAge() ? stock.label(age) : ""));
        Formula plain =
                logS.plus(logWeight.times(fleet.knownVariances() ? 0.5 : -0.5)).plus(logExtra);
        Formula linked = data(age, each -> link != NONE && !weighted(each) && each.extraSdKey() == NONE ? 1 : 0);
        if (linked.isZero()) {
            return plain;
        }
        variables.link(key);
        Formula exponent = logS.plus(
                variables.effect(Effect.LINK, link, label(age)).plus(-1).times(mean));
        Formula logLinked = exponent.times(linked).exp().plus(1).log().log().times(0.5);
        return plain.times(linked.complement()).plus(logLinked.times(linked));
    }

    private static boolean weighted(Observation observation) {
        return observation.weight() > 0;
    }

    private Formula data(int age, ToDoubleFunction<Observation> value) {
        return graph.data(y -> places[age][y] < 0
                ? Double.NaN
                : value.applyAsDouble(problem.observations().get(places[age][y])));
    }

    private Formula keyed(Effect effect, int age, ToIntFunction<Observation> key, IntFunction<String> label) {
        return variables.effect(
                effect,
                y -> places[age][y] < 0
                        ? Variables.ANY
                        : key.applyAsInt(problem.observations().get(places[age][y])),
                label);
    }
}
