package org.rorqual.internal.modelfile;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt.Way;

/** A key that names tables, each as a path or with reading options. */
record TableKey(Section section, String key) {
    private List<Node> items() {
        Node given = section.get(key);
        return given == null ? List.of() : given.items();
    }

    /** Whether each of its tables has a reading option of its own. */
    boolean allHave(String option) {
        return items().stream().allMatch(table -> table.keys().containsKey(option));
    }

    /** A reading option for all of its tables, as a new value of the key. */
    Way with(Way option) {
        return with(option, _ -> true);
    }

    /** The same for some of them, by their place in the list. */
    Way with(Way option, IntPredicate which) {
        List<Node> items = items();
        List<Node> changed = IntStream.range(0, items.size())
                .mapToObj(i -> which.test(i)
                        ? asTable(items.get(i)).overlay(Node.override(option.key(), option.value()))
                        : items.get(i))
                .toList();
        Node value = changed.size() == 1 ? changed.getFirst() : new Node(new Node.Items(changed), "");
        return new Way(option.meaning(), section.dotted(key), value.toml());
    }

    private static Node asTable(Node table) {
        return table.value() instanceof String ? new Node(new Node.Keys(Map.of("file", table)), "") : table;
    }
}
