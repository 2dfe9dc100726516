package org.rorqual.internal.report.views;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.PeelFigures;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.RetroFindings;

/** Shows a retrospective: Mohn's rho and the peels. */
public record RetroView(Outcome result, RetroFindings found) implements View {
    @Override
    public void summarise(Digest digest) {
        digest.say(found.definition());
        var rows = found.mohnsRho().entrySet().stream()
                .sorted(Glossary.of(result).mainFirst(Map.Entry::getKey))
                .toList();
        var table = new TextTable<>(rows)
                .add("", Map.Entry::getKey)
                .add("rho", row -> Numeral.toPlaces(row.getValue().rho(), 3));
        found.mohnsRho().values().stream()
                .flatMap(rho -> rho.terms().stream().map(RetroFindings.Term::lastYear))
                .distinct()
                .forEach(year -> table.add(
                        year.toString(), row -> Numeral.toPlaces(row.getValue().term(year), 3)));
        digest.show(table.under("Mohn's rho, and each peel's term by its last year"));
        List<Map<String, Object>> peels = result.table("peels");
        Stream<String> estimates = rows.stream()
                .map(Map.Entry::getKey)
                .flatMap(name -> Stream.of(name, name + "[last]"))
                .filter(peels.getFirst()::containsKey)
                .limit(6);
        digest.show(Block.of(
                "Peels",
                Rounding.byCell(peels),
                Stream.concat(Stream.of("last_year=last year", "converged", "objective"), estimates)
                        .toList()));
    }

    @Override
    public List<Figure> figures() {
        return new PeelFigures(result, found).all();
    }
}
