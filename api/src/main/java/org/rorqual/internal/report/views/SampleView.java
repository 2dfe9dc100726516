package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Bands;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.FishSummary;
import org.rorqual.internal.report.figures.Histogram;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.EstimateTables;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a posterior: its summary, the traces, priors against posteriors, pairs, bands and predictive intervals. */
public final class SampleView implements View {
    private static final int MOST_TRACED = 12;
    private static final int MOST_PAIRED = 4;
    private static final int TRACE_POINTS = 300;
    private static final int PAIR_POINTS = 400;

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        Map<String, Object> run = Json.asObject(json.get("diagnostics"));
        digest.say((result.usable() ? "Converged" : "NOT CONVERGED") + ": " + run.get("draws") + " draws in "
                + run.get("chains") + (result.number("diagnostics", "chains") == 1 ? " chain, " : " chains, ")
                + run.get("divergent") + " divergent; seed "
                + Json.asObject(json.get("settings")).get("seed") + ".");
        EstimateTables.show(
                digest,
                result,
                "summary",
                Rows.of(result, "bands"),
                "median=median",
                Digest.percent(json),
                "ess=ESS",
                "rhat=R-hat");
        List<Map<String, Object>> optima = result.table("optima");
        if (optima.size() > 1) {
            digest.show(Block.of(
                    "Draws by the nearest optimum of the fit; chains crossed " + run.get("crossings") + " times",
                    optima.stream().map(SampleView::rounded).toList(),
                    "objective",
                    "share",
                    "expected",
                    "arrivals",
                    "note="));
        }
        Map<String, Object> priors = new LinkedHashMap<>();
        priors(result).forEach((name, prior) -> priors.put(name, prior.describe()));
        digest.show(Block.pairs("Priors", priors));
    }

    private static Map<String, Object> rounded(Map<String, Object> optimum) {
        return Json.object(
                "objective",
                Rounding.likelihood(Json.asNumber(optimum.get("objective"))),
                "share",
                Numeral.toPlaces(Json.asNumber(optimum.get("share")), 3),
                "expected",
                Numeral.toPlaces(Json.asNumber(optimum.get("expected_share")), 3),
                "arrivals",
                Numeral.toPlaces(Json.asNumber(optimum.get("arrivals")), 0),
                "note",
                Boolean.TRUE.equals(optimum.get("set_aside")) ? "set aside by the fit" : "");
    }

    private static Map<String, Prior> priors(Outcome result) {
        Map<String, Prior> priors = new LinkedHashMap<>();
        result.table("priors")
                .forEach(row -> priors.put(
                        Digest.text(row.get("name")),
                        new Prior(
                                Prior.Form.valueOf(Digest.text(row.get("form")).toUpperCase(Locale.ROOT)),
                                Json.asNumber(row.get("first")),
                                Json.asNumber(row.get("second")))));
        return priors;
    }

    /** The traces are what shows why a run has not converged. */
    @Override
    public boolean drawsUnusable() {
        return true;
    }

    @Override
    public List<Block> pageTables(Outcome result) {
        return FishSummary.of(result, "bands", "summary", "median")
                .map(fish -> fish.table(Digest.percent(result.tree())))
                .stream()
                .toList();
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        Glossary glossary = Glossary.of(result);
        Map<String, Prior> priors = priors(result);
        List<String> varying = result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("sd")) > 0)
                .map(row -> Digest.text(row.get("name")))
                .toList();
        List<String> main = Stream.of(
                        varying.stream().filter(glossary::leads),
                        priors.keySet().stream().filter(varying::contains),
                        varying.stream())
                .flatMap(names -> names)
                .distinct()
                .limit(MOST_TRACED)
                .toList();
        Map<String, double[]> draws = Rows.of(result, "draws")
                .columns(Stream.concat(main.stream(), priors.keySet().stream())
                        .distinct()
                        .toList());
        int chains = (int) result.number("diagnostics", "chains");
        List<Figure> figures = new ArrayList<>(
                Bands.of(result, "median", "Posterior median", Digest.percent(json) + " posterior interval"));
        figures.add(Figure.grid(
                "priors",
                "Posteriors (bars) against their priors (dashed lines). A prior is drawn only over the range of the draws.",
                priors.entrySet().stream()
                        .filter(prior -> varying.contains(prior.getKey()))
                        .sorted(glossary.mainFirst(Map.Entry::getKey))
                        .map(prior -> againstPrior(
                                glossary.label(prior.getKey()),
                                prior.getValue(),
                                Objects.requireNonNull(draws.get(prior.getKey()))))
                        .toList(),
                3,
                230));
        figures.add(pairs(
                glossary,
                main.stream().limit(MOST_PAIRED).toList(),
                draws,
                Rows.of(result, "transitions").get("divergent")));
        figures.add(predictions(Rows.of(result, "predicted-surveys"), Digest.percent(json)));
        figures.add(Figure.grid(
                "traces",
                "The chains, each in its own colour and thinned to at most " + TRACE_POINTS
                        + " points. They should overlap, and show no trend.",
                main.stream()
                        .map(name -> trace(name, Objects.requireNonNull(draws.get(name)), chains))
                        .toList(),
                3,
                220));
        return figures;
    }

    private static Panel againstPrior(String name, Prior prior, double[] draws) {
        Histogram histogram = Histogram.of(draws);
        double[] x = IntStream.rangeClosed(0, 80)
                .mapToDouble(i -> histogram.least() + (histogram.most() - histogram.least()) * i / 80)
                .toArray();
        return histogram
                .draw(new Panel("", name, "Density").fromZero().withoutYTicks(), 1 / (draws.length * histogram.width()))
                .line("", x, Arrays.stream(x).map(prior::density).toArray(), 1);
    }

    private static Panel trace(String name, double[] draws, int chains) {
        int length = draws.length / chains;
        int[] kept = IntStream.iterate(0, i -> i < length, i -> i + Math.ceilDiv(length, TRACE_POINTS))
                .toArray();
        var panel = new Panel(name, "Draw", "");
        for (int chain = 0; chain < chains; chain++) {
            int first = chain * length;
            panel.hairline(
                    Arrays.stream(kept).mapToDouble(i -> i + 1).toArray(),
                    Arrays.stream(kept).mapToDouble(i -> draws[first + i]).toArray(),
                    chain);
        }
        return panel;
    }

    private static Figure pairs(
            Glossary glossary, List<String> names, Map<String, double[]> draws, double[] divergent) {
        int[] some = IntStream.iterate(
                        0, i -> i < divergent.length, i -> i + Math.ceilDiv(divergent.length, PAIR_POINTS))
                .toArray();
        int[] failed = IntStream.range(0, divergent.length)
                .filter(i -> divergent[i] > 0)
                .limit(PAIR_POINTS / 4)
                .toArray();
        List<Panel> panels = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            for (int j = i + 1; j < names.size(); j++) {
                double[] x = Objects.requireNonNull(draws.get(names.get(i)));
                double[] y = Objects.requireNonNull(draws.get(names.get(j)));
                panels.add(new Panel("", glossary.label(names.get(i)), glossary.label(names.get(j)))
                        .cloud(pick(x, some), pick(y, some))
                        .points("", pick(x, failed), pick(y, failed), 1));
            }
        }
        return Figure.grid(
                "pairs",
                "Pairs of the main quantities, in " + some.length + " of the draws."
                        + (failed.length > 0 ? " Triangles mark divergent transitions." : ""),
                panels,
                3,
                300);
    }

    private static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }

    private static Figure predictions(Rows surveys, String level) {
        List<Panel> panels = new ArrayList<>();
        surveys.by("area")
                .forEach((area, own) -> own.by("series")
                        .forEach((series, rows) -> panels.add(
                                new Panel(series + (area.equals("all") ? "" : ", " + area), "Year", "Estimate")
                                        .fromZero()
                                        .errorBars(rows.get("year"), rows.get("lower"), rows.get("upper"), 0)
                                        .points("", rows.get("year"), rows.get("estimate"), Panel.BLACK))));
        return Figure.grid(
                "predicted-surveys",
                "The survey estimates (points) against the " + level
                        + " intervals of estimates drawn anew from the posterior (bars).",
                panels,
                3,
                250);
    }
}
