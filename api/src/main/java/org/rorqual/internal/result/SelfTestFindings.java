package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.SelfTest;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Text;

/** The findings of a self-test. */
public record SelfTestFindings(double level, Counts replicates, long nestedFailed, Map<String, Summary> summary) {
    /** The coverages are in the order of {@link SelfTest#METHODS}. */
    public record Summary(
            double truth,
            double mean,
            double bias,
            double relativeBias,
            double biasError,
            double sd,
            double hessianCoverage,
            double hessianCoverageError,
            int hessianIntervals,
            double profileCoverage,
            double profileCoverageError,
            int profileIntervals,
            double bootstrapCoverage,
            double bootstrapCoverageError,
            int bootstrapIntervals) {}

    public static Findings of(Fit fitted, SelfTest test, Layout layout, List<Row> rows) {
        var tally = new Tally(rows);
        List<Row> converged = tally.converged();
        Map<String, Summary> summary = new LinkedHashMap<>();
        List<String> incomplete = new ArrayList<>();
        List<String> names = layout.columns();
        for (String name : names.stream()
                .filter(each -> names.contains(SelfTest.coverage(each, SelfTest.METHODS.getFirst())))
                .toList()) {
            int first = names.indexOf(name);
            var sample = new Spread(
                    converged.stream().mapToDouble(row -> row.values()[first]).toArray());
            double bias = sample.mean() - layout.base(name);
            double[] share = new double[SelfTest.METHODS.size()];
            double[] error = new double[share.length];
            int[] count = new int[share.length];
            for (int m = 0; m < share.length; m++) {
                int column = names.indexOf(SelfTest.coverage(name, SelfTest.METHODS.get(m)));
                double[] covered = converged.stream()
                        .mapToDouble(row -> row.values()[column])
                        .filter(value -> !Double.isNaN(value))
                        .toArray();
                share[m] = Arrays.stream(covered).average().orElse(Double.NaN);
                count[m] = covered.length;
                error[m] = PairSummary.shareError(share[m], count[m]);
                if (count[m] > 0 && count[m] < converged.size()) {
                    incomplete.add(name + " (" + SelfTest.METHODS.get(m) + ", " + (converged.size() - count[m]) + ")");
                }
            }
            summary.put(
                    name,
                    new Summary(
                            layout.base(name),
                            sample.mean(),
                            bias,
                            bias / Math.abs(layout.base(name)),
                            sample.sd() / Math.sqrt(converged.size()),
                            sample.sd(),
                            share[0],
                            error[0],
                            count[0],
                            share[1],
                            error[1],
                            count[1],
                            share[2],
                            error[2],
                            count[2]));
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
        return Findings.of(
                new SelfTestFindings(0.95, tally.counts(), nestedFailures, summary),
                List.of(Mapper.table("summary", Summary.class, summary), tally.table(names)),
                warnings,
                !converged.isEmpty());
    }
}
