package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Prose;

/**
 * A text file of numbers parted by spaces or commas, read as Fortran reads one: a record may run over several lines, and the
 * rest of its last line is not read. That rest stays unclaimed in the account, as comments and notes do.
 */
final class FreeFormat {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d{1,3})?");
    private static final Pattern WORD = Pattern.compile("#?[^\\s,#]+|#");
    private static final Pattern COMMA_IN_NUMBER = Pattern.compile("\\d,\\d");
    private static final Pattern SPACE_BETWEEN_NUMBERS = Pattern.compile("\\d\\s+[-.\\d]");

    final Account account;
    private final List<String> lines;
    private final List<List<String>> words;
    private final Predicate<String> isComment;
    private int next;
    private int current;

    FreeFormat(Inputs inputs, String name, Predicate<String> isComment) {
        this.isComment = isComment;
        lines = lines(inputs.bytes(name));
        words = lines.stream().map(FreeFormat::words).toList();
        account = Account.ofWords(inputs.display(name), words);
    }

    /** Titles come in any old encoding, and the numbers are the same in all of them. */
    static List<String> lines(byte[] bytes) {
        return Decoder.text(bytes).lines().toList();
    }

    static List<String> words(String line) {
        return WORD.matcher(line).results().map(MatchResult::group).toList();
    }

    /** How many numbers some words start with, NA being one. */
    static int numbersIn(List<String> words) {
        return (int) words.stream()
                .takeWhile(word -> NUMBER.matcher(word).matches() || word.equals("NA"))
                .count();
    }

    String place() {
        return account.source() + ", line " + current;
    }

    InputException fault(String cause) {
        return new InputException(place() + ": " + cause);
    }

    /** Passes over the first line, even if it is blank. */
    void skipTitle() {
        if (next++ < lines.size()) {
            account.leaveOutLine(next, "the title", false);
        }
    }

    boolean hasMore() {
        for (; next < lines.size() && (words.get(next).isEmpty() || isComment.test(lines.get(next))); next++) {
            if (!words.get(next).isEmpty()) {
                account.passOver(next + 1, "a comment", false);
            }
        }
        return next < lines.size();
    }

    /** The words of the next line; none at the end. */
    List<String> peek() {
        return hasMore() ? words.get(next) : List.of();
    }

    /** Passes over lines of words, except the last few before a line of numbers. */
    void skipNotes(int except) {
        List<Integer> notes = IntStream.range(next, lines.size())
                .filter(i -> !words.get(i).isEmpty() && !isComment.test(lines.get(i)))
                .takeWhile(i -> isNote(words.get(i)))
                .boxed()
                .toList();
        int from = next;
        int after = notes.isEmpty() ? next : notes.getLast() + 1;
        next = after;
        boolean last = !hasMore();
        next = from;
        for (int i = 0; i < notes.size() - (last ? 0 : except); i++) {
            line("");
            account.passOver(current, "a note", false);
        }
    }

    /** A row whose first number is mistyped is no note. */
    private static boolean isNote(List<String> line) {
        return (numbersIn(line) == 0
                        || (numbersIn(line) == 1
                                && line.size() > 2
                                && line.getFirst().matches("(19|20)\\d\\d")
                                && line.get(1).matches("is|was|are|were|data|values|catch(es)?")))
                && !Prose.isLikeData(line, true)
                && line.stream()
                        .anyMatch(word -> word.matches("(?s).*\\p{L}.*") && !word.matches(".?[\\d.]+.?[\\d.]*"));
    }

    /** Passes over the rest of the file, in which numbers are in doubt. */
    void skipRest(String numbers) {
        while (hasMore()) {
            List<String> rest = line("");
            if (numbersIn(rest) > 0 && !isNote(rest)) {
                account.leaveOutLine(current, numbers, true);
            } else {
                account.passOver(current, "a note", false);
            }
        }
    }

    /** Takes what the line should hold. */
    List<String> line(String what) {
        if (!hasMore()) {
            throw new InputException(account.source() + ", line " + Math.max(1, lines.size()) + ": the file ends where "
                    + what + " should follow");
        }
        current = ++next;
        return words.get(current - 1);
    }

    /** A line that is used whole, as a name or an end mark is. */
    String text(String what) {
        IntStream.range(0, line(what).size()).forEach(i -> account.use(current, i));
        return lines.get(current - 1).strip();
    }

    void leaveOutLast(String reason) {
        account.leaveOutLine(current, reason, false);
    }

    /** Some numbers, none of them claimed yet. Those that run on to further lines must end where a line ends. */
    List<Datum> record(String what, int least, int most) {
        skipNotes(0);
        List<String> first = line(what);
        int count = numbersIn(first);
        if (count < least && count < first.size() && !first.get(count).startsWith("#")) {
            String word = first.get(count);
            throw fault("'" + word.substring(0, Math.min(40, word.length())) + "' is not a number, in " + what);
        }
        var wrongCount = fault(
                "there are " + count + " numbers, but " + what + " should have " + (count < least ? least : most));
        List<Datum> record = new ArrayList<>(numbers(Math.min(count, most), what));
        while (record.size() < least) {
            int more = numbersIn(peek());
            if (more == 0
                    || record.size() + more > least
                    || (more == 1 && peek().getFirst().equals("-1") && peek().size() > 1)) {
                throw wrongCount;
            }
            line(what);
            record.addAll(numbers(more, what));
        }
        String text = lines.get(current - 1);
        if (count > most
                && COMMA_IN_NUMBER.matcher(text).find()
                && SPACE_BETWEEN_NUMBERS.matcher(text).find()) {
            throw new InputException(
                    wrongCount.getMessage() + "; a comma parts two numbers here, so write decimal points");
        }
        return record;
    }

    List<Datum> record(String what, int count) {
        return record(what, count, count);
    }

    private List<Datum> numbers(int count, String what) {
        List<Datum> numbers = new ArrayList<>();
        for (String word : words.get(current - 1).subList(0, count)) {
            double value = word.equals("NA")
                    ? Double.NaN
                    : Double.parseDouble(word.replace('d', 'e').replace('D', 'e'));
            if (Double.isInfinite(value)) {
                throw fault("a number is too large, in " + what);
            }
            numbers.add(new Datum(value, account, current, numbers.size()));
        }
        return numbers;
    }

    /** One year's record. A surplus number before or after it that is only that year is passed over. */
    List<Datum> row(String what, int count, int year) {
        skipNotes(0);
        List<String> first = peek();
        String label = Integer.toString(year);
        boolean leads = numbersIn(first) > count && first.getFirst().equals(label);
        List<Datum> row = record(what, leads ? count + 1 : count);
        Datum last = row.getLast();
        List<String> own = words.get(last.line() - 1);
        if (leads) {
            account.claim(last.line(), 0);
        } else if (last.column() + 1 < own.size() && own.get(last.column() + 1).equals(label)) {
            account.claim(last.line(), last.column() + 1);
        }
        return row.subList(row.size() - count, row.size());
    }

    int whole(Datum given, String what, int least, int most) {
        double number = given.take();
        if (!(number == Math.rint(number) && number >= least && number <= most)) {
            throw new InputException(given.place() + ": " + what + " must be a whole number from " + least + " to "
                    + most + ", not " + Text.number(number));
        }
        return (int) number;
    }

    /** A line with one whole number. */
    int whole(String what, int least, int most) {
        return whole(record(what, 1).getFirst(), what, least, most);
    }

    /** A line with the first and last of some years or ages. */
    int[] range(String what, int least, int most) {
        List<Datum> ends = record("the first and last " + what, 2);
        int first = whole(ends.getFirst(), "the first " + what, least, most);
        return new int[] {first, whole(ends.getLast(), "the last " + what, first, Math.min(most, first + 1500))};
    }
}
