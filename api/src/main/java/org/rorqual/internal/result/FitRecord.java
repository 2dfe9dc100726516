package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.analysis.profile.Profile;
import org.rorqual.internal.model.Registry.Role;

/**
 * All that a table of several fits shows of one, without its model, so that a checkpoint can hold it.
 *
 * @param json its keys in the result
 * @param data equal for two fits whose objectives are comparable at equal weights
 */
public record FitRecord(Map<String, Object> json, List<Point> trajectories, String data, double[] weights) {
    /** A row is text, whose JSON names what it holds. */
    public static final Layout LAYOUT = Layout.of(List.of("fit record 1"), List.of(), List.of(), Map.of());

    public record Point(String quantity, int at, double value) {}

    public static FitRecord of(Outcome outcome, boolean withTrajectories) {
        Fit fitted = outcome.fitted();
        Map<String, Object> json = Json.object(
                "converged",
                false,
                "failure",
                outcome.failure(),
                "warnings",
                fitted == null ? List.of() : fitted.warnings());
        if (fitted == null || !outcome.failure().isEmpty()) {
            return new FitRecord(json, List.of(), "", new double[0]);
        }
        Refitter at = fitted.refitter();
        json.putAll(FitFindings.summary(fitted, at));
        json.putAll(FitFindings.coverage(fitted.formulation().model()));
        json.put(Meanings.KEY, Meanings.of(fitted.formulation().model()));
        return new FitRecord(
                json,
                fitted.formulation().catalog().elements(Role.TRAJECTORY).stream()
                        .filter(_ -> withTrajectories)
                        .map(element -> new Point(element.name(), element.label(), at.value(element)))
                        .toList(),
                fitted.formulation().model().facts().key(),
                fitted.best().weights());
    }

    public double objective() {
        return Json.asNumber(json.get("objective"));
    }

    String failure() {
        return String.valueOf(json.get("failure"));
    }

    List<String> warnings() {
        return Json.asList(json.get("warnings")).stream().map(Object::toString).toList();
    }

    /** Whether two objectives are the same function of the same data, so that their difference means something. */
    boolean comparable(FitRecord other) {
        return weights.length == other.weights.length
                && IntStream.range(0, weights.length).allMatch(i -> Math.abs(weights[i] - other.weights[i]) < 1e-5)
                && data.equals(other.data);
    }

    private FitRecord with(Map<String, Object> keys) {
        Map<String, Object> more = new LinkedHashMap<>(json);
        more.putAll(keys);
        return new FitRecord(more, trajectories, data, weights);
    }

    public FitRecord ranked(Ranking.Rank rank) {
        return with(Json.object(
                "aic",
                rank.aic(),
                "parameters",
                rank.whyNot().isEmpty() ? (Object) rank.parameters() : (Object) Double.NaN,
                "not_ranked",
                rank.whyNot()));
    }

    private FitRecord warned(String warning) {
        return with(Json.object(
                "warnings",
                Stream.concat(warnings().stream(), Stream.of(warning)).toList()));
    }

    private FitRecord withInterval(String name, Map<String, Object> interval) {
        Map<String, Object> profiles = Json.asObject(json.get("profiles"));
        profiles.put(name, interval);
        return with(Json.object("profiles", profiles));
    }

    public FitRecord unprofiled(String name, String reason) {
        return withInterval(name, Json.object("lower", Double.NaN, "upper", Double.NaN, "failure", reason))
                .warned("There are no profile limits: " + reason + ".");
    }

    public FitRecord profiled(String name, Profile profile) {
        FitRecord record =
                withInterval(name, ProfileFindings.interval(profile.intervals().getFirst()));
        for (String warning : profile.warnings()) {
            record = record.warned("In the profile of " + name + ": " + warning);
        }
        return record;
    }

    /** The row's text is a JSON object. Its values are the weights, and then each point's year or age and its value. */
    public Row toRow(int key) {
        Map<String, Object> lengths = new LinkedHashMap<>();
        trajectories.forEach(point -> lengths.put(point.quantity, 1 + (int) lengths.getOrDefault(point.quantity, 0)));
        return Row.ofText(
                key,
                Json.write(Json.object("fit", json, "data", data, "trajectories", lengths)),
                DoubleStream.concat(
                                Arrays.stream(weights),
                                trajectories.stream().flatMapToDouble(point -> DoubleStream.of(point.at, point.value)))
                        .toArray());
    }

    public static FitRecord of(Row row) {
        Map<String, Object> stored = Json.read(row.text(), "the checkpoint");
        List<String> quantities = new ArrayList<>();
        Json.asObject(stored.get("trajectories"))
                .forEach((quantity, length) ->
                        IntStream.range(0, (int) Json.asNumber(length)).forEach(_ -> quantities.add(quantity)));
        Map<String, Object> fit = Json.asObject(stored.get("fit"));

        double[] values = row.values();
        int first = values.length - 2 * quantities.size();
        return new FitRecord(
                fit,
                IntStream.range(0, quantities.size())
                        .mapToObj(i ->
                                new Point(quantities.get(i), (int) values[first + 2 * i], values[first + 2 * i + 1]))
                        .toList(),
                String.valueOf(stored.get("data")),
                Arrays.copyOf(values, first));
    }
}
