package org.rorqual.internal.model.baleen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.simd.Convolution;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** Assembles BALEEN II. Its parameters are MSYR, log K1 and the ratios; its data are M, the series and the estimates. */
public final class BaleenWorkspace extends Workspace {
    private final BaleenProblem problem;
    private final Jet.Space space;
    private final Demography demography;
    private final Population population;
    private final @Nullable RecruitmentFit recruitment;
    private final @Nullable AbundanceFit abundance;
    private final @Nullable Chain chain;
    private final int seriesLength;
    private final double[] components = new double[2];
    private final double[] spare;
    private final Jet objective;
    private final Jet term;
    private double mortality;

    private BaleenWorkspace(BaleenProblem problem) {
        this.problem = problem;
        int levels = Math.max(1, problem.capacityYears().size());
        space = new Jet.Space(1 + levels);
        demography = new Demography(problem, space);
        mortality = problem.mortality();
        demography.setMortality(mortality);
        population = new Population(problem, demography, space);
        objective = space.jet();
        term = space.jet();
        spare = new double[1 + levels];
        RecruitmentSeries series = problem.recruitment();
        recruitment = series == null ? null : new RecruitmentFit(series, problem.firstYear(), population, space);
        seriesLength = series == null ? 0 : series.years().length;
        chain = Chain.of(series);

        double mostMsyr = demography.highestMsyr(problem.mostMsyr());
        registry.add(
                Parameter.real("MSYR_mature", mostMsyr / 2).within(0, mostMsyr).searchedOver(0, mostMsyr),
                problem.msyr());
        double size = startingCapacity(problem, demography);
        registry.add(Parameter.positive("K1", size).searchedOver(size / 12, 2 * size));
        for (int i = 1; i < levels; i++) {
            registry.add(Parameter.real("K" + (i + 1) + "/K1", 1).within(0, problem.mostRatio()));
        }
        registerOutputs(levels);
        abundance = problem.surveys().isEmpty() ? null : new AbundanceFit(problem, population, space, registry);
    }

    public static StockModel model(BaleenProblem problem) {
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("years", problem.firstYear() + "-" + problem.endYear());
        summary.put("ages", "0-" + (problem.ogive().length - 1) + "+, M = " + Text.number(problem.mortality()));
        IntFunction<String> caught = column -> Text.number(
                Arrays.stream(problem.catches()).mapToDouble(row -> row[column]).sum());
        summary.put("catch of the mature", caught.apply(0) + " females, " + caught.apply(1) + " males");
        summary.put("catch of ages 1+", caught.apply(2) + " females, " + caught.apply(3) + " males");
        var years = new TreeSet<>(problem.surveys().stream().map(Survey::year).toList());
        List<String> warnings = new ArrayList<>();
        String key = problem.surveys() + " " + problem.cvAdd();
        RecruitmentSeries series = problem.recruitment();
        if (series != null) {
            Arrays.stream(series.years()).forEach(years::add);
            summary.put(
                    "recruitment",
                    series.years().length + " values at age " + series.age() + ", " + series.years()[0] + "-"
                            + series.years()[series.years().length - 1]);
            key += Arrays.toString(series.years()) + Arrays.toString(series.numbers());
            if (series.source() != null) {
                series.source().warnings().forEach(warning -> warnings.add("In the source model: " + warning));
            }
        }
        problem.surveys().stream()
                .collect(Collectors.groupingBy(Survey::series, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, own) -> summary.put(
                        "survey " + name,
                        Survey.describe(own)
                                + (problem.relativeSeries().contains(name) ? "; q estimated" : "; absolute")));
        return new StockModel(
                "baleen-ii",
                () -> new BaleenWorkspace(problem),
                new StockModel.Facts(key, List.copyOf(years), summary, warnings));
    }

    /** The size that the data suggest; {@link #feasibleStart} raises it if the catches need more. */
    private static double startingCapacity(BaleenProblem problem, Demography demography) {
        RecruitmentSeries series = problem.recruitment();
        double calves = series != null
                ? Arrays.stream(series.numbers()).average().orElseThrow()
                        / (2 * series.halfWidth() + 1)
                        / demography.survivorship[series.age()]
                : problem.surveys().stream()
                                .mapToDouble(Survey::estimate)
                                .average()
                                .orElseThrow()
                        / (demography.maturePerCalf + demography.immaturePerCalf);
        return Math.max(1, calves / 2 * demography.maturePerCalf);
    }

