package org.rorqual.internal.table;

import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.tomlj.Toml;

/**
 * The places that a model file confirms to be right as they are read, such as "catch.csv, lines 5-7". That settles a doubt and
 * changes no number, so one that has gone stale can lose no data.
 */
public record Confirmations(List<String> places) {
    private static final String KEY = "tables.confirmed.";
    private static final Pattern PLACE = Pattern.compile("(.+, (?:line|year))s? (\\d[-\\d, ]*)");
    private static final Pattern RUN = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

    /**
     * The line that confirms a place. It names the file alone, so that it holds wherever the folder is.
     *
     * @param kind "line" or "year"
     */
    public static Way way(String meaning, String source, String kind, Collection<Integer> numbers) {
        List<Integer> rising = numbers.stream().distinct().sorted().toList();
        String file = Message.plain(source);
        String place = file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1) + ", " + kind
                + (rising.size() == 1 ? " " : "s ") + Text.runs(rising);
        return new Way(meaning, KEY + Text.quoted(place), "true");
    }

    public static boolean isPlace(String text) {
        return PLACE.matcher(text).matches();
    }

    public static boolean isOwn(Way way) {
        return way.key().startsWith(KEY);
    }

    /** The same doubt, or a harmless one if its place is confirmed. */
    public Doubt settle(Doubt doubt) {
        return doubt.ways().stream().filter(Confirmations::isOwn).anyMatch(this::covers)
                ? Doubt.harmless(doubt.text() + " tables.confirmed says that this is right.")
                : doubt;
    }

    private boolean covers(Way way) {
        Matcher asked = PLACE.matcher(Toml.parseDottedKey(way.key()).getLast());
        if (!asked.matches()) {
            return false;
        }
        List<int[]> confirmed = places.stream()
                .map(PLACE::matcher)
                .filter(place -> place.matches() && place.group(1).equals(asked.group(1)))
                .flatMap(place -> runs(place.group(2)))
                .toList();
        return runs(asked.group(2))
                .flatMapToInt(run -> IntStream.rangeClosed(run[0], run[1]))
                .allMatch(number -> confirmed.stream().anyMatch(run -> run[0] <= number && number <= run[1]));
    }

    private static Stream<int[]> runs(String text) {
        return RUN.matcher(text).results().map(run ->
                new int[] {Integer.parseInt(run.group(1)), Integer.parseInt(run.group(run.group(2) == null ? 1 : 2))});
    }
}
