package org.rorqual.internal.report.figures;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.RetroFindings;

/** The figures of a retrospective: each peel of Mohn's rho up to its end point, over the band of the fit to all the data. */
public record PeelFigures(Outcome result, RetroFindings found) {
    /** With more peels than this, their end points name them better than a legend. */
    private static final int MOST_NAMED = 8;

    public List<Figure> all() {
        return Rows.of(result, "trajectories").by("quantity").entrySet().stream()
                .sorted(Glossary.of(result).mainFirst(Map.Entry::getKey))
                .map(each -> figure(each.getKey(), each.getValue()))
                .toList();
    }

    private Figure figure(String series, Rows rows) {
        Glossary glossary = Glossary.of(result);
        ScopeNotes coverage = ScopeNotes.of(result);
        RetroFindings.Rho mohns = found.mohnsRho().getOrDefault(series, new RetroFindings.Rho(Double.NaN, List.of()));
        double rho = mohns.rho();
        List<String> termless = mohns.terms().stream()
                .filter(term -> !Double.isNaN(rho) && Double.isNaN(term.term()))
                .map(term -> Integer.toString(term.lastYear()))
                .toList();
        List<Map.Entry<String, Rows>> fits = coverage.complete(series, rows).by("peel").entrySet().stream()
                .filter(peel -> !termless.contains(peel.getKey()))
                .toList();
        Rows band = coverage.complete(
                series, Rows.of(result, "base-trajectories").by("quantity").getOrDefault(series, Rows.NONE));
        Panel panel = new Panel(
                        Double.isNaN(rho) ? "No Mohn's rho" : "Mohn's rho = " + Numeral.toPlaces(rho, 3),
                        "Year",
                        glossary.axis(series))
                .fromZero()
                .band(band.get("at"), band.get("lower"), Bands.cutUpper(band, "value"), Panel.BLACK);
        // The fit to all the data is drawn last, so that no peel hides it.
        for (int i = fits.size() - 1; i >= 0; i--) {
            String year = fits.get(i).getKey();
            Rows own = i == 0 ? fits.get(i).getValue() : upTo(fits.get(i).getValue(), Double.parseDouble(year));
            int colour = i == 0 ? Panel.BLACK : i - 1;
            panel.line(i == 0 || fits.size() <= MOST_NAMED + 1 ? year : "", own.get("at"), own.get("value"), colour);
            if (i > 0 && !own.isEmpty()) {
                Rows end = new Rows(List.of(own.rows().getLast()));
                panel.dots(end.get("at"), end.get("value"), colour);
            }
        }
        return Figure.of(
                "overlay-" + series,
                glossary.title(series)
                        + ", by the last year of data. Each peel ends in a point, and the fit to all the data is black."
                        + (termless.isEmpty() ? "" : " Peels that have no term in Mohn's rho are not drawn.")
                        + coverage.note(series)
                        + FitFigures.bands(band).replace("Bands are 95% intervals", "The band is its 95% interval"),
                panel);
    }

    /** A model that goes on under later catches is only projecting there. */
    private static Rows upTo(Rows rows, double year) {
        return rows.where("at", at -> at <= year);
    }
}
