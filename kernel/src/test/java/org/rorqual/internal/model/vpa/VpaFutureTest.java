package org.rorqual.internal.model.vpa;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.future.Streams.Purpose;
import org.rorqual.internal.future.whale.AgedStock;
import org.rorqual.internal.future.whale.AtPoint;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.Pod;
import org.rorqual.internal.future.whale.Sightings;
import org.rorqual.internal.future.whale.WhaleOption.Blocks;
import org.rorqual.internal.future.whale.WhaleOption.Plan;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;

/** The projection of ADAPT-VPA against a plain one, which starts from the fit's reported quantities. */
class VpaFutureTest {
    private static final int LANE = 5;

    static IntStream seeds() {
        return IntStream.range(0, 48)
                .filter(seed -> RandomVpa.problem(new SplittableRandom(seed), 1)
                                .settings()
                                .stockRecruitment()
                        != null);
    }

    private static double sum(int ages, IntToDoubleFunction term) {
        return IntStream.range(0, ages).mapToDouble(term).sum();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSimulationMatchesTheTextbook(int seed) {
        check(seed, false);
        check(seed, true);
    }

    private static void check(int seed, boolean troubled) {
        var random = new SplittableRandom(seed);
        VpaProblem plain = RandomVpa.problem(random, 1);
        VpaProblem problem = seed % 4 == 1 ? RandomVpa.withErrorModel(plain, random) : plain;
        StockRecruitment curve = Objects.requireNonNull(problem.settings().stockRecruitment());
        StockModel model = Vpa.model(problem);
        AtPoint fit = AtPoint.of(model, Derivatives.randomPoint(model, random, 0.1));
        int last = problem.lastYear();
        int ages = problem.settings().maxAge();
        List<String> aged = problem.fleets().stream()
                .filter(fleet -> fleet.sampling() != null)
                .map(VpaProblem.Fleet::name)
                .toList();
        List<Fleet> fleets = IntStream.range(0, aged.size())
                .mapToObj(i -> new Fleet(i, aged.get(i), true, 0.5, 1))
                .toList();
        // Every third stock cannot give its catch.
        double each = fit.quantity("total[last]") * (seed % 3 == 0 ? 0.3 : 0.01);
        Outlook<Pod> outlook = fit.outlook(
                new AgedStock(curve.firstYear(), last, fleets, new double[0][]),
                new Plan(fleets.stream()
                        .map(fleet -> new Blocks(new Fleet.Use(fleet, 0.5, ""), new int[1], new double[] {each}))
                        .toList()),
                last + 1,
                last + 20,
                Sightings.Lognormal.DEFAULT,
                troubled ? AtPoint.troubles(last + 1) : null);
        var projector = outlook.projector(8, 7);
        projector.streams().moveTo(0);
        Paths paths = projector.run(outlook.options().getFirst().rules().apply(8));

        double[] n = IntStream.rangeClosed(1, ages)
                .mapToDouble(a -> fit.quantity("age" + a + "[last]"))
                .toArray();
        double[] s = IntStream.rangeClosed(1, ages)
                .mapToDouble(a -> a == ages ? 0 : Math.exp(-fit.quantity("mortality[" + a + "]")))
                .toArray();
        double capacity = fit.quantity("K[last]");
        double resilience = fit.quantity("A");
        List<double[]> selectivities = aged.stream()
                .map(name -> IntStream.rangeClosed(1, ages)
                        .mapToDouble(a -> fit.quantity("selectivity." + name + "[" + a + "]"))
                        .toArray())
                .toList();
        double[] caught = FleetData.removals(problem, last);
        // A cohort of the first year that is on its floor has fewer whales than its catch.
        Arrays.setAll(caught, a -> Math.min(caught[a], n[a]));
        var streams = new Streams(7, 8, last + 1, last + 20);
        streams.moveTo(0);
        for (int year = last; year <= last + 20; year++) {
            int now = year;
            AdultAge adult = curve.adultAge();
            IntToDoubleFunction mothers =
                    a -> Math.clamp(a + 2 - adult.in(adult.byCohort() ? now - a - 1 : now), 0, 1) / 2;
            double phi = sum(
                    ages, a -> mothers.applyAsDouble(a) * Arrays.stream(s, 0, a).reduce(1, (x, y) -> x * y));
            double females = sum(ages, a -> mothers.applyAsDouble(a) * n[a]);
            int troubledFor = troubled ? Math.max(0, year - last - 1) : 0;
            double depletion = females / (capacity * (1 - 0.02 * troubledFor));
            double response =
                    1 + resilience * (1 + 0.03 * troubledFor) * (1 - Math.pow(depletion, curve.compensation()));
            double recruits = females / phi * (response >= 0.01 ? response : 0.01 / (2 - response / 0.01));
            if (year > last) {
                Arrays.fill(caught, 0);
                for (double[] selectivity : selectivities) {
                    IntToDoubleFunction exposed = a -> selectivity[a] * n[a];
                    double all = sum(ages, exposed);
                    Arrays.setAll(
                            caught, a -> caught[a] + (troubled ? 1.25 : 1) * each * exposed.applyAsDouble(a) / all);
                }
                double most = IntStream.range(0, ages)
                        .filter(a -> n[a] > 0)
                        .mapToDouble(a -> caught[a] / n[a])
                        .max()
                        .orElseThrow();
                Arrays.setAll(caught, a -> caught[a] * Math.min(1, 0.95 / most));
                double total = sum(ages, a -> n[a]);
                double taken = sum(ages, a -> caught[a]);
                double surplus = sum(ages, a -> s[a] * n[a]) + recruits - total;
                assertEquals(total, paths.at("total", year, LANE), 1e-9 * total);
                assertEquals(depletion, paths.at("depletion", year, LANE), 1e-9 * depletion);
                assertEquals(taken, paths.at("catch", year, LANE), 1e-9 * total);
                assertEquals(most > 0.95 ? 1 : 0, paths.at("capped", year, LANE));
                assertEquals(
                        surplus * taken / sum(ages, a -> s[a] * caught[a]),
                        paths.at("replacement_yield", year, LANE),
                        1e-8 * total);
            }
            for (int a = ages - 1; a > 0; a--) {
                n[a] = (n[a - 1] - caught[a - 1]) * s[a - 1];
            }
            int next = Math.min(year + 1, last + 20);
            n[0] = recruits * Math.exp(curve.mostSd() * streams.normals(next, Purpose.RECRUITMENT)[LANE]);
            if (troubled
                    && year > last
                    && streams.of(LANE, year, Purpose.CATASTROPHE).nextDouble() < 0.2) {
                Arrays.setAll(n, a -> 0.7 * n[a]);
            }
            capacity *= Math.exp(curve.capacitySd() * streams.normals(next, Purpose.CAPACITY)[LANE]);
        }
    }
}
