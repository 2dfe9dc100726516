package org.rorqual.internal.report.views;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.SelfTestFindings;
import org.rorqual.internal.result.SelfTestFindings.Summary;

/** Shows a self-test: bias and coverage. */
public record SelfTestView(Outcome result, SelfTestFindings found) implements View {
    @Override
    public void summarise(Digest digest) {
        var table = new TextTable<>(mainFirst())
                .add("", Map.Entry::getKey)
                .add("truth", row -> Numeral.toDigits(row.getValue().truth(), 3))
                .add("mean", row -> Numeral.toDigits(row.getValue().mean(), 3))
                .add("bias %", row -> Numeral.toPlaces(100 * row.getValue().relativeBias(), 1))
                .add("SD", row -> Numeral.toDigits(row.getValue().sd(), 2))
                .add(
                        isOfFitAlone() ? "coverage" : "fit",
                        row -> Numeral.toPlaces(row.getValue().hessianCoverage(), 2));
        if (found.summary().values().stream().anyMatch(row -> row.profileIntervals() > 0)) {
            table.add("profile", row -> Numeral.toPlaces(row.getValue().profileCoverage(), 2));
        }
        if (found.summary().values().stream().anyMatch(row -> row.bootstrapIntervals() > 0)) {
            table.add("bootstrap", row -> Numeral.toPlaces(row.getValue().bootstrapCoverage(), 2));
        }
        digest.show(table.under("Bias, and the coverage of 95% intervals"));
        digest.tally(
                "Simulations", found.replicates(), result.preamble().chosen().seed());
        Glossary.of(result).key(List.copyOf(found.summary().keySet())).ifPresent(digest::say);
    }

    private boolean isOfFitAlone() {
        return found.summary().values().stream()
                .allMatch(row -> row.profileIntervals() + row.bootstrapIntervals() == 0);
    }

    private List<Map.Entry<String, Summary>> mainFirst() {
        return found.summary().entrySet().stream()
                .sorted(Glossary.of(result).mainFirst(Map.Entry::getKey))
                .toList();
    }

    @Override
    public List<Figure> figures() {
        var rows = mainFirst().reversed();
        List<String> names = rows.stream().map(Map.Entry::getKey).toList();
        List<double[]> coverages = Stream.<ToDoubleFunction<Summary>>of(
                        Summary::hessianCoverage, Summary::profileCoverage, Summary::bootstrapCoverage)
                .map(method -> rows.stream()
                        .map(Map.Entry::getValue)
                        .mapToDouble(method)
                        .toArray())
                .toList();
        double least = coverages.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .reduce(0.85, Math::min);
        Panel panel = new Panel("", "Share of 95% intervals that hold the true value", "")
                .rows(names, least - 0.01, 1)
                .guide("", 0.95, -0.5, 0.95, names.size() - 0.5);
        List<String> methods = List.of("Fit", "Profile", "Bootstrap");
        for (int m = 0; m < methods.size(); m++) {
            double offset = isOfFitAlone() ? 0 : 0.2 * (1 - m);
            panel.points(
                    methods.get(m),
                    coverages.get(m),
                    IntStream.range(0, names.size())
                            .mapToDouble(i -> i + offset)
                            .toArray(),
                    m);
        }
        double error = Math.sqrt(0.95 * 0.05 / found.replicates().converged());
        return List.of(Figure.wide(
                "coverage",
                "Coverage in data simulated from the fit. The dashed line is the nominal 0.95, where the Monte Carlo standard error is "
                        + String.format(Locale.ROOT, "%.3f", error) + ".",
                panel,
                140 + (isOfFitAlone() ? 17 : 30) * names.size()));
    }
}
