package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.List;

/** The room that text takes. The reader's font is unknown, so widths are those of a wide sans-serif one. */
final class Lettering {
    private Lettering() {}

    static double width(String text, double size) {
        double ems = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            ems += c >= 0x2e80 || "mwMW%@".indexOf(c) >= 0
                    ? 1
                    : " ,.:;'()[]/-ijlftrI".indexOf(c) >= 0 ? 0.36 : Character.isUpperCase(c) ? 0.72 : 0.62;
        }
        return ems * size;
    }

    static double widest(List<String> texts, double size) {
        double widest = 0;
        for (String text : texts) {
            widest = Math.max(widest, width(text, size));
        }
        return widest;
    }

    /** Lines that fit a width, broken at spaces where there are any. */
    static List<String> wrap(String text, double size, double room) {
        List<String> lines = new ArrayList<>();
        String rest = text.strip();
        while (!rest.isEmpty()) {
            int end = fitting(rest, size, room);
            int space = end < rest.length() ? rest.lastIndexOf(' ', end) : -1;
            lines.add(rest.substring(0, space > 0 ? space : end));
            rest = rest.substring(space > 0 ? space : end).strip();
        }
        return lines;
    }

    /** A text that is too wide loses its middle, since names often differ only at their ends. */
    static String shorten(String text, double size, double room) {
        if (width(text, size) <= room) {
            return text;
        }
        String backwards = new StringBuilder(text).reverse().toString();
        return text.substring(0, fitting(text, size, room / 2 - size / 2)) + "\u2026"
                + text.substring(text.length() - fitting(backwards, size, room / 2 - size / 2));
    }

    /** How much of a text fits: at least one character. */
    private static int fitting(String text, double size, double room) {
        int end = text.offsetByCodePoints(0, 1);
        while (end < text.length() && width(text.substring(0, text.offsetByCodePoints(end, 1)), size) <= room) {
            end = text.offsetByCodePoints(end, 1);
        }
        return end;
    }
}
