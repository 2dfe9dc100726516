package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The profile itself: the lowest of several branches, with the lowest point met on any of them. */
final class Envelope {
    private final List<Axis> axes;
    private final IntFunction<Refitter> refitters;
    private final List<Branch> branches = new ArrayList<>();
    private Solution lowest;

    /** Takes a supply of refitters by number, which a thread keeps from one envelope to the next. */
    Envelope(List<Axis> axes, List<Solution> origins, IntFunction<Refitter> refitters) {
        this.axes = axes;
        this.refitters = refitters;
        lowest = origins.getFirst();
        origins.forEach(this::follow);
    }

    void follow(Solution origin) {
        Refitter refitter = refitters.apply(branches.size());
        refitter.release();
        branches.add(new Branch(axes, refitter, origin));
    }

    /** The lowest converged solution at a position, or a failed one if there is none. */
    Solution at(double... position) {
        Solution best = branches.getFirst().solve(position);
        for (Branch branch : branches.subList(1, branches.size())) {
            Solution other = branch.solve(position);
            best = other.converged() && (!best.converged() || other.objective() < best.objective()) ? other : best;
        }
        lowest = best.beats(lowest, 0) ? best : lowest;
        return best;
    }

    /** A refitter under this envelope's holds, standing at a solution that {@link #at} has just returned. */
    Refitter standingAt(Solution solution, double... position) {
        Refitter refitter = branches.getFirst().refitter();
        for (int k = 0; k < position.length; k++) {
            refitter.hold(axes.get(k), position[k]);
        }
        return refitter.standAt(solution);
    }

    Solution lowest() {
        return lowest;
    }
}
