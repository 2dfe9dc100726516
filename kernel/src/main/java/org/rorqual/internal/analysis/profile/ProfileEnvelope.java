package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;

/** The profile itself: the lowest of several branches, with the lowest point met on any of them. */
final class ProfileEnvelope {
    private static final int FOLLOWED_WITH_WALLS = 3;

    private final List<QuantityAxis> axes;
    private final IntFunction<Refitter> refitters;
    private final List<ProfileBranch> branches = new ArrayList<>();
    // The branch that was last added, or last the lowest.
    private @Nullable ProfileBranch leader;
    private Solution lowest;
    private Consumer<Refitter> witness = _ -> {};
    private @Nullable Runnable charge;

    /** Takes a supply of refitters by number, which a thread keeps from one envelope to the next. */
    ProfileEnvelope(List<QuantityAxis> axes, List<Solution> origins, IntFunction<Refitter> refitters) {
        this.axes = axes;
        this.refitters = refitters;
        lowest = origins.getFirst();
        origins.forEach(origin -> branches.add(branch(origin)));
    }

    /** Shows the end of every minimisation from now on, also of those that fail or lose. */
    void watch(Consumer<Refitter> watcher) {
        witness = watcher;
    }

    /** Charges for every minimisation from now on, and searches only where that costs little. */
    void ration(Runnable each) {
        charge = each;
    }

    void follow(Solution origin) {
        branches.add(branch(origin));
        leader = branches.getLast();
    }

    private ProfileBranch branch(Solution origin) {
        Refitter refitter = refitters.apply(branches.size());
        refitter.release();
        refitter.witness = at -> {
            witness.accept(at);
            if (charge != null) {
                charge.run();
            }
        };
        return new ProfileBranch(axes, refitter, origin);
    }

    /** The lowest converged solution at a position, or a failed one if there is none. */
    Solution at(double... position) {
        // Corners cut a valley into many optima, and the scan along the control finds those that are not followed.
        List<ProfileBranch> followed = hasWalls()
                ? branches.stream()
                        .sorted(Comparator.comparingDouble(
                                branch -> branch.equals(leader) ? -1 : branch.distance(position)))
                        .limit(FOLLOWED_WITH_WALLS)
                        .toList()
                : branches;
        ProfileBranch winner = followed.getFirst();
        Solution best = winner.solve(position);
        for (ProfileBranch branch : followed.subList(1, followed.size())) {
            Solution other = branch.solve(position);
            if (other.converged() && (!best.converged() || other.objective() < best.objective())) {
                best = other;
                winner = branch;
            }
        }
        if (hasWalls()) {
            Solution scanned = standingAt(best, position).search().lowestNearby(best);
            if (!scanned.equals(best)) {
                best = scanned;
                winner.replace(position, best);
            }
        }
        leader = winner;
        return noted(best);
    }

    /** Whether a search costs little more than a point. */
    boolean hasWalls() {
        return branches.getFirst().hasWalls();
    }

    /** The lowest of a solution at a position and all that the search for optima finds there. */
    Solution searched(Solution known, double... position) {
        OptimumSearch search = standingAt(known, position).search();
        return noted(charge == null ? search.lowest(known) : search.lowestNearby(known));
    }

    /** The solution at a position that is reached from one solution alone, in short strides. */
    Solution from(Solution neighbour, double... position) {
        return noted(branch(neighbour).creep(position));
    }

    private Solution noted(Solution solution) {
        lowest = solution.beats(lowest, 0) ? solution : lowest;
        return solution;
    }

    /** A refitter under this envelope's holds, standing at a solution for a position. */
    Refitter standingAt(Solution solution, double... position) {
        Refitter refitter = branches.getFirst().lend();
        for (int k = 0; k < position.length; k++) {
            refitter.hold(axes.get(k), position[k]);
        }
        return refitter.standAt(solution);
    }

    Solution lowest() {
        return lowest;
    }
}
