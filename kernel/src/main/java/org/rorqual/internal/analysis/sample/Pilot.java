package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.sample.Mixture.Part;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.linear.Cholesky;

/**
 * Fits a mixture to a posterior of few dimensions by importance sampling, before the chains run. Each round draws from the
 * mixture, weighs the points by {@code posterior / mixture}, adds a part at the heaviest, where it falls short (Raftery and
 * Bao 2010), and refits it.
 */
final class Pilot {
    private static final int ROUNDS = 8;
    private static final int POINTS_PER_DIMENSION = 400;
    private static final int ADDED = 4;

    /** The share of every mixture that stays with the seeds and with a wide density, so that no region is given up. */
    private static final double DEFENCE = 0.15;

    private final Posterior posterior;
    private final RandomGenerator random;
    private final RunControl run;
    private final double[] spare;
    private final List<double[]> points = new ArrayList<>();
    private final List<Modes.Point> unweighted = new ArrayList<>();
    private double[] weights = {};

    Pilot(Posterior posterior, RandomGenerator random, RunControl run) {
        this.posterior = posterior;
        this.random = random;
        this.run = run;
        spare = new double[Cholesky.padded(posterior.size())];
    }

    Mixture fit(List<Part> seeds) {
        var weighed = new Mixture(seeds);
        Mixture defence = weighed.with(
                        new Mixture(seeds.stream()
                                .map(seed -> new Part(seed.component(), Math.sqrt(Math.sqrt(seed.share()))))
                                .toList()),
                        0.7)
                .with(wide(seeds.stream().map(seed -> seed.component().centre()).toList()), 0.4);
        Mixture mixture = weighed;
        for (int round = 0; round < ROUNDS; round++) {
            run.checkCancelled();
            if (weigh(mixture.with(defence, round == 0 ? 0.7 : DEFENCE))) {
                mixture = withHeaviest(mixture).fitted(points, weights).fitted(points, weights);
            }
        }
        return mixture.with(defence, DEFENCE);
    }

    /** The effective share of the last round's points. */
    double efficiency() {
        double sum = Arrays.stream(weights).reduce(0, Double::sum);
        return sum
                * sum
                / (weights.length
                        * Arrays.stream(weights).map(weight -> weight * weight).reduce(0, Double::sum));
    }

    /** The last round's points. */
    List<Modes.Point> sample() {
        return IntStream.range(0, weights.length)
                .mapToObj(i -> new Modes.Point(
                        unweighted.get(i).x(), weights[i], unweighted.get(i).folded()))
                .toList();
    }

    /** One component over all the seeds, and at least as wide as the coordinates' own scales. */
    private Mixture wide(List<double[]> centres) {
        int n = posterior.size();
        double[] middle = new double[n];
        double[] precision = new double[n * n];
        for (int i = 0; i < n; i++) {
            int k = i;
            var range = centres.stream().mapToDouble(centre -> centre[k]).summaryStatistics();
            double scale = Math.max(posterior.scale(i), (range.getMax() - range.getMin()) / 3);
            middle[i] = (range.getMax() + range.getMin()) / 2;
            precision[i * n + i] = 1 / (scale * scale);
        }
        return new Mixture(List.of(new Part(new Component(middle, Metric.of(precision, n)), 1)));
    }

    /** Returns false if no point has any weight. */
    private boolean weigh(Mixture mixture) {
        points.clear();
        unweighted.clear();
        double[] logWeights = new double[POINTS_PER_DIMENSION * posterior.size()];
        for (int i = 0; i < logWeights.length; i++) {
            double[] y = new double[spare.length];
            mixture.draw(random, y);
            logWeights[i] = -posterior.exact(y, spare) - Elementary.log(mixture.density(y, spare));
            points.add(y);
            unweighted.add(new Modes.Point(posterior.x.clone(), 1, posterior.folded));
        }
        double most = Arrays.stream(logWeights).filter(Double::isFinite).max().orElse(Double.NaN);
        weights = Arrays.stream(logWeights)
                .map(log -> log - most > -30 && log <= most ? Elementary.exp(log - most) : 0)
                .toArray();
        return !Double.isNaN(most);
    }

    private Mixture withHeaviest(Mixture mixture) {
        List<Part> added = IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -weights[i]))
                .limit(ADDED)
                .flatMap(i ->
                        posterior.componentAt(points.get(i)).map(component -> new Part(component, weights[i])).stream())
                .toList();
        return added.isEmpty() ? mixture : mixture.with(new Mixture(added), 0.1);
    }
}
