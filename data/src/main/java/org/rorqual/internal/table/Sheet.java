package org.rorqual.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/**
 * The non-empty rows of a file or worksheet, as trimmed text.
 *
 * @param separator the field separator; a comma also stands for a worksheet, whose numbers have a decimal point
 */
record Sheet(String source, char separator, List<Line> lines) {
    static final int MOST_CELLS = 2_000_000;

    /** A row, with its line number in the file and without its trailing empty cells. */
    record Line(int number, List<String> cells) {
        static Line of(long number, List<String> raw) {
            List<String> cells = new ArrayList<>(raw.stream().map(Sheet::clean).toList());
            while (!cells.isEmpty() && cells.getLast().isEmpty()) {
                cells.removeLast();
            }
            return new Line((int) number, cells);
        }

        String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }

        boolean hasContent() {
            return !cells.isEmpty() && !cells.getFirst().startsWith("#");
        }
    }

    /** Folds full-width digits and special spaces into plain ones. */
    static String clean(String cell) {
        boolean plain = true;
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = cell.charAt(i) < 128;
        }
        return (plain
                        ? cell
                        : Normalizer.normalize(cell, Normalizer.Form.NFKC)
                                .replace("\u200b", "")
                                .replace('\u2212', '-'))
                .strip();
    }

    /** Reads a table from a text file, or from the one worksheet of a workbook that holds such a table. */
    static <T> T read(Inputs inputs, String name, TableOptions options, Function<Sheet, T> reader) {
        byte[] bytes = inputs.bytes(name);
        String source = inputs.display(name);
        if (bytes.length > 4 && bytes[0] == (byte) 0xd0 && bytes[1] == (byte) 0xcf) {
            throw new InputException(
                    source + ": this is an old .xls or a password-protected workbook; save it as xlsx or CSV");
        }
        if (bytes.length < 4 || bytes[0] != 'P' || bytes[1] != 'K' || bytes[2] != 3) {
            return reader.apply(TextSheet.parse(Decoder.decode(bytes, options.encoding(), source), source));
        }
        Map<String, T> readable = new LinkedHashMap<>();
        var problems = new Problems();
        Workbook.sheets(bytes, source, options.sheet()).forEach((title, sheet) -> {
            T table = problems.attempt(() -> reader.apply(sheet));
            if (table != null) {
                readable.put(title, table);
            }
        });
        if (readable.isEmpty()) {
            problems.throwIfAny();
            throw new InputException(source + ": the workbook is empty");
        }
        if (readable.size() > 1) {
            throw new InputException(source + ": the sheets " + Text.some(List.copyOf(readable.keySet()))
                    + " each hold such a table; choose one with `sheet`");
        }
        return readable.values().iterator().next();
    }

    String place(Line line) {
        return source + ", line " + line.number();
    }

    String place(Line line, int column) {
        return place(line) + ", column " + (column + 1);
    }
}
