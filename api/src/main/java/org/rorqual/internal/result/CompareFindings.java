package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;

/** The findings of a comparison. */
public final class CompareFindings {
    private static final List<String> RANK_KEYS = List.of("aic", "delta_aic", "parameters", "not_ranked");

    /**
     * One row of the comparison.
     *
     * @param keys its description, and any file, series left out and values of a grid
     */
    public record Line(String name, Map<String, Object> keys, FitRecord fit) {}

    private CompareFindings() {}

    /**
     * Sets the fits side by side.
     *
     * @param lines the base case first
     * @param report the statistics that the model files ask for
     * @param profiled the quantities that have profile limits
     */
    public static Findings of(List<Line> lines, List<String> report, List<String> profiled) {
        var variants = new VariantFindings("scenario");
        Line base = lines.getFirst();
        boolean ranked = base.fit.json().containsKey("aic");
        List<FitRecord> founders = new ArrayList<>();
        for (Line line : lines) {
            Map<String, Object> description = Json.object("scenario", line.name);
            description.putAll(line.keys);
            if (line.fit.failure().isEmpty()) {
                int group = (int) founders.stream()
                        .takeWhile(founder -> !founder.comparable(line.fit))
                        .count();
                if (group == founders.size()) {
                    founders.add(line.fit);
                }
                description.put("comparable_group", 1 + group);
            }
            if (ranked) {
                RANK_KEYS.forEach(key ->
                        description.put(key, line.fit.json().getOrDefault(key, aic(line) - aic(base))));
            }
            variants.add(line.name, line.fit, description, columns(line, profiled));
        }
        List<String> warnings = new ArrayList<>();
        List<String> unranked = lines.stream()
                .filter(line -> !line.fit.json().getOrDefault("not_ranked", "").equals(""))
                .map(line -> line.name.contains(",") ? "'" + line.name + "'" : line.name)
                .toList();
        if (!unranked.isEmpty()) {
            warnings.add("These cannot be ranked, and are fitted as " + Message.MODEL_FILE + " has them: "
                    + Text.some(unranked)
                    + ". Their objectives say nothing about which is better; not_ranked gives each one's reason.");
        }
        if (!ranked && founders.size() > 1) {
            warnings.add(
                    "Objectives are not comparable between groups: their data, weights or penalties differ. Compare them only within one comparable_group, or use "
                            + Message.flag("rank") + ".");
        }
        warnings.addAll(base.keys.containsKey("values") ? gathered(lines) : variants.warnings());
        // Besides what the file asks for, show the estimates that only some scenarios have.
        Set<String> ofBase = lines.stream()
                .map(line -> Json.asObject(line.fit.json().get("estimates")).keySet())
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElse(Set.of());
        List<String> headline = variants.union("estimates", report).stream()
                .filter(name -> report.isEmpty() || report.contains(name) || !ofBase.contains(name))
                .toList();
        List<String> keys = Stream.of(
                        List.of("scenario", "description"),
                        Stream.of("file", "left_out")
                                .filter(base.keys::containsKey)
                                .toList(),
                        columns(base, List.of()).keySet(),
                        List.of("comparable_group"),
                        ranked ? RANK_KEYS : List.<String>of(),
                        columns(new Line("", Map.of(), base.fit), profiled).keySet())
                .flatMap(Collection::stream)
                .toList();
        return new Findings(
                Json.object("headline", headline, "scenarios", variants.fits),
                List.of(variants.table("comparison", keys, report), variants.trajectories),
                warnings,
                !founders.isEmpty());
    }

    private static double aic(Line line) {
        return Json.asNumber(line.fit.json().get("aic"));
    }

    /** What the JSON object nests, as columns of the table. */
    private static Map<String, Object> columns(Line line, List<String> profiled) {
        Map<String, Object> columns = new LinkedHashMap<>();
        Json.asObject(line.keys.get("values")).forEach((key, value) -> columns.put("vary." + key, value));
        for (String name : profiled) {
            Map<String, Object> interval =
                    Json.asObject(Json.asObject(line.fit.json().get("profiles")).get(name));
            for (String side : List.of("lower", "upper")) {
                columns.put(name + ".profile_" + side, Json.asNumber(interval.get(side)));
            }
        }
        return columns;
    }

    /** A grid's warnings repeat from cell to cell, so those that differ only in their numbers are given once. */
    private static List<String> gathered(List<Line> lines) {
        Map<String, String> first = new LinkedHashMap<>();
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Line line : lines) {
            String failure = line.fit.failure().replace("\n", "; ");
            for (String warning : failure.isEmpty() ? line.fit.warnings() : List.of("The fit failed: " + failure)) {
                String kind = warning.replaceAll("(?<![\\w.\\[])(-?\\d[\\d.e-]*(, )?)+", "#");
                first.putIfAbsent(kind, line.name + ": " + warning);
                counts.merge(kind, 1, Integer::sum);
            }
        }
        return counts.entrySet().stream()
                .map(each -> (each.getValue() == 1
                                ? ""
                                : "In " + each.getValue() + " of the " + lines.size() + " fits, such as ")
                        + first.get(each.getKey()))
                .toList();
    }
}
