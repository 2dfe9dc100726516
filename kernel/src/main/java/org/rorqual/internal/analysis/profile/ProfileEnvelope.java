package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Budget;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;

/**
 * The profile itself: the lowest of several branches, with the lowest point met on any of them. A point under the level that a fit
 * would set aside is discarded, unless it lies beyond the origin of a branch that began at such a point.
 */
final class ProfileEnvelope {
    private static final int FOLLOWED_WITH_WALLS = 3;

    private final List<QuantityAxis> axes;
    private final IntFunction<Refitter> refitters;
    private final List<ProfileBranch> branches = new ArrayList<>();
    // Under what a branch that began at an optimum cannot go without leaving its basin.
    private final Map<ProfileBranch, Double> floors = new HashMap<>();
    private final List<Solution> optima;
    private final double level;
    // Where recruitment is on its floor, a point can take a hundred times the usual work.
    private final Budget budget = Budget.whileSetAside(50, 1200);
    // The branch that was last added, or last the lowest.
    private @Nullable ProfileBranch leader;
    // The branch that last gave a point under the level.
    private ProfileBranch inner;
    private Solution lowest;
    private Consumer<Refitter> witness = _ -> {};
    private @Nullable Runnable charge;

    /**
     * @param origins the best first. Those that are no optimum of the fit have NaN for their objective
     * @param refitters a supply by number, which a thread keeps from one envelope to the next
     */
    ProfileEnvelope(
            Fit fitted,
            double level,
            List<QuantityAxis> axes,
            List<Solution> origins,
            IntFunction<Refitter> refitters) {
        this.axes = axes;
        this.level = level;
        optima = Stream.concat(fitted.optima().stream(), fitted.setAside().stream())
                .toList();
        this.refitters = refitters;
        lowest = origins.getFirst();
        for (Solution origin : origins) {
            branches.add(branch(origin));
            floors.put(branches.getLast(), origin.objective());
        }
        inner = branches.getFirst();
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
        inner = leader;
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
        return new ProfileBranch(axes, refitter, origin).wary(budget);
    }

    /** The lowest converged solution at a position, or a failed one if there is none, or if the profile has just become set aside. */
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
        Solution best = counted(winner, winner.solve(position));
        Solution onward = winner.equals(inner) ? best : null;
        for (ProfileBranch branch : followed.subList(1, followed.size())) {
            if (!mayWin(branch, position, best)) {
                continue;
            }
            Solution other = counted(branch, branch.solve(position));
            onward = branch.equals(inner) ? other : onward;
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
        if (best.converged() && best.objective() < level) {
            inner = winner;
        } else if (onward != null && onward.abandoned()) {
            return onward;
        }
        return noted(best);
    }

    private boolean mayWin(ProfileBranch branch, double[] position, Solution best) {
        if (isSetAside(branch.origin()) && !branch.isBeyondOrigin(position)) {
            return false;
        }
        double known = best.converged() ? best.objective() : Double.POSITIVE_INFINITY;
        // Beside walls, a short move can change the objective by any amount.
        return hasWalls()
                || (branch.equals(inner) && !best.converged())
                || !(known < floors.getOrDefault(branch, Double.NaN)
                        || branch.nearby(position) > (best.converged() ? known : level) + OptimumSearch.HOPELESS);
    }

    private boolean isSetAside(Solution solution) {
        return solution.objection().isGraverThan(optima.getFirst().objection());
    }

    private Solution counted(ProfileBranch branch, Solution solution) {
        return solution.converged()
                        && solution.objective() < level
                        && isSetAside(solution)
                        && solution.objection().isGraverThan(branch.origin().objection())
                ? solution.discarded()
                : solution;
    }

    /** Whether a search costs little more than a point. */
    boolean hasWalls() {
        return branches.getFirst().hasWalls();
    }

    /** Walls cut a profile into many branches, and a hold can draw a set-aside optimum that is below the fit among the admitted points. */
    boolean mayHideBranches() {
        return hasWalls()
                || optima.stream()
                        .anyMatch(optimum -> isSetAside(optimum)
                                && optimum.objective() < optima.getFirst().objective());
    }

    /** The lowest of a solution at a position and all that the search for optima finds there. */
    Solution searched(Solution known, double... position) {
        OptimumSearch search = standingAt(known, position).search();
        return noted(charge == null ? search.lowestGiven(optima, known) : search.lowestNearby(known));
    }

    /** The solution at a position that is reached from one solution alone, in short strides. */
    Solution from(Solution neighbour, double... position) {
        ProfileBranch branch = branch(neighbour);
        return noted(counted(branch, branch.creep(position)));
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
