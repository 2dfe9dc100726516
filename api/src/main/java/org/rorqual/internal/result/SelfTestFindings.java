package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.SelfTest;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** The findings of a self-test. */
public final class SelfTestFindings {
    private SelfTestFindings() {}

    public static Findings of(Fit fitted, SelfTest test, Layout layout, List<Row> rows) {
        var tally = new Tally(rows);
        List<Row> converged = tally.converged();
        List<String> columns =
                new ArrayList<>(List.of("name", "truth", "mean", "bias", "relative_bias", "bias_error", "sd"));
        SelfTest.METHODS.forEach(method ->
                columns.addAll(List.of(method + "_coverage", method + "_coverage_error", method + "_intervals")));
        Table summary = Table.of("summary", columns);
        List<String> incomplete = new ArrayList<>();
        List<String> names = layout.columns();
        for (String name : names.stream()
                .filter(each -> names.contains(SelfTest.coverage(each, SelfTest.METHODS.getFirst())))
                .toList()) {
            int first = names.indexOf(name);
            var sample = new Spread(
                    converged.stream().mapToDouble(row -> row.values()[first]).toArray());
            double bias = sample.mean() - layout.base(name);
            List<Object> cells = new ArrayList<>(List.of(
                    name,
                    layout.base(name),
                    sample.mean(),
                    bias,
                    bias / Math.abs(layout.base(name)),
                    sample.sd() / Math.sqrt(converged.size()),
                    sample.sd()));
            for (int method = 0; method < SelfTest.METHODS.size(); method++) {
                int column = names.indexOf(SelfTest.coverage(name, SelfTest.METHODS.get(method)));
                double[] covered = converged.stream()
                        .mapToDouble(row -> row.values()[column])
                        .filter(value -> !Double.isNaN(value))
                        .toArray();
                double share = Arrays.stream(covered).average().orElse(Double.NaN);
                cells.addAll(List.of(share, Math.sqrt(share * (1 - share) / covered.length), covered.length));
                if (covered.length > 0 && covered.length < converged.size()) {
                    incomplete.add(name + " (" + SelfTest.METHODS.get(method) + ", "
                            + (converged.size() - covered.length) + ")");
                }
            }
            summary.add(cells.toArray());
        }
        List<String> warnings = new ArrayList<>(fitted.warnings());
        warnings.addAll(BootstrapFindings.undetermined(fitted, "have a bias and a coverage that mean nothing"));
        warnings.addAll(tally.warnings());
        if (!incomplete.isEmpty()) {
            warnings.add(
                    "Some simulations gave no interval, through a bound, a flat direction or a failed fit, and are not counted in its coverage: "
                            + Text.some(incomplete) + ".");
        }
        if (!test.nestable()) {
            warnings.add(
                    "This model draws its data from another model's fit, so a bootstrap cannot be nested in each simulation and has no coverage here.");
        }
        int nested = names.indexOf(SelfTest.NESTED_FAILED);
        long nestedFailures = Math.round(
                converged.stream().mapToDouble(row -> row.values()[nested]).sum());
        if (nestedFailures > 0) {
            warnings.add(nestedFailures
                    + " replicates of the nested bootstraps failed and are left out of their intervals.");
        }
        return new Findings(
                Json.object(
                        "level",
                        0.95,
                        "replicates",
                        tally.json(),
                        "nested_failed",
                        nestedFailures,
                        "summary",
                        BootstrapFindings.byName(summary)),
                List.of(summary, tally.table(names)),
                warnings,
                !converged.isEmpty());
    }
}
