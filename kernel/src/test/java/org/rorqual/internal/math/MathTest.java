package org.rorqual.internal.math;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MathTest {
    private static final int DRAWS = 40_000;
    private final RandomStream random = new RandomStream().seek(5, 0);

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 2, 5.5, 11.99, 12, 80, 1e5})
    void gammaFunctionsMatchCommonsMath(double x) {
        GammaFunctions at = new GammaFunctions().at(x);
        assertEquals(Gamma.logGamma(x), at.logGamma(), 1e-13 * (1 + Math.abs(at.logGamma())));
        assertEquals(Gamma.digamma(x), at.digamma(), 1e-8);
        assertEquals(Gamma.trigamma(x), GammaFunctions.trigamma(x), 1e-8);
    }

    /** Kolmogorov's distance, at a level that a correct sampler exceeds once in a thousand seeds. */
    private static void assertDistributed(DoubleSupplier sampler, DoubleUnaryOperator cumulative) {
        double[] sorted = DoubleStream.generate(sampler).limit(DRAWS).sorted().toArray();
        for (int i = 0; i < DRAWS - 1; i++) {
            if (sorted[i] < sorted[i + 1]) {
                assertEquals(cumulative.applyAsDouble(sorted[i]), (i + 1.0) / DRAWS, 1.95 / Math.sqrt(DRAWS));
            }
        }
    }

    @Test
    void normal() {
        assertDistributed(random::nextGaussian, new NormalDistribution()::cumulativeProbability);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.4, 1, 12})
    void gamma(double shape) {
        assertDistributed(() -> Draws.gamma(random, shape), new GammaDistribution(shape, 1)::cumulativeProbability);
    }

    @ParameterizedTest
    @CsvSource({"7, 0.3", "300, 0.1", "300, 0.9", "500, 0.45", "1000000, 0.02"})
    void binomial(int trials, double probability) {
        var exact = new BinomialDistribution(trials, probability);
        assertDistributed(
                () -> (double) Draws.binomial(random, trials, probability),
                count -> exact.cumulativeProbability((int) count));
    }

    @Test
    void multinomialKeepsItsTotalAndItsZeros() {
        var exact = new BinomialDistribution(100, 0.3);
        assertDistributed(
                () -> {
                    double[] values = {5, 0, 3, 2, 0};
                    Draws.multinomial(random, 100, values, 0, 1, 5);
                    assertEquals(100, values[0] + values[2] + values[3]);
                    return values[2];
                },
                count -> exact.cumulativeProbability((int) count));
    }

    @Test
    void neighbouringStreamsAreIndependentDraws() {
        var index = new AtomicInteger();
        assertDistributed(() -> random.seek(1, index.getAndIncrement()).nextDouble(), u -> u);
    }
}
