package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Bands;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FishSummary;
import org.rorqual.internal.report.figures.Histogram;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.EstimateTables;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a bootstrap: intervals, bands and histograms. */
public final class BootstrapView implements View {

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        EstimateTables.show(
                digest,
                result,
                "summary",
                Rows.of(result, "bands"),
                "estimate=estimate",
                Digest.percent(json),
                "cv=CV");
        EstimateTables.sayWithheld(digest, json);
        digest.tally("Bootstrap replicates", json);
        String method = Boolean.TRUE.equals(json.get("calibrated"))
                ? "Intervals allow for the replicates' bias, and reach at least as far as those of fit."
                : "Intervals are percentiles.";
        result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("cv")) > 1e-6)
                .mapToDouble(
                        row -> Math.max(Json.asNumber(row.get("lower_error")), Json.asNumber(row.get("upper_error")))
                                / (Json.asNumber(row.get("upper")) - Json.asNumber(row.get("lower"))))
                .filter(Double::isFinite)
                .max()
                .ifPresent(share -> digest.say(method + " The Monte Carlo error of a limit is at most "
                        + Numeral.toDigits(100 * share, 2) + "% of its interval."));
    }

    @Override
    public List<Block> pageTables(Outcome result) {
        return FishSummary.of(result, "bands", "summary", "estimate")
                .map(fish -> fish.table(Digest.percent(result.tree())))
                .stream()
                .toList();
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        List<Map<String, Object>> summary = result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("cv")) > 1e-6)
                .sorted(Glossary.of(result).mainFirst(row -> Digest.text(row.get("name"))))
                .toList();
        Map<String, double[]> values = Rows.of(result, "replicates")
                .columns(summary.stream()
                        .map(row -> Digest.text(row.get("name")))
                        .toList());
        List<Figure> figures =
                new ArrayList<>(Bands.of(result, "estimate", "Estimate", Digest.percent(json) + " interval"));
        figures.add(Figure.grid(
                "histograms",
                "The bootstrap distributions, without their outer 0.5% on each side. The solid line is the estimate; dashed lines are the limits.",
                summary.stream()
                        .map(row -> histogram(
                                Glossary.of(result),
                                row,
                                Objects.requireNonNull(values.get(Digest.text(row.get("name"))))))
                        .toList(),
                3,
                230));
        return figures;
    }

    private static Panel histogram(Glossary glossary, Map<String, Object> summary, double[] values) {
        Histogram histogram = Histogram.of(values);
        Panel panel = histogram.draw(
                new Panel("", glossary.label(Digest.text(summary.get("name"))), "Replicates").fromZero(), 1);
        Stream.of("lower", "upper")
                .map(side -> Json.asNumber(summary.get(side)))
                .forEach(limit -> panel.guide("", limit, 0, limit, histogram.top()));
        double estimate = Json.asNumber(summary.get("estimate"));
        return panel.line("", new double[] {estimate, estimate}, new double[] {0, histogram.top()}, Panel.BLACK);
    }
}
