package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.FishSurvey;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.FishData.Series;

/**
 * The catch or a survey as the files have it, which is how SAM counts fleets, whatever a model file cuts or switches off.
 *
 * @param number from 1, which is the catch; 0 for a fleet that has none
 * @param lastAge at most the stock's
 * @param byAge whether it counts fish by age, and does not give one number for the whole stock
 * @param survey what the model file keeps of it; empty for the catch
 */
record FiledFleet(String name, int number, int firstAge, int lastAge, boolean byAge, Optional<FishSurvey> survey) {
    static List<FiledFleet> all(FishFile file, FishStock stock) {
        Span ages = stock.ages();
        List<FiledFleet> fleets = new ArrayList<>(List.of(
                new FiledFleet(StateSpaceSpecification.CATCH, 1, ages.first(), ages.last(), true, Optional.empty())));
        file.data.indices.stream()
                .collect(Collectors.groupingBy(series -> series.survey, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, columns) -> {
                    Optional<FishSurvey> kept = stock.surveys().stream()
                            .filter(survey -> survey.name().equals(name))
                            .findFirst();
                    Span filed = columns.stream()
                            .filter(series -> !series.ages.isEmpty())
                            .map(series -> new Span(series.ages.getFirst(), series.ages.getFirst()))
                            .reduce(kept.map(FishSurvey::ages).orElse(new Span(1, 0)), Span::with)
                            .between(ages.first(), ages.last());
                    boolean byAge = kept.map(survey -> survey.unit() == FishSurvey.Unit.NUMBERS
                                    && !survey.columns().getFirst().ages().equals(ages))
                            .orElse(filed.count() > 0);
                    fleets.add(new FiledFleet(name, fleets.size() + 1, filed.first(), filed.last(), byAge, kept));
                });
        return fleets;
    }

    /**
     * For a configuration with so many rows. If it was made for the fleets in use, and not for all in the files, a number could
     * mean either of two surveys, so those go by name alone.
     */
    static List<FiledFleet> asConfigured(List<FiledFleet> all, int rows) {
        return rows == all.size()
                        || rows != all.stream().filter(FiledFleet::isUsed).count()
                ? all
                : all.stream()
                        .sorted(Comparator.comparing(fleet -> !fleet.isUsed()))
                        .map(own -> new FiledFleet(
                                own.name, own.isCatch() ? 1 : 0, own.firstAge, own.lastAge, own.byAge, own.survey))
                        .toList();
    }

    boolean fits(int age) {
        return isCatch() || survey.filter(own -> own.ages().has(age)).isPresent();
    }

    /** Whether a configuration has a row for it. */
    boolean isConfigured() {
        return number > 0 || isUsed();
    }

    private boolean isUsed() {
        return isCatch() || survey.isPresent();
    }

    boolean isCatch() {
        return number == 1;
    }

    /** Its key in a table by fleet: its name as written in any file, or else its number. */
    String keyIn(Section table, List<FiledFleet> all) {
        List<String> own = table.keys().stream()
                .filter(key -> Series.plain(key).equals(name)
                        || (number > 0
                                && key.equals(Integer.toString(number))
                                && all.stream().noneMatch(other -> other.name.equals(key))))
                .toList();
        if (own.size() > 1) {
            table.allow(own.getLast());
            table.problem(own.getLast(), "and " + own.getFirst() + " are the same fleet; give it once");
        }
        return own.isEmpty() ? name : own.getFirst();
    }
}
