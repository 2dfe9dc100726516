package org.rorqual.internal.model.statespace;

import static org.rorqual.internal.model.statespace.StateSpaceProblem.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Errors;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fishing;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Keys;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Numbers;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Steps;
import org.rorqual.internal.stock.Span;

/** A small simulated stock of five ages, with a catch and a survey. A rich one has every other feature of the model too. */
public final class Stocks {
    static final int AGES = 5;

    int years = 12;
    int firstAge = 1;
    boolean rich;
    boolean redrawsStates;
    double survivalSd = 0.15;
    Steps steps = Steps.AUTOREGRESSIVE;

    @Nullable
    Curve curve;

    /** The chance of a reading of a true age, in every year, though the data are simulated without it. */
    @Nullable
    DoubleBinaryOperator misread;

    Predicate<Observation> kept = _ -> true;

    static StockModel model(StateSpaceProblem problem) {
        return new JointModel(problem).model();
    }

    public static Stream<StockModel> plainAndRich() {
        var rich = new Stocks();
        rich.rich = true;
        // Twelve years do not determine its 39 fixed effects.
        rich.years = 30;
        rich.curve = Curve.RICKER;
        rich.firstAge = 3;
        return Stream.of(new Stocks().model(), rich.model());
    }

    StockModel model() {
        return model(problem());
    }

    private double[][] table(DoubleBinaryOperator byAgeAndYear) {
        return IntStream.range(0, AGES)
                .mapToObj(a -> IntStream.rangeClosed(0, years)
                        .mapToDouble(y -> byAgeAndYear.applyAsDouble(a, y))
                        .toArray())
                .toArray(double[][]::new);
    }

    StateSpaceProblem problem() {
        var biology = new Biology(
                table((a, y) -> 0.3 - 0.02 * a + 0.02 * Math.sin(y)),
                table((a, y) -> 0.2 + 0.5 * a + 0.03 * Math.cos(y)),
                table((a, _) -> 0.3 + 0.5 * a),
                table((a, _) -> Math.min(1, 0.3 * a)),
                table((_, _) -> 0.2),
                table((_, _) -> 0.3),
                List.of());
        var recent = new Span(years - 3, years - 1);
        var fishery = new Fishery(
                2000,
                firstAge,
                years,
                biology,
                true,
                new Span(1, 3),
                new Reference(recent, recent, false, true, true, false, List.of(30.0)));
        List<Fleet> fleets = new ArrayList<>(List.of(
                fleet(0, Measure.CATCH_AT_AGE, AGES - 1, rich ? Errors.AUTOREGRESSIVE : Errors.INDEPENDENT),
                fleet(1, Measure.NUMBERS_AT_AGE, AGES - 2, rich ? Errors.UNSTRUCTURED : Errors.INDEPENDENT)));
        for (Measure measure : Measure.values()) {
            if (rich && !measure.byAge()) {
                fleets.add(fleet(fleets.size(), measure, 0, Errors.INDEPENDENT));
            }
        }
        return new StateSpaceProblem(
                fishery,
                years,
                rich ? null : Double.valueOf(1),
                new Fishing(new int[] {rich ? NONE : 3, 0, 1, 2, 2}, rich ? new int[] {0, 1, 1} : new int[4], steps),
                new Numbers(
                        new int[] {0, 1, 1, 1, 1},
                        curve,
                        IntStream.range(0, years).map(y -> y / 7).toArray()),
                fleets,
                observations(fleets, biology).stream().filter(kept).toList(),
                redrawsStates);
    }

    private Fleet fleet(int number, Measure measure, int lastAge, Errors errors) {
        int[] none = {NONE, NONE, NONE, NONE, NONE};
        int[] own = {number, number, number, number, number};
        int[] byAge = IntStream.range(0, AGES).map(a -> AGES * number + a).toArray();
        boolean bent = rich && number == 1;
        double[][] reading = table((read, age) -> read == age ? 0.8 : Math.abs(read - age) == 1 ? 0.1 : 0);
        List<double @Nullable [][]> ageing = new ArrayList<>();
        for (int y = 0; rich && measure.byAge() && y < years; y++) {
            ageing.add(y < 4 ? null : reading);
        }
        for (int y = 0; misread != null && number == 0 && y < years; y++) {
            ageing.add(table(misread));
        }
        return new Fleet(
                "fleet" + number,
                measure,
                0.4,
                0,
                lastAge,
                true,
                new Keys(number == 0 ? none : byAge, bent ? own : none, own, bent ? own : none, new int[] {
                    0, 0, 1, 1, NONE
                }),
                errors,
                number == 2,
                ageing);
    }

    private List<Observation> observations(List<Fleet> fleets, Biology biology) {
        var random = new RandomStream().seek(36, 0);
        List<Observation> all = new ArrayList<>();
        double[] n = {1000, 600, 350, 200, 200};
        double[] f = {0.1, 0.3, 0.4, 0.4, 0.4};
        for (int y = 0; y < years; y++) {
            double[] next = new double[AGES];
            for (int a = 0; a < AGES; a++) {
                double z = f[a] + biology.m()[a][y];
                next[Math.min(a + 1, AGES - 1)] += n[a] * Math.exp(-z);
                for (int k = 0; k < fleets.size(); k++) {
                    double seen = k == 0
                            ? n[a] * f[a] / z * (1 - Math.exp(-z))
                            : (k == 1 && a == AGES - 2 ? n[a] + n[a + 1] : n[a]) * Math.exp(-0.4 * z) / 100;
                    double value = seen * Math.exp(0.2 * random.nextGaussian());
                    if (a <= fleets.get(k).lastAge() && !(rich && ((k == 0 && a == 0) || (y + 3 * a + k) % 7 == 0))) {
                        all.add(new Observation(
                                y,
                                k,
                                a,
                                value,
                                rich && y % 5 == 1 ? 0.5 : Double.NaN,
                                rich && y == 3 && k < 2 ? 0 : NONE,
                                rich && k == 0 && y > 8 ? y % 2 : NONE));
                    }
                }
            }
            double common = 0.1 * random.nextGaussian();
            for (int a = 0; a < AGES; a++) {
                n[a] = (a == 0 ? 1000 : next[a]) * Math.exp((a == 0 ? 0.5 : survivalSd) * random.nextGaussian());
                f[a] = a == AGES - 1 ? f[a - 1] : f[a] * Math.exp(common + 0.1 * random.nextGaussian());
            }
        }
        return all;
    }
}
