package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.primes.Primes;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.walls.ControlScan;
import org.rorqual.internal.solve.walls.WallMinimiser;
import org.rorqual.internal.solve.walls.Walls;

/**
 * The search of a model with walls. Each start sets all free parameters but the control, scans the control down to
 * the wall, and minimises from every dip. Start 0 keeps the centre's values. The next two take the ends of the first
 * parameter's range, and the rest a Halton sequence. With a third control, two more put that at its ends.
 */
public final class WallSearch extends OptimumSearch {
    /** How far the starts of a closer look lie from its centre: in shares of each range, and in the control's scale. */
    private static final double[] NEAR = {0.2, 0.03};

    private static final double NUDGE = 0.1;

    /** A rough minimum this far above the best may still end below it, in a basin beyond some corner. */
    private static final double PROMISING = 0.5;

    /** A second optimum within this of the best calls for a closer look. */
    private static final double CROWDED = 1;

    private static final double NEARLY_AS_LOW = 0.02;

    private static final int MOST_CLOSER_LOOKS = 3;

    private final Walls walls;

    /** Takes a refitter of a model with walls. */
    public WallSearch(Refitter refitter) {
        super(refitter);
        walls = refitter.capabilities.walled().orElseThrow().walls();
    }

    /** Several close optima are a sign of others between them, so more starts are then made about the lowest few. */
    @Override
    public List<Solution> all(Solution centre, RunControl run) {
        Formulation formulation = refitter.formulation;
        List<Solution> found = new ArrayList<>();
        run.map(
                        STAGE,
                        starts(),
                        () -> new WallSearch(new Refitter(formulation)),
                        (own, start) -> own.from(start, centre, HOPELESS))
                .forEach(found::addAll);
        double searched = Double.POSITIVE_INFINITY;
        for (int round = 0; formulation.starts() > 0 && round < MOST_CLOSER_LOOKS; round++) {
            List<Solution> optima =
                    distinct(Stream.concat(Stream.of(centre), found.stream()).toList());
            if (optima.size() < 2
                    || optima.get(1).objective() > optima.getFirst().objective() + CROWDED
                    || optima.getFirst().objective() > searched - 1e-3) {
                break;
            }
            searched = optima.getFirst().objective();
            int about = Math.min(3, optima.size());
            run
                    .map(
                            STAGE,
                            about * formulation.starts(),
                            () -> new WallSearch(new Refitter(formulation)),
                            (own, start) -> own.near(start / about, optima.get(start % about), NEARLY_AS_LOW))
                    .stream()
                    .flatMap(List::stream)
                    // A profile follows every optimum, and a rough valley has scores that differ by little.
                    .filter(other -> other.objective() < optima.getFirst().objective() - SAME)
                    .collect(Collectors.partitioningBy(
                            Solution::converged, Collectors.minBy(Comparator.comparingDouble(Solution::objective))))
                    .values()
                    .forEach(lowest -> lowest.ifPresent(found::add));
        }
        return found;
    }

    @Override
    public Solution lowest(Solution centre) {
        // The first start looks along the control from its centre, so it comes last.
        return lowestFrom(starts() - 1, centre);
    }

    /** Every hold cuts the walls into new basins. */
    @Override
    public Solution lowestGiven(List<Solution> optima, Solution centre) {
        return lowest(centre);
    }

    @Override
    public Solution lowestNearby(Solution centre) {
        return lowestFrom(0, centre);
    }

    private Solution lowestFrom(int lastStart, Solution centre) {
        Solution best = centre;
        for (int start = lastStart; start >= 0; start--) {
            for (Solution other : from(start, best, PROMISING)) {
                best = lower(best, other);
            }
        }
        refitter.standAt(best);
        return best;
    }

    /** The free parameters other than the control. */
    public int[] dispersed() {
        int control = new ControlScan(walls, refitter.lower, refitter.upper).control();
        return IntStream.range(0, refitter.x.length)
                .filter(i -> i != control && refitter.lower[i] < refitter.upper[i])
                .toArray();
    }

