package org.rorqual.internal.analysis.normal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.solve.walls.Walls;

/**
 * Draws of a few parameters beside walls, where a straight step falls off a knife edge. Each parameter in turn takes a normal
 * {@link SignedRoot}, with the earlier ones held and the later ones refitted. For a quadratic objective that is the normal draw.
 */
final class RuggedBasin implements Basin {
    private static final double FIRST_GUESS = 0.05;

    private final Solution optimum;
    private final List<SignedRoot> steps = new ArrayList<>();

    RuggedBasin(Refitter at, Solution optimum, Walls walls) {
        this.optimum = optimum;
        int[] controls = walls.controls();
        // The surest control goes last, since it keeps the others' moves clear of the walls.
        IntStream order = IntStream.concat(
                IntStream.range(0, at.x.length)
                        .filter(i -> Arrays.stream(controls).noneMatch(control -> control == i)),
                IntStream.range(0, controls.length).map(k -> controls[controls.length - 1 - k]));
        for (int i : order.filter(each -> at.lower[each] < at.upper[each]).toArray()) {
            double least = Double.isFinite(at.lower[i]) ? at.lower[i] : walls.least(i);
            double most = Double.isFinite(at.upper[i]) ? at.upper[i] : walls.most(i);
            var guess = new SignedRoot(i, FIRST_GUESS * walls.scale(i), least, most);
            double unit = Math.max(reach(at, guess, -1), reach(at, guess, 1));
            // A fixed quantity may leave a parameter no freedom.
            if (unit > 1e-9 * walls.scale(i)) {
                steps.add(new SignedRoot(i, unit, least, most));
            }
        }
    }

    private double reach(Refitter at, SignedRoot step, double root) {
        at.release();
        steps.forEach(earlier -> earlier.pin(at, optimum.x()[earlier.parameter()]));
        step.move(at.standAt(optimum), root);
        double moved = Math.abs(at.x[step.parameter()] - optimum.x()[step.parameter()]);
        at.release();
        return moved;
    }

    @Override
    public boolean draw(Refitter at, RandomGenerator random, Widening widening) {
        double stretch = widening.stretch(random);
        at.release();
        at.standAt(optimum);
        for (SignedRoot step : steps) {
            step.move(at, widening.root(stretch * random.nextGaussian()));
        }
        return true;
    }
}
