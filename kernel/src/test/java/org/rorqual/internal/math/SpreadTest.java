package org.rorqual.internal.math;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SpreadTest {
    @Test
    void everyRankIsThatOfASortedCopy() {
        for (int seed = 0; seed < 200; seed++) {
            var random = new SplittableRandom(seed);
            int kind = seed % 5;
            double[] values = random.doubles(random.nextInt(1, 300))
                    .map(u -> switch (kind) {
                        case 0 -> u - 0.5;
                        case 1 -> Math.exp(-700 * u);
                        case 2 -> Math.floor(3 * u);
                        case 3 -> 7;
                        default -> u < 0.5 ? 1 : Math.nextUp(1.0);
                    })
                    .toArray();
            var spread = new Spread(values.clone());
            Arrays.sort(values);
            for (int i = 0; i <= 40; i++) {
                double position = i / 40.0 * (values.length - 1);
                double below = values[(int) position];
                assertEquals(
                        below + position % 1 * (values[(int) Math.ceil(position)] - below), spread.quantile(i / 40.0));
            }
        }
    }

    @Test
    void aSampleWithANaNOrWithoutValuesHasNoStatistics() {
        assertEquals(Double.NaN, new Spread(new double[] {1, Double.NaN, 3}).quantile(0));
        assertEquals(Double.NaN, new Spread(new double[0]).quantileError(0.5));
    }
}
