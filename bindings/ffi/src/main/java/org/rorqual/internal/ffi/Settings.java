package org.rorqual.internal.ffi;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;

/** The JSON options of a call, whose keys must all be known. */
final class Settings {
    final Map<String, Object> json;

    Settings(String text, List<String> known) {
        this(Json.read(text.isBlank() ? "{}" : text, "the options"), known);
    }

    Settings(Map<String, Object> json, List<String> known) {
        this.json = json;
        // A name in R or Python cannot have a hyphen.
        known.stream()
                .filter(key -> key.contains("-") && json.containsKey(key.replace('-', '_')))
                .forEach(key -> json.put(key, Objects.requireNonNull(json.remove(key.replace('-', '_')))));
        for (String key : json.keySet()) {
            if (!known.contains(key) && !key.equals("host")) {
                String near = Text.suggestion(key, known);
                throw new InputException("unknown option '" + key + "'"
                        + (near.isEmpty() ? "; a key of the model goes in 'set'" : near));
            }
        }
    }

    /** The language whose terms the messages take. */
    Host host() {
        return Host.named(text("host"));
    }

    String text(String key) {
        if (json.getOrDefault(key, "") instanceof String text) {
            return text;
        }
        throw new InputException("the option '" + key + "' must be text");
    }

    Map<String, Object> object(String key) {
        if (json.containsKey(key) && !(json.get(key) instanceof Map<?, ?>)) {
            throw new InputException("the option '" + key + "' must be an object of names and values");
        }
        return Json.asObject(json.get(key));
    }
}
