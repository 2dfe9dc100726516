package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.profile.Profile.End;
import org.rorqual.internal.solve.Stop;

/**
 * Walks outward along one side of a profile to where it leaves the level, and then tries to refute that place: from the
 * last point inside, by the search for optima, and a little further out. Any point under the level resumes the walk.
 *
 * <p>Each part of the confidence set holds an optimum, and a part that reaches past the limit must cross it. So the
 * limit is right if the fit's search and the search at the limit are.
 */
final class LimitFinder {
    /** Objectives closer than this to the level are on it. */
    static final double ON_LEVEL = 1e-4;

    private static final int MOST_STEPS = 120;
    private static final int MOST_BRANCHES = 25;
    /** Beyond this many standard errors, or this change in a logarithm, a profile that has not risen is flat. */
    private static final double FAR = 1e4;

    private static final double FAR_LOG = 14;
    /** In standard errors: a step that is surely past the place where a branch ends. */
    private static final double JUST_PAST = 1e-3;

    /** In standard errors: how closely the place is found at which a branch comes to be set aside. */
    private static final double ROUGHLY = 0.1;

    /**
     * @param position where the profile crosses the level, or else as far as it could be followed
     * @param edge the outermost position to tabulate, which the quantity is known to reach
     * @param objection any to the point at the limit
     * @param branches points of branches that only the checks revealed
     */
    record Limit(End end, double position, double edge, Solution.Objection objection, List<Solution> branches) {}

    private record Point(double position, Solution solution) {}

    private final QuantityAxis axis;
    private final ProfileEnvelope envelope;
    private final int side;
    private final double level;
    private final double margin;
    private final List<Solution> revealed = new ArrayList<>();
    // The outermost point under the level, and the nearest one beyond it that is not.
    private Point inside;
    private Point outside;
    // The outermost point that any minimisation has shown to be under the level.
    private Point furthest;
    private Solution.Objection tolerated;

    /**
     * @param origins the solutions that the envelope follows, the best first
     * @param others more points that may be under the level
     * @param side -1 or 1
     * @param margin the distance of the table's edge from the estimate, over that of the limit
     */
    LimitFinder(
            List<Solution> origins,
            List<Solution> others,
            QuantityAxis axis,
            ProfileEnvelope envelope,
            int side,
            double level,
            double margin) {
        this.axis = axis;
        this.envelope = envelope;
        this.side = side;
        this.level = level;
        this.margin = margin;
        // The interval must reach every optimum under the level, even across a ridge that rises above it.
        inside = new Point(axis.centre(), origins.getFirst());
        for (Solution origin : origins) {
            Refitter at = envelope.standingAt(origin);
            double position = axis.position(at);
            if (at.objective() < level && side * (position - inside.position) > 0) {
                inside = new Point(position, at.solution());
            }
        }
        tolerated = origins.getFirst().objection();
        outside = inside;
        furthest = inside;
        others.forEach(other -> witness(envelope.standingAt(other)));
    }

    /** Any feasible point under the level is inside the interval, whatever its minimisation was aiming at. */
    private void witness(Refitter at) {
        if (at.objective() < level - 10 * ON_LEVEL && side * (axis.position(at) - furthest.position) > 0) {
            Solution point = at.solution();
            if (!point.setAside()
                    && (point.converged() || at.formulation.fixes().isEmpty())) {
                furthest = new Point(axis.position(at), point.asStart());
            }
        }
    }

    private void resumeFrom(Point point) {
        revealed.add(point.solution);
        envelope.follow(point.solution);
        inside = point;
    }

    private boolean isPassed(double position) {
        return side * (furthest.position - position) > 1e-5 * axis.unit();
    }

    Limit find() {
        if (envelope.hasWalls()) {
            envelope.watch(this::witness);
        }
        for (int branch = 0; branch < MOST_BRANCHES; branch++) {
            if (isPassed(inside.position)) {
                resumeFrom(furthest);
            }
            End end = walk();
            if (end == End.SET_ASIDE && outside.solution.objection().isGraverThan(tolerated)) {
                tolerate(outside);
                continue;
            }
            Limit limit = end == End.BOUND || end == End.FLAT
                    ? limit(end, inside.position)
                    : end == End.LEVEL ? checkCrossing() : checkEnd(end);
            if (limit != null && (end == End.FLAT || !isPassed(limit.position))) {
                return limit;
            }
        }
        return limit(End.CONTRADICTED, inside.position);
    }

