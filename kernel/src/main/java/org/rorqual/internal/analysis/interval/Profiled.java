package org.rorqual.internal.analysis.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Interval.Method;
import org.rorqual.internal.analysis.profile.Profile.Side;
import org.rorqual.internal.analysis.profile.ProfileEnd;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Registry.Role;

/**
 * The profile's limits of the parameters and the main results, and of more while little work has been done. The points at which
 * those profiles end lie all round the edge of the confidence region, so any other quantity gets its range over them.
 */
final class Profiled {
    /** A rugged profile can take minutes. The work is counted and not timed, so that every run gives the same limits. */
    private static final int MOST_MINIMISATIONS = 400;

    /** After so many, no further profile is begun but those that are needed. */
    private static final int ENOUGH = 250;

    private final Fit fitted;
    private final double rise;
    private final RunControl run;
    private final Map<Object, Interval> found = new HashMap<>();
    private final List<Refitter> edge = new ArrayList<>();
    private boolean closed = true;
    private int minimisations;

    Profiled(Fit fitted, double rise, RunControl run) {
        this.fitted = fitted;
        this.rise = rise;
        this.run = run;
        fitted.rivals(rise).forEach(this::keep);
        Formulation formulation = fitted.formulation();
        List<String> main = formulation.model().facts().mainResults();
        List<NamedQuantity> measures = Stream.concat(trough(fitted).stream(), formulation.reported().stream())
                .filter(measure -> formulation.whyNotHeld(measure).isEmpty() && formulation.isEstimand(measure))
                .toList();
        Stream.concat(
                        measures.stream().filter(NamedQuantity.OfParameter.class::isInstance),
                        measures.stream().filter(measure -> main.contains(measure.name())))
                .forEach(measure -> {
                    Interval own = found.computeIfAbsent(key(measure), _ -> profile(measure));
                    closed &= !Double.isNaN(own.lower() + own.upper());
                });
        for (NamedQuantity measure : measures) {
            if (minimisations < ENOUGH) {
                found.computeIfAbsent(key(measure), _ -> profile(measure));
            }
        }
    }

    private Interval profile(NamedQuantity measure) {
        try {
            ProfileEnd lower = ProfileEnd.find(fitted, measure, -1, rise, this::charge);
            ProfileEnd upper = ProfileEnd.find(fitted, measure, 1, rise, this::charge);
            keep(lower.point());
            keep(upper.point());
            return between(lower.side(), upper.side());
        } catch (NoResultException unfinished) {
            return Interval.WITHHELD;
        }
    }

    private void charge() {
        run.checkCancelled();
        if (++minimisations > MOST_MINIMISATIONS) {
            throw new NoResultException("the profiles take too long");
        }
    }

    private void keep(Solution point) {
        edge.add(new Refitter(fitted.formulation()).standAt(point));
    }

    /** The lowest point of the first trajectory. It is the least sure, and the reported quantities say least of it. */
    private static Optional<? extends NamedQuantity> trough(Fit fitted) {
        Refitter at = fitted.refitter();
        List<NamedQuantity.OfQuantity> elements = fitted.formulation().catalog().elements(Role.TRAJECTORY);
        return elements.stream()
                .filter(each -> each.index() == elements.getFirst().index())
                .min(Comparator.comparingDouble(at::value));
    }

    /** An element has several names, as total[2025] and total[last], or only that of its series. */
    private static Object key(NamedQuantity measure) {
        return measure instanceof NamedQuantity.OfQuantity own ? List.of(own.index(), own.element()) : measure.name();
    }

    private static Interval between(Side lower, Side upper) {
        return lower.failed() || upper.failed()
                ? Interval.WITHHELD
                : new Interval(lower.furthest(), upper.furthest(), Method.PROFILE);
    }

    Interval of(NamedQuantity measure, double estimate) {
        Interval range = new Interval(estimate, estimate, Method.PROFILE_POINTS);
        for (Refitter point : edge) {
            range = range.span(point.value(measure), point.value(measure), Method.PROFILE_POINTS);
        }
        Interval own = found.get(key(measure));
        if (own != null) {
            // Another quantity's profile may have reached a basin that this one's stopped short of.
            double slack = (own.upper() - own.lower()) / 100;
            return range.lower() < own.lower() - slack || range.upper() > own.upper() + slack
                    ? own.span(range.lower(), range.upper(), Method.PROFILE_POINTS)
                    : own;
        }
        return closed && !Double.isNaN(range.lower()) ? range : Interval.WITHHELD;
    }
}
