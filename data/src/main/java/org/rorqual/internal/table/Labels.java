package org.rorqual.internal.table;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeGroup;

/** Recognises years, seasons, ages and totals as people write them. */
public final class Labels {
    static final int OLDEST = 500;

    private static final String DASH = "(?:\\s*(?:[-\u2010-\u2015~\u301c:_]|to)\\s*| )";
    private static final Pattern YEAR =
            Pattern.compile("(?:x|y|year[ _]?)?(\\d{1,4})(?:[.,]0+|\u5e74|(?:\\s*[-/\u2013._]\\s*)(\\d{4}|\\d{2}))?");
    private static final Pattern AGE = Pattern.compile("((?:ages?|a|x)[ _.]?)?(\\d{1,3})(?:([.,]0+)|" + DASH
            + "(\\d{1,3})|\\.(\\d{1,3})|\\s*(\\+ ?gp|\\+|_?plus|\\.))?\\s*(?:\u6b73|y|yrs?|years?)?");
    private static final Pattern OPEN_AGE = Pattern.compile(
            "(?:ages?[ _]?)?(?:(\u2265|\u2267|>=|>|over|\\+|plus_?)\\s*(\\d{1,3})|(\\d{1,3})\\s*(?:(?:and|or|&) (?:over|older|above|up|more)|\u6b73?\u4ee5\u4e0a))");
    private static final Pattern TOTAL = Pattern.compile(
            "(grand |row |column )?(sub-?totals?|totals?|sum|summe|gesamt|all( ages| years)?|\u5408\u8a08|\u8a08)\\b.*|\u5408?\u8a08");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final Pattern NAMED_DATE = Pattern.compile(
            "x?(?:(\\d{1,2})[-/. ]+([a-z]{3})[a-z]*\\.?(?:[-/. ]+\\d{2,4})?|([a-z]{3})[a-z]*[-/. ]+(\\d{1,2}))");
    private static final Pattern NUMERIC_DATE =
            Pattern.compile("(?:\\d{4}[-/.])?(\\d{1,2})[-/.\u6708](\\d{1,2})(?:[-/.]\\d{2,4}|\u65e5)?(?:[ t][0:]+)?");

    private static final Pattern FULL_DATE = Pattern.compile(
            "(?:(\\d{4})[-/.\u5e74]\\d{1,2}[-/.\u6708]\\d{1,2}\u65e5?|\\d{1,2}[-/. ](?:\\d{1,2}|[A-Za-z]{3,9})[-/. ](\\d{4}))(?:[ T][\\d:.+Z]+(?: UTC)?)?");

    private static final Pattern EXPONENT = Pattern.compile("\\d(\\.\\d{1,20})?e\\+0[0-3]");
    private static final Pattern NOT_WORD =
            Pattern.compile("(?<=.)[(\\[].*[)\\]]$|\\^.*|[^\\p{L}\\p{Nd}]|[\u00aa\u00ba\u02b0-\u02e4\u1d2c-\u1dbf]");

    private static final Map<String, String> WORDS = new ConcurrentHashMap<>();

    private Labels() {}

    /** In lower case, and without the exponent that NumPy gives even to a year. */
    private static String plain(String cell) {
        String lower = cell.toLowerCase(Locale.ROOT);
        return lower.contains("e+0") && EXPONENT.matcher(lower).matches()
                ? new BigDecimal(lower).stripTrailingZeros().toPlainString()
                : lower;
    }

    /** A year, or the first year of a season such as 1971/72. */
    static OptionalInt year(String cell) {
        Matcher match = YEAR.matcher(plain(cell));
        if (!match.matches()) {
            return OptionalInt.empty();
        }
        int year = Integer.parseInt(match.group(1));
        String end = match.group(2);
        boolean season = end == null
                || (year >= 1000 && Integer.parseInt(end) == (end.length() == 2 ? (year + 1) % 100 : year + 1));
        return season ? OptionalInt.of(year) : OptionalInt.empty();
    }

    /** The year of a date that has all four of its digits, whichever way round its day and month are. */
    static OptionalInt yearOfDate(String cell) {
        if (cell.length() < 8) {
            return OptionalInt.empty();
        }
        Matcher date = FULL_DATE.matcher(cell);
        return date.matches()
                ? OptionalInt.of(Integer.parseInt(date.group(date.group(1) == null ? 2 : 1)))
                : OptionalInt.empty();
    }

    static boolean isCalendarYear(String cell) {
        return year(cell).orElse(0) >= 1000;
    }

