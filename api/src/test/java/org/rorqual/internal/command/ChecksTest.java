package org.rorqual.internal.command;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.Counts;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.Mapper;
import org.rorqual.internal.result.RetroFindings;
import org.rorqual.internal.result.SelfTestFindings;

/** Each rule, on both sides of its limit. */
class ChecksTest {
    private static final Checks CHECKS =
            new Checks(Mapper.read(FitFindings.class, Map.of()), List.of("SSB[last]", "recruits[last]"));

    // In 12 years, two changes of sign or fewer have a probability of 67 / 2048, and three of 232 / 2048.
    @ParameterizedTest
    @CsvSource({
        "++++----++++, 1, failed",
        "+++---+++---, 1, passed",
        "++++----++++, 2, passed",
        "++++++++++++, 2, failed",
        "+++++, 1, skipped"
    })
    void aSeriesMustChangeSignOftenEnough(String signs, int series, String verdict) {
        Table table = Table.of("observations", "fleet", "year", "age", "residual");
        for (int age = 0; age < series; age++) {
            for (int year = 0; year < signs.length(); year++) {
                table.add("survey", year, age, signs.charAt(year) == '+' ? 0.5 : -0.5);
            }
        }
        assertEquals(verdict, Checks.residuals(List.of(table)).verdict());
    }

    @ParameterizedTest
    @CsvSource({
        "SSB, 0.19, passed",
        "SSB, 0.21, failed",
        "SSB, -0.14, passed",
        "SSB, -0.16, failed",
        "recruits, 0.5, skipped"
    })
    void mohnsRhoMustLieWithinItsRange(String name, double rho, String verdict) {
        var found = new RetroFindings("", Map.of(name, new RetroFindings.Rho(rho, List.of())), List.of());
        assertEquals(verdict, CHECKS.retrospective("", found).verdict());
    }

    @ParameterizedTest
    @CsvSource({"5, 13, 0.85, passed", "6, 0, 0.95, failed", "0, -15, 0.95, failed", "0, 0, 0.83, failed"})
    void aSelfTestAllowsForItsMonteCarloError(int failed, double bias, double coverage, String verdict) {
        var summary = Mapper.read(
                SelfTestFindings.Summary.class,
                Map.of(
                        "truth",
                        100,
                        "bias",
                        bias,
                        "bias_error",
                        2,
                        "hessian_coverage",
                        coverage,
                        "hessian_intervals",
                        100));
        var counts = new Counts(100, 100 - failed, failed, 0, Map.of(), List.of());
        assertEquals(
                verdict,
                CHECKS.selfTest("", new SelfTestFindings(0.95, counts, 0, Map.of("SSB[last]", summary)))
                        .verdict());
    }
}
