package org.rorqual.internal.analysis.interval;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.analysis.fit.Fit.Status;
import org.rorqual.internal.analysis.interval.Interval.Method;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity.Range;

/**
 * The one source of the limits that go with a fit's estimates, for one thread. They come from the standard error where the
 * objective is one smooth bowl, from each bowl where it has several under the level, and otherwise from profiles.
 */
public final class Intervals {
    /** An optimum, and how many of its standard errors stay under the level. */
    private record Bowl(Refitter at, @Nullable Covariance covariance, double errors) {}

    private final Bowl best;
    private final double level;
    private final Widening widening;
    private final List<Bowl> rivals = new ArrayList<>();
    private boolean bowlsHold;
    private @Nullable Profiled profiled;

    /** Of one optimum, at which the refitter must stay. Where they would need a profile, they are withheld. */
    public Intervals(Refitter at, @Nullable Covariance covariance, double level) {
        this.level = level;
        widening = Widening.of(at);
        best = new Bowl(at, covariance, widening.errors(level));
        bowlsHold = !at.formulation.isCalibrated() || isBowl(at);
    }

    public static Intervals of(Fit fitted, double level, RunControl run) {
        Refitter at = fitted.refitter();
        var intervals = new Intervals(at, fitted.hasCovariance() ? fitted.covariance() : null, level);
        if (fitted.hasCovariance()
                && at.formulation.isCalibrated()
                && at.capabilities.caveats().whyNoLikelihood().isEmpty()) {
            intervals.survey(fitted, run);
        }
        return intervals;
    }

    private void survey(Fit fitted, RunControl run) {
        double rise = widening.rise(level, 1);
        for (Solution rival : fitted.rivals(rise)) {
            Refitter at = new Refitter(fitted.formulation()).standAt(rival);
            bowlsHold &= !at.terrain.isRugged() && isBowl(at);
            if (bowlsHold) {
                double left = 1 - Math.max(0, rival.objective() - fitted.best().objective()) / rise;
                rivals.add(new Bowl(at, covarianceAt(at), best.errors * Math.sqrt(left)));
            }
        }
        boolean wanted = fitted.formulation().reported().stream()
                .anyMatch(measure -> Fit.whyBiased(measure, best.at).isEmpty());
        profiled = bowlsHold || !wanted ? null : new Profiled(fitted, rise, run);
    }

    private static @Nullable Covariance covarianceAt(Refitter at) {
        try {
            return at.covariance();
        } catch (NoResultException none) {
            return null;
        }
    }

    /** Beside walls there are few parameters, so that holding one on its bound takes away most of the uncertainty. */
    private static boolean isBowl(Refitter at) {
        for (int i : at.capabilities.walled().map(own -> own.walls().controls()).orElse(new int[0])) {
            if (at.lower[i] < at.upper[i] && (at.x[i] == at.lower[i] || at.x[i] == at.upper[i])) {
                return false;
            }
        }
        return at.terrain.touched().isEmpty()
                && at.capabilities.corner().isEmpty()
                && at.capabilities
                        .walled()
                        .filter(own -> own.walls().hasRidge())
                        .isEmpty();
    }

    public double level() {
        return level;
    }

    public Widening widening() {
        return widening;
    }

    public Estimate estimate(NamedQuantity measure) {
        return Fit.estimate(measure, best.at, best.covariance);
    }

    public Interval of(NamedQuantity measure) {
        return of(measure, estimate(measure));
    }

    /** Takes the quantity's {@link #estimate}. */
    public Interval of(NamedQuantity measure, Estimate estimate) {
        boolean known = !Double.isNaN(estimate.se());
        if (estimate.status() == Status.FIXED) {
            return new Interval(estimate.value(), estimate.value(), Method.NONE);
        }
        if (!best.at.formulation.isCalibrated()) {
            return known ? normal(measure, estimate, best.errors) : Interval.NONE;
        }
        if (measure.whyNotProfiled().isPresent() || !best.at.formulation.isEstimand(measure)) {
            return known ? outsideLikelihood(measure, estimate) : Interval.NONE;
        }
        if (!known && profiled == null) {
            return Interval.NONE;
        }
        return own(measure, estimate)
                .orElseGet(() -> profiled == null ? union(measure, estimate) : profiled.of(measure, estimate.value()));
    }

