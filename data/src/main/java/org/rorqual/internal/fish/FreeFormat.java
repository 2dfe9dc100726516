package org.rorqual.internal.fish;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Inputs;

/** A text file of numbers parted by spaces or commas, read line by line, with an account of every line. */
final class FreeFormat {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d{1,3})?");

    final Account account;
    private final List<String> lines;
    private final Predicate<String> isComment;
    private final boolean notes;
    private int next;
    private int current;

    /** Takes whether words may follow the numbers on a line. */
    FreeFormat(Inputs inputs, String name, Predicate<String> isComment, boolean notes) {
        this.isComment = isComment;
        this.notes = notes;
        lines = decode(inputs.bytes(name), inputs.display(name))
                .replace("\u001a", "")
                .lines()
                .toList();
        account = Account.ofWords(
                inputs.display(name), lines.stream().map(List::of).toList());
    }

    /** Titles come in any old encoding, and the numbers are the same in all of them. */
    private static String decode(byte[] bytes, String source) {
        try {
            return Decoder.decode(bytes, "", source);
        } catch (InputException unknown) {
            return new String(bytes, StandardCharsets.ISO_8859_1);
        }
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
        for (;
                next < lines.size() && (lines.get(next).replace(',', ' ').isBlank() || isComment.test(lines.get(next)));
                next++) {
            if (isComment.test(lines.get(next))) {
                account.leaveOutLine(next + 1, "a comment", false);
            }
        }
        return next < lines.size();
    }

    String peek() {
        return hasMore() ? lines.get(next).strip() : "";
    }

    /** Takes what the line should hold. */
    String line(String what) {
        if (!hasMore()) {
            throw new InputException(account.source() + ", line " + Math.max(1, lines.size()) + ": the file ends where "
                    + what + " should follow");
        }
        current = ++next;
        account.use(current, 0);
        return lines.get(current - 1).strip();
    }

    void leaveOutLast(String reason, boolean doubtful) {
        account.leaveOutLine(current, reason, doubtful);
    }

    static boolean isNumber(String word) {
        return NUMBER.matcher(word).matches();
    }

    /** The numbers that a line starts with, NA being NaN. Anything more that looks like one is a fault. */
    double[] numbers(String what, int least, int most) {
        List<String> words = List.of(line(what).split("[\\s,]+"));
        int count = (int) words.stream()
                .takeWhile(word -> isNumber(word) || word.equals("NA"))
                .count();
        if (count < words.size()
                && (count < least || (!notes && !words.get(count).startsWith("#")))) {
            String word = words.get(count);
            throw fault("'" + word.substring(0, Math.min(40, word.length())) + "' is not a number, in " + what);
        }
        if (count < least || count > most) {
            throw fault(
                    "there are " + count + " numbers, but " + what + " should have " + (count < least ? least : most));
        }
        double[] numbers = words.stream()
                .limit(count)
                .mapToDouble(word -> word.equals("NA") ? Double.NaN : Double.parseDouble(word.replaceAll("[dD]", "e")))
                .toArray();
        if (Arrays.stream(numbers).anyMatch(Double::isInfinite)) {
            throw fault("a number is too large, in " + what);
        }
        return numbers;
    }

    double[] numbers(String what, int count) {
        return numbers(what, count, count);
    }

    int whole(double number, String what, int least, int most) {
        if (!(number == Math.rint(number) && number >= least && number <= most)) {
            throw fault(
                    what + " must be a whole number from " + least + " to " + most + ", not " + Text.number(number));
        }
        return (int) number;
    }

    /** A line with the first and last of some years or ages. */
    int[] range(String what, int least, int most) {
        double[] ends = numbers("the first and last " + what, 2);
        int first = whole(ends[0], "the first " + what, least, most);
        return new int[] {first, whole(ends[1], "the last " + what, first, Math.min(most, first + 1500))};
    }
}
