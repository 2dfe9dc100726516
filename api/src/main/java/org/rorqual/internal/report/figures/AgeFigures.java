package org.rorqual.internal.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The figures of a fit's age compositions. */
record AgeFigures(Outcome result, List<Figure> figures) {
    void draw() {
        compositions();
        rounds();
    }

    private static double[] middleAges(Rows rows) {
        double[] first = rows.get("first_age");
        double[] last = rows.get("last_age");
        return IntStream.range(0, first.length)
                .mapToDouble(i -> (first[i] + last[i]) / 2)
                .toArray();
    }

    private void compositions() {
        List<Panel> bubbles = new ArrayList<>();
        double largest = Arrays.stream(Rows.of(result, "compositions").get("residual"))
                .map(Math::abs)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        Rows.of(result, "compositions").by("fleet").forEach((fleet, rows) -> {
            double most = DoubleStream.concat(Arrays.stream(rows.get("observed")), Arrays.stream(rows.get("predicted")))
                    .max()
                    .orElse(1);
            List<Panel> panels = new ArrayList<>();
            rows.by("year")
                    .forEach((year, own) -> panels.add(new Panel(year, "Age (years)", "Share")
                            .yRange(0, most)
                            .line("", middleAges(own), own.get("predicted"), Panel.BLACK)
                            .points("", middleAges(own), own.get("observed"), 0)));
            figures.add(Figure.grid(
                    "ages-" + fleet,
                    "Observed (points) and predicted (lines) shares of each age group in the catch of the fleet '"
                            + fleet + "'.",
                    panels,
                    4,
                    200));
            bubbles.add(new Panel(fleet, "Year", "Age (years)")
                    .bubbles(
                            rows.get("year"),
                            middleAges(rows),
                            rows.get("residual"),
                            largest,
                            Math.min(12, 5 * Math.sqrt(largest))));
        });
        figures.add(Figure.grid(
                "residuals",
                "Standardised residuals of the age compositions. Filled circles are positive and open ones negative; area is proportional to size.",
                bubbles,
                2,
                420));
    }

    private void rounds() {
        List<Panel> panels = new ArrayList<>();
        Rows all = Rows.of(result, "age-compositions");
        all.by("first_year")
                .forEach((year, rows) -> panels.add(new Panel("From " + year, "Age (years)", "Share")
                        .yRange(0, Arrays.stream(all.get("share")).max().orElse(1))
                        .line("", rows.get("age"), rows.get("share"), 0)));
        figures.add(Figure.grid(
                "age-compositions",
                "The age composition of each round of surveys, with the strata weighted by abundance.",
                panels,
                4,
                210));
    }
}
