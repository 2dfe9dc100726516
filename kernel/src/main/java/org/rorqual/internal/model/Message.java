package org.rorqual.internal.model;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The typed places of a message: what a user of the command line, of R and of Python each write in their own way. An error, a doubt
 * or a warning is a template of words and such places, joined with {@code +}, and a {@link Voice} renders it as it leaves the engine.
 * No voice touches the words, so a user's own text stays as it was typed.
 */
public final class Message {
    // A place stands in its template between Unicode's noncharacters, which are reserved for a program's own use.
    static final char OPEN = '\ufdd0';
    static final char CLOSE = '\ufdd2';
    private static final String APART = "\ufdd1";

    /** Each with its arguments. */
    public enum Kind {
        /** Its name. */
        FILE(1),
        /** The name of a model file that has no title. */
        TITLE(1),
        /** The file, and runs such as "2-5, 9". */
        LINES(2),
        /** The file, and a number from 1. */
        COLUMN(2),
        /** Its key, and a value in TOML or an empty string. */
        OPTION(2),
        /** The option that gave a key of the model, and that key. */
        GIVEN(2),
        /** Its name, and the arguments of one option. */
        COMMAND(3),
        /** A table of a model file. */
        SECTION(1),
        /** A value or some {@code key = value} for a model file, in TOML. */
        TOML(0),
        /** The value that a run was given for a key. */
        CHOICE(0),
        /** The dotted key and the value in TOML that settle a doubt. */
        WAY(2),
        /** Other words, for a user of R or Python. */
        PHRASE(1);

        private final int arguments;

        Kind(int arguments) {
            this.arguments = arguments;
        }
    }

    /** A place, with the words that the command line has for it. */
    public record Place(Kind kind, String words, List<String> arguments) {
        /** Null if a user's text merely has the same characters around it. */
        static @Nullable Place of(String inside) {
            List<String> fields = List.of(inside.split(APART, -1));
            return Stream.of(Kind.values())
                    .filter(kind -> kind.name().equals(fields.getFirst()) && fields.size() == 2 + kind.arguments)
                    .findFirst()
                    .map(kind -> new Place(kind, fields.get(1), fields.subList(2, fields.size())))
                    .orElse(null);
        }

        public String argument(int index) {
            return arguments.get(index);
        }
    }

    /** An exception whose message is a template. Its {@code getMessage} has the command line's words. */
    public interface Raised {
        String template();
    }

    public static final String MODEL_FILE = phrase("the model file", "the model");
    public static final String ALL_ROWS = phrase("--json and --out", "the result's tables");

    private Message() {}

    private static String place(Kind kind, String words, String... arguments) {
        var place = new StringBuilder().append(OPEN).append(kind).append(APART).append(plain(words));
        Stream.of(arguments).forEach(argument -> place.append(APART).append(plain(argument)));
        return place.append(CLOSE).toString();
    }

    /** In the words of the command line. */
    public static String plain(String template) {
        return Voice.COMMAND_LINE.say(template);
    }

    public static String file(String name) {
        return place(Kind.FILE, name, name);
    }

    /** A model file, at the line of a key. */
    public static String file(String name, int line) {
        return place(Kind.FILE, name + ", line " + line, name);
    }

    public static String title(String file) {
        return place(Kind.TITLE, file, file);
    }

    /** Rising lines of a table, as in "lines 2-5, 9". */
    public static String lines(String file, Collection<Integer> numbers) {
        String runs = Text.runs(numbers);
        return place(Kind.LINES, (numbers.size() == 1 ? "line " : "lines ") + runs, file, runs);
    }

    public static String line(String file, int number) {
        return place(Kind.LINES, "line " + number, file, Integer.toString(number));
    }

    /** A table and one of its lines. */
    public static String row(String file, int line) {
        return file + ", " + line(file, line);
    }

    /** A place in a table, from its line on. */
    public static String withinFile(String place) {
        int line = place.lastIndexOf(OPEN + Kind.LINES.name());
        return line < 0 ? place : place.substring(line);
    }

    /** Takes the column's index, and its quoted heading or an empty string. */
    public static String column(String file, int index, String heading) {
        String number = Integer.toString(index + 1);
        return place(Kind.COLUMN, "column " + number + (heading.isEmpty() ? "" : ", " + heading), file, number);
    }

    /** How the command line spells an option. */
    public static String spelling(String key) {
        return (key.length() == 1 ? "-" : "--") + key;
    }

    public static String option(String key) {
        return place(Kind.OPTION, spelling(key), key, "");
    }

    public static String option(String key, Number value) {
        return place(Kind.OPTION, spelling(key) + " " + value, key, value.toString());
    }

    /** An option that takes no value. */
    public static String flag(String key) {
        return place(Kind.OPTION, spelling(key), key, "true");
    }

    /** As in "--set M". */
    public static String given(String option, String key) {
        return place(Kind.GIVEN, spelling(option) + " " + key, option, key);
    }

    /** Takes an {@link #option} or a {@link #flag}. */
    public static String command(String name, String option) {
        Place own = Objects.requireNonNull(Place.of(option.substring(1, option.length() - 1)));
        return place(Kind.COMMAND, name + " " + own.words, name, own.argument(0), own.argument(1));
    }

    public static String section(String key) {
        return place(Kind.SECTION, "[" + key + "]", key);
    }

    /** A value, or some {@code key = value}, to paste. */
    public static String toml(String text) {
        return place(Kind.TOML, text);
    }

    public static String choice(String value) {
        return place(Kind.CHOICE, value);
    }

    /** Takes the instruction for one who edits a model file. */
    public static String way(String instruction, Doubt.Way way) {
        return place(Kind.WAY, instruction, way.key(), way.value());
    }

    public static String phrase(String words, String inHost) {
        return place(Kind.PHRASE, words, inHost);
    }
}
