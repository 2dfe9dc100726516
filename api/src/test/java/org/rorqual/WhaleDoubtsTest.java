package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each doubt about a whale stock's input is settled, or refused with lines that settle it. */
class WhaleDoubtsTest {
    private static final String AGED = """
            model = "adapt-vpa"
            max_age = 45
            fit_age = 30
            starts = 0

            [fleets.commercial]
            catches = "catch.csv"
            last_year = 1986
            first_fitted_age = 16
            selectivity.steps = [21]

            [fleets.scientific]
            catches = "catch.csv"
            first_year = 1987
            selectivity.steps = [6]

            [surveys]
            file = "surveys.csv"
            """;

    @TempDir
    Path folder;

    /** Area IV, with more lines at the top and at the end of its model file, and its surveys changed. */
    private Path areaIv(String top, String end, UnaryOperator<String> surveys) throws IOException {
        Files.copy(Minke.FOLDER.resolve("2005/catch-IV.csv"), folder.resolve("catch.csv"));
        Files.writeString(
                folder.resolve("surveys.csv"),
                surveys.apply(Files.readString(Faults.FOLDER.resolve("open-group-as-one-age/surveys.csv"))));
        return Files.writeString(folder.resolve("model.toml"), top + "\n" + AGED + end + "\n");
    }

