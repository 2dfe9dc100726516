package org.rorqual.internal.analysis.interval;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Interval.Method;
import org.rorqual.internal.analysis.profile.Profile.Side;
import org.rorqual.internal.analysis.profile.ProfileEnd;
import org.rorqual.internal.model.Registry.Role;

/**
 * The profile's limits of each reported quantity. A series has too many elements for that. But the points at which those
 * profiles end lie all round the edge of the confidence region, so any other quantity gets its range over them.
 */
final class Profiled {
    private final Map<Object, Interval> reported = new HashMap<>();
    private final List<Refitter> edge = new ArrayList<>();
    private final boolean closed;

    Profiled(Fit fitted, double rise, RunControl run) {
        List<NamedQuantity> measures = Stream.concat(fitted.formulation().reported().stream(), trough(fitted).stream())
                .filter(measure -> measure.whyNotProfiled().isEmpty()
                        && fitted.formulation().isEstimand(measure))
                .toList();
        List<ProfileEnd> ends = run.map(
                "Profiling the limits",
                2 * measures.size(),
                () -> fitted,
                (_, i) -> ProfileEnd.find(fitted, measures.get(i / 2), i % 2 == 0 ? -1 : 1, rise));
        for (int i = 0; i < measures.size(); i++) {
            reported.put(
                    key(measures.get(i)),
                    between(ends.get(2 * i).side(), ends.get(2 * i + 1).side()));
        }
        closed = reported.values().stream().allMatch(each -> !Double.isNaN(each.lower() + each.upper()));
        List<Solution> points = new ArrayList<>(fitted.rivals(rise));
        ends.forEach(end -> points.add(end.point()));
        points.forEach(point -> edge.add(new Refitter(fitted.formulation()).standAt(point)));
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
        Interval range = reported.get(key(measure));
        if (range != null) {
            return range;
        }
        range = new Interval(estimate, estimate, Method.PROFILE_POINTS);
        for (Refitter point : edge) {
            range = range.span(point.value(measure), point.value(measure), Method.PROFILE_POINTS);
        }
        return closed && !Double.isNaN(range.lower()) ? range : Interval.WITHHELD;
    }
}
