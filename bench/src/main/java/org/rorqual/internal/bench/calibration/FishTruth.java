package org.rorqual.internal.bench.calibration;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static org.rorqual.internal.bench.calibration.Truth.lognormal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.StockData;

/**
 * The stock of data/simulated/simulate.py, with new recruits, F, catches and indices each time.
 *
 * @param indexYears how many of the last years of each index are kept
 */
record FishTruth(StockData recorded, int indexYears) implements Truth {
    private static final int FIRST_YEAR = 1995;
    private static final int YEARS = 30;
    private static final double M = 0.2;
    private static final double[] WEIGHT = {0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4};
    private static final double[] MATURITY = {0, 0.1, 0.5, 0.9, 1, 1, 1};
    private static final double[] SELECTIVITY = {0.1, 0.45, 0.85, 1, 1, 1, 1};

    private static final double FUTURE_F = 0.3;
    private static final int FUTURE_YEARS = 12;

    /** The settings that project what the true stock then bears. */
    static final Map<String, String> OPTION = Map.of(
            "projection.intermediate.f",
            "" + FUTURE_F,
            "options.true.f",
            "" + FUTURE_F,
            "options.msy",
            "false",
            "long_run",
            "false");

    private record Index(int youngest, int oldest, double timing, boolean byWeight, double sd) {
        static Index named(String name) {
            return switch (name) {
                case "recruit-survey" -> new Index(1, 1, 0, false, 0.3);
                case "young-survey" -> new Index(2, 3, 0.25, false, 0.2);
                case "adult-survey" -> new Index(4, 7, 0.25, false, 0.2);
                case "cpue" -> new Index(2, 7, 0.5, true, 0.15);
                default -> {
                    int age = Integer.parseInt(name.substring("spring-".length()));
                    yield new Index(age, age, 0.25, false, 0.2);
                }
            };
        }

        double draw(double[] numbers, double level, RandomGenerator random) {
            return lognormal(random, sd)
                    * IntStream.range(youngest - 1, oldest)
                            .mapToDouble(a -> numbers[a]
                                    * (byWeight ? WEIGHT[a] : 1)
                                    * exp(-timing * (level * SELECTIVITY[a] + M)))
                            .sum();
        }
    }

    @Override
    public Drawn draw(RandomGenerator random) {
        int ages = WEIGHT.length;
        double[][] numbers = new double[YEARS + 1][ages];
        double[][] catches = new double[YEARS][ages];
        double[] levels = new double[YEARS];
        Arrays.setAll(numbers[0], a -> 1e5 * exp(-0.4 * a));
        double ssb = 0;
        for (int y = 0; y < YEARS; y++) {
            levels[y] = (0.25 + 0.55 * exp(-pow((FIRST_YEAR + y - 2008) / 7.0, 2))) * lognormal(random, 0.08);
            ssb = 0;
            for (int a = 0; a < ages; a++) {
                double f = levels[y] * SELECTIVITY[a];
                catches[y][a] = numbers[y][a] * (1 - exp(-f - M)) * f / (f + M);
                numbers[y + 1][Math.min(a + 1, ages - 1)] += numbers[y][a] * exp(-f - M);
                ssb += numbers[y][a] * WEIGHT[a] * MATURITY[a];
            }
            numbers[y + 1][0] = recruits(ssb, random);
        }
        FishStock observed = recorded.fish().orElseThrow().withIndices(series -> {
            Map<Integer, Double> values = new HashMap<>();
            for (int year :
                    series.values().tailMap(FIRST_YEAR + YEARS - indexYears).keySet()) {
                int y = year - FIRST_YEAR;
                values.put(year, Index.named(series.name()).draw(numbers[y], levels[y], random));
            }
            return series.withValues(values);
        });
        double[] future = future(numbers[YEARS], random);
        return new Drawn(
                StockData.of(observed.withCatches(AgeTable.of(
                        observed.years(), observed.ages(), (year, age) -> catches[year - FIRST_YEAR][age - 1]))),
                Map.of(
                        "SSB[last]",
                        ssb,
                        "Fbar[last]",
                        levels[YEARS - 1]
                                * Arrays.stream(SELECTIVITY, 2, 5).average().orElseThrow(),
                        "recruits[last]",
                        numbers[YEARS - 1][0]),
                year -> future[year - FIRST_YEAR - YEARS]);
    }

    private static double recruits(double ssb, RandomGenerator random) {
        return 1.4e5 * ssb / (ssb + 3e4) * lognormal(random, 0.4);
    }

    /** SSB from the year after the data on. */
    private static double[] future(double[] first, RandomGenerator random) {
        double[] ssb = new double[FUTURE_YEARS];
        double[] numbers = first;
        for (int y = 0; y < ssb.length; y++) {
            double[] next = new double[numbers.length];
            for (int a = 0; a < numbers.length; a++) {
                ssb[y] += numbers[a] * WEIGHT[a] * MATURITY[a];
                next[Math.min(a + 1, next.length - 1)] += numbers[a] * exp(-FUTURE_F * SELECTIVITY[a] - M);
            }
            next[0] = recruits(ssb[y], random);
            numbers = next;
        }
        return ssb;
    }
}
