package org.rorqual.internal.model.tanaka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Caveats;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.LabelledData;
import org.rorqual.internal.model.capability.OwnErrors;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.capability.Tabulated;
import org.rorqual.internal.model.survey.SurveyTable;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Trend;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Variance;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.Survey;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity.Range;

/**
 * The likelihood of one model of the trend, and the average mortality {@code M = X - r} that follows. Each ln estimate is
 * normal about {@code level[stratum] + r time}, with variance {@code cv^2 + v[stratum]^2}. Each stratum has its own level,
 * which is the same model as a total with a fixed share per stratum. The additional variance is estimated as a variance,
 * so that zero is an ordinary bound.
 */
final class TanakaWorkspace extends Workspace implements Diagnostics, Tabulated, OwnErrors {
    private static final long SEED = 2006;
    private static final String OUTSIDE = "X lies outside the likelihood; use the standard error or a bootstrap";

    private final TanakaProblem problem;
    private final Trend trend;
    private final List<Table> fixedTables;
    private final AgeSamples samples;
    private final int strata;
    private final int firstYear;
    private final int rate;
    private final int[] extra;
    private final double[] point;
    private final double[] residual;
    private final double[] variance;
    private final double[] slopeWeights;
    private final double[] spare;
    private double value;
    private boolean resampled;

    TanakaWorkspace(TanakaProblem problem, Trend trend, List<Table> fixedTables) {
        this.problem = problem;
        this.trend = trend;
        this.fixedTables = fixedTables;
        samples = new AgeSamples(problem);
        strata = problem.settings().strata().size();
        firstYear = Arrays.stream(samples.years).min().orElseThrow();
        for (int k = 0; k < strata; k++) {
            registry.add(
                    Parameter.positive("N." + problem.settings().strata().get(k), Elementary.exp(samples.data[k])));
        }
        rate = registry.add(Parameter.real("r", 0), trend.freeRate() ? null : 0.0);
        extra = new int[strata];
        for (int k = 0; k < strata; k++) {
            String name = trend.variance() == Variance.SEPARATE
                    ? "v2." + problem.settings().strata().get(k)
                    : "v2";
            extra[k] = k > 0 && trend.variance() != Variance.SEPARATE
                    ? extra[0]
                    : registry.add(
                            Parameter.real(name, 0.05).within(0, 100).searchedOver(0, 0.5),
                            trend.variance() == Variance.NONE ? 0.0 : null);
        }
        point = new double[registry.size()];
        spare = new double[registry.size()];
        residual = new double[samples.surveys];
        variance = new double[samples.surveys];
        slopeWeights = new double[samples.surveys];
        registerOutputs();
        offer(Diagnostics.class, this);
        offer(Tabulated.class, this);
        offer(OwnErrors.class, this);
        offer(LabelledData.class, () -> new AgeSamples(problem).labelled());
        offer(
                Caveats.class,
                Caveats.noPosterior("X, and with it M, lies outside the likelihood of this method; use bootstrap"));
    }

    private void registerOutputs() {
        for (int b : problem.settings().lowerAges()) {
            registry.constant(name("M", b), OUTSIDE, () -> samples.x(samples.data, b) - rate());
            registry.constant(name("X", b), OUTSIDE, () -> samples.x(samples.data, b));
        }
        registry.estimate("N1", Range.POSITIVE, (_, weight, gradient) -> total(0, weight, gradient));
        for (int k = 0; strata > 1 && k < strata; k++) {
            int stratum = k;
            registry.estimate(
                    "share." + problem.settings().strata().get(k), Range.NOT_NEGATIVE, (_, weight, gradient) -> {
                        double total = total(0, 0, null);
                        double share = abundance(stratum, 0, weight / total, gradient) / total;
                        total(0, -weight * share / total, gradient);
                        return share;
                    });
        }
        List<Integer> years = IntStream.rangeClosed(
                        firstYear, Arrays.stream(samples.years).max().orElseThrow())
                .boxed()
                .toList();
        registry.series("total", years, Role.TRAJECTORY, this::total);
        for (int k = 0; strata > 1 && k < strata; k++) {
            int stratum = k;
            registry.series(
                    "total." + problem.settings().strata().get(k),
                    years,
                    Role.DETAIL,
                    (time, weight, gradient) -> abundance(stratum, time, weight, gradient));
        }
    }

