package org.rorqual.internal.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Option;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.result.Json;

class CommandsTest {
    private static final List<Option> OPTIONS = Commands.ALL.stream()
            .flatMap(command -> command.options().stream())
            .distinct()
            .toList();

    /** The C interface reads the options of all commands from one object, by key and kind. Each command has its own fallback. */
    @Test
    void aKeyIsOfOneKindInEveryCommand() {
        assertEquals(
                OPTIONS.stream()
                        .map(option -> List.of(option.key(), option.kind()))
                        .distinct()
                        .count(),
                OPTIONS.stream().map(Option::key).distinct().count());
    }

    @Test
    void jsonGivesValuesAndWhatItLacksTakesItsFallback() {
        Arguments read =
                Arguments.read(Json.read("{\"of\": \"M\", \"n\": 1e3, \"seed\": 9007199254740993}", "test"), OPTIONS);
        assertEquals(
                Map.of("of", List.of("M"), "points", 21, "level", 0.95),
                read.of(Commands.named("profile").settings()));
        assertEquals(1000, read.count(ReplicateCommand.N));
        assertEquals(9007199254740993L, read.whole(ReplicateCommand.SEED));
    }

    @ParameterizedTest
    @CsvSource({"n, 2.5, a whole number", "seed, null, a whole number", "search, 1, true or false"})
    void aValueOfTheWrongKindIsRefusedByName(String key, String value, String kind) {
        Map<String, Object> json = Json.read("{\"" + key + "\": " + value + "}", "test");
        String message = assertThrows(InputException.class, () -> Arguments.read(json, OPTIONS))
                .getMessage();
        assertTrue(message.contains("'" + key + "' must be " + kind), message);
    }
}
