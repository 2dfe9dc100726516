package org.rorqual.internal.job;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.modelfile.ModelFile.Choices;

class GridTest {
    private static Subject subject(String model, Map<String, Double> fixes) {
        return Subject.open(
                Path.of(System.getProperty("rorqual.root"), "data", model + ".toml"), new Choices("", Map.of(), fixes));
    }

    @Test
    void theLastKeyChangesFastest() {
        Grid grid = Grid.parse(List.of("a=1,2", "b=x,0.5,true"));
        assertEquals(
                List.of("a=1, b=x", "a=1, b=0.5", "a=1, b=true", "a=2, b=x", "a=2, b=0.5", "a=2, b=true"),
                IntStream.range(0, grid.size()).mapToObj(grid::name).toList());
        assertEquals(Map.of("a", 2L, "b", 0.5), grid.values(4));
        assertEquals(Map.of("a", 1L, "b", true), grid.values(2));
        assertEquals(1, Grid.parse(List.of()).size());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            k=0:0.3:4 | 0; 0.1; 0.2; 0.3
            k=45:30:4 | 45; 40; 35; 30
            k=-1:1e0:4 | -1; -0.333333333333; 0.333333333333; 1
            k=0, 1:3:3, estimate | 0; 1; 2; 3; estimate
            k=[1930, 1960],[1930,1970] | [1930, 1960]; [1930,1970]
            k={ a = 1, b = [2, 3] },false | { a = 1, b = [2, 3] }; false
            k=sdsr = 1,"a,b" | sdsr = 1; "a,b"
            """)
    void listsAndRangesGiveTheirValues(String text, String values) {
        assertEquals(
                List.of(new Grid.Axis("k", List.of(values.split("; ")))),
                Grid.parse(List.of(text)).axes());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            k | must be KEY=A,B
            =1 | must be KEY=A,B
            k= | an empty value
            k=1,,2 | an empty value
            k=1,1.0 | the same value twice
            k=1:1:3 | the same value twice
            k=0:1 | a range is FROM:TO:COUNT
            k=0:1:0.1 | a whole COUNT
            k=0:1:1 | from 2 to
            k=[1,2 | without its partner
            k=1 fix.k=2 | given twice
            a=0:1:1000 b=0:1:1000 | more than 100000 combinations
            """)
    void whatIsMalformedIsRefused(String texts, String cause) {
        String message = assertThrows(InputException.class, () -> Grid.parse(List.of(texts.split(" "))))
                .getMessage();
        assertTrue(message.startsWith("--vary") && message.contains(cause), message);
    }

    @Test
    void aKeyOfTheFileIsSetAndAnyOtherQuantityIsFixed() {
        Subject whale = subject("minke/area-iv", Map.of());
        assertEquals(
                new Choices("", Map.of("cv_add", "0.2"), Map.of("M", 0.06, "total[1990]", 5e4, "q", 1.0)),
                Grid.parse(List.of("M=0.06", "cv_add=.2", "total[1990]=5e4", "fix.q=1"))
                        .choices(whale, 0));
        assertEquals(
                new Choices("", Map.of("M", "0.06"), Map.of()),
                Grid.parse(List.of("M=0.06")).choices(subject("minke/baleen-area-iv", Map.of()), 0));
        assertThrows(InputException.class, () -> Grid.parse(List.of("M=low")).choices(whale, 0));
        assertEquals(
                new Choices("", Map.of(), Map.of("M", 0.06)),
                Grid.parse(List.of("M=0.06")).choices(subject("minke/area-iv", Map.of("M", 0.07)), 0));
    }
}
