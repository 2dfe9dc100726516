package org.rorqual.internal.fishery;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PerRecruitTest {
    private static final int AGES = 5;

    /** A plus group is followed age by age for 2,000 years. */
    private static double textbook(LifeHistory life, double f, double[] s, boolean ofYield) {
        double sum = 0;
        double alive = 1;
        for (int year = 0; year < (life.plusGroup() ? 2000 : AGES); year++) {
            int a = Math.min(year, AGES - 1);
            double m = life.m()[a];
            sum += alive
                    * (ofYield
                            ? life.catchWeight()[a] * new CatchEquation(life.baranov()).caught(f * s[a], m)
                            : life.weight()[a]
                                    * life.maturity()[a]
                                    * Math.exp(-life.fBefore()[a] * f * s[a] - life.mBefore()[a] * m));
            alive *= Math.exp(-f * s[a] - m);
        }
        return sum;
    }

    private static void assertSlope(double expected, DoubleUnaryOperator of, double x) {
        assertEquals(expected, (of.applyAsDouble(x + 1e-6) - of.applyAsDouble(x - 1e-6)) / 2e-6, 1e-7);
    }

    /** The bits of the seed choose a plus group, Baranov's equation and the yield. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void valuesMatchTheTextbookAndDerivativesMatchDifferences(int seed) {
        var random = new SplittableRandom(seed);
        double[][] drawn = new double[7][];
        for (int i = 0; i < drawn.length; i++) {
            drawn[i] = random.doubles(AGES, 0.1, 1).toArray();
        }
        var life = new LifeHistory(
                drawn[0],
                drawn[1],
                drawn[2],
                drawn[3],
                drawn[4],
                drawn[5],
                List.of(),
                false,
                (seed & 1) > 0,
                (seed & 2) > 0,
                List.of());
        boolean ofYield = (seed & 4) > 0;
        double[] s = drawn[6];
        double f = random.nextDouble(0.05, 1);
        var exact = new PerRecruit(life);
        var moved = new PerRecruit(life);
        for (int other = PerRecruit.M_SCALE; other < AGES; other++) {
            assertEquals(textbook(life, f, s, ofYield), exact.at(f, s, other, ofYield), 1e-13);
            for (boolean ofSlope : List.of(false, true)) {
                int varied = other;
                DoubleUnaryOperator along = step -> {
                    double[] own = s.clone();
                    if (varied >= 0) {
                        own[varied] += step;
                    }
                    moved.mScale = 1 + (varied == PerRecruit.M_SCALE ? step : 0);
                    moved.at(f + (varied == PerRecruit.NONE ? step : 0), own, PerRecruit.NONE, ofYield);
                    return ofSlope ? moved.slope : moved.value;
                };
                double byF = ofSlope ? exact.curvature : exact.slope;
                double byOther = ofSlope ? exact.slopeByOther : exact.byOther;
                assertSlope(other == PerRecruit.NONE ? byF : byOther, along, 0);
            }
        }
    }
}
