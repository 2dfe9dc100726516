package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.GammaFunctions;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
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
 * The first u is the concentration. Gives ln p, and takes back the surveys' derivatives for it.
 */
final class AreaShares implements Term {
    static final double MOST_CONCENTRATION = 1e5;

    final int areas;
    /** One row per surveyed year, or a single row. Arrays hold one padded run of rows for each area. */
    final int rows;

    final int width;

    final double[] logShare;
    private final double[] byLogShare;

    final boolean varying;
    private final int[] surveyed;
    private final int firstLogit;
    private final int firstLogU;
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
    private double firstLogGamma;

    /** Takes the first area's concentration, or null for constant shares, and each area's mean estimate. */
    AreaShares(
            List<String> names,
            Calendar calendar,
            int[] surveyed,
            @Nullable Double concentration,
            double[] sizes,
            Registry registry) {
        this.surveyed = surveyed;
        List<Integer> years =
                Arrays.stream(surveyed).map(calendar::year).boxed().toList();
        areas = names.size();
        varying = areas > 1 && concentration != null;
        rows = varying ? years.size() : 1;
        firstLogit = registry.size();
        for (int k = 1; k < areas; k++) {
            for (int i = 0; i < rows; i++) {
                String name = "logit." + names.get(k) + (varying ? "[" + years.get(i) + "]" : "");
                registry.add(Parameter.real(name, Elementary.log(sizes[k] / sizes[0]))
                        .asNuisance());
            }
        }
        firstLogU = registry.size();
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
        setConcentration(concentration == null ? 1 : concentration);
        for (int k = 1; varying && k < areas; k++) {
            // Under 1 the objective falls without limit as a share goes to 0.
            registry.add(Parameter.positive("u." + names.get(k), u[0] * sizes[k] / sizes[0])
                    .within(1, Double.POSITIVE_INFINITY));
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
        if (varying) {
            registry.constant(
                    "concentration", "it is a weight, which a profile holds at the fit's value; use --set", () -> u[0]);
            registry.estimate("share_cv", (_, weight, gradient) -> firstShareCv(weight, gradient));
            registry.diagnostic("share_sdsr", (_, weight, gradient) -> standardisedSd(weight, gradient));
        }
    }

    /** Whether only the bound on some u keeps the objective from falling without limit. */
    boolean degenerate() {
        return varying && Arrays.stream(u).skip(1).anyMatch(each -> each == 1);
    }

    double concentration() {
        return u[0];
    }

    void setConcentration(double concentration) {
        u[0] = concentration;
        firstLogGamma = gamma.at(concentration).logGamma();
    }

    /** The row of the shares in the surveyed year at this position. */
    int row(int surveyedYear) {
        return varying ? surveyedYear : 0;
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
        double penalty = 0;
        uSum = 0;
        for (int k = 0; k < areas; k++) {
            algebra.addScaled(-1, work, 0, logShare, k * width, width);
            u[k] = k == 0 || !varying ? u[0] : Elementary.exp(x[firstLogU + k - 1]);
            algebra.scale(varying ? 1 - u[k] : 0, 0, present, k * width, byLogShare, width);
            if (varying) {
                double sum = algebra.dot(logShare, present, k * width, width);
                uSum += u[k];
                penalty += rows * (k == 0 ? firstLogGamma : gamma.at(u[k]).logGamma()) - (u[k] - 1) * sum;
                byLogU[k] = u[k] * (rows * gamma.digamma() - sum);
            }
        }
        if (varying) {
            penalty -= rows * gamma.at(uSum).logGamma();
            for (int k = 1; k < areas; k++) {
                byLogU[k] -= u[k] * rows * gamma.digamma();
            }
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
                gradient[to + i] = byLogShare[from + i] - work[i] * odds[from + i];
            }
        }
        for (int k = 1; varying && k < areas; k++) {
            gradient[firstLogU + k - 1] += byLogU[k];
        }
    }

    private double share(int row, int area) {
        return odds[area * width + row] / oddsSum[row];
    }

    /** Gives the logits of varying shares the steps in which they act, and returns their indices year by year. */
    int[] date(int[] steps) {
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
        for (int k = 1; k < areas; k++) {
            for (int j = 1; j < areas; j++) {
                for (int i = 0; i < rows; i++) {
                    if (j <= k) {
                        hessian.add(logit(i, k), logit(i, j), -byLogSum[i] * share(i, k) * logSlope(i, k, j));
                    }
                    if (varying) {
                        hessian.add(firstLogU + k - 1, logit(i, j), -u[k] * logSlope(i, k, j));
                    }
                }
                if (varying && j <= k) {
                    double trigamma = (j == k ? GammaFunctions.trigamma(u[k]) : 0) - GammaFunctions.trigamma(uSum);
                    hessian.add(
                            firstLogU + k - 1,
                            firstLogU + j - 1,
                            rows * trigamma * u[k] * u[j] + (j == k ? byLogU[k] : 0));
                }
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

    double meanShare(int area, double weight, double @Nullable [] gradient) {
        if (!varying) {
            return share(0, area, weight, gradient);
        }
        double mean = u[area] / uSum;
        for (int k = 1; gradient != null && k < areas; k++) {
            gradient[firstLogU + k - 1] += weight * mean * ((k == area ? 1 : 0) - u[k] / uSum);
        }
        return mean;
    }

    private void addByUSum(double derivative, double @Nullable [] gradient) {
        for (int k = 1; gradient != null && k < areas; k++) {
            gradient[firstLogU + k - 1] += derivative * u[k];
        }
    }

    private double firstShareCv(double weight, double @Nullable [] gradient) {
        double rest = uSum - u[0];
        double cv = Math.sqrt(rest / (u[0] * (uSum + 1)));
        addByUSum(weight * cv / 2 * (1 / rest - 1 / (uSum + 1)), gradient);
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
