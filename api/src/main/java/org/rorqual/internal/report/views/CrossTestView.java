package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Heatmap;
import org.rorqual.internal.report.figures.Heatmap.Scale;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.CrossTestFindings;
import org.rorqual.internal.result.CrossTestFindings.Entrant;
import org.rorqual.internal.result.CrossTestFindings.Pair;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.PairSummary;
import org.rorqual.internal.result.WorstCase;

/** Shows a cross-test as matrices, with the truths down and the fitted formulations across. */
public record CrossTestView(Outcome result, CrossTestFindings found) implements View {
    /** With more formulations than this, two matrices do not fit side by side. */
    private static final int MOST_ABREAST = 6;

    private List<String> names() {
        return found.formulations().stream().map(Entrant::scenario).toList();
    }

    private List<Pair> under(int truth) {
        int size = found.formulations().size();
        return found.pairs().subList(truth * size, (truth + 1) * size);
    }

    /** A row for each truth, and a column for each fitted formulation. */
    private Block matrix(String heading, Function<Pair, Numeral> cell) {
        List<String> names = names();
        var table = new TextTable<>(IntStream.range(0, names.size()).boxed().toList()).add("truth", names::get);
        IntStream.range(0, names.size())
                .forEach(i ->
                        table.add(names.get(i), truth -> cell.apply(under(truth).get(i))));
        return table.under(heading);
    }

    private Heatmap map(String title, ToDoubleFunction<Pair> cell, Scale scale, DoubleFunction<Numeral> format) {
        List<String> names = names();
        return new Heatmap(
                title,
                new Heatmap.Axis("Truth", names),
                new Heatmap.Axis("Fitted", names),
                IntStream.range(0, names.size())
                        .mapToObj(
                                truth -> under(truth).stream().mapToDouble(cell).toArray())
                        .toArray(double[][]::new),
                scale,
                format);
    }

    /** To three digits of the smallest error. */
    private DoubleFunction<Numeral> format(String name) {
        return Numeral.alike(
                DoubleStream.of(errors(name).filter(rmse -> rmse > 0).min().orElse(0)), 3);
    }

    private DoubleStream errors(String name) {
        return found.pairs().stream().mapToDouble(pair -> pair.of(name, PairSummary::rmse));
    }

    /** The leading quantities that more than one pair has, if there are any such. */
    private List<String> main() {
        List<String> all = List.copyOf(found.worstCase().keySet());
        List<String> leading = all.stream().filter(Glossary.of(result)::leads).toList();
        List<String> shared = leading.stream()
                .filter(name -> errors(name).filter(rmse -> !Double.isNaN(rmse)).count() > 1)
                .toList();
        return !shared.isEmpty()
                ? shared
                : !leading.isEmpty() ? leading : all.stream().limit(2).toList();
    }

    @Override
    public void summarise(Digest digest) {
        List<Pair> pairs = found.pairs();
        int failed = pairs.stream().mapToInt(Pair::failed).sum();
        List<Pair> refused =
                pairs.stream().filter(pair -> !pair.notTested().isEmpty()).toList();
        digest.say("Cross-test: " + found.replicates().requested() + " replicates of each of "
                + (pairs.size() - refused.size()) + " pairs, " + failed + " fits failed; seed "
                + result.preamble().chosen().seed() + ". Truths are down, and fitted formulations across.");
        List<String> main = main();
        Glossary.of(result).key(main).ifPresent(digest::say);
        for (String name : main) {
            WorstCase worst = Objects.requireNonNull(found.worstCase().get(name));
            digest.say(verdict(name, worst));
            digest.show(biases(name, worst));
        }
        if (pairs.stream().anyMatch(pair -> !Double.isNaN(pair.aicWins()))) {
            digest.show(matrix("How often AIC picks each", pair -> Numeral.toPlaces(pair.aicWins(), 2)));
        } else if (names().size() > 1) {
            digest.say("AIC ranks none of them. Of '" + names().getFirst() + "': "
                    + pairs.getFirst().notRanked() + ".");
        }
        if (failed > 0) {
            digest.show(matrix(
                    "Failed replicates", pair -> new Numeral(pair.notTested().isEmpty() ? text(pair.failed()) : "-")));
        }
        digest.show(new TextTable<>(refused.stream()
                        .collect(Collectors.groupingBy(Pair::notTested, LinkedHashMap::new, Collectors.toList()))
                        .values())
                .add("fitted", own -> some(own, Pair::fitted))
                .add("truth", own -> some(own, Pair::truth))
                .add("because", own -> own.getFirst().notTested())
                .under("Pairs that cannot be tested"));
        digest.show(new TextTable<>(found.formulations().stream()
                        .filter(each -> !each.description().isEmpty())
                        .toList())
                .add("", Entrant::scenario)
                .add("", Entrant::description)
                .under("What each scenario is"));
        digest.show(Block.pairs("Quantities", main, Glossary.of(result)::describe));
    }

