package org.rorqual.internal.future.limits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.simd.Dispatch;

class LimitsTest {
    private final ClaCalculator calculator = new ClaCalculator();

    /** A history from year 0, with correlated surveys for odd seeds. */
    private record Stock(double[] catches, int[] years, double[] estimates, double[][] covariance) {
        static Stock of(int seed) {
            var random = new SplittableRandom(seed);
            double size = Math.exp(random.nextDouble(6, 12));
            double[] catches = new double[random.nextInt(10, 90)];
            double level = size * Math.exp(random.nextDouble(-3, 1.5)) / catches.length;
            int stop = random.nextInt(catches.length / 2, 2 * catches.length);
            Arrays.setAll(catches, t -> t < stop ? level * random.nextDouble(0.1, 2) : 0);
            int n = random.nextInt(1, 7);
            int[] years = random.ints(n, -3, catches.length).sorted().toArray();
            double[] cvs = random.doubles(n, seed % 3 == 0 ? 0.02 : 0.1, seed % 3 == 0 ? 0.05 : 0.5)
                    .toArray();
            double[][] covariance = new double[n][n];
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    covariance[i][j] = cvs[i] * cvs[j] * Math.pow(0.6 * (seed % 2), Math.abs(i - j));
                }
            }
            double[] estimates = Arrays.stream(cvs)
                    .map(cv -> size * Math.exp(cv * random.nextGaussian()))
                    .toArray();
            return new Stock(catches, years, estimates, covariance);
        }

        History history(double scale) {
            var history = new History(-5);
            for (int t = 0; t < catches.length; t++) {
                history.addCatch(t, scale * catches[t], 0);
            }
            for (int i = 0; i < years.length; i++) {
                history.addEstimate(years[i], scale * estimates[i], Math.sqrt(covariance[i][i]));
                double[] correlations = new double[i];
                for (int j = 0; j < i; j++) {
                    correlations[j] = covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
                }
                assertTrue(history.correlateLast(correlations));
            }
            return history;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theLimitIsThePercentileOfATextbookPosterior(int seed) {
        Stock stock = Stock.of(seed);
        var textbook = new TextbookCla(stock.catches, stock.years, stock.estimates, stock.covariance);
        for (double percentile : new double[] {0.402, 0.8}) {
            double limit = calculator.nominal(stock.history(1), stock.catches.length, new Cla(percentile, 3, 10, 6));
            assertEquals(textbook.probabilityOf(0), calculator.protectedShare(), 3e-4);
            assertEquals(Math.max(percentile, calculator.protectedShare()), textbook.probabilityOf(limit), 5e-4);
        }
    }

    @Test
    @Tag("long")
    void soItIsForManyStocks() {
        for (int seed = 4; seed < 30; seed++) {
            theLimitIsThePercentileOfATextbookPosterior(seed);
        }
    }

    @Test
    void theLimitScalesWithTheStockAndOwesNothingToEarlierCallsOrLaterData() {
        for (int seed = 0; seed < 20; seed++) {
            Stock stock = Stock.of(seed);
            int year = stock.catches.length;
            History history = stock.history(1);
            double limit = new ClaCalculator().nominal(history, year, Cla.DEFAULT);
            assertEquals(1000 * limit, calculator.nominal(stock.history(1000), year, Cla.DEFAULT), 1e-3 * limit);
            history.addCatch(year, 1e6, 1e6);
            history.addEstimate(year, 1, 0.1);
            assertEquals(limit, calculator.nominal(history, year, Cla.DEFAULT));
            assertEquals(limit == 0, calculator.protectedShare() >= Cla.DEFAULT.percentile());
        }
    }

    @Test
    void aGrowingHistoryAllocatesNothingAndTheVectorKernelsGiveTheSameBits() {
        History start = Stock.of(1).history(1);
        History history = start.copy();
        double cold = twentyLimits(start, history);
        Dispatch.warmUp();
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int attempt = 0; attempt < 20 && least > 0; attempt++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            double warm = twentyLimits(start, history);
            least = threads.getCurrentThreadAllocatedBytes() - before;
            assertEquals(cold, warm);
        }
        assertEquals(0, least);
    }

    private double twentyLimits(History start, History history) {
        history.resetTo(start);
        double sum = 0;
        for (int year = 100; year < 200; year += 5) {
            history.addEstimate(year - 1, start.estimate(0), 0.2);
            double limit = calculator.nominal(history, year, Cla.DEFAULT);
            history.addCatch(year, 5 * limit, 0);
            sum += limit;
        }
        return sum;
    }

    @Test
    void catchesOfManyCenturiesAreFlagged() {
        for (int years : new int[] {200, 600}) {
            var history = new History(0);
            history.addCatch(0, 5000, 0);
            history.addEstimate(years - 1, 8000, 0.2);
            assertTrue(calculator.nominal(history, years, Cla.DEFAULT) > 0);
            assertEquals(years == 200, calculator.isResolved());
        }
    }

    @Test
    void correlationsThatCannotHoldTogetherAreRefused() {
        var history = new History(0);
        history.addEstimate(1, 100, 0.2);
        history.addEstimate(2, 100, 0.2);
        assertTrue(history.correlateLast(new double[] {0.9}));
        history.addEstimate(3, 100, 0.2);
        assertFalse(history.correlateLast(new double[] {-0.9, 0.9}));
    }

    @Test
    void anOldSurveyAndAFemaleCatchCutTheLimit() {
        var history = new History(2000);
        history.addEstimate(2011, 10_000, 0.2);
        history.addCatch(2014, 100, 0);
        history.addCatch(2015, 100, 80);
        assertEquals(100, Cla.DEFAULT.adjusted(100, history, 2020, 2021), "the last five years with a record");
        history.addCatch(2020, 0, 0);
        assertEquals(62.5, Cla.DEFAULT.adjusted(100, history, 2020, 2021), 1e-12);
        assertEquals(50, Cla.DEFAULT.adjusted(100, history, 2020, 2022), 1e-12);
        assertEquals(0, Cla.DEFAULT.adjusted(100, history, 2020, 2027));
        assertEquals(100, Cla.DEFAULT.adjusted(100, history, 2019, 2019));
        assertEquals(100, Cla.DEFAULT.adjusted(100, history, 2021, 2021));
    }

    @Test
    void pbrTakesTheLatestEarlierEstimate() {
        var history = new History(2000);
        history.addEstimate(2005, 500, 0.1);
        history.addEstimate(2011, 10_000, 0.3);
        history.addEstimate(2020, 1, 0.3);
        double minimum = 10_000 / Math.exp(0.842 * Math.sqrt(Math.log(1.09)));
        assertEquals(minimum, Pbr.minimum(history, 2020), 1e-9);
        assertEquals(minimum * 0.01, Pbr.DEFAULT.limit(history, 2020), 1e-9);
    }
}
