package org.rorqual.internal.bench.sweep;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.table.Csv;

/** Stocks of any length, each as its files by name. The model file is {@link #MODEL}. */
public final class GeneratedStocks {
    public static final String MODEL = "model.toml";

    private static final int FIRST_YEAR = 1001;
    private static final List<String> SURVEY_HEADING = List.of("year", "estimate", "cv");

    private GeneratedStocks() {}

    /** Each model's stock at the usual length and at ten times that. */
    static Map<String, Map<String, byte[]>> all() {
        Map<String, Map<String, byte[]>> stocks = new LinkedHashMap<>();
        for (int times : List.of(1, 10)) {
            stocks.put("aged-whale-x" + times, agedWhale(60 * times, ""));
            stocks.put("hunted-whale-x" + times, huntedWhale(100 * times));
            stocks.put("tuned-fish-x" + times, fish(30 * times, "tuned-vpa"));
            stocks.put("state-space-fish-x" + times, fish(30 * times, "state-space"));
        }
        return stocks;
    }

    /** For ADAPT-VPA: 30 single ages, stock-recruitment and a survey every other year. Takes more top-level keys. */
    public static Map<String, byte[]> agedWhale(int years, String keys) {
        int ages = 30;
        var random = new RandomStream().seek(1, 0);
        double[] numbers = IntStream.range(0, ages)
                .mapToDouble(a -> 10_000 * exp(-0.08 * a))
                .toArray();
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> surveys = new ArrayList<>();
        for (int year = FIRST_YEAR; year < FIRST_YEAR + years; year++) {
            if (year % 2 == 0) {
                surveys.add(List.of(year, Arrays.stream(numbers).sum() * lognormal(random, 0.1), 0.1));
            }
            double[] caught = numbers.clone();
            Draws.multinomial(random, year % 20 < 10 ? 2000 : 500, caught, 0, 1, ages);
            catches.add(row(year, caught));
            for (int a = ages - 1; a > 0; a--) {
                numbers[a] = (numbers[a - 1] - caught[a - 1]) * exp(-0.08);
            }
            numbers[0] = 10_000 * lognormal(random, 0.1);
        }
        return files(
                keys + """
                model = "adapt-vpa"
                max_age = 30
                fleets.all.catches = "catch.csv"
                surveys.file = "surveys.csv"
                stock_recruitment = { first_year = 1001, adult_age = 7 }
                options.steady.catches.all = 500
                priors = { K1 = { log_uniform = [1e3, 1e6] }, A = { log_uniform = [0.1, 5] } }
                """,
                Map.of("catch.csv", byAge(ages, catches), "surveys.csv", Csv.ofArrays(SURVEY_HEADING, surveys)));
    }

    /** For BALEEN II: a Pella-Tomlinson stock, hunted for 30 years of each 100, with a survey every fifth year from its 60th. */
    static Map<String, byte[]> huntedWhale(int years) {
        var random = new RandomStream().seek(2, 0);
        double capacity = 20_000;
        double total = capacity;
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> surveys = new ArrayList<>();
        for (int y = 0; y < years; y++) {
            if (y >= 60 && y % 5 == 0) {
                surveys.add(List.of(FIRST_YEAR + y, total * lognormal(random, 0.15), 0.15));
            }
            double caught = y % 100 >= 20 && y % 100 < 50 ? Math.rint(0.08 * total) : 0;
            catches.add(List.of(FIRST_YEAR + y, caught));
            total += 0.04 * total * (1 - pow(total / capacity, 2.39)) - caught;
        }
        return files(
                """
                model = "baleen-ii"
                first_year = 1001
                M = 0.04
                plus_group = 30
                maturity = { age50 = 6, age95 = 8, form = "by-age" }
                msy_on = "1+"
                density_dependence = "1+"
                births = "standard"
                msyr_max = 0.07
                fleets.all = { catches = "catch.csv", taken_from = "1+" }
                surveys.file = "surveys.csv"
                priors.K1 = { log_uniform = [1e3, 1e5] }
                options.steady.catches.all = 100
                options.cla = { rule = "cla", fleet = "all" }
                """,
                Map.of(
                        "catch.csv", Csv.ofArrays(List.of("year", "catch"), catches),
                        "surveys.csv", Csv.ofArrays(SURVEY_HEADING, surveys)));
    }

    /** For either fish model: ten ages, noisy catches, and a survey of the first six. */
    static Map<String, byte[]> fish(int years, String model) {
        int ages = 10;
        int surveyed = 6;
        var random = new RandomStream().seek(3, 0);
        double[] numbers =
                IntStream.range(0, ages).mapToDouble(a -> 1e5 * exp(-0.5 * a)).toArray();
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> survey = new ArrayList<>();
        for (int y = 0; y < years; y++) {
            double level = (0.45 + 0.2 * sin(y / 5.0)) * lognormal(random, 0.08);
            double[] caught = new double[ages];
            double[] next = new double[ages];
            for (int a = 0; a < ages; a++) {
                double f = level * Math.min(1, 0.1 + 0.3 * a);
                double survival = exp(-f - 0.2);
                caught[a] = numbers[a] * (1 - survival) * f / (f + 0.2) * lognormal(random, 0.1);
                next[Math.min(a + 1, ages - 1)] += numbers[a] * survival;
            }
            for (int a = 0; a < surveyed; a++) {
                survey.add(List.of(FIRST_YEAR + y, "spring", a + 1, 0.01 * numbers[a] * lognormal(random, 0.25)));
            }
            catches.add(row(FIRST_YEAR + y, caught));
            next[0] = 1e5 * lognormal(random, 0.4);
            numbers = next;
        }
        return files(
                "model = \"" + model + "\"\n" + """
                catches = "catch.csv"
                index_values = "survey.csv"
                M = 0.2
                weights = [0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 4.9, 5.6, 6.2, 7]
                maturity = [0, 0.1, 0.5, 0.9, 1, 1, 1, 1, 1, 1]
                fbar_ages = [4, 7]
                plus_group = true
                recruitment.curve = "mean"
                options.rule = { f = 0.3, trigger = 150000 }
                """,
                Map.of(
                        "catch.csv",
                        byAge(ages, catches),
                        "survey.csv",
                        Csv.ofArrays(List.of("year", "survey", "age", "value"), survey)));
    }

    private static double lognormal(RandomStream random, double sd) {
        return exp(sd * random.nextGaussian());
    }

    private static List<Object> row(int year, double[] values) {
        return Stream.<Object>concat(Stream.of(year), Arrays.stream(values).boxed())
                .toList();
    }

    private static byte[] byAge(int ages, List<List<Object>> rows) {
        return Csv.ofArrays(
                Stream.concat(Stream.of("year"), IntStream.rangeClosed(1, ages).mapToObj(Integer::toString))
                        .toList(),
                rows);
    }

    private static Map<String, byte[]> files(String toml, Map<String, byte[]> tables) {
        Map<String, byte[]> files = new HashMap<>(tables);
        files.put(MODEL, toml.getBytes(StandardCharsets.UTF_8));
        return files;
    }
}
