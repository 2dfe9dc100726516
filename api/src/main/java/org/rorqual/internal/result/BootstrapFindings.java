package org.rorqual.internal.result;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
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
public final class BootstrapFindings {
    private static final List<String> STATISTICS = List.of(
            "estimate", "mean", "median", "bias", "sd", "cv", "lower", "upper", "lower_error", "upper_error", "limits");

    private BootstrapFindings() {}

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
        Table summary = Table.of(
                "summary", Stream.concat(Stream.of("name"), STATISTICS.stream()).toList());
        for (int i = 1; i < layout.columns().size(); i++) {
            int column = i;
            String name = layout.columns().get(i);
            summary.add(line(
                    List.of(name),
                    layout.base(name),
                    !undetermined.contains(name)
                            ? converged.stream()
                                    .mapToDouble(row -> row.values()[column])
                                    .toArray()
                            : new double[0],
                    values -> rule.of(name, values)));
        }
        Table bands = Table.of(
                "bands",
                Stream.concat(Stream.of("quantity", "at"), STATISTICS.stream()).toList());
        for (int i = 0; i < layout.series().size(); i++) {
            int column = i;
            String name = layout.series().get(i);
            int bracket = name.lastIndexOf('[');
            bands.add(line(
                    List.of(name.substring(0, bracket), Integer.parseInt(name, bracket + 1, name.length() - 1, 10)),
                    layout.base(name),
                    !undetermined.contains(name)
                            ? converged.stream()
                                    .mapToDouble(row -> row.series()[column])
                                    .toArray()
                            : new double[0],
                    values -> rule.of(name, values)));
        }
        Map<String, Object> byName = byName(summary);
        Map<String, Object> withheld = FitFindings.withheld(fitted.formulation().reported(), ofFit, at);
        withheld.keySet()
                .removeIf(name -> !Interval.Method.WITHHELD
                        .label()
                        .equals(Json.asObject(byName.get(name)).get("limits")));
        return new Findings(
                Json.object(
                        "level",
                        level,
                        "calibrated",
                        fitted.formulation().isCalibrated(),
                        "withheld",
                        withheld,
                        "objective",
                        layout.base(Layout.OBJECTIVE),
                        "replicates",
                        tally.json(),
                        "summary",
                        byName),
                List.of(summary, bands, tally.table(layout.columns())),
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

    private static Object[] line(
            List<Object> labels, double estimate, double[] values, Function<double[], Limits> rule) {
        var sample = new Spread(values);
        Limits limits = rule.apply(values);
        return Stream.concat(
                        labels.stream(),
                        Stream.of(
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
                                limits.method()))
                .toArray();
    }

    /** A table's rows, keyed by their {@code name} column. */
    static Map<String, Object> byName(Table table) {
        Map<String, Object> rows = new LinkedHashMap<>();
        table.records().forEach(row -> rows.put(String.valueOf(row.remove("name")), row));
        return rows;
    }
}