    private Path copy(String fault) throws IOException {
        try (var files = Files.list(Faults.FOLDER.resolve(fault))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        return folder.resolve("model.toml");
    }

    /** The fit after each of a refusal's ways. */
    private static List<Result> ways(Path model, String... words) {
        assertRefused(() -> Assessment.fromFile(model).build(), words);
        return Refusals.instructions(Refusals.of(model)).stream()
                .map(line -> fit(Assessment.fromFile(Refusals.pasted(model, line))))
                .toList();
    }

    @Test
    void catchesBeforeTheEquilibriumAreRefused() throws IOException {
        List<Result> ways = ways(copy("catches-before-first-year"), "catch.csv", "1905-1919", "first_year, 1920");
        assertEquals(0.44, value(ways.get(0), "depletion[last]"), 0.005);
        assertEquals(0.89, value(ways.get(1), "depletion[last]"), 0.005);
        // These surveys have not levelled off, so they cannot tell K.
        assertTrue(ways.get(2).number("estimates", "depletion[last]", "upper") > 0.44);
    }

    /** The bundled depleted whale, with one of its tables changed. */
    private Path depleted(String table, UnaryOperator<String> change) throws IOException {
        for (String name : List.of("depleted-whale.toml", "whale-catch.csv", "whale-surveys.csv")) {
            String text = Files.readString(Minke.ROOT.resolve("data/simulated").resolve(name));
            Files.writeString(folder.resolve(name), name.contains(table) ? change.apply(text) : text);
        }
        return folder.resolve("depleted-whale.toml");
    }

    @Test
    void estimatesInThousandsAreRefusedAfterTheCatchesHaveEnded() throws IOException {
        Path model = depleted("surveys", text -> text.replaceAll("(\\d{3},0\\.)", ".$1"));
        assertEquals(16_130, value(ways(model, "have fractions").getFirst(), "total[last]"), 10);
    }

    @Test
    void oneEstimateInAnotherUnitIsRefused() throws IOException {
        Path model = depleted("surveys", text -> text.replace("1995,3728", "1995,3.728"));
        assertEquals(1, ways(model, "line 4", "3.728", "one unit").size());
    }

    @Test
    void aYearWithoutAnEstimateIsAGap() throws IOException {
        Path model = depleted("surveys", text -> text.replace("1990,", "1986,NA,NA\n1987,,\n1990,"));
        Result gaps = fit(Assessment.fromFile(model));
        assertEquals(16_130, value(gaps, "total[last]"), 10);
        assertEquals(List.of(), gaps.assumed());
        Path blank = depleted("surveys", _ -> "year,estimate,cv\n1985,NA,NA\n1990,NA,NA\n");
        assertRefused(() -> Assessment.fromFile(blank).build(), "without any estimate");
    }

    @Test
    void blueWhaleUnitsAreNotWhales() throws IOException {
        Path model = depleted("catch", text -> text.replace("catch", "catch (BWU)"));
        assertRefused(() -> Assessment.fromFile(model).build(), "catch (BWU)", "`unit`");
    }

    @Test
    void theOnlyYearWithFractionsMayBeInPercent() throws IOException {
        Path model = areaIv("", "", table -> table);
        Path catches = folder.resolve("catch.csv");
        Files.writeString(
                catches,
                Files.readString(catches).replaceFirst("(?m)^1978,.*", "1978" + ",12.5".repeat(8) + ",0".repeat(10)));
        assertRefused(() -> Assessment.fromFile(model).build(), "1978 add up to 100");
    }

    @Test
    void aQForASeriesThatIsLeftOutIsRefused() throws IOException {
        Path model = areaIv("", "leave_out = 'JARPA'", table -> table);
        assertRefused(() -> fit(Assessment.fromFile(model).set("surveys.q.JARPA", "0.5")), "no estimate of JARPA");
    }

    @Test
    void anOpenGroupIsNeitherFittedNorOneAge() throws IOException {
        Path model = copy("open-group-as-one-age");
        List<String> lines = Refusals.instructions(Refusals.of(model));
        assertEquals(2, lines.size(), "both doubts are told at once");
        assertRefused(() -> Assessment.fromFile(model).set("max_age", "30").build(), "28+", "fit_age = 27");
        Path settled = Refusals.pasted(Refusals.pasted(model, lines.get(1)), lines.get(0));
        assertEquals(0.092, value(fit(Assessment.fromFile(settled)), "M"), 0.005);
    }

    @Test
    void aLoneRelativeSeriesIsRefused() throws IOException {
        Path model = areaIv("", "q.JARPA = 'estimate'", table -> table.replaceAll("IDCR.*\n", ""));
        assertEquals(60_200, value(ways(model, "JARPA, the only series").getFirst(), "total[last]"), 100);
    }

    @Test
    void aWayGoesIntoTheScenarioThatWouldOverrideIt() throws IOException {
        Path model =
                areaIv("", "[scenarios.one]\nsurveys = { leave_out = 'IDCR', q.JARPA = 'estimate' }", table -> table);
        assertRefused(
                () -> Assessment.fromFile(model).scenario("one").build(),
                "change line 21 to: surveys = { leave_out = \"IDCR\", q = { JARPA = 1 } }");
    }

    @Test
    void estimatesBelowTheCatchAreRefused() throws IOException {
        Path model = areaIv("", "", table -> table.replaceAll(",(\\d+)(\\d{3}),0", ",$1.$2,0"));
        List<Result> ways = ways(model, "surveys.csv, line 2", "below the catch of 1978");
        assertEquals(32_800, value(ways.getFirst(), "total[last]"), 100);
    }

    @Test
    void aMarkedNameMattersOnlyIfItsSeriesIsFittedOtherwise() throws IOException {
        Path model = areaIv("", "q.JARPA = 'estimate'", table -> table.replaceFirst("JARPA", "JARPA*"));
        List<Result> ways = ways(model, "'JARPA*' looks like 'JARPA'");
        assertEquals(
                value(fit(Minke.model("area-iv", "starts=0").scenario("q-estimated")), "M"),
                value(ways.get(0), "M"),
                1e-6);
        assertTrue(Math.abs(value(ways.get(1), "M") / value(ways.get(0), "M") - 1) > 0.01);
        Result check =
                Assessment.fromFile(model).set("surveys.q.JARPA", "1").build().check(DEFAULTS);
        assertTrue(check.json().contains("Both are absolute"));
        assertEquals(List.of(), check.warnings());
    }

    @Test
    void aMarkedAreaIsRefusedWhetherOrNotAreasAreListed() throws IOException {
        Path model = areaIv("", "", table -> table.replaceFirst(",IV,", ",IV*,"));
        String same = Refusals.instructions(Refusals.of(model)).getFirst();
        assertEquals(0.0916, value(fit(Assessment.fromFile(Refusals.pasted(model, same))), "M"), 1e-4);
        Files.writeString(model, "areas = ['IV']\n" + AGED);
        assertEquals(0.0916, value(ways(model, "is not in `areas`").getFirst(), "M"), 1e-4);
    }

    @Test
    void anAreaThatIsTheSumOfTheOthersIsLeftOut() throws IOException {
        Path model = areaIv("", "", table -> table.replaceAll("(?m)^(\\w+),IV(,.*)$", "$0\n$1,Total$2"));
        Result fit = fit(Assessment.fromFile(model));
        assertEquals(0.0916, value(fit, "M"), 1e-4);
        assertTrue(fit.assumed().toString().contains("'Total' is the sum"));
    }

    @Test
    void ageingErrorMustCoverTheFirstAges() throws IOException {
        List<Result> ways = ways(areaIv("ageing_cv = { 1980 = 0.1 }", "", table -> table), "starts in 1980");
        assertEquals(
                value(fit(Minke.model("area-iv", "ageing_cv=0.1", "starts=0")), "M"), value(ways.get(0), "M"), 1e-6);
        assertEquals(2, ways.size());
        assertRefused(() -> Minke.model("area-iv", "ageing_cv={1980=0.1}").build(), "also set: ageing_cv.1971 = 0.1");
    }

    @Test
    void anEstimateLongAfterAllOtherDataIsRefused() throws IOException {
        Path model = areaIv("", "", table -> table.replace(",2001,", ",2100,"));
        assertRefused(() -> Assessment.fromFile(model).build(), "surveys.csv, line", "the estimate of 2100");
        Path confirmed =
                Refusals.pasted(model, Refusals.instructions(Refusals.of(model)).getFirst());
        assertTrue(Assessment.fromFile(confirmed).build().check(DEFAULTS).usable());
    }

    @Test
    void agesInThousandsAreRefused() throws IOException {
        Path model = copy("tanaka-in-thousands");
        String line = Refusals.instructions(Refusals.of(model)).getFirst();
        Result tanaka = fit(Assessment.fromFile(Refusals.pasted(model, line)));
        assertEquals(0.01497, tanaka.number("estimates", "M", "se"), 1e-5);
    }

    @Test
    void theSexRatioIsThatOfTheLastYearsWithARecord() {
        Result advice = Faults.model("cla-years-without-records").build().advise(DEFAULTS);
        assertEquals(125, value(advice, "cla.limit[2026]"), 0.6);
        assertFalse(advice.assumed().isEmpty());
        assertEquals(List.of(), advice.warnings());
    }
}
