package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Walled;

/**
 * Where the chains start: the admitted optima of the fit, found again for the joint density within the priors' ranges.
 *
 * @param points the best first
 * @param optima those and all the others that the fit found, however high and whether admitted or not
 * @param warnings of priors that exclude the fit
 */
record Starts(Posterior.Layout layout, List<double[]> points, List<double[]> optima, List<String> warnings) {
    private static final double FAR_FROM_PRIOR = 4;

    static Starts of(Unknowns unknowns, Fit fitted, RunControl run) {
        Refitter refitter = withinPriors(unknowns);
        int size = refitter.x.length;
        List<Solution> found = new ArrayList<>();
        List<double[]> optima = new ArrayList<>();
        for (Solution optimum : Stream.concat(fitted.optima().stream(), fitted.setAside().stream())
                .toList()) {
            run.checkCancelled();
            refitter.weights.set(fitted.best().weights());
            System.arraycopy(
                    ScenarioFits.startFrom(fitted.formulation(), optimum, unknowns.formulation),
                    0,
                    refitter.x,
                    0,
                    size);
            refitter.minimise(null, 1e-6);
            if (Double.isFinite(refitter.workspace.objective(refitter.x, new double[size]))) {
                optima.add(refitter.x.clone());
                if (fitted.optima().contains(optimum)
                        && optimum.objective() < fitted.best().objective() + 2 * Fit.RISE_95) {
                    found.add(refitter.solution());
                }
            }
        }
        if (found.isEmpty()) {
            throw new NoResultException("no point within the priors' ranges has a likelihood above zero; widen them");
        }
        found.sort(Comparator.comparingDouble(Solution::objective));
        Solution centre = found.getFirst();
        boolean edged =
                unknowns.control >= 0 && unknowns.all.stream().anyMatch(unknown -> unknown.index() == unknowns.control);
        Edge.Chart chart = refitter.capabilities
                .walled()
                .map(Walled::walls)
                .filter(walls -> edged && walls.count() > 0)
                .map(walls -> new Edge(walls, size).chart(centre.x(), refitter.lower, refitter.upper))
                .orElse(null);
        boolean charted = chart != null && Arrays.stream(chart.edges()).anyMatch(Double::isFinite);
        return new Starts(
                new Posterior(new Posterior.Layout(
                                unknowns, centre, softness(unknowns, fitted), charted ? chart : null, new double[0][]))
                        .withFollowers(),
                found.stream().map(Solution::x).toList(),
                optima,
                exclusions(unknowns, fitted));
    }

    /** A refitter of the joint density that keeps to the priors' ranges. */
    static Refitter withinPriors(Unknowns unknowns) {
        var refitter = new Refitter(unknowns.formulation);
        for (Unknown unknown : unknowns.all) {
            if (unknown.index() < refitter.x.length) {
                refitter.lower[unknown.index()] = unknown.lower();
                refitter.upper[unknown.index()] = unknown.upper();
            }
        }
        return refitter;
    }

    /** How gradually each bound sets in: over half a standard error, or a small part of the range. */
    private static double[] softness(Unknowns unknowns, Fit fitted) {
        Refitter at = fitted.refitter();
        return unknowns.all.stream()
                .mapToDouble(unknown -> {
                    double width = unknown.upper() - unknown.lower();
                    if (Double.isInfinite(unknown.lower()) && Double.isInfinite(unknown.upper())) {
                        return 1;
                    }
                    Fit.Estimate estimate =
                            fitted.estimate(fitted.formulation().catalog().find(unknown.name()), at);
                    double se = estimate.se() / (unknown.parameter().isLogarithmic() ? estimate.value() : 1);
                    return Math.min(width / 10, se > 0 ? se / 2 : Math.min(width / 30, 0.2));
                })
                .toArray();
    }

    private static List<String> exclusions(Unknowns unknowns, Fit fitted) {
        Refitter at = fitted.refitter();
        List<String> warnings = new ArrayList<>();
        unknowns.priors().forEach((name, prior) -> {
            double value = at.value(fitted.formulation().catalog().find(name));
            double position = prior.position(value);
            if (prior.form().isFlat()
                    ? position < -1e-9 || position > 1 + 1e-9
                    : !(Math.abs(position) < FAR_FROM_PRIOR)) {
                warnings.add("The prior on " + name + ", " + prior.describe() + ", "
                        + (prior.form().isFlat() ? "" : "all but ") + "excludes the fit's " + Text.number(value)
                        + ". The posterior then reflects the prior more than the data; check it, and its units.");
            }
        });
        return warnings;
    }
}
