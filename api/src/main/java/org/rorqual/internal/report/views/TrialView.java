package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FishSummary;
import org.rorqual.internal.report.figures.FutureFigures;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a trial: one row for each option, and how catch trades against risk. */
public final class TrialView implements View {
    private static final Map<String, String> HEADINGS = Map.of(
            "mean_catch",
            "catch",
            "total_catch",
            "total catch",
            "AAV",
            "AAV %",
            "ever_below_limit",
            "risk %",
            "failed",
            "failed %");

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        AdviceView.sayNote(json, digest);
        for (Map<String, Object> tuned : Digest.objects(json.get("tuning"))) {
            String cell = Digest.text(tuned.get("scenario"));
            digest.say("Tuned" + (cell.isEmpty() ? "" : " at " + cell) + ": " + tuned.get("key") + " = "
                    + AdviceView.withError(Json.asNumber(tuned.get("value")), Json.asNumber(tuned.get("error")))
                    + " gives "
                    + tuned.get("quantity") + " = " + Numeral.of(Json.asNumber(tuned.get("reached"))) + ".");
        }
        AdviceView.describeRun(json, " in some year", digest);
        AdviceView.sayUnits(result, digest);
        List<String> statistics = Rows.of(result, "options").columns().stream()
                .filter(column -> column.endsWith("_error"))
                .map(column -> column.substring(0, column.length() - "_error".length()))
                .filter(name -> !name.endsWith("_risk"))
                .toList();
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Map<String, Object> option : result.table("options")) {
            Map<String, Object> row = new LinkedHashMap<>(option);
            for (String name : statistics) {
                double scale = HEADINGS.getOrDefault(name, "").endsWith("%") ? 100 : 1;
                double value = scale * Json.asNumber(option.get(name));
                // A constant quota varies by the solver's tolerance.
                row.put(
                        name,
                        scale == 100 && Math.abs(value) < 1e-6
                                ? Numeral.of(0)
                                : AdviceView.withError(value, scale * Json.asNumber(option.get(name + "_error"))));
            }
            rows.add(row);
        }
        digest.say(
                "AAV is the catch's mean change from year to year. Final and lowest are of the true stock; failed counts assessments.");
        digest.show(Block.of(
                "From " + json.get("advice_year") + " to " + json.get("last_year")
                        + (AdviceView.isSimulated(json) ? ": means, with Monte Carlo errors in brackets" : ""),
                rows,
                Stream.concat(
                                Stream.of("option="),
                                statistics.stream().map(name -> name + "=" + HEADINGS.getOrDefault(name, name)))
                        .toList()));
        digest.show(Risks.of(result, json));
        digest.show(Block.of("The options", result.table("options"), "option=", "rule="));
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return Stream.of(
                        List.of(tradeOff(result)),
                        new FutureFigures(result, json).all(true),
                        FishSummary.ofAdvice(result)
                                .map(fish -> fish.figures(""))
                                .orElse(List.of()))
                .flatMap(List::stream)
                .toList();
    }

    private static Figure tradeOff(Outcome result) {
        Rows options = Rows.of(result, "options");
        String caught = options.columns().contains("mean_catch") ? "mean_catch" : "total_catch";
        boolean hasRisk = Arrays.stream(options.get("ever_below_limit")).anyMatch(Double::isFinite);
        String cost = hasRisk ? "ever_below_limit" : "lowest";
        var panel = new Panel(
                        "",
                        hasRisk ? "Share of simulations that fall below the limit" : "Lowest stock",
                        (caught.equals("mean_catch") ? "Mean catch" : "Total catch") + " ("
                                + Glossary.of(result).term("catch").unit() + ")")
                .fromOrigin();
        for (int i = 0; i < options.rows().size(); i++) {
            Rows own = new Rows(List.of(options.rows().get(i)));
            panel.points(
                    i < 16 ? Digest.text(own.rows().getFirst().get("option")) : "", own.get(cost), own.get(caught), i);
        }
        return Figure.wide(
                "trade-off",
                "Each option's catch against " + (hasRisk ? "its risk." : "its lowest stock."),
                panel,
                340);
    }
}