    private String verdict(String name, WorstCase worst) {
        int truths = worst.truths().size();
        int all = names().size();
        return name + ": '" + worst.best() + "' has the least worst-case RMSE, "
                + format(name).apply(worst.rmse().getOrDefault(worst.best(), Double.NaN))
                + (truths < all || worst.rmse().size() < all
                        ? ", of the " + worst.rmse().size() + " tested under the same " + truths
                                + (truths == 1 ? " truth" : " truths")
                        : "")
                + (worst.close().isEmpty()
                        ? "."
                        : ". Within Monte Carlo error of it: " + Text.some(worst.close()) + ".");
    }

    /** The matrix of a quantity, with its true values and a last row of worst cases. */
    private Block biases(String name, WorstCase worst) {
        DoubleFunction<Numeral> format = format(name);
        List<String> names = names();
        int last = names.size();
        var table = new TextTable<>(IntStream.rangeClosed(0, last).boxed().toList())
                .add("truth", row -> row == last ? "worst RMSE" : names.get(row))
                .add(
                        "true value",
                        row -> row == last
                                ? ""
                                : format.apply(under(row).get(row).of(name, PairSummary::truth)));
        IntStream.range(0, last).forEach(i -> {
            Double most = worst.rmse().get(names.get(i));
            table.add(
                    names.get(i),
                    row -> new Numeral(
                            row < last
                                    ? bias(under(row).get(i), name, format)
                                    : most == null ? "-" : "(" + format.apply(most) + ")"));
        });
        return table.under(name + ": bias (RMSE)");
    }

    private static String bias(Pair pair, String name, DoubleFunction<Numeral> format) {
        double bias = pair.of(name, PairSummary::bias);
        String size = format.apply(bias).text();
        return Double.isNaN(bias)
                ? "-"
                : (bias > 0 && size.matches(".*[1-9].*") ? "+" : "") + size + " ("
                        + format.apply(pair.of(name, PairSummary::rmse)) + ")";
    }

    private static String some(List<Pair> pairs, Function<Pair, String> side) {
        List<String> names = pairs.stream().map(side).distinct().toList();
        return names.size() <= 2 ? String.join(", ", names) : names.getFirst() + " and " + (names.size() - 1) + " more";
    }

    @Override
    public List<Figure> figures() {

        List<Figure> figures = new ArrayList<>();
        for (String name : main()) {
            String label = Glossary.of(result).label(name);
            figures.add(figure(
                    "errors-" + name,
                    "The bias and the root mean square error of " + name
                            + " for each truth and fitted formulation. A grey pair is not tested, or lacks the quantity.",
                    map("Bias of " + label, pair -> pair.of(name, PairSummary::bias), Scale.SIGNED, format(name)),
                    map("RMSE of " + label, pair -> pair.of(name, PairSummary::rmse), Scale.SIZE, format(name))));
        }
        figures.add(figure(
                "aic",
                "The share of each truth's replicates in which AIC picks each formulation. A grey one is not ranked.",
                map("Share of AIC wins", Pair::aicWins, Scale.SIZE, share -> Numeral.toPlaces(share, 2))));
        return figures;
    }

    private Figure figure(String name, String caption, Heatmap... maps) {
        int size = names().size();
        return size <= MOST_ABREAST
                ? Figure.grid(name, caption, List.of(maps), 2, 190 + 40 * size)
                : new Figure(name, caption, List.of(maps), 1, Figure.WIDE, 220 + 20 * size);
    }
}
