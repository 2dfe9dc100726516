package org.rorqual.internal.report.views;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Outcome;

/** Shows a self-test: bias and coverage. */
public final class SelfTestView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.show(Block.of(
                "Bias, and the coverage of 95% intervals",
                mainFirst(result).stream().map(SelfTestView::rounded).toList(),
                "name=",
                "truth",
                "mean",
                "relative_bias=bias %",
                "sd=SD",
                "hessian_coverage=fit",
                "profile_coverage=profile",
                "bootstrap_coverage=bootstrap"));
        digest.tally("Simulations", json);
        Glossary.of(result)
                .key(List.copyOf(Rows.of(result, "summary").by("name").keySet()))
                .ifPresent(digest::say);
    }

    private static List<Map<String, Object>> mainFirst(Outcome result) {
        return result.table("summary").stream()
                .sorted(Glossary.of(result).mainFirst(row -> Digest.text(row.get("name"))))
                .toList();
    }

    private static Map<String, Object> rounded(Map<String, Object> row) {
        Map<String, Object> rounded = new LinkedHashMap<>(row);
        rounded.replaceAll((key, value) -> !(value instanceof Double number)
                ? value
                : key.endsWith("_coverage")
                        ? Numeral.toPlaces(number, 2)
                        : key.equals("relative_bias")
                                ? Numeral.toPlaces(Double.isFinite(number) ? 100 * number : Double.NaN, 1)
                                : Numeral.toDigits(number, key.equals("sd") ? 2 : 3));
        return rounded;
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        Rows summary = new Rows(mainFirst(result).reversed());
        List<String> names = List.copyOf(summary.by("name").keySet());
        double least = summary.columns().stream()
                .filter(column -> column.endsWith("_coverage"))
                .flatMapToDouble(column -> Arrays.stream(summary.get(column)))
                .filter(Double::isFinite)
                .reduce(0.85, Math::min);
        Panel panel = new Panel("", "Share of 95% intervals that hold the true value", "")
                .rows(names, least - 0.01, 1)
                .guide("", 0.95, -0.5, 0.95, names.size() - 0.5);
        List<String> methods = List.of("Hessian", "Profile", "Bootstrap");
        for (int m = 0; m < methods.size(); m++) {
            double offset = 0.2 * (1 - m);
            panel.points(
                    m == 0 ? "Fit" : methods.get(m),
                    summary.get(methods.get(m).toLowerCase(Locale.ROOT) + "_coverage"),
                    IntStream.range(0, names.size())
                            .mapToDouble(i -> i + offset)
                            .toArray(),
                    m);
        }
        double error = Math.sqrt(0.95 * 0.05 / result.number("replicates", "converged"));
        return List.of(Figure.wide(
                "coverage",
                "Coverage in data simulated from the fit. The dashed line is the nominal 0.95, where the Monte Carlo standard error is "
                        + String.format(Locale.ROOT, "%.3f", error) + ".",
                panel,
                140 + 30 * names.size()));
    }
}
