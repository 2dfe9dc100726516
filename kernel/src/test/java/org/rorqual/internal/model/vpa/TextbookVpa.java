package org.rorqual.internal.model.vpa;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.pow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.rorqual.internal.model.BruteForce;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Knot;
import org.rorqual.internal.model.vpa.VpaSpecification.Line;
import org.rorqual.internal.model.vpa.VpaSpecification.Logistic;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.Ageing;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.Survey;

/** ADAPT-VPA as docs/models.md writes it, by year and age, sharing no code with the engine. Parameters go by name. */
final class TextbookVpa {
    private final VpaProblem problem;
    private final Map<String, Double> value;
    private final int first;
    private final int ages;
    private final double[][] numbers;
    /** By cohort, the years in which it was sampled. */
    private final Map<Integer, Set<Integer>> sampled = new HashMap<>();

    final Map<String, Double> lambda = new HashMap<>();

    TextbookVpa(VpaProblem problem, Map<String, Double> parameters, int firstCatch) {
        this.problem = problem;
        value = parameters;
        ages = problem.settings().maxAge();
        StockRecruitment settings = problem.settings().stockRecruitment();
        first = settings == null ? firstCatch - problem.settings().fitAge() + 1 : settings.firstYear();
        numbers = new double[problem.lastYear() + 1][ages + 1];
        for (int born = settings == null ? first : first + 1; born <= problem.lastYear(); born++) {
            int oldest = Math.min(ages, problem.lastYear() - born + 1);
            double survivors = value.get("survivors[" + born + "]") * survivorship(oldest);
            for (int a = oldest; a >= 1; a--) {
                numbers[born + a - 1][a] = survivors + removed(born + a - 1, a);
                survivors = numbers[born + a - 1][a] * exp(mortality(a - 1));
            }
        }
        for (int start = 1; settings != null && start <= ages; start++) {
            numbers[first][start] = survivorship(start) * value.get("K1") / phi(first);
            for (int a = start, y = first; a < ages && y < problem.lastYear(); a++, y++) {
                numbers[y + 1][a + 1] = (removed(y, a) > 0 ? floor(numbers[y][a] - removed(y, a), 1) : numbers[y][a])
                        * exp(-mortality(a));
            }
        }
    }

    private static double floor(double x, double f) {
        return x >= f ? x : f / (2 - x / f);
    }

    private double mortality(int age) {
        List<Knot> knots = problem.settings().mortality().knots();
        double rate = value.get(knots.getFirst().rate());
        for (int i = 1; i < knots.size(); i++) {
            double along = Math.clamp(
                    (age - knots.get(i - 1).age())
                            / (double) (knots.get(i).age() - knots.get(i - 1).age()),
                    0,
                    1);
            rate += along
                    * (value.get(knots.get(i).rate())
                            - value.get(knots.get(i - 1).rate()));
        }
        return problem.settings().mortality().siler()
                ? rate
                        + value.get("young") * exp(-(age - 1) / span("young_years"))
                        + value.get("old") * exp((age - ages) / span("old_years"))
                : rate;
    }

    private double span(String name) {
        return problem.settings().mortality().fixed().getOrDefault(name, value.get(name));
    }

    private double survivorship(int age) {
        return exp(-IntStream.range(1, age).mapToDouble(this::mortality).sum());
    }

    private double adult(int year, int age) {
        var knots = List.copyOf(
                problem.settings().stockRecruitment().adultAge().knots().entrySet());
        int when = problem.settings().stockRecruitment().adultAge().byCohort() ? year - age : year;
        double firstBirth = knots.getFirst().getValue();
        for (int i = 1; i < knots.size(); i++) {
            double along = (when - knots.get(i - 1).getKey())
                    / (double) (knots.get(i).getKey() - knots.get(i - 1).getKey());
            firstBirth += Math.clamp(along, 0, 1)
                    * (knots.get(i).getValue() - knots.get(i - 1).getValue());
        }
        return Math.clamp(age + 1 - firstBirth, 0, 1);
    }

    private double phi(int year) {
        return 0.5
                * IntStream.rangeClosed(1, ages)
                        .mapToDouble(a -> adult(year, a) * survivorship(a))
                        .sum();
    }

    double females(int year) {
        return 0.5
                * IntStream.rangeClosed(1, ages)
                        .mapToDouble(a -> adult(year, a) * numbers[year][a])
                        .sum();
    }

    private static double caught(Fleet fleet, int year, int age) {
        CatchAtAge table = fleet.catches().getFirst();
        int width = table.groups().getFirst().last();
        return year < Math.max(fleet.firstYear(), table.firstYear()) || year > fleet.lastYear()
                ? 0
                : table.counts()[year - table.firstYear()][(age - 1) / width] / width;
    }

    private double removed(int year, int age) {
        return problem.fleets().stream()
                .mapToDouble(fleet -> caught(fleet, year, age))
                .sum();
    }

