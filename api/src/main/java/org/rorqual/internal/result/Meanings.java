package org.rorqual.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.study.Study;
import org.rorqual.model.Quantity;

/**
 * What a result's names stand for.
 *
 * @param lastYear the year of {@code [last]}
 * @param otherEnds by series, its last year or age where that is another
 * @param fUnit "fbar" or "largest"
 * @param limit the projection's, if the file gives it as a number
 */
public record Meanings(
        Optional<Integer> lastYear,
        Optional<Map<String, Integer>> otherEnds,
        Optional<List<Integer>> fbarAges,
        Optional<List<Integer>> currentYears,
        Optional<String> fUnit,
        Optional<Map<String, String>> units,
        Optional<Number> limit) {
    /** Those that follow from the model, and the model file's own. */
    public static Meanings of(StockModel model, Optional<Study> study) {
        List<Quantity> all = model.quantities();
        Optional<Integer> last = IntStream.range(0, all.size())
                .filter(i ->
                        model.role(i) == Role.TRAJECTORY && !all.get(i).labels().isEmpty())
                .mapToObj(i -> all.get(i).labels().getLast())
                .findFirst();
        Map<String, Integer> others = new LinkedHashMap<>();
        all.stream()
                .filter(each -> !each.labels().isEmpty()
                        && !last.equals(Optional.of(each.labels().getLast())))
                .forEach(each -> others.put(each.name(), each.labels().getLast()));
        var fishing = model.coverage().fishing();
        return new Meanings(
                last,
                last.map(_ -> others),
                fishing.map(own -> own.fbarAges()),
                fishing.map(own -> own.currentYears()),
                fishing.map(own -> own.byFbar() ? "fbar" : "largest"),
                study.map(Study::units),
                study.flatMap(own -> own.setting(List.of("projection", "limit")))
                        .filter(Number.class::isInstance)
                        .map(Number.class::cast));
    }
}
