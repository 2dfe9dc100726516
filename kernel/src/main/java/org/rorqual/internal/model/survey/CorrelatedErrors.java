package org.rorqual.internal.model.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.rorqual.internal.stock.Survey;

/**
 * Turns the errors of log estimates into independent ones. With their covariance {@code C = Q L Q'}, the contrasts {@code Q' error}
 * have the variances L, and an additional variance on the diagonal of C adds to each of those. An estimate that is correlated with
 * no other is its own contrast.
 */
public final class CorrelatedErrors {
    /** That of two log estimates, of which the data may have lost either. */
    public record Correlation(Survey one, Survey other, double value) {}

    /**
     * A weighted sum of some errors.
     *
     * @param anchor one of its estimates, which is of a relative series if any is
     * @param loading its derivative for that series' ln q
     */
    record Contrast(int[] estimates, double[] weights, double variance, int anchor, double loading) {}

    private CorrelatedErrors() {}

    /** Why a fit cannot use the correlations, or an empty string. */
    public static String objection(List<Survey> surveys, Set<String> relative, List<Correlation> correlations) {
        if (Arrays.stream(groups(surveys, correlations))
                .anyMatch(group -> Arrays.stream(group)
                                .mapToObj(i -> surveys.get(i).series())
                                .filter(relative::contains)
                                .distinct()
                                .count()
                        > 1)) {
            return "link two series that each have an estimated q; give one a q, or remove the lines that link them";
        }
        return Arrays.stream(contrasts(surveys, relative::contains, correlations))
                        .allMatch(own -> own.variance
                                > 1e-12
                                        * surveys.get(own.anchor).cv()
                                        * surveys.get(own.anchor).cv())
                ? ""
                : "cannot all hold at once: the covariance of the estimates is not positive definite";
    }

    /** One in the place of each estimate. */
    static Contrast[] contrasts(List<Survey> surveys, Predicate<String> relative, List<Correlation> correlations) {
        var all = new Contrast[surveys.size()];
        Arrays.setAll(
                all,
                i -> new Contrast(
                        new int[] {i},
                        new double[] {1},
                        surveys.get(i).cv() * surveys.get(i).cv(),
                        i,
                        1));
        for (int[] group : groups(surveys, correlations)) {
            double[][] covariance = new double[group.length][group.length];
            for (int k = 0; k < group.length; k++) {
                covariance[k][k] = all[group[k]].variance;
            }
            for (Correlation pair : correlations) {
                int k = Arrays.binarySearch(group, indexOf(surveys, pair.one));
                int j = Arrays.binarySearch(group, indexOf(surveys, pair.other));
                if (k >= 0 && j >= 0) {
                    covariance[k][j] = pair.value
                            * surveys.get(group[k]).cv()
                            * surveys.get(group[j]).cv();
                    covariance[j][k] = covariance[k][j];
                }
            }
            var axes = new EigenDecomposition(MatrixUtils.createRealMatrix(covariance));
            int[] scaled = IntStream.range(0, group.length)
                    .filter(k -> relative.test(surveys.get(group[k]).series()))
                    .toArray();
            for (int k = 0; k < group.length; k++) {
                double[] weights = axes.getEigenvector(k).toArray();
                all[group[k]] = new Contrast(
                        group,
                        weights,
                        axes.getRealEigenvalue(k),
                        group[scaled.length == 0 ? 0 : scaled[0]],
                        Arrays.stream(scaled).mapToDouble(j -> weights[j]).sum());
            }
        }
        return all;
    }

    /** The sets of two or more estimates that correlations link, each in rising order. */
    private static int[][] groups(List<Survey> surveys, List<Correlation> correlations) {
        int[] labels = IntStream.range(0, surveys.size()).toArray();
        for (Correlation pair : correlations) {
            int one = indexOf(surveys, pair.one);
            int other = indexOf(surveys, pair.other);
            if (one >= 0 && other >= 0 && pair.value != 0) {
                int merged = labels[other];
                int kept = labels[one];
                Arrays.setAll(labels, i -> labels[i] == merged ? kept : labels[i]);
            }
        }
        return Arrays.stream(labels)
                .distinct()
                .mapToObj(label -> IntStream.range(0, labels.length)
                        .filter(i -> labels[i] == label)
                        .toArray())
                .filter(group -> group.length > 1)
                .toArray(int[][]::new);
    }

    private static int indexOf(List<Survey> surveys, Survey named) {
        return IntStream.range(0, surveys.size())
                .filter(i -> surveys.get(i).year() == named.year()
                        && surveys.get(i).series().equals(named.series()))
                .findFirst()
                .orElse(-1);
    }
}
