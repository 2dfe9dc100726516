package org.rorqual.internal.analysis.sample;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Carries a point from its own mode i to the like place in another, j. In many dimensions no fixed density is close enough to
 * be drawn from, but two modes still resemble each other.
 *
 * <pre>
 * proposed = centre[j] + U[j]^-1 U[i] (y - centre[i])
 * chance   = posterior(proposed) det U[i] / (posterior(y) det U[j])
 * </pre>
 *
 * A proposal that does not belong to mode j is refused, since the same rule would not carry it back.
 */
final class Transfer implements Jump {
    private final Potential potential;
    private final List<Component> modes;
    private final double[] proposed;
    private final double[] spare;

    Transfer(Potential potential, List<Component> modes) {
        this.potential = potential;
        this.modes = modes;
        proposed = new double[Cholesky.padded(potential.size())];
        spare = new double[proposed.length];
    }

    private int modeOf(double[] y) {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < modes.size(); k++) {
            double cost =
                    modes.get(k).squaredDistance(y, spare) / 2 - modes.get(k).logRoot();
            nearest = cost < least ? k : nearest;
            least = Math.min(least, cost);
        }
        return nearest;
    }

    @Override
    public void move(double[] y, RandomGenerator random) {
        int own = modeOf(y);
        int other = (own + 1 + (int) (random.nextDouble() * (modes.size() - 1))) % modes.size();
        Component from = modes.get(own);
        Component to = modes.get(other);
        from.squaredDistance(y, proposed);
        from.metric().factor().whiten(proposed);
        to.place(proposed);
        double logChance = potential.exact(y, spare) - potential.exact(proposed, spare) + from.logRoot() - to.logRoot();
        if (Elementary.log(random.nextDouble()) < logChance && modeOf(proposed) == other) {
            System.arraycopy(proposed, 0, y, 0, potential.size());
        }
    }
}
