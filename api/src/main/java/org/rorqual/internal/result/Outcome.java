package org.rorqual.internal.result;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Voice;

/** A finished job: the whole JSON object, and the findings behind it. Both hold messages as templates, which the voice renders. */
public record Outcome(Map<String, Object> tree, Findings findings, Voice voice) {
    public Outcome(Map<String, Object> tree, Findings findings) {
        this(tree, findings, Voice.COMMAND_LINE);
    }

    public Outcome in(Voice other) {
        return new Outcome(tree, findings, other);
    }

    public String command() {
        return String.valueOf(tree.get("command"));
    }

    public Preamble preamble() {
        return Mapper.read(Preamble.class, tree);
    }

    /** The command's findings. They are read from the JSON object, which is all that a folder or a host keeps. */
    public <T extends Record> T as(Class<T> type) {
        return Mapper.read(type, Json.asObject(Json.asRead(tree, voice)));
    }

    public boolean usable() {
        return findings.usable();
    }

    public List<String> warnings() {
        return findings.warnings().stream().map(voice::say).toList();
    }

    /** Adds a warning about what came after the JSON object was written. */
    public Outcome withWarning(String warning) {
        return new Outcome(tree, findings.withWarnings(List.of(warning)), voice);
    }

    public String json() {
        return Json.write(tree, voice);
    }

    /** A new copy of the JSON object, in the types that a reader of it gets. */
    public Map<String, Object> parsed() {
        return Json.read(json(), "the result");
    }

    public double number(String... path) {
        Object value = tree;
        for (String key : path) {
            value = value instanceof List<?> list && key.matches("\\d{1,9}") && Integer.parseInt(key) < list.size()
                    ? list.get(Integer.parseInt(key))
                    : value instanceof Map<?, ?> map ? map.get(key) : null;
        }
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        throw new InputException("the result has no number at " + String.join(" / ", path));
    }

    public List<Table> tables() {
        return findings.tables().stream().map(table -> table.in(voice)).toList();
    }

    public List<String> tableNames() {
        return findings.tables().stream().map(Table::name).toList();
    }

    public List<Map<String, Object>> table(String name) {
        return findings.tables().stream()
                .filter(table -> table.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "the result has no table '" + name + "'; it has " + String.join(", ", tableNames())))
                .in(voice)
                .records();
    }
}
