package org.rorqual.internal.ffi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.Figures;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.result.Findings;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Hands the report's figures to a host, as data. They follow from a result's JSON object and tables, so they need no model. */
final class Descriptions {
    /** The command that describes a result which the host has kept, and the option that describes a new one. */
    static final String FIGURES = "figures";

    static final String RESULT = "result";

    private Descriptions() {}

    /** Empty if they cannot be drawn, which must not cost the result. Asking again then tells why. */
    static Optional<String> ofNew(Outcome result, boolean withSvg) {
        try {
            return Optional.of(describe(result, withSvg));
        } catch (RuntimeException fault) {
            return Optional.empty();
        }
    }

    static String ofKept(Map<String, Object> json, boolean withSvg) {
        InputException.require(
                json.containsKey("command") && json.containsKey("tables"),
                "the option '" + RESULT + "' must be the JSON object of a command, with its tables");
        List<Table> tables = Json.asObject(json.remove("tables")).entrySet().stream()
                .map(each -> table(each.getKey(), Json.asObject(each.getValue())))
                .toList();
        return describe(new Outcome(json, new Findings(json, tables, List.of(), true)), withSvg);
    }

    /** A name in R or Python cannot have a hyphen. */
    private static Table table(String name, Map<String, Object> byColumn) {
        Table table = Table.of(name.replace('_', '-'), List.copyOf(byColumn.keySet()));
        List<List<Object>> columns =
                byColumn.values().stream().map(Json::asList).toList();
        InputException.require(
                columns.stream().map(List::size).distinct().count() <= 1,
                "the columns of the table '" + name + "' differ in length");
        IntStream.range(0, columns.isEmpty() ? 0 : columns.getFirst().size())
                .forEach(i ->
                        table.add(columns.stream().map(column -> column.get(i)).toArray()));
        return table;
    }

    private static String describe(Outcome result, boolean withSvg) {
        List<Figure> figures =
                Figures.of(result, Commands.named(result.command()).view(result));
        return Json.compact(Json.object(
                FIGURES,
                figures.stream()
                        .map(figure -> {
                            Map<String, Object> json = figure.json();
                            if (withSvg) {
                                json.put("svg", figure.svg());
                            }
                            return json;
                        })
                        .toList()));
    }
}
