package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

/** The findings of a fit, and the parts of them that other commands repeat. */
public final class FitFindings {
    private FitFindings() {}

    public static Findings of(Fit fitted, double level, RunControl run) {
        Refitter at = fitted.refitter();
        Intervals intervals = Intervals.of(fitted, level, run);
        List<NamedQuantity> reported = fitted.formulation().reported();
        Table estimates = estimates("estimates", reported, intervals);
        Map<String, Object> body = summary(fitted, at, estimates);
        body.put("level", level);
        body.put("calibration", calibration(intervals.widening(), level));
        body.put("withheld", withheld(reported, intervals, at));
        List<Table> tables = new ArrayList<>(List.of(estimates));
        if (Double.isFinite(at.objective())) {
            List<NamedQuantity> parameters = fitted.formulation().model().parameters().stream()
                    .map(parameter -> fitted.formulation().catalog().find(parameter.name()))
                    .toList();
            tables.add(estimates("parameters", parameters, intervals));
            tables.add(series("trajectories", fitted, level == 0.95 ? intervals : Intervals.of(fitted, 0.95, run)));
            if (level != 0.95) {
                tables.add(series("trajectories-at-level", fitted, intervals));
            }
            Map<String, Object> diagnostics = new LinkedHashMap<>();
            at.capabilities.tabulated().ifPresent(own -> {
                for (Table table : own.tables()) {
                    tables.add(table);
                    if (own.summaryTables().contains(table.name())) {
                        diagnostics.put(table.name(), table.records());
                    }
                }
            });
            body.put("diagnostics", diagnostics);
            body.put("likelihood", likelihood(fitted, at));
            tables.add(covariance(fitted, at));
        }
        tables.add(optima("optima", fitted.optima(), at, body));
        tables.add(optima("optima_set_aside", fitted.setAside(), at, body));
        return new Findings(body, tables, fitted.warnings(), fitted.best().converged());
    }

    /** The keys that describe one fit. */
    static Map<String, Object> summary(Fit fitted, Refitter at) {
        return summary(fitted, at, estimates("estimates", fitted.formulation().reported(), usual(fitted)));
    }

    /** The limits at 95%, for a command whose own work is another. */
    static Intervals usual(Fit fitted) {
        return Intervals.of(fitted, 0.95, RunControl.quiet(1));
    }

    private static Map<String, Object> summary(Fit fitted, Refitter at, Table estimates) {
        double[] values = at.components();
        if (!Double.isFinite(at.objective())) {
            Arrays.fill(values, Double.NaN);
        }
        return Json.object(
                "converged",
                fitted.best().converged(),
                "stop",
                fitted.reason(),
                "objective",
                at.objective(),
                "components",
                components(fitted, values),
                "estimates",
                BootstrapFindings.byName(estimates));
    }

    static Map<String, Object> components(Fit fitted, double[] values) {
        Map<String, Object> components = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            components.put(fitted.formulation().model().components().get(i), values[i]);
        }
        return components;
    }

    /** What the limits allow for. */
    static Map<String, Object> calibration(Widening widening, double level) {
        return Json.object(
                "factor", widening.factor(level),
                "sdsr", widening.sdsr(),
                "degrees_of_freedom", Double.isFinite(widening.freedom()) ? widening.freedom() : Double.NaN);
    }

    /** By quantity, why its limits are withheld and what to run. */
    static Map<String, Object> withheld(List<NamedQuantity> measures, Intervals intervals, Refitter at) {
        Map<String, Object> reasons = new LinkedHashMap<>();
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

    /** The keys that tell what a model's series leave out or lump together, where they do. */
    public static Map<String, Object> coverage(StockModel model) {
        Map<String, Object> keys = new LinkedHashMap<>();
        model.coverage().totalsFrom().ifPresent(year -> keys.put("totals_from", year));
        if (model.coverage().step() > 1) {
            keys.put("step", model.coverage().step());
        }
        return keys;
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

    private static Map<String, Object> likelihood(Fit fitted, Refitter at) {
        StockModel model = fitted.formulation().model();
        String whyNoPosterior = at.capabilities.caveats().whyNoPosterior();
        String caveat = !whyNoPosterior.isEmpty()
                ? whyNoPosterior
                : model.jointDensity().equals(model)
                        ? ""
                        : "the objective is penalised; set likelihood = \"marginal\", or use "
                                + Message.command("compare", Message.flag("rank"));
        return Json.object(
                "log",
                Ranking.parameters(fitted) - Ranking.aic(fitted) / 2,
                "parameters",
                Ranking.parameters(fitted),
                "observations",
                at.capabilities.tabulated().stream()
                        .flatMap(own -> own.data().stream())
                        .mapToInt(table -> table.rows().size())
                        .sum(),
                "caveat",
                caveat,
                "group",
                Integer.toHexString(Arrays.hashCode(at.weights.ofData())
                        + model.facts().likelihood().hashCode()));
    }

    private static double cv(Estimate estimate) {
        return estimate.se() / Math.abs(estimate.value());
    }

    private static String status(Estimate estimate) {
        return estimate.status().name().toLowerCase(Locale.ROOT);
    }

    private static Table estimates(String name, List<NamedQuantity> measures, Intervals intervals) {
        Table table = Table.of(name, "name", "value", "se", "cv", "status", "lower", "upper", "limits");
        for (NamedQuantity measure : measures) {
            Estimate estimate = intervals.estimate(measure);
            Interval interval = intervals.of(measure, estimate);
            table.add(
                    estimate.name(),
                    estimate.value(),
                    estimate.se(),
                    cv(estimate),
                    status(estimate),
                    interval.lower(),
                    interval.upper(),
                    interval.method().label());
        }
        return table;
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

    /** A table of optima, which also goes into the body under its name. */
    private static Table optima(String name, List<Solution> optima, Refitter at, Map<String, Object> body) {
        List<NamedQuantity> measures = at.formulation.reported().stream()
                .filter(measure -> measure.whyNotProfiled().isEmpty())
                .toList();
        Table table = Table.of(
                name.replace('_', '-'),
                Stream.concat(Stream.of("objective"), measures.stream().map(NamedQuantity::name))
                        .toList());
        List<Object> list = new ArrayList<>();
        for (Solution optimum : optima) {
            at.standAt(optimum);
            Map<String, Object> values = new LinkedHashMap<>();
            measures.forEach(measure -> values.put(measure.name(), at.value(measure)));
            table.add(Stream.concat(Stream.of(optimum.objective()), values.values().stream())
                    .toArray());
            list.add(Json.object(
                    "objective",
                    optimum.objective(),
                    "objection",
                    optimum.objection().reason(),
                    "estimates",
                    values));
        }
        body.put(name, list);
        return table;
    }
}