    private double selectivity(Fleet fleet, int age) {
        if (fleet.sampling().selectivity() instanceof Logistic form) {
            double logistic =
                    1 / (1 + pow(19, (value.get("age50." + fleet.name()) - age) / value.get("width." + fleet.name())));
            return form.decline() == null
                    ? logistic
                    : logistic
                            * exp(-value.get("decline." + fleet.name())
                                    * Math.max(0, age - form.decline().from()));
        }
        var form = (Steps) fleet.sampling().selectivity();
        int from = 1;
        for (int to : form.lastAges()) {
            if (age <= to) {
                return value.get("S" + from + "-" + to + "." + fleet.name());
            }
            from = to + 1;
        }
        Line line = form.line();
        return line == null || age < line.from() || age > line.to()
                ? 1
                : 1
                        + (value.get("S" + line.at() + "." + line.owner()) - 1)
                                * (line.to() - age)
                                / (line.to() - line.at());
    }

    double total(int year) {
        return Arrays.stream(numbers[year]).sum();
    }

    /** The objective with every lambda at 1. Also fills in the lambda that the residuals give. */
    double objective() {
        double sum = surveys()
                + problem.pairs().stream().mapToDouble(this::readTwice).sum()
                + problem.fleets().stream()
                        .filter(fleet -> fleet.sampling() != null)
                        .mapToDouble(this::compositions)
                        .sum();
        if (problem.settings().stockRecruitment() != null) {
            return sum + stockRecruitment(problem.settings().stockRecruitment());
        }
        boolean grouped = problem.fleets()
                        .getFirst()
                        .catches()
                        .getFirst()
                        .groups()
                        .getFirst()
                        .last()
                > 1;
        for (int y = first + 1; grouped && y <= problem.lastYear(); y++) {
            sum += pow(log(numbers[y][1] / numbers[y - 1][1]) / 0.3, 2) / 2;
        }
        return sum;
    }

    /** The probability that a true age is read from one bound to another. */
    private double between(Ageing.Reader reader, double from, double to, int age) {
        double mean = age * (1 + reader.error().bias);
        double sd =
                mean * (reader.parameter() == null ? reader.cv() : value.getOrDefault(reader.parameter(), Double.NaN));
        var normal = new NormalDistribution(null, 0, sd);
        double low = from < 1.5 ? Double.NEGATIVE_INFINITY : from - mean;
        return low > 0
                ? normal.cumulativeProbability(-low) - normal.cumulativeProbability(mean - to)
                : normal.cumulativeProbability(to - mean) - normal.cumulativeProbability(low);
    }

    private double readTwice(AgePair pair) {
        Ageing.Reader reader = problem.settings().readTwice().get(pair.table());
        int one = Math.max(1, pair.first());
        int other = Math.max(1, pair.second());
        double both = 0;
        double any = 0;
        for (int t = 1; t <= ages; t++) {
            double first = between(reader, one - 0.5, one + 0.5, t);
            any += first;
            both += first
                    * (other > ages
                            ? between(reader, ages + 0.5, Double.POSITIVE_INFINITY, t)
                            : between(reader, other - 0.5, other + 0.5, t));
        }
        return one > ages ? 0 : -pair.animals() * log(both / any);
    }

    private double readAs(Fleet fleet, int year, int read, int age) {
        List<Ageing.Block> blocks = fleet.sampling().ageing().blocks();
        Ageing.Block own = blocks.getFirst();
        for (Ageing.Block block : blocks) {
            own = block.firstYear() <= year ? block : own;
        }
        if (own.estimated() != null) {
            return between(own.estimated(), read - 0.5, read + 0.5, age);
        }
        return own.matrix() == null ? (read == age ? 1 : 0) : own.matrix()[read - 1][age - 1];
    }

    private double compositions(Fleet fleet) {
        int width = fleet.catches().getFirst().groups().getFirst().last();
        double sum = 0;
        List<Double> dispersion = new ArrayList<>();
        for (int y = Math.max(first, fleet.sampling().firstYear()); y <= problem.lastYear(); y++) {
            double[] observed = new double[ages];
            double[] expected = new double[ages];
            for (int a = fleet.sampling().firstAge(); a <= problem.settings().fitAge(); a++) {
                observed[(a - 1) / width] += caught(fleet, y, a);
                for (int t = 1; t <= ages; t++) {
                    expected[(a - 1) / width] += readAs(fleet, y, a, t) * selectivity(fleet, t) * numbers[y][t];
                }
            }
            double catchTotal = Arrays.stream(observed).sum();
            if (catchTotal == 0 || fleet.sampling().unagedYears().contains(y)) {
                continue;
            }
            double n = fleet.numbersAged().getOrDefault(y, catchTotal);
            double squares = 0;
            double variance = 0;
            for (int g = 0; g < ages; g++) {
                double r = observed[g] / catchTotal;
                double p = expected[g] / Arrays.stream(expected).sum();
                sum -= r > 0 ? n * r * log(p / r) : 0;
                squares += (r - p) * (r - p);
                variance += p * (1 - p);
            }
            dispersion.add(n * squares / variance);
            for (int a = fleet.sampling().firstAge(); a <= problem.settings().fitAge(); a++) {
                sampled.computeIfAbsent(y - a + 1, _ -> new HashSet<>()).add(y);
            }
        }
        lambda.put(
                fleet.name(),
                Math.min(
                        1,
                        1
                                / dispersion.stream()
                                        .mapToDouble(Double::doubleValue)
                                        .average()
                                        .orElseThrow()));
        return sum;
    }

