package org.rorqual.internal.infer;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.NoBracketingException;
import org.rorqual.internal.infer.Profile.End;
import org.rorqual.internal.model.NoResultException;

/** Walks outward along one side of a profile until it crosses the level, and finds the crossing. */
final class LimitFinder {
    private static final int MOST_STEPS = 80;
    /** Beyond this many standard errors, or this change in a logarithm, a profile that has not risen is flat. */
    private static final double FAR = 1e4;

    private static final double FAR_LOG = 14;

    /**
     * @param position where the profile crosses the level, or else as far as it could be followed
     * @param branches points of branches that only the search at the limit revealed
     */
    record Limit(End end, double position, List<Solution> branches) {}

    private final Fitted fitted;
    private final Axis axis;
    private final Envelope envelope;
    private final int side;
    private final double level;

    /** Takes -1 or 1 for the side, and the rise in the objective at the limit. */
    LimitFinder(Fitted fitted, Axis axis, Envelope envelope, int side, double rise) {
        this.fitted = fitted;
        this.axis = axis;
        this.envelope = envelope;
        this.side = side;
        level = fitted.best().objective() + rise;
    }

    Limit find() {
        // The interval must reach every optimum under the level, even across a ridge that rises above it.
        double inside = axis.centre();
        for (Solution optimum : fitted.optima()) {
            double position = axis.position(envelope.standingAt(optimum).value(axis.measure()));
            inside = optimum.objective() < level && side * (position - inside) > 0
                    ? Math.clamp(position, axis.lower(), axis.upper())
                    : inside;
        }
        List<Solution> revealed = new ArrayList<>();
        while (true) {
            Limit limit = walk(inside, revealed);
            if (limit.end() != End.LEVEL || revealed.size() == 3) {
                return limit;
            }
            Solution at = envelope.at(limit.position());
            Solution lower = new Search(fitted.study()).lowest(at, envelope.standingAt(at, limit.position()));
            if (lower.objective() > at.objective() - 1e-4) {
                return limit;
            }
            revealed.add(lower);
            envelope.follow(lower);
            inside = limit.position();
        }
    }

    private Limit walk(double start, List<Solution> revealed) {
        double inside = start;
        double step = axis.unit();
        boolean blocked = false;
        for (int i = 0; i < MOST_STEPS; i++) {
            double position = Math.clamp(inside + side * step, axis.lower(), axis.upper());
            if (position == inside) {
                return new Limit(End.BOUND, inside, revealed);
            }
            Solution solution = envelope.at(position);
            if (!solution.converged()) {
                blocked = true;
                step /= 2;
                if (step < 1e-3 * axis.unit()) {
                    break;
                }
            } else if (solution.objective() >= level) {
                return cross(inside, position, revealed);
            } else if (Math.abs(position - axis.centre()) > (axis.logarithmic() ? FAR_LOG : FAR * axis.unit())) {
                return new Limit(End.FLAT, position, revealed);
            } else {
                inside = position;
                step *= blocked ? 0.5 : 1.3;
            }
        }
        return new Limit(blocked ? End.UNREACHABLE : End.FLAT, inside, revealed);
    }

    private Limit cross(double inside, double outside, List<Solution> revealed) {
        try {
            double root = new BrentSolver(1e-14, 1e-6 * axis.unit(), 1e-7)
                    .solve(200, this::excess, Math.min(inside, outside), Math.max(inside, outside));
            return new Limit(End.LEVEL, root, revealed);
        } catch (NoResultException | NoBracketingException failed) {
            return new Limit(End.FAILED, inside, revealed);
        }
    }

    private double excess(double position) {
        Solution solution = envelope.at(position);
        if (!solution.converged()) {
            throw new NoResultException(solution.stop().reason());
        }
        return solution.objective() - level;
    }
}
