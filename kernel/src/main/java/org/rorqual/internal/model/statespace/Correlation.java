package org.rorqual.internal.model.statespace;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.rorqual.internal.math.yearly.Formula;

/**
 * The correlation of some standard normal values, as the regression of each on those before it. One that is absent in a year
 * is in no regression then.
 *
 * @param slopes for each value, those on the earlier ones
 * @param variances what each regression leaves
 */
record Correlation(Formula[][] slopes, Formula[] variances) {
    private Correlation(int size) {
        this(new Formula[size][], new Formula[size]);
    }

    /**
     * The correlation of two values is the product of the steps between them, so each needs only the last that is present.
     *
     * @param step the correlation of a value and the next
     */
    static Correlation autoregressive(Formula[] present, IntFunction<Formula> step) {
        var own = new Correlation(present.length);
        for (int i = 0; i < present.length; i++) {
            own.slopes[i] = new Formula[i];
            Formula explained = present[i].times(0);
            for (int j = 0; j < i; j++) {
                Formula reaching = j == i - 1 ? present[j] : own.slopes[i - 1][j].times(present[i - 1].complement());
                own.slopes[i][j] = reaching.times(step.apply(i - 1));
                explained = explained.plus(own.slopes[i][j].squared());
            }
            own.variances[i] = explained.complement();
        }
        return own;
    }

    /** Every two have the correlation rho, and all are present. */
    static Correlation compound(int size, Formula rho) {
        var own = new Correlation(size);
        for (int i = 0; i < size; i++) {
            Formula slope = i == 0 ? rho : rho.over(rho.times(i - 1).plus(1));
            own.slopes[i] = new Formula[i];
            Arrays.fill(own.slopes[i], slope);
            own.variances[i] = slope.times(rho).times(i).complement();
        }
        return own;
    }

    /**
     * {@code L L'} scaled to a unit diagonal, with L unit lower triangular.
     *
     * @param element of L, by row and an earlier column
     */
    static Correlation unstructured(Formula[] present, BiFunction<Integer, Integer, Formula> element) {
        int size = present.length;
        var rows = new Formula[size][];
        for (int i = 0; i < size; i++) {
            rows[i] = new Formula[i + 1];
            for (int j = 0; j < i; j++) {
                rows[i][j] = element.apply(i, j);
            }
            rows[i][i] = present[i].times(0).plus(1);
            Formula scale = dot(rows[i], rows[i], i + 1).log().times(-0.5).exp().times(present[i]);
            for (int j = 0; j <= i; j++) {
                rows[i][j] = rows[i][j].times(scale);
            }
        }
        var own = new Correlation(size);
        for (int i = 0; i < size; i++) {
            var covariances = new Formula[i];
            for (int j = 0; j < i; j++) {
                covariances[j] = dot(rows[i], rows[j], j + 1);
            }
            own.regress(i, covariances, present[i].times(0));
        }
        return own;
    }

    /** Regresses a value on what each earlier regression left, since those remainders are independent. */
    private void regress(int i, Formula[] covariances, Formula zero) {
        slopes[i] = new Formula[i];
        Formula explained = zero;
        for (int j = 0; j < i; j++) {
            Formula covariance = j == 0 ? covariances[0] : covariances[j].minus(dot(slopes[j], covariances, j));
            Formula slope = covariance.over(variances[j]);
            explained = explained.plus(slope.times(covariance));
            slopes[i][j] = slope;
            for (int k = 0; k < j; k++) {
                slopes[i][k] = slopes[i][k].minus(slope.times(slopes[j][k]));
            }
        }
        variances[i] = explained.complement();
    }

    private static Formula dot(Formula[] a, Formula[] b, int count) {
        Formula sum = a[0].times(b[0]);
        for (int k = 1; k < count; k++) {
            sum = sum.plus(a[k].times(b[k]));
        }
        return sum;
    }
}
