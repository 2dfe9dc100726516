package org.rorqual.internal.result;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.rorqual.internal.future.Value;

/** One option's thousands of results, at 16 bytes each. Options with the same names share them. */
final class PackedValues {
    private record Names(List<String> all, Map<String, Integer> places) {}

    /** Thread-safe. */
    static final class Packer {
        private final Map<List<String>, Names> known = new ConcurrentHashMap<>();

        PackedValues pack(Map<String, Value> values) {
            Names names = known.computeIfAbsent(List.copyOf(values.keySet()), all -> {
                Map<String, Integer> places = new HashMap<>();
                all.forEach(name -> places.put(name, places.size()));
                return new Names(all, places);
            });
            return new PackedValues(names, List.copyOf(values.values()));
        }
    }

    private final Names names;
    private final double[] values;
    private final double[] errors;
    private final BitSet simulated = new BitSet();

    private PackedValues(Names names, List<Value> all) {
        this.names = names;
        values = all.stream().mapToDouble(Value::value).toArray();
        errors = all.stream().mapToDouble(Value::error).toArray();
        for (int i = 0; i < values.length; i++) {
            simulated.set(i, all.get(i).simulated());
        }
    }

    private Value at(int place) {
        return new Value(values[place], simulated.get(place), errors[place]);
    }

    boolean has(String name) {
        return names.places.containsKey(name);
    }

    /** NaN if there is none. */
    Value get(String name) {
        Integer place = names.places.get(name);
        return place == null ? Value.exact(Double.NaN) : at(place);
    }

    void forEach(BiConsumer<String, Value> action) {
        for (int i = 0; i < values.length; i++) {
            action.accept(names.all.get(i), at(i));
        }
    }
}