    private String name(String quantity, int lowerAge) {
        return lowerAge == problem.settings().lowerAges().getFirst() ? quantity : quantity + "." + lowerAge;
    }

    private double abundance(int stratum, int time, double weight, double @Nullable [] gradient) {
        double abundance = Elementary.exp(point[stratum] + point[rate] * time);
        if (gradient != null) {
            gradient[stratum] += weight * abundance;
            gradient[rate] += weight * abundance * time;
        }
        return abundance;
    }

    private double total(int time, double weight, double @Nullable [] gradient) {
        double sum = 0;
        for (int k = 0; k < strata; k++) {
            sum += abundance(k, time, weight, gradient);
        }
        return sum;
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        System.arraycopy(x, 0, point, 0, point.length);
        Arrays.fill(gradient, 0, point.length, 0);
        value = 0;
        for (int i = 0; i < residual.length; i++) {
            int time = samples.years[i] - firstYear;
            residual[i] = samples.data[i] - x[i % strata] - x[rate] * time;
            variance[i] = samples.samplingVariance[i] + x[extra[i % strata]];
            double pull = residual[i] / variance[i];
            value += (Elementary.log(2 * Math.PI * variance[i]) + pull * residual[i]) / 2;
            gradient[i % strata] -= pull;
            gradient[rate] -= pull * time;
            gradient[extra[i % strata]] += (1 / variance[i] - pull * pull) / 2;
        }
        return Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        objective(x, spare);
        int n = point.length;
        Arrays.fill(hessian, 0, n * n, 0);
        for (int i = 0; i < residual.length; i++) {
            int level = i % strata;
            int v = extra[level];
            double time = samples.years[i] - firstYear;
            double precision = 1 / variance[i];
            double cross = residual[i] * precision * precision;
            hessian[level * n + level] += precision;
            hessian[rate * n + rate] += precision * time * time;
            hessian[v * n + v] += cross * residual[i] * precision - precision * precision / 2;
            addPair(hessian, level, rate, precision * time);
            addPair(hessian, level, v, cross);
            addPair(hessian, rate, v, cross * time);
        }
    }

    private void addPair(double[] hessian, int i, int j, double term) {
        hessian[i * point.length + j] += term;
        hessian[j * point.length + i] += term;
    }

    /** The r in M. Where r = 0 was chosen its uncertainty still counts, so a replicate takes its own regression slope. */
    private double rate() {
        return trend.freeRate() || !resampled ? point[rate] : slope(samples.data);
    }

    /** Fills the weights of the regression of log abundance on time, with a level per stratum; returns its variance. */
    private double regress() {
        double spread = 0;
        for (int k = 0; k < strata; k++) {
            double weight = 0;
            double mean = 0;
            for (int i = k; i < variance.length; i += strata) {
                weight += 1 / variance[i];
                mean += (samples.years[i] - firstYear) / variance[i];
            }
            for (int i = k; i < variance.length; i += strata) {
                double time = samples.years[i] - firstYear - mean / weight;
                slopeWeights[i] = time / variance[i];
                spread += time * slopeWeights[i];
            }
        }
        return 1 / spread;
    }

    private double slope(double[] data) {
        double scale = regress();
        double sum = 0;
        for (int i = 0; i < slopeWeights.length; i++) {
            sum += slopeWeights[i] * data[i];
        }
        return sum * scale;
    }

    @Override
    public double ownStandardError(String quantity) {
        for (int b : problem.settings().lowerAges()) {
            if (quantity.equals(name("M", b)) || quantity.equals(name("X", b))) {
                double[] moments = bootstrap(b);
                double se = Math.sqrt(quantity.startsWith("X") ? moments[0] : moments[0] + regress() - 2 * moments[1]);
                return Double.isNaN(se) ? Double.POSITIVE_INFINITY : se;
            }
        }
        return Double.NaN;
    }

