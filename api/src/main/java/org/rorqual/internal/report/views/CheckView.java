package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows what was understood from the input. */
public final class CheckView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        int warnings = result.warnings().size();
        digest.say(
                warnings == 0
                        ? "No problems found in this " + json.get("model") + " model."
                        : "This " + json.get("model") + " model can be "
                                + (result.table("parameters").isEmpty() ? "used" : "fitted") + ", but first read its "
                                + (warnings == 1 ? "warning." : warnings + " warnings."));
        digest.show(Block.pairs("Understood", Json.asObject(json.get("understood"))));
        digest.show(Block.list("Noticed, and of no consequence", "-", Json.asList(json.get("harmless"))));
        result.table("reading").stream()
                .collect(Collectors.groupingBy(row -> text(row.get("file")), LinkedHashMap::new, Collectors.toList()))
                .forEach((file, rows) -> {
                    rows.forEach(row -> row.put("used", Boolean.TRUE.equals(row.get("used")) ? "used as" : "left out"));
                    digest.show(Block.of(file, rows, "part=", "used=", "note="));
                });
        Map<String, List<Map<String, Object>>> families = families(result.table("parameters").stream());
        Glossary glossary = Glossary.of(result);
        families.forEach((name, members) -> members.getFirst()
                .putAll(Json.object("name", name, "count", members.size(), "meaning", glossary.describe(name))));
        digest.show(Block.of(
                "Parameters",
                Rounding.byCell(families.values().stream().map(List::getFirst).toList()),
                "name=",
                "count",
                "start",
                "lower",
                "upper",
                "estimated",
                "meaning="));
        Map<String, Object> reported = new LinkedHashMap<>();
        Json.asList(json.get("reported")).forEach(name -> reported.put(text(name), glossary.describe(text(name))));
        digest.show(Block.pairs(
                "Reported quantities, for " + Message.option("of") + " and " + Message.option("fix"), reported));
        Map<String, Object> series = new LinkedHashMap<>();
        Json.asList(json.get("series")).stream()
                .map(Digest::text)
                .forEach(name -> series.putIfAbsent(
                        name.replaceFirst("^(age|F)\\d+$", "$1N") + "[]",
                        glossary.describe(name + "[]").replaceFirst("(aged?) \\d+", "$1 N")));
        digest.show(
                Block.pairs("Series, as in total[1990], total[last]/total[1990] and trend(total[1990:last])", series));
        if (!Json.asObject(json.get("scenarios")).isEmpty()) {
            digest.show(Block.pairs("Scenarios", Json.asObject(json.get("scenarios"))));
        }
    }

    /** The parameters by name, with those of a series together. */
    private static Map<String, List<Map<String, Object>>> families(Stream<Map<String, Object>> parameters) {
        return parameters.collect(Collectors.groupingBy(
                row -> text(row.get("name")).replaceFirst("\\[.*", "[]"), LinkedHashMap::new, Collectors.toList()));
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        var families =
                families(result.table("parameters").stream().filter(row -> Boolean.TRUE.equals(row.get("estimated"))));
        double[] counts = List.copyOf(families.values()).reversed().stream()
                .mapToDouble(List::size)
                .toArray();
        Panel panel = new Panel("", "Estimated parameters", "")
                .rows(
                        List.copyOf(families.keySet()).reversed(),
                        0,
                        Arrays.stream(counts).reduce(5, Math::max))
                .points(
                        "",
                        counts,
                        IntStream.range(0, counts.length).asDoubleStream().toArray(),
                        0);
        return List.of(new Figure(
                "parameters",
                "How many parameters of each kind are estimated.",
                List.of(panel),
                1,
                Figure.WIDE / 2,
                Math.max(200, 80 + 19 * counts.length)));
    }
}
