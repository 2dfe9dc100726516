package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fit.Estimate;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;

/** The findings of a fit, and the parts of them that other commands repeat. */
public final class FitFindings {
    private FitFindings() {}

    public static Findings of(Fit fitted) {
        Refitter at = fitted.refitter();
        Map<String, Object> body = summary(fitted, at);
        List<Table> tables = new ArrayList<>(
                List.of(estimates("estimates", fitted.formulation().reported(), fitted, at)));
        if (Double.isFinite(at.objective())) {
            List<NamedQuantity> parameters = fitted.formulation().model().parameters().stream()
                    .map(parameter -> fitted.formulation().catalog().find(parameter.name()))
                    .toList();
            tables.add(estimates("parameters", parameters, fitted, at));
            tables.add(series(fitted, at));
            Map<String, Object> diagnostics = new LinkedHashMap<>();
            for (Table table : at.workspace.tables()) {
                tables.add(table);
                if (at.workspace.summaryTables().contains(table.name())) {
                    diagnostics.put(table.name(), table.records());
                }
            }
            body.put("diagnostics", diagnostics);
        }
        tables.add(optima("optima", fitted.optima(), at, body));
        tables.add(optima("optima_set_aside", fitted.setAside(), at, body));
        return new Findings(body, tables, fitted.warnings(), fitted.best().converged());
    }

    /** The keys that describe one fit. */
    static Map<String, Object> summary(Fit fitted, Refitter at) {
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
                            status(estimate)));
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

    private static double cv(Estimate estimate) {
        return estimate.se() / Math.abs(estimate.value());
    }

    private static String status(Estimate estimate) {
        return estimate.status().name().toLowerCase(Locale.ROOT);
    }

    private static Table estimates(String name, List<NamedQuantity> measures, Fit fitted, Refitter at) {
        Table table = Table.of(name, "name", "value", "se", "cv", "status");
        for (NamedQuantity measure : measures) {
            Estimate estimate = fitted.estimate(measure, at);
            table.add(estimate.name(), estimate.value(), estimate.se(), cv(estimate), status(estimate));
        }
        return table;
    }

    /** Every series with its 95% interval, which is lognormal where the value is positive. */
    private static Table series(Fit fitted, Refitter at) {
        Table table = Table.of("trajectories", "quantity", "at", "value", "se", "lower", "upper");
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

    /** Adds the trajectories of one of several fits to a table of fit, quantity, year and value. */
    static void addTrajectories(Table table, Object label, Fit fitted, Refitter at) {
        fitted.formulation()
                .catalog()
                .elements(Role.TRAJECTORY)
                .forEach(element -> table.add(label, element.name(), element.label(), at.value(element)));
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
