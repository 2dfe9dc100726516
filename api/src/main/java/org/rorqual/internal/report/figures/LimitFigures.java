package org.rorqual.internal.report.figures;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The figures of the Catch Limit Algorithm: its posterior, and the data that it was given. */
public record LimitFigures(Outcome result) {
    public List<Figure> all() {
        return Rows.of(result, "cla-limits").isEmpty() ? List.of() : List.of(posterior(), data());
    }

    private Figure posterior() {
        Rows rows = Rows.of(result, "cla-posterior");
        double nominal = Rows.of(result, "cla-limits").get("nominal")[0];
        return Figure.wide(
                "cla-posterior",
                "The Catch Limit Algorithm's posterior of the limit. The dashed line is the nominal limit, at its percentile. The"
                        + " curve starts at the probability, by its own model and priors, that the stock is below 54% of K and so protected.",
                new Panel("", "Limit (whales a year)", "Probability of a limit up to this")
                        .fromZero()
                        .line("", rows.get("limit"), rows.get("probability"), 0)
                        .guide("", nominal, 0, nominal, 1),
                320);
    }

    private Figure data() {
        Rows caught = Rows.of(result, "limit-catches");
        Rows surveys = Rows.of(result, "limit-estimates");
        double[] years = surveys.get("year");
        return Figure.grid(
                "limit-data",
                "What the limits rest on: the catches, and the absolute estimates with their 95% intervals.",
                List.of(
                        new Panel("", "Year", "Catch (whales)")
                                .fromZero()
                                .line("", caught.get("year"), caught.get("catch"), Panel.BLACK),
                        new Panel("", "Year", "Estimate (whales)")
                                .fromZero()
                                .errorBars(years, bound(surveys, -1), bound(surveys, 1), 0)
                                .points("", years, surveys.get("estimate"), 0)),
                2,
                300);
    }

    private static double[] bound(Rows surveys, int side) {
        double[] estimates = surveys.get("estimate");
        double[] cvs = surveys.get("cv");
        return IntStream.range(0, cvs.length)
                .mapToDouble(i -> estimates[i] * StrictMath.exp(side * Normal.Z_95 * cvs[i]))
                .toArray();
    }
}
