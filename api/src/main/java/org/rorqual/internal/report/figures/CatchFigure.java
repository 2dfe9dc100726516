package org.rorqual.internal.report.figures;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The catch by year, with the fleets stacked. */
public final class CatchFigure {
    public static final String NAME = "catches";

    private CatchFigure() {}

    public static Figure of(Outcome result) {
        boolean several = List.of("compare", "crosstest").contains(result.command());
        return Figure.of(
                NAME,
                "The catch in each year" + (several ? ", as the first formulation has it." : "."),
                panel(result, "", Glossary.of(result).axis("catch")));
    }

    static Panel panel(Outcome result, String title, String axis) {
        var panel = new Panel(title, "Year", axis).fromZero();
        Map<String, Rows> fleets = Rows.of(result, "catch-by-year").by("fleet");
        Map<Double, Double> stacked = new HashMap<>();
        int colour = 0;
        for (var fleet : fleets.entrySet()) {
            double[] years = fleet.getValue().get("year");
            double[] caught = fleet.getValue().get("catch");
            double[] below = Arrays.stream(years)
                    .map(year -> stacked.getOrDefault(year, 0.0))
                    .toArray();
            double[] above = IntStream.range(0, years.length)
                    .mapToDouble(i -> stacked.merge(years[i], caught[i], Double::sum))
                    .toArray();
            panel.bars(fleets.size() > 1 ? fleet.getKey() : "", years, 1, below, above, colour++);
        }
        return panel;
    }
}
