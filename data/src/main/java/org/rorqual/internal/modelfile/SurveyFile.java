package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Survey;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Columns;

/** The [surveys] table of a model file: the abundance estimates that it selects, and each series' catchability. */
final class SurveyFile {
    /** An estimate with its place in the table, and its school size if the table has them. */
    record Line(Survey survey, String school, String place) {}

    private final Section section;
    private final List<Line> all = new ArrayList<>();
    private final Map<String, Double> catchability = new HashMap<>();
    private List<Line> lines;

    /** Reads the estimates in a fixed order, so that the order of the rows changes no result. */
    SurveyFile(Section root, TableFiles files) {
        section = root.section("surveys");
        Map<Object, String> seen = new HashMap<>();
        Map<String, String> spellings = new HashMap<>();
        UnaryOperator<String> asFirstSpelt =
                name -> spellings.computeIfAbsent(name.toLowerCase(Locale.ROOT), _ -> name);
        double scale = section.number("scale", 1, 1e-9, 1e9);
        files.all(
                        section,
                        "file",
                        (inputs, name, options) -> Columns.read(
                                inputs, name, options, List.of("year"), List.of("estimate", "cv"), entry -> {
                                    String series = entry.label("survey").isEmpty()
                                            ? "survey"
                                            : asFirstSpelt.apply(entry.label("survey"));
                                    String area = entry.label("area").isEmpty()
                                            ? "all"
                                            : asFirstSpelt.apply(entry.label("area"));
                                    var survey = new Survey(
                                            series,
                                            area,
                                            entry.year(),
                                            scale * entry.positive("estimate"),
                                            entry.positive("cv"));
                                    Columns.requireNew(
                                            seen,
                                            List.of(series, area, survey.year(), entry.label("school")),
                                            entry.place(),
                                            "the estimate for " + series + ", " + area + ", " + survey.year());
                                    if (survey.cv() > 5) {
                                        throw new InputException(
                                                entry.place() + ": the cv is " + Text.number(survey.cv())
                                                        + "; give it as a proportion, such as 0.2, or with a % sign");
                                    }
                                    return new Line(survey, entry.label("school"), entry.place());
                                }))
                .forEach(all::addAll);
        all.sort(Comparator.comparing((Line line) -> line.survey().series())
                .thenComparing(line -> line.survey().area())
                .thenComparingInt(line -> line.survey().year())
                .thenComparing(Line::school));
        lines = all;
        leaveOut();
    }

    private List<String> names(Function<Survey, String> field) {
        return all.stream()
                .map(line -> field.apply(line.survey()))
                .distinct()
                .sorted()
                .toList();
    }

    /** The table's own spelling of a name; records a problem if the table lacks it. */
    private String known(Section owner, String key, String name, List<String> names) {
        Optional<String> match = names.stream().filter(name::equalsIgnoreCase).findFirst();
        if (match.isEmpty() && !all.isEmpty()) {
            owner.problem(key, "names '" + name + "', but the survey table has only " + Text.some(names));
        }
        return match.orElse(name);
    }

    private void leaveOut() {
        Node given = section.get("leave_out");
        List<Node> items = given == null || !section.has("leave_out") ? List.of() : given.items();
        for (int i = 0; i < items.size(); i++) {
            Section rule = section.child("leave_out[" + (i + 1) + "]", items.get(i));
            String series = items.get(i).value() instanceof String name ? name : rule.text("series", "");
            String area = rule.text("area", "");
            int year = rule.year("year", -1);
            Predicate<Line> matches = line -> (series.isEmpty()
                            || series.equalsIgnoreCase(line.survey().series()))
                    && (area.isEmpty() || area.equalsIgnoreCase(line.survey().area()))
                    && (year < 0 || year == line.survey().year());
            if (series.isEmpty() && area.isEmpty() && year < 0) {
                section.problem("leave_out", "must list series, or tables such as { series = \"IDCR\", year = 1998 }");
            } else if (!all.isEmpty() && all.stream().noneMatch(matches)) {
                section.problem("leave_out", "has an item, number " + (i + 1) + ", that matches no estimate");
            }
            lines = lines.stream().filter(matches.negate()).toList();
        }
    }

    /** Keeps the areas listed at a key, or all if there are none, and returns them as the table spells them. */
    List<String> keepAreas(Section root, String key) {
        List<String> present = names(Survey::area);
        List<String> listed = root.texts(key).stream()
                .map(area -> known(root, key, area, present))
                .distinct()
                .toList();
        List<String> areas = listed.isEmpty() ? present : listed;
        lines = lines.stream()
                .filter(line -> areas.contains(line.survey().area()))
                .toList();
        return areas;
    }

    void keepUpTo(int lastYear) {
        lines = lines.stream().filter(line -> line.survey().year() <= lastYear).toList();
    }

    /** Reads each series' q, which is 1 unless given, or if it is cleared with {@code false}. */
    void readCatchability() {
        Section q = section.section("q");
        List<String> series = names(Survey::series);
        series.forEach(name -> catchability.put(name, 1.0));
        for (String key : q.keys().stream().filter(q::has).toList()) {
            String name = known(q, key, key, series);
            Double fixed = q.fixedOrEstimated(key, 1.0, 1e-9, 1e9);
            catchability.compute(name, (_, _) -> fixed);
        }
    }

    /** The series in use whose q is estimated. */
    Set<String> relative() {
        return lines.stream()
                .map(line -> line.survey().series())
                .filter(series -> !catchability.containsKey(series))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    Map<String, Double> catchability() {
        return catchability;
    }

    Section section() {
        return section;
    }

    List<Line> lines() {
        return lines;
    }

    /** The estimates, for a model that has no school sizes. */
    List<Survey> surveys() {
        lines.stream()
                .filter(line -> !line.school().isEmpty())
                .findFirst()
                .ifPresent(line -> section.problems.add(
                        line.place() + ": this model takes whole estimates, not ones by school size"));
        return lines.stream().map(Line::survey).toList();
    }

    void requireYears(int first, int last) {
        for (Line line : lines) {
            int year = line.survey().year();
            if (year < first || year > last) {
                section.problems.add(line.place() + ": the survey of " + year + " is "
                        + (year < first
                                ? "before the model's first year, " + first
                                : "after the model's last year, " + last));
            }
        }
    }
}
