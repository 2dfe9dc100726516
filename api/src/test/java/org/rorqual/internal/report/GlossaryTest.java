package org.rorqual.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

class GlossaryTest {
    static List<Path> bundled() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../data"), 2)) {
            return files.filter(file -> file.toString().endsWith(".toml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("bundled")
    void everyQuantityOfEveryScenarioIsDescribed(Path file) {
        Subject subject = Subject.open(file, new Choices("", Map.of(), Map.of()));
        // A chain fits its VPA as it is built, and has BALEEN II's quantities.
        for (String scenario : Stream.concat(
                        Stream.of(""),
                        subject.scenarios().keySet().stream()
                                .filter(_ -> !file.toString().contains("chain")))
                .toList()) {
            Formulation formulation = Objects.requireNonNull(
                    subject.scenario(scenario, RunControl.quiet(1)).formulation());
            StockModel model = formulation.model();
            Stream.of(
                            model.parameters().stream().map(Parameter::name),
                            model.quantities().stream().map(Quantity::name),
                            formulation.reported().stream().map(NamedQuantity::name))
                    .flatMap(names -> names)
                    .forEach(name ->
                            assertTrue(Glossary.of(model.name()).describe(name).matches("[A-Z][^$]+"), name));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        adapt-vpa | total[1968]             | Abundance in 1968 (animals)
        adapt-vpa | S1-21.a$1b              | Selectivity at age 1-21, a$1b
        adapt-vpa | mortality[10]           | Natural mortality at age 10 (per year)
        baleen-ii | total[last]/total[1900] | Abundance in the last year, over 1900
        baleen-ii | trend(total[1980:last]) | Abundance: growth from 1980 on (per year)
        tanaka    | M                       | Average natural mortality, X - r (per year)
        assessed  | ices.Fmsy               | The lower of long.Fmsy and long.Fp05 (per year)
        mine      | total[1968]             | ''
        """)
    void namesAreSpelledOut(String model, String name, String expected) {
        assertEquals(expected, Glossary.of(model).describe(name));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0.050741 | 0.03226 | 0.06922 | 0.051  | 0.032 to 0.069
        31596    | 17400   | 57372   | 32,000 | 17,000 to 57,000
        -0.00001 | -0.52   | 0.52    | 0.00   | -0.52 to 0.52
        0.0699   | 0.04282 | 0.07    | 0.0699 | 0.0428 to 0.0700
        500      | 0.8     | 312500  | 500    | 0.8 to 312,500
        11.309   | NaN     | NaN     | 11.3   | -
        """)
    void estimatesAreRoundedToTheirPrecision(
            double value, double lower, double upper, String rounded, String interval) {
        assertEquals(rounded, Numeral.within(value, lower, upper).text());
        assertEquals(interval, Numeral.interval(value, lower, upper).text());
    }
}
