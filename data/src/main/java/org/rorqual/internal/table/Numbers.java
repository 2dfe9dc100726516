package org.rorqual.internal.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.internal.model.InputException;

/** Reads the numbers of one table, whose cells together show which mark is the decimal one. */
final class Numbers {
    /** What a spreadsheet shows for a formula that failed, in its usual languages, or for a cell that is too narrow. */
    static final String ERRORS = "(?iu:#(?:N/?[ADV]\\b|[\\p{L}/0_\u00a1\u00bf]{3,12}[!?]|#{3,}(?=[,;\\t|]|$)))";

    private static final Pattern ERROR = Pattern.compile(ERRORS + "|Err:\\d{3}");
    private static final Set<String> MISSING =
            Set.of("", "na", "n/a", "nan", "null", "none", "-", "--", "\u2013", "\u2014", ".", "?");
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED =
            Pattern.compile("[-+]?[1-9]\\d{0,2}([, '\u2019_])\\d{3}(\\1\\d{3})*(\\.\\d*)?");

    private static final Pattern DIGIT = Pattern.compile("\\d");
    private static final Pattern WORD = Pattern.compile("\\p{L}{3}");

    private final boolean decimalComma;
    private final boolean undecided;

    /** Takes every cell that should hold a number. */
    Numbers(Sheet sheet, TableOptions options, List<String> cells) {
        int forPoint = 0;
        int forComma = 0;
        for (String cell : cells) {
            if (cell.indexOf(',') >= 0 || cell.indexOf('.') >= 0) {
                boolean withPoint = !Double.isNaN(parse(cell, false));
                boolean withComma = !Double.isNaN(parse(cell, true));
                forPoint += withPoint && !withComma ? 1 : 0;
                forComma += withComma && !withPoint ? 1 : 0;
            }
        }
        decimalComma = options.decimal().isEmpty()
                ? forComma > forPoint
                : options.decimal().equals(",");
        // Where commas separate the fields, 1.234 is what it seems.
        undecided = options.decimal().isEmpty() && forPoint + forComma == 0 && sheet.separator() != ',';
    }

    /** Whether nothing shows if a cell's mark is a decimal one or parts thousands. */
    boolean isUndecided(String cell) {
        return undecided && parse(cell, false) != parse(cell, true);
    }

    /** Text that reads back as this number, and cannot be taken for one with a thousands separator. */
    static String exact(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.isFinite(value) ? new BigDecimal(Double.toString(value)).toPlainString() + "e0" : "NA";
    }

    static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isError(String cell) {
        return (cell.startsWith("#") || cell.startsWith("Err"))
                && ERROR.matcher(cell).matches();
    }

    /** Whether a cell was meant to hold a number, even one that is marked, mistyped or failed to compute. */
    static boolean isValueLike(String cell) {
        return isDigits(cell)
                || isError(cell)
                || cell.startsWith("=")
                || (DIGIT.matcher(cell).find() && !WORD.matcher(cell).find());
    }

    /** Refuses a cell that a spreadsheet has not computed, in any column. */
    static void requireComputed(String cell, Supplier<String> place) {
        if (isError(cell)) {
            throw new InputException(place.get() + ": " + quote(cell) + " is a spreadsheet's error; mend the cell");
        }
        if (cell.startsWith("=")) {
            throw new InputException(place.get() + ": " + quote(cell)
                    + " is a formula without a stored value; open the file in Excel or LibreOffice and save it");
        }
    }

    /** Whether a cell is a short run of digits. Most are, and skipping the patterns for them shortens every start. */
    static boolean isDigits(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
                return false;
            }
        }
        return !cell.isEmpty() && cell.length() < 10;
    }

    static boolean isNumber(String cell) {
        return !Double.isNaN(parse(cell, false)) || !Double.isNaN(parse(cell, true));
    }

    private static double parse(String cell, boolean decimalComma) {
        if (isDigits(cell)) {
            return Integer.parseInt(cell);
        }
        if (cell.length() > 400) {
            return Double.NaN;
        }
        if (cell.endsWith("%")) {
            // No percentage runs to thousands, so either mark is a decimal one.
            double percent = parse(cell.substring(0, cell.length() - 1).strip().replace(',', '.'), false);
            return Double.isNaN(percent)
                    ? percent
                    : BigDecimal.valueOf(percent).movePointLeft(2).doubleValue();
        }
        // A number that was never text, from a worksheet or a program, has a point whatever the cells of text have.
        String text = decimalComma && !(cell.endsWith("e0") && cell.indexOf(',') < 0)
                ? cell.replace('.', '\0').replace(',', '.').replace('\0', ',')
                : cell;
        if (!PLAIN.matcher(text).matches()) {
            Matcher grouped = GROUPED.matcher(text);
            if (!grouped.matches()) {
                return Double.NaN;
            }
            text = text.replace(grouped.group(1), "");
        }
        double value = Double.parseDouble(text);
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /**
     * Reads one cell.
     *
     * @throws InputException if the cell holds no number
     */
    double read(String cell, Supplier<String> place) {
        double value = parse(cell, decimalComma);
        if (Double.isNaN(value)) {
            requireComputed(cell, place);
            throw new InputException(place.get() + ": "
                    + (isMissing(cell)
                            ? "the value is missing" + (cell.isEmpty() ? "" : " ('" + cell + "')")
                            : quote(cell) + " is not a number"
                                    + (isNumber(cell)
                                            ? " with the decimal " + (decimalComma ? "comma" : "point")
                                                    + " of the rest of the table; see `decimal`"
                                            : cell.chars()
                                                            .anyMatch(c ->
                                                                    Line.isMark(c) || "*^\u2020\u2021".indexOf(c) >= 0)
                                                    ? "; remove any footnote mark"
                                                    : "")));
        }
        return value;
    }

    /** A cell's number; NaN if it has none. */
    double peek(String cell) {
        return parse(cell, decimalComma);
    }

    static String quote(String cell) {
        return "'" + (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell).replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
