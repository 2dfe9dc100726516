package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile.Choices;

/**
 * Lays some choices over a model file. Settings and fixes change the case in hand, which is the base case or the scenario that the
 * user chose. A scenario that a command sets beside that case is laid over them, so that it stays what its name says.
 */
final class Layers {
    static final String SCENARIOS = "scenarios";

    /** The keys of the one case that the choices make. */
    final Node keys;

    final Map<String, Double> fixes;
    private final Choices choices;
    private final Node settings;
    private final Node scenario;

    Layers(Node base, Choices choices) {
        this.choices = choices;
        List<Node> overrides = choices.settings().entrySet().stream()
                .map(setting -> Node.override(setting.getKey(), setting.getValue()))
                .toList();
        UnaryOperator<Node> set = below -> overrides.stream().reduce(below, Node::overlay);
        settings = set.apply(Node.NONE);
        Node edited = set.apply(base);
        scenario = choices.scenario().isEmpty() ? Node.NONE : scenario(edited, base.place(), choices.scenario());
        List<String> path = List.of(SCENARIOS, choices.scenario());
        keys = choices.beside()
                ? edited.overlay(stillOn(scenario, settings))
                : set.apply(base.overlay(base.at(path).orElse(Node.NONE)))
                        .overlay(settings.at(path).orElse(Node.NONE));
        fixes = new LinkedHashMap<>(choices.fixes());
        if (choices.beside()) {
            scenario.leaves().keySet().forEach(own -> fixes.remove(quantity(own)));
        }
    }

    /** The order of settings and of fixes counts too. */
    boolean isOf(Choices other) {
        return choices.equals(other)
                && List.copyOf(choices.settings().keySet())
                        .equals(List.copyOf(other.settings().keySet()))
                && List.copyOf(choices.fixes().keySet())
                        .equals(List.copyOf(other.fixes().keySet()));
    }

    /** Those that are not switched off, in the file's order. */
    static Map<String, Node> scenarios(Node keys) {
        Map<String, Node> tables = new LinkedHashMap<>(
                keys.keys().getOrDefault(SCENARIOS, Node.NONE).keys());
        tables.values().removeIf(Node::isOff);
        return tables;
    }

    private static Node scenario(Node keys, String file, String name) {
        Map<String, Node> all = scenarios(keys);
        Node scenario = all.get(name);
        if (scenario == null) {
            String hint = Text.suggestion(name, all.keySet());
            throw new InputException(file + ": there is no scenario '" + name + "'"
                    + (hint.isEmpty() && !all.isEmpty() ? "; there are " + String.join(", ", all.keySet()) : hint));
        }
        InputException.require(
                scenario.value() instanceof Node.Keys,
                scenario.place() + ": scenarios." + name + " must be a table of the keys that it changes");
        InputException.require(
                !scenario.keys().containsKey(SCENARIOS),
                scenario.place() + ": scenarios." + name + " cannot have scenarios of its own");
        return scenario;
    }

    /** Less the tables that a setting switches off, which a few of their keys could not switch on again. */
    private static Node stillOn(Node table, Node settings) {
        Map<String, Node> kept = new LinkedHashMap<>();
        table.keys().forEach((key, own) -> {
            Node set = settings.keys().getOrDefault(key, Node.NONE);
            if (own.keys().isEmpty() || !set.isOff()) {
                kept.put(key, own.keys().isEmpty() ? own : stillOn(own, set));
            }
        });
        return new Node(new Node.Keys(kept), table.place());
    }

    /** The quantity that a key gives a value, and that a fix would therefore overrule. */
    private static String quantity(List<String> path) {
        return String.join(".", path).replaceFirst("^(fix|mortality)\\.", "");
    }

    /** For each of the scenario's own keys that a setting or a fix also gives, which of the two holds. */
    List<String> clashes() {
        List<String> said = new ArrayList<>();
        scenario.leaves().forEach((path, own) -> {
            boolean fixed = choices.fixes().containsKey(quantity(path));
            boolean kept = keys.at(path).filter(own::equals).isPresent() && !fixes.containsKey(quantity(path));
            boolean set = settings.leaves().keySet().stream()
                    .anyMatch(other -> Node.startsWith(other, path) || Node.startsWith(path, other));
            if (fixed || set) {
                said.add(own.place() + ": the scenario '" + choices.scenario() + "' " + (kept ? "keeps" : "gives up")
                        + " its own " + Node.dotted(path) + " = " + own.toml()
                        + (kept
                                ? "; to change that too, set " + SCENARIOS + "." + Text.key(choices.scenario()) + "."
                                        + Node.dotted(path) + "."
                                : " for what this run sets."));
            }
        });
        return said;
    }
}
