package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.objects;
import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.PeelFigures;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a retrospective: Mohn's rho and the peels. */
public final class RetroView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.say(text(json.get("definition")));
        Set<String> columns = new LinkedHashSet<>(List.of("name=", "rho"));
        List<Map<String, Object>> rows = new ArrayList<>();
        Json.asObject(json.get("mohns_rho")).forEach((name, value) -> {
            Map<String, Object> row = Json.object(
                    "name",
                    name,
                    "rho",
                    Numeral.toPlaces(Json.asNumber(Json.asObject(value).get("rho")), 3));
            for (Map<String, Object> term : objects(Json.asObject(value).get("terms"))) {
                columns.add(text(term.get("last_year")));
                row.put(text(term.get("last_year")), Numeral.toPlaces(Json.asNumber(term.get("term")), 3));
            }
            rows.add(row);
        });
        rows.sort(Glossary.of(result).mainFirst(row -> text(row.get("name"))));
        digest.show(Block.of("Mohn's rho, and each peel's term by its last year", rows, List.copyOf(columns)));
        List<Map<String, Object>> peels = result.table("peels");
        Stream<String> estimates = rows.stream()
                .map(row -> text(row.get("name")))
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
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        return new PeelFigures(result, json).all();
    }
}
