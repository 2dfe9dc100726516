package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Tables by age as their reader left them, so that a scenario or a refit parses only those that it changes. Thread-safe. */
final class ParsedTables {
    private record Parsed(byte[] bytes, List<Object> how, Read<ByAge> read, List<String> served) {}

    /** The latest under each file name and key. */
    private final Map<List<String>, Parsed> tables = new ConcurrentHashMap<>();

    Read<ByAge> read(
            Inputs inputs, String name, TableOptions options, String key, Function<TableOptions, Read<ByAge>> reader) {
        byte[] bytes = inputs.bytes(name);
        // Reading a workbook also notes which of its sheets to store.
        if (Workbook.isZip(bytes)) {
            return reader.apply(options);
        }
        List<Object> how =
                List.of(inputs.display(name), inputs.isGiven(name), options.heardBy(TableOptions.DEFAULT.served()));
        Parsed known = tables.get(List.of(name, key));
        if (known == null || !known.how.equals(how) || !Arrays.equals(known.bytes, bytes)) {
            List<String> served = new ArrayList<>();
            known = new Parsed(
                    bytes, how, reader.apply(options.heardBy(options.served().andThen(served::add))), served);
            tables.put(List.of(name, key), known);
        } else {
            known.served.forEach(options.served());
        }
        return copy(known.read);
    }

    /** Each model file claims cells for itself, so it gets accounts of its own. */
    private static Read<ByAge> copy(Read<ByAge> read) {
        var copies = new IdentityHashMap<Account, Account>();
        ByAge table = read.table();
        Datum[][] cells = new Datum[table.cells().length][];
        Arrays.setAll(cells, year -> {
            Datum[] row = table.cells()[year].clone();
            Arrays.setAll(
                    row,
                    age -> new Datum(
                            row[age].value(),
                            copies.computeIfAbsent(row[age].account(), Account::new),
                            row[age].line(),
                            row[age].column()));
            return row;
        });
        return new Read<>(
                new ByAge(table.source(), table.firstYear(), table.firstAge(), cells),
                copies.computeIfAbsent(read.account(), Account::new));
    }
}
