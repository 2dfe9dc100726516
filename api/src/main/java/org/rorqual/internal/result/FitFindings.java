package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.interval.Interval;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.FitSummary.Estimated;

/**
 * The findings of a fit. One without a finite objective has no diagnostics and no likelihood.
 *
 * @param withheld by quantity, why it has no limits
 * @param diagnostics the rows of the model's own summary tables
 */
public record FitFindings(
        FitSummary fit,
        double level,
        Calibration calibration,
        Map<String, String> withheld,
        Optional<Map<String, List<Map<String, Object>>>> diagnostics,
        Optional<Likelihood> likelihood,
        List<Optimum> optima,
        List<Optimum> optimaSetAside) {
    /** What the limits allow for. */
    public record Calibration(double factor, double sdsr, double degreesOfFreedom) {
        static Calibration of(Widening widening, double level) {
            return new Calibration(
                    widening.factor(level),
                    widening.sdsr(),
                    Double.isFinite(widening.freedom()) ? widening.freedom() : Double.NaN);
        }
    }

    public record Likelihood(double log, int parameters, int observations, String caveat, String group) {}

    public record Optimum(double objective, String objection, Map<String, Double> estimates) {}

    public static Findings of(Fit fitted, double level, RunControl run) {
        Refitter at = fitted.refitter();
        Intervals intervals = Intervals.of(fitted, level, run);
        FitSummary summary = FitSummary.of(fitted, at, intervals);
        Map<String, String> withheld = withheld(fitted.formulation().reported(), intervals, at);
        List<Table> tables = new ArrayList<>(List.of(Mapper.table("estimates", Estimated.class, summary.estimates())));
        Map<String, List<Map<String, Object>>> diagnostics = new LinkedHashMap<>();
        Optional<Likelihood> likelihood = Optional.empty();
        if (Double.isFinite(at.objective())) {
            List<NamedQuantity> parameters = fitted.formulation().model().parameters().stream()
                    .map(parameter -> fitted.formulation().catalog().find(parameter.name()))
                    .toList();
            tables.add(Mapper.table("parameters", Estimated.class, FitSummary.estimates(parameters, intervals)));
            tables.add(series("trajectories", fitted, level == 0.95 ? intervals : Intervals.of(fitted, 0.95, run)));
            if (level != 0.95) {
                tables.add(series("trajectories-at-level", fitted, intervals));
            }
            at.capabilities.tabulated().ifPresent(own -> {
                for (Table table : own.tables()) {
                    tables.add(table);
                    if (own.summaryTables().contains(table.name())) {
                        diagnostics.put(table.name(), table.records());
                    }
                }
            });
            likelihood = Optional.of(likelihood(fitted, at));
            tables.add(covariance(fitted, at));
        }
        var found = new FitFindings(
                summary,
                level,
                Calibration.of(intervals.widening(), level),
                withheld,
                likelihood.map(_ -> diagnostics),
                likelihood,
                optima("optima", fitted.optima(), at, tables),
                optima("optima-set-aside", fitted.setAside(), at, tables));
        return Findings.of(found, tables, fitted.warnings(), fitted.best().converged());
    }

    /** The limits at 95%, for a command whose own work is another. */
    static Intervals usual(Fit fitted) {
        return Intervals.of(fitted, 0.95, RunControl.quiet(1));
    }

    /** By quantity, why its limits are withheld and what to run. */
    static Map<String, String> withheld(List<NamedQuantity> measures, Intervals intervals, Refitter at) {
        Map<String, String> reasons = new LinkedHashMap<>();
        for (NamedQuantity measure : measures) {
            if (measure.whyNotProfiled().isEmpty() && intervals.of(measure).method() == Interval.Method.WITHHELD) {
                String bias = Fit.whyBiased(measure, at);
                reasons.put(
                        measure.name(),
                        bias.isEmpty() ? "the standard error would mislead; run profile or sample" : bias);
            }
        }
        return reasons;
    }

    /** The covariance of the reported quantities. One that lies outside the likelihood has only its variance. */
    private static Table covariance(Fit fitted, Refitter at) {
        List<NamedQuantity> measures = fitted.formulation().reported();
        double[] errors = measures.stream()
                .mapToDouble(measure -> fitted.estimate(measure, at).se())
                .toArray();
        SolvedOutputs solved = at.capabilities.solvedOutputs();
        Map<Integer, double[]> gradients = new HashMap<>();
        IntStream.range(0, errors.length)
                .filter(i -> errors[i] > 0 && measures.get(i).whyNotProfiled().isEmpty())
                .forEach(i -> gradients.put(i, measures.get(i).gradient(at.workspace, at.x)));
        Table table = Table.of(
                "covariance",
                Stream.concat(Stream.of("name"), measures.stream().map(NamedQuantity::name))
                        .toList());
        for (int i = 0; i < errors.length; i++) {
            List<Object> row = new ArrayList<>(List.of(measures.get(i).name()));
            for (int j = 0; j < errors.length; j++) {
                double[] first = gradients.get(i);
                double[] second = gradients.get(j);
                row.add(
                        i == j || errors[i] * errors[j] == 0
                                ? errors[i] * errors[j]
                                : first == null || second == null
                                        ? Double.NaN
                                        : fitted.covariance().between(first, second)
                                                + solved.conditionalCovariance(
                                                        measures.get(i).name(),
                                                        measures.get(j).name()));
            }
            table.add(row.toArray());
        }
        return table;
    }

    private static Likelihood likelihood(Fit fitted, Refitter at) {
        StockModel model = fitted.formulation().model();
        String whyNoPosterior = at.capabilities.caveats().whyNoPosterior();
        String caveat = !whyNoPosterior.isEmpty()
                ? whyNoPosterior
                : model.jointDensity().equals(model)
                        ? ""
                        : "the objective is penalised; set likelihood = \"marginal\", or use "
                                + Message.command("compare", Message.flag("rank"));
        return new Likelihood(
                Ranking.parameters(fitted) - Ranking.aic(fitted) / 2,
                Ranking.parameters(fitted),
                at.capabilities.tabulated().stream()
                        .flatMap(own -> own.data().stream())
                        .mapToInt(table -> table.rows().size())
                        .sum(),
                caveat,
                Integer.toHexString(Arrays.hashCode(at.weights.ofData())
                        + model.facts().likelihood().hashCode()));
    }

    /** Every series with its limits. */
    static Table series(String name, Fit fitted, Intervals intervals) {
        Table table = Table.of(name, "quantity", "at", "value", "se", "lower", "upper", "limits");
        for (Role role : List.of(Role.TRAJECTORY, Role.DETAIL)) {
            for (NamedQuantity.OfQuantity element :
                    fitted.formulation().catalog().elements(role)) {
                Estimate estimate = intervals.estimate(element);
                Interval interval = intervals.of(element, estimate);
                table.add(
                        element.name(),
                        element.label(),
                        estimate.value(),
                        estimate.se(),
                        interval.lower(),
                        interval.upper(),
                        interval.method().label());
            }
        }
        return table;
    }

    /** Also adds their table. */
    private static List<Optimum> optima(String name, List<Solution> optima, Refitter at, List<Table> tables) {
        List<NamedQuantity> measures = at.formulation.reported().stream()
                .filter(measure -> measure.whyNotProfiled().isEmpty())
                .toList();
        Table table = Table.of(
                name,
                Stream.concat(Stream.of("objective"), measures.stream().map(NamedQuantity::name))
                        .toList());
        List<Optimum> list = new ArrayList<>();
        for (Solution optimum : optima) {
            at.standAt(optimum);
            Map<String, Double> values = new LinkedHashMap<>();
            measures.forEach(measure -> values.put(measure.name(), at.value(measure)));
            table.add(Stream.concat(Stream.of(optimum.objective()), values.values().stream())
                    .toArray());
            list.add(new Optimum(optimum.objective(), optimum.objection().reason(), values));
        }
        tables.add(table);
        return list;
    }
}
