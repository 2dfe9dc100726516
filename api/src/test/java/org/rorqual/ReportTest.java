package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page and its figures show. */
class ReportTest {
    private static final Assessment FISH = simulated("fish");

    @TempDir
    Path work;

    private record Page(Result result, String html, List<Path> files) {
        List<String> figures() {
            return files.stream()
                    .map(file -> file.getFileName().toString().replaceAll("^\\d+-|\\.svg$", ""))
                    .toList();
        }

        String svg(String figure) throws IOException {
            return Files.readString(files.get(figures().indexOf(figure)));
        }

        List<String> texts(String figure) throws IOException {
            return all(">([^<]*)</text>", svg(figure));
        }

        /** The rows of the first table under a heading, with their cells between bars. */
        List<String> table(String heading) {
            int start = html.indexOf("<h2>" + heading);
            return all("<tr>(.*)</tr>", html.substring(start, html.indexOf("</table>", start))).stream()
                    .map(row -> String.join("|", all(">([^<]*)</t[dh]>", row)))
                    .toList();
        }

        void assertSays(String... words) {
            Stream.of(words).forEach(each -> assertTrue(html.contains(each), each));
        }

        void assertRounded() {
            assertEquals(
                    List.of(), all("<td class=\"n\">(-?0\\.0*[1-9]\\d{4}|0\\.0000\\d+|[\\d,]{3,}\\.\\d{3})", html));
        }
    }

