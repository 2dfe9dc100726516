package org.rorqual.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.Precision;

/** Small pieces of the messages that users read. */
public final class Text {
    private static final Pattern BARE_KEY = Pattern.compile("[\\w-]+");

    private Text() {}

    /** As a TOML string. */
    public static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    /** As one part of a dotted TOML key. */
    public static String key(String name) {
        return BARE_KEY.matcher(name).matches() ? name : quoted(name);
    }

    /** A number to five significant digits, without an exponent in the everyday range. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
        }
        double size = Math.abs(value);
        BigDecimal rounded = new BigDecimal(size >= 1e5 && size < 1e12 ? Precision.round(value, 0) : value)
                .round(new MathContext(size >= 1e5 && size < 1e12 ? 12 : 5))
                .stripTrailingZeros();
        return size >= 1e-5 && size < 1e12
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }

    /** A hint that names the known word nearest to a misspelt one; empty if none is near. */
    public static String suggestion(String word, Collection<String> known) {
        return known.stream()
                .min(Comparator.comparingInt(candidate -> distance(word, candidate)))
                .filter(nearest -> isNear(word, nearest))
                .map(nearest -> "; did you mean '" + nearest + "'?")
                .orElse("");
    }

    private static boolean isNear(String word, String known) {
        int edits = distance(word, known);
        // Any two short words are a few letters apart, even with none in common.
        return edits <= Math.max(2, word.length() / 3) && edits < Math.max(word.length(), known.length());
    }

    /** The first few items, and how many more there are. */
    public static String some(List<String> items) {
        int shown = 8;
        return items.size() <= shown
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, shown)) + " and " + (items.size() - shown) + " more";
    }

    /** Rising numbers with their runs joined, as in "2-5, 9". */
    public static String runs(Collection<Integer> numbers) {
        List<Integer> all = List.copyOf(numbers);
        List<String> runs = new ArrayList<>();
        for (int from = 0, to = 0; from < all.size(); from = ++to) {
            while (to + 1 < all.size() && all.get(to + 1) == all.get(to) + 1) {
                to++;
            }
            runs.add(all.get(from) + (to > from ? "-" + all.get(to) : ""));
        }
        return String.join(", ", runs);
    }

    /** The number of letters to add, drop or change to turn one word into another, whatever their case. */
    public static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
