package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.Rows.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.future.Preparation;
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
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.AdviceFindings.Projected;
import org.rorqual.internal.result.Outcome;

/** Shows advice: the catch and the risk under each option first, then what was assumed, and the reference points. */
public record AdviceView(Outcome result, AdviceFindings found) implements View {

    @Override
    public void summarise(Digest digest) {
        sayNote(digest);
        new WhaleLead(result, found).sayTo(digest);
        if (!Rows.of(result, "options").isEmpty()) {
            describeRun("", digest);
            digest.show(options());
            showStart(digest);
            digest.show(simulated());
            showRisks(digest);
            showRules(digest);
        }
        showGrounds(digest);
    }

    @Override
    public Block assumptions() {
        boolean cells = !found.assumptions().isEmpty() && found.scenarios().isPresent();
        return Block.pairs("Assumed" + (cells ? ", in the first cell" : ""), found.assumptions());
    }

    /** The user's note, and what tuning found. */
    void sayNote(Digest digest) {
        if (!found.note().isEmpty()) {
            digest.say(found.note());
        }
        for (AdviceFindings.TunedCell cell : found.tuning().orElse(List.of())) {
            AdviceFindings.Tuned tuned = cell.tuned();
            digest.say(
                    "Tuned" + (cell.scenario().isEmpty() ? "" : " at " + cell.scenario()) + ": " + tuned.key() + " = "
                            + withError(tuned.value(), tuned.error()) + " gives " + tuned.quantity() + " = "
                            + Numeral.of(tuned.reached()) + ".");
        }
    }

    /** Says how the simulations began, what the risks refer to, and the units. */
    void describeRun(String when, Digest digest) {
        Projected run = found.projected().orElseThrow();
        AdviceFindings.Simulations tally = run.simulations();
        String start = switch (run.start()) {
            case "normal" -> ", each from its own normal draw about the fit";
            case "bootstrap" -> ", each from its own bootstrap replicate";
            case "posterior" -> ", each from its own posterior draw";
            case "given" -> ", each from its own iteration or draw of the numbers";
            default -> ", all from the same stock, whose own uncertainty is not in the risks";
        };
        digest.say(
                tally.requested() == 0
                        ? "The deterministic run to " + run.lastYear() + " alone, without simulations or risks."
                        : tally.run() + " simulations to " + run.lastYear() + start + "; "
                                + (tally.failed() > 0 ? tally.failed() + " more failed to start; " : "")
                                + "seed " + result.preamble().chosen().seed() + ".");
        double limit = run.judgedBy().limit();
        if (found.isSimulated()) {
            digest.say(
                    Double.isNaN(limit)
                            ? found.assumptions().containsKey(Preparation.NO_RISKS)
                                    ? "No risks are given: "
                                            + found.assumptions().get(Preparation.NO_RISKS) + "."
                                    : "There is no projection.limit, so no risk is given."
                            : "Risk is the share of them with " + run.judgedBy().series() + " below "
                                    + Numeral.of(limit) + when + ".");
        }
        // A fish stock's tables have several units, and no room for them.
        Context context = Context.of(result);
        if (Rows.of(result, "past").has("F")) {
            digest.say(context.unit("biomass")
                            .map(unit -> "Catch and SSB are in " + unit + ". ")
                            .orElse("") + "The unit of F: " + context.rate().replace("Highest", "the highest") + ".");
        }
    }

    private String shown(String name) {
        return (name.equals("F") && Context.of(result).byFbar() ? "Fbar" : name) + " "
                + (found.adviceYear() + (name.equals("catch") || name.equals("F") ? 0 : 1));
    }

    private List<String> series() {
        return Rows.of(result, "options").columns().stream()
                .filter(column -> column.endsWith("_mean"))
                .map(column -> column.substring(0, column.length() - "_mean".length()))
                .toList();
    }

    private static Object percent(double share) {
        return Double.isNaN(share) ? (Object) Double.NaN : new Numeral(Numeral.toPlaces(100 * share, 1) + "%");
    }

    /** Starts a table with a line for each of some options. */
    static TextTable<Map<String, Object>> byOption(Rows options) {
        return new TextTable<>(options.rows()).add("", row -> Rows.text(row, "option"));
    }

    private Block options() {
        Projected run = found.projected().orElseThrow();
        Rows options = Rows.of(result, "options");
        var table = byOption(options);
        for (String name : series()) {
            table.add(shown(name), row -> Numeral.of(number(row, name)));
            Stream.of("landings", "discards")
                    .filter(part -> name.equals("catch") && options.hasNumbers(part))
                    .forEach(part -> table.add(part, row -> Numeral.of(number(row, part))));
        }
        table.add("change", row -> percent(number(row, run.judgedBy().size() + "_change%") / 100));
        if (options.hasNumbers("advice_change%")) {
            table.add("advice change", row -> percent(number(row, "advice_change%") / 100));
        }
        if (options.hasNumbers("below_limit")) {
            table.add("risk " + (found.adviceYear() + 1), row -> percent(number(row, "below_limit")))
                    .add(
                            (isByWorstYear() ? "highest to " : "risk to ") + run.lastYear(),
                            row -> percent(number(row, found.risk())));
        }
        return table.under("Catch options for " + found.adviceYear() + ", in the run without deviations");
    }

