package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.sample.Mixture.Part;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.capability.Walled;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * How chains are to cross between the modes of a posterior, and where its mass is expected without them. It follows from the
 * fit and the seed alone, so no checkpoint holds it.
 *
 * @param jumps makes a chain's jump
 * @param expected empty where there is one mode
 * @param efficiency the effective share of those points, if they are an importance sample; NaN if they are only Laplace's
 *     approximation
 * @param depth the most doublings that a trajectory needs beside the jumps. On the rugged likelihood of a model with walls,
 *     longer ones cost minutes and go nowhere
 */
public record Modes(Function<Potential, Jump> jumps, List<Point> expected, double efficiency, int depth) {
    private static final Modes ONE = new Modes(_ -> Jump.NONE, List.of(), Double.NaN, Integer.MAX_VALUE);

    /** With more unknowns than this, importance sampling fails. */
    private static final int FEW = 12;

    /** The proposals before each trajectory: enough for about two to be accepted. */
    private static final int LEAST_TRIES = 3;

    private static final int MOST_TRIES = 8;

    /** An importance sample with so low an effective share shows chaotic dynamics, where still shorter trajectories do as well. */
    private static final double HOPELESS = 0.005;

    private static final int POINTS_PER_MODE = 200;

    /** A model's parameters, with their weight, and whether a backwards prior is {@link Posterior#folded} there. */
    record Point(double[] x, double weight, boolean folded) {}

    /** The expected share of the mass at which the total of a backwards prior falls as the control rises. */
    public double foldedShare() {
        return expected.stream()
                        .filter(Point::folded)
                        .mapToDouble(Point::weight)
                        .reduce(0, Double::sum)
                / expected.stream().mapToDouble(Point::weight).reduce(0, Double::sum);
    }

    /** A model with walls is always weighed, since much of its mass can lie along a valley and far from any optimum. */
    static Modes of(Starts starts, long seed, RunControl run) {
        var posterior = new Posterior(starts.layout());
        Refitter within = Starts.withinPriors(starts.layout().unknowns());
        boolean few = posterior.size() <= FEW;
        Optional<Walled> walled = within.capabilities.walled();
        boolean scanned = walled.isPresent() && few;
        var search = new Seeds(posterior, run);
        List<Part> seeds = scanned
                ? search.dips(starts.optima(), within, walled.orElseThrow().walls())
                : starts.optima().size() > 1 ? search.modesFrom(starts.optima()) : List.of();
        if (seeds.size() < (scanned ? 1 : 2)) {
            return ONE;
        }
        var random = new RandomStream().seek(seed, -2);
        if (!few) {
            List<Component> components = seeds.stream().map(Part::component).toList();
            return new Modes(
                    own -> new Transfer(own, components),
                    normalPoints(seeds, posterior, random),
                    Double.NaN,
                    ONE.depth);
        }
        var pilot = new Pilot(posterior, random, run);
        Mixture mixture = pilot.fit(seeds);
        int tries = Math.clamp((long) (2 / pilot.efficiency()), LEAST_TRIES, MOST_TRIES);
        long free = IntStream.range(0, within.x.length)
                .filter(i -> within.lower[i] < within.upper[i])
                .count();
        int depth = (int) free + (pilot.efficiency() < HOPELESS ? 1 : 2);
        return new Modes(
                own -> new Redraw(own, mixture, tries),
                pilot.sample(),
                pilot.efficiency(),
                scanned ? depth : ONE.depth);
    }

    private static List<Point> normalPoints(List<Part> modes, Posterior posterior, RandomGenerator random) {
        List<Point> points = new ArrayList<>();
        double[] y = new double[Cholesky.padded(posterior.size())];
        double[] gradient = new double[y.length];
        for (Part mode : modes) {
            for (int i = 0; i < POINTS_PER_MODE; i++) {
                Arrays.setAll(y, k -> k < posterior.size() ? random.nextGaussian() : 0);
                mode.component().place(y);
                if (!Double.isFinite(posterior.at(y, gradient))) {
                    posterior.at(mode.component().centre(), gradient);
                }
                points.add(new Point(posterior.x.clone(), mode.share(), posterior.folded));
            }
        }
        return points;
    }
}
