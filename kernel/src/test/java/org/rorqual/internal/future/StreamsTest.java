package org.rorqual.internal.future;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.math.Spread;

class StreamsTest {
    private static double[] normals(long seed, int width, int first, int year, Streams.Purpose purpose) {
        var streams = new Streams(seed, width, 2000, 2010);
        streams.moveTo(first);
        return streams.normals(year, purpose);
    }

    @Test
    void aDrawDependsOnItsKeyAndNotOnItsBatch() {
        double[] wide = normals(3, 32, 0, 2004, Streams.Purpose.RECRUITMENT);
        assertArrayEquals(Arrays.copyOfRange(wide, 13, 21), normals(3, 8, 13, 2004, Streams.Purpose.RECRUITMENT));
        var streams = new Streams(3, 8, 2000, 2010);
        streams.moveTo(0);
        streams.normals(2004, Streams.Purpose.RECRUITMENT);
        streams.moveTo(8);
        assertEquals(wide[9], streams.normals(2004, Streams.Purpose.RECRUITMENT)[1]);
        assertEquals(wide[9], streams.of(1, 2004, Streams.Purpose.RECRUITMENT).nextGaussian());
    }

    @Test
    void everyKeyGivesAnIndependentStandardNormal() {
        int n = 40_000;
        double[] base = normals(1, n, 0, 2004, Streams.Purpose.RECRUITMENT);
        var spread = new Spread(base.clone());
        assertEquals(0, spread.mean(), 0.02);
        assertEquals(1, spread.sd(), 0.015);
        assertEquals(-1.645, spread.quantile(0.05), 0.04);
        for (double[] other : List.of(
                normals(2, n, 0, 2004, Streams.Purpose.RECRUITMENT),
                normals(1, n, 1, 2004, Streams.Purpose.RECRUITMENT),
                normals(1, n, 0, 2005, Streams.Purpose.RECRUITMENT),
                normals(1, n, 0, 2004, Streams.Purpose.FISHING))) {
            assertEquals(
                    0,
                    IntStream.range(0, n).mapToDouble(i -> base[i] * other[i]).sum() / n,
                    0.02);
        }
    }

    @Test
    void theDeterministicRunHasNoDeviations() {
        assertArrayEquals(new double[8], new Streams(1, 8, 2000, 2010).normals(2001, Streams.Purpose.RECRUITMENT));
    }
}
