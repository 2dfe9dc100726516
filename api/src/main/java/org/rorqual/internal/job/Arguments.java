package org.rorqual.internal.job;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.result.Json;

/** The values given for options, by key. An option that has none takes its fallback. */
public record Arguments(Map<String, Object> given) implements Serializable {
    public static final Arguments NONE = new Arguments(Map.of());

    public Arguments {
        given = Map.copyOf(given);
    }

    /** Takes the values of these options from a JSON object, and checks their types. */
    public static Arguments read(Map<String, Object> json, List<Option> options) {
        Map<String, Object> given = new HashMap<>();
        for (Option option : options) {
            Object value = json.get(option.key());
            if (value != null) {
                given.put(option.key(), option.read(value));
            }
        }
        return new Arguments(given);
    }

    public Arguments with(Option option, Object value) {
        Map<String, Object> more = new HashMap<>(given);
        more.put(option.key(), value instanceof List<?> list ? List.copyOf(list) : value);
        return new Arguments(more);
    }

    private Object value(Option option) {
        Object value = given.getOrDefault(option.key(), option.fallback());
        return option.kind() != Option.Kind.LIST
                ? value
                : Json.asList(value).stream()
                        .flatMap(names -> Arrays.stream(names.toString().split(",", -1)))
                        .map(String::strip)
                        .toList();
    }

    public int count(Option option) {
        return ((Number) value(option)).intValue();
    }

    public long whole(Option option) {
        return ((Number) value(option)).longValue();
    }

    public double number(Option option) {
        return ((Number) value(option)).doubleValue();
    }

    public boolean flag(Option option) {
        return value(option).equals(true);
    }

    public Map<String, Object> object(Option option) {
        return Json.asObject(value(option));
    }

    public List<String> names(Option option) {
        return Json.asList(value(option)).stream().map(Object::toString).toList();
    }

    /** The values of these options by key, in their order. */
    public Map<String, Object> of(List<Option> options) {
        Map<String, Object> values = new LinkedHashMap<>();
        options.stream()
                .filter(option -> !value(option).equals(Map.of()))
                .forEach(option -> values.put(option.key(), value(option)));
        return values;
    }
}
