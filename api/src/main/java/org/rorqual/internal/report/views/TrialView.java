package org.rorqual.internal.report.views;

import java.util.Arrays;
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
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Outcome;

/** Shows a trial: one row for each option, and how catch trades against risk. */
public record TrialView(Outcome result, AdviceFindings found) implements View {
    private static final Map<String, String> HEADINGS = Map.of(
            "mean_catch",
            "catch",
            "total_catch",
            "total catch",
            "AAV",
            "AAV %",
            "ever_below_limit",
            "risk %",
            "highest_risk",
            "risk %",
            "failed",
            "failed %");

    @Override
    public void summarise(Digest digest) {
        var advice = new AdviceView(result, found);
        advice.sayNote(digest);
        advice.describeRun(advice.isByWorstYear() ? " in the worst year" : " in some year", digest);
        RobustnessView.of(result, found)
                .ifPresentOrElse(
                        grid -> {
                            grid.summarise(digest);
                            advice.showRules(digest);
                        },
                        () -> {
                            showMeans(digest);
                            advice.showRisks(digest);
                            advice.showRules(digest);
                        });
    }

    private void showMeans(Digest digest) {
        List<String> statistics = Rows.of(result, "options").columns().stream()
                .filter(column -> column.endsWith("_error"))
                .map(column -> column.substring(0, column.length() - "_error".length()))
                .filter(name -> !name.endsWith("_risk"))
                .map(name -> name.equals("ever_below_limit") ? found.risk() : name)
                .toList();
        var table = AdviceView.byOption(Rows.of(result, "options"));
        for (String name : statistics) {
            String heading = HEADINGS.getOrDefault(name, name);
            double scale = HEADINGS.containsKey(name) && heading.endsWith("%") ? 100 : 1;
            // A constant quota varies by the solver's tolerance.
            table.add(
                    heading,
                    row -> scale == 100 && Math.abs(scale * Rows.number(row, name)) < 1e-6
                            ? Numeral.of(0)
                            : AdviceView.withError(
                                    scale * Rows.number(row, name), scale * Rows.number(row, name + "_error")));
        }
        digest.say(
                "AAV is the catch's mean change from year to year. Final and lowest are of the true stock; failed counts assessments.");
        digest.show(table.under("From " + found.adviceYear() + " to "
                + found.projected().orElseThrow().lastYear()
                + (found.isSimulated() ? ": means, with Monte Carlo errors in brackets" : "")));
    }

    @Override
    public Block assumptions() {
        return new AdviceView(result, found).assumptions();
    }

    @Override
    public List<Figure> figures() {
        return RobustnessView.of(result, found)
                .map(grid -> Stream.concat(
                                Stream.of(grid.figure()),
                                ofOptions().stream()
                                        .map(figure -> figure.onRequestIf(
                                                found.options().size() > FutureFigures.MOST_PANELS)))
                        .toList())
                .orElseGet(this::ofOptions);
    }

    private List<Figure> ofOptions() {
        return Stream.of(
                        List.of(tradeOff()),
                        new FutureFigures(result, found).all(true),
                        FishSummary.ofAdvice(result, found)
                                .map(fish -> fish.figures(""))
                                .orElse(List.of()))
                .flatMap(List::stream)
                .toList();
    }

    private Figure tradeOff() {
        Rows options = Rows.of(result, "options");
        String caught = options.columns().contains("mean_catch") ? "mean_catch" : "total_catch";
        boolean hasRisk = options.hasNumbers("ever_below_limit");
        String cost = hasRisk ? found.risk() : "lowest";
        var panel = new Panel(
                        "",
                        hasRisk
                                ? "Share of simulations "
                                        + (new AdviceView(result, found).isByWorstYear()
                                                ? "below the limit in the worst year"
                                                : "that fall below the limit")
                                : "Lowest stock",
                        (caught.equals("mean_catch") ? "Mean catch" : "Total catch") + " ("
                                + Glossary.of(result).term("catch").unit() + ")")
                .fromOrigin();
        for (int i = 0; i < options.rows().size(); i++) {
            Rows own = new Rows(List.of(options.rows().get(i)));
            panel.points(i < 16 ? Rows.text(own.rows().getFirst(), "option") : "", own.get(cost), own.get(caught), i);
        }
        if (hasRisk) {
            // Options without risk stand clear of the frame.
            double most =
                    Arrays.stream(options.get(cost)).filter(Double::isFinite).reduce(0.06, Math::max);
            panel.xRange(-0.001 * most, most)
                    .guide(
                            "",
                            0.05,
                            0,
                            0.05,
                            Arrays.stream(options.get(caught))
                                    .filter(Double::isFinite)
                                    .reduce(0, Math::max));
        }
        return Figure.wide(
                "trade-off",
                "Each option's catch against " + (hasRisk ? "its risk. The dashed line is 5%." : "its lowest stock."),
                panel,
                340);
    }
}
