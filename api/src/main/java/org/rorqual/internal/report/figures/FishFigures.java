package org.rorqual.internal.report.figures;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.report.Context;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The figures that only a fish stock has. */
record FishFigures(Outcome result, List<Figure> figures) {
    private static final double LARGEST_BUBBLE = 9;

    void draw() {
        if (!result.tableNames().contains("f-at-age")) {
            return;
        }
        Rows pairs = Rows.of(result, "ssb-recruits");
        Glossary glossary = Glossary.of(result);
        figures.add(Figure.of(
                "ssb-recruits",
                "Recruits against the spawning biomass that bore them, labelled with the year of spawning.",
                new Panel("", glossary.axis("SSB"), glossary.axis("recruits"))
                        .fromOrigin()
                        .points("", pairs.get("SSB"), pairs.get("recruits"), 0)
                        .years(pairs.get("SSB"), pairs.get("recruits"), pairs.get("year"))));
        figures.add(perRecruit());
        figures.add(Figure.grid(
                "at-age",
                "Catch and fishing mortality by age and year. The area of a circle is proportional to the value.",
                List.of(
                        bubbles(
                                "Catch (" + Context.of(result).unit("numbers").orElse("numbers") + ")",
                                Rows.of(result, "catch-at-age")),
                        bubbles("Fishing mortality", Rows.of(result, "f-at-age"))),
                2,
                360));
    }

    private Figure perRecruit() {
        Rows curves = Rows.of(result, "per-recruit");
        double most = Arrays.stream(curves.get("yield")).max().orElse(1);
        Panel panel = new Panel("", Glossary.of(result).axis("F"), "Share of the greatest")
                .yRange(0, 1)
                .line(
                        "Yield",
                        curves.get("F"),
                        Arrays.stream(curves.get("yield"))
                                .map(value -> value / most)
                                .toArray(),
                        0)
                .line("Spawners", curves.get("F"), curves.get("share_of_unfished"), 1);
        Map<String, Rows> estimates = Rows.of(result, "estimates").by("name");
        int colour = 2;
        for (String name : List.of("F0.1", "Fmax", "Fcurrent")) {
            double rate = estimates.containsKey(name) ? estimates.get(name).get("value")[0] : Double.NaN;
            panel.line(
                    name,
                    new double[] {rate, rate},
                    new double[] {0, 1},
                    name.equals("Fcurrent") ? Panel.BLACK : colour++);
        }
        return Figure.of(
                "per-recruit",
                "Yield and spawning biomass per recruit, at the current selectivity."
                        + (Context.of(result).byFbar()
                                ? ""
                                : " The reference points and Fcurrent are the highest F at age, and not Fbar."),
                panel);
    }

    private static Panel bubbles(String title, Rows table) {
        List<String> ages = table.columns().subList(1, table.columns().size());
        double most = ages.stream()
                .flatMapToDouble(age -> Arrays.stream(table.get(age)))
                .max()
                .orElseThrow();
        double[] years = table.get("year");
        int first = Integer.parseInt(ages.getFirst().substring(3));
        double[] x = ages.stream().flatMapToDouble(_ -> Arrays.stream(years)).toArray();
        double[] y = IntStream.range(0, x.length)
                .map(i -> first + i / years.length)
                .asDoubleStream()
                .toArray();
        double[] values = ages.stream()
                .flatMapToDouble(age -> Arrays.stream(table.get(age)))
                .toArray();
        return new Panel(title, "Year", "Age (years)")
                .yRange(first - 0.4, first + ages.size() - 0.6)
                .bubbles(x, y, values, most, Math.clamp(0.25 * Figure.WIDE / years.length, 4, LARGEST_BUBBLE));
    }
}
