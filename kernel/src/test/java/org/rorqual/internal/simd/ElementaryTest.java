package org.rorqual.internal.simd;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ElementaryTest {
    @Test
    void expAndLogAreWithinThreeUlp() {
        var random = new SplittableRandom(1);
        for (int i = 0; i < 200_000; i++) {
            double x = random.nextDouble(-1, 1) * (i % 2 == 0 ? 2 : 700);
            double y = StrictMath.exp(x);
            assertEquals(y, Elementary.exp(x), 3 * Math.ulp(y));
            assertEquals(StrictMath.log(y), Elementary.log(y), 3 * Math.ulp(StrictMath.log(y)));
        }
    }

    @Test
    void logIsNanOutsideItsDomain() {
        DoubleStream.of(0, -1, Double.NaN, Double.POSITIVE_INFINITY)
                .forEach(x -> assertEquals(Double.NaN, Elementary.log(x)));
    }

    @Test
    void emulatedMultiplyAddHasTheBitsOfTheInstruction() {
        var random = new SplittableRandom(2);
        for (int i = 0; i < 500_000; i++) {
            double a = Math.scalb(random.nextDouble(-1, 1), random.nextInt(-40, 40));
            double b = i % 3 == 0
                    ? 1 + Math.scalb(1.0, -random.nextInt(53))
                    : Math.scalb(random.nextDouble(-1, 1), random.nextInt(-40, 40));
            double c = i % 2 == 0 ? -a * b : Math.scalb(random.nextDouble(-1, 1), random.nextInt(-60, 60));
            assertEquals(Math.fma(a, b, c), Fused.emulated(a, b, c), 0);
        }
    }
}