    private void registerOutputs(int levels) {
        registry.estimate("MSYR_1plus", (_, weight, gradient) -> demography.msyrOfAll(weight, gradient));
        registry.estimate("A", (_, weight, gradient) -> demography.resilience.report(weight, gradient));
        if (problem.dependsOnAll()) {
            registry.estimate("z", (_, weight, gradient) -> demography.compensation.report(weight, gradient));
        } else {
            registry.constant("z", "it follows from msyl alone; use --set msyl", () -> demography.compensation.value());
        }
        if (chain != null) {
            registry.constant("M", "it comes from the source model", () -> mortality);
        }
        if (recruitment != null) {
            registry.restatement("sigma", recruitment::sigma);
        }
        for (int i = 1; i < levels; i++) {
            int level = i;
            registry.output(
                    Quantity.scalar("K" + (i + 1)),
                    Role.HIDDEN,
                    (_, weight, gradient) -> population.levels[level].report(weight, gradient));
        }
        List<Integer> years = IntStream.rangeClosed(problem.firstYear(), problem.endYear())
                .boxed()
                .toList();
        registry.series(
                "total", years, Role.TRAJECTORY, (y, weight, gradient) -> population.total[y].report(weight, gradient));
        RecruitmentSeries series = problem.recruitment();
        int age = series == null ? 1 : series.age();
        int half = series == null ? 0 : series.halfWidth();
        registry.series(
                "recruits",
                years.subList(half, years.size() - half),
                Role.TRAJECTORY,
                (y, weight, gradient) ->
                        population.young(age, y, y + 2 * half, term).report(weight, gradient));
        registry.series(
                "females",
                years,
                Role.TRAJECTORY,
                (y, weight, gradient) -> population.females[y].report(weight, gradient));
        registry.series(
                "K", years, Role.TRAJECTORY, (y, weight, gradient) -> population.capacity[y].report(weight, gradient));
        registry.series(
                "depletion",
                years,
                Role.TRAJECTORY,
                (y, weight, gradient) -> term.set(population.capacity[y])
                        .invert()
                        .times(population.females[y])
                        .report(weight, gradient));
    }

    private double evaluate(double[] x, int order) {
        space.setOrder(order);
        Convolution convolution = Dispatch.kernelsFor(4 * problem.years() * problem.ogive().length)
                .convolution();
        objective.set(0);
        if (!demography.setProductivity(term.setVariable(0, x[0])) || !population.project(x, convolution)) {
            return Double.POSITIVE_INFINITY;
        }
        int next = 0;
        if (recruitment != null) {
            components[next++] = recruitment.addTo(objective);
        }
        if (abundance != null) {
            components[next] = abundance.addTo(objective);
        }
        return Double.isFinite(objective.value()) ? objective.value() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        double value = evaluate(x, 1);
        for (int i = 0; i < spare.length; i++) {
            gradient[i] = value < Double.POSITIVE_INFINITY ? objective.first(i) : Double.NaN;
        }
        return value;
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        double value = evaluate(x, 2);
        int n = spare.length;
        for (int i = 0; i < n * n; i++) {
            hessian[i] = value < Double.POSITIVE_INFINITY ? objective.second(i / n, i % n) : Double.NaN;
        }
    }

    /** A larger stock can bear any catch: raises K1, or the ratios if that is held, or MSYR. */
    @Override
    public void feasibleStart(double[] x, double[] upper) {
        for (int tries = 0; tries < 100 && !Double.isFinite(objective(x, spare)); tries++) {
            boolean held = x[1] >= upper[1];
            x[1] = Math.min(upper[1], x[1] + 0.1);
            for (int i = 2; held && i < x.length; i++) {
                x[i] = Math.min(upper[i], 1.1 * x[i] + 0.01);
            }
            x[0] = held ? Math.min(upper[0], x[0] + 0.002) : x[0];
        }
    }

    @Override
    public List<String> componentNames() {
        return Stream.of(recruitment == null ? "" : "recruitment", abundance == null ? "" : "surveys")
                .filter(name -> !name.isEmpty())
                .toList();
    }

    @Override
    public void components(double[] values) {
        System.arraycopy(components, 0, values, 0, recruitment != null && abundance != null ? 2 : 1);
    }

    @Override
    public int observations() {
        return 1 + seriesLength + problem.surveys().size();
    }

    /** A chain always redraws from its source's base fit. */
    @Override
    public boolean simulatesFromCurrentPoint() {
        return chain == null;
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        observations[0] = chain == null ? mortality : chain.redraw(random, observations, 1);
        if (chain == null && recruitment != null) {
            recruitment.simulate(random, observations, 1);
        }
        if (abundance != null) {
            abundance.simulate(random, observations, 1 + seriesLength);
        }
    }

    @Override
    public void observe(double[] observations) {
        mortality = observations[0];
        demography.setMortality(mortality);
        if (recruitment != null) {
            System.arraycopy(observations, 1, recruitment.observed, 0, seriesLength);
        }
        if (abundance != null) {
            System.arraycopy(
                    observations,
                    1 + seriesLength,
                    abundance.logEstimate,
                    0,
                    problem.surveys().size());
        }
    }

    /** What the Hessian would give for sigma, had it not been replaced by its closed form. */
    @Override
    public double ownStandardError(String quantity) {
        return recruitment != null && quantity.equals("sigma")
                ? recruitment.sigma() / Math.sqrt(2 * seriesLength)
                : Double.NaN;
    }

    @Override
    public List<String> warnings() {
        return population.onCorner
                ? List.of(
                        "The optimum lies on the corner of the birth function: in some year the stock is exactly at K. Standard errors hold it there and are too small; use a profile or the bootstrap.")
                : List.of();
    }

    @Override
    public List<Table> tables() {
        Table curve = Table.of("birth-curve", "depletion", "calves_per_K");
        for (int i = 1; i <= 130; i++) {
            Jet depletion = space.jet().set(i / 100.0);
            curve.add(
                    i / 100.0,
                    2 * population.births(space.jet().set(depletion), depletion).value());
        }
        List<Table> tables = new ArrayList<>(List.of(curve));
        if (recruitment != null) {
            tables.add(recruitment.table());
        }
        if (abundance != null) {
            tables.add(abundance.table());
        }
        return tables;
    }
}
