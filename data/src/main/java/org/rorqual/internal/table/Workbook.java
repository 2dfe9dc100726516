package org.rorqual.internal.table;

import static org.rorqual.internal.table.XmlParts.attribute;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.rorqual.internal.model.InputException;

/**
 * Reads an xlsx file (ECMA-376) as the text that its cells show. The small xlsx libraries hide what can make a number
 * wrong: merged ranges, a raised footnote mark, and a formula without a value.
 */
final class Workbook {
    /** Lower serial numbers are years or counts that a date format has strayed onto, unless they begin or end a year. */
    private static final int LEAST_DATE = 20_000;

    private static final int MOST_DATE = 80_000;

    private enum Format {
        PLAIN,
        PERCENT,
        DATE
    }

    final XmlParts parts;
    final String styles;
    final Map<String, String> worksheets = new LinkedHashMap<>();
    final List<String> strings = new ArrayList<>();
    private final List<Format> formats = new ArrayList<>();
    LocalDate epoch = LocalDate.of(1899, 12, 30);
    boolean uncomputed;

    Workbook(XmlParts parts) throws XMLStreamException {
        this.parts = parts;
        String main = targets("", "").getOrDefault("officeDocument", "xl/workbook.xml");
        String folder = main.substring(0, main.lastIndexOf('/') + 1);
        Map<String, String> targets = targets(folder, main.substring(folder.length()));
        parts.visit(main, (tag, xml) -> {
            if (tag.equals("sheet")) {
                worksheets.put(attribute(xml, "name"), targets.getOrDefault(attribute(xml, "id"), "its part"));
            } else if (tag.equals("workbookPr") && attribute(xml, "date1904").matches("1|true")) {
                epoch = LocalDate.of(1904, 1, 1);
            } else if (tag.equals("calcPr")) {
                uncomputed = attribute(xml, "fullCalcOnLoad").matches("1|true");
            }
        });
        if (parts.has(targets.getOrDefault("sharedStrings", ""))) {
            parts.visit(targets.getOrDefault("sharedStrings", ""), (tag, xml) -> {
                if (tag.equals("si")) {
                    strings.add(richText(xml));
                }
            });
        }
        styles = targets.getOrDefault("styles", "");
        if (parts.has(styles)) {
            readFormats(styles);
        }
    }

    static boolean isZip(byte[] bytes) {
        return bytes.length >= 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
    }

    /** Every worksheet by its name. Each is read when asked for, so that one that is damaged spoils no other. */
    static Map<String, Supplier<Sheet>> sheets(byte[] bytes, String source) {
        Workbook book;
        try {
            var parts = new XmlParts(bytes, source);
            if (parts.has("mimetype") || parts.has("xl/workbook.bin") || parts.has("Index/Document.iwa")) {
                throw new InputException(source + ": this is "
                        + (parts.has("mimetype")
                                ? "an OpenDocument (ODS) file"
                                : parts.has("xl/workbook.bin") ? "a binary (xlsb) workbook" : "a Numbers file")
                        + "; save it as xlsx or CSV");
            }
            book = new Workbook(parts);
        } catch (InputException known) {
            throw known;
        } catch (IOException | XMLStreamException | RuntimeException broken) {
            throw new InputException(source + ": this is not a readable xlsx workbook (" + cause(broken) + ")");
        }
        Map<String, Supplier<Sheet>> sheets = new LinkedHashMap<>();
        book.worksheets.forEach(
                (title, part) -> sheets.put(title, () -> book.sheet(part, source + ", sheet '" + title + "'")));
        return sheets;
    }

    private Sheet sheet(String part, String source) {
        try {
            var sheet = new Worksheet(this, source);
            parts.visit(part, sheet::visit);
            return Sheet.of(source, '\t', sheet.lines());
        } catch (InputException known) {
            throw known;
        } catch (XMLStreamException | RuntimeException broken) {
            throw new InputException(source + ": this sheet cannot be read (" + cause(broken) + ")");
        }
    }

    private static String cause(Exception broken) {
        return String.valueOf(broken.getMessage()).replaceAll("\\s+", " ");
    }

    /** The parts that a part refers to, by their id and by the last word of their type. */
    private Map<String, String> targets(String folder, String name) throws XMLStreamException {
        Map<String, String> targets = new HashMap<>();
        parts.visit(folder + "_rels/" + name + ".rels", (_, xml) -> {
            String target = attribute(xml, "Target");
            String path = target.startsWith("/") ? target.substring(1) : folder + target;
            targets.put(attribute(xml, "Id"), path);
            targets.put(attribute(xml, "Type").replaceFirst(".*/", ""), path);
        });
        return targets;
    }

    private void readFormats(String part) throws XMLStreamException {
        Map<String, String> codes = new HashMap<>();
        parts.visit(part, (tag, xml) -> {
            if (tag.equals("numFmt")) {
                codes.putIfAbsent(attribute(xml, "numFmtId"), attribute(xml, "formatCode"));
            } else if (tag.equals("cellXfs")) {
                XmlParts.within(xml, (inner, style) -> {
                    if (inner.equals("xf")) {
                        String id = attribute(style, "numFmtId");
                        formats.add(format(id, codes.getOrDefault(id, "")));
                    }
                });
            }
        });
    }

    private static Format format(String id, String code) {
        String signs = code.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].", "");
        if (code.isEmpty() ? id.matches("9|10") : signs.contains("%")) {
            return Format.PERCENT;
        }
        boolean date = code.isEmpty() ? id.matches("1[4-7]|2[27-9]|3[014-6]|5[0-8]") : signs.matches("(?i).*[dmy].*");
        return date ? Format.DATE : Format.PLAIN;
    }

    /** The text within the tag just opened. A raised run is marked with ^, and a phonetic guide is dropped. */
    static String richText(XMLStreamReader xml) throws XMLStreamException {
        var text = new StringBuilder();
        XmlParts.within(xml, (tag, inner) -> {
            switch (tag) {
                case "t" -> text.append(inner.getElementText());
                case "vertAlign" -> text.append(attribute(inner, "val").equals("baseline") ? "" : "^");
                case "rPh" -> XmlParts.within(inner, (_, _) -> {});
                default -> {}
            }
        });
        return text.toString();
    }

    /** Whether a formula's stored value is what a writer that computes nothing puts there, and asks to have computed on opening. */
    boolean isPlaceholder(String value) {
        return uncomputed && value.strip().matches("|0(\\.0*)?");
    }

    String string(int index) {
        return strings.get(index);
    }

    /** A number as its style shows it, but with all its digits. */
    String number(String value, int style) {
        double number = Double.parseDouble(value);
        Format format = style < formats.size() ? formats.get(style) : Format.PLAIN;
        if (format == Format.DATE && Math.abs(number) < MOST_DATE * 2) {
            // Excel counts a 29 February in 1900.
            LocalDate date =
                    epoch.plusDays((long) number + (epoch.getYear() < 1900 && number > 0 && number < 60 ? 1 : 0));
            if (number >= LEAST_DATE
                    ? number < MOST_DATE
                    : date.getDayOfYear() == 1 || date.getDayOfYear() == date.lengthOfYear()) {
                return date.toString();
            }
        }
        return format == Format.PERCENT && Double.isFinite(number)
                ? BigDecimal.valueOf(number).movePointRight(2).toPlainString() + "%"
                : Numbers.exact(number);
    }
}