    /** The admitted points end under the level, so their limit lies between this point and its branch's own crossing. */
    private void tolerate(Point point) {
        tolerated = point.solution.objection();
        revealed.add(point.solution);
        envelope.follow(point.solution.asStart());
        // The branch counts only from its origin on, and an unfinished hold may have left that further out.
        double origin = axis.position(envelope.standingAt(point.solution, point.position));
        Point first = at(side * (origin - point.position) > 0 ? origin : point.position);
        inside = isUnder(first, 0) ? first : inside;
    }

    /** The solution at the limit that was found, or the last one under the level. */
    Solution last(Limit limit) {
        return (limit.end == End.LEVEL ? onLevel() : inside).solution;
    }

    /** The limit at the crossing just found; null if a point under the level has resumed the walk. */
    private @Nullable Limit checkCrossing() {
        Point crossing = onLevel();
        Point lowest = lowestAt(crossing);
        lowest = isUnder(lowest, ON_LEVEL) ? lowest : edge(crossing);
        if (isUnder(lowest, ON_LEVEL)) {
            resumeFrom(lowest);
            return null;
        }
        if (crossing.solution.objection().isGraverThan(Solution.Objection.NONE)) {
            // Such a branch is hard to follow, so the table may start from both of its ends.
            revealed.add(crossing.solution);
        }
        return new Limit(End.LEVEL, crossing.position, lowest.position, crossing.solution.objection(), revealed);
    }

    /** The same for a branch that ends under the level. */
    private @Nullable Limit checkEnd(End end) {
        Point lowest = past(JUST_PAST);
        End cause = end == End.SET_ASIDE ? end : lowest.solution.converged() ? End.JUMP : stopped(lowest);
        // A quantity that oscillates may turn back just short of a value that it reaches a little later.
        for (double far = 0.02; far < 1 && cause != End.BOUND && !isUnder(lowest, 0); far *= 5) {
            lowest = past(far);
        }
        if (isUnder(lowest, 0)) {
            resumeFrom(lowest);
            return null;
        }
        return limit(cause, inside.position);
    }

    /** The lowest point at some standard errors beyond the bracket. */
    private Point past(double distance) {
        return lowestAt(at(axis.clamp(outside.position + side * distance * axis.unit())));
    }

    private Limit limit(End end, double position) {
        // The table ends here, and other branches may not reach so far.
        return new Limit(
                end,
                position,
                position,
                Solution.Objection.NONE,
                Stream.concat(revealed.stream(), Stream.of(inside.solution)).toList());
    }

    private Point at(double position) {
        return new Point(position, envelope.at(position));
    }

    private boolean isUnder(Point point, double by) {
        return point.solution.converged() && point.solution.objective() < level - by;
    }

    private double excess(Point point) {
        return point.solution.converged() ? point.solution.objective() - level : Double.POSITIVE_INFINITY;
    }

    /** Steps outward until a point is above the level or has no solution. */
    private End walk() {
        double step = axis.unit();
        for (int i = 0; i < MOST_STEPS; i++) {
            double position = axis.clamp(inside.position + side * step);
            if (position == inside.position) {
                return End.BOUND;
            }
            Point point = at(position);
            if (!isUnder(point, 0) && isFar(position) && !isFar(inside.position)) {
                // So far out, a rise may come only from the bound of another parameter.
                point = at(horizon());
            }
            if (!isUnder(point, 0)) {
                outside = point;
                return cross();
            }
            inside = point;
            if (isFar(point.position)) {
                break;
            }
            step *= 1.3;
        }
        return End.FLAT;
    }

    private boolean isFar(double position) {
        return side * (position - horizon()) >= 0 && Double.isInfinite(side < 0 ? axis.lower() : axis.upper());
    }

    /** The position from which a profile that has not risen is flat. */
    private double horizon() {
        double far = axis.logarithmic() ? FAR_LOG : Math.max(FAR * axis.unit(), 100 * Math.abs(axis.centre()));
        // An estimate that has run off towards zero must first be brought back to an ordinary size.
        double ordinary = axis.measure() instanceof NamedQuantity.OfParameter own
                ? own.parameter().start()
                : axis.centre();
        return side * Math.max(side * axis.centre() + far, side * ordinary + far / 2);
    }

