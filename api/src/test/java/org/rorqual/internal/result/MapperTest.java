package org.rorqual.internal.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.report.Rows;

public class MapperTest {
    public record Span(int firstYear, int lastYear) implements Mapper.Inline {}

    public record Survey(String name, Optional<Span> span, Optional<Double> q, Map<String, List<Double>> byAge) {}

    private static final Survey FULL =
            new Survey("spring", Optional.of(new Span(1990, 1991)), Optional.of(Double.NaN), Map.of("1", List.of(2.5)));

    @Test
    void aRecordComesBackFromItsJson() {
        String text = Json.compact(Mapper.tree(FULL));
        assertEquals(
                "{\"name\":\"spring\",\"first_year\":1990,\"last_year\":1991,\"q\":null,\"by_age\":{\"1\":[2.5]}}\n",
                text);
        assertEquals(FULL, Mapper.read(Survey.class, Json.read(text, "")));
    }

    @Test
    void whatIsEmptyHasNoKeyAndAListOfOneMayComeAsItsElement() {
        var bare = new Survey("", Optional.empty(), Optional.empty(), FULL.byAge);
        assertEquals(List.of("name", "by_age"), List.copyOf(Mapper.tree(bare).keySet()));
        assertEquals(bare, Mapper.read(Survey.class, Map.of("by_age", Map.of("1", 2.5))));
    }

    @Test
    void aTableHasTheRecordsColumnsAndNoOthers() {
        var rows = new Rows(
                Mapper.table("spans", Span.class, Map.of("a", new Span(1, 2))).records());
        assertEquals(Map.of("a", new Span(1, 2)), rows.named(Span.class));
        assertEquals(List.of("name", "first_year", "last_year"), rows.columns());
        assertThrows(NullPointerException.class, () -> rows.get("lastYear"));
    }
}
