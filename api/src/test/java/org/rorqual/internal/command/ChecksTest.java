package org.rorqual.internal.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.result.AssessFindings.Check;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Counts;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.Mapper;
import org.rorqual.internal.result.RetroFindings;
import org.rorqual.internal.result.SelfTestFindings;

/** Each rule, on both sides of its limit. */
class ChecksTest {
    private static final Checks CHECKS =
            new Checks(Mapper.read(FitFindings.class, Map.of()), List.of("SSB[last]", "recruits[last]"), Rows.NONE);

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
        Table table = Table.of("indices", "fleet", "year", "age", "residual");
        for (int age = 0; age < series; age++) {
            for (int year = 0; year < signs.length(); year++) {
                table.add("survey", year, age, signs.charAt(year) == '+' ? 0.5 : -0.5);
            }
        }
        assertEquals(verdict, Checks.residuals(List.of(table)).verdict());
    }

    // The 95% point of chi-squared with 4 degrees of freedom is 9.49.
    @ParameterizedTest
    @CsvSource({"1.5, passed", "1.6, failed", "1, skipped"})
    void surveysMustScatterAsTheirCvsAllow(double size, String verdict) {
        Table table = Table.of("surveys", "year", "residual");
        IntStream.range(0, 4).forEach(year -> table.add(year, year % 2 == 0 ? size : -size));
        assertEquals(verdict, Checks.residuals(List.of(table)).verdict());
    }

    private static Check ofNormals(int seed, double bias, double yearEffect, double outlier) {
        var random = new SplittableRandom(seed);
        Table table = Table.of("observations", "fleet", "year", "age", "residual");
        for (int year = 1990; year < 2020; year++) {
            double shared = yearEffect * random.nextGaussian();
            for (int age = 1; age <= 6; age++) {
                double own = Math.sqrt(1 - yearEffect * yearEffect) * random.nextGaussian();
                table.add("catch", year, age, random.nextGaussian());
                table.add("survey", year, age, year == 2000 && age == 3 ? outlier : bias + shared + own);
            }
        }
        return Checks.residuals(List.of(table));
    }

    @Test
    void oneStepAheadResidualsMustBeIndependentStandardNormals() {
        long failed = IntStream.range(0, 200)
                .filter(seed -> ofNormals(seed, 0, 0, 1).verdict().equals(Check.FAILED))
                .count();
        assertTrue(failed <= 16, failed + " of 200 sound sets failed");
        assertTrue(ofNormals(1, 0.5, 0, 1).detail().contains("survey has a mean residual of 0."));
        assertTrue(ofNormals(1, 0, 0.8, 1).detail().contains("the ages of survey have a correlation"));
        assertEquals(
                "survey, age 3 has a residual of -5.0 in 2000",
                ofNormals(1, 0, 0, -5).detail());
    }

    @ParameterizedTest
    @CsvSource({
        "2015, 100, 'SSB[last] is 100, under its limit of 120'",
        "2014, 100, stay within",
        "2014, 130, 'SSB[2014] is 130, over its limit of 110'"
    })
    void aFitThatEndsEarlierWithoutASurveyIsJudgedInItsOwnLastYear(int last, double size, String detail) {
        Function<Double, Map<String, Object>> fit = value -> Map.of(
                "converged",
                true,
                "estimates",
                Map.of("SSB[last]", Map.of("value", value, "lower", 120, "upper", 160)));
        Table whole = Table.of("trajectories", "quantity", "at", "lower", "upper");
        whole.add("SSB", 2014, 90, 110);
        whole.add("SSB", 2015, 120, 160);
        Table without = Table.of("trajectories", "scenario", "quantity", "at");
        without.add("", "SSB", last);
        var found = Mapper.read(CompareFindings.class, Map.of("scenarios", List.of(fit.apply(140.0), fit.apply(size))));
        String said = new Checks(
                        Mapper.read(FitFindings.class, fit.apply(140.0)),
                        List.of("SSB[last]"),
                        new Rows(whole.records()))
                .leftOut("", found, new Rows(without.records()), _ -> false)
                .detail();
        assertTrue(said.contains(detail), said);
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
