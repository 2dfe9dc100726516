package org.rorqual.internal.modelfile;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.future.whale.AreaTotals;
import org.rorqual.internal.future.whale.Records;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.survey.CorrelatedErrors.Correlation;
import org.rorqual.internal.stock.Survey;
import org.rorqual.internal.table.CorrelationReader;

/** Reads what a catch limit may use of {@code [surveys]}: the absolute estimates of the whole stock, and their correlations. */
final class RecordsFile {
    private static final String KEY = "correlations";
    private static final String COMBINE = "combine_years";

    private final List<Survey> all;
    private final @Nullable SurveyFile surveys;
    private final List<Survey> absolute;
    private final Map<List<Integer>, Double> correlations = new HashMap<>();
    private final boolean fitted;
    private final Map<List<Integer>, Correlation> pairs = new LinkedHashMap<>();

    /** For a stock without areas. */
    RecordsFile(
            Section root,
            TableFiles files,
            @Nullable SurveyFile surveys,
            Map<String, Double> catchability,
            boolean fitted) {
        this(root, files, surveys, catchability, List.of(), fitted);
    }

    /**
     * Takes the fixed q of each series that is absolute, and the areas that make up the stock.
     *
     * @param surveys null if the file has none
     * @param fitted whether a fit takes the correlations too, and so also those of relative estimates
     */
    RecordsFile(
            Section root,
            TableFiles files,
            @Nullable SurveyFile surveys,
            Map<String, Double> catchability,
            List<String> areas,
            boolean fitted) {
        this.fitted = fitted;
        this.surveys = surveys;
        all = surveys == null
                ? List.of()
                : surveys.lines().stream().map(SurveyFile.Line::survey).toList();
        List<Survey> byArea = all.stream()
                .filter(each -> catchability.containsKey(each.series()))
                .map(each -> new Survey(
                        each.series(),
                        each.area(),
                        each.year(),
                        each.estimate() / catchability.getOrDefault(each.series(), 1.0),
                        each.cv()))
                .sorted(Comparator.comparingInt(Survey::year).thenComparingDouble(each -> -each.cv()))
                .toList();
        Section trial = root.section("trial");
        if (areas.size() > 1) {
            absolute = AreaTotals.of(byArea, areas, trial.integer(COMBINE, AreaTotals.USUAL_YEARS, 0, 100));
        } else {
            absolute = byArea;
            if (trial.has(COMBINE)) {
                trial.problem(COMBINE, "has no use for a stock with one area");
            }
        }
        Section section = root.section("surveys");
        if (surveys != null && section.has(KEY)) {
            files.one(
                            section,
                            KEY,
                            (inputs, name, options) -> CorrelationReader.read(inputs, name, options, this::take))
                    .filter(_ -> !records(new TreeMap<>()).isPositiveDefinite())
                    .ifPresent(_ -> section.problem(
                            KEY, "cannot all hold at once: the covariance of the estimates is not positive definite"));
        }
    }

    /** For a model whose fit takes the estimates to be independent. */
    static void noteCorrelations(Section root, TableFiles files) {
        Section section = root.section("surveys");
        if (section.has(KEY)) {
            files.raise(Doubt.assumed(section.place(KEY)
                    + " serves the Catch Limit Algorithm alone. The fit takes the estimates to be independent."));
        }
    }

    /** Returns why a pair is of no use, if it is not. */
    private Optional<String> take(CorrelationReader.Pair pair) {
        Survey one = named(pair.earlier(), pair.place());
        Survey other = named(pair.later(), pair.place());
        if (one == null || other == null) {
            return Optional.of("of an estimate that " + (fitted ? "is left out" : "no catch limit uses"));
        }
        List<Integer> years = List.of(one.year(), other.year());
        pairs.putIfAbsent(years, new Correlation(one, other, pair.correlation()));
        if (absolute.contains(one) && absolute.contains(other)) {
            correlations.putIfAbsent(years, pair.correlation());
        }
        return Optional.empty();
    }

    List<Correlation> correlations() {
        return List.copyOf(pairs.values());
    }

    /** A year names its absolute estimate, or else, for a fit, its relative one. */
    private @Nullable Survey named(int year, String place) {
        boolean hasAbsolute = absolute.stream().anyMatch(each -> each.year() == year);
        List<Survey> own = (hasAbsolute || !fitted ? absolute : all)
                .stream().filter(each -> each.year() == year).toList();
        int count = own.size();
        InputException.require(
                count < 2,
                place + ": " + year + " has " + count + (hasAbsolute ? " absolute" : " relative")
                        + " estimates, so a year cannot name one of them");
        // A survey table that could not be read has been reported already.
        InputException.require(
                count == 1
                        || all.isEmpty()
                        || all.stream().anyMatch(each -> each.year() == year)
                        || (surveys != null && surveys.hasDropped(year)),
                place + ": the survey table has no estimate of " + year);
        return count == 1 ? own.getFirst() : null;
    }

    Records records(NavigableMap<Integer, Records.Caught> catches) {
        return new Records(catches, absolute, Map.copyOf(correlations));
    }
}
