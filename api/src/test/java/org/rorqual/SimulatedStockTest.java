package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stock of another shape, simulated forwards with single ages and no noise, gives its true parameters back. */
class SimulatedStockTest {
    private static final int AGES = 22;
    private static final double MORTALITY = 0.11;
    private static final List<String> FLEETS = List.of("coastal", "pelagic", "research");
    private static final double[] SHARES = {0.1, 0.2, 0.3, 0.4};
    private static final String MODEL = """
            model = "adapt-vpa"
            max_age = 22
            concentration = "constant"
            report = ["total[2030]"]
            fleets.coastal = { catches = "coastal", selectivity.steps = [1, 4] }
            fleets.pelagic = { catches = "pelagic", selectivity.form = "logistic" }
            fleets.research = { catches = "research" }
            surveys = { file = "surveys", q.aerial = "estimate" }
            """;

    private static double selectivity(int fleet, int age) {
        return fleet == 0
                ? (age == 1 ? 0.2 : age <= 4 ? 0.6 : 1)
                : fleet == 1 ? 1 / (1 + Math.pow(19, (6 - age) / 3.0)) : 1;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void trueParametersComeBack(boolean stockRecruitment) {
        var random = new SplittableRandom(1);
        double phi = 0.5
                * IntStream.rangeClosed(5, AGES)
                        .mapToDouble(age -> Math.exp(-MORTALITY * (age - 1)))
                        .sum();
        double[] numbers = IntStream.rangeClosed(0, AGES)
                .mapToDouble(age -> age == 0 ? 0 : 20_000 / phi * Math.exp(-MORTALITY * (age - 1)))
                .toArray();
        Map<String, List<List<Object>>> tables = new HashMap<>();
        double total = 0;
        for (int year = 2001; year <= 2030; year++) {
            total = Arrays.stream(numbers).sum();
            for (int area = 0; year % 3 != 0 && area < SHARES.length; area++) {
                tables.computeIfAbsent("surveys", _ -> new ArrayList<>())
                        .add(List.of(
                                year % 3 == 1 ? "ship" : "aerial",
                                "area" + area,
                                year,
                                total * SHARES[area] * (year % 3 == 1 ? 1 : 0.4),
                                0.1));
            }
            double females = 0.5 * Arrays.stream(numbers, 5, AGES + 1).sum();
            double[] left = numbers.clone();
            for (int fleet = 0; fleet < FLEETS.size(); fleet++) {
                double rate = random.nextDouble(0.002, 0.03);
                for (int age = 1; age <= AGES; age++) {
                    double caught = rate * selectivity(fleet, age) * numbers[age];
                    left[age] -= caught;
                    tables.computeIfAbsent(FLEETS.get(fleet), _ -> new ArrayList<>())
                            .add(List.of(year, age, caught));
                }
            }
            Arrays.setAll(numbers, age -> age == 0 ? 0 : left[age - 1] * Math.exp(-MORTALITY));
            numbers[1] = stockRecruitment
                    ? females / phi * (1 + 1.3 * (1 - Math.pow(females / 20_000, 2.39)))
                    : 20_000 / phi * Math.exp(0.3 * random.nextGaussian());
        }
        Assessment.Builder builder = Assessment.fromText(
                MODEL + (stockRecruitment ? "stock_recruitment = { first_year = 2001, adult_age = 5 }" : ""));
        tables.forEach((name, rows) -> builder.table(
                name,
                name.equals("surveys")
                        ? List.of("survey", "area", "year", "estimate", "cv")
                        : List.of("year", "age", "catch"),
                rows));
        Result fit = Minke.fit(builder);

        Map<String, Double> truth = new HashMap<>(Map.of(
                "M",
                MORTALITY,
                "q",
                0.4,
                "S1.coastal",
                0.2,
                "S2-4.coastal",
                0.6,
                "age50.pelagic",
                6.0,
                "age95.pelagic",
                9.0,
                "mean_share.area2",
                0.3,
                "total[2030]",
                total));
        truth.putAll(stockRecruitment ? Map.of("K1", 20_000.0, "A", 1.3) : Map.of());
        truth.forEach((name, value) -> assertEquals(value, Minke.value(fit, name), 1e-5 * value, name));
    }

    @Test
    void tanakaReadsSamplesSplitOrWhole() {
        List<List<Object>> ages = new ArrayList<>();
        List<List<Object>> surveys = new ArrayList<>();
        for (int year = 2000; year <= 2008; year += 2) {
            for (String school : List.of("one", "several")) {
                surveys.add(List.of(year, school, 500 * Math.exp(0.01 * year - 20), 0.2));
                for (int i = 0; i < 400; i++) {
                    ages.add(List.of(year, school, i % 2 == 0 ? "F" : "M", i / 2 + 1, 10 * Math.exp(-0.09 * (i >> 1))));
                }
            }
        }
        Assessment.Builder builder = Assessment.fromText(
                        "model = 'tanaka'\ninterval = 2\nlower_ages = 10\nage_samples = 'ages'\nsurveys.file = 'surveys'\ntrend.rate = 'estimate'")
                .table("ages", List.of("year", "school size", "sex", "age", "number"), ages)
                .table("surveys", List.of("year", "school size", "estimate", "cv"), surveys);
        assertEquals(0.08, Minke.value(Minke.fit(builder), "M"), 1e-6);
        builder.table(
                "ages",
                List.of("year", "age", "number"),
                ages.stream()
                        .filter(row -> row.containsAll(List.of("one", "F")))
                        .map(row -> List.of(row.get(0), row.get(3), row.get(4)))
                        .toList());
        assertEquals(0.08, Minke.value(Minke.fit(builder), "M"), 1e-6);
    }
}
