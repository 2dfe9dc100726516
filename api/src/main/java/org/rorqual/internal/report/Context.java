package org.rorqual.internal.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Mapper;
import org.rorqual.internal.result.Meanings;
import org.rorqual.internal.result.Outcome;

/** A result's {@link Meanings} in words. Where its fits differ in one, the words stay general. */
public final class Context {
    static final Context NONE = new Context(Mapper.read(Stated.class, Map.of()));

    /** What any result says of its names, and of the fits or cells that it sets side by side. */
    public record Stated(
            Meanings labels, Map<String, Double> weightsDividedBy, List<Case> scenarios, List<Case> formulations) {}

    /** A trial's cell is no fit: it has the values of its keys, but no failure or labels. */
    public record Case(Optional<String> failure, Optional<String> file, Map<String, Object> values, Meanings labels) {}

    private final Meanings labels;
    private final Map<String, Double> divisors;
    private final List<Case> cases;

    private Context(Stated stated) {
        labels = stated.labels;
        divisors = stated.weightsDividedBy;
        cases = Stream.concat(stated.scenarios.stream(), stated.formulations.stream())
                .filter(each -> each.failure.orElse("").isEmpty())
                .toList();
    }

    public static Context of(Outcome result) {
        return new Context(Mapper.read(Stated.class, result.tree()));
    }

    /** Takes the key that changes the meaning in a grid. */
    private boolean differs(String key, Function<Meanings, Optional<?>> label) {
        return label.apply(labels).isPresent()
                && cases.stream()
                        .anyMatch(each -> each.failure.isPresent()
                                ? !label.apply(each.labels).equals(label.apply(labels))
                                : each.values.keySet().stream().anyMatch(varied -> varied.endsWith(key)));
    }

    private <T> Optional<T> shared(String key, Function<Meanings, Optional<T>> label) {
        return label.apply(labels).filter(_ -> !differs(key, label::apply));
    }

    /** The year or age that {@code [last]} stands for in a series. */
    Optional<String> last(String series) {
        return shared("other_ends", Meanings::otherEnds)
                .flatMap(
                        ends -> Optional.ofNullable(ends.get(series)).or(() -> shared("last_year", Meanings::lastYear)))
                .map(Digest::text);
    }

    /** The file's word for its "numbers", "weight" or "biomass". */
    public Optional<String> unit(String of) {
        return labels.units()
                .filter(_ -> cases.stream().allMatch(each -> each.file.isEmpty()))
                .map(units -> units.get(of));
    }

    /** The unit of the "weights" or "catch_weights": as they were written, over what their format divides them by. */
    String weight(String key) {
        return unit("weight").orElse("weight")
                + (divisors.containsKey(key) ? " / " + Text.number(divisors.get(key)) : "");
    }

    /** The unit of numbers times those weights. */
    String biomass(String key) {
        return unit("biomass").orElse(unit("numbers").orElse("numbers") + " times " + weight(key));
    }

    /** Such as " of ages 3-5", or nothing. */
    public String fbarAges() {
        List<String> ages = shared("fbar_ages", Meanings::fbarAges).orElse(List.of()).stream()
                .map(Digest::text)
                .distinct()
                .toList();
        return ages.isEmpty()
                ? ""
                : ages.stream().collect(Collectors.joining("-", ages.size() > 1 ? " of ages " : " of age ", ""));
    }

    /** Whether reference points and advice are an Fbar. */
    public boolean byFbar() {
        return shared("f_unit", Meanings::fUnit).equals(Optional.of("fbar"));
    }

    /** What their F is. */
    public String rate() {
        return byFbar()
                ? "Fbar" + fbarAges()
                : differs("f_unit", Meanings::fUnit) ? "F in each fit's unit" : "Highest F at age";
    }

    /** Whether a year is one of those whose mean F is Fcurrent. */
    public boolean isCurrent(double year) {
        return shared("current_years", Meanings::currentYears)
                .filter(years -> !years.isEmpty() && year >= years.getFirst() && year <= years.getLast())
                .isPresent();
    }

    /** The limit that the file gives as a number; NaN without one. */
    public double limit() {
        return shared("limit", Meanings::limit).map(Number::doubleValue).orElse(Double.NaN);
    }
}
