package org.rorqual.internal.bench.calibration;

import static java.lang.StrictMath.exp;
import static org.rorqual.internal.bench.calibration.Truth.lognormal;
import static org.rorqual.internal.bench.calibration.Truth.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.model.vpa.VpaSpecification;
import org.rorqual.internal.model.vpa.VpaSpecification.FleetUse;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.stock.Abundance;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.AgeSample;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.stock.Survey;

/**
 * A stock for ADAPT-VPA, run forwards under the recorded catches with a fit's M, selectivity and overdispersion. Every cohort
 * is drawn anew: about the fit's curve where it has one, and otherwise about the fit's recruits.
 */
final class AgedTruth implements Truth {
    /** With the fit's own steps, this makes about the 0.3 of the model's random walk. */
    private static final double ABOUT_FIT_SD = 0.2;

    private static final int READ_TWICE = 300;
    private static final int FUTURE_YEARS = 60;
    private static final double FUTURE_CATCH = 5000;
    private static final double CAPACITY_SD = 0.01;

    private static final Pattern STEP = Pattern.compile("S(\\d+)-(\\d+)\\.(.+)");

    private final VpaSpecification settings;
    private final StockData recorded;
    private final Map<String, Double> fitted;
    private final Map<String, Double> shares;
    private final double cvAdd;
    private final double ageingCv;
    private final int firstYear;
    private final int ages;
    private final double[][] fittedNumbers;
    private final double[][] removals;
    private final double[] capacity;
    private final List<List<Map<String, Object>>> compositions;

