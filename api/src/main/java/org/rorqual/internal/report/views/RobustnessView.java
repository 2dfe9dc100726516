package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.Rows.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.Outcome;

/**
 * A grid of whale trials as a catch rule is judged: its usual catch against the lowest depletion that it is likely to cause.
 *
 * @param spreads the mean and the percentiles that the table has, as its columns end
 */
record RobustnessView(Rows rows, List<String> spreads) {
    private static final int MOST_PANELS = 20;
    private static final String LOWEST = "lowest_";

    /** Empty unless there are several whale trials, with simulations and some percentiles. */
    static Optional<RobustnessView> of(Outcome result, AdviceFindings found) {
        Rows rows = Rows.of(result, "robustness");
        if (!rows.hasNumbers(LOWEST + "mean")
                || !found.projected().orElseThrow().judgedBy().series().equals("depletion")) {
            return Optional.empty();
        }
        List<String> spreads = rows.columns().stream()
                .filter(column -> column.startsWith(LOWEST))
                .map(column -> column.substring(LOWEST.length()))
                .toList();
        return Optional.of(new RobustnessView(rows, spreads)).filter(_ -> spreads.size() > 1);
    }

    private boolean isTotal() {
        return rows.has("total_catch_mean");
    }

    private String caught(String spread) {
        return (isTotal() ? "total_catch_" : "mean_catch_") + spread;
    }

    private String middle() {
        return spreads.contains("p50") ? "p50" : "mean";
    }

    private String least() {
        return spreads.get(1);
    }

    private static String inWords(String spread) {
        return spread.equals("mean")
                ? "the mean"
                : spread.equals("p50") ? "the median" : "percentile " + spread.substring(1);
    }

    void summarise(Digest digest) {
        digest.say(
                "Catch is " + inWords(middle()) + " of the " + (isTotal() ? "total catch over K" : "mean yearly catch")
                        + ". Lowest is " + inWords(least()) + " of the lowest depletion.");
        Map<String, Rows> trials = rows.by("scenario");
        var table = new TextTable<>(trials.entrySet()).add("", Map.Entry::getKey);
        DoubleFunction<Numeral> catches = Numeral.alike(Arrays.stream(rows.get(caught(middle()))), 3);
        for (String option : rows.by("option").keySet()) {
            table.add(option + ": catch", trial -> catches.apply(value(trial.getValue(), option, caught(middle()))))
                    .add("lowest", trial -> Numeral.toPlaces(value(trial.getValue(), option, LOWEST + least()), 2));
            if (rows.hasNumbers("ever_below_limit")) {
                table.add(
                        "risk %",
                        trial -> Numeral.toPlaces(100 * value(trial.getValue(), option, "ever_below_limit"), 0));
            }
        }
        if (!rows.by("description").keySet().stream().allMatch(String::isEmpty)) {
            table.add("", trial -> Rows.text(trial.getValue().rows().getFirst(), "description"));
        }
        digest.show(table.under("Catch against lowest depletion"));
    }

    /** NaN if the trial lacks that option. */
    private static double value(Rows trial, String option, String column) {
        return Arrays.stream(trial.by("option").getOrDefault(option, Rows.NONE).get(column))
                .findFirst()
                .orElse(Double.NaN);
    }

    private double most(String column) {
        return DoubleStream.of(rows.get(column)).filter(Double::isFinite).reduce(0, Math::max);
    }

    Figure figure() {
        List<String> options = List.copyOf(rows.by("option").keySet());
        String most = spreads.getLast();
        double right = Math.max(most(LOWEST + most), most("limit"));
        double top = Math.max(most(caught(most)), most(caught(middle())));
        Map<String, Rows> trials = rows.by("scenario");
        List<Panel> panels = new ArrayList<>();
        trials.entrySet().stream().limit(MOST_PANELS).forEach(trial -> {
            double limit = trial.getValue().get("limit")[0];
            var panel = new Panel(
                            trial.getKey(),
                            "Lowest depletion",
                            isTotal() ? "Total catch over K" : "Mean catch (whales)")
                    .xRange(0, 1.05 * right)
                    .yRange(0, 1.05 * top)
                    .guide("", limit, 0, limit, 1.05 * top);
            for (Map<String, Object> row : trial.getValue().rows()) {
                String option = Rows.text(row, "option");
                int colour = options.indexOf(option);
                double[] x = {number(row, LOWEST + middle())};
                double[] y = {number(row, caught(middle()))};
                panel.errorBars(
                                x,
                                new double[] {number(row, caught(least()))},
                                new double[] {number(row, caught(most))},
                                colour)
                        .crossBar(number(row, LOWEST + least()), number(row, LOWEST + most), y[0], colour)
                        .points(option, x, y, colour);
            }
            panels.add(panel);
        });
        return Figure.grid(
                "robustness",
                "Catch against lowest depletion in "
                        + (trials.size() > MOST_PANELS ? "the first " + MOST_PANELS + " trials" : "each trial")
                        + ". A point is " + inWords(middle()) + " of the simulations, and its bars run from "
                        + inWords(least())
                        + " to " + inWords(most) + "."
                        + (rows.hasNumbers("limit") ? " The dashed line is the limit." : "")
                        + " Up and to the right is better.",
                panels,
                panels.size() % 5 == 0 ? 5 : 4,
                260);
    }
}
