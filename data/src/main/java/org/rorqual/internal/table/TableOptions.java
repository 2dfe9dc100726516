package org.rorqual.internal.table;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Text;

/**
 * How to read one table. An empty string leaves a choice to be detected.
 *
 * @param columns for a standard column name, the heading that this table uses
 * @param ownColumns those of them that were set for this very table, so that it must have them
 * @param unit the animals that one unit of a count or an estimate stands for; 0 to take it from the headings
 * @param ignored the headings of columns to leave out
 * @param resultsIn what the model file says that numbers of fish are in, such as "thousands"
 * @param served hears of each setting that finds what it names: {@link #SHEET}, a standard column's name, or {@link #ignoreOf}
 */
public record TableOptions(
        String sheet,
        String encoding,
        String decimal,
        boolean middleAges,
        boolean emptyIsZero,
        boolean missingYearsAreZero,
        Map<String, String> columns,
        Set<String> ownColumns,
        double unit,
        List<String> ignored,
        String resultsIn,
        Consumer<String> served) {
    public static final String SHEET = "sheet";

    public static final TableOptions DEFAULT =
            new TableOptions("", "", "", false, false, false, Map.of(), Set.of(), 0, List.of(), "", _ -> {});

    /** A copy that has this unit, unless it has one already. */
    public TableOptions orUnit(double fallback) {
        return with(missingYearsAreZero, unit > 0 ? unit : fallback, served);
    }

    public TableOptions withMissingYearsAsZero() {
        return with(true, unit, served);
    }

    TableOptions heardBy(Consumer<String> listener) {
        return with(missingYearsAreZero, unit, listener);
    }

    private TableOptions with(boolean yearsAreZero, double otherUnit, Consumer<String> listener) {
        return new TableOptions(
                sheet,
                encoding,
                decimal,
                middleAges,
                emptyIsZero,
                yearsAreZero,
                columns,
                ownColumns,
                otherUnit,
                ignored,
                resultsIn,
                listener);
    }

    /** Names one heading of {@code ignore} as a setting. */
    public static String ignoreOf(String heading) {
        return "ignore's " + Text.quoted(heading);
    }

    boolean ignores(String heading) {
        List<String> found = ignored.stream().filter(heading::equalsIgnoreCase).toList();
        found.forEach(each -> served.accept(ignoreOf(each)));
        return !found.isEmpty();
    }

    /** The way to leave out some more columns. */
    Doubt.Way ignoring(String meaning, List<String> headings) {
        return new Doubt.Way(
                meaning,
                "ignore",
                Stream.concat(ignored.stream(), headings.stream())
                        .distinct()
                        .map(Text::quoted)
                        .collect(Collectors.joining(", ", "[", "]")));
    }
}
