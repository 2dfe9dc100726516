package org.rorqual.internal.report;

import static org.rorqual.internal.report.Digest.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows the scenarios side by side. */
public final class CompareView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        List<Map<String, Object>> rows = result.table("comparison");
        if (rows.getFirst().containsKey("aic")) {
            ranking(rows, digest);
        } else {
            digest.say("Objectives can be compared only within a group.");
        }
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

    private static void ranking(List<Map<String, Object>> rows, Digest digest) {
        digest.say("The lowest AIC is the best supported. Differences under 2 mean little.");
        digest.show(Block.of(
                "Ranking",
                rows.stream()
                        .filter(row -> text(row.get("not_ranked")).isEmpty())
                        .sorted(Comparator.comparingDouble(row -> Json.asNumber(row.get("aic"))))
                        .toList(),
                "scenario",
                "delta_aic=AIC less the base case's",
                "aic=AIC",
                "parameters",
                "description"));
        List<Map<String, Object>> others = rows.stream()
                .filter(row -> !text(row.get("not_ranked")).isEmpty())
                .toList();
        if (!others.isEmpty()) {
            digest.show(Block.of("Not ranked", others, "scenario", "not_ranked=because"));
        }
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return Overlays.of(result, "scenario");
    }
}