    private double share(int year, String area) {
        ToDoubleFunction<String> odds = name -> exp(value.getOrDefault(
                "logit." + name + (problem.settings().concentration() == null ? "" : "[" + year + "]"), 0.0));
        return odds.applyAsDouble(area)
                / problem.settings().areas().stream().mapToDouble(odds).sum();
    }

    private double surveys() {
        ToDoubleFunction<Survey> logRatio =
                survey -> log(survey.estimate() / (share(survey.year(), survey.area()) * total(survey.year())));
        ToDoubleFunction<Survey> precision = survey ->
                1 / (pow(survey.cv(), 2) + pow(problem.settings().cvAdd().value(), 2));
        double sum = 0;
        for (Survey survey : problem.surveys()) {
            List<Survey> series = problem.surveys().stream()
                    .filter(other -> other.series().equals(survey.series()))
                    .toList();
            double logQ = problem.catchability().containsKey(survey.series())
                    ? log(problem.catchability().get(survey.series()))
                    : series.stream()
                                    .mapToDouble(
                                            other -> logRatio.applyAsDouble(other) * precision.applyAsDouble(other))
                                    .sum()
                            / series.stream().mapToDouble(precision).sum();
            sum += pow(logRatio.applyAsDouble(survey) - logQ, 2) * precision.applyAsDouble(survey) / 2;
        }
        if (problem.settings().areas().size() > 1 && problem.settings().concentration() != null) {
            ToDoubleFunction<String> u = area -> value.getOrDefault(
                    "u." + area, problem.settings().concentration().value());
            for (int year :
                    problem.surveys().stream().map(Survey::year).distinct().toList()) {
                sum -= Gamma.logGamma(
                        problem.settings().areas().stream().mapToDouble(u).sum());
                sum += problem.settings().areas().stream()
                        .mapToDouble(area -> Gamma.logGamma(u.applyAsDouble(area))
                                - (u.applyAsDouble(area) - 1) * log(share(year, area)))
                        .sum();
            }
        }
        return sum;
    }

    private double stockRecruitment(StockRecruitment settings) {
        IntToDoubleFunction e = year -> value.getOrDefault("e[" + year + "]", 0.0);
        List<Integer> knots = settings.capacityYears();
        double sum = 0;
        for (int y = first; y < problem.lastYear(); y++) {
            double capacity = value.get("K1");
            for (int i = 1; i < knots.size(); i++) {
                double along = Math.clamp((y - knots.get(i - 1)) / (double) (knots.get(i) - knots.get(i - 1)), 0, 1);
                capacity +=
                        (value.get("K" + (i + 1)) - value.get("K" + i)) * pow(along, i == 1 ? value.get("gamma") : 1);
            }
            double females = females(y);
            double predicted = females
                    / phi(y)
                    * floor(
                            1
                                    + value.get("A")
                                            * (1
                                                    - pow(
                                                            females / (capacity * exp(e.applyAsDouble(y))),
                                                            settings.compensation())),
                            0.01);
            double sd = settings.leastSd()
                    + (settings.mostSd() - settings.leastSd())
                            * Math.min(sampled.getOrDefault(y + 1, Set.of()).size(), settings.samples())
                            / settings.samples();
            sum += pow(log(numbers[y + 1][1] / predicted) / sd, 2) / 2;
            sum += settings.capacitySd() > 0
                    ? pow((e.applyAsDouble(y + 1) - e.applyAsDouble(y)) / settings.capacitySd(), 2) / 2
                    : 0;
        }
        return sum;
    }

    /** The harvest rate with the highest equilibrium yield, by brute force; uniform if the fleet is null. */
    double msyr(Fleet fleet) {
        StockRecruitment settings = problem.settings().stockRecruitment();
        double[] selected = IntStream.rangeClosed(0, ages)
                .mapToDouble(a -> fleet == null ? 1 : a == 0 ? 0 : selectivity(fleet, a))
                .toArray();
        double[] survival = IntStream.rangeClosed(0, ages)
                .mapToDouble(a -> exp(-mortality(a)))
                .toArray();
        double unfished = 2 * phi(problem.lastYear());
        double most = 1 / Arrays.stream(selected).max().orElseThrow();
        return BruteForce.maximum(
                rate -> {
                    double alive = 1;
                    double adults = 0;
                    double yield = 0;
                    for (int a = 1; a <= ages; a++) {
                        adults += adult(problem.lastYear(), a) * alive;
                        yield += rate * selected[a] * alive;
                        alive *= (1 - rate * selected[a]) * survival[a];
                    }
                    return yield
                            / adults
                            * pow(
                                    Math.max(0, 1 - (unfished / adults - 1) / value.get("A")),
                                    1 / settings.compensation());
                },
                most);
    }
}
