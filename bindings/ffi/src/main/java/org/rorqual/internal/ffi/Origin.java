package org.rorqual.internal.ffi;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.result.Json;

/**
 * What a file was in the host, where it has no name.
 *
 * @param key the dotted key that held the table; empty for the model itself
 * @param heading the table's first row
 */
record Origin(String key, List<String> heading) {
    static final Origin MODEL = new Origin("", List.of());

    Map<String, Object> json() {
        return Json.object("key", key, "heading", heading);
    }

    static Origin of(Object json) {
        Map<String, Object> keys = Json.asObject(json);
        return new Origin(
                keys.getOrDefault("key", "").toString(),
                Json.asList(keys.get("heading")).stream().map(Object::toString).toList());
    }
}
