package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.objects;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FitFigures;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.EstimateTables;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a fit: the estimates, the optima and the diagnostics. */
public final class FitView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.say((result.usable() ? "Converged" : "NOT CONVERGED (" + json.get("stop") + ")") + "; objective "
                + Digest.objective(json) + "." + source(result, json));
        // A trajectory's limits are always at 95%.
        EstimateTables.show(
                digest,
                result,
                "estimates",
                Rows.of(result, result.number("level") == 0.95 ? "trajectories" : ""),
                "value=estimate",
                Digest.percent(json),
                "se=SE");
        EstimateTables.sayWithheld(digest, json);
        Map<String, Object> components = Json.asObject(json.get("components"));
        components.replaceAll((_, value) -> Rounding.likelihood(Json.asNumber(value)));
        digest.show(Block.pairs("Objective by component", components));
        optima(digest, "Optima found, at the best one's weights", result.table("optima"), 2);
        optima(digest, "Optima set aside", result.table("optima-set-aside"), 1);
        Json.asObject(json.get("diagnostics"))
                .forEach((name, rows) -> digest.show(Block.of(
                        Character.toUpperCase(name.charAt(0))
                                + name.substring(1).replace('-', ' '),
                        Rounding.byColumn(objects(rows)),
                        objects(rows).getFirst().keySet().stream()
                                .map(key -> key + "=" + key.replace('_', ' '))
                                .toList())));
    }

    /** Where the limits come from. */
    private static String source(Outcome result, Map<String, Object> json) {
        Set<String> methods = Rows.of(result, "estimates").by("limits").keySet();
        if (result.table("estimates").stream()
                                .filter(row -> "withheld".equals(row.get("limits")))
                                .count()
                        * 2
                > result.table("estimates").size()) {
            return "";
        }
        if (methods.contains("profile")) {
            return " Intervals are from profiles." + widened(json);
        }
        return methods.contains("optima")
                ? " Intervals take in the rival optima." + widened(json)
                : methods.contains("hessian") ? " Intervals are from the standard errors." + widened(json) : "";
    }

    /** The sentence on what calibration has allowed for, if anything. */
    static String widened(Map<String, Object> json) {
        Map<String, Object> calibration = Json.asObject(json.get("calibration"));
        List<String> causes = new ArrayList<>();
        if (Json.asNumber(calibration.get("sdsr")) > 1) {
            causes.add("surveys that scatter beyond their CVs");
        }
        if (Json.asNumber(calibration.get("degrees_of_freedom")) > 0) {
            causes.add("an estimated sigma");
        }
        return causes.isEmpty()
                ? ""
                : " They are widened by " + Numeral.toPlaces(Json.asNumber(calibration.get("factor")), 2) + " for "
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
    public List<Block> pageTables(Outcome result) {
        return FitFigures.fishSummary(result).map(fish -> fish.table("95%")).stream()
                .toList();
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return FitFigures.of(result);
    }
}
