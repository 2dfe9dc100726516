package org.rorqual.internal.analysis.normal;

import static org.rorqual.internal.solve.Covariance.add;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.model.capability.States;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Draws {@code x + R z}, with {@code R R'} the covariance and z standard normal, cut at the bounds. Random effects are drawn with
 * the rest. A parameter of which the Hessian says little is held for R, and instead takes a normal {@link SignedRoot} along its own
 * profile. Each draw is then brought back to the fixed quantities.
 */
final class SmoothBasin implements Basin {
    /** The standard error of a logarithm beyond which its likelihood is far from normal. */
    private static final double LOOSE = 1;

    /** How far an unbounded parameter is followed, on its working scale. */
    private static final double REACH = 30;

    /** A profile is solved at so many roots on each side, this far apart. */
    private static final int NODES = 6;

    private static final double SPACING = 0.5;
    private static final double FLAT = 0.05;
    private static final int MOST_CORRECTIONS = 200;

    private final Solution optimum;
    // By loose parameter and node, how far its profile has moved every parameter.
    private final List<double[][]> profiles = new ArrayList<>();
    private final Covariance.Draws draws;
    // By fix, the move that changes it at the least cost to the objective.
    private final double[][] corrections;

    SmoothBasin(Refitter at, Solution optimum) {
        this.optimum = optimum;
        Covariance covariance = at.standAt(optimum).covariance();
        for (OptionalInt loose = loose(at, covariance); loose.isPresent(); loose = loose(at, covariance)) {
            profiles.add(profile(at, loose.getAsInt()));
            covariance = at.covariance();
        }
        draws = covariance.draws();
        corrections = new double[at.formulation.fixes().size()][];
        for (int k = 0; k < corrections.length; k++) {
            double[] gradient = at.formulation.fixes().get(k).measure().gradient(at.workspace, at.x);
            corrections[k] = new double[Cholesky.padded(gradient.length)];
            for (int i = 0; i < gradient.length; i++) {
                corrections[k][i] = covariance.factor().holds(i) ? 0 : gradient[i];
            }
            covariance.factor().solve(corrections[k]);
        }
        at.release();
    }

    /** A free parameter that lies on a bound, or has no standard error or a very large one. Fixed effects come first. A state is normal by its process, however little is known of it. */
    private static OptionalInt loose(Refitter at, Covariance covariance) {
        return IntStream.concat(
                        Arrays.stream(at.formulation.model().fixedEffects()),
                        IntStream.range(0, at.capabilities.find(States.class).isPresent() ? 0 : at.x.length))
                .filter(i -> at.lower[i] < at.upper[i])
                .filter(i -> {
                    double[] own = new double[at.x.length];
                    own[i] = 1;
                    double error = covariance.standardError(own);
                    return at.x[i] == at.lower[i]
                            || at.x[i] == at.upper[i]
                            || Double.isNaN(error)
                            || (error > LOOSE
                                    && at.formulation
                                            .model()
                                            .parameters()
                                            .get(i)
                                            .isLogarithmic());
                })
                .findFirst();
    }

    /** Leaves the refitter at the optimum with the parameter held. */
    private double[][] profile(Refitter at, int i) {
        double[] centre = optimum.x();
        var first = new SignedRoot(
                i,
                Math.min(LOOSE, (at.upper[i] - at.lower[i]) / 10),
                Math.max(at.lower[i], centre[i] - REACH),
                Math.min(at.upper[i], centre[i] + REACH));
        double[][] moves = new double[2 * NODES + 1][centre.length];
        for (int side = -1; side <= 1; side += 2) {
            SignedRoot step = first;
            double[] move = moves[NODES];
            boolean ended = false;
            for (int node = 1; node <= NODES; node++) {
                double root = node * SPACING;
                double reached = ended ? 0 : step.move(at.standAt(optimum), side * root);
                // Where the profile never rises, the data say nothing, and any draw would only reflect the bound.
                if (reached > FLAT) {
                    move = IntStream.range(0, centre.length)
                            .mapToDouble(j -> at.x[j] - centre[j])
                            .toArray();
                    step = new SignedRoot(i, Math.abs(move[i]) / reached, step.least(), step.most());
                }
                ended = reached < root - FLAT;
                moves[NODES + side * node] = move;
            }
        }
        first.pin(at, centre[i]);
        at.standAt(optimum);
        return moves;
    }

    @Override
    public boolean draw(Refitter at, RandomGenerator random, Widening widening) {
        double stretch = widening.stretch(random);
        at.moveTo(optimum);
        for (double[][] moves : profiles) {
            double root = widening.root(stretch * random.nextGaussian());
            double place = NODES + Math.clamp(root / SPACING, -NODES, NODES);
            int below = Math.min((int) place, 2 * NODES - 1);
            add(below + 1 - place, moves[below], at.x);
            add(place - below, moves[below + 1], at.x);
        }
        draws.add(stretch, random, at.x);
        double[] gradient = new double[at.x.length];
        for (int round = 0; round < MOST_CORRECTIONS; round++) {
            for (int i = 0; i < at.x.length; i++) {
                at.x[i] = Math.clamp(at.x[i], at.lower[i], at.upper[i]);
            }
            if (!Double.isFinite(at.workspace.objective(at.x, gradient))) {
                return false;
            }
            if (!correct(at, round)) {
                return true;
            }
        }
        return false;
    }

    /** Takes a Newton step towards one fix that is not met, a different one in each round. Returns false if all are met. */
    private boolean correct(Refitter at, int round) {
        for (int turn = 0; turn < corrections.length; turn++) {
            int k = (round + turn) % corrections.length;
            Formulation.Fix fix = at.formulation.fixes().get(k);
            double gap = fix.value() - at.value(fix.measure());
            if (Math.abs(gap) > 1e-9 + 1e-6 * Math.abs(fix.value())) {
                double[] gradient = fix.measure().gradient(at.workspace, at.x);
                double slope = 0;
                for (int i = 0; i < gradient.length; i++) {
                    slope += gradient[i] * corrections[k][i];
                }
                add(gap / slope, corrections[k], at.x);
                return true;
            }
        }
        return false;
    }
}
