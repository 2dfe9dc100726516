package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.report.Context;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FishSummary;
import org.rorqual.internal.report.figures.FutureFigures;
import org.rorqual.internal.report.figures.LimitFigures;
import org.rorqual.internal.report.figures.YieldFigures;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows advice: the catch and the risk under each option first, then what was assumed, and the reference points. */
public final class AdviceView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        sayNote(json, digest);
        new WhaleLead(result, json).sayTo(digest);
        if (!Rows.of(result, "options").isEmpty()) {
            int year = (int) Json.asNumber(json.get("advice_year"));
            describeRun(json, "", digest);
            sayUnits(result, digest);
            digest.show(options(result, json, year));
            digest.show(simulated(result, json, year));
            digest.show(Risks.of(result, json));
            digest.show(Block.of("The options", result.table("options"), "option=", "rule="));
        }
        showGrounds(result, digest);
    }

    static void sayNote(Map<String, Object> json, Digest digest) {
        if (json.get("note") instanceof String note && !note.isEmpty()) {
            digest.say(note);
        }
    }

    /** Says how the simulations began, and what the risks refer to. */
    static void describeRun(Map<String, Object> json, String when, Digest digest) {
        Map<String, Object> tally = Json.asObject(json.get("simulations"));
        Map<String, Object> judged = Json.asObject(json.get("judged_by"));
        String start = switch (Digest.text(json.get("start"))) {
            case "normal" -> ", each from its own normal draw about the fit";
            case "bootstrap" -> ", each from its own bootstrap replicate";
            case "posterior" -> ", each from its own posterior draw";
            default -> ", all from the same stock, whose own uncertainty is not in the risks";
        };
        digest.say(
                Json.asNumber(tally.get("requested")) == 0
                        ? "The deterministic run to " + json.get("last_year") + " alone, without simulations or risks."
                        : tally.get("run") + " simulations to " + json.get("last_year") + start + "; "
                                + (Json.asNumber(tally.get("failed")) > 0
                                        ? tally.get("failed") + " more failed to start; "
                                        : "")
                                + "seed " + Json.asObject(json.get("settings")).get("seed") + ".");
        double limit = Json.asNumber(judged.get("limit"));
        if (isSimulated(json)) {
            digest.say(
                    Double.isNaN(limit)
                            ? "There is no projection.limit, so no risk is given."
                            : "Risk is the share of them with " + judged.get("series") + " below " + Numeral.of(limit)
                                    + when + ".");
        }
    }

    static boolean isSimulated(Map<String, Object> json) {
        return Json.asNumber(Json.asObject(json.get("simulations")).get("run")) > 0;
    }

    /** A fish stock's tables have several units, and no room for them. */
    static void sayUnits(Outcome result, Digest digest) {
        Context context = Context.of(result.tree());
        if (Rows.of(result, "past").rows().stream().anyMatch(row -> row.containsKey("F"))) {
            digest.say(context.unit("biomass")
                            .map(unit -> "Catch and SSB are in " + unit + ". ")
                            .orElse("") + "The unit of F: " + context.rate().replace("Highest", "the highest") + ".");
        }
    }

    private static String shown(Map<String, Object> json, String name, int year) {
        return (name.equals("F") && Context.of(json).byFbar() ? "Fbar" : name) + " "
                + (name.equals("catch") || name.equals("F") ? year : year + 1);
    }

    private static List<String> series(Outcome result) {
        return Rows.of(result, "options").columns().stream()
                .filter(column -> column.endsWith("_mean"))
                .map(column -> column.substring(0, column.length() - "_mean".length()))
                .toList();
    }

    private static Object percent(double share) {
        return Double.isNaN(share) ? (Object) Double.NaN : new Numeral(Numeral.toPlaces(100 * share, 1) + "%");
    }

    private static Block options(Outcome result, Map<String, Object> json, int year) {
        String change = Json.asObject(json.get("judged_by")).get("size") + "_change%";
        List<String> columns = new ArrayList<>(List.of("option="));
        series(result).forEach(name -> columns.add(name + "=" + shown(json, name, year)));
        columns.add("change");
        if (Arrays.stream(Rows.of(result, "options").get("below_limit")).anyMatch(Double::isFinite)) {
            columns.addAll(
                    List.of("below_limit=risk " + (year + 1), "ever_below_limit=risk to " + json.get("last_year")));
        }
        List<Map<String, Object>> rows = Rounding.byCell(result.table("options"));
        for (int i = 0; i < rows.size(); i++) {
            Map<String, Object> exact = result.table("options").get(i);
            rows.get(i).put("change", percent(Json.asNumber(exact.get(change)) / 100));
            for (String risk : List.of("below_limit", "ever_below_limit")) {
                rows.get(i).put(risk, percent(Json.asNumber(exact.get(risk))));
            }
        }
        return Block.of("Catch options for " + year + ", in the run without deviations", rows, columns);
    }

    private static Block simulated(Outcome result, Map<String, Object> json, int year) {
        List<String> columns = new ArrayList<>(List.of("option="));
        series(result)
                .forEach(name -> columns.addAll(
                        List.of(name + "_mean=" + shown(json, name, year) + ": mean", name + "_median=median")));
        return Block.of(
                "Catch options for " + year + ", in the simulations",
                isSimulated(json) ? Rounding.byCell(result.table("options")) : List.of(),
                columns);
    }

    /** A value to the digits that its Monte Carlo error leaves. */
    static Numeral withError(double value, double error) {
        if (!(error > 0 && Double.isFinite(value + error))) {
            return Numeral.of(value);
        }
        int places = Numeral.places(value, value - 4 * error, value + 4 * error);
        return new Numeral(Numeral.toPlaces(value, places) + " (" + Numeral.toPlaces(error, places) + ")");
    }

    private static void showGrounds(Outcome result, Digest digest) {
        Glossary glossary = Glossary.of(result);
        List<Map<String, Object>> points = Rows.of(result, "reference-points").rows();
        boolean simulated = points.stream().anyMatch(row -> Json.asNumber(row.get("error")) > 0);
        digest.show(Block.of(
                "Reference points and limits" + (simulated ? ", with Monte Carlo errors in brackets" : ""),
                points.stream()
                        .map(row -> Json.object(
                                "name", Digest.text(row.get("name")),
                                "value", withError(Json.asNumber(row.get("value")), Json.asNumber(row.get("error"))),
                                "meaning", glossary.describe(Digest.text(row.get("name")))))
                        .toList(),
                "name=",
                "value",
                "meaning="));
    }

    @Override
    public List<Block> pageTables(Outcome result) {
        return FishSummary.ofAdvice(result).map(fish -> fish.table("")).stream().toList();
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return Stream.of(
                        FishSummary.ofAdvice(result)
                                .map(fish -> fish.figures(""))
                                .orElse(List.of()),
                        new FutureFigures(result, json).all(false),
                        new YieldFigures(result).all(),
                        new LimitFigures(result).all())
                .flatMap(List::stream)
                .toList();
    }
}
