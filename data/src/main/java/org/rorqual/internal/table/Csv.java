package org.rorqual.internal.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rorqual.internal.model.Table;

/** Writes tables as CSV. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]|[\\t\\r]");

    private Csv() {}

    /** Writes a result. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
    public static void write(Table table, Writer out) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        try {
            csv.writeRecord(table.columns().stream().map(Csv::cell).toList());
            table.rows()
                    .forEach(row -> csv.writeRecord(row.stream().map(Csv::cell).toList()));
        } catch (UncheckedIOException failed) {
            throw failed.getCause();
        }
        csv.flush();
    }

    private static String cell(Object value) {
        return switch (value) {
            case Double number -> Double.isFinite(number) ? number.toString() : "NA";
            case Boolean flag -> flag ? "TRUE" : "FALSE";
            case String text -> FORMULA.matcher(text).lookingAt() ? "'" + text : text;
            default -> value.toString();
        };
    }

    /** The bytes of an input table that a program holds in memory, in a form that reads back exactly. */
    public static byte[] ofArrays(List<?> heading, List<? extends List<?>> rows) {
        var text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(text)) {
            Stream.<List<?>>concat(Stream.of(heading), rows.stream())
                    .forEach(row -> csv.writeRecord(row.stream()
                            .map(cell -> cell instanceof Number number && !Double.isInfinite(number.doubleValue())
                                    ? Numbers.exact(number.doubleValue())
                                    : Objects.toString(cell, "NA"))
                            .toList()));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }
}
