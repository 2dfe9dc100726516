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
import org.apache.commons.math3.special.Erf;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.SolvedOutputs;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Table;
import org.rorqual.model.Parameter;

/** The findings of a fit, and the parts of them that other commands repeat. */
public final class FitFindings {
    private FitFindings() {}

    public static Findings of(Fit fitted, double level) {
        double z = level == 0.95 ? Survey.Z_95 : Math.sqrt(2) * Erf.erfInv(level);
        Refitter at = fitted.refitter();
        Map<String, Object> body = summary(fitted, at, z);
        body.put("level", level);
        List<Table> tables = new ArrayList<>(
                List.of(estimates("estimates", fitted.formulation().reported(), fitted, at, z)));
        if (Double.isFinite(at.objective())) {
            List<NamedQuantity> parameters = fitted.formulation().model().parameters().stream()
                    .map(parameter -> fitted.formulation().catalog().find(parameter.name()))
                    .toList();
            tables.add(estimates("parameters", parameters, fitted, at, z));
            tables.add(series("trajectories", fitted, at));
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
        return summary(fitted, at, Survey.Z_95);
    }

    private static Map<String, Object> summary(Fit fitted, Refitter at, double z) {
        double[] values = at.components();
        if (!Double.isFinite(at.objective())) {
            Arrays.fill(values, Double.NaN);
        }
        Map<String, Object> estimates = new LinkedHashMap<>();
        for (NamedQuantity measure : fitted.formulation().reported()) {
            Estimate estimate = fitted.estimate(measure, at);
            estimates.put(
                    measure.name(),
                    Json.object(
                            "value",
                            estimate.value(),
                            "se",
                            estimate.se(),
                            "cv",
                            cv(estimate),
                            "status",
                            status(estimate),
                            "lower",
                            limit(measure, estimate, -z),
                            "upper",
                            limit(measure, estimate, z)));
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
                estimates);
    }

    static Map<String, Object> components(Fit fitted, double[] values) {
        Map<String, Object> components = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            components.put(fitted.formulation().model().components().get(i), values[i]);
        }
        return components;
    }

    /** The limit z standard errors away: lognormal for sizes and their ratios, and within a parameter's bounds. */
    private static double limit(NamedQuantity measure, Estimate estimate, double z) {
        double limit = estimate.limit(z, measure.multiplicative());
        if (measure instanceof NamedQuantity.OfParameter named
                && named.parameter().lower() < named.parameter().upper()) {
            Parameter own = named.parameter();
            return Math.clamp(limit, own.toNatural(own.lower()), own.toNatural(own.upper()));
        }
        return limit;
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
                        : "the objective is penalised; set likelihood = \"marginal\", or use compare --rank";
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

    private static Table estimates(String name, List<NamedQuantity> measures, Fit fitted, Refitter at, double z) {
        Table table = Table.of(name, "name", "value", "se", "cv", "status", "lower", "upper");
        for (NamedQuantity measure : measures) {
            Estimate estimate = fitted.estimate(measure, at);
            table.add(
                    estimate.name(),
                    estimate.value(),
                    estimate.se(),
                    cv(estimate),
                    status(estimate),
                    limit(measure, estimate, -z),
                    limit(measure, estimate, z));
        }
        return table;
    }

    /** Every series with its 95% interval, which is lognormal where the value is positive. */
    static Table series(String name, Fit fitted, Refitter at) {
        Table table = Table.of(name, "quantity", "at", "value", "se", "lower", "upper");
        for (Role role : List.of(Role.TRAJECTORY, Role.DETAIL)) {
            for (NamedQuantity.OfQuantity element :
                    fitted.formulation().catalog().elements(role)) {
                Estimate estimate = fitted.estimate(element, at);
                table.add(
                        element.name(),
                        element.label(),
                        estimate.value(),
                        estimate.se(),
                        estimate.lower(true),
                        estimate.upper(true));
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
