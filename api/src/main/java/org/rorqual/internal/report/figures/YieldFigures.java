package org.rorqual.internal.report.figures;

import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.Outcome;

/** The figures behind a fish stock's reference points: its recruitment curve, its yield curve, and the Kobe plot. */
public record YieldFigures(Outcome result) {
    public List<Figure> all() {
        if (Rows.of(result, "recruitment").isEmpty()) {
            return List.of();
        }
        return Rows.of(result, "yield-curve").isEmpty()
                ? List.of(recruitment())
                : List.of(recruitment(), yields(), kobe());
    }

    private double point(String name) {
        Rows row = Rows.of(result, "reference-points").by("name").get(name);
        return row == null ? Double.NaN : row.get("value")[0];
    }

    private Figure recruitment() {
        Glossary glossary = Glossary.of(result);
        Rows data = Rows.of(result, "recruitment");
        Rows curve = Rows.of(result, "recruitment-curve");
        return Figure.of(
                "recruitment",
                "The recruitment curve, with the years of recruitment that it was fitted to.",
                new Panel("", glossary.axis("SSB"), glossary.axis("recruits"))
                        .fromOrigin()
                        .points("", data.get("SSB"), data.get("recruits"), 0)
                        .line("", curve.get("SSB"), curve.get("recruits"), Panel.BLACK)
                        .years(data.get("SSB"), data.get("recruits"), data.get("year")));
    }

    private Figure yields() {
        Rows curve = Rows.of(result, "yield-curve");
        double reach = Arrays.stream(curve.get("F")).max().orElseThrow();
        Rows simulated = Rows.of(result, "long-run").where("F", rate -> rate <= reach);
        return Figure.of(
                "yield",
                "The catch that each constant F gives in the long run.",
                new Panel("", Glossary.of(result).axis("F"), Glossary.of(result).axis("catch"))
                        .fromZero()
                        .line("Equilibrium", curve.get("F"), curve.get("catch"), Panel.BLACK)
                        .points("Simulated", simulated.get("F"), simulated.get("catch"), 0)
                        .line("Fmsy", new double[] {point("Fmsy"), point("Fmsy")}, new double[] {0, point("MSY")}, 1)
                        .line(
                                "Fcurrent",
                                new double[] {point("Fcurrent"), point("Fcurrent")},
                                new double[] {0, point("MSY")},
                                2));
    }

    private Figure kobe() {
        Rows past = Rows.of(result, "past");
        return new Kobe(past.get("year"), past.get("SSB"), past.get("F"))
                .over("Bmsy", point("Bmsy"), "Fmsy", point("Fmsy"), "the deterministic Fmsy and Bmsy");
    }
}