    /** The scan along the control is part of solving such a model, so there is one start even if the formulation wants none. */
    @Override
    int starts() {
        return 1 + spread() + (spread() > 0 && dispersedControls().length > 1 ? 2 : 0);
    }

    private int spread() {
        return refitter.formulation.starts() * Math.min(2, dispersed().length);
    }

    /** Those of them that move the walls. */
    public int[] dispersedControls() {
        return IntStream.of(dispersed())
                .filter(i -> IntStream.of(walls.controls()).anyMatch(control -> control == i))
                .toArray();
    }

    /** Without productivity the other controls have no slope, so whether it pays to leave zero depends on where they stand. */
    private void toCorner(boolean high) {
        int[] controls = dispersedControls();
        for (int i : controls) {
            double end = high && i != controls[0] ? walls.most(i) : walls.least(i);
            refitter.x[i] = Math.clamp(end, refitter.lower[i], refitter.upper[i]);
        }
    }

    /** Leaves out the minima that are more than {@code margin} above the centre, and those that are the centre again. */
    private List<Solution> from(int start, Solution centre, double margin) {
        reset(centre);
        if (start > spread()) {
            toCorner(start == spread() + 2);
        } else if (start > 0) {
            disperse(start, dispersed());
        }
        return fromDips(centre, margin);
    }

    /** As {@link #from}, for a start close to the centre: every other one moves the control alone, by less than a scan's step. */
    private List<Solution> near(int start, Solution centre, double margin) {
        reset(centre);
        int control = new ControlScan(walls, refitter.lower, refitter.upper).control();
        if (start % 2 == 1 && control >= 0) {
            refitter.x[control] += NUDGE * walls.scale(control) * (2 * halton(1 + start / 2, 2) - 1);
            return descend(centre, margin).stream().toList();
        }
        int base = 2;
        for (int i : dispersed()) {
            double reach = NEAR[start / 2 % NEAR.length] * (walls.most(i) - walls.least(i));
            double least = Math.max(refitter.lower[i], refitter.x[i] - reach);
            double most = Math.min(refitter.upper[i], refitter.x[i] + reach);
            refitter.x[i] = least + (most - least) * halton(start / 2 / NEAR.length, base);
            base = Primes.nextPrime(base + 1);
        }
        return fromDips(centre, margin);
    }

    private List<Solution> fromDips(Solution centre, double margin) {
        var scan = new ControlScan(walls, refitter.lower, refitter.upper);
        double[] point = refitter.x.clone();
        List<Solution> found = new ArrayList<>();
        for (int dip = 0, dips = scan.scan(refitter::value, point); dip < dips; dip++) {
            reset(centre);
            point[scan.control()] = scan.position(dip);
            System.arraycopy(point, 0, refitter.x, 0, point.length);
            descend(centre, margin).ifPresent(found::add);
        }
        return found;
    }

    private Optional<Solution> descend(Solution centre, double margin) {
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
    public void disperse(int start, int[] parameters) {
        int base = 2;
        for (int i : parameters) {
            double share = base == 2 && start <= 2 ? 2 - start : halton(Math.max(0, start - 3), base);
            double least = walls.least(i);
            double most = walls.most(i);
            double value = least > 0
                    ? least * Elementary.exp(share * Elementary.log(most / least))
                    : least + share * (most - least);
            refitter.x[i] = Math.clamp(value, refitter.lower[i], refitter.upper[i]);
            base = Primes.nextPrime(base + 1);
        }
    }

    private boolean isNear(double[] a, double[] b, Walls walls) {
        return IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < 0.01 * walls.scale(i));
    }

    /** A multiplier belongs to its own branch. */
    private void reset(Solution centre) {
        refitter.moveTo(centre);
        refitter.holds.forEach(hold -> hold.multiplier = 0);
    }
}
