package org.rorqual.internal.model.vpa.outputs;

import static org.rorqual.internal.solve.Covariance.dot;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.GammaFunctions;
import org.rorqual.internal.math.Student;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.model.survey.SurveyLikelihood;
import org.rorqual.internal.model.vpa.VpaParts;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;
import org.rorqual.internal.stock.Survey;

/**
 * The limits of the areas' mean shares m. The penalty shrinks the yearly shares and then fits the Dirichlet to them, which
 * biases m by more than its standard error. So the yearly shares are integrated out, in a regression of the surveys alone:
 *
 * <pre>
 * ln(estimate / (q total)) = ln m[area] + digamma(u[area]) - ln u[area] + level + trend year + change in ln q + error
 * covariance of two errors = trigamma(u[area]) if they share year and area - trigamma(U) if they share a year
 *                            + cv^2 + cv_add^2 if they are one
 * </pre>
 *
 * with {@code u = U m}. U is solved so that the weighted squares equal their degrees of freedom. The limits are Student's,
 * on the logit of m.
 */
public final class ShareLimits implements OwnLimits {
    private static final String MEAN = "mean_share.";
    private static final Pattern OF_SHARES = Pattern.compile("(^|[/(])\\s*((mean_share|share|logit|u)\\.|share_cv)");
    private static final double LEAST_U = 0.5;
    private static final double MOST_U = 1e5;

    /** The regression at one U: its mean shares, its factored information, and its weighted squares. */
    private record Solved(double[] means, Cholesky information, double squares) {}

    private final VpaParts parts;
    private final SurveyLikelihood surveys;
    private final List<String> areas;
    private final int[] relative;
    private final int terms;
    private double[] solvedFor = {};
    private @Nullable Solved solved;

    public ShareLimits(VpaParts parts, List<String> areas) {
        this.parts = parts;
        this.areas = areas;
        surveys = parts.surveys.likelihood;
        relative = IntStream.range(0, surveys.seriesCount())
                .filter(surveys::isRelative)
                .toArray();
        terms = areas.size() + 1 + relative.length;
    }

    @Override
    public String whyBiased(String quantity) {
        return parts.jacobian == null && OF_SHARES.matcher(quantity).find()
                ? "the penalised likelihood biases the areas' shares; set likelihood = \"marginal\""
                : "";
    }

    @Override
    public Optional<double[]> limits(String quantity, double level) {
        int area = quantity.startsWith(MEAN) ? areas.indexOf(quantity.substring(MEAN.length())) : -1;
        return area < 0 || surveys.size() <= terms
                ? Optional.empty()
                : Optional.ofNullable(solve()).map(fit -> limits(fit, area, level));
    }

    private double[] limits(Solved fit, int area, double level) {
        double mean = fit.means[area];
        double[] slopes = new double[terms];
        for (int k = 0; k < areas.size(); k++) {
            slopes[k] = k == area ? 1 : -fit.means[k] / (1 - mean);
        }
        int freedom = surveys.size() - terms;
        double[] white = fit.information.whitened(slopes);
        double variance = dot(white, white) * Math.max(1, fit.squares / freedom);
        double factor = Elementary.exp(Student.quantile(freedom, level) * Math.sqrt(variance));
        return new double[] {mean / (mean + (1 - mean) * factor), mean / (mean + (1 - mean) / factor)};
    }

    private @Nullable Solved solve() {
        double[] ratios = IntStream.range(0, surveys.size())
                .mapToDouble(i -> surveys.residual(i) + parts.surveys.logShare(i))
                .toArray();
        if (!Arrays.equals(ratios, solvedFor)) {
            solvedFor = ratios;
            solved = bisect(ratios);
        }
        return solved;
    }

    /** The means settle while the bracket on ln U closes. */
    private @Nullable Solved bisect(double[] ratios) {
        Collection<List<Integer>> years = IntStream.range(0, ratios.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> surveys.survey(i).year()))
                .values();
        double[] means = IntStream.range(0, areas.size())
                .mapToDouble(k -> parts.shares.meanShare(k, 0, null))
                .toArray();
        double least = LEAST_U * areas.size();
        double most = MOST_U;
        Solved fit = null;
        for (int round = 0; round < 14; round++) {
            double sum = Math.sqrt(least * most);
            fit = regress(
                    ratios, years, Arrays.stream(means).map(mean -> sum * mean).toArray());
            if (fit == null) {
                return null;
            }
            means = fit.means;
            if (fit.squares > ratios.length - terms) {
                most = sum;
            } else {
                least = sum;
            }
        }
        return fit;
    }

    private @Nullable Solved regress(double[] ratios, Collection<List<Integer>> years, double[] u) {
        double[] information = new double[terms * terms];
        double[] moments = new double[terms];
        double squares = 0;
        for (List<Integer> year : years) {
            double[][] white = whitened(ratios, year, u);
            for (int i = 0; i < terms * terms; i++) {
                information[i] += dot(white[i / terms], white[i % terms]);
            }
            for (int i = 0; i < terms; i++) {
                moments[i] += dot(white[i], white[terms]);
            }
            squares += dot(white[terms], white[terms]);
        }
        // With one surveyed year, or no absolute series, terms are confounded. A trace of ridge leaves the contrasts
        // alone.
        var factor = new Cholesky(terms);
        if (!factor.factor(information, new boolean[terms], 1e-6)) {
            return null;
        }
        double[] explained = factor.whitened(moments);
        double[] effects = Arrays.copyOf(moments, Cholesky.padded(terms));
        factor.solve(effects);
        double[] sizes =
                Arrays.stream(effects, 0, u.length).map(Elementary::exp).toArray();
        double sum = Arrays.stream(sizes).sum();
        return Double.isFinite(sum)
                ? new Solved(
                        Arrays.stream(sizes).map(size -> size / sum).toArray(),
                        factor,
                        squares - dot(explained, explained))
                : null;
    }

    /** One year's columns of the design, and then of the response, over the root of its errors' covariance. */
    private double[][] whitened(double[] ratios, List<Integer> year, double[] u) {
        int n = year.size();
        double[] covariance = new double[n * n];
        double[][] columns = new double[terms + 1][n];
        double shared = GammaFunctions.trigamma(Arrays.stream(u).sum());
        for (int a = 0; a < n; a++) {
            int i = year.get(a);
            Survey own = surveys.survey(i);
            int area = areas.indexOf(own.area());
            for (int b = 0; b < n; b++) {
                boolean same = surveys.survey(year.get(b)).area().equals(own.area());
                covariance[a * n + b] = (same ? GammaFunctions.trigamma(u[area]) : 0) - shared;
            }
            covariance[a * n + a] += 1 / surveys.precision(i);
            columns[area][a] = 1;
            columns[u.length][a] = own.year() - surveys.survey(0).year();
            for (int s = 0; s < relative.length; s++) {
                columns[u.length + 1 + s][a] = surveys.series(i) == relative[s] ? 1 : 0;
            }
            columns[terms][a] = ratios[i] - new GammaFunctions().at(u[area]).digamma() + Elementary.log(u[area]);
        }
        var root = new Cholesky(n);
        root.factor(covariance, new boolean[n], 0);
        return Arrays.stream(columns).map(root::whitened).toArray(double[][]::new);
    }
}
