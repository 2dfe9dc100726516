package org.rorqual.internal.report;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Meanings;

/** A result's {@link Meanings} in words. Where its fits differ in one, the words stay general. */
public final class Context {
    static final Context NONE = new Context(Map.of(), Map.of());

    private static final String DIFFERS = "differs";

    private final Map<String, Object> labels;
    private final Map<String, Object> divisors;

    private Context(Map<String, Object> labels, Map<String, Object> divisors) {
        this.divisors = divisors;
        this.labels = labels;
    }

    public static Context of(Map<String, Object> json) {
        Map<String, Object> labels = Json.asObject(json.get(Meanings.KEY));
        Stream.of("scenarios", "formulations")
                .flatMap(key -> Digest.objects(json.get(key)).stream())
                .filter(fit -> fit.getOrDefault("failure", "").equals(""))
                .forEach(fit -> labels.replaceAll((key, value) -> agrees(fit, key, value) ? value : DIFFERS));
        return new Context(labels, Json.asObject(json.get("weights_divided_by")));
    }

    private static boolean agrees(Map<String, Object> fit, String key, Object value) {
        if (key.equals("units")) {
            return !fit.containsKey("file");
        }
        // A trial's cells have no labels of their own. A stored fit's numbers come back in other types.
        return fit.containsKey("failure")
                ? String.valueOf(Json.asObject(fit.get(Meanings.KEY)).get(key)).equals(value.toString())
                : Json.asObject(fit.get("values")).keySet().stream().noneMatch(varied -> varied.endsWith(key));
    }

    /** The year or age that {@code [last]} stands for in a series. */
    Optional<String> last(String series) {
        return Optional.ofNullable(
                        Json.asObject(labels.get("other_ends")).getOrDefault(series, labels.get("last_year")))
                .filter(end -> end instanceof Number && !Objects.equals(labels.get("other_ends"), DIFFERS))
                .map(Digest::text);
    }

    /** The file's word for its "numbers", "weight" or "biomass". */
    public Optional<String> unit(String of) {
        return Optional.ofNullable(Json.asObject(labels.get("units")).get(of)).map(Digest::text);
    }

    /** The unit of the "weights" or "catch_weights": as they were written, over what their format divides them by. */
    String weight(String key) {
        return unit("weight").orElse("weight")
                + (divisors.containsKey(key) ? " / " + Text.number(Json.asNumber(divisors.get(key))) : "");
    }

    /** The unit of numbers times those weights. */
    String biomass(String key) {
        return unit("biomass").orElse(unit("numbers").orElse("numbers") + " times " + weight(key));
    }

    /** Such as " of ages 3-5", or nothing. */
    public String fbarAges() {
        List<String> ages = Json.asList(labels.get("fbar_ages")).stream()
                .map(Digest::text)
                .distinct()
                .toList();
        return ages.isEmpty()
                ? ""
                : ages.stream().collect(Collectors.joining("-", ages.size() > 1 ? " of ages " : " of age ", ""));
    }

    /** Whether reference points and advice are an Fbar. */
    public boolean byFbar() {
        return "fbar".equals(labels.get("f_unit"));
    }

    /** What their F is. */
    public String rate() {
        return byFbar()
                ? "Fbar" + fbarAges()
                : DIFFERS.equals(labels.get("f_unit")) ? "F in each fit's unit" : "Highest F at age";
    }

    /** Whether a year is one of those whose mean F is Fcurrent. */
    public boolean isCurrent(double year) {
        List<Object> years = Json.asList(labels.get("current_years"));
        return !years.isEmpty() && year >= Json.asNumber(years.getFirst()) && year <= Json.asNumber(years.getLast());
    }

    /** The limit that the file gives as a number; NaN without one. */
    public double limit() {
        return Json.asNumber(labels.get("limit"));
    }
}