    private Optional<Interval> own(NamedQuantity measure, Estimate estimate) {
        return best.at
                .capabilities
                .ownLimits()
                .flatMap(own -> own.limits(measure.name(), level))
                .map(own -> new Interval(own[0], own[1], Method.SURVEYS)
                        .span(estimate.value(), estimate.value(), Method.SURVEYS))
                .or(() -> Optional.of(Interval.WITHHELD)
                        .filter(_ -> !Fit.whyBiased(measure, best.at).isEmpty()));
    }

    private Interval union(NamedQuantity measure, Estimate estimate) {
        Interval union = normal(measure, estimate, best.errors);
        for (Bowl rival : rivals) {
            Estimate there = Fit.estimate(measure, rival.at, rival.covariance);
            Interval own = normal(measure, there, rival.errors);
            union = there.status() == Status.ON_BOUND
                    ? union.span(there.value(), there.value(), Method.OPTIMA)
                    : union.span(own.lower(), own.upper(), Method.OPTIMA);
        }
        return bowlsHold && !Double.isNaN(union.lower() + union.upper()) ? union : Interval.WITHHELD;
    }

    /** The one diagnostic with a standard error is a sigma, {@code sigma / sqrt(2 n)}, and n sigma^2 is a chi-square's multiple. */
    private Interval outsideLikelihood(NamedQuantity measure, Estimate estimate) {
        if (best.at.formulation.isEstimand(measure) || Double.isInfinite(widening.values())) {
            return normal(measure, estimate, best.errors);
        }
        double n = StrictMath.pow(estimate.value() / estimate.se(), 2) / 2;
        var squares = new ChiSquaredDistribution(null, n * widening.freedom() / widening.values());
        return new Interval(
                estimate.value() * Math.sqrt(n / squares.inverseCumulativeProbability((1 + level) / 2)),
                estimate.value() * Math.sqrt(n / squares.inverseCumulativeProbability((1 - level) / 2)),
                Method.HESSIAN);
    }

    private Interval normal(NamedQuantity measure, Estimate estimate, double errors) {
        return new Interval(limit(measure, estimate, -errors), limit(measure, estimate, errors), Method.HESSIAN);
    }

    /** Lognormal for what is positive, and within its range. The textbook's know only of sizes and parameters. */
    private double limit(NamedQuantity measure, Estimate estimate, double errors) {
        double value = estimate.value();
        double move = errors * estimate.se();
        if (measure.range() == Range.CORRELATION && Math.abs(value) < 1) {
            return StrictMath.tanh(StrictMath.log((1 + value) / (1 - value)) / 2 + move / (1 - value * value));
        }
        boolean calibrated = best.at.formulation.isCalibrated();
        boolean byFactors = measure.multiplicative() || (calibrated && measure.range() == Range.POSITIVE);
        double limit = byFactors && value > 0 ? value * Elementary.exp(move / value) : value + move;
        return calibrated ? within(measure, limit) : withinBounds(measure, limit);
    }

    /** A limit, cut to the values that its quantity can take. */
    public static double within(NamedQuantity measure, double limit) {
        return withinBounds(
                measure,
                switch (measure.range()) {
                    case ANY -> limit;
                    case NOT_NEGATIVE, POSITIVE -> Math.max(0, limit);
                    case CORRELATION -> Math.clamp(limit, -1, 1);
                });
    }

    private static double withinBounds(NamedQuantity measure, double limit) {
        if (measure instanceof NamedQuantity.OfParameter(String _, int _, Parameter own) && own.lower() < own.upper()) {
            return Math.clamp(limit, own.toNatural(own.lower()), own.toNatural(own.upper()));
        }
        return limit;
    }
}
