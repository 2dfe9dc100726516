package org.rorqual.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.study.Study;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** What was understood from the input, without a fit. */
public final class CheckFindings {
    private CheckFindings() {}

    public static Findings of(Formulation formulation, Optional<Study> study, Map<String, String> scenarios) {
        double[] start = formulation.start();
        double[] lower = formulation.lower();
        double[] upper = formulation.upper();
        Table parameters = Table.of("parameters", "name", "start", "lower", "upper", "estimated");
        for (int i = 0; i < start.length; i++) {
            Parameter parameter = formulation.model().parameters().get(i);
            DoubleUnaryOperator natural = bound -> Double.isFinite(bound) ? parameter.toNatural(bound) : Double.NaN;
            parameters.add(
                    parameter.name(),
                    parameter.toNatural(start[i]),
                    natural.applyAsDouble(lower[i]),
                    natural.applyAsDouble(upper[i]),
                    lower[i] < upper[i]);
        }
        List<String> series = formulation.model().quantities().stream()
                .filter(quantity -> !quantity.labels().isEmpty())
                .map(Quantity::name)
                .toList();
        Map<String, String> understood =
                new LinkedHashMap<>(formulation.model().facts().summary());
        study.map(Study::understood).ifPresent(understood::putAll);
        Table reading = Table.of("reading", "file", "part", "used", "note");
        study.map(Study::items)
                .orElse(List.of())
                .forEach(item -> reading.add(item.source(), item.part(), item.used(), item.note()));
        return new Findings(
                Json.object(
                        "understood",
                        understood,
                        "harmless",
                        study.map(own -> own.doubts(Doubt.End.HARMLESS)).orElse(List.of()),
                        "parameters",
                        parameters.records(),
                        "reported",
                        formulation.reported().stream().map(NamedQuantity::name).toList(),
                        "series",
                        series,
                        "scenarios",
                        scenarios,
                        "reading",
                        reading.records()),
                List.of(parameters, reading),
                Stream.concat(
                                formulation.warnings().stream(),
                                study.stream()
                                        .flatMap(own -> own.adviceConflicts().stream())
                                        .map(conflict -> conflict + ". This stops 'advise' and 'trial' alone."))
                        .toList(),
                true);
    }
}
