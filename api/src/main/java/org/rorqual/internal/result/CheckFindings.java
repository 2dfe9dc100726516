package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.study.Study;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** What was understood from the input, without a fit. */
public record CheckFindings(
        Map<String, String> understood,
        List<String> harmless,
        List<Start> parameters,
        List<String> reported,
        List<String> series,
        Map<String, String> scenarios,
        List<Read> reading) {
    public record Start(String name, double start, double lower, double upper, boolean estimated) {}

    public record Read(String file, String part, boolean used, String note) {}

    public static Findings of(Formulation formulation, Optional<Study> study, Map<String, String> scenarios) {
        double[] start = formulation.start();
        double[] lower = formulation.lower();
        double[] upper = formulation.upper();
        List<Start> parameters = new ArrayList<>();
        for (int i = 0; i < start.length; i++) {
            Parameter parameter = formulation.model().parameters().get(i);
            DoubleUnaryOperator natural = bound -> Double.isFinite(bound) ? parameter.toNatural(bound) : Double.NaN;
            parameters.add(new Start(
                    parameter.name(),
                    parameter.toNatural(start[i]),
                    natural.applyAsDouble(lower[i]),
                    natural.applyAsDouble(upper[i]),
                    lower[i] < upper[i]));
        }
        List<String> series = formulation.model().quantities().stream()
                .filter(quantity -> !quantity.labels().isEmpty())
                .map(Quantity::name)
                .toList();
        Map<String, String> understood =
                new LinkedHashMap<>(formulation.model().facts().summary());
        study.map(Study::understood).ifPresent(understood::putAll);
        List<Read> reading = study.map(Study::items).orElse(List.of()).stream()
                .map(item -> new Read(item.source(), item.part(), item.used(), item.note()))
                .toList();
        return Findings.of(
                new CheckFindings(
                        understood,
                        study.map(own -> own.doubts(Doubt.End.HARMLESS)).orElse(List.of()),
                        parameters,
                        formulation.reported().stream().map(NamedQuantity::name).toList(),
                        series,
                        scenarios,
                        reading),
                List.of(
                        Mapper.table("parameters", Start.class, parameters),
                        Mapper.table("reading", Read.class, reading)),
                Stream.concat(
                                formulation.warnings().stream(),
                                study.stream()
                                        .flatMap(own -> own.adviceConflicts().stream())
                                        .map(conflict -> conflict + ". This stops 'advise' and 'trial' alone."))
                        .toList(),
                true);
    }
}
