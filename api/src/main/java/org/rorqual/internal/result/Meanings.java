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

/** The JSON object that says what a result's names stand for: the year of {@code [last]}, the ages of Fbar, and the units. */
public final class Meanings {
    public static final String KEY = "labels";

    private Meanings() {}

    /** Those that follow from the model. */
    static Map<String, Object> of(StockModel model) {
        Map<String, Object> labels = new LinkedHashMap<>();
        List<Quantity> all = model.quantities();
        IntStream.range(0, all.size())
                .filter(i ->
                        model.role(i) == Role.TRAJECTORY && !all.get(i).labels().isEmpty())
                .mapToObj(i -> all.get(i).labels().getLast())
                .findFirst()
                .ifPresent(year -> {
                    Map<String, Object> others = new LinkedHashMap<>();
                    all.stream()
                            .filter(each -> !each.labels().isEmpty()
                                    && !year.equals(each.labels().getLast()))
                            .forEach(each ->
                                    others.put(each.name(), each.labels().getLast()));
                    labels.putAll(Json.object("last_year", year, "other_ends", others));
                });
        model.coverage()
                .fishing()
                .ifPresent(fishing -> labels.putAll(Json.object(
                        "fbar_ages",
                        fishing.fbarAges(),
                        "current_years",
                        fishing.currentYears(),
                        "f_unit",
                        fishing.byFbar() ? "fbar" : "largest")));
        return labels;
    }

    /** Those, and the model file's own. */
    public static Map<String, Object> of(StockModel model, Optional<Study> study) {
        Map<String, Object> labels = of(model);
        study.ifPresent(own -> {
            labels.put("units", own.units());
            own.setting(List.of("projection", "limit"))
                    .filter(Number.class::isInstance)
                    .ifPresent(limit -> labels.put("limit", limit));
        });
        return labels;
    }
}
