package org.rorqual.internal.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;

/**
 * The non-empty rows of a file or worksheet, with the account that its reader keeps.
 *
 * @param separator the field separator; a tab also stands for a worksheet
 */
record Sheet(char separator, List<Line> lines, Account account) {
    static final int MOST_CELLS = 2_000_000;

    static Sheet of(String source, char separator, List<Line> lines) {
        List<Line> filled =
                lines.stream().filter(line -> !line.cells().isEmpty()).toList();
        return new Sheet(separator, filled, new Account(source, filled, separator == ' '));
    }

    /** Reads a table from a text file, or from the one worksheet of a workbook that holds such a table. */
    static <T> Read<T> read(Inputs inputs, String name, TableOptions options, Function<Sheet, T> reader) {
        byte[] bytes = inputs.bytes(name);
        String source = inputs.display(name);
        if (bytes.length > 4 && bytes[0] == (byte) 0xd0 && bytes[1] == (byte) 0xcf) {
            throw new InputException(
                    source + ": this is an old .xls or a password-protected workbook; save it as xlsx or CSV");
        }
        // A data frame may stand in for a workbook, under its name.
        if (Workbook.isZip(bytes) || name.matches("(?i).*\\.xls[xm]")) {
            options.served().accept(TableOptions.SHEET);
        }
        if (!Workbook.isZip(bytes)) {
            Sheet sheet = TextSheet.parse(inputs.text(name, options.encoding()), source);
            return sheet.readBy(options, reader);
        }
        return choose(Workbook.sheets(bytes, source), source, options, reader, title -> inputs.noteSheet(name, title));
    }

    Sheet with(List<Line> other) {
        return new Sheet(separator, other, account);
    }

    private <T> Read<T> readBy(TableOptions options, Function<Sheet, T> reader) {
        try {
            return new Read<>(reader.apply(Relabelling.of(Printouts.rearranged(this), options)), account);
        } catch (InputException problem) {
            throw Problems.explained(
                    problem,
                    Stream.concat(
                                    account.commentedRows().stream(),
                                    Doubt.texts(account.raised(), Doubt.End.REFUSED).stream())
                            .toList());
        }
    }

    private static <T> Read<T> choose(
            Map<String, Supplier<Sheet>> sheets,
            String source,
            TableOptions options,
            Function<Sheet, T> reader,
            Consumer<String> used) {
        String wanted = options.sheet();
        List<String> titles = List.copyOf(sheets.keySet());
        List<String> chosen = wanted.isEmpty() ? titles : List.of(named(titles, wanted, source));
        Map<String, Read<T>> readable = new LinkedHashMap<>();
        // A sheet that has the table's heading and then fails is more likely the one that was meant.
        Map<String, String> broken = new LinkedHashMap<>();
        Map<String, String> others = new LinkedHashMap<>();
        for (String title : chosen) {
            Sheet sheet = null;
            try {
                sheet = Objects.requireNonNull(sheets.get(title)).get();
                if (!sheet.lines.isEmpty()) {
                    readable.put(title, sheet.readBy(options, reader));
                }
            } catch (InputException problem) {
                (sheet == null || sheet.account.isHeaded() ? broken : others).put(title, problem.template());
            }
        }
        if (readable.isEmpty()) {
            String causes = String.join("\n", (broken.isEmpty() ? others : broken).values());
            throw new InputException(causes.isEmpty() ? source + ": the workbook is empty" : causes);
        }
        if (readable.size() > 1) {
            throw new InputException(source + ": the sheets " + Text.some(List.copyOf(readable.keySet()))
                    + " each hold such a table; choose one with `sheet`");
        }
        readable.keySet().forEach(used);
        Read<T> read = readable.values().iterator().next();
        for (String title : titles) {
            if (!readable.containsKey(title)) {
                read.account()
                        .leaveOut(
                                "sheet '" + title + "'",
                                !wanted.isEmpty()
                                        ? "not the one that `sheet` names"
                                        : broken.containsKey(title) ? "it cannot be read" : "it holds no such table");
            }
        }
        broken.forEach((title, cause) -> read.account()
                .raise(Doubt.refused(
                        cause.lines().findFirst().orElse("").replaceFirst("\\.$", "")
                                + ". If that sheet is meant, mend it and name it in `sheet`.",
                        Doubt.Way.text(
                                "If the other is meant",
                                "sheet",
                                readable.keySet().iterator().next()))));
        return read;
    }

    /** The sheet with a name, or else with that number. */
    private static String named(List<String> titles, String wanted, String source) {
        return titles.stream()
                .filter(wanted::equalsIgnoreCase)
                .findFirst()
                .or(() -> titles.stream()
                        .filter(title -> wanted.equals(Integer.toString(titles.indexOf(title) + 1)))
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        source + ": there is no sheet '" + wanted + "'; the sheets are " + Text.some(titles)));
    }

    String source() {
        return account.source();
    }

    String place(Line line) {
        return Message.row(source(), line.number());
    }

    String place(Line line, int column) {
        List<Integer> cell = account.origin(line.number(), column);
        return Message.row(source(), cell.getFirst()) + ", " + Message.column(source(), cell.getLast(), "");
    }
}
