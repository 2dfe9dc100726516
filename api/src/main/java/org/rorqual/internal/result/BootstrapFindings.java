package org.rorqual.internal.result;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.interval.Interval;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.resample.BootstrapLimits;
import org.rorqual.internal.analysis.resample.BootstrapLimits.Limits;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** The findings of a bootstrap. */
public record BootstrapFindings(
        double level,
        boolean calibrated,
        Map<String, String> withheld,
        double objective,
        Counts replicates,
        Map<String, Summary> summary) {
    public record Summary(
            double estimate,
            double mean,
            double median,
            double bias,
            double sd,
            double cv,
            double lower,
            double upper,
            double lowerError,
            double upperError,
            String limits)
            implements Limited {
        static Summary of(double estimate, double[] values, Limits limits) {
            var sample = new Spread(values);
            return new Summary(
                    estimate,
                    sample.mean(),
                    sample.quantile(0.5),
                    sample.mean() - estimate,
                    sample.sd(),
                    sample.sd() / Math.abs(sample.mean()),
                    limits.lower(),
                    limits.upper(),
                    limits.lowerError(),
                    limits.upperError(),
                    limits.method());
        }

        @Override
        public double centre() {
            return estimate;
        }
    }

    public static Findings of(Fit fitted, Layout layout, List<Row> rows, double level, RunControl run) {
        var tally = new Tally(rows);
        List<Row> converged = tally.converged();
        Refitter at = fitted.refitter();
        Set<String> undetermined = new HashSet<>();
        fitted.formulation().reported().stream()
                .filter(measure -> !fitted.determines(measure, at))
                .forEach(measure -> undetermined.add(measure.name()));
        fitted.formulation().catalog().elements(Role.TRAJECTORY).stream()
                .filter(element -> !fitted.determines(element, at))
                .forEach(element -> undetermined.add(Layout.nameOf(element)));
        Intervals ofFit = Intervals.of(fitted, level, run);
        var rule = new BootstrapLimits(at, ofFit);
        BiFunction<String, ToDoubleFunction<Row>, Summary> summarise = (name, cell) -> {
            double[] values = undetermined.contains(name)
                    ? new double[0]
                    : converged.stream().mapToDouble(cell).toArray();
            return Summary.of(layout.base(name), values, rule.of(name, values));
        };
        Map<String, Summary> summary = new LinkedHashMap<>();
        for (int i = 1; i < layout.columns().size(); i++) {
            int column = i;
            String name = layout.columns().get(i);
            summary.put(name, summarise.apply(name, row -> row.values()[column]));
        }
        Table bands = Table.of("bands", Mapper.columns(Summary.class, "quantity", "at"));
        for (int i = 0; i < layout.series().size(); i++) {
            int column = i;
            String name = layout.series().get(i);
            int bracket = name.lastIndexOf('[');
            bands.add(Mapper.cells(
                    summarise.apply(name, row -> row.series()[column]),
                    name.substring(0, bracket),
                    Integer.parseInt(name, bracket + 1, name.length() - 1, 10)));
        }
        Map<String, String> withheld = FitFindings.withheld(fitted.formulation().reported(), ofFit, at);
        withheld.keySet()
                .removeIf(name -> !summary.containsKey(name)
                        || !summary.get(name).limits.equals(Interval.Method.WITHHELD.label()));
        return Findings.of(
                new BootstrapFindings(
                        level,
                        fitted.formulation().isCalibrated(),
                        withheld,
                        layout.base(Layout.OBJECTIVE),
                        tally.counts(),
                        summary),
                List.of(Mapper.table("summary", Summary.class, summary), bands, tally.table(layout.columns())),
                Stream.of(fitted.warnings(), undetermined(fitted, "have no summary or interval"), tally.warnings())
                        .flatMap(List::stream)
                        .toList(),
                !converged.isEmpty());
    }

    /** A warning that names the quantities which the data do not determine, and what follows for them; empty if none. */
    static List<String> undetermined(Fit fitted, String consequence) {
        Refitter at = fitted.refitter();
        List<String> names = Stream.concat(
                        fitted.formulation().reported().stream(),
                        fitted.formulation().catalog().elements(Role.TRAJECTORY).stream())
                .filter(measure -> !fitted.determines(measure, at))
                .map(NamedQuantity::name)
                .distinct()
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of("The data do not determine " + Text.some(names)
                        + ". Their replicates only reflect the starting point, so they " + consequence
                        + ". Profile them, or fix a parameter.");
    }
}
