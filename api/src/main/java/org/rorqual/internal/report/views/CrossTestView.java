package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Heatmap;
import org.rorqual.internal.report.figures.Heatmap.Scale;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a cross-test as matrices, with the truths down and the fitted formulations across. */
public final class CrossTestView implements View {
    /** With more formulations than this, two matrices do not fit side by side. */
    private static final int MOST_ABREAST = 6;

    /** The pairs of a result, truth after truth. */
    private record Matrix(List<String> names, List<Map<String, Object>> pairs) {
        static Matrix of(Map<String, Object> json) {
            return new Matrix(
                    Digest.objects(json.get("formulations")).stream()
                            .map(each -> text(each.get("scenario")))
                            .toList(),
                    Digest.objects(json.get("pairs")));
        }

        List<Map<String, Object>> under(int truth) {
            return pairs.subList(truth * names.size(), (truth + 1) * names.size());
        }

        List<Map<String, Object>> rows(Function<Map<String, Object>, Object> cell) {
            List<Map<String, Object>> rows = new ArrayList<>();
            for (int truth = 0; truth < names.size(); truth++) {
                Map<String, Object> row = Json.object("truth", names.get(truth));
                List<Map<String, Object>> own = under(truth);
                IntStream.range(0, own.size()).forEach(i -> row.put(Integer.toString(i), cell.apply(own.get(i))));
                rows.add(row);
            }
            return rows;
        }

        /** The columns of those rows, after some others. */
        List<String> columns(String... first) {
            return Stream.concat(
                            Stream.of(first), IntStream.range(0, names.size()).mapToObj(i -> i + "=" + names.get(i)))
                    .toList();
        }

        Heatmap map(
                String title, ToDoubleFunction<Map<String, Object>> cell, Scale scale, DoubleFunction<Numeral> format) {
            return new Heatmap(
                    title,
                    new Heatmap.Axis("Truth", names),
                    new Heatmap.Axis("Fitted", names),
                    IntStream.range(0, names.size())
                            .mapToObj(truth ->
                                    under(truth).stream().mapToDouble(cell).toArray())
                            .toArray(double[][]::new),
                    scale,
                    format);
        }

        /** To three digits of the smallest error. */
        DoubleFunction<Numeral> format(String name) {
            double least = pairs.stream()
                    .mapToDouble(pair -> of(pair, name, "rmse"))
                    .filter(rmse -> rmse > 0)
                    .min()
                    .orElse(0);
            return Numeral.alike(DoubleStream.of(least), 3);
        }

        static double of(Map<String, Object> pair, String name, String key) {
            return Json.asNumber(
                    Json.asObject(Json.asObject(pair.get("summary")).get(name)).get(key));
        }

        boolean isRanked() {
            return pairs.stream().anyMatch(pair -> !Double.isNaN(Json.asNumber(pair.get("aic_wins"))));
        }
    }

