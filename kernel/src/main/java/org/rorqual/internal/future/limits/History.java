package org.rorqual.internal.future.limits;

import java.util.Arrays;
import org.rorqual.internal.simd.Elementary;

/**
 * All that a catch limit may know: the catches, and absolute estimates of the whole stock in the order of their years. It
 * grows as a trial goes on, and allocates only when it is longer than it has ever been. For one thread.
 *
 * <p>The covariance of the log estimates is {@code V = S R S}, with the CVs on the diagonal of S. The Cholesky factor of the
 * correlations R gains a row with each estimate.
 */
public final class History {
    private static final double[] INDEPENDENT = {};
    private static final double LEAST_PIVOT = 1e-12;

    private final int firstYear;
    private double[] catches = new double[0];
    private double[] females = new double[0];
    private int recordedYears;
    private int count;
    private int[] years = new int[0];
    private double[] estimates = new double[0];
    private double[] logs = new double[0];
    private double[] cvs = new double[0];
    // A row of the factor with its diagonal, or none for an estimate that is independent of the earlier ones. Never
    // changed.
    private double[][] factor = new double[0][];

    /** An empty history, which will have no catch before a year. */
    public History(int firstYear) {
        this.firstYear = firstYear;
    }

    public History copy() {
        var copy = new History(firstYear);
        copy.resetTo(this);
        return copy;
    }

    /** Becomes equal to the history that it was copied from. */
    public void resetTo(History other) {
        reserveYears(other.catches.length);
        Arrays.fill(catches, 0);
        Arrays.fill(females, 0);
        System.arraycopy(other.catches, 0, catches, 0, other.catches.length);
        System.arraycopy(other.females, 0, females, 0, other.females.length);
        recordedYears = other.recordedYears;
        count = other.count;
        reserveEstimates(count);
        System.arraycopy(other.years, 0, years, 0, count);
        System.arraycopy(other.estimates, 0, estimates, 0, count);
        System.arraycopy(other.logs, 0, logs, 0, count);
        System.arraycopy(other.cvs, 0, cvs, 0, count);
        System.arraycopy(other.factor, 0, factor, 0, count);
    }

    /** Adds to the catch of a year. */
    public void addCatch(int year, double whales, double femalesAmongThem) {
        reserveYears(year - firstYear + 1);
        recordedYears = Math.max(recordedYears, year - firstYear + 1);
        catches[year - firstYear] += whales;
        females[year - firstYear] += femalesAmongThem;
    }

    /** Adds a positive estimate, which is independent of the others and no earlier than any. */
    public void addEstimate(int year, double estimate, double cv) {
        if (!(estimate > 0 && cv > 0) || (count > 0 && year < years[count - 1])) {
            throw new IllegalArgumentException("the estimate " + estimate + " of " + year + ", with a CV of " + cv);
        }
        reserveEstimates(count + 1);
        years[count] = year;
        estimates[count] = estimate;
        logs[count] = Elementary.log(estimate);
        cvs[count] = cv;
        factor[count++] = INDEPENDENT;
    }

    /**
     * Gives the last estimate its correlations with each earlier one.
     *
     * @return false, with nothing changed, if the covariance would not be positive definite
     */
    public boolean correlateLast(double[] correlations) {
        int last = count - 1;
        double[] row = Arrays.copyOf(correlations, count);
        double left = 1;
        for (int j = 0; j < last; j++) {
            for (int k = 0; k < j; k++) {
                row[j] -= row[k] * factor(j, k);
            }
            row[j] /= factor(j, j);
            left -= row[j] * row[j];
        }
        if (!(left > LEAST_PIVOT)) {
            return false;
        }
        row[last] = Math.sqrt(left);
        factor[last] = left == 1 ? INDEPENDENT : row;
        return true;
    }

    private void reserveYears(int length) {
        if (length > catches.length) {
            catches = Arrays.copyOf(catches, length + 64);
            females = Arrays.copyOf(females, length + 64);
        }
    }

    private void reserveEstimates(int length) {
        if (length > years.length) {
            years = Arrays.copyOf(years, length + 16);
            estimates = Arrays.copyOf(estimates, length + 16);
            logs = Arrays.copyOf(logs, length + 16);
            cvs = Arrays.copyOf(cvs, length + 16);
            factor = Arrays.copyOf(factor, length + 16);
        }
    }

    public int firstYear() {
        return firstYear;
    }

    public double caught(int year) {
        return year < firstYear || year - firstYear >= catches.length ? 0 : catches[year - firstYear];
    }

    /** The share of females in the catches of the last years with a record before some year; NaN if there were none. */
    public double femaleShare(int years, int before) {
        int end = Math.min(before - firstYear, recordedYears);
        double all = 0;
        double female = 0;
        for (int y = Math.max(end - years, 0); y < end; y++) {
            all += catches[y];
            female += females[y];
        }
        return female / all;
    }

    /** How many estimates are of earlier years than this. They are numbered from 0. */
    public int estimatesBefore(int year) {
        int before = count;
        while (before > 0 && years[before - 1] >= year) {
            before--;
        }
        return before;
    }

    public int year(int i) {
        return years[i];
    }

    public double estimate(int i) {
        return estimates[i];
    }

    public double cv(int i) {
        return cvs[i];
    }

    double logEstimate(int i) {
        return logs[i];
    }

    boolean isCorrelated(int i) {
        return factor[i].length > 0;
    }

    /** Row i and column j, no greater than i, of the Cholesky factor of the correlations. */
    double factor(int i, int j) {
        return isCorrelated(i) ? factor[i][j] : i == j ? 1 : 0;
    }
}
