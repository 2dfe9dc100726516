package org.rorqual.internal.result;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.analysis.interval.Interval;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.model.Table;

/** The keys that describe one fit. */
public record FitSummary(
        boolean converged,
        String stop,
        double objective,
        Map<String, Double> components,
        Map<String, Estimated> estimates)
        implements Mapper.Inline {
    public record Estimated(
            double value, double se, double cv, String status, double lower, double upper, String limits)
            implements Limited {
        public static final Estimated NONE = Mapper.read(Estimated.class, Map.of());

        @Override
        public double centre() {
            return value;
        }
    }

    static FitSummary of(Fit fitted, Refitter at, Intervals intervals) {
        Map<String, Estimated> estimates = estimates(fitted.formulation().reported(), intervals);
        double[] values = at.components();
        if (!Double.isFinite(at.objective())) {
            Arrays.fill(values, Double.NaN);
        }
        return new FitSummary(
                fitted.best().converged(), fitted.reason(), at.objective(), components(fitted, values), estimates);
    }

    /** The reported quantities, with their limits at a level. */
    public static Table table(Fit fitted, double level, RunControl run) {
        return Mapper.table(
                "estimates",
                Estimated.class,
                estimates(fitted.formulation().reported(), Intervals.of(fitted, level, run)));
    }

    static Map<String, Double> components(Fit fitted, double[] values) {
        Map<String, Double> components = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            components.put(fitted.formulation().model().components().get(i), values[i]);
        }
        return components;
    }

    static Map<String, Estimated> estimates(List<NamedQuantity> measures, Intervals intervals) {
        Map<String, Estimated> estimates = new LinkedHashMap<>();
        for (NamedQuantity measure : measures) {
            Estimate estimate = intervals.estimate(measure);
            Interval interval = intervals.of(measure, estimate);
            estimates.put(
                    estimate.name(),
                    new Estimated(
                            estimate.value(),
                            estimate.se(),
                            estimate.se() / Math.abs(estimate.value()),
                            estimate.status().name().toLowerCase(Locale.ROOT),
                            interval.lower(),
                            interval.upper(),
                            interval.method().label()));
        }
        return estimates;
    }
}
