package org.rorqual.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Budget;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.OptimumSearch;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.Factor;

/** Follows one optimum as quantities are moved. Each point starts from its nearest solved neighbour, never from a failed one. */
public final class ProfileBranch {
    /** The longest move between two minimisations, in standard errors. */
    private static final double STRIDE = 1.5;

    private static final int MOST_STRIDES = 8;

    /** Beyond so many neighbouring points, an old Hessian costs more in steps than a new one does. */
    private static final int POINTS_PER_HESSIAN = 3;

    private record Point(double[] position, Solution solution) {}

    /** Where the way on from a solved point was abandoned. */
    private final class DeadEnd {
        final Point from;
        final double[] position;
        final Solution solution;

        DeadEnd(Point from, double[] position, Solution solution) {
            this.from = from;
            this.position = position;
            this.solution = solution;
        }

        boolean blocks(Point start, double[] target) {
            double whole = distance(from.position(), target);
            return start.equals(from)
                    && distance(from.position(), position) + distance(position, target) < 1.001 * whole;
        }
    }

    private final List<QuantityAxis> axes;
    private final Refitter refitter;
    private final Point origin;
    private final List<Point> solved = new ArrayList<>();
    private @Nullable Factor factor;
    private boolean wary;
    private @Nullable DeadEnd end;

    /** Takes over the refitter, which must hold nothing beyond its formulation's fixes. */
    public ProfileBranch(List<QuantityAxis> axes, Refitter refitter, Solution origin) {
        this.axes = axes;
        this.refitter = refitter;
        double[] position = new double[axes.size()];
        axes.forEach(axis -> refitter.hold(axis, axis.centre()));
        refitter.standAt(origin);
        Arrays.setAll(position, k -> axes.get(k).position(refitter));
        this.origin = new Point(position, refitter.solution());
        solved.add(this.origin);
    }

    /** From now on, spends little on points that are more objectionable than its origin, and never goes on from one. */
    ProfileBranch wary(Budget shared) {
        wary = true;
        refitter.budget = shared.and(Budget.beyond(origin().objection()));
        return this;
    }

    Solution origin() {
        return origin.solution();
    }

    /** Whether a position lies as far from the estimate as the branch's origin, or further, along some quantity. */
    boolean isBeyondOrigin(double[] position) {
        return IntStream.range(0, position.length)
                .anyMatch(k -> (position[k] - origin.position()[k])
                                * (origin.position()[k] - axes.get(k).centre())
                        >= 0);
    }

    /** A branch along one quantity from a fit's best optimum, on a refitter that it takes over. */
    public static ProfileBranch of(Fit fitted, NamedQuantity measure, Refitter refitter) {
        refitter.release();
        return new ProfileBranch(
                List.of(QuantityAxis.of(measure, refitter.standAt(fitted.best()), fitted.covariance())),
                refitter,
                fitted.best());
    }

    /** Minimises at a value of a branch's one quantity. */
    public Solution at(double value) {
        return solve(axes.getFirst().position(value));
    }

    boolean hasWalls() {
        return refitter.terrain.isRugged();
    }

    /** The refitter, for other work, which may overwrite its Hessian. */
    Refitter lend() {
        factor = null;
        return refitter;
    }

    /** Minimises at a position. Without walls, whose scan is the better remedy, a failure is retried in shorter strides. */
    Solution solve(double... position) {
        Point near = nearest(position, List.of());
        if (end != null && end.blocks(near, position)) {
            return end.solution;
        }
        int known = solved.size();
        Solution solution = walk(position, STRIDE, true);
        boolean astray = solution.objective() > near.solution().objective() + OptimumSearch.HOPELESS;
        if (!hasWalls() && solution.converged() && astray && origin().setAside()) {
            // A safeguard's valley is narrow, and a long stride has left it.
            solved.subList(known, solved.size()).clear();
            solution = creep(position);
        } else if (!hasWalls() && (solution.abandoned() ? astray : !solution.converged())) {
            solution = creep(position);
        }
        end = solution.abandoned() ? new DeadEnd(nearest(position, List.of()), position, solution) : end;
        return solution;
    }

    /** Minimises at a position in short strides, without extrapolation. */
    Solution creep(double... position) {
        return walk(position, Math.min(STRIDE, distance(position)) / 3, false);
    }

