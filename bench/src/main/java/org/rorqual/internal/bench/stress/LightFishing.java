package org.rorqual.internal.bench.stress;

import static java.lang.StrictMath.exp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.math.Spread;

/** Self-tests simulated fish stocks, and prints the coverage of the last SSB by how much F a cohort meets in its life. */
public final class LightFishing {
    private static final double[] CLASSES = {0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2.5};
    private static final int SIMULATIONS = 60;

    private LightFishing() {}

    /** Takes the number of stocks. */
    public static void main(String[] args) {
        var coverages = new TreeMap<Double, List<double[]>>();
        Arrays.stream(CLASSES).forEach(least -> coverages.put(least, new ArrayList<>()));
        for (int seed = 0; seed < Integer.parseInt(args[0]); seed++) {
            Assessment stock = draw(new RandomStream().seek(17, seed));
            Result fit = stock.fit(Options.defaults());
            if (fit.usable() && fit.number("estimates", "SSB[last]", "se") > 0) {
                Result test = stock.selfTest(SIMULATIONS, Options.defaults().withInnerReplicates(0));
                coverages
                        .floorEntry(lifetimeF(fit.table("f-at-age")))
                        .getValue()
                        .add(Stream.of("hessian_coverage", "profile_coverage", "relative_bias")
                                .mapToDouble(key -> test.number("summary", "SSB[last]", key))
                                .toArray());
            }
        }
        System.out.println("lifetime F from  stocks  Hessian  profile  median bias");
        coverages.forEach((least, stocks) -> System.out.printf(
                Locale.ROOT,
                "%15.2f %7d %8.2f %8.2f %12.2f%n",
                least,
                stocks.size(),
                column(stocks, 0).mean(),
                column(stocks, 1).mean(),
                column(stocks, 2).quantile(0.5)));
    }

    private static Spread column(List<double[]> rows, int column) {
        return new Spread(rows.stream()
                .mapToDouble(row -> row[column])
                .filter(Double::isFinite)
                .toArray());
    }

    /** The mean over the years of the sum of F over all ages but the oldest. */
    private static double lifetimeF(List<Map<String, Object>> years) {
        return years.stream()
                .mapToDouble(year -> IntStream.range(1, year.size() - 1)
                        .mapToDouble(age -> (double) year.getOrDefault("age" + age, 0.0))
                        .sum())
                .average()
                .orElseThrow();
    }

    /** 6 to 10 ages and 15 to 30 years, with a full F between 0.015 and 0.6 and three indices. */
    private static Assessment draw(RandomGenerator random) {
        int ages = random.nextInt(6, 11);
        int years = random.nextInt(15, 31);
        double m = 0.05 * random.nextInt(2, 8);
        double full = 0.015 * StrictMath.pow(40, random.nextDouble());
        double noise = random.nextDouble(0.15, 0.35);
        double[] numbers = new double[ages];
        Arrays.setAll(numbers, a -> 1e6 * exp(-(m + full / 2) * a) / (a == ages - 1 ? 1 - exp(-m - full) : 1));
        double[][] catches = new double[years][1 + ages];
        double[][] indices = new double[years][4];
        double drift = 0;
        for (int y = 0; y < years; y++) {
            drift = 0.8 * drift + 0.2 * random.nextGaussian();
            catches[y][0] = 1990 + y;
            indices[y][0] = 1990 + y;
            double[] next = new double[ages];
            next[0] = 1e6 * exp(0.5 * random.nextGaussian());
            for (int a = 0; a < ages; a++) {
                double f = full * exp(drift) * Math.min(1, (a + 1) / 4.0);
                catches[y][1 + a] = numbers[a] * f / (f + m) * (1 - exp(-f - m));
                next[Math.min(a + 1, ages - 1)] += numbers[a] * exp(-f - m);
                indices[y][a == 0 ? 1 : a < 3 ? 2 : 3] += numbers[a] / 1000;
            }
            for (int i = 1; i < 4; i++) {
                indices[y][i] *= exp(noise * random.nextGaussian());
            }
            System.arraycopy(next, 0, numbers, 0, ages);
        }
        Assessment.Builder stock = Assessment.fromText(String.format(
                Locale.ROOT,
                """
                model = "tuned-vpa"
                catches = "catch"
                index_values = "indices"
                M = %.2f
                weights = %s
                maturity = %s
                catch_equation = "baranov"
                plus_group = true
                indices = { recruits.ages = [1, 1], young.ages = [2, 3], adults.ages = [4, %d] }
                """,
                m,
                IntStream.rangeClosed(1, ages).mapToObj(a -> 0.5 * a).toList(),
                IntStream.range(0, ages).mapToObj(a -> Math.min(1, a / 4.0)).toList(),
                ages));
        IntStream.range(5, ages).forEach(age -> stock.set("last_f.tied." + age + ".to", "4"));
        return stock.table(
                        "catch",
                        Stream.concat(
                                        Stream.of("year"),
                                        IntStream.rangeClosed(1, ages).mapToObj(Integer::toString))
                                .toList(),
                        catches)
                .table("indices", List.of("year", "recruits", "young", "adults"), indices)
                .build();
    }
}
