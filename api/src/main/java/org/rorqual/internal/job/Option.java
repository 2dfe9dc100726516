package org.rorqual.internal.job;

import java.util.List;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.result.Json;

/**
 * One option of a command, as every front end offers it.
 *
 * @param key its name in the JSON of the C interface and of a result's settings
 * @param label what stands for its value in the help
 * @param required whether the command line must give it; elsewhere its fallback fails the command's check
 */
public record Option(String key, String label, Kind kind, Object fallback, boolean required, String help) {
    public enum Kind {
        INT,
        LONG,
        NUMBER,
        FLAG,
        NAMES,
        /** Names that may also be joined by commas. */
        LIST,
        /** Files, which the command line takes after the model file. */
        PATHS,
        /** A file or folder, as a list of one. */
        PATH,
        /** Settings by key, which a command works out for itself. A run that has none does not record them. */
        OBJECT
    }

    public static Option count(String key, String label, int fallback, String help) {
        return new Option(key, label, Kind.INT, fallback, false, help);
    }

    public static Option number(String key, String label, double fallback, String help) {
        return new Option(key, label, Kind.NUMBER, fallback, false, help);
    }

    public static Option names(String key, String label, String help) {
        return new Option(key, label, Kind.NAMES, List.of(), false, help);
    }

    public static Option flag(String key, String help) {
        return new Option(key, "", Kind.FLAG, false, false, help);
    }

    /** How the command line spells it. */
    public String spelling() {
        return Message.spelling(key);
    }

    public Option asRequired() {
        return new Option(key, label, kind, fallback, true, help);
    }

    /** A JSON value as this option's kind. */
    Object read(Object json) {
        return switch (kind) {
            case INT -> Math.clamp(whole(json), Integer.MIN_VALUE, Integer.MAX_VALUE);
            case LONG -> whole(json);
            case NUMBER -> Json.asNumber(json);
            case FLAG -> {
                InputException.require(
                        json instanceof Boolean,
                        "the option '" + key + "' must be " + Message.toml("true") + " or " + Message.toml("false"));
                yield json;
            }
            case OBJECT -> Json.asObject(json);
            case NAMES, LIST, PATHS, PATH -> json instanceof String name ? List.of(name) : Json.asList(json);
        };
    }

    private long whole(Object json) {
        if (json instanceof Number number && number.doubleValue() == Math.rint(number.doubleValue())) {
            return number.longValue();
        }
        throw new InputException("the option '" + key + "' must be a whole number");
    }
}
