package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every row of data/minke/expected.csv, which separate programs computed from the models' definitions. */
class ExpectedTest {
    static Stream<Arguments> cases() throws IOException {
        return Files.readAllLines(Minke.FOLDER.resolve("expected.csv")).stream()
                .skip(1)
                .map(line -> List.of(line.split(",", -1)))
                .collect(Collectors.groupingBy(
                        row -> row.subList(0, 2),
                        LinkedHashMap::new,
                        Collectors.toMap(row -> row.get(2), row -> Double.valueOf(row.get(3)))))
                .entrySet()
                .stream()
                .map(entry ->
                        Arguments.of(entry.getKey().getFirst(), entry.getKey().getLast(), entry.getValue()));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("cases")
    void matches(String model, String options, Map<String, Double> expected) {
        List<String> words = List.of(options.split(" "));
        Result fit = Minke.fit(Minke.model(
                        model, words.stream().filter(word -> word.contains("=")).toArray(String[]::new))
                .scenario(words.contains("--scenario") ? words.get(words.indexOf("--scenario") + 1) : ""));
        expected.forEach((quantity, value) -> {
            if (quantity.equals("objective")) {
                assertEquals(value, fit.number("objective"), 0.001);
            } else if (quantity.endsWith(".se")) {
                assertEquals(value, fit.number("estimates", quantity.replace(".se", ""), "se"), 0.01 * value, quantity);
            } else {
                assertEquals(value, Minke.value(fit, quantity), 0.001 * value, quantity);
            }
        });
    }

    /** Best objectives from the TMB version, by its own search along the ridge in K1 and gamma. */
    @ParameterizedTest
    @CsvSource({
        "last_year=1995, 47.85369",
        "last_year=1998, 60.74345",
        "concentration=6, 85.35346",
        "concentration=30, 82.59954",
        "cv_add=0.2, 77.38807",
        "fit_age=24, 50.31481",
        "ageing_cv=0.12, 79.10546",
        "mortality.M=0.09, 91.85306",
        "mortality.M=0.035, 87.08406"
    })
    void theSearchReachesTheBestUnderOtherSettings(String setting, double objective) {
        assertEquals(
                objective,
                Minke.fit(Minke.model("i-stock", "concentration=12", setting)).number("objective"),
                0.001);
    }
}
