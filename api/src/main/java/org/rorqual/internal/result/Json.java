package org.rorqual.internal.result;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Voice;

/** JSON as a tree of maps, lists, strings, booleans and numbers. NaN stands for null. */
public final class Json {
    private Json() {}

    /** An ordered map from alternating keys and values. */
    public static Map<String, Object> object(Object... pairs) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            map.put((String) pairs[i], pairs[i + 1]);
        }
        return map;
    }

    /** A value as an object; empty if it is something else. */
    public static Map<String, Object> asObject(@Nullable Object value) {
        Map<String, Object> map = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> given) {
            given.forEach((key, item) -> map.put(String.valueOf(key), Objects.requireNonNull(item)));
        }
        return map;
    }

    /** A value as an object of texts; empty if it is something else. */
    public static Map<String, String> asTexts(@Nullable Object value) {
        Map<String, String> texts = new LinkedHashMap<>();
        asObject(value).forEach((key, item) -> texts.put(key, item.toString()));
        return texts;
    }

    /** A value as a list; empty if it is something else. */
    public static List<Object> asList(@Nullable Object value) {
        return value instanceof List<?> list ? List.copyOf(list) : List.of();
    }

    /** A value as a number; NaN if it is something else. */
    public static double asNumber(@Nullable Object value) {
        return value instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    public static String write(Object tree) {
        return write(tree, Voice.COMMAND_LINE);
    }

    /** Takes the voice that renders the messages among its texts. */
    public static String write(Object tree, Voice voice) {
        return text(tree, voice, indented());
    }

    /** The same text, without holding it. */
    public static void write(Object tree, Voice voice, Writer out) throws IOException {
        write(tree, voice, indented(), out);
    }

    private static DefaultPrettyPrinter indented() {
        var separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        return new DefaultPrettyPrinter(separators)
                .withObjectIndenter(new DefaultIndenter("  ", "\n"))
                .withArrayIndenter(new DefaultIndenter("  ", "\n"));
    }

    /** Without spaces, for a large tree that only a program reads. */
    public static String compact(Object tree) {
        return text(tree, Voice.COMMAND_LINE, null);
    }

    private static String text(Object tree, Voice voice, @Nullable DefaultPrettyPrinter layout) {
        var text = new StringWriter();
        try {
            write(tree, voice, layout, text);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    private static void write(Object tree, Voice voice, @Nullable DefaultPrettyPrinter layout, Writer text)
            throws IOException {
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            out.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).setPrettyPrinter(layout);
            write(tree, voice, out);
        }
        text.write('\n');
    }

    /** What a reader of a tree's text would get, without that text. */
    static Object asRead(@Nullable Object value, Voice voice) {
        return switch (value) {
            case null -> Double.NaN;
            case Deferred<?> deferred -> new Deferred<>(() -> asObject(asRead(asObject(deferred), voice)));
            case Map<?, ?> map -> {
                Map<String, Object> copy = new LinkedHashMap<>();
                map.forEach((key, item) -> copy.put(voice.say(String.valueOf(key)), asRead(item, voice)));
                yield copy;
            }
            case List<?> list -> list.stream().map(item -> asRead(item, voice)).toList();
            case String template -> voice.say(template);
            case Integer whole -> Long.valueOf(whole);
            case Double number when number.isInfinite() -> Double.NaN;
            default -> value;
        };
    }

    private static void write(@Nullable Object value, Voice voice, JsonGenerator out) throws IOException {
        if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (var entry : map.entrySet()) {
                out.writeFieldName(voice.say(String.valueOf(entry.getKey())));
                write(entry.getValue(), voice, out);
            }
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            for (Object item : list) {
                write(item, voice, out);
            }
            out.writeEndArray();
        } else if (value instanceof Double number && !Double.isFinite(number)) {
            out.writeNull();
        } else {
            out.writeObject(value instanceof String template ? voice.say(template) : value);
        }
    }

    /**
     * Parses an object.
     *
     * @throws InputException if the text is not one JSON object
     */
    public static Map<String, Object> read(String text, String source) {
        try (JsonParser in = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .createParser(text)) {
            if (in.nextToken() != JsonToken.START_OBJECT) {
                throw new InputException(source + ": expected a JSON object");
            }
            return asObject(read(in));
        } catch (IOException broken) {
            throw new InputException(source + ": not valid JSON ("
                    + (broken instanceof JsonProcessingException parse
                            ? parse.getOriginalMessage()
                            : broken.getMessage())
                    + ")");
        }
    }

    private static Object read(JsonParser in) throws IOException {
        if (in.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> map = new LinkedHashMap<>();
            while (in.nextToken() != JsonToken.END_OBJECT) {
                String key = in.currentName();
                in.nextToken();
                map.put(key, read(in));
            }
            return map;
        }
        if (in.currentToken() == JsonToken.START_ARRAY) {
            List<Object> list = new ArrayList<>();
            while (in.nextToken() != JsonToken.END_ARRAY) {
                list.add(read(in));
            }
            return list;
        }
        return switch (in.currentToken()) {
            case VALUE_NUMBER_INT -> (Object) in.getLongValue();
            case VALUE_NUMBER_FLOAT -> (Object) in.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> (Object) in.getBooleanValue();
            case VALUE_STRING -> in.getText();
            default -> (Object) Double.NaN;
        };
    }
}
