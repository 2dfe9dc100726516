package org.rorqual.internal.analysis.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.primes.Primes;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.LeverScan;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.WallMinimiser;
import org.rorqual.internal.solve.Walls;

/**
 * The starts of the search in a model with walls. Each sets all free parameters but the lever, scans the lever down to
 * the wall, and minimises from every dip. Start 0 keeps the centre's values. The next two take the ends of the first
 * parameter's range, and the rest a Halton sequence.
 */
final class WallSearch {
    /** How far the starts of a closer look lie from its centre: in shares of each range, and in the lever's scale. */
    private static final double[] NEAR = {0.2, 0.03};

    private static final double NUDGE = 0.1;

    private WallSearch() {}

    /** The free parameters other than the lever. */
    static int[] dispersed(Refitter refitter, Walls walls) {
        int lever = new LeverScan(walls, refitter.lower, refitter.upper).lever();
        return IntStream.range(0, refitter.x.length)
                .filter(i -> i != lever && refitter.lower[i] < refitter.upper[i])
                .toArray();
    }

    /** The scan along the lever is part of solving such a model, so there is one start even if the formulation wants none. */
    static int starts(Refitter refitter, Walls walls) {
        return 1 + refitter.formulation.starts() * Math.min(2, dispersed(refitter, walls).length);
    }

    /** Leaves out the minima that are more than {@code margin} above the centre, and those that are the centre again. */
    static List<Solution> from(int start, Solution centre, double margin, Refitter refitter, Walls walls) {
        reset(centre, refitter);
        if (start > 0) {
            disperse(start, dispersed(refitter, walls), refitter, walls);
        }
        return fromDips(centre, margin, refitter, walls);
    }

    /** As {@link #from}, for a start close to the centre: every other one moves the lever alone, by less than a scan's step. */
    static List<Solution> near(int start, Solution centre, double margin, Refitter refitter, Walls walls) {
        reset(centre, refitter);
        int lever = new LeverScan(walls, refitter.lower, refitter.upper).lever();
        if (start % 2 == 1 && lever >= 0) {
            refitter.x[lever] += NUDGE * walls.scale(lever) * (2 * OptimumSearch.halton(1 + start / 2, 2) - 1);
            return descend(centre, margin, refitter, walls).stream().toList();
        }
        int base = 2;
        for (int i : dispersed(refitter, walls)) {
            double reach = NEAR[start / 2 % NEAR.length] * (walls.most(i) - walls.least(i));
            double least = Math.max(refitter.lower[i], refitter.x[i] - reach);
            double most = Math.min(refitter.upper[i], refitter.x[i] + reach);
            refitter.x[i] = least + (most - least) * OptimumSearch.halton(start / 2 / NEAR.length, base);
            base = Primes.nextPrime(base + 1);
        }
        return fromDips(centre, margin, refitter, walls);
    }

    private static List<Solution> fromDips(Solution centre, double margin, Refitter refitter, Walls walls) {
        var scan = new LeverScan(walls, refitter.lower, refitter.upper);
        double[] point = refitter.x.clone();
        List<Solution> found = new ArrayList<>();
        for (int dip = 0, dips = scan.scan(refitter::value, point); dip < dips; dip++) {
            reset(centre, refitter);
            point[scan.lever()] = scan.position(dip);
            System.arraycopy(point, 0, refitter.x, 0, point.length);
            descend(centre, margin, refitter, walls).ifPresent(found::add);
        }
        return found;
    }

    private static Optional<Solution> descend(Solution centre, double margin, Refitter refitter, Walls walls) {
        if (refitter.minimise(null, WallMinimiser.ROUGH) == Stop.CONVERGED) {
            double rise = centre.converged() ? refitter.value(refitter.x) - centre.objective() : -1;
            if (rise > margin || (rise > 0 && rise < 0.02 && isNear(centre.x(), refitter.x, walls))) {
                return Optional.empty();
            }
            refitter.minimise(null, Minimiser.TOLERANCE);
        }
        // A point that has run out of steps below the centre is worth more of them.
        for (int more = 0;
                more < 4
                        && refitter.holds.isEmpty()
                        && !refitter.solution().converged()
                        && refitter.objective() < centre.objective();
                more++) {
            refitter.minimise(null, Minimiser.TOLERANCE);
        }
        return Optional.of(refitter.solution());
    }

    /** Moves some parameters to a start, counted from 1. A range that lies above zero is covered on a log scale. */
    static void disperse(int start, int[] parameters, Refitter refitter, Walls walls) {
        int base = 2;
        for (int i : parameters) {
            double share = base == 2 && start <= 2 ? 2 - start : OptimumSearch.halton(Math.max(0, start - 3), base);
            double least = walls.least(i);
            double most = walls.most(i);
            double value = least > 0
                    ? least * Elementary.exp(share * Elementary.log(most / least))
                    : least + share * (most - least);
            refitter.x[i] = Math.clamp(value, refitter.lower[i], refitter.upper[i]);
            base = Primes.nextPrime(base + 1);
        }
    }

    private static boolean isNear(double[] a, double[] b, Walls walls) {
        return IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < 0.01 * walls.scale(i));
    }

    /** A multiplier belongs to its own branch. */
    private static void reset(Solution centre, Refitter refitter) {
        refitter.moveTo(centre);
        refitter.holds.forEach(hold -> hold.multiplier = 0);
    }
}
