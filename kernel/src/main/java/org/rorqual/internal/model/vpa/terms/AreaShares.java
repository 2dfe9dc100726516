package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.GammaFunctions;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification.Tuning;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;
import org.rorqual.model.Parameter;

/**
 * The shares of the stock in each area: constant, or free in each surveyed year under a Dirichlet penalty.
 *
 * <pre>
 * p[y, k] = odds[y, k] / sum of the year's odds, with odds = exp(logit) and the first logit 0
 * term    = sum over y of ( sum ln Gamma(u[k]) - ln Gamma(sum u) - sum (u[k] - 1) ln p[y, k] )
 * </pre>
 *
 * In a density of the logits, {@code u[k]} takes the place of {@code u[k] - 1}. The first u is the concentration. Gives ln p,
 * and takes back the surveys' derivatives for it.
 */
public final class AreaShares extends Term {
    public static final double MOST_CONCENTRATION = 1e5;
    private static final double FIRST_CONCENTRATION = 10;
    private static final double LEAST_U = 1e-3;
    private static final Dispersion.Limits LIMITS = new Dispersion.Limits(
            "concentration",
            0.01,
            1e4,
            "in each year nearly the whole stock is put in one area",
            "the shares vary no more between years than the surveys' errors explain, so the fit is close to that with concentration = \"constant\"");

    public final int areas;
    /** One row per surveyed year, or a single row. Arrays hold one padded run of rows for each area. */
    final int rows;

    final int width;

    final double[] logShare;
    private final double[] byLogShare;

    public final boolean varying;
    private final int[] surveyed;
    private final int firstLogit;
    public final Dispersion concentration;
    // By area, the parameter for its ln u, or -1.
    private final int[] logU;
    // What is taken from each u in the exponent of its share.
    private final double offset;
    private final double[] odds;
    private final double[] oddsSum;
    // 1 in the rows, and 0 in their padding.
    private final double[] present;
    private final Stencil overAreas;
    private final double[] work;
    private final double[] byLogSum;
    private final double[] u;
    private final double[] byLogU;
    private final GammaFunctions gamma = new GammaFunctions();
    private double uSum;

    /** Takes the surveyed steps, and each area's mean estimate. */
    public AreaShares(VpaProblem problem, Calendar calendar, int[] surveyed, double[] sizes, Registry registry) {
        super(Kind.PART, "area_shares");
        this.surveyed = surveyed;
        List<Integer> years =
                Arrays.stream(surveyed).map(calendar::year).boxed().toList();
        List<String> names = problem.settings().areas();
        Tuning given = problem.settings().concentration();
        offset = problem.settings().density() == null ? 1 : 0;
        areas = names.size();
        varying = areas > 1 && given != null;
        rows = varying ? years.size() : 1;
        firstLogit = registry.size();
        for (int k = 1; k < areas; k++) {
            for (int i = 0; i < rows; i++) {
                String name = "logit." + names.get(k) + (varying ? "[" + years.get(i) + "]" : "");
                Parameter logit = Parameter.real(name, Elementary.log(sizes[k] / sizes[0]));
                if (varying) {
                    registry.addRandom(logit);
                } else {
                    registry.add(logit.asNuisance());
                }
            }
        }

        width = Lanes.width(rows);
        odds = new double[areas * width];
        logShare = new double[odds.length];
        byLogShare = new double[odds.length];
        present = new double[odds.length];
        for (int k = 0; k < areas; k++) {
            Arrays.fill(present, k * width, k * width + rows, 1);
        }
        oddsSum = new double[width];
        work = new double[width];
        byLogSum = new double[width];
        overAreas = Stencil.of(IntStream.range(0, areas)
                .mapToObj(k -> new Stencil.Term(0, k * width, 0, 1))
                .toList());
        u = new double[areas];
        byLogU = new double[areas];
        concentration = dispersion(
                LIMITS,
                given == null ? 1 : given.quantity() == null ? given.value() : FIRST_CONCENTRATION,
                problem,
                registry);
        setConcentration(concentration.value);
        logU = new int[areas];
        Arrays.fill(logU, -1);
        logU[0] = concentration.parameter;
        if (concentration.estimated()) {
            registry.markOpenEnded(logU[0]);
        }
        for (int k = 1; varying && k < areas; k++) {
            // Under 1 the penalised likelihood falls without limit as a share goes to 0.
            logU[k] = registry.add(Parameter.positive("u." + names.get(k), u[0] * sizes[k] / sizes[0])
                    .within(Math.max(offset, LEAST_U), Double.POSITIVE_INFINITY));
        }
        for (int k = 0; areas > 1 && k < areas; k++) {
            int area = k;
            registry.estimate("mean_share." + names.get(k), (_, weight, gradient) -> meanShare(area, weight, gradient));
            if (varying) {
                registry.series(
                        "share." + names.get(k),
                        years,
                        Role.DETAIL,
                        (row, weight, gradient) -> share(row, area, weight, gradient));
            }
        }
        if (varying && !concentration.estimated()) {
            registry.weight(
                    "concentration",
                    "it is a weight, which a profile holds at the fit's value; use " + Message.option("set"),
                    () -> u[0]);
        }
        if (varying) {
            registry.estimate("share_cv", (_, weight, gradient) -> firstShareCv(weight, gradient));
            registry.diagnostic("share_sdsr", (_, weight, gradient) -> standardisedSd(weight, gradient));
        }
    }

