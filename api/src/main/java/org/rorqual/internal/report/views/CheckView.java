package org.rorqual.internal.report.views;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.modelfile.Reading;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.CheckFindings;
import org.rorqual.internal.result.CheckFindings.Read;
import org.rorqual.internal.result.CheckFindings.Start;
import org.rorqual.internal.result.Outcome;

/** Shows what was understood from the input. */
public record CheckView(Outcome result, CheckFindings found) implements View {
    @Override
    public void summarise(Digest digest) {
        int warnings = result.warnings().size();
        digest.say(
                warnings == 0
                        ? "No problems found in this " + result.preamble().model() + " model."
                        : "This " + result.preamble().model() + " model can be "
                                + (found.parameters().isEmpty() ? "used" : "fitted") + ", but first read its "
                                + (warnings == 1 ? "warning." : warnings + " warnings."));
        Map<String, String> understood = new LinkedHashMap<>(found.understood());
        String keys = Objects.requireNonNullElse(understood.remove(Reading.NATIVE_KEYS), "");
        digest.show(Block.pairs("Understood", understood));
        digest.show(Block.list(
                "SAM's settings as keys, which can take the place of the line that gives sam",
                "",
                keys.lines().toList()));
        digest.show(Block.list("Noticed, and of no consequence", "-", found.harmless()));
        found.reading().stream()
                .collect(Collectors.groupingBy(Read::file, LinkedHashMap::new, Collectors.toList()))
                .forEach((file, rows) -> digest.show(new TextTable<>(rows)
                        .add("", Read::part)
                        .add("", row -> row.used() ? "used as" : "left out")
                        .add("", Read::note)
                        .under(file)));
        Glossary glossary = Glossary.of(result);
        digest.show(new TextTable<>(families(found.parameters().stream()).values())
                .add("", members -> family(members.getFirst()))
                .add("count", List::size)
                .add("start", members -> Numeral.of(members.getFirst().start()))
                .add("lower", members -> Numeral.of(members.getFirst().lower()))
                .add("upper", members -> Numeral.of(members.getFirst().upper()))
                .add("estimated", members -> members.getFirst().estimated())
                .add("", members -> glossary.describe(family(members.getFirst())))
                .under("Parameters"));
        digest.show(Block.pairs(
                "Reported quantities, for " + Message.option("of") + " and " + Message.option("fix"),
                found.reported(),
                glossary::describe));
        Map<String, String> series = new LinkedHashMap<>();
        found.series()
                .forEach(name -> series.putIfAbsent(
                        name.replaceFirst("^(age|F)\\d+$", "$1N") + "[]",
                        glossary.describe(name + "[]").replaceFirst("(aged?) \\d+", "$1 N")));
        digest.show(
                Block.pairs("Series, as in total[1990], total[last]/total[1990] and trend(total[1990:last])", series));
        digest.show(Block.pairs("Scenarios", found.scenarios()));
    }

    private static String family(Start parameter) {
        return parameter.name().replaceFirst("\\[.*", "[]");
    }

    /** The parameters by name, with those of a series together. */
    private static Map<String, List<Start>> families(Stream<Start> parameters) {
        return parameters.collect(Collectors.groupingBy(CheckView::family, LinkedHashMap::new, Collectors.toList()));
    }

    @Override
    public List<Figure> figures() {
        var families = families(found.parameters().stream().filter(Start::estimated));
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
