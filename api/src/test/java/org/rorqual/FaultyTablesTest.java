package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that were once misread without a word, or refused without need. */
class FaultyTablesTest {
    /** A file that starts with "survey" or ends in .csv stands for the surveys, unless it is named as a catch. */
    private static Assessment.Builder with(String fault, String file) {
        if (file.isEmpty()) {
            return Faults.model(fault);
        }
        return file.startsWith("catch") || (file.endsWith(".xlsx") && !file.startsWith("survey"))
                ? Faults.model(fault, "fleets.commercial.catches=" + file, "fleets.scientific.catches=" + file)
                : Faults.model(fault, "surveys.file=" + file);
    }

    private static String[] parts(String words) {
        return words.split(" & ");
    }

    @ParameterizedTest
    @CsvSource({
        "survey-rows-dropped, '', 0.13762",
        "survey-rows-dropped, renamed.csv, 0.13762",
        "xlsx-1904-dates, d1900.xlsx, 0.09162",
        "xlsx-1904-dates, d1904.xlsx, 0.09162",
        "xlsx-iso-date, isodate.xlsx, 0.09162",
        "wrong-column-guess, '', 0.0532",
        "wrong-column-guess, thousands.csv, 0.0532",
        "ordinary-rejections, survey-se.csv, 0.0532",
        "ordinary-rejections, survey-cv-pct-head.csv, 0.0532",
        "ordinary-rejections, survey-merged-labels.xlsx, 0.0532",
        "ordinary-rejections, survey-tworow.csv, 0.0532",
        "ordinary-rejections, catch-ge52.csv, 0.0532"
    })
    void isReadRight(String fault, String file, double mortality) {
        assertEquals(mortality, value(fit(with(fault, file)), "M"), 5e-5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "error-cell-drops-row | survey-error.csv | line 4 & '#N/A' is a spreadsheet's error",
                "error-cell-drops-row | survey-error.xlsx | line 4 & '#N/A'",
                "error-cell-drops-row | catch-error.xlsx | line 2, column 1 & '#REF!'",
                "superscript-footnote | `` | line 15, column 'estimate' & footnote",
                "percent-catches | `` | line 2, column '1-3' & percentage",
                "formula-without-value | formula.xlsx | line 3 & a formula without a stored value",
                "ordinary-rejections | catch-formula-uncached.xlsx | a formula without a stored value",
                "ordinary-rejections | catch-calc.ods | (ODS) file; save it as xlsx or CSV",
                "ordinary-rejections | catch-footnote-value.csv | '130*' is not a number",
                "area-label-drops-row | `` | survey.csv, line 14 & 'V*' & looks like 'V'",
                "catch-in-thousands | `` | aged animals & unit = 1000",
                "tanaka-in-thousands | `` | aged animals & unit = 1000",
                "plus-group-as-one-age | `` | max_age is 11 & 11+ & fit_age = 10",
                "aged-year-typo | `` | numbers_aged names 1909 & unaged_years names 2090",
                "tanaka-round-not-named | `` | in 1999 have no animal aged 6"
            })
    void isRefusedWithItsPlaceWhateverEmptyCellsMean(String fault, String file, String words) {
        assertRefused(() -> with(fault, file).build(), parts(words));
        assertRefused(() -> with(fault, file).set("tables.empty", "zero").build(), parts(words));
    }

    @ParameterizedTest
    @CsvSource({"'', is read from 'Pop. size'", "thousands.csv, multiplied by 1000"})
    void whatIsAssumedIsListedInEveryCommand(String file, String words) {
        Assessment assessment = with("wrong-column-guess", file).build();
        for (Result result : List.of(assessment.check(DEFAULTS), assessment.fit(DEFAULTS))) {
            assertTrue(result.assumed().toString().contains(words), result.assumed()::toString);
        }
    }

    @Test
    void followingAHintGivesTheRightAnswerAndSilence() {
        assertEquals(
                List.of(),
                Faults.model("wrong-column-guess", "tables.ignore=['n']")
                        .build()
                        .check(DEFAULTS)
                        .assumed());
        assertEquals(
                fit(with("ordinary-rejections", "survey-se.csv")).number("objective"),
                fit(with("ordinary-rejections", "survey-se.csv").set("tables.columns.cv", "SE"))
                        .number("objective"));
    }

    @Test
    void aScaleThatAlreadyChangesTheUnitIsNotDoubledByAHeading() {
        assertEquals(
                0.0532,
                value(fit(with("wrong-column-guess", "thousands.csv").set("surveys.scale", "1000")), "M"),
                5e-5);
    }

    @Test
    void anEstimateBelowItsYearsCatchIsRefused() {
        assertRefused(
                () -> Faults.model("wrong-column-guess", "tables.columns.estimate=n")
                        .build(),
                "line 13",
                "below the catch of 1980");
    }

    @Test
    void anMWithoutAStandardErrorIsNoConstant() {
        assertTrue(fit(Faults.model("tanaka-in-thousands", "tables.unit=1")).table("estimates").stream()
                .anyMatch(
                        row -> row.get("name").equals("M") && row.get("status").equals("undetermined")));
    }

    @Test
    void checkSaysWhatServedAsWhatAndWhatWasLeftOut() {
        List<String> reading = with("wrong-column-guess", "").build().check(DEFAULTS).table("reading").stream()
                .map(row -> row.get("part") + (row.get("used").equals(true) ? " is " : " is not: ") + row.get("note"))
                .toList();
        for (String line : List.of(
                "column 5, 'Pop. size' is estimate",
                "lines 13-22 is data",
                "lines 2-12 is not: the area 'IV', which `areas` does not list",
                "ages from 46 is not: above max_age")) {
            assertTrue(reading.contains(line), () -> line + " in " + reading);
        }
        Map<String, Object> first = with("survey-rows-dropped", "area-all.csv")
                .build()
                .check(DEFAULTS)
                .table("reading")
                .getFirst();
        assertEquals(true, first.get("used"));
    }

    @ParameterizedTest
    @CsvSource({"area-iv", "areas-iv-v", "i-stock", "p-stock", "baleen-area-iv", "tanaka-i-stock"})
    void aBundledFileLeavesNothingOutUnasked(String name) {
        assertEquals(List.of(), Minke.model(name).build().check(DEFAULTS).warnings());
    }

    @Test
    void catchesBetweenTwoFleetsAreRefused() {
        for (String name : List.of("area-iv", "baleen-area-iv")) {
            assertRefused(
                    () -> Minke.model(name, "fleets.commercial.last_year=1984").build(), "1985-1986 fall between");
        }
    }
}