    /** Narrows the bracket, and says what lies within it. */
    private End cross() {
        // Beside a wall, the whole rise can come within a millionth of a standard error.
        double finest = (envelope.hasWalls() ? 1e-10 : JUST_PAST) * axis.unit();
        while (!outside.solution.converged()) {
            if (outside.solution.abandoned()
                    && width() < (outside.solution.objective() < level ? ROUGHLY : JUST_PAST) * axis.unit()) {
                return End.SET_ASIDE;
            }
            // A derived quantity that cannot reach its target stops at the end of its range, which saves the halving.
            Refitter failed = envelope.standingAt(outside.solution, outside.position);
            double reached = Double.isFinite(failed.objective()) ? axis.position(failed) : Double.NaN;
            if (outside.solution.stop() == Stop.WEIGHTS_UNSETTLED
                    && side * (reached - inside.position) >= 0
                    && side * (outside.position - reached) > finest) {
                if (reached == inside.position || isUnder(narrow(reached), 0)) {
                    outside = inside;
                    return End.UNREACHABLE;
                }
                if (outside.solution.converged()) {
                    break;
                }
            }
            double middle = (inside.position + outside.position) / 2;
            boolean beyondWall = outside.solution.stop() == Stop.INFEASIBLE_START
                    || outside.solution.stop() == Stop.WEIGHTS_UNSETTLED;
            if (width() < (beyondWall ? finest : JUST_PAST * axis.unit())
                    || middle == inside.position
                    || middle == outside.position) {
                return End.UNREACHABLE;
            }
            narrow(middle);
        }
        try {
            new BrentSolver(1e-15, 1e-10 * axis.unit(), 1e-8)
                    .solve(
                            100,
                            this::height,
                            Math.min(inside.position, outside.position),
                            Math.max(inside.position, outside.position));
        } catch (TooManyEvaluationsException unfinished) {
            // The bracket shows how far it came.
        }
        return Math.abs(excess(onLevel())) < ON_LEVEL
                ? End.LEVEL
                : outside.solution.converged() ? End.JUMP : outside.solution.abandoned() ? End.SET_ASIDE : End.FAILED;
    }

    private double width() {
        return Math.abs(outside.position - inside.position);
    }

    private Point narrow(double position) {
        Point point = at(position);
        if (side * (position - inside.position) > 0 && side * (outside.position - position) > 0) {
            inside = isUnder(point, 0) ? point : inside;
            outside = isUnder(point, 0) ? outside : point;
        }
        return point;
    }

    /** The excess over the level, as the root-finder sees it: bounded, and zero once the fits can resolve no more, or are set aside. */
    private double height(double position) {
        double excess = excess(
                position == inside.position ? inside : position == outside.position ? outside : narrow(position));
        boolean resolved =
                outside.solution.abandoned() || Math.abs(excess) < (width() < 1e-5 * axis.unit() ? 1e-5 : 2e-7);
        return resolved ? 0 : excess > 10 ? 10 : excess;
    }

    private Point onLevel() {
        return excess(outside) < -excess(inside) ? outside : inside;
    }

    /** A long step can land on a worse branch, so the place is solved again from the inside, and searched. */
    private Point lowestAt(Point point) {
        Solution best = point.solution;
        if (!point.equals(inside)) {
            Solution carried = envelope.from(inside.solution, point.position);
            best = carried.beats(best, 0) ? carried : best;
        }
        Point known = new Point(point.position, best);
        return isUnder(known, ON_LEVEL) ? known : new Point(point.position, envelope.searched(best, point.position));
    }

    /** The furthest of a few points beyond a limit that the quantity can reach. */
    private Point edge(Point limit) {
        double beyond = (margin - 1) * (limit.position - axis.centre());
        for (int tries = 0; tries < 4; tries++, beyond /= 3) {
            Point point = at(axis.clamp(limit.position + beyond));
            if (point.solution.converged()) {
                return point;
            }
        }
        return limit;
    }

    /** Tells a quantity whose own parameters have all come to their bounds from one that fails for another reason. */
    private End stopped(Point failed) {
        Refitter at = envelope.standingAt(failed.solution, failed.position);
        if (axis.measure() instanceof NamedQuantity.OfParameter || !Double.isFinite(at.objective())) {
            return Double.isFinite(at.objective()) ? End.FAILED : End.UNREACHABLE;
        }
        double[] gradient = axis.measure().gradient(at.workspace, at.x);
        for (int i = 0; i < gradient.length; i++) {
            if (gradient[i] != 0 && at.x[i] > at.lower[i] && at.x[i] < at.upper[i]) {
                return End.UNREACHABLE;
            }
        }
        return End.BOUND;
    }
}
