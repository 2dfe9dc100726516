package org.rorqual.internal.modelfile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Message;
import org.tomlj.Toml;

/** Says where in a model file the line goes that settles a doubt, since TOML lets no key or table be written twice. */
final class Settlement {
    private static final String KEY = "((?:[\\w-]+|\"[^\"]*\"|'[^']*'|[. \\t])+)";
    private static final Pattern HEADER = Pattern.compile("\\s*\\[" + KEY + "]\\s*(#.*)?");
    private static final Pattern ASSIGNMENT = Pattern.compile(KEY + "=.*");

    private final List<String> lines;
    private final Node base;
    private final ModelFile.Choices choices;

    Settlement(String text, Node base) {
        this(text.lines().toList(), base, new ModelFile.Choices("", Map.of(), Map.of()));
    }

    private Settlement(List<String> lines, Node base, ModelFile.Choices choices) {
        this.lines = lines;
        this.base = base;
        this.choices = choices;
    }

    Settlement under(ModelFile.Choices chosen) {
        return new Settlement(lines, base, chosen);
    }

    /** The refused doubts, each followed by a line for each of its ways. */
    String refusal(List<Doubt> doubts) {
        return doubts.stream()
                .filter(doubt -> doubt.end() == Doubt.End.REFUSED)
                .distinct()
                .flatMap(doubt -> Stream.concat(
                        Stream.of(doubt.text()),
                        doubt.ways().stream().map(way -> "  " + way.meaning() + ", " + step(way))))
                .collect(Collectors.joining("\n"));
    }

    /** Whether the command's own settings would override the file there. */
    private boolean isSet(Doubt.Way way) {
        return choices.settings().keySet().stream().anyMatch(key -> (way.key() + ".").startsWith(key + "."));
    }

    private String step(Doubt.Way way) {
        return isSet(way)
                ? "also set: " + Message.toml(way.key() + " = " + way.value())
                : Message.way(instruction(placed(way)), placed(way));
    }

    /** A key that the scenario touches goes into the scenario, which might otherwise override it. */
    private Doubt.Way placed(Doubt.Way way) {
        String scenario = choices.scenario();
        return base.at(List.of(
                                "scenarios",
                                scenario,
                                Toml.parseDottedKey(way.key()).getFirst()))
                        .isPresent()
                ? new Doubt.Way(
                        way.meaning(), Node.dotted(List.of("scenarios", scenario)) + "." + way.key(), way.value())
                : way;
    }

    private String instruction(Doubt.Way way) {
        List<String> path = Toml.parseDottedKey(way.key());
        List<String> table = List.of();
        List<String> deepest = List.of();
        for (int i = 0; i < lines.size(); i++) {
            Optional<List<String>> header = key(HEADER, lines.get(i));
            table = header.orElse(table);
            if (table.size() < path.size() && Node.startsWith(path, table)) {
                deepest = table.size() > deepest.size() ? table : deepest;
                List<String> written = key(ASSIGNMENT, lines.get(i)).orElse(List.of());
                if (!written.isEmpty() && Node.startsWith(path.subList(table.size(), path.size()), written)) {
                    return "change line " + (i + 1) + " to: " + Node.dotted(written) + " = "
                            + changed(path.subList(0, table.size() + written.size()), way);
                }
            }
        }
        return "add " + (deepest.isEmpty() ? "at the top" : "under [" + Node.dotted(deepest) + "]") + ": "
                + Node.dotted(path.subList(deepest.size(), path.size())) + " = " + way.value();
    }

    /** The value at a path, once the way is laid over the file. */
    private String changed(List<String> path, Doubt.Way way) {
        return base.overlay(Node.override(way.key(), way.value()))
                .at(path)
                .map(Node::toml)
                .orElse(way.value());
    }

    private static Optional<List<String>> key(Pattern form, String line) {
        Matcher found = form.matcher(line);
        try {
            return found.matches() ? Optional.of(Toml.parseDottedKey(found.group(1))) : Optional.empty();
        } catch (IllegalArgumentException partOfValue) {
            return Optional.empty();
        }
    }
}
