package org.rorqual.internal.analysis.profile;

import java.util.List;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.Solution;

/** The points of a profile along one line, each checked against its neighbours. */
final class ProfileLine {
    /** A point that is this far above the line between its neighbours is suspect. */
    private static final double BULGE = 1e-3;
    /** How many points of a line are searched, where a branch may lie that no optimum leads along. */
    private static final int SEARCHED = 6;

    private final ProfileEnvelope envelope;
    private final List<double[]> positions;
    private final Solution[] solutions;

    private ProfileLine(ProfileEnvelope envelope, List<double[]> positions) {
        this.envelope = envelope;
        this.positions = positions;
        solutions = new Solution[positions.size()];
    }

    /** Solves outward from the point at {@code middle}: first upward, then downward. */
    static List<Solution> solve(ProfileEnvelope envelope, List<double[]> positions, int middle) {
        var line = new ProfileLine(envelope, positions);
        int count = positions.size();
        for (int step = 0; step < count; step++) {
            int i = middle + step < count ? middle + step : count - 1 - step;
            line.solutions[i] = envelope.at(positions.get(i));
        }
        boolean searching = envelope.mayHideBranches() && positions.getFirst().length == 1;
        // Without walls a search is dear, and those at the limits serve for the ends.
        int skipped = envelope.hasWalls() ? 0 : 1;
        for (int k = skipped; searching && k < Math.min(SEARCHED, count) - skipped; k++) {
            int i = k * (count - 1) / Math.max(1, Math.min(SEARCHED, count) - 1);
            line.offer(i, envelope.searched(line.solutions[i], positions.get(i)));
        }
        for (int i = 0; i < count; i++) {
            if (line.isSuspect(i)) {
                line.solveFrom(i - 1, i);
                line.solveFrom(i + 1, i);
            }
        }
        return List.of(line.solutions);
    }

    private boolean isSolved(int i) {
        return i >= 0 && i < solutions.length && solutions[i].converged();
    }

    private boolean isSuspect(int i) {
        if (!isSolved(i) || !isSolved(i - 1) || !isSolved(i + 1)) {
            return !isSolved(i);
        }
        double share = (along(i) - along(i - 1)) / (along(i + 1) - along(i - 1));
        double between = (1 - share) * solutions[i - 1].objective() + share * solutions[i + 1].objective();
        return solutions[i].objective() > between + BULGE;
    }

    private double along(int i) {
        return positions.get(i)[positions.get(i).length - 1];
    }

    private void solveFrom(int neighbour, int i) {
        if (isSolved(neighbour) && i >= 0 && i < solutions.length) {
            offer(i, envelope.from(solutions[neighbour], positions.get(i)));
        }
    }

    /** A lower branch at one point may be the lower one at the next too. */
    private void offer(int i, Solution solution) {
        if (isSolved(i) ? solution.beats(solutions[i], OptimumSearch.SAME) : solution.converged()) {
            solutions[i] = solution;
            solveFrom(i, i - 1);
            solveFrom(i, i + 1);
        }
    }
}
