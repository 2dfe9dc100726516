package org.rorqual.internal.analysis.sample;

import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Proposes points from a fixed mixture, wherever the chain is:
 *
 * <pre>
 * chance = weight(proposed) / weight(y),   weight = posterior / mixture
 * </pre>
 */
final class Redraw implements Jump {
    private final Potential potential;
    private final Mixture mixture;
    private final int tries;
    private final double[] proposed;
    private final double[] spare;

    Redraw(Potential potential, Mixture mixture, int tries) {
        this.tries = tries;
        this.potential = potential;
        this.mixture = mixture;
        proposed = new double[Cholesky.padded(potential.size())];
        spare = new double[proposed.length];
    }

    private double logWeight(double[] y) {
        return -potential.exact(y, spare) - Elementary.log(mixture.density(y, spare));
    }

    @Override
    public void move(double[] y, RandomGenerator random) {
        double here = logWeight(y);
        for (int i = 0; i < tries; i++) {
            mixture.draw(random, proposed);
            double there = logWeight(proposed);
            if (Elementary.log(random.nextDouble()) < there - here) {
                System.arraycopy(proposed, 0, y, 0, potential.size());
                here = there;
            }
        }
    }
}