    /** An age or age group, also where a spreadsheet has turned it into a date. */
    static Optional<AgeGroup> ages(String cell) {
        return plainAges(cell).or(() -> dateAges(cell));
    }

    public static Optional<AgeGroup> plainAges(String cell) {
        Matcher match = AGE.matcher(plain(cell));
        if (!match.matches()) {
            return openAges(cell);
        }
        // R writes 4-6 as X4.6 and 52+ as X52., but a bare 4.6 is no age.
        if (match.group(1) == null && (match.group(5) != null || ".".equals(match.group(6)))) {
            return Optional.empty();
        }
        int first = Integer.parseInt(match.group(2));
        String end = match.group(4) != null ? match.group(4) : match.group(5);
        int last = end != null ? Integer.parseInt(end) : first;
        return last < first || last > OLDEST
                ? Optional.empty()
                : Optional.of(new AgeGroup(first, match.group(6) != null ? AgeGroup.OPEN : last));
    }

    private static Optional<AgeGroup> openAges(String cell) {
        Matcher open = OPEN_AGE.matcher(cell.toLowerCase(Locale.ROOT));
        if (!open.matches()) {
            return Optional.empty();
        }
        boolean above = ">".equals(open.group(1)) || "over".equals(open.group(1));
        int first = Integer.parseInt(open.group(open.group(1) == null ? 3 : 2)) + (above ? 1 : 0);
        return Optional.of(new AgeGroup(first, AgeGroup.OPEN));
    }

    /** A group runs from its lower age to its higher, so it does not matter which became the month. */
    static Optional<AgeGroup> dateAges(String cell) {
        String text = cell.toLowerCase(Locale.ROOT);
        Matcher named = NAMED_DATE.matcher(text);
        if (named.matches()) {
            int month = MONTHS.indexOf(named.group(named.group(2) == null ? 3 : 2)) + 1;
            return month == 0
                    ? Optional.empty()
                    : between(month, Integer.parseInt(named.group(named.group(1) == null ? 4 : 1)));
        }
        Matcher numeric = NUMERIC_DATE.matcher(text);
        if (numeric.matches() && (text.length() > 5 || text.endsWith("\u65e5"))) {
            return between(Integer.parseInt(numeric.group(1)), Integer.parseInt(numeric.group(2)));
        }
        if (text.matches("[3-6]\\d{4}")) {
            LocalDate date = LocalDate.of(1899, 12, 30).plusDays(Integer.parseInt(text));
            return between(date.getMonthValue(), date.getDayOfMonth());
        }
        return Optional.empty();
    }

    private static Optional<AgeGroup> between(int a, int b) {
        return Optional.of(new AgeGroup(Math.min(a, b), Math.max(a, b)));
    }

    /** Whether a heading is one that R, pandas or a person gives to a column of row numbers. */
    static boolean isRowNumbers(String heading) {
        return heading.equals("...1") || word(heading).matches("|x|id|no|row|unnamed0");
    }

    public static boolean isTotal(String cell) {
        return !Numbers.isDigits(cell)
                && TOTAL.matcher(cell.toLowerCase(Locale.ROOT)).matches();
    }

    /** A heading without its case, spacing, punctuation, footnote mark, unit, or anything in brackets. */
    static String word(String cell) {
        if (Numbers.isDigits(cell)) {
            return cell;
        }
        // Every heading is compared with every spelling, and the patterns would slow each start.
        if (WORDS.size() > 10_000) {
            WORDS.clear();
        }
        return WORDS.computeIfAbsent(
                cell, _ -> NOT_WORD.matcher(Unit.without(cell)).replaceAll(""));
    }

    /**
     * Whether a name may be a slip for another: it differs only by marks, punctuation or a word such as "Area".
     *
     * @param lone whether one row alone bears it, so that a changed letter or an added word counts too
     */
    public static boolean alike(String name, String other, boolean lone) {
        return core(name).equals(core(other))
                || (lone
                        && !(isNumeral(name) && isNumeral(other))
                        && (Text.distance(name, other) == 1
                                || Arrays.stream(name.split("[^\\p{L}\\p{Nd}]+"))
                                        .anyMatch(other::equalsIgnoreCase)));
    }

    /** Areas IV and V are a letter apart, and no slip. */
    private static boolean isNumeral(String name) {
        return name.matches("X{0,3}(IX|IV|V?I{0,3})|\\d+");
    }

    private static String core(String name) {
        return word(name).replaceFirst("^(?:area|stratum|series|survey)(?=.)", "");
    }
}