    /** The leading quantities that more than one pair has, if there are any such. */
    private static List<String> main(Outcome result, Map<String, Object> json, Matrix matrix) {
        List<String> all = List.copyOf(Json.asObject(json.get("worst_case")).keySet());
        List<String> leading = all.stream().filter(Glossary.of(result)::leads).toList();
        List<String> shared = leading.stream()
                .filter(name -> matrix.pairs.stream()
                                .filter(pair -> !Double.isNaN(Matrix.of(pair, name, "rmse")))
                                .count()
                        > 1)
                .toList();
        return !shared.isEmpty()
                ? shared
                : !leading.isEmpty() ? leading : all.stream().limit(2).toList();
    }

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        Matrix matrix = Matrix.of(json);
        long failed = Math.round(matrix.pairs.stream()
                .mapToDouble(pair -> Json.asNumber(pair.get("failed")))
                .sum());
        List<Map<String, Object>> refused = matrix.pairs.stream()
                .filter(pair -> !text(pair.get("not_tested")).isEmpty())
                .toList();
        digest.say("Cross-test: " + Json.asObject(json.get("replicates")).get("requested") + " replicates of each of "
                + (matrix.pairs.size() - refused.size()) + " pairs, " + failed + " fits failed; seed "
                + Json.asObject(json.get("settings")).get("seed")
                + ". Truths are down, and fitted formulations across.");
        List<String> main = main(result, json, matrix);
        Glossary.of(result).key(main).ifPresent(digest::say);
        for (String name : main) {
            Map<String, Object> worst =
                    Json.asObject(Json.asObject(json.get("worst_case")).get(name));
            digest.say(verdict(name, worst, matrix));
            digest.show(errors(name, Json.asObject(worst.get("rmse")), matrix));
        }
        if (matrix.isRanked()) {
            digest.show(Block.of(
                    "How often AIC picks each",
                    matrix.rows(pair -> Numeral.toPlaces(Json.asNumber(pair.get("aic_wins")), 2)),
                    matrix.columns("truth")));
        } else if (matrix.names.size() > 1) {
            digest.say("AIC ranks none of them. Of '" + matrix.names.getFirst() + "': "
                    + text(matrix.pairs.getFirst().get("not_ranked")) + ".");
        }
        if (failed > 0) {
            digest.show(Block.of(
                    "Failed replicates",
                    matrix.rows(pair ->
                            new Numeral(text(pair.get("not_tested")).isEmpty() ? text(pair.get("failed")) : "-")),
                    matrix.columns("truth")));
        }
        digest.show(refusals(refused));
        digest.show(Block.of(
                "What each scenario is",
                Digest.objects(json.get("formulations")).stream()
                        .filter(each -> !text(each.get("description")).isEmpty())
                        .toList(),
                "scenario=",
                "description="));
        Map<String, Object> meanings = new LinkedHashMap<>();
        main.forEach(name -> meanings.put(name, Glossary.of(result).describe(name)));
        digest.show(Block.pairs("Quantities", meanings));
    }

    private static String verdict(String name, Map<String, Object> worst, Matrix matrix) {
        String best = text(worst.get("best"));
        Map<String, Object> errors = Json.asObject(worst.get("rmse"));
        List<String> close =
                Json.asList(worst.get("close")).stream().map(Digest::text).toList();
        int truths = Json.asList(worst.get("truths")).size();
        int all = matrix.names.size();
        return name + ": '" + best + "' has the least worst-case RMSE, "
                + matrix.format(name).apply(Json.asNumber(errors.get(best)))
                + (truths < all || errors.size() < all
                        ? ", of the " + errors.size() + " tested under the same " + truths
                                + (truths == 1 ? " truth" : " truths")
                        : "")
                + (close.isEmpty() ? "." : ". Within Monte Carlo error of it: " + Text.some(close) + ".");
    }

    private static Block errors(String name, Map<String, Object> worst, Matrix matrix) {
        DoubleFunction<Numeral> format = matrix.format(name);
        List<Map<String, Object>> rows = matrix.rows(pair -> {
            double bias = Matrix.of(pair, name, "bias");
            String size = format.apply(bias).text();
            return new Numeral(
                    Double.isNaN(bias)
                            ? "-"
                            : (bias > 0 && size.matches(".*[1-9].*") ? "+" : "") + size + " ("
                                    + format.apply(Matrix.of(pair, name, "rmse")) + ")");
        });
        for (int truth = 0; truth < rows.size(); truth++) {
            rows.get(truth)
                    .put("value", format.apply(Matrix.of(matrix.under(truth).get(truth), name, "truth")));
        }
        Map<String, Object> last = Json.object("truth", "worst RMSE", "value", "");
        for (int i = 0; i < matrix.names.size(); i++) {
            Object own = worst.get(matrix.names.get(i));
            last.put(
                    Integer.toString(i), new Numeral(own == null ? "-" : "(" + format.apply(Json.asNumber(own)) + ")"));
        }
        rows.add(last);
        return Block.of(name + ": bias (RMSE)", rows, matrix.columns("truth", "value=true value"));
    }

    /** One line for each reason. */
    private static Block refusals(List<Map<String, Object>> refused) {
        Map<String, List<Map<String, Object>>> byReason = refused.stream()
                .collect(Collectors.groupingBy(
                        pair -> text(pair.get("not_tested")), LinkedHashMap::new, Collectors.toList()));
        return Block.of(
                "Pairs that cannot be tested",
                byReason.entrySet().stream()
                        .map(each -> Json.object(
                                "fitted",
                                some(each.getValue(), "fitted"),
                                "truth",
                                some(each.getValue(), "truth"),
                                "because",
                                each.getKey()))
                        .toList(),
                "fitted",
                "truth",
                "because");
    }

    private static String some(List<Map<String, Object>> pairs, String key) {
        List<String> names =
                pairs.stream().map(pair -> text(pair.get(key))).distinct().toList();
        return names.size() <= 2 ? String.join(", ", names) : names.getFirst() + " and " + (names.size() - 1) + " more";
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        Matrix matrix = Matrix.of(json);
        List<Figure> figures = new ArrayList<>();
        for (String name : main(result, json, matrix)) {
            String label = Glossary.of(result).label(name);
            figures.add(figure(
                    "errors-" + name,
                    "The bias and the root mean square error of " + name
                            + " for each truth and fitted formulation. A grey pair is not tested, or lacks the quantity.",
                    matrix,
                    matrix.map(
                            "Bias of " + label,
                            pair -> Matrix.of(pair, name, "bias"),
                            Scale.SIGNED,
                            matrix.format(name)),
                    matrix.map(
                            "RMSE of " + label,
                            pair -> Matrix.of(pair, name, "rmse"),
                            Scale.SIZE,
                            matrix.format(name))));
        }
        figures.add(figure(
                "aic",
                "The share of each truth's replicates in which AIC picks each formulation. A grey one is not ranked.",
                matrix,
                matrix.map(
                        "Share of AIC wins",
                        pair -> Json.asNumber(pair.get("aic_wins")),
                        Scale.SIZE,
                        share -> Numeral.toPlaces(share, 2))));
        return figures;
    }

    private static Figure figure(String name, String caption, Matrix matrix, Heatmap... maps) {
        int size = matrix.names.size();
        return size <= MOST_ABREAST
                ? Figure.grid(name, caption, List.of(maps), 2, 190 + 40 * size)
                : new Figure(name, caption, List.of(maps), 1, Figure.WIDE, 220 + 20 * size);
    }
}
