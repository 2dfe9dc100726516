package org.rorqual.internal.report;

import static org.rorqual.internal.report.Digest.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows the scenarios side by side. */
public final class CompareView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.say("Objectives can be compared only within a group.");
        List<Map<String, Object>> rows = result.table("comparison");
        List<String> columns = new ArrayList<>(List.of("scenario"));
        for (Object name : Json.asList(json.get("headline"))) {
            columns.add(text(name));
            if (text(name).matches("M\\d?")) {
                columns.add(name + ".cv=CV");
            }
        }
        columns.addAll(List.of("objective", "comparable_group=group"));
        rows.getFirst().keySet().stream()
                .filter(key -> key.startsWith("objective."))
                .forEach(key -> columns.add(key + "=" + key.substring("objective.".length())));
        digest.show(Block.of("Scenarios", rows, columns));
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return Overlays.of(result, "scenario");
    }
}
