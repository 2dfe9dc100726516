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
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.SampleFindings;
import org.rorqual.internal.result.SampleFindings.Optimum;
import org.rorqual.internal.result.SampleFindings.Summary;

/** Shows a posterior: its summary, the traces, priors against posteriors, pairs, bands and predictive intervals. */
public record SampleView(Outcome result, SampleFindings found) implements View {
    private static final int MOST_TRACED = 12;
    private static final int MOST_PAIRED = 4;
    private static final int TRACE_POINTS = 300;
    private static final int PAIR_POINTS = 400;

    @Override
    public void summarise(Digest digest) {
        SampleFindings.Diagnostics run = found.diagnostics();
        digest.say((result.usable() ? "Converged" : "NOT CONVERGED") + ": " + run.draws() + " draws in " + run.chains()
                + (run.chains() == 1 ? " chain, " : " chains, ") + run.divergent() + " divergent; seed "
                + result.preamble().chosen().seed() + ".");
        new EstimateTables<>(result, Summary.class, "summary", "bands")
                .with("ESS", row -> Numeral.toPlaces(Math.min(row.ess(), row.essTail()), 0))
                .with("R-hat", row -> Numeral.toPlaces(row.rhat(), 3))
                .show(digest, "median", found.level());
        if (found.optima().size() > 1) {
            digest.show(new TextTable<Optimum>(found.optima())
                    .add("objective", row -> Rounding.likelihood(row.objective()))
                    .add("share", row -> Numeral.toPlaces(row.share(), 3))
                    .add("expected", row -> Numeral.toPlaces(row.expectedShare(), 3))
                    .add("arrivals", row -> Numeral.toPlaces(row.arrivals(), 0))
                    .add("", row -> row.setAside() ? "set aside by the fit" : "")
                    .under("Draws by the nearest optimum of the fit; chains crossed " + run.crossings() + " times"));
        }
        digest.show(new TextTable<>(priors().entrySet())
                .add("", Map.Entry::getKey)
                .add("", prior -> prior.getValue().describe())
                .under("Priors"));
    }

    private Map<String, Prior> priors() {
        Map<String, Prior> priors = new LinkedHashMap<>();
        found.priors()
                .forEach((name, given) -> priors.put(
                        name,
                        new Prior(
                                Prior.Form.valueOf(given.form().toUpperCase(Locale.ROOT)),
                                given.first(),
                                given.second())));
        return priors;
    }

    /** The traces are what shows why a run has not converged. */
    @Override
    public boolean drawsUnusable() {
        return true;
    }

    @Override
    public List<Block> pageTables() {
        return FishSummary.of(result, "bands", "summary", "median")
                .map(fish -> fish.table(Digest.percent(found.level())))
                .stream()
                .toList();
    }

    @Override
    public List<Figure> figures() {
        Glossary glossary = Glossary.of(result);
        Map<String, Prior> priors = priors();
        List<String> varying = found.summary().entrySet().stream()
                .filter(row -> row.getValue().sd() > 0)
                .map(Map.Entry::getKey)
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
        int chains = found.diagnostics().chains();
        List<Figure> figures = new ArrayList<>(
                Bands.of(result, "median", "Posterior median", Digest.percent(found.level()) + " posterior interval"));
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
        figures.add(predictions(Rows.of(result, "predicted-surveys"), Digest.percent(found.level())));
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
