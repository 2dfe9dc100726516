package org.rorqual.internal.math;

import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;

/**
 * SplitMix64 (Steele, Lea and Flood 2014), positioned by a seed and an index. A replicate's draws depend on those two
 * alone, and moving to the next replicate allocates nothing. Stored results depend on this exact sequence.
 */
public final class RandomStream implements RandomGenerator {
    /** Leaves each normal draw at its mean. */
    public static final RandomGenerator NO_CHANCE = new RandomGenerator() {
        @Override
        public long nextLong() {
            return 0;
        }

        @Override
        public double nextGaussian() {
            return 0;
        }
    };

    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private long state;

    /** Moves to the start of stream {@code index} of {@code seed}. */
    public RandomStream seek(long seed, long index) {
        state = mix(mix(seed + GOLDEN_GAMMA) + index * GOLDEN_GAMMA);
        return this;
    }

    @Override
    public long nextLong() {
        state += GOLDEN_GAMMA;
        return mix(state);
    }

    /** Uniform, strictly between 0 and 1. */
    @Override
    public double nextDouble() {
        return ((nextLong() >>> 12) + 0.5) * 0x1p-52;
    }

    /** Marsaglia's polar method: the JDK is free to change its own. */
    @Override
    public double nextGaussian() {
        while (true) {
            double u = 2 * nextDouble() - 1;
            double v = 2 * nextDouble() - 1;
            double s = u * u + v * v;
            if (s < 1) {
                return u * Math.sqrt(-2 * Elementary.log(s) / s);
            }
        }
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }
}
