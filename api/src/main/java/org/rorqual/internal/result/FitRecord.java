package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.rorqual.internal.model.Voice;

/**
 * All that a table of several fits shows of one, without its model, so that a checkpoint can hold it.
 *
 * @param data equal for two fits whose objectives are comparable at equal weights
 */
public record FitRecord(Fitted fit, List<Point> trajectories, String data, double[] weights) {
    /** A row is text, whose JSON names what it holds. */
    public static final Layout LAYOUT = Layout.of(List.of("fit record 1"), List.of(), List.of(), Map.of());

    public record Point(String quantity, int at, double value) {}

    /** A row's text. The trajectories are each one's length. */
    public record Stored(Map<String, Object> fit, String data, Map<String, Integer> trajectories) {}

    public static FitRecord of(Outcome outcome, boolean withTrajectories) {
        Fit fitted = outcome.fitted();
        List<String> warnings = fitted == null ? List.of() : fitted.warnings();
        Optional<Fit> sound =
                Optional.ofNullable(fitted).filter(_ -> outcome.failure().isEmpty());
        var fit = new Fitted(
                sound.isPresent() && sound.get().best().converged(),
                outcome.failure(),
                warnings,
                sound.map(own -> FitSummary.of(own, own.refitter(), FitFindings.usual(own))),
                sound.map(own -> Preamble.Scope.of(own.formulation().model())).orElse(Preamble.Scope.WHOLE),
                sound.map(own -> Meanings.of(own.formulation().model(), Optional.empty())),
                Optional.empty(),
                Optional.empty());
        if (fitted == null || sound.isEmpty()) {
            return new FitRecord(fit, List.of(), "", new double[0]);
        }
        Refitter at = fitted.refitter();
        return new FitRecord(
                fit,
                fitted.formulation().catalog().elements(Role.TRAJECTORY).stream()
                        .filter(_ -> withTrajectories)
                        .map(element -> new Point(element.name(), element.label(), at.value(element)))
                        .toList(),
                fitted.formulation().model().facts().key(),
                fitted.best().weights());
    }

    /** Whether two objectives are the same function of the same data, so that their difference means something. */
    boolean comparable(FitRecord other) {
        return weights.length == other.weights.length
                && IntStream.range(0, weights.length).allMatch(i -> Math.abs(weights[i] - other.weights[i]) < 1e-5)
                && data.equals(other.data);
    }

    private FitRecord with(Fitted other) {
        return new FitRecord(other, trajectories, data, weights);
    }

    public FitRecord ranked(Ranking.Rank rank) {
        Number parameters = rank.whyNot().isEmpty() ? (Number) rank.parameters() : (Number) Double.NaN;
        return with(fit.ranked(new Fitted.Rank(rank.aic(), parameters, rank.whyNot())));
    }

    public FitRecord unprofiled(String name, String reason) {
        return with(fit.profiled(
                name,
                new ProfileFindings.Limits(
                        Optional.empty(), Double.NaN, Double.NaN, Optional.empty(), Optional.of(reason)),
                Stream.of("There are no profile limits: " + reason + ".")));
    }

    public FitRecord profiled(String name, Profile profile) {
        return with(fit.profiled(
                name,
                ProfileFindings.Limits.of(profile.intervals().getFirst()),
                profile.warnings().stream().map(warning -> "In the profile of " + name + ": " + warning)));
    }

    /** The row's text is a JSON object. Its values are the weights, and then each point's year or age and its value. */
    public Row toRow(int key) {
        Map<String, Integer> lengths = new LinkedHashMap<>();
        trajectories.forEach(point -> lengths.merge(point.quantity, 1, Integer::sum));
        return Row.ofText(
                key,
                Json.write(Mapper.tree(new Stored(Mapper.tree(fit), data, lengths)), Voice.DEFERRED),
                DoubleStream.concat(
                                Arrays.stream(weights),
                                trajectories.stream().flatMapToDouble(point -> DoubleStream.of(point.at, point.value)))
                        .toArray());
    }

    public static FitRecord of(Row row) {
        Stored stored = Mapper.read(Stored.class, Json.read(row.text(), "the checkpoint"));
        List<String> quantities = new ArrayList<>();
        stored.trajectories.forEach((quantity, length) -> quantities.addAll(Collections.nCopies(length, quantity)));
        double[] values = row.values();
        int first = values.length - 2 * quantities.size();
        return new FitRecord(
                Mapper.read(Fitted.class, stored.fit),
                IntStream.range(0, quantities.size())
                        .mapToObj(i ->
                                new Point(quantities.get(i), (int) values[first + 2 * i], values[first + 2 * i + 1]))
                        .toList(),
                stored.data,
                Arrays.copyOf(values, first));
    }
}