    /** Whether only the bound on some u keeps the objective from falling without limit. */
    public boolean degenerate() {
        return varying && offset > 0 && Arrays.stream(u).skip(1).anyMatch(each -> each == 1);
    }

    public void setConcentration(double value) {
        concentration.value = value;
        u[0] = value;
    }

    /** The variance of ln p between years, at a place in the arrays. */
    double logVariance(int place) {
        return GammaFunctions.trigamma(u[place / width]) - GammaFunctions.trigamma(uSum);
    }

    /** The row of the shares in the surveyed year at this position. */
    int row(int surveyedYear) {
        return varying ? surveyedYear : 0;
    }

    @Override
    boolean isComponent() {
        return varying;
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        for (int k = 1; k < areas; k++) {
            System.arraycopy(x, logit(0, k), logShare, k * width, rows);
            Arrays.fill(logShare, k * width + rows, (k + 1) * width, 0);
        }
        Arrays.fill(logShare, 0, width, 0);
        kernels.likelihood.exp(logShare, odds, odds.length);
        kernels.convolution.apply(overAreas, present, odds, 0, oddsSum, width, false);
        kernels.likelihood.log(oddsSum, work, width);
        concentration.update(x);
        uSum = 0;
        for (int k = 0; k < areas; k++) {
            algebra.addScaled(-1, work, 0, logShare, k * width, width);
            u[k] = logU[k] < 0 ? u[0] : Elementary.exp(x[logU[k]]);
            uSum += u[k];
            algebra.scale(varying ? offset - u[k] : 0, 0, present, k * width, byLogShare, width);
        }
        return varying ? dirichlet(algebra) : 0;
    }

    /** Takes each ln p about the log of its mean, since the plain terms of a large u cancel to their last digits. */
    private double dirichlet(Algebra algebra) {
        double penalty = -rows * gamma.at(uSum).remainder();
        double digammaOfSum = gamma.digamma();
        for (int k = 0; k < areas; k++) {
            double sum = algebra.dot(logShare, present, k * width, width);
            penalty += rows * gamma.at(u[k]).remainder()
                    - u[k] * (sum - rows * Elementary.log(u[k] / uSum))
                    + offset * sum;
            byLogU[k] = u[k] * (rows * (gamma.digamma() - digammaOfSum) - sum);
        }
        return penalty;
    }

    void addByLogShare(int index, double derivative) {
        byLogShare[index] += derivative;
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        kernels.convolution.apply(overAreas, present, byLogShare, 0, byLogSum, width, false);
        kernels.algebra.divide(byLogSum, oddsSum, work, width);
        for (int k = 1; k < areas; k++) {
            int from = k * width;
            int to = logit(0, k);
            for (int i = 0; i < rows; i++) {
                gradient[to + i] += byLogShare[from + i] - work[i] * odds[from + i];
            }
        }
        for (int k = firstFree(); k < areas; k++) {
            gradient[logU[k]] += byLogU[k];
        }
    }

    /** The first area whose u is a parameter. */
    private int firstFree() {
        return !varying ? areas : concentration.estimated() ? 0 : 1;
    }

    private double share(int row, int area) {
        return odds[area * width + row] / oddsSum[row];
    }

    /** Gives the logits of varying shares the steps in which they act, and returns their indices year by year. */
    public int[] date(int[] steps) {
        for (int k = 1; varying && k < areas; k++) {
            System.arraycopy(surveyed, 0, steps, logit(0, k), rows);
        }
        return IntStream.range(0, varying ? rows * (areas - 1) : 0)
                .map(i -> logit(i / (areas - 1), 1 + i % (areas - 1)))
                .toArray();
    }

