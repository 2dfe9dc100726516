package org.rorqual.internal.bench.stress;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.Assessment;
import org.rorqual.internal.stock.Survey;

/**
 * A stock for BALEEN II with one fleet, from the year 1800.
 *
 * @param extra the parameter estimated besides MSYR, K1 and cv_add: "M", "K2/K1", "first_depletion", "msyl", {@link #SURVIVAL} or none
 * @param firstDepletion the true one
 * @param catches by year, of both sexes
 * @param surveys in the order of rorqual's own data: by series, then year. The series "index" is relative
 */
record HuntedStock(
        Biology biology,
        double mortality,
        String extra,
        double firstDepletion,
        boolean cvAddEstimated,
        boolean fromAll,
        double femaleShare,
        double[] catches,
        List<Survey> surveys) {
    static final int FIRST_YEAR = 1800;
    /** The years, counted from the first, between which K changes if its ratio is estimated. */
    static final int CHANGE_FROM = 20;

    static final int CHANGE_TO = 70;

    /** That of a die-off, which strikes so many years before the last. */
    static final String SURVIVAL = "survival.flu";

    private static final int SINCE_DIE_OFF = 10;

    record Biology(
            int plusGroup,
            double age50,
            boolean byAge,
            boolean capped,
            boolean dependsOnAll,
            boolean msyOnAll,
            double msyl,
            double mostMsyr) {}

    /** A stock hunted down to between 1% and 40%, and surveyed 4 to 12 times while it recovers or overshoots. */
    static HuntedStock draw(RandomGenerator random) {
        while (true) {
            HuntedStock stock = unsurveyed(random);
            var model = new PlainBaleen(
                    stock,
                    stock.biology.mostMsyr * random.nextDouble(0.05, 0.95),
                    stock.extra.equals("K2/K1") ? random.nextDouble(0.6, 2.5) : stock.mortality);
            double nadir = 0.01 * StrictMath.pow(40, random.nextDouble());
            double low = 0;
            double high = 20;
            for (int i = 0; i < 60; i++) {
                double middle = (low + high) / 2;
                double[] total = model.totals(middle);
                boolean above = total.length > 0 && Arrays.stream(total).min().orElseThrow() > nadir * total[0];
                low = above ? low : middle;
                high = above ? middle : high;
            }
            double[] total = model.totals(high);
            if (total.length > 0 && Arrays.stream(total).min().orElseThrow() <= 0.4 * total[0]) {
                return stock.with(survey(random, total));
            }
        }
    }

    /** A stock that starts at between 3% and 60% of K, and is hunted steadily for 45 to 90 years. */
    static HuntedStock drawDepleted(RandomGenerator random) {
        while (true) {
            HuntedStock like = unsurveyed(random);
            String extra = List.of("first_depletion", "first_depletion", "msyl", SURVIVAL)
                    .get(random.nextInt(4));
            double depletion = 0.03 * StrictMath.pow(20, random.nextDouble());
            double[] catches = new double[random.nextInt(45, 90)];
            Arrays.setAll(catches, _ -> Math.rint(100 * StrictMath.exp(0.4 * random.nextGaussian())));
            var stock = new HuntedStock(
                    like.biology,
                    like.mortality,
                    extra,
                    depletion,
                    like.cvAddEstimated,
                    like.fromAll,
                    like.femaleShare,
                    catches,
                    List.of());
            var model = new PlainBaleen(
                    stock,
                    stock.biology.mostMsyr * random.nextDouble(0.05, 0.7),
                    extra.equals(SURVIVAL)
                            ? random.nextDouble(0.5, 1)
                            : extra.equals("msyl") ? stock.biology.msyl : depletion);
            double edge = Grids.root(logK -> model.totals(logK).length, 2, 18);
            double[] total = model.totals(edge + random.nextDouble(0.1, 2));
            if (total.length > 0) {
                return stock.with(survey(random, total));
            }
        }
    }

    private static HuntedStock unsurveyed(RandomGenerator random) {
        boolean msyOnAll = random.nextBoolean();
        var biology = new Biology(
                random.nextInt(15, 31),
                random.nextInt(5, 11),
                random.nextBoolean(),
                random.nextBoolean(),
                random.nextBoolean(),
                msyOnAll,
                0.05 * random.nextInt(10, 16),
                msyOnAll ? 0.08 : 0.15);
        int hunt = random.nextInt(15, 70);
        double[] catches = new double[5 + hunt + random.nextInt(25, 80)];
        double peak = random.nextDouble(0.1, 0.9) * hunt;
        double width = random.nextDouble(0.15, 1) * hunt;
        double tail = random.nextInt(3) == 0 ? random.nextDouble(1, 20) : 0;
        for (int y = 5; y < catches.length; y++) {
            double size = y < 5 + hunt ? 1000 * StrictMath.exp(-StrictMath.pow((y - 5 - peak) / width, 2)) : tail;
            catches[y] = Math.rint(size * StrictMath.exp(0.4 * random.nextGaussian()));
        }
        int kind = random.nextInt(10);
        return new HuntedStock(
                biology,
                0.01 * random.nextInt(2, 11),
                kind < 2 ? "M" : kind == 2 ? "K2/K1" : "",
                1,
                random.nextInt(5) == 0,
                random.nextBoolean(),
                random.nextInt(4) == 0 ? 0.1 * random.nextInt(4, 8) : 0.5,
                catches,
                List.of());
    }

    private static List<Survey> survey(RandomGenerator random, double[] total) {
        int count = random.nextInt(4, 13);
        int absolute = random.nextBoolean() ? count : random.nextInt(1, count - 1);
        int span = random.nextInt(15, 45);
        double cv = random.nextDouble(0.06, 0.35);
        double noise = random.nextInt(4) == 0 ? 1.6 : 1;
        List<Survey> surveys = new ArrayList<>();
        for (String series : List.of("census", "index")) {
            int[] years = random.ints(total.length - span, total.length)
                    .distinct()
                    .limit(series.equals("census") ? absolute : count - absolute)
                    .sorted()
                    .toArray();
            for (int y : years) {
                double own = cv * random.nextDouble(0.7, 1.3);
                double estimate = (series.equals("census") ? 1 : 0.4) * total[y];
                surveys.add(new Survey(
                        series,
                        "all",
                        FIRST_YEAR + y,
                        estimate * StrictMath.exp(noise * own * random.nextGaussian()),
                        own));
            }
        }
        return surveys;
    }

    HuntedStock with(List<Survey> estimates) {
        return new HuntedStock(
                biology, mortality, extra, firstDepletion, cvAddEstimated, fromAll, femaleShare, catches, estimates);
    }

    int lastYear() {
        return FIRST_YEAR + catches.length - 1;
    }

    int dieOffYear() {
        return lastYear() - SINCE_DIE_OFF;
    }

    private static String part(boolean all) {
        return all ? "1+" : "mature";
    }

    /** The stock as a user would give it, with the textbook's births and limits, which brute force has. */
    Assessment.Builder builder() {
        String toml = String.format(
                Locale.ROOT,
                """
                model = "baleen-ii"
                first_year = %d
                first_depletion = %s
                events = %s
                M = %s
                cv_add = %s
                plus_group = %d
                maturity = { age50 = %s, age95 = %s, form = "%s" }
                births = "%s"
                births_max = false
                calibrate = false
                density_dependence = "%s"
                msy_on = "%s"
                msyl = %s
                msyr_max = %s
                capacity_years = %s
                fleets.boats = { catches = "catch", scale = 2, taken_from = "%s", female_share = %s }
                surveys = { file = "surveys", q.index = %s }
                """,
                FIRST_YEAR,
                extra.equals("first_depletion") ? "'estimate'" : firstDepletion,
                extra.equals(SURVIVAL) ? "{ flu = { years = " + dieOffYear() + ", survival = 'estimate' } }" : false,
                extra.equals("M") ? "'estimate'" : mortality,
                cvAddEstimated ? "'estimate'" : 0,
                biology.plusGroup,
                biology.age50,
                biology.age50 + 3,
                biology.byAge ? "by-age" : "stage",
                biology.capped ? "capped" : "standard",
                part(biology.dependsOnAll),
                part(biology.msyOnAll),
                extra.equals("msyl") ? "'estimate'" : biology.msyl,
                biology.mostMsyr,
                extra.equals("K2/K1") ? List.of(FIRST_YEAR + CHANGE_FROM, FIRST_YEAR + CHANGE_TO) : List.of(),
                part(fromAll),
                femaleShare,
                surveys.getLast().series().equals("index") ? "'estimate'" : false);
        return Assessment.fromText(toml)
                .table(
                        "catch",
                        List.of("year", "catch"),
                        IntStream.range(0, catches.length)
                                .mapToObj(y -> new double[] {FIRST_YEAR + y, catches[y] / 2})
                                .toArray(double[][]::new))
                .table(
                        "surveys",
                        List.of("survey", "year", "estimate", "cv"),
                        surveys.stream()
                                .map(survey -> List.of(survey.series(), survey.year(), survey.estimate(), survey.cv()))
                                .toList());
    }
}
