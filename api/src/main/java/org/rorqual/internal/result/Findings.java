package org.rorqual.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Table;

/**
 * What one command found.
 *
 * @param body the JSON keys of that command
 * @param usable false if the base fit did not converge, or no unit of the work succeeded
 */
public record Findings(Map<String, Object> body, List<Table> tables, List<String> warnings, boolean usable) {
    public static final int FORMAT = 1;
    static final String CATCHES = "catch-by-year";

    public static Findings of(Record body, List<Table> tables, List<String> warnings, boolean usable) {
        return new Findings(Mapper.tree(body), tables, warnings, usable);
    }

    public <T extends Record> T as(Class<T> type) {
        return Mapper.read(type, body);
    }

    public Findings withWarnings(List<String> more) {
        return new Findings(
                body, tables, Stream.concat(warnings.stream(), more.stream()).toList(), usable);
    }

    /** Adds the catch by year and fleet, if the model takes any. */
    public Findings withCatches(Specification.Case stock) {
        Table catches = Table.of(CATCHES, "year", "fleet", "catch");
        stock.specification().listCatches(stock.data(), catches::add);
        if (catches.rows().isEmpty()) {
            // An assessment made elsewhere may have no catches but those of its numbers and F.
            Map<Object, Object> past = new LinkedHashMap<>();
            tables.stream()
                    .filter(table ->
                            table.name().equals("past") && table.columns().contains("catch"))
                    .flatMap(table -> table.records().stream())
                    .forEach(row -> past.putIfAbsent(row.get("year"), row.get("catch")));
            past.forEach((year, caught) -> catches.add(year, "all", caught));
        }
        return catches.rows().isEmpty()
                ? this
                : new Findings(
                        body, Stream.concat(tables.stream(), Stream.of(catches)).toList(), warnings, usable);
    }

    /** The whole JSON object: the heading keys, the warnings, then the body. */
    public Map<String, Object> tree(Preamble heading) {
        Map<String, Object> tree = Json.object("format", FORMAT);
        tree.putAll(Mapper.tree(heading));
        tree.put("warnings", warnings);
        tree.putAll(body);
        return tree;
    }
}
