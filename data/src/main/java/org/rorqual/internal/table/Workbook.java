package org.rorqual.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Sheet.Line;

/** Reads the worksheets of an xlsx file as text. A date stays a serial number, which {@link Labels} recognises. */
final class Workbook {
    private static final long MOST_UNPACKED = 128L << 20;

    private Workbook() {}

    /** The sheet with the wanted name or number, or else every sheet that is not empty. */
    static Map<String, Sheet> sheets(byte[] bytes, String source, String wanted) {
        Map<String, Sheet> sheets = new LinkedHashMap<>();
        List<String> titles = new ArrayList<>();
        try {
            checkSize(bytes, source);
            try (var workbook = new ReadableWorkbook(new ByteArrayInputStream(bytes))) {
                workbook.getSheets().forEach(sheet -> titles.add(sheet.getName()));
                boolean named = titles.stream().anyMatch(wanted::equalsIgnoreCase);
                for (int i = 0; i < titles.size(); i++) {
                    if (wanted.isEmpty() || wanted.equalsIgnoreCase(named ? titles.get(i) : Integer.toString(i + 1))) {
                        try (Stream<Row> rows =
                                workbook.getSheet(i).orElseThrow().openStream()) {
                            sheets.put(titles.get(i), sheet(rows, source + ", sheet '" + titles.get(i) + "'"));
                        }
                    }
                }
            }
        } catch (InputException known) {
            throw known;
        } catch (IOException | RuntimeException broken) {
            throw new InputException(source + ": this is not a readable xlsx workbook (" + broken.getMessage() + ")");
        }
        if (sheets.isEmpty()) {
            throw new InputException(
                    source + ": there is no sheet '" + wanted + "'; the sheets are " + Text.some(titles));
        }
        sheets.values().removeIf(sheet -> sheet.lines().isEmpty());
        return sheets;
    }

    private static void checkSize(byte[] bytes, String source) throws IOException {
        try (var zip = org.apache.commons.compress.archivers.zip.ZipFile.builder()
                .setByteArray(bytes)
                .get()) {
            long left = MOST_UNPACKED;
            byte[] buffer = new byte[1 << 16];
            for (var entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int count = 0; count >= 0; count = in.read(buffer)) {
                        left -= count;
                        if (left < 0) {
                            throw new InputException(source + ": the workbook unpacks to more than the limit of "
                                    + (MOST_UNPACKED >> 20) + " MB");
                        }
                    }
                }
            }
        }
    }

    private static Sheet sheet(Stream<Row> rows, String source) {
        List<Line> lines = new ArrayList<>();
        long[] cells = {0};
        rows.forEach(row -> {
            cells[0] += row.getCellCount();
            if (cells[0] > Sheet.MOST_CELLS) {
                throw TextSheet.tooLarge(source);
            }
            lines.add(Line.of(row.getRowNum(), row.stream().map(Workbook::text).toList()));
        });
        return new Sheet(source, ',', lines.stream().filter(Line::hasContent).toList());
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null || cell.getType() == CellType.EMPTY) {
            return "";
        }
        return cell.getValue() instanceof BigDecimal number ? Numbers.exact(number.doubleValue()) : cell.getText();
    }
}
