package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Catch limits, projections and trials of whale stocks, which separate programs computed from their definitions. */
class WhaleExpectedTest {
    static final Path FIXTURES = Minke.ROOT.resolve("api/src/test/fixtures");

    private static Stream<Arguments> cases(String file) throws IOException {
        return Files.readAllLines(FIXTURES.resolve(file)).stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)))
                .collect(Collectors.groupingBy(row -> row.subList(0, 2), LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(entry ->
                        Arguments.of(entry.getKey().getFirst(), entry.getKey().getLast(), entry.getValue()));
    }

    static Stream<Arguments> advice() throws IOException {
        return cases("expected-whale.csv");
    }

    static Stream<Arguments> trials() throws IOException {
        return cases("expected-whale-trials.csv");
    }

    private static Assessment open(String model, String options) {
        List<String> words = List.of(options.split(" "));
        return Minke.with(
                        Assessment.fromFile((model.startsWith("cla/") ? FIXTURES : Minke.ROOT).resolve(model)),
                        words.stream().filter(word -> word.contains("=")).toArray(String[]::new))
                .scenario(words.contains("--scenario") ? words.get(words.indexOf("--scenario") + 1) : "")
                .build();
    }

    private static void assertMatches(List<List<String>> rows, Result result) {
        rows.forEach(row -> assertEquals(
                Double.parseDouble(row.get(3)),
                Minke.value(result, row.get(2)),
                Double.parseDouble(row.get(4)),
                row.get(2)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("advice")
    void adviceMatches(String model, String options, List<List<String>> rows) {
        assertMatches(rows, open(model, options).advise(Minke.DEFAULTS.withSimulations(0)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("trials")
    void theDeterministicTrialMatches(String model, String options, List<List<String>> rows) {
        assertMatches(rows, open(model, options).trial(Minke.DEFAULTS.withSimulations(0)));
    }
}
