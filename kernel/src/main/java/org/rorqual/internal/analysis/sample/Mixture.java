package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * A mixture of Student's t densities in n dimensions, each with its share of the mass. But for a constant:
 *
 * <pre>
 * density = sum share det U (1 + squared distance / freedom)^(-(freedom + n) / 2)
 * </pre>
 *
 * Immutable. The methods that take a spare array, which must be padded, allocate nothing.
 */
final class Mixture {
    /** A component's old shape counts as this many points, besides one for each dimension. */
    private static final double INERTIA = 3;

    /** A part with less of the mass than this is dropped. */
    private static final double NEGLIGIBLE = 1e-4;

    record Part(Component component, double share) {}

    private final Part[] parts;
    private final double[] heights;
    private final int size;
    // 4 or 5, whichever makes the power whole.
    private final int freedom;

    /** The shares need not add up to 1. */
    Mixture(List<Part> given) {
        double sum = given.stream().mapToDouble(Part::share).reduce(0, Double::sum);
        parts = given.stream()
                .map(part -> new Part(part.component, part.share / sum))
                .toArray(Part[]::new);
        heights = Arrays.stream(parts)
                .mapToDouble(part -> part.share * Elementary.exp(part.component.logRoot()))
                .toArray();
        size = parts[0].component.centre().length;
        freedom = 4 + size % 2;
    }

    /** This mixture with a share of its mass given over to another. */
    Mixture with(Mixture other, double share) {
        List<Part> all = new ArrayList<>();
        Arrays.stream(parts).forEach(part -> all.add(new Part(part.component, (1 - share) * part.share)));
        Arrays.stream(other.parts).forEach(part -> all.add(new Part(part.component, share * part.share)));
        return new Mixture(all);
    }

    void draw(RandomGenerator random, double[] y) {
        int k = 0;
        for (double left = random.nextDouble() - parts[0].share; left > 0 && k < parts.length - 1; ) {
            left -= parts[++k].share;
        }
        double squares = 0;
        for (int i = 0; i < freedom; i++) {
            double z = random.nextGaussian();
            squares += z * z;
        }
        double stretch = Math.sqrt(freedom / squares);
        for (int i = 0; i < y.length; i++) {
            y[i] = i < size ? stretch * random.nextGaussian() : 0;
        }
        parts[k].component.place(y);
    }

    double density(double[] y, double[] spare) {
        double sum = 0;
        for (int k = 0; k < parts.length; k++) {
            sum += height(k, nearness(k, y, spare));
        }
        return sum;
    }

    private double nearness(int k, double[] y, double[] spare) {
        return 1 / (1 + parts[k].component.squaredDistance(y, spare) / freedom);
    }

    private double height(int k, double nearness) {
        double height = heights[k];
        for (int power = 0; power < freedom + size; power += 2) {
            height *= nearness;
        }
        return height;
    }

    /**
     * One step of EM towards weighted points (Cappe et al. 2008). Each part takes the share, mean and scatter of the points
     * that it accounts for, as far as their effective number outweighs its old shape.
     */
    Mixture fitted(List<double[]> points, double[] weights) {
        double[] spare = new double[Cholesky.padded(size)];
        double[] perDensity = new double[weights.length];
        Arrays.setAll(perDensity, i -> weights[i] > 0 ? weights[i] / density(points.get(i), spare) : 0);
        double total = Arrays.stream(weights).reduce(0, Double::sum);
        List<Part> next = new ArrayList<>();
        for (int k = 0; k < parts.length; k++) {
            var sums = new Sums(parts[k].component);
            for (int i = 0; i < weights.length; i++) {
                if (perDensity[i] > 0) {
                    double nearness = nearness(k, points.get(i), spare);
                    sums.add(points.get(i), perDensity[i] * height(k, nearness), nearness * (freedom + size) / freedom);
                }
            }
            if (sums.mass > NEGLIGIBLE * total) {
                next.add(new Part(sums.component(), sums.mass));
            }
        }
        return next.isEmpty() ? this : new Mixture(next);
    }

    /** The moments of one part's points, about its old centre. */
    private final class Sums {
        private final Component old;
        private final double[] first = new double[size];
        private final double[] second = new double[size * size];
        private double mass;
        private double squaredMass;
        private double pulls;

        Sums(Component old) {
            this.old = old;
        }

        /** A point far out in a t's tail pulls less. */
        void add(double[] y, double weight, double pull) {
            mass += weight;
            squaredMass += weight * weight;
            pulls += weight * pull;
            for (int i = 0; i < size; i++) {
                double moment = weight * pull * (y[i] - old.centre()[i]);
                first[i] += moment;
                for (int j = 0; j < size; j++) {
                    second[i * size + j] += moment * (y[j] - old.centre()[j]);
                }
            }
        }

        Component component() {
            double count = mass * mass / squaredMass;
            double trust = count / (count + INERTIA + size);
            double[] centre = new double[size];
            Arrays.setAll(centre, i -> old.centre()[i] + trust * first[i] / pulls);
            double[] scatter = old.metric().inverse();
            Arrays.setAll(
                    scatter,
                    at -> (1 - trust) * scatter[at]
                            + trust * (second[at] - trust * first[at / size] * first[at % size] / pulls) / mass);
            return new Component(centre, Metric.of(Metric.of(scatter, size).inverse(), size));
        }
    }
}
