package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tells numbers that look like data from those that belong to a sentence: dates, pages, tables, ages and the like. Data stand
 * alone in a cell, or side by side with few words about them.
 */
public final class Prose {
    private static final Pattern CITATION = Pattern.compile(
            "(?is)\\W*(?:sources?|references?|refs?(?!!)|see|credits?|citation|doi|(?:data|table|taken|adapted|copied|reproduced|compiled) from|from(?= +\\p{L}))\\b.*|.*\\bet al\\b.*");
    private static final String MONTH =
            "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)" + "(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?";
    private static final Pattern DATED = Pattern.compile("(?is).*\\b(?:" + MONTH
            + "|notes?|nb|updated|revised|version|edition|report|published|compiled|accessed|copyright|and)\\b.*");
    private static final Pattern POINTER = Pattern.compile(
            "(?:" + MONTH
                    + "|tables?|tab|fig|figures?|p|pp|pages?|vol|volume|no|version|v|run|sheet|notes?|ages?|areas?|sub-?areas?"
                    + "|(?:sub-?)?divisions?|zone|stock|fleets?|quarters?|months?|lines?|rows?|columns?|annex|appendix|section)[.:]?");
    private static final Pattern IS_MONTH = Pattern.compile(MONTH + "\\.?");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s()\\[\\]=\"]+|[:,](?=\\s|$)");
    private static final Pattern BETWEEN_FIELDS = Pattern.compile("[\\t;|]");
    private static final Pattern MARKS =
            Pattern.compile("^(?:[#!*~<>\u2248(\"'\\s]|//|ca?\\. ?)+|[*?)\"'\u2020\u2021\\p{No}\\s]+$");
    private static final Pattern YEAR = Pattern.compile("(?:1[6-9]|20)\\d\\d\\.?");

    private enum Sort {
        WORD,
        GAP,
        YEAR,
        /** A number that the word before it explains. */
        REFERENCE,
        SMALL,
        VALUE
    }

    private Prose() {}

    /** Whether some words name a source. */
    static boolean cites(String words) {
        return CITATION.matcher(words).matches();
    }

    /** Whether a year after these words would be their date. */
    static boolean takesDate(String words) {
        return cites(words) || DATED.matcher(words).matches();
    }

    private static String bare(String text) {
        return MARKS.matcher(text).replaceAll("");
    }

    static boolean isComment(String cell) {
        return (cell.startsWith("#") && !Numbers.isError(cell)) || cell.startsWith("!") || cell.startsWith("//");
    }

    /** The numbers in some cells, however they are parted. */
    static List<String> numbersIn(List<String> cells) {
        return words(String.join(" ", cells)).stream().filter(Numbers::isNumber).toList();
    }

    /** The first cell of a row of data that is a number or looks like data, among cells that were not read. */
    static OptionalInt strayIn(List<String> cells, boolean spaced) {
        for (int i = 0; i < cells.size(); i++) {
            String cell = cells.get(i);
            List<String> rest = cells.subList(i, cells.size());
            if (spaced && cell.matches("'\\p{L}.*")) {
                // A quoted name, as VPA-2BOX gives its indices.
                return OptionalInt.empty();
            }
            if (isComment(cell) || (spaced && !cell.isEmpty() && !cell.equals("NA"))) {
                boolean leads = !isComment(cell)
                        && Numbers.isNumber(bare(cell))
                        && (rest.size() == 1 || !YEAR.matcher(cell).matches());
                return leads || judge(rest, spaced, false) ? OptionalInt.of(i) : OptionalInt.empty();
            }
            if (Numbers.isNumber(bare(cell)) || judge(List.of(cell), false, false)) {
                return OptionalInt.of(i);
            }
        }
        return OptionalInt.empty();
    }

    /** Whether a title, a comment or a note holds what looks like data. */
    public static boolean isLikeData(List<String> cells, boolean spaced) {
        return judge(cells, spaced, true);
    }

    private static boolean judge(List<String> all, boolean spaced, boolean wholeLine) {
        List<String> cells = all.stream().filter(cell -> !cell.isEmpty()).toList();
        if (cells.stream().allMatch(cell -> cell.chars().noneMatch(Character::isDigit))) {
            return false;
        }
        boolean comment = isComment(cells.getFirst());
        boolean citation = cites(String.join(" ", cells));
        // Cells are joined as they were typed, since a comma may lie within a number.
        List<String> words = words(String.join(spaced ? " " : ",", cells));
        List<Sort> sorts = sorts(words, citation ? 1000 : 100);
        long wordCount = sorts.stream().filter(Sort.WORD::equals).count();
        for (int from = 0, to = 0; from < sorts.size(); from = ++to) {
            while (to < sorts.size() && sorts.get(to) != Sort.WORD) {
                to++;
            }
            List<Sort> run = sorts.subList(from, to);
            long numbers = run.stream().filter(sort -> sort != Sort.GAP).count();
            boolean ruler = comment && isRuler(words.subList(from, to), wordCount > 0);
            boolean valued = run.contains(Sort.VALUE);
            if (!ruler
                    && ((valued && (numbers >= 3 || wordCount == 0))
                            || (numbers >= 2 && wordCount == 0)
                            || (numbers >= Math.max(2, wordCount)
                                    && (valued || (!citation && run.contains(Sort.SMALL)))))) {
                return true;
            }
        }
        List<String> fields = spaced
                ? wholeLine && !comment ? List.of(cells.getFirst(), cells.getLast()) : List.of()
                : cells.stream().flatMap(BETWEEN_FIELDS::splitAsStream).toList();
        Set<String> alone =
                fields.stream().map(Prose::bare).filter(Numbers::isNumber).collect(Collectors.toSet());
        return IntStream.range(0, words.size())
                .filter(i -> alone.contains(words.get(i))
                        || alone.contains(words.get(i).substring(words.get(i).lastIndexOf(',') + 1)))
                .anyMatch(i -> (sorts.get(i) == Sort.VALUE && !(spaced && citation))
                        || (sorts.get(i) == Sort.SMALL
                                && !citation
                                && (wordCount > 0 || !comment)
                                && (spaced || i == 0 || sorts.get(i - 1) != Sort.SMALL)));
    }

    private static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        BETWEEN_FIELDS
                .splitAsStream(text.toLowerCase(Locale.ROOT))
                .flatMap(BETWEEN_WORDS::splitAsStream)
                .map(Prose::bare)
                .forEach(word -> words.addAll(
                        Numbers.isNumber(word) && !word.matches("\\d{4},.*|.*,(19|20)\\d\\d")
                                ? List.of(word)
                                : Arrays.stream(word.split(","))
                                        .map(Prose::bare)
                                        .toList()));
        words.removeIf(String::isEmpty);
        return words;
    }

    private static List<Sort> sorts(List<String> words, int small) {
        List<Sort> sorts = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            String digits = word.replaceFirst("\\.$", "");
            int whole = Numbers.isDigits(digits) ? Integer.parseInt(digits) : Integer.MAX_VALUE;
            boolean pointed = i > 0 && POINTER.matcher(words.get(i - 1)).matches();
            if (!Numbers.isNumber(word)) {
                sorts.add(word.equals("na") ? Sort.GAP : Sort.WORD);
            } else if (YEAR.matcher(word).matches()) {
                sorts.add(Sort.YEAR);
            } else if ((pointed && word.length() < 6 && (whole < 1000 || whole == Integer.MAX_VALUE))
                    || (whole < 100 && i > 0 && sorts.getLast() == Sort.REFERENCE)
                    || (whole < 32
                            && i + 1 < words.size()
                            && IS_MONTH.matcher(words.get(i + 1)).matches())) {
                sorts.add(Sort.REFERENCE);
            } else {
                sorts.add(whole < small ? Sort.SMALL : Sort.VALUE);
            }
        }
        return sorts;
    }

    /** Ages or years in a row, or a worded comment's row of one repeated digit. */
    private static boolean isRuler(List<String> run, boolean worded) {
        if (run.size() < 3 || !run.stream().allMatch(Numbers::isDigits)) {
            return false;
        }
        int first = Integer.parseInt(run.getFirst());
        return IntStream.range(0, run.size()).allMatch(i -> Integer.parseInt(run.get(i)) == first + i)
                || (worded && first < 10 && run.stream().distinct().count() == 1);
    }
}
