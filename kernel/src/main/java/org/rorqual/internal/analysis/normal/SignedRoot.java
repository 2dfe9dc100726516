package org.rorqual.internal.analysis.normal;

import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.walls.WallMinimiser;

/**
 * Moves a parameter along its profile to where {@code sign(move) sqrt(2 rise)} has a given value. That root is nearly standard
 * normal even where the parameter is not. A bound or a wall ends the move early.
 *
 * @param unit the first guess of the move for a root of 1
 * @param least the end of the parameter's range, which is finite, as {@code most} is
 */
record SignedRoot(int parameter, double unit, double least, double most) {
    private static final double ACCURACY = 0.02;
    private static final int MOST_TRIES = 24;
    private static final double MOST_GROWTH = 8;

    /** A rough minimum is near enough for a root, but does not quite meet a fix. */
    private static final double WITH_FIXES = 1e-6;

    /** Holds the parameter at a value until the refitter is released. */
    void pin(Refitter at, double value) {
        at.lower[parameter] = value;
        at.upper[parameter] = value;
    }

    /** Takes a refitter that stands at a minimum, and leaves it at another with this parameter held. Returns the size of the root there. */
    double move(Refitter at, double root) {
        Solution origin = at.solution();
        Solution inside = origin;
        double from = origin.x()[parameter];
        double room = Math.max(0, root > 0 ? most - from : from - least);
        double wanted = Math.abs(root);
        // The farthest move that falls short and the nearest that overshoots, with their roots.
        double under = 0;
        double underRoot = 0;
        double over = Double.NaN;
        double overRoot = Double.NaN;
        double move = Math.min(room, wanted * unit);
        for (int tries = 0; tries < MOST_TRIES && under < room && underRoot < wanted - ACCURACY; tries++) {
            at.moveTo(inside);
            pin(at, Math.clamp(from + Math.copySign(move, root), Math.min(least, from), Math.max(most, from)));
            double found = Math.sqrt(2 * Math.max(0, lowest(at) - origin.objective()));
            double pace = (move - under) / Math.max(0, found - underRoot);
            if (found <= wanted + ACCURACY) {
                inside = at.solution();
                under = move;
                underRoot = found;
            } else {
                over = move;
                overRoot = found;
            }
            if (Double.isNaN(over)) {
                move = Math.min(room, Math.min(MOST_GROWTH * move, move + (wanted - found) * pace));
            } else {
                double share = Double.isFinite(overRoot) ? (wanted - underRoot) / (overRoot - underRoot) : 0.5;
                move = under + Math.clamp(share, 0.1, 0.9) * (over - under);
            }
        }
        pin(at, inside.x()[parameter]);
        at.standAt(inside);
        return underRoot;
    }

    /** The objective once the free parameters are refitted; not finite if they cannot be. */
    private double lowest(Refitter at) {
        boolean free = !at.holds.isEmpty();
        for (int i = 0; i < at.x.length; i++) {
            free |= at.lower[i] < at.upper[i];
        }
        if (free) {
            double tolerance = at.holds.isEmpty() ? WallMinimiser.ROUGH : WITH_FIXES;
            return at.minimise(null, tolerance) == Stop.CONVERGED ? at.objective() : Double.NaN;
        }
        at.x[parameter] = at.lower[parameter];
        at.standAt(at.x);
        return at.objective();
    }
}
