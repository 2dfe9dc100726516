package org.rorqual.internal.result;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Table;

/**
 * Writes records as JSON trees and tables, and reads them back. A component's key is its name in snake case, and an empty
 * {@code Optional} has none. An {@code ObjectMapper} would add 100 ms to each start.
 */
public final class Mapper {
    /** A record whose keys stand among those of the record that holds it. If optional, it is there when its last key is. */
    public interface Inline {}

    private record Part(String key, Method accessor, Type type, boolean optional) {
        static Part of(RecordComponent component) {
            var key = new StringBuilder();
            for (char letter : component.getName().toCharArray()) {
                key.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
            }
            Type type = component.getGenericType();
            boolean optional = component.getType() == Optional.class;
            return new Part(key.toString(), component.getAccessor(), optional ? argument(type, 0) : type, optional);
        }

        boolean isInline() {
            return Inline.class.isAssignableFrom(raw(type));
        }
    }

    private static final ClassValue<List<Part>> PARTS = new ClassValue<>() {
        @Override
        protected List<Part> computeValue(Class<?> type) {
            return Arrays.stream(type.getRecordComponents()).map(Part::of).toList();
        }
    };

    private Mapper() {}

    private static Class<?> raw(Type type) {
        return (Class<?>) (type instanceof ParameterizedType generic ? generic.getRawType() : type);
    }

    private static Type argument(Type type, int index) {
        return ((ParameterizedType) type).getActualTypeArguments()[index];
    }

    public static Map<String, Object> tree(Record record) {
        Map<String, Object> tree = new LinkedHashMap<>();
        for (Part part : PARTS.get(record.getClass())) {
            Object value;
            try {
                value = part.accessor.invoke(record);
            } catch (ReflectiveOperationException notPublic) {
                throw new IllegalArgumentException(notPublic);
            }
            value = value instanceof Optional<?> optional ? optional.orElse(null) : value;
            if (value != null && part.isInline()) {
                tree.putAll(tree((Record) value));
            } else if (value != null) {
                tree.put(part.key, plain(value));
            }
        }
        return tree;
    }

    private static Object plain(Object value) {
        if (value instanceof Map<?, ?> map) {
            return Deferred.changed(map, Mapper::plain);
        }
        return value instanceof List<?> list
                ? list.stream().map(Mapper::plain).toList()
                : value instanceof Record record ? tree(record) : value;
    }

    /** What the tree lacks is empty, 0 or NaN, since a host drops what is empty from a result that it keeps. */
    public static <T extends Record> T read(Class<T> type, Map<String, Object> tree) {
        return type.cast(record(type, tree));
    }

    private static Object record(Class<?> type, Map<?, ?> tree) {
        List<Object> values = new ArrayList<>();
        for (Part part : PARTS.get(type)) {
            Object json = part.isInline() ? tree : tree.get(part.key);
            String witness = part.isInline() ? PARTS.get(raw(part.type)).getLast().key : part.key;
            values.add(
                    !part.optional
                            ? value(part.type, json)
                            : tree.containsKey(witness) ? Optional.of(value(part.type, json)) : Optional.empty());
        }
        try {
            return type.getConstructors()[0].newInstance(values.toArray());
        } catch (ReflectiveOperationException notPublic) {
            throw new IllegalArgumentException(notPublic);
        }
    }

    private static Object value(Type type, @Nullable Object json) {
        Class<?> raw = raw(type);
        if (raw == double.class || raw == Double.class) {
            return Json.asNumber(json);
        } else if (raw == int.class || raw == Integer.class) {
            return (int) Json.asNumber(json);
        } else if (raw == long.class || raw == Long.class) {
            return json instanceof Number number ? number.longValue() : 0L;
        } else if (raw == boolean.class) {
            return Objects.equals(json, true);
        } else if (raw == String.class) {
            return json instanceof String text ? text : "";
        } else if (raw == List.class) {
            // R gives a list of one as its element.
            List<?> items = json instanceof String || json instanceof Number ? List.of(json) : Json.asList(json);
            return items.stream().map(item -> value(argument(type, 0), item)).toList();
        } else if (raw == Map.class) {
            return Deferred.changed(
                    json instanceof Map<?, ?> map ? map : Map.of(), item -> value(argument(type, 1), item));
        } else if (raw.isRecord()) {
            return record(raw, json instanceof Map<?, ?> tree ? tree : Map.of());
        }
        return raw.isInstance(json) ? Objects.requireNonNull(json) : Double.NaN;
    }

    /** The keys that fit a table, after some others. */
    static List<String> columns(Class<? extends Record> type, String... first) {
        return Stream.concat(
                        Stream.of(first),
                        PARTS.get(type).stream()
                                .filter(part -> part.type instanceof Class<?>)
                                .map(Part::key))
                .toList();
    }

    /** The cells of those {@link #columns}. */
    static Object[] cells(Record row, Object... first) {
        return Stream.concat(
                        Stream.of(first),
                        tree(row).values().stream().filter(cell -> !(cell instanceof Map || cell instanceof List)))
                .toArray();
    }

    static <T extends Record> Table table(String name, Class<T> type, List<T> rows) {
        Table table = Table.of(name, columns(type));
        rows.forEach(row -> table.add(cells(row)));
        return table;
    }

    /** With the keys in the column {@code name}. */
    static <T extends Record> Table table(String name, Class<T> type, Map<String, T> rows) {
        Table table = Table.of(name, columns(type, "name"));
        rows.forEach((key, row) -> table.add(cells(row, key)));
        return table;
    }
}