    /** How far a position is from the nearest solved point, in standard errors. */
    double distance(double[] position) {
        return distance(nearest(position, List.of()).position(), position);
    }

    /** The objective at the nearest solved point; NaN if that is over a standard error from a position. */
    double nearby(double[] position) {
        return distance(position) < 1 ? nearest(position, List.of()).solution().objective() : Double.NaN;
    }

    /** Goes on from a lower solution that was found elsewhere. */
    void replace(double[] position, Solution lower) {
        solved.removeIf(point -> Arrays.equals(point.position(), position));
        solved.add(new Point(position, lower));
    }

    private Solution walk(double[] target, double stride, boolean eager) {
        double[] from = nearest(target, List.of()).position();
        int strides = Math.clamp((long) Math.ceil(distance(from, target) / stride - 1e-9), 1, MOST_STRIDES);
        for (int i = 1; ; i++) {
            double[] position = target.clone();
            for (int k = 0; i < strides && k < position.length; k++) {
                position[k] = from[k] + (target[k] - from[k]) * i / strides;
            }
            Solution solution = step(position, eager, i == strides);
            if (i == strides || !solution.converged()) {
                return solution;
            }
        }
    }

    private Solution step(double[] position, boolean eager, boolean last) {
        Point near = nearest(position, List.of());
        refitter.moveTo(near.solution());
        factor = eager && near.equals(solved.getLast()) && solved.size() % POINTS_PER_HESSIAN != 1 ? factor : null;
        // A straight line would fall off a knife edge; a model with walls follows its own.
        if (eager && !hasWalls()) {
            predict(near, position);
        }
        for (int k = 0; k < position.length; k++) {
            refitter.hold(axes.get(k), position[k]);
        }
        Stop stop = last ? refitter.minimiseObjective(factor) : refitter.minimise(factor, 1e-4);
        factor = stop == Stop.CONVERGED ? refitter.factor() : null;

        Solution solution = refitter.solution();
        if (stop == Stop.CONVERGED && !(wary && solution.objection().isGraverThan(origin().objection()))) {
            solved.add(new Point(position, solution));
        }
        return solution;
    }

    /**
     * Moves the start from a solved point to where the profile is heading: along its tangent, a line through two points, or
     * a parabola through three. Off that curve the Hessian is often indefinite, and the steps back to it are short.
     */
    private void predict(Point near, double[] position) {
        if (solved.size() == 1) {
            for (int k = 0; k < position.length; k++) {
                refitter.hold(axes.get(k), near.position()[k]);
            }
            factor = refitter.followTangent(axes, position);
            return;
        }
        Point second = nearest(position, List.of(near));
        double along = 0;
        double length = 0;
        for (int k = 0; k < position.length; k++) {
            double unit = axes.get(k).unit();
            double side = (near.position()[k] - second.position()[k]) / unit;
            along += side * (position[k] - near.position()[k]) / unit;
            length += side * side;
        }
        double factor = length > 0 ? Math.clamp(along / length, -1, 2) : 0;
        addDifference(factor, near, second);
        if (solved.size() > 2 && position.length == 1 && factor > -1 && factor < 2) {
            Point third = nearest(position, List.of(near, second));
            double a = near.position()[0];
            double b = second.position()[0];
            double c = third.position()[0];
            double bend = (position[0] - a) * (position[0] - b) / (a - c);
            if (Math.abs(bend / (a - b)) < 3 && Math.abs(bend / (b - c)) < 3) {
                addDifference(bend / (a - b), near, second);
                addDifference(-bend / (b - c), second, third);
            }
        }
    }

    private void addDifference(double factor, Point to, Point from) {
        for (int i = 0; i < refitter.x.length; i++) {
            refitter.x[i] += factor * (to.solution().x()[i] - from.solution().x()[i]);
        }
    }

    private Point nearest(double[] position, List<Point> except) {
        return solved.reversed().stream()
                .filter(point -> !except.contains(point))
                .min(Comparator.comparingDouble(point -> distance(point.position(), position)))
                .orElseThrow();
    }

    private double distance(double[] a, double[] b) {
        double most = 0;
        for (int k = 0; k < a.length; k++) {
            most = Math.max(most, Math.abs(a[k] - b[k]) / axes.get(k).unit());
        }
        return most;
    }
}
