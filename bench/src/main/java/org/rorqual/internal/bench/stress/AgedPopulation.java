package org.rorqual.internal.bench.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.table.Csv;

/** A stock for ADAPT-VPA with heavy catches, few ages, a short series and gaps, as the files that a user would give. */
record AgedPopulation(String toml, byte[] catches, byte[] surveys, boolean stockRecruitment) {
    private static final int FIRST_YEAR = 1990;

    static AgedPopulation draw(RandomGenerator random) {
        int ages = 2 * random.nextInt(2, 8);
        int years = random.nextInt(8, 26);
        int width = ages >= 8 && random.nextInt(3) == 0 ? 2 : 1;
        int adult = random.nextInt(2, ages / 2 + 2);
        boolean stockRecruitment = random.nextInt(3) == 0;
        int areas = random.nextInt(5) == 0 ? 2 : 1;
        double survival = StrictMath.exp(-random.nextDouble(0.05, 0.3));
        double harvest = random.nextDouble(0.04, stockRecruitment ? 0.2 : 0.35);
        double young = random.nextDouble(0.2, 0.9);
        double resilience = random.nextDouble(1, 4);
        double cv = random.nextDouble(0.08, 0.3);
        int aged = random.nextInt(60, 500);
        double[] numbers = IntStream.range(0, ages)
                .mapToDouble(a -> 20_000 * StrictMath.pow(survival, a))
                .toArray();
        double capacity = Arrays.stream(numbers, adult - 1, ages).sum();
        List<Integer> surveyed = random.ints(0, years)
                .distinct()
                .limit(random.nextInt(4, Math.min(years, 12) + 1))
                .boxed()
                .toList();
        boolean relative = surveyed.size() > 5 && random.nextBoolean();
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> surveys = new ArrayList<>();
        List<String> samples = new ArrayList<>();
        for (int y = 0; y < years; y++) {
            for (int area = 0; surveyed.contains(y) && area < areas; area++) {
                boolean index = relative && surveyed.indexOf(y) % 2 == 1;
                double estimate = Arrays.stream(numbers).sum() / areas * (index ? 0.4 : 1);
                surveys.add(List.of(
                        index ? "index" : "census",
                        "area" + area,
                        FIRST_YEAR + y,
                        estimate * StrictMath.exp(cv * random.nextGaussian()),
                        cv));
            }
            // After the first year, one in six has no catch and one in six no ages.
            int gap = y == 0 ? 2 : random.nextInt(6);
            double rate = gap == 0 ? 0 : harvest * random.nextDouble(0.5, 1.5);
            double[] caught = IntStream.range(0, ages)
                    .mapToDouble(a -> rate * (a < 2 ? young : 1) * numbers[a])
                    .toArray();
            catches.add(row(random, FIRST_YEAR + y, caught, aged, width));
            if (gap > 0) {
                samples.add((FIRST_YEAR + y) + " = " + (gap == 1 ? 0 : aged));
            }
            double depletion = Arrays.stream(numbers, adult - 1, ages).sum() / capacity;
            for (int a = ages - 1; a > 0; a--) {
                numbers[a] = (numbers[a - 1] - caught[a - 1]) * survival;
            }
            double expected = depletion * Math.max(0.05, 1 + resilience * (1 - StrictMath.pow(depletion, 2.39)));
            numbers[0] = 20_000
                    * (stockRecruitment ? expected : 1)
                    * StrictMath.exp((stockRecruitment ? 0.15 : 0.4) * random.nextGaussian());
        }
        String toml = String.join(
                "\n",
                "model = 'adapt-vpa'",
                "max_age = " + ages,
                "ageing_cv = " + (random.nextInt(5) == 0 ? 0.07 : 0),
                areas > 1 ? "concentration = 30" : "",
                "fleets.boats = { catches = 'catch', selectivity.steps = [2], numbers_aged = { "
                        + String.join(", ", samples) + " } }",
                "surveys = { file = 'surveys', q.index = " + (relative ? "'estimate'" : false) + " }",
                stockRecruitment
                        ? "stock_recruitment = { first_year = " + (FIRST_YEAR - random.nextInt(0, 5)) + ", adult_age = "
                                + adult + ", sampled_after = 4 }"
                        : "");
        List<String> heading = Stream.concat(
                        Stream.of("year"),
                        IntStream.range(0, ages / width)
                                .mapToObj(g -> (g * width + 1) + (width == 1 ? "" : "-" + (g + 1) * width)))
                .toList();
        return new AgedPopulation(
                toml,
                Csv.ofArrays(heading, catches),
                Csv.ofArrays(List.of("survey", "area", "year", "estimate", "cv"), surveys),
                stockRecruitment);
    }

    /** A year's catch by age group, raised from a sample of it. */
    private static List<Object> row(RandomGenerator random, int year, double[] caught, int aged, int width) {
        double total = Arrays.stream(caught).sum();
        double[] sample = caught.clone();
        if (total > 0) {
            Draws.multinomial(random, aged, sample, 0, 1, sample.length);
        }
        List<Object> row = new ArrayList<>(List.of(year));
        for (int a = 0; a < sample.length; a += width) {
            row.add(Math.rint(Arrays.stream(sample, a, a + width).sum() * total / aged));
        }
        return row;
    }
}
