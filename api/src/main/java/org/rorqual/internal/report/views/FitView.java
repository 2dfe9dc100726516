package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FitFigures;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.EstimateTables;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.FitSummary;
import org.rorqual.internal.result.FitSummary.Estimated;
import org.rorqual.internal.result.Outcome;

/** Shows a fit: the estimates, the optima and the diagnostics. */
public record FitView(Outcome result, FitFindings found) implements View {
    @Override
    public void summarise(Digest digest) {
        FitSummary fit = found.fit();
        digest.say((result.usable() ? "Converged" : "NOT CONVERGED (" + fit.stop() + ")") + "; objective "
                + Digest.objective(fit.objective()) + "." + source());
        // A trajectory's limits are always at 95%.
        new EstimateTables<>(result, Estimated.class, "estimates", found.level() == 0.95 ? "trajectories" : "")
                .with("SE", row -> EstimateTables.spread(row.se()))
                .show(digest, "estimate", found.level());
        EstimateTables.sayWithheld(digest, found.withheld());
        digest.show(new TextTable<>(fit.components().entrySet())
                .add("", Map.Entry::getKey)
                .add("", part -> Rounding.likelihood(part.getValue()))
                .under("Objective by component"));
        optima(digest, "Optima found, at the best one's weights", result.table("optima"), 2);
        optima(digest, "Optima set aside", result.table("optima-set-aside"), 1);
        found.diagnostics()
                .orElse(Map.of())
                .forEach((name, rows) -> digest.show(Block.of(
                        Character.toUpperCase(name.charAt(0))
                                + name.substring(1).replace('-', ' '),
                        Rounding.byColumn(rows),
                        rows.getFirst().keySet().stream()
                                .map(key -> key + "=" + key.replace('_', ' '))
                                .toList())));
    }

    /** Where the limits come from. */
    private String source() {
        List<String> methods =
                found.fit().estimates().values().stream().map(Estimated::limits).toList();
        if (2 * Collections.frequency(methods, "withheld") > methods.size()) {
            return "";
        }
        if (methods.contains("profile")) {
            return " Intervals are from profiles." + widened(found.calibration());
        }
        return methods.contains("optima")
                ? " Intervals take in the rival optima." + widened(found.calibration())
                : methods.contains("hessian")
                        ? " Intervals are from the standard errors." + widened(found.calibration())
                        : "";
    }

    /** The sentence on what calibration has allowed for, if anything. */
    static String widened(FitFindings.Calibration calibration) {
        List<String> causes = new ArrayList<>();
        if (calibration.sdsr() > 1) {
            causes.add("surveys that scatter beyond their CVs");
        }
        if (calibration.degreesOfFreedom() > 0) {
            causes.add("an estimated sigma");
        }
        return causes.isEmpty()
                ? ""
                : " They are widened by " + Numeral.toPlaces(calibration.factor(), 2) + " for "
                        + String.join(" and ", causes) + ".";
    }

    private static void optima(Digest digest, String heading, List<Map<String, Object>> optima, int least) {
        if (optima.size() >= least) {
            digest.show(Block.of(
                    heading,
                    Rounding.byCell(optima),
                    optima.getFirst().keySet().stream().limit(7).toList()));
        }
    }

    @Override
    public List<Block> pageTables() {
        return FitFigures.fishSummary(result).map(fish -> fish.table("95%")).stream()
                .toList();
    }

    @Override
    public List<Figure> figures() {
        return FitFigures.of(result);
    }
}