    /** Takes the areas' Dirichlet from the estimates {@code shares}, an error that the surveys' CVs leave out, and that of an age reading. */
    AgedTruth(
            VpaSpecification settings,
            StockData recorded,
            Fit fit,
            Map<String, Double> shares,
            double cvAdd,
            double ageingCv) {
        this.settings = settings;
        this.recorded = recorded;
        this.shares = shares;
        this.cvAdd = cvAdd;
        this.ageingCv = ageingCv;
        fitted = fit.values();
        ages = settings.maxAge();
        List<Map<String, Object>> rows = Truth.table(fit, "numbers-at-age");
        firstYear = (int) number(rows.getFirst(), "year");
        fittedNumbers = rows.stream()
                .map(row -> IntStream.rangeClosed(1, ages)
                        .mapToDouble(age -> number(row, "age" + age))
                        .toArray())
                .toArray(double[][]::new);
        removals = new double[rows.size()][ages + 1];
        for (FleetUse fleet : settings.fleets()) {
            for (int year = Math.max(firstYear, fleet.firstYear());
                    year <= Math.min(lastYear(), fleet.lastYear());
                    year++) {
                for (var table : recorded.fleet(fleet.name()).atAge()) {
                    table.spread(year, removals[year - firstYear]);
                }
            }
        }
        capacity = IntStream.rangeClosed(firstYear, lastYear())
                .filter(_ -> settings.stockRecruitment() != null)
                .mapToDouble(year -> Truth.value(fit, "K[" + year + "]"))
                .toArray();
        compositions = List.copyOf(Truth.table(fit, "compositions").stream()
                .collect(Collectors.groupingBy(
                        row -> row.get("fleet") + " " + row.get("year"), LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private int lastYear() {
        return firstYear + fittedNumbers.length - 1;
    }

    @Override
    public Drawn draw(RandomGenerator random) {
        double[][] numbers = project(random);
        // The recorded catches rule out a stock that lacks them.
        while (Arrays.stream(numbers).flatMapToDouble(Arrays::stream).anyMatch(each -> each < 0)) {
            numbers = project(random);
        }
        Map<String, Double> values = new LinkedHashMap<>(fitted);
        // Trends and ratios of the series belong to the fit, and not to this stock.
        values.keySet().removeIf(name -> name.contains("["));
        values.put("total[last]", Arrays.stream(numbers[numbers.length - 1]).sum());
        List<Abundance> estimates = survey(numbers, values, random);
        StockData data = recorded.withEstimates(estimates).withSamples(sample(numbers, random));
        if (ageingCv > 0) {
            values.put("ageing_cv", ageingCv);
            data = data.withPairs(readTwice(numbers[numbers.length - 1], random));
        }
        StockRecruitment curve = settings.stockRecruitment();
        double[] future = curve == null ? new double[0] : future(curve, numbers[numbers.length - 1], random);
        return new Drawn(data, values, year -> future[year - lastYear()]);
    }

    /** Depletion from the last year on, as K walks on and the scientific fleet takes the I-stock's option "high". */
    private double[] future(StockRecruitment curve, double[] last, RandomGenerator random) {
        double survival = exp(-Truth.of(fitted, "M"));
        double[] selected = IntStream.rangeClosed(1, ages)
                .mapToDouble(age -> selectivity("scientific", age))
                .toArray();
        double[] depletion = new double[FUTURE_YEARS + 1];
        double[] numbers = last.clone();
        double k = capacity[capacity.length - 1];
        for (int y = 0; y < depletion.length; y++) {
            depletion[y] = Arrays.stream(numbers, 6, ages).sum() / 2 / k;
            double recruits = expected(curve, numbers, k, survival) * lognormal(random, curve.mostSd());
            double exploitable = IntStream.range(0, ages)
                    .mapToDouble(a -> selected[a] * numbers[a])
                    .sum();
            for (int a = ages - 1; a > 0; a--) {
                double taken = y == 0
                        ? removals[removals.length - 1][a]
                        : Math.min(0.95, FUTURE_CATCH / exploitable) * selected[a - 1] * numbers[a - 1];
                numbers[a] = Math.max(0, numbers[a - 1] - taken) * survival;
            }
            numbers[0] = recruits;
            k *= lognormal(random, CAPACITY_SD);
        }
        return depletion;
    }

    private double[][] project(RandomGenerator random) {
        double survival = exp(-Truth.of(fitted, "M"));
        double[][] numbers = new double[fittedNumbers.length][ages];
        numbers[0] = fittedNumbers[0].clone();
        for (int y = 1; y < numbers.length; y++) {
            for (int a = 1; a < ages; a++) {
                // Cohorts that the fit counts as zero lose nothing.
                numbers[y][a] =
                        numbers[y - 1][a - 1] == 0 ? 0 : (numbers[y - 1][a - 1] - removals[y - 1][a]) * survival;
            }
            StockRecruitment curve = settings.stockRecruitment();
            numbers[y][0] = curve == null
                    ? fittedNumbers[y][0] * lognormal(random, ABOUT_FIT_SD)
                    : expected(curve, numbers[y - 1], capacity[y - 1], survival)
                            * lognormal(random, sd(curve, firstYear + y));
        }
        return numbers;
    }

    /** The bundled stocks are adult at 7. */
    private double expected(StockRecruitment curve, double[] numbers, double k, double survival) {
        double females = Arrays.stream(numbers, 6, ages).sum() / 2;
        double perRecruit = IntStream.range(6, ages)
                        .mapToDouble(a -> StrictMath.pow(survival, a))
                        .sum()
                / 2;
        return females
                / perRecruit
                * Math.max(0.01, 1 + Truth.of(fitted, "A") * (1 - StrictMath.pow(females / k, curve.compensation())));
    }

    private double sd(StockRecruitment curve, int cohort) {
        long sampled = compositions.stream()
                .filter(rows -> {
                    double age = number(rows.getFirst(), "year") - cohort + 1;
                    return age >= number(rows.getFirst(), "first_age") && age <= number(rows.getLast(), "last_age");
                })
                .count();
        return curve.leastSd()
                + (curve.mostSd() - curve.leastSd()) * Math.min(sampled, curve.samples()) / curve.samples();
    }

    /** Also notes the true shares. */
    private List<Abundance> survey(double[][] numbers, Map<String, Double> values, RandomGenerator random) {
        List<String> areas = settings.areas();
        Map<Integer, double[]> byYear = new HashMap<>();
        List<Abundance> estimates = new ArrayList<>();
        for (Abundance each : recorded.estimates()) {
            Survey survey = each.survey();
            double[] drawn = byYear.computeIfAbsent(survey.year(), _ -> drawShares(random));
            double share = drawn[areas.indexOf(survey.area())];
            double q = settings.catchability().getOrDefault(survey.series(), fitted.getOrDefault("q", 1.0));
            double total = Arrays.stream(numbers[survey.year() - firstYear]).sum();
            estimates.add(each.of(q * share * total * lognormal(random, StrictMath.hypot(survey.cv(), cvAdd))));
            if (areas.size() > 1) {
                values.put("mean_share." + survey.area(), Truth.of(shares, "mean_share." + survey.area()));
                values.put("share." + survey.area() + "[" + survey.year() + "]", share);
            }
        }
        return estimates;
    }

    private double[] drawShares(RandomGenerator random) {
        double[] drawn = settings.areas().stream()
                .mapToDouble(area -> Draws.gamma(
                        random, shares.getOrDefault("u." + area, shares.getOrDefault("concentration", 1.0))))
                .toArray();
        double sum = Arrays.stream(drawn).sum();
        return Arrays.stream(drawn).map(each -> each / sum).toArray();
    }

    private List<AgeSample> sample(double[][] numbers, RandomGenerator random) {
        List<AgeSample> samples = new ArrayList<>();
        for (List<Map<String, Object>> rows : compositions) {
            String fleet = String.valueOf(rows.getFirst().get("fleet"));
            int year = (int) number(rows.getFirst(), "year");
            double aged = number(rows.getFirst(), "aged");
            List<AgeGroup> groups = rows.stream()
                    .map(row -> new AgeGroup((int) number(row, "first_age"), (int) number(row, "last_age")))
                    .toList();
            double[] counts = groups.stream()
                    .mapToDouble(group -> IntStream.rangeClosed(1, ages)
                            .filter(age -> readInto(group, age) > 0)
                            .mapToDouble(age ->
                                    readInto(group, age) * selectivity(fleet, age) * numbers[year - firstYear][age - 1])
                            .sum())
                    .toArray();
            long size = Math.max(1, Math.round(aged * Truth.of(fitted, "lambda." + fleet)));
            Draws.multinomial(random, size, counts, 0, 1, counts.length);
            for (int g = 0; g < counts.length; g++) {
                samples.add(new AgeSample(fleet, year, "", "", groups.get(g), counts[g] * aged / size));
            }
        }
        return samples;
    }

    private double readInto(AgeGroup group, int age) {
        if (ageingCv == 0) {
            return age >= group.first() && age <= group.last() ? 1 : 0;
        }
        return new NormalDistribution(null, age, ageingCv * age)
                .probability(group.first() == 1 ? Double.NEGATIVE_INFINITY : group.first() - 0.5, group.last() + 0.5);
    }

    /** Animals of the last year's stock, whose ages are far from the flat spread that the likelihood takes. */
    private List<AgePair> readTwice(double[] numbers, RandomGenerator random) {
        double[] animals = numbers.clone();
        Draws.multinomial(random, READ_TWICE, animals, 0, 1, ages);
        IntUnaryOperator read = age -> (int) Math.max(1, Math.round(age * (1 + ageingCv * random.nextGaussian())));
        List<AgePair> pairs = new ArrayList<>();
        for (int age = 1; age <= ages; age++) {
            for (int i = 0; i < animals[age - 1]; i++) {
                pairs.add(new AgePair("ageing_pairs", read.applyAsInt(age), read.applyAsInt(age), 1));
            }
        }
        return pairs;
    }

    private double selectivity(String fleet, int age) {
        for (var each : fitted.entrySet()) {
            Matcher step = STEP.matcher(each.getKey());
            if (step.matches()
                    && step.group(3).equals(fleet)
                    && age >= Integer.parseInt(step.group(1))
                    && age <= Integer.parseInt(step.group(2))) {
                return each.getValue();
            }
        }
        return 1;
    }
}
