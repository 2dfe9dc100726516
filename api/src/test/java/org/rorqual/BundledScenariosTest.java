package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.rorqual.Minke.DEFAULTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.result.Json;

class BundledScenariosTest {
    /** The trial stocks are given and not fitted. {@link WhaleExpectedTest} runs their scenarios. */
    static List<Path> bundled() throws IOException {
        try (Stream<Path> files = Files.walk(Minke.ROOT.resolve("data"), 2)) {
            return files.filter(file -> file.toString().endsWith(".toml"))
                    .filter(file -> !file.getParent().endsWith("trials"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("bundled")
    @Tag("long")
    void everyScenarioHasAFit(Path file) {
        Result all = Assessment.fromFile(file).build().compare(DEFAULTS);
        List<Map<String, Object>> scenarios = Json.asList(
                        Json.read(all.json(), "the result").get("scenarios"))
                .stream()
                .map(Json::asObject)
                .toList();
        assertFalse(scenarios.isEmpty());
        assertEquals(
                List.of(),
                scenarios.stream()
                        .filter(scenario -> !Boolean.TRUE.equals(scenario.get("converged")))
                        .map(scenario -> scenario.get("scenario") + ": " + scenario.get("failure"))
                        .toList());
    }
}
