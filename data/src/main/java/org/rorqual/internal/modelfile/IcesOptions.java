package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.rorqual.internal.future.fish.IcesPoints;

/** The options of ICES's usual table. They stand where the file has none left on, and what a scenario or a run sets is laid over them. */
final class IcesOptions {
    private IcesOptions() {}

    /** Comes before anything else opens the table of options. Takes whether there is a long run to give Fmsy. */
    static void offer(Section root, boolean hasFmsy) {
        Node given = Objects.requireNonNullElse(root.get("options"), Node.NONE);
        Map<String, Node> own =
                root.written.at(List.of("options")).orElse(Node.NONE).keys();
        if (given.keys().entrySet().stream()
                .allMatch(option -> option.getValue().isOff()
                        || own.getOrDefault(option.getKey(), Node.NONE).keys().isEmpty())) {
            String place = Objects.requireNonNull(root.get("conventions")).place();
            Map<String, Node> usual = new LinkedHashMap<>();
            BiConsumer<String, Map<String, Object>> add = (name, keys) -> {
                Map<String, Node> nodes = new TreeMap<>();
                keys.forEach((key, value) -> nodes.put(key, new Node(value, place)));
                usual.put(name, new Node(new Node.Keys(nodes), place));
            };
            if (hasFmsy) {
                add.accept("msy", Map.of("f", IcesPoints.RATE, "trigger", IcesPoints.TRIGGER));
            }
            add.accept("none", Map.of("f", 0.0));
            add.accept("current", Map.of("f", "Fcurrent"));
            add.accept("Blim", Map.of("ssb", IcesPoints.LIMIT));
            add.accept("Bpa", Map.of("ssb", IcesPoints.PRECAUTION));
            root.child("options", new Node(new Node.Keys(usual), place).overlay(given));
        }
    }
}
