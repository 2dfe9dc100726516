package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.rorqual.internal.report.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a bootstrap: percentile intervals, bands and histograms. */
public final class BootstrapView implements View {

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.show(Block.of(
                Digest.percent(json) + " percentile intervals, with the Monte Carlo error of each limit",
                result.table("summary"),
                "name=",
                "estimate",
                "mean",
                "cv=CV",
                "lower",
                "upper",
                "lower_error=+-lower",
                "upper_error=+-upper"));
        digest.tally("Bootstrap replicates", json);
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        List<Map<String, Object>> summary = result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("cv")) > 1e-6)
                .toList();
        Map<String, double[]> values = Rows.of(result, "replicates")
                .columns(summary.stream()
                        .map(row -> Digest.text(row.get("name")))
                        .toList());
        List<Figure> figures = new ArrayList<>(
                Bands.of(result, "estimate", "Estimate", Digest.percent(json) + " percentile interval"));
        figures.add(Figure.grid(
                "histograms",
                "The bootstrap distributions, without their outer 0.5% on each side. The solid line is the estimate; dashed lines are the limits.",
                summary.stream()
                        .map(row -> histogram(row, Objects.requireNonNull(values.get(Digest.text(row.get("name"))))))
                        .toList(),
                3,
                230));
        return figures;
    }

    private static Panel histogram(Map<String, Object> summary, double[] values) {
        Histogram histogram = Histogram.of(values);
        Panel panel = histogram.draw(
                new Panel("", Axes.scalar(Digest.text(summary.get("name"))), "Replicates").fromZero(), 1);
        Stream.of("lower", "upper")
                .map(side -> Json.asNumber(summary.get(side)))
                .forEach(limit -> panel.guide("", limit, 0, limit, histogram.top()));
        double estimate = Json.asNumber(summary.get("estimate"));
        return panel.line("", new double[] {estimate, estimate}, new double[] {0, histogram.top()}, Panel.BLACK);
    }
}