    boolean isByWorstYear() {
        return found.risk().equals("highest_risk");
    }

    /** What a fish stock's options start from: in a line where they share it, and otherwise in a table. */
    private void showStart(Digest digest) {
        Rows options = Rows.of(result, "options");
        var table = byOption(options);
        List<String> shared = new ArrayList<>();
        boolean differs = false;
        for (var start : List.of(
                Map.entry("catch_before", "catch " + (found.adviceYear() - 1)),
                Map.entry("SSB_advice_year", "SSB " + found.adviceYear()))) {
            String column = start.getKey();
            if (options.hasNumbers(column)) {
                table.add(start.getValue(), row -> Numeral.of(number(row, column)));
                shared.add(start.getValue() + " is " + Numeral.of(options.get(column)[0]));
                differs |= Arrays.stream(options.get(column))
                                .mapToObj(Numeral::of)
                                .distinct()
                                .count()
                        > 1;
            }
        }
        if (differs) {
            digest.show(table.under("More of that run"));
        } else if (!shared.isEmpty()) {
            digest.say("Under every option, " + String.join(" and ", shared) + ".");
        }
    }

    private Block simulated() {
        var table = byOption(found.isSimulated() ? Rows.of(result, "options") : Rows.NONE);
        series().forEach(name -> table.add(shown(name) + ": mean", row -> Numeral.of(number(row, name + "_mean")))
                .add("median", row -> Numeral.of(number(row, name + "_median"))));
        return table.under("Catch options for " + found.adviceYear() + ", in the simulations");
    }

    /** ICES's three risks of each option that has any. */
    void showRisks(Digest digest) {
        Rows options = Rows.of(result, "options");
        digest.show(byOption(options.where("highest_risk", Double::isFinite))
                .add("1: mean of the years", row -> inPercent(row, "mean_risk"))
                .add("2: in any year", row -> inPercent(row, "ever_below_limit"))
                .add("3: in the worst year", row -> inPercent(row, "highest_risk"))
                .under("Risk after " + found.adviceYear() + " in %, as ICES's risks 1 to 3"));
    }

    /** Each option in words, and only once if those are the same in all the cells of a grid. */
    void showRules(Digest digest) {
        Rows options = Rows.of(result, "options");
        Rows cells = Rows.of(result, "robustness");
        List<List<String>> rules = IntStream.range(0, cells.rows().size())
                .mapToObj(i -> List.of(
                        Rows.text(cells.rows().get(i), "option"),
                        Rows.text(options.rows().get(i), "rule")))
                .distinct()
                .toList();
        digest.show((!rules.isEmpty() && rules.size() == cells.by("option").size()
                        ? new TextTable<>(rules).add("", List::getFirst).add("", List::getLast)
                        : byOption(options).add("", row -> Rows.text(row, "rule")))
                .under("The options"));
    }

    private static Numeral inPercent(Map<String, Object> option, String name) {
        return withError(100 * number(option, name), 100 * number(option, name + "_error"));
    }

    /** A value to the digits that its Monte Carlo error leaves. */
    static Numeral withError(double value, double error) {
        if (!(error > 0 && Double.isFinite(value + error))) {
            return Numeral.of(value);
        }
        int places = Numeral.places(value, value - 4 * error, value + 4 * error);
        return new Numeral(Numeral.toPlaces(value, places) + " (" + Numeral.toPlaces(error, places) + ")");
    }

    private void showGrounds(Digest digest) {
        Glossary glossary = Glossary.of(result);
        Rows points = Rows.of(result, "reference-points");
        boolean simulated = !points.where("error", error -> error > 0).isEmpty();
        digest.show(new TextTable<>(points.rows())
                .add("", row -> Rows.text(row, "name"))
                .add("value", row -> withError(number(row, "value"), number(row, "error")))
                .add("", row -> glossary.describe(Rows.text(row, "name")))
                .under("Reference points and limits" + (simulated ? ", with Monte Carlo errors in brackets" : "")));
    }

    @Override
    public List<Block> pageTables() {
        return FishSummary.ofAdvice(result, found).map(fish -> fish.table("")).stream()
                .toList();
    }

    @Override
    public List<Figure> figures() {
        return Stream.of(
                        FishSummary.ofAdvice(result, found)
                                .map(fish -> fish.figures(""))
                                .orElse(List.of()),
                        new FutureFigures(result, found).all(false),
                        new YieldFigures(result).all(),
                        new LimitFigures(result).all())
                .flatMap(List::stream)
                .toList();
    }
}
