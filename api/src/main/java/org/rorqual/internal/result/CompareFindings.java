package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;

/** The findings of a comparison. */
public record CompareFindings(List<String> headline, List<Scenario> scenarios) {
    static final String INCOMPARABLE =
            "Objectives are not comparable between groups: their data, weights or penalties differ. Compare them only within one comparable_group, or use "
                    + Message.flag("rank") + ".";

    /**
     * What sets a row apart, besides its name.
     *
     * @param values those of a grid's keys
     */
    public record Case(
            String description, Optional<String> file, Optional<String> leftOut, Optional<Map<String, Object>> values)
            implements Mapper.Inline {
        public Map<String, Object> varied() {
            return values.orElse(Map.of());
        }
    }

    public record Ranked(double aic, double deltaAic, Number parameters, String notRanked) implements Mapper.Inline {}

    public record Scenario(
            String scenario, Case about, Optional<Integer> comparableGroup, Optional<Ranked> ranked, Fitted fit) {}

    public record Line(String name, Case about, FitRecord stored) {}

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
        boolean ranked = base.stored.fit().rank().isPresent();
        List<FitRecord> founders = new ArrayList<>();
        List<Scenario> scenarios = new ArrayList<>();
        for (Line line : lines) {
            Fitted fit = variants.add(line.name, line.stored);
            Optional<Integer> group = Optional.empty();
            if (fit.failure().isEmpty()) {
                group = Optional.of(1
                        + (int) founders.stream()
                                .takeWhile(founder -> !founder.comparable(line.stored))
                                .count());
                if (group.get() > founders.size()) {
                    founders.add(line.stored);
                }
            }
            scenarios.add(new Scenario(
                    line.name,
                    line.about,
                    group,
                    fit.rank()
                            .map(own -> new Ranked(
                                    own.aic(), own.aic() - base.stored.fit().aic(), own.parameters(), own.notRanked())),
                    fit));
        }
        List<String> warnings = new ArrayList<>();
        List<String> unranked = lines.stream()
                .filter(line -> !line.stored.fit().notRanked().isEmpty())
                .map(line -> line.name.contains(",") ? "'" + line.name + "'" : line.name)
                .toList();
        if (!unranked.isEmpty()) {
            warnings.add("These cannot be ranked, and are fitted as " + Message.MODEL_FILE + " has them: "
                    + Text.some(unranked)
                    + ". Their objectives say nothing about which is better; not_ranked gives each one's reason.");
        }
        if (!ranked && founders.size() > 1) {
            warnings.add(INCOMPARABLE);
        }
        warnings.addAll(base.about.values.isPresent() ? gathered(lines) : variants.warnings());
        // Besides what the file asks for, show the estimates that only some scenarios have.
        Set<String> ofBase = lines.stream()
                .map(line -> line.stored.fit().estimates().keySet())
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElse(Set.of());
        List<String> headline = variants.union(Fitted::estimates, report).stream()
                .filter(name -> report.isEmpty() || report.contains(name) || !ofBase.contains(name))
                .toList();
        List<Map<String, Object>> cells =
                scenarios.stream().map(each -> cells(each, profiled)).toList();
        List<String> keys = new ArrayList<>(List.of("scenario", "description"));
        Stream.of("file", "left_out").filter(cells.getFirst()::containsKey).forEach(keys::add);
        base.about.varied().keySet().forEach(key -> keys.add("vary." + key));
        keys.add("comparable_group");
        keys.addAll(ranked ? Mapper.columns(Ranked.class) : List.of());
        profiled.stream()
                .distinct()
                .forEach(name -> keys.addAll(List.of(name + ".profile_lower", name + ".profile_upper")));
        return Findings.of(
                new CompareFindings(headline, scenarios),
                List.of(variants.table("comparison", keys, cells, report), variants.trajectories),
                warnings,
                !founders.isEmpty());
    }

    /** A row's keys, with those that it nests as the table names them. */
    private static Map<String, Object> cells(Scenario row, List<String> profiled) {
        Map<String, Object> cells = Mapper.tree(row);
        row.about.varied().forEach((key, value) -> cells.put("vary." + key, value));
        profiled.forEach(name -> row.fit
                .profile(name)
                .ifPresent(limits -> cells.putAll(
                        Map.of(name + ".profile_lower", limits.lower(), name + ".profile_upper", limits.upper()))));
        return cells;
    }

    /** A warning without its numbers. */
    static String kind(String warning) {
        return warning.replaceAll("(?<![\\w.\\[])(-?\\d[\\d.e-]*(, )?)+", "#");
    }

    /** A grid's warnings repeat from cell to cell, so those that differ only in their numbers are given once. */
    private static List<String> gathered(List<Line> lines) {
        Map<String, String> first = new LinkedHashMap<>();
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Line line : lines) {
            String failure = line.stored.fit().failure().replace("\n", "; ");
            for (String warning :
                    failure.isEmpty() ? line.stored.fit().warnings() : List.of("The fit failed: " + failure)) {
                String kind = kind(warning);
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
