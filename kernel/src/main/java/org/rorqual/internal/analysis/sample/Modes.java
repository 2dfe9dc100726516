package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.sample.Mixture.Part;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.solve.Cholesky;

/**
 * How chains are to cross between the modes of a posterior, and where its mass is expected without them. It follows from the
 * fit and the seed alone, so no checkpoint holds it.
 *
 * @param jumps makes a chain's jump
 * @param expected empty where there is one mode
 * @param weighed whether that is an importance sample, and not just Laplace's approximation
 */
public record Modes(Function<Potential, Jump> jumps, List<Point> expected, boolean weighed) {
    private static final Modes ONE = new Modes(_ -> Jump.NONE, List.of(), false);

    /** With more unknowns than this, importance sampling fails. */
    private static final int FEW = 12;

    private static final int POINTS_PER_MODE = 200;

    /** A model's parameters, with their weight. */
    record Point(double[] x, double weight) {}

    /** A model with walls is always weighed, since much of its mass can lie along a valley and far from any optimum. */
    static Modes of(Starts starts, long seed, RunControl run) {
        var posterior = new Posterior(starts.layout());
        Refitter within = Starts.withinPriors(starts.layout().unknowns());
        boolean few = posterior.size() <= FEW;
        boolean scanned = within.walls != null && few;
        var search = new Seeds(posterior, run);
        List<Part> seeds = within.walls != null && few
                ? search.dips(starts.optima(), within, within.walls)
                : starts.optima().size() > 1 ? search.modesFrom(starts.optima()) : List.of();
        if (seeds.size() < (scanned ? 1 : 2)) {
            return ONE;
        }
        var random = new RandomStream().seek(seed, -2);
        if (!few) {
            List<Bell> bells = seeds.stream().map(Part::bell).toList();
            return new Modes(own -> new Transfer(own, bells), normalPoints(seeds, posterior, random), false);
        }
        var pilot = new Pilot(posterior, random, run);
        Mixture mixture = pilot.fit(seeds);
        return new Modes(own -> new Redraw(own, mixture), pilot.sample(), true);
    }

    private static List<Point> normalPoints(List<Part> modes, Posterior posterior, RandomGenerator random) {
        List<Point> points = new ArrayList<>();
        double[] y = new double[Cholesky.padded(posterior.size())];
        double[] gradient = new double[y.length];
        for (Part mode : modes) {
            for (int i = 0; i < POINTS_PER_MODE; i++) {
                Arrays.setAll(y, k -> k < posterior.size() ? random.nextGaussian() : 0);
                mode.bell().place(y);
                if (!Double.isFinite(posterior.at(y, gradient))) {
                    posterior.at(mode.bell().centre(), gradient);
                }
                points.add(new Point(posterior.x.clone(), mode.share()));
            }
        }
        return points;
    }
}
