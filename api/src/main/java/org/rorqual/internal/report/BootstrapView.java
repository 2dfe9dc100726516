package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.report.Digest.Block;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a bootstrap: percentile intervals, bands and histograms. */
public final class BootstrapView implements View {
    private static final int BINS = 40;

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
        List<Panel> histograms = new ArrayList<>();
        List<Map<String, Object>> summary = result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("cv")) > 1e-6)
                .toList();
        double[][] values =
                new double[summary.size()][result.table("replicates").size()];
        int replicate = 0;
        for (Map<String, Object> row : result.table("replicates")) {
            for (int i = 0; i < values.length; i++) {
                values[i][replicate] =
                        Json.asNumber(row.get(Digest.text(summary.get(i).get("name"))));
            }
            replicate++;
        }
        for (int i = 0; i < values.length; i++) {
            histograms.add(histogram(
                    summary.get(i),
                    Arrays.stream(values[i]).filter(Double::isFinite).sorted().toArray()));
        }
        List<Figure> figures = new ArrayList<>();
        Rows.of(result, "bands")
                .by("quantity")
                .forEach((name, rows) -> figures.add(Figure.of(
                        "band-" + name,
                        Axes.y(name).replaceFirst(" \\(.*", "") + ", with the band of percentile intervals.",
                        new Panel("", "Year", Axes.y(name))
                                .fromZero()
                                .band(rows.get("at"), rows.get("lower"), rows.get("upper"), 0)
                                .line("Estimate", rows.get("at"), rows.get("estimate"), Panel.BLACK)
                                .line("Bootstrap median", rows.get("at"), rows.get("median"), 1))));
        figures.add(Figure.grid(
                "histograms",
                "The bootstrap distributions, without their outer 0.5% on each side. The solid line is the estimate; dashed lines are the limits.",
                histograms,
                3,
                230));
        return figures;
    }

    private static Panel histogram(Map<String, Object> summary, double[] sorted) {
        var panel = new Panel("", Axes.scalar(Digest.text(summary.get("name"))), "Replicates").fromZero();
        if (sorted.length == 0) {
            return panel;
        }
        int tail = sorted.length / 200;
        int bins = Math.clamp((long) Math.sqrt(sorted.length), 5, BINS);
        double least = sorted[tail];
        double width = (sorted[sorted.length - 1 - tail] - least) / bins;
        double[] counts = new double[bins];
        Arrays.stream(sorted, tail, sorted.length - tail)
                .forEach(value -> counts[Math.min(bins - 1, (int) ((value - least) / width))]++);
        double[] x = IntStream.range(0, 2 * bins)
                .mapToDouble(i -> least + width * Math.ceilDiv(i, 2))
                .toArray();
        double[] y =
                IntStream.range(0, 2 * bins).mapToDouble(i -> counts[i / 2]).toArray();
        double top = Arrays.stream(counts).max().orElse(1);
        panel.band(x, new double[x.length], y, 0).line("", x, y, 0);
        Stream.of("lower", "upper")
                .map(side -> Json.asNumber(summary.get(side)))
                .forEach(limit -> panel.guide("", limit, 0, limit, top));
        double estimate = Json.asNumber(summary.get("estimate"));
        return panel.line("", new double[] {estimate, estimate}, new double[] {0, top}, Panel.BLACK);
    }
}
