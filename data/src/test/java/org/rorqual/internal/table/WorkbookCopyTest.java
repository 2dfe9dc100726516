package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.junit.jupiter.api.Test;

class WorkbookCopyTest {
    @Test
    void aCopyReadsTheSameAndHasNoTextOfOtherSheets() throws IOException, XMLStreamException {
        var file = new ByteArrayOutputStream();
        try (var book = new org.dhatim.fastexcel.Workbook(file, "test", "1.0")) {
            book.newWorksheet("logbooks").value(0, 0, "a vessel");
            var sheet = book.newWorksheet("M & more");
            sheet.value(0, 0, " age <1 & \"older\"");
            sheet.value(1, 0, 0.25);
            sheet.style(1, 0).format("0%").set();
        }
        byte[] whole = file.toByteArray();
        Set<String> read = Set.of("M & more");
        byte[] copy = WorkbookCopy.of(whole, read);
        assertEquals(cells(whole), cells(copy));
        assertEquals(
                List.of("(not read) 1", "M & more"),
                List.copyOf(Workbook.sheets(copy, "").keySet()));
        assertFalse(new Workbook(new XmlParts(copy, "")).strings.contains("a vessel"));
        assertArrayEquals(copy, WorkbookCopy.of(WorkbookCopy.of(whole, Set.of("logbooks", "M & more")), read));
    }

    private static List<List<String>> cells(byte[] book) {
        return Workbook.sheets(book, "").get("M & more").get().lines().stream()
                .map(Line::cells)
                .toList();
    }
}
