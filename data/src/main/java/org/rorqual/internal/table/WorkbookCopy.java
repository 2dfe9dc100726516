package org.rorqual.internal.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLStreamException;
import org.rorqual.internal.model.InputException;

/**
 * A workbook with only the sheets that were read, and their text and styles. The others are left empty and nameless, so that a
 * sheet keeps its number. Comments, properties and caches go. A copy of a copy has the same bytes.
 */
final class WorkbookCopy {
    private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
    private static final String MAIN = " xmlns=\"" + SCHEMAS + "spreadsheetml/2006/main\"";
    private static final String RELATIONS = SCHEMAS + "officeDocument/2006/relationships";

    private final Map<String, byte[]> parts = new LinkedHashMap<>();
    private final StringBuilder types = new StringBuilder();
    private final StringBuilder relations = new StringBuilder();

    private WorkbookCopy() {}

    /** Any other kind of file is returned as it is. */
    static byte[] of(byte[] bytes, Set<String> sheets) {
        if (!Workbook.isZip(bytes)) {
            return bytes;
        }
        try {
            return new WorkbookCopy().write(new Workbook(new XmlParts(bytes, "")), sheets);
        } catch (IOException | XMLStreamException | InputException unreadable) {
            // Nothing was read from it, so nothing is kept.
            return new byte[0];
        }
    }

    private byte[] write(Workbook book, Set<String> kept) throws IOException, XMLStreamException {
        var sheets = new StringBuilder();
        Set<String> texts = new HashSet<>();
        int number = 0;
        for (var sheet : book.worksheets.entrySet()) {
            boolean read = kept.contains(sheet.getKey());
            String id = add(
                    "worksheets/sheet" + ++number,
                    "worksheet",
                    read
                            ? book.parts.bytes(sheet.getValue())
                            : utf8("<worksheet" + MAIN + "><sheetData/></worksheet>"));
            sheets.append("<sheet name=\"%s\" sheetId=\"%s\" r:id=\"%s\"/>"
                    .formatted(read ? escaped(sheet.getKey()) : "(not read) " + number, number, id));
            if (read) {
                noteTexts(book.parts, sheet.getValue(), texts);
            }
        }
        add(
                "sharedStrings",
                "sharedStrings",
                utf8(IntStream.range(0, book.strings.size())
                        .mapToObj(i -> texts.contains(Integer.toString(i))
                                ? "<si><t xml:space=\"preserve\">" + escaped(book.string(i)) + "</t></si>"
                                : "<si><t/></si>")
                        .collect(Collectors.joining("", "<sst" + MAIN + ">", "</sst>"))));
        if (book.parts.has(book.styles)) {
            add("styles", "styles", book.parts.bytes(book.styles));
        }
        parts.put(
                "xl/workbook.xml",
                utf8(
                        "<workbook%s xmlns:r=\"%s\"><workbookPr date1904=\"%s\"/><sheets>%s</sheets><calcPr fullCalcOnLoad=\"%s\"/></workbook>"
                                .formatted(MAIN, RELATIONS, book.epoch.getYear() == 1904, sheets, book.uncomputed)));
        parts.put("xl/_rels/workbook.xml.rels", relations(relations.toString()));
        parts.put("_rels/.rels", relations(relation("rId1", "officeDocument", "xl/workbook.xml")));
        parts.put(
                "[Content_Types].xml",
                utf8("<Types xmlns=\"" + SCHEMAS + "package/2006/content-types\"><Default Extension=\"rels\""
                        + " ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
                        + type("workbook", "sheet.main") + types + "</Types>"));
        return zipped();
    }

    /** Adds the numbers of the shared strings that a sheet's cells hold. */
    private static void noteTexts(XmlParts from, String sheet, Set<String> texts) throws XMLStreamException {
        from.visit(sheet, (tag, cell) -> {
            if (tag.equals("c") && XmlParts.attribute(cell, "t").equals("s")) {
                XmlParts.within(cell, (inner, value) -> {
                    if (inner.equals("v")) {
                        texts.add(value.getElementText().strip());
                    }
                });
            }
        });
    }

    /** Returns the id by which the workbook refers to the part. */
    private String add(String name, String kind, byte[] bytes) {
        parts.put("xl/" + name + ".xml", bytes);
        String id = "rId" + parts.size();
        types.append(type(name, kind));
        relations.append(relation(id, kind, name + ".xml"));
        return id;
    }

    private static String type(String name, String kind) {
        return "<Override PartName=\"/xl/%s.xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml\"/>"
                .formatted(name, kind);
    }

    private static String relation(String id, String kind, String target) {
        return "<Relationship Id=\"%s\" Type=\"%s/%s\" Target=\"%s\"/>".formatted(id, RELATIONS, kind, target);
    }

    private static byte[] relations(String each) {
        return utf8("<Relationships xmlns=\"" + SCHEMAS + "package/2006/relationships\">" + each + "</Relationships>");
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("\r", "&#13;");
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private byte[] zipped() throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (var part : parts.entrySet()) {
                var entry = new ZipEntry(part.getKey());
                entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                zip.write(part.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