    /** The variance of X, its covariance with r, and the number of draws that leave X undefined. */
    private double[] bootstrap(int lowerAge) {
        var random = new RandomStream().seek(SEED, 0);
        double[] drawn = new double[samples.data.length];
        List<double[]> pairs = new ArrayList<>();
        for (int i = 0; i < problem.settings().draws(); i++) {
            samples.resample(random, drawn);
            pairs.add(new double[] {samples.x(drawn, lowerAge), slope(drawn)});
        }
        pairs.removeIf(pair -> Double.isNaN(pair[0]));
        if (pairs.size() < 2) {
            return new double[] {Double.NaN, Double.NaN, problem.settings().draws() - pairs.size()};
        }
        var matrix = new org.apache.commons.math3.stat.correlation.Covariance(pairs.toArray(double[][]::new))
                .getCovarianceMatrix();
        return new double[] {
            matrix.getEntry(0, 0), matrix.getEntry(0, 1), problem.settings().draws() - pairs.size()
        };
    }

    @Override
    public String objection() {
        return "";
    }

    @Override
    public double sdsr() {
        return Math.sqrt(IntStream.range(0, residual.length)
                        .mapToDouble(i -> residual[i] * residual[i] / variance[i])
                        .sum()
                / residual.length);
    }

    /** A trend that was chosen for having fewer variances has still used the residuals to test for each. */
    @Override
    public Scatter scatter() {
        int sigmas = problem.settings().trends().stream()
                .mapToInt(each -> switch (each.variance()) {
                    case SEPARATE -> strata;
                    case COMMON -> 1;
                    case NONE -> 0;
                })
                .max()
                .orElseThrow();
        Set<String> names = Arrays.stream(extra)
                .mapToObj(registry.parameters()::get)
                .map(Parameter::name)
                .collect(Collectors.toSet());
        return new Scatter(sigmas, residual.length, 0, 1, names);
    }

    @Override
    public String howToWidenErrors() {
        return "Choose a trend model with additional variance";
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (int b : problem.settings().lowerAges()) {
            int undefined = (int) bootstrap(b)[2];
            if (undefined > 0) {
                warnings.add("In " + undefined + " of the " + problem.settings().draws()
                        + " draws behind the standard error of "
                        + name("M", b)
                        + ", a round had no animal old enough. "
                        + (undefined < problem.settings().draws() - 1
                                ? "The standard error leaves them out and is too small."
                                : "It therefore has none."));
            }
        }
        return warnings;
    }

    @Override
    public List<String> componentNames() {
        return List.of("surveys");
    }

    @Override
    public void components(double[] values) {
        values[0] = value;
    }

    @Override
    public int observations() {
        return samples.data.length;
    }

    /** The stratified resampling, with each stratum's sampling error and additional variance laid on the fitted trend. */
    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        samples.resample(random, observations);
        for (int i = 0; i < residual.length; i++) {
            observations[i] += Math.sqrt(point[extra[i % strata]]) * random.nextGaussian() - residual[i];
        }
        for (int i = 0; i < problem.settings().lowerAges().size(); i++) {
            if (Double.isNaN(
                    samples.x(observations, problem.settings().lowerAges().get(i)))) {
                throw new NoResultException("a round of the resampled data has no animal old enough for X");
            }
        }
    }

    @Override
    public void observe(double[] observations) {
        resampled = true;
        System.arraycopy(observations, 0, samples.data, 0, samples.data.length);
    }

    @Override
    public Set<String> summaryTables() {
        return Set.of("trend-models", "mortality-variance");
    }

    @Override
    public Set<String> dataTables() {
        return Set.of(SurveyTable.NAME);
    }

    @Override
    public List<Table> tables() {
        Table surveys = SurveyTable.empty();
        for (int i = 0; i < residual.length; i++) {
            SurveyTable.add(
                    surveys,
                    new Survey(
                            "survey",
                            problem.settings().strata().get(i % strata),
                            samples.years[i],
                            Elementary.exp(samples.data[i]),
                            Math.sqrt(samples.samplingVariance[i])),
                    1,
                    Elementary.exp(samples.data[i] - residual[i]),
                    residual[i] / Math.sqrt(variance[i]));
        }
        Table parts = Table.of("mortality-variance", "lower_age", "variance_X", "variance_r", "covariance");
        for (int b : problem.settings().lowerAges()) {
            double[] moments = bootstrap(b);
            parts.add(b, moments[0], regress(), moments[1]);
        }
        return Stream.concat(fixedTables.stream(), Stream.of(parts, surveys)).toList();
    }
}
