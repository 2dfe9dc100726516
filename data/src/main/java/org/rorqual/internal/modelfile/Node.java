package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Problems;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * A value of a model file with the place that it came from, which survives scenarios and overrides.
 *
 * @param value a string, number, boolean, {@link Items} or {@link Keys}
 */
record Node(Object value, String place) {
    private static final int MOST_CHARACTERS = 1 << 20;

    /** A table without keys. */
    static final Node NONE = new Node(new Keys(Map.of()), "");

    record Items(List<Node> items) {}

    record Keys(Map<String, Node> keys) {}

    static Node parse(String text, String file) {
        if (text.length() > MOST_CHARACTERS) {
            throw new InputException(file + ": a model file may have at most " + MOST_CHARACTERS + " characters");
        }
        TomlParseResult toml = toml(text, file);
        var problems = new Problems();
        toml.errors().stream().limit(5).forEach(error -> {
            String line =
                    text.lines().skip(error.position().line() - 1L).findFirst().orElse("");
            String hint = line.matches(".*[\u201c\u201d\u2018\u2019].*")
                    ? " (use straight quotation marks)"
                    : line.contains("\u00a0")
                            ? " (replace the non-breaking space with a plain one)"
                            : line.contains("\\") ? " (write / in paths)" : "";
            problems.add(Message.file(file, error.position().line()) + ": " + error.getMessage() + hint);
        });
        problems.throwIfAny();
        return convert(toml, file, line -> Message.file(file, line));
    }

    private static TomlParseResult toml(String text, String file) {
        try {
            return Toml.parse(text);
        } catch (StackOverflowError deep) {
            throw new InputException(file + ": the values are nested too deeply");
        }
    }

    /** The table that sets one dotted key. A value that is not TOML is taken as text. */
    static Node override(String key, String value) {
        String place = Message.given("set", key);
        // R and Python spell infinity in their own ways.
        TomlParseResult toml = toml(
                "value = " + (value.matches("[^\"']*") ? value.replaceAll("\\bInf(inity)?\\b", "inf") : value), place);
        Object parsed =
                toml.hasErrors() || toml.size() != 1 ? value.strip() : Objects.requireNonNull(toml.get("value"));
        Node node = convert(parsed, place, _ -> place);
        List<String> path;
        try {
            path = Toml.parseDottedKey(key);
        } catch (IllegalArgumentException unquoted) {
            path = List.of(key.split("\\.", -1));
        }
        for (String part : path.reversed()) {
            node = new Node(new Keys(Map.of(part, node)), place);
        }
        return node;
    }

    private static Node convert(Object value, String place, IntFunction<String> atLine) {
        if (value instanceof TomlTable table) {
            Map<String, Node> keys = new LinkedHashMap<>();
            for (String key : table.keySet()) {
                var position = table.inputPositionOf(List.of(key));
                keys.put(
                        key,
                        convert(
                                Objects.requireNonNull(table.get(List.of(key))),
                                position == null ? place : atLine.apply(position.line()),
                                atLine));
            }
            return new Node(new Keys(keys), place);
        }
        return new Node(
                value instanceof TomlArray array
                        ? new Items(array.toList().stream()
                                .map(item -> convert(item, place, atLine))
                                .toList())
                        : value,
                place);
    }

    /** Tables are merged key by key; anything else is replaced, and so is a prior of another form. */
    Node overlay(Node top) {
        if (value instanceof Keys(Map<String, Node> below)
                && top.value instanceof Keys(Map<String, Node> above)
                && !(isPrior() && top.isPrior())) {
            Map<String, Node> merged = new LinkedHashMap<>(below);
            above.forEach((key, node) -> merged.merge(key, node, Node::overlay));
            return new Node(new Keys(merged), place);
        }
        return top;
    }

    private boolean isPrior() {
        return keys().size() == 1
                && keys().entrySet().stream()
                        .allMatch(key -> Priors.FORMS.contains(key.getKey()) && key.getValue().value instanceof Items);
    }

    static String dotted(List<String> path) {
        return path.stream().map(Text::key).collect(Collectors.joining("."));
    }

    /** As it is written on one line. */
    String toml() {
        return switch (value) {
            case String text -> Text.quoted(text);
            case Double number when number.isInfinite() -> number > 0 ? "inf" : "-inf";
            case Items(List<Node> items) -> items.stream().map(Node::toml).collect(Collectors.joining(", ", "[", "]"));
            case Keys(Map<String, Node> keys) ->
                keys.entrySet().stream()
                        .map(key ->
                                Text.key(key.getKey()) + " = " + key.getValue().toml())
                        .collect(Collectors.joining(", ", "{ ", " }"));
            default -> value.toString();
        };
    }

    Map<String, Node> keys() {
        return value instanceof Keys(Map<String, Node> keys) ? keys : Map.of();
    }

    boolean isOff() {
        return value.equals(false);
    }

    Optional<Node> at(List<String> path) {
        Optional<Node> node = Optional.of(this);
        for (String key : path) {
            node = node.map(table -> table.keys().get(key));
        }
        return node;
    }

    /** The number or text at a path. */
    Optional<Object> setting(List<String> path) {
        return at(path).map(Node::value).filter(own -> own instanceof Number || own instanceof String);
    }

    /** By path, every value below this table that is not itself a table. */
    Map<List<String>, Node> leaves() {
        Map<List<String>, Node> leaves = new LinkedHashMap<>();
        keys().forEach((key, node) -> (node.value instanceof Keys ? node.leaves() : Map.of(List.<String>of(), node))
                .forEach((path, leaf) ->
                        leaves.put(Stream.concat(Stream.of(key), path.stream()).toList(), leaf)));
        return leaves;
    }

    static boolean startsWith(List<String> path, List<String> start) {
        return start.size() <= path.size() && path.subList(0, start.size()).equals(start);
    }

    /** The items of a list; a lone value is a list of one. */
    List<Node> items() {
        return value instanceof Items(List<Node> items) ? items : List.of(this);
    }
}
