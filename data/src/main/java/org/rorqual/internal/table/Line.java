package org.rorqual.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A row of trimmed text, with its line number in the file and without its trailing empty cells.
 *
 * @param fields how many cells were written, empty ones included
 * @param merged the columns whose text comes from another cell of a merged range
 */
record Line(int number, List<String> cells, int fields, Set<Integer> merged) {
    static Line of(long number, List<String> raw) {
        return of(number, raw, raw.size(), Set.of());
    }

    static Line of(long number, List<String> raw, int fields, Set<Integer> merged) {
        List<String> cells = new ArrayList<>(raw.stream().map(Line::clean).toList());
        while (!cells.isEmpty() && cells.getLast().isEmpty()) {
            cells.removeLast();
        }
        return new Line((int) number, cells, fields, merged);
    }

    /** Folds full-width digits and special spaces into plain ones. Raised, circled and fraction signs stay as they are. */
    private static String clean(String cell) {
        boolean plain = true;
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = cell.charAt(i) < 128;
        }
        if (plain) {
            return cell.strip();
        }
        var folded = new StringBuilder();
        int from = 0;
        for (int i = 0; i <= cell.length(); i++) {
            if (i == cell.length() || isMark(cell.charAt(i))) {
                folded.append(Normalizer.normalize(cell.substring(from, i), Normalizer.Form.NFKC));
                folded.append(cell, i, Math.min(i + 1, cell.length()));
                from = i + 1;
            }
        }
        return folded.toString().replace("\u200b", "").replace('\u2212', '-').strip();
    }

    /** Whether a character is a footnote mark or a fraction, which folding would turn into a digit or a letter. */
    static boolean isMark(int character) {
        return Character.getType(character) == Character.OTHER_NUMBER
                || character == 0xaa
                || character == 0xba
                || (character >= 0x2b0 && character <= 0x2e4)
                || (character >= 0x1d2c && character <= 0x1dbf)
                || (character >= 0x2070 && character <= 0x209f);
    }

    String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    Stream<String> filled() {
        return cells.stream().filter(cell -> !cell.isEmpty());
    }

    /** A spreadsheet's errors, such as #N/A, begin as comments do. */
    boolean isComment() {
        String first = cell(0);
        return first.startsWith("//") || (first.startsWith("#") && !Numbers.isError(first));
    }

    Line with(List<String> other) {
        return of(number, other, fields + other.size() - cells.size(), merged);
    }
}