    private static Assessment simulated(String name, String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/" + name + ".toml")), settings)
                .build();
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    private Page page(Function<Options, Result> command) throws IOException {
        Path folder = Files.createTempDirectory(work, "");
        Result result = command.apply(DEFAULTS.withFolder(folder));
        try (Stream<Path> files = Files.list(folder.resolve("figures"))) {
            return new Page(
                    result,
                    Files.readString(folder.resolve("report.html")),
                    files.sorted().toList());
        }
    }

    @Test
    void aFishFitOpensWithTheFourPanelsAndHasATableByYear() throws IOException {
        Page page = page(FISH::fit);
        assertEquals(List.of("summary", "indices"), page.figures().subList(0, 2));
        assertEquals(
                List.of("Catch", "Recruits", "Mean F of ages 3-5", "Spawning biomass"),
                all("bold\">([^<]*)", page.svg("summary")));
        assertTrue(page.texts("summary").containsAll(List.of("Tonnes", "Thousands", "F0.1", "Limit", "400,000")));
        assertTrue(page.figures().contains("kobe"));
        List<String> years =
                page.table("By year: recruits in thousands, SSB and catch in tonnes, and Fbar of ages 3-5");
        assertEquals(31, years.size());
        assertTrue(
                years.getLast().matches("2024\\|110,000\\|.*\\|680,000\\|.*\\|0.255\\|0.208\\|0.313"), years.getLast());
        page.assertSays("Spawning biomass in 2024 (tonnes)", "Mean F of ages 3-5 in 2024", ">1.037e-05<");
        page.assertRounded();
        assertTrue(page.texts("ssb-recruits").containsAll(List.of("1995", "2023")));
        assertEquals(2, page.texts("ssb-recruits").stream().filter("0"::equals).count());
        assertTrue(page.texts("at-age").containsAll(List.of("Catch (thousands)", "10,000", "50,000")));
    }

    @Test
    void theLevelsOfFAreTheSameFbarInEitherUnit() throws IOException {
        Page byFbar = page(simulated("fish", "reference_points.f_unit=fbar")::fit);
        String levels = "dasharray=\"[^\"]*\" d=\"M[\\d.]+ (\\d+)";
        assertEquals(5 + 5, all(levels, byFbar.svg("summary")).size());
        assertEquals(all(levels, page(FISH::fit).svg("summary")), all(levels, byFbar.svg("summary")));
        assertFalse(byFbar.html.contains("ighest F at age"));
    }

    @Test
    void adviceInFbarSaysSo() throws IOException {
        Page page = page(options -> simulated("fish-lowestoft").advise(options.withSimulations(0)));
        page.assertSays("Fbar of ages 3-5 for the most yield at equilibrium", "That yield (tonnes)");
        assertFalse(page.html.contains("ighest F at age"));
        assertEquals("summary", page.figures().getFirst());
        assertEquals("year|recruits|SSB|catch|Fbar", page.table("By year").getFirst());
    }

    @Test
    void aUnitIsText() throws IOException {
        Page page = page(simulated("fish", "units.biomass='<b>$1\\ {F}'")::fit);
        page.assertSays("Spawning biomass in 2024 (&lt;b&gt;$1\\ {F})");
        assertFalse(page.html.contains("<b>"));
    }

    @Test
    void whalesHaveTheirCatchByFleetAndTheirOptimaRounded() throws IOException {
        Page depleted = page(simulated("depleted-whale")::fit);
        assertEquals(
                List.of("abundance-by-area", "total", "depletion", "catches"),
                depleted.figures().subList(0, 4));
        Page minke = page(Minke.model("i-stock", "concentration=12").build()::fit);
        assertTrue(minke.texts("catches").containsAll(List.of("commercial", "scientific", "Catch (animals)")));
        minke.assertSays("Optima found");
        minke.assertRounded();
    }

    @Test
    void theCatchInWeightIsNumbersTimesWeights() {
        Result fit = FISH.fit(DEFAULTS);
        double caught = 0;
        for (int age = 1; age <= 7; age++) {
            caught += ((Number) fit.table("catch-at-age").getLast().get("age" + age)).doubleValue()
                    * TextbookFish.WEIGHT[age - 1];
        }
        assertEquals(caught, (Double) fit.table("catch-by-year").getLast().get("catch"), 1e-6);
    }

    @Test
    void aRetrospectiveHasItsBandEndPointsAndRhoUnderTheWholeFit() throws IOException {
        Page page = page(options -> FISH.retrospective(5, options));
        assertEquals(List.of("overlay-SSB", "overlay-Fbar", "overlay-recruits", "catches"), page.figures());
        assertEquals(0.020, page.result.number("mohns_rho", "SSB", "rho"), 5e-4);
        assertTrue(page.svg("overlay-SSB").contains("s rho = 0.020<"));
        String marks = page.svg("overlay-SSB").split("<rect x=", -1)[1];
        assertEquals(List.of("#222222"), all("<path fill=\"(#\\w+)\" opacity", marks));
        assertEquals(5, all("<path fill=\"(#\\w+)\" d=", marks).size());
        assertEquals("#222222", all("round\" stroke=\"(#\\w+)", marks).getLast());
        assertTrue(page.table("Peels").getFirst().contains("|SSB[last]|Fbar[last]|"));
        page.assertRounded();
    }

    @Test
    void mainResultsComeFirstWithTheirYear() throws IOException {
        Page page = page(options -> FISH.bootstrap(10, options));
        assertEquals(
                List.of("SSB[2024] (tonnes)", "Fbar[2024] (per year)"),
                page.texts("histograms").stream()
                        .filter(text -> text.contains("("))
                        .limit(2)
                        .toList());
    }

    @Test
    void aPriorIsDashedAsItsCaptionSays() throws IOException {
        Page page = page(
                options -> FISH.sample(options.withChains(2).withWarmup(100).withDraws(50)));
        page.assertSays("priors (dashed lines)");
        assertEquals(4, all("(dasharray=\"7 4\")", page.svg("priors")).size());
    }

    @Test
    void everyCommandDrawsTheCatch() throws IOException {
        Assessment quick = simulated("fish", "projection.start=fit", "trial.estimator=perfect");
        Page profile = page(options -> FISH.profile(List.of("SSB[last]"), options.withPoints(5)));
        profile.assertRounded();
        List<Page> keyed = List.of(
                page(options -> FISH.compare(options.withGrid(List.of("M=0.2,0.3")))),
                page(options -> FISH.crossTest(2, List.of("base", "m-03"), options)),
                page(options -> FISH.selfTest(2, options.withInnerReplicates(0))));
        keyed.forEach(page -> page.assertSays("[last] is 2024, and Fbar is the mean F of ages 3-5."));
        for (Page page : Stream.concat(keyed.stream(), Stream.of(profile, page(FISH::check)))
                .toList()) {
            assertTrue(page.texts("catches").contains("Catch (tonnes)"));
        }
        Page trial = page(options -> quick.trial(options.withSimulations(2)));
        assertTrue(trial.texts("summary").contains("Catch"));
        assertFalse(trial.texts("trade-off").stream().anyMatch(text -> text.startsWith("-")));
    }

    @Test
    void aComparisonOfOtherYearsNamesNone() throws IOException {
        Page page = page(options -> FISH.compare(options.withGrid(List.of("last_year=2024,2020"))));
        page.assertSays("own last year", "SSB[last] (tonnes)");
    }

    @Test
    void aPhoneGetsEachFigureAtItsOwnWidthAndMeaningsBelowTheirNumbers() throws IOException {
        Page page = page(FISH::fit);
        assertEquals(
                page.files.stream().map(_ -> "360").toList(),
                all("class=\"narrow\">\n<svg [^>]*? width=\"(\\d+)", page.html));
        page.assertSays("<td class=\"note\">Spawning biomass in 2024");
    }
}
