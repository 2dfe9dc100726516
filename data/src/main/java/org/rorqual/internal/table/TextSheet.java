package org.rorqual.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;

/** Splits delimited or space-aligned text into cells. */
final class TextSheet {
    private static final int SAMPLE_LINES = 200;
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^ \\t]+");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
    private static final Pattern COMMENT =
            Pattern.compile("(?m)^[ \\t]*(?!" + Numbers.ERRORS + ")(#|//).*$", Pattern.UNIX_LINES);

    private TextSheet() {}

    static Sheet parse(String withComments, String source) {
        String text = COMMENT.matcher(withComments).replaceAll("");
        if (text.length() > Sheet.MOST_CELLS
                && "\n,;\t|".chars().mapToLong(c -> count(text, (char) c)).sum() > Sheet.MOST_CELLS) {
            throw tooLarge(source);
        }
        char separator = separator(text);
        List<Line> lines =
                new ArrayList<>(separator == ' ' ? aligned(text, source) : delimited(text, separator, source));
        // Comments are split apart from the rest, since a quotation mark in one must not run on.
        if (text.length() < withComments.length()) {
            int number = 0;
            for (String line : withComments.lines().toList()) {
                number++;
                if (COMMENT.matcher(line).matches()) {
                    String between = separator == ' ' ? "(?<![#/])\\s+" : Pattern.quote(String.valueOf(separator));
                    lines.add(Line.of(number, List.of(line.strip().split(between, -1))));
                }
            }
            lines.sort(Comparator.comparingInt(Line::number));
        }
        return Sheet.of(source, separator, lines);
    }

    private static long count(String text, char character) {
        long count = 0;
        for (int at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) {
            count++;
        }
        return count;
    }

    static InputException tooLarge(String source) {
        return new InputException(source + ": the table has more than the limit of " + Sheet.MOST_CELLS + " cells");
    }

    /** The separator found in most lines with a digit. Decimal commas lose, as the heading has none; spaces win no ties. */
    private static char separator(String text) {
        List<String> lines = text.lines()
                .filter(line -> !line.isBlank())
                .limit(SAMPLE_LINES)
                .map(line -> QUOTED.matcher(line.strip()).replaceAll("0"))
                .toList();
        char best = ',';
        long most = 0;
        for (char separator : new char[] {'\t', ';', '|', ',', ' '}) {
            Map<Long, Long> linesByCount = lines.stream()
                    .map(line -> separator == ' ' ? WORD.matcher(line).results().count() - 1 : count(line, separator))
                    .filter(count -> count > 0)
                    .collect(Collectors.groupingBy(count -> count, Collectors.counting()));
            // A true delimiter may be ragged, through empty cells at the ends of rows; titles make spaces look common.
            long score = separator == ' '
                    ? linesByCount.values().stream()
                            .max(Comparator.naturalOrder())
                            .orElse(0L)
                    : linesByCount.values().stream().mapToLong(Long::longValue).sum();
            if (score > most && !(separator == ',' && 2 * most > lines.size())) {
                best = separator;
                most = score;
            }
        }
        return best;
    }

    private static List<Line> aligned(String text, String source) {
        List<Line> lines = new ArrayList<>();
        long cells = 0;
        for (String line : text.lines().toList()) {
            List<String> words = WORD.matcher(line)
                    .results()
                    .limit(Sheet.MOST_CELLS + 1)
                    .map(word -> word.group(word.group(1) == null ? 0 : 1))
                    .toList();
            cells += words.size();
            if (cells > Sheet.MOST_CELLS) {
                throw tooLarge(source);
            }
            lines.add(Line.of(lines.size() + 1, words));
        }
        return lines;
    }

    private static List<Line> delimited(String text, char separator, String source) {
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text)) {
            List<Line> lines = new ArrayList<>();
            for (CsvRecord row : reader) {
                if (row.getFields().stream()
                        .anyMatch(field -> field.indexOf('\n') >= 0
                                && field.lines()
                                                .filter(part -> part.indexOf(separator) >= 0)
                                                .count()
                                        > 1)) {
                    throw new InputException(Message.row(source, (int) row.getStartingLineNumber())
                            + ": a quotation mark opens here and runs on over the next rows");
                }
                lines.add(Line.of(row.getStartingLineNumber(), row.getFields()));
            }
            return lines;
        } catch (CsvParseException | IOException broken) {
            throw new InputException(source + ": " + broken.getMessage()
                    + (broken.getCause() == null ? "" : ": " + broken.getCause().getMessage()));
        }
    }
}
