package org.rorqual.internal.result;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One of several fits that stand side by side. One that failed has only its failure and warnings. */
public record Fitted(
        boolean converged,
        String failure,
        List<String> warnings,
        Optional<FitSummary> summary,
        Preamble.Scope scope,
        Optional<Meanings> labels,
        Optional<Rank> rank,
        Optional<Map<String, ProfileFindings.Limits>> profiles)
        implements Mapper.Inline {
    public record Rank(double aic, Number parameters, String notRanked) implements Mapper.Inline {}

    public double objective() {
        return summary.map(FitSummary::objective).orElse(Double.NaN);
    }

    public double aic() {
        return rank.map(Rank::aic).orElse(Double.NaN);
    }

    public String notRanked() {
        return rank.map(Rank::notRanked).orElse("");
    }

    public Map<String, Double> components() {
        return summary.map(FitSummary::components).orElse(Map.of());
    }

    public Map<String, FitSummary.Estimated> estimates() {
        return summary.map(FitSummary::estimates).orElse(Map.of());
    }

    /** All NaN if the fit lacks it. */
    public FitSummary.Estimated estimate(String name) {
        return estimates().getOrDefault(name, FitSummary.Estimated.NONE);
    }

    public Optional<ProfileFindings.Limits> profile(String name) {
        return profiles.map(all -> all.get(name));
    }

    Fitted ranked(Rank own) {
        return new Fitted(converged, failure, warnings, summary, scope, labels, Optional.of(own), profiles);
    }

    Fitted profiled(String name, ProfileFindings.Limits limits, Stream<String> more) {
        Map<String, ProfileFindings.Limits> all = new LinkedHashMap<>(profiles.orElse(Map.of()));
        all.put(name, limits);
        return new Fitted(
                converged,
                failure,
                Stream.concat(warnings.stream(), more).toList(),
                summary,
                scope,
                labels,
                rank,
                Optional.of(all));
    }
}
