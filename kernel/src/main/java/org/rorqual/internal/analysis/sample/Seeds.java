package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.random.HaltonSequenceGenerator;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.sample.Mixture.Part;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Minimiser;
import org.rorqual.internal.solve.Objective;
import org.rorqual.internal.solve.walls.ControlScan;
import org.rorqual.internal.solve.walls.Walls;

/**
 * Finds where a posterior's mass may lie. Each place gets a component, and a share by Laplace's approximation:
 *
 * <pre>
 * share = exp(-potential) / det U
 * </pre>
 */
final class Seeds {
    private static final int SCANS_PER_DIMENSION = 24;

    /** A place whose share is further than this below the greatest, in its logarithm, is dropped. */
    private static final double NEGLIGIBLE = 12;

    private final Posterior posterior;
    private final RunControl run;
    private final List<Component> components = new ArrayList<>();

    Seeds(Posterior posterior, RunControl run) {
        this.posterior = posterior;
        this.run = run;
    }

    /** The distinct modes of the posterior that some optima lead to. */
    List<Part> modesFrom(List<double[]> optima) {
        int n = posterior.size();
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        var minimiser = new Minimiser(lower, upper);
        for (double[] optimum : optima) {
            run.checkCancelled();
            double[] y = posterior.position(optimum);
            try {
                minimiser.minimise(new Descent(posterior), y, null, 1e-4);
            } catch (NoResultException edge) {
                // The descent met a place of zero density, so the optimum itself must serve.
            }
            if (components.stream().noneMatch(component -> component.squaredDistance(y, new double[n]) < 1)) {
                posterior.componentAt(y).ifPresent(components::add);
            }
        }
        return weighed();
    }

    /** For a model with walls: its optima, and every dip along its control at dispersed values of the other parameters. */
    List<Part> dips(List<double[]> optima, Refitter within, Walls walls) {
        optima.forEach(this::add);
        var scan = new ControlScan(walls, within.lower, within.upper);
        int[] others = Arrays.stream(walls.controls())
                .filter(i -> i != scan.control() && within.lower[i] < within.upper[i])
                .toArray();
        var halton = new HaltonSequenceGenerator(Math.clamp(others.length, 1, 40));
        for (int line = 0; line <= SCANS_PER_DIMENSION * others.length; line++) {
            run.checkCancelled();
            double[] x = optima.getFirst().clone();
            double[] place = halton.nextVector();
            for (int k = 0; k < Math.min(others.length, place.length); k++) {
                int i = others[k];
                double least = Math.clamp(walls.least(i), within.lower[i], within.upper[i]);
                x[i] = least + place[k] * (Math.clamp(walls.most(i), within.lower[i], within.upper[i]) - least);
            }
            for (int dip = scan.scan(walls::value, x) - 1; dip >= 0; dip--) {
                x[scan.control()] = scan.position(dip);
                add(x);
            }
        }
        return weighed();
    }

    private void add(double[] x) {
        posterior.componentAt(posterior.position(x)).ifPresent(components::add);
    }

    private List<Part> weighed() {
        double[] gradient = new double[posterior.size()];
        double[] logShares = components.stream()
                .mapToDouble(component -> -posterior.at(component.centre(), gradient) - component.logRoot())
                .toArray();
        double most = Arrays.stream(logShares).max().orElse(0);
        List<Part> parts = new ArrayList<>();
        for (int k = 0; k < logShares.length; k++) {
            if (logShares[k] > most - NEGLIGIBLE) {
                parts.add(new Part(components.get(k), Elementary.exp(logShares[k] - most)));
            }
        }
        return parts;
    }

    private record Descent(Potential potential) implements Objective {
        @Override
        public double evaluate(double[] y, double[] gradient) {
            return potential.at(y, gradient);
        }

        @Override
        public void hessian(double[] y, double[] hessian) {
            double[] found = Metric.hessian(potential, y);
            System.arraycopy(found, 0, hessian, 0, found.length);
        }

        @Override
        public double reweight() {
            return 0;
        }
    }
}
