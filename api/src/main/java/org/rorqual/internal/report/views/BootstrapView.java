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
import org.rorqual.internal.result.BootstrapFindings;
import org.rorqual.internal.result.BootstrapFindings.Summary;
import org.rorqual.internal.result.Outcome;

/** Shows a bootstrap: intervals, bands and histograms. */
public record BootstrapView(Outcome result, BootstrapFindings found) implements View {

    @Override
    public void summarise(Digest digest) {
        new EstimateTables<>(result, Summary.class, "summary", "bands")
                .with("CV", row -> EstimateTables.spread(row.cv()))
                .show(digest, "estimate", found.level());
        EstimateTables.sayWithheld(digest, found.withheld());
        digest.tally(
                "Bootstrap replicates",
                found.replicates(),
                result.preamble().chosen().seed());
        String method = found.calibrated()
                ? "Intervals allow for the replicates' bias, and reach at least as far as those of fit."
                : "Intervals are percentiles.";
        varying().values().stream()
                .mapToDouble(row -> Math.max(row.lowerError(), row.upperError()) / (row.upper() - row.lower()))
                .filter(Double::isFinite)
                .max()
                .ifPresent(share -> digest.say(method + " The Monte Carlo error of a limit is at most "
                        + Numeral.toDigits(100 * share, 2) + "% of its interval."));
    }

    private Map<String, Summary> varying() {
        Map<String, Summary> rows = Rows.of(result, "summary").named(Summary.class);
        rows.values().removeIf(row -> !(row.cv() > 1e-6));
        return rows;
    }

    @Override
    public List<Block> pageTables() {
        return FishSummary.of(result, "bands", "summary", "estimate")
                .map(fish -> fish.table(Digest.percent(found.level())))
                .stream()
                .toList();
    }

    @Override
    public List<Figure> figures() {
        Glossary glossary = Glossary.of(result);
        Map<String, Summary> summary = varying();
        Map<String, double[]> values = Rows.of(result, "replicates").columns(List.copyOf(summary.keySet()));
        List<Figure> figures =
                new ArrayList<>(Bands.of(result, "estimate", "Estimate", Digest.percent(found.level()) + " interval"));
        figures.add(Figure.grid(
                "histograms",
                "The bootstrap distributions, without their outer 0.5% on each side. The solid line is the estimate; dashed lines are the limits.",
                summary.entrySet().stream()
                        .sorted(glossary.mainFirst(Map.Entry::getKey))
                        .map(row -> histogram(
                                glossary.label(row.getKey()),
                                row.getValue(),
                                Objects.requireNonNull(values.get(row.getKey()))))
                        .toList(),
                3,
                230));
        return figures;
    }

    private static Panel histogram(String label, Summary summary, double[] values) {
        Histogram histogram = Histogram.of(values);
        Panel panel = histogram.draw(new Panel("", label, "Replicates").fromZero(), 1);
        Stream.of(summary.lower(), summary.upper()).forEach(limit -> panel.guide("", limit, 0, limit, histogram.top()));
        double estimate = summary.estimate();
        return panel.line("", new double[] {estimate, estimate}, new double[] {0, histogram.top()}, Panel.BLACK);
    }
}
