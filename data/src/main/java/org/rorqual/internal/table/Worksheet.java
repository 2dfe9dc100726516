package org.rorqual.internal.table;

import static org.rorqual.internal.table.XmlParts.attribute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Collects the cells of one worksheet. A formula without a stored value is kept as its text, from the = sign. */
final class Worksheet {
    private final Workbook book;
    private final String source;
    private final NavigableMap<Integer, List<String>> rows = new TreeMap<>();
    private final Map<Integer, Set<Integer>> merged = new HashMap<>();
    private int row;
    private int column;
    private long cells;
    // Of the cell in hand.
    private String value = "";
    private String formula = "";
    private boolean stored;

    Worksheet(Workbook book, String source) {
        this.book = book;
        this.source = source;
    }

    void visit(String tag, XMLStreamReader xml) throws XMLStreamException {
        switch (tag) {
            case "row" -> {
                row = attribute(xml, "r").isEmpty() ? row + 1 : Integer.parseInt(attribute(xml, "r"));
                column = -1;
            }
            case "c" -> {
                column = attribute(xml, "r").isEmpty() ? column + 1 : columnOf(attribute(xml, "r"));
                put(row, column, cell(xml));
            }
            case "mergeCell" -> merge(attribute(xml, "ref").split(":", 2));
            default -> {}
        }
    }

    private static int columnOf(String reference) {
        int index = 0;
        for (int i = 0; i < Math.min(3, reference.length()) && Character.isLetter(reference.charAt(i)); i++) {
            index = 26 * index + (Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
        }
        return index - 1;
    }

    private static int rowOf(String reference) {
        return Integer.parseInt(reference.replaceAll("\\D", ""));
    }

    private String cell(XMLStreamReader xml) throws XMLStreamException {
        String type = attribute(xml, "t");
        String style = attribute(xml, "s");
        value = "";
        formula = "";
        stored = false;
        XmlParts.within(xml, (tag, inner) -> {
            switch (tag) {
                case "v" -> {
                    value = inner.getElementText();
                    stored = true;
                }
                case "is" -> value = Workbook.richText(inner);
                case "f" -> formula = "=" + inner.getElementText();
                default -> {}
            }
        });
        if (!formula.isEmpty() && book.isPlaceholder(value)) {
            return formula;
        }
        if (value.isBlank()) {
            // A formula may well give an empty string, and then says so by its type.
            return type.equals("str") && stored ? "" : formula;
        }
        return switch (type) {
            case "s" -> book.string(Integer.parseInt(value.strip()));
            case "b" -> value.equals("0") ? "FALSE" : "TRUE";
            case "d" -> value.replaceFirst("T00:00(:00)?(\\.0+)?Z?$", "");
            case "", "n" -> book.number(value, style.isEmpty() ? 0 : Integer.parseInt(style));
            default -> value;
        };
    }

    private void put(int inRow, int inColumn, String text) {
        if (text.isEmpty()) {
            return;
        }
        List<String> line = rows.computeIfAbsent(inRow, _ -> new ArrayList<>());
        cells += Math.max(1, inColumn + 1 - line.size());
        if (cells > Sheet.MOST_CELLS) {
            throw TextSheet.tooLarge(source);
        }
        while (line.size() <= inColumn) {
            line.add("");
        }
        line.set(inColumn, text);
    }

    /** Words fill their range downward, as a label of several rows does. A number fills all of it, to be refused there. */
    private void merge(String[] corners) {
        int top = rowOf(corners[0]);
        int left = columnOf(corners[0]);
        List<String> first = rows.getOrDefault(top, List.of());
        String text = left < first.size() ? first.get(left) : "";
        String last = corners[corners.length - 1];
        int right = Numbers.isNumber(text) ? columnOf(last) : left;
        for (int covered : List.copyOf(rows.subMap(top, true, rowOf(last), true).keySet())) {
            for (int i = covered == top ? left + 1 : left; i <= right && !text.isEmpty(); i++) {
                put(covered, i, text);
                merged.computeIfAbsent(covered, _ -> new HashSet<>()).add(i);
            }
        }
    }

    List<Line> lines() {
        return rows.entrySet().stream()
                .map(line -> Line.of(
                        line.getKey(),
                        line.getValue(),
                        // A worksheet's cells cannot slip out of their columns.
                        Short.MAX_VALUE,
                        merged.getOrDefault(line.getKey(), Set.of())))
                .toList();
    }
}