    private int logit(int row, int area) {
        return firstLogit + (area - 1) * rows + row;
    }

    /** The derivative of the log share of an area for the logit of another. */
    private double logSlope(int row, int area, int other) {
        return (area == other ? 1 : 0) - share(row, other);
    }

    /** Adds to a gradient row {@code factor} times the gradient of a log share. */
    GradientRow add(GradientRow to, double factor, int row, int area) {
        for (int k = 1; k < areas; k++) {
            to.add(logit(row, k), factor * logSlope(row, area, k));
        }
        return to;
    }

    @Override
    public void addHessian(HessianSum hessian) {
        for (int i = 0; i < rows; i++) {
            for (int j = 1; j < areas; j++) {
                for (int k = j; k < areas; k++) {
                    hessian.add(logit(i, k), logit(i, j), -byLogSum[i] * share(i, k) * logSlope(i, k, j));
                }
                for (int k = firstFree(); k < areas; k++) {
                    hessian.add(logU[k], logit(i, j), -u[k] * logSlope(i, k, j));
                }
            }
        }
        for (int k = firstFree(); k < areas; k++) {
            for (int j = firstFree(); j <= k; j++) {
                double trigamma = (j == k ? GammaFunctions.trigamma(u[k]) : 0) - GammaFunctions.trigamma(uSum);
                hessian.add(logU[k], logU[j], rows * trigamma * u[k] * u[j] + (j == k ? byLogU[k] : 0));
            }
        }
    }

    /** Fills log shares for a simulated data set: drawn from the Dirichlet, or the constant ones. */
    void draw(RandomGenerator random, double[] logShares) {
        System.arraycopy(logShare, 0, logShares, 0, logShare.length);
        for (int i = 0; varying && i < rows; i++) {
            double sum = 0;
            for (int k = 0; k < areas; k++) {
                logShares[k * width + i] = Draws.gamma(random, u[k]);
                sum += logShares[k * width + i];
            }
            for (int k = 0; k < areas; k++) {
                logShares[k * width + i] = Elementary.log(logShares[k * width + i] / sum);
            }
        }
    }

    private double share(int row, int area, double weight, double @Nullable [] gradient) {
        double value = share(row, area);
        for (int k = 1; gradient != null && k < areas; k++) {
            gradient[logit(row, k)] += weight * value * logSlope(row, area, k);
        }
        return value;
    }

    public double meanShare(int area, double weight, double @Nullable [] gradient) {
        if (!varying) {
            return share(0, area, weight, gradient);
        }
        double mean = u[area] / uSum;
        for (int k = firstFree(); gradient != null && k < areas; k++) {
            gradient[logU[k]] += weight * mean * ((k == area ? 1 : 0) - u[k] / uSum);
        }
        return mean;
    }

    private void addByUSum(double derivative, double @Nullable [] gradient) {
        for (int k = firstFree(); gradient != null && k < areas; k++) {
            gradient[logU[k]] += derivative * u[k];
        }
    }

    private double firstShareCv(double weight, double @Nullable [] gradient) {
        double rest = uSum - u[0];
        double cv = Math.sqrt(rest / (u[0] * (uSum + 1)));
        addByUSum(weight * cv / 2 * (1 / rest - 1 / (uSum + 1)), gradient);
        if (gradient != null && concentration.estimated()) {
            gradient[logU[0]] -= weight * cv / 2 * (1 + u[0] / rest);
        }
        return cv;
    }

    /** The root mean square of the shares' deviations from their means, each over its Dirichlet SD. */
    private double standardisedSd(double weight, double @Nullable [] gradient) {
        double sd = Math.sqrt(standardisedSquares(0, null) / (areas * rows));
        if (gradient != null) {
            standardisedSquares(weight / (2 * sd * areas * rows), gradient);
        }
        return sd;
    }

    private double standardisedSquares(double weight, double @Nullable [] gradient) {
        double sum = 0;
        for (int k = 0; k < areas; k++) {
            double mean = meanShare(k, 0, null);
            double precision = (uSum + 1) / (mean * (1 - mean));
            for (int i = 0; i < rows; i++) {
                double deviation = share(i, k) - mean;
                double square = precision * deviation * deviation;
                sum += square;
                share(i, k, 2 * weight * precision * deviation, gradient);
                meanShare(
                        k,
                        -weight * (2 * precision * deviation + square * (1 - 2 * mean) / (mean * (1 - mean))),
                        gradient);
            }
        }
        addByUSum(weight * sum / (uSum + 1), gradient);
        return sum;
    }
}
