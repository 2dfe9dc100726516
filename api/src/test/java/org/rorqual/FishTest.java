package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned VPA, on the bundled simulated stock. */
class FishTest {
    private static final Path FOLDER = Minke.ROOT.resolve("data/simulated");

    private static Assessment.Builder stock(String... settings) {
        return Minke.with(Assessment.fromFile(FOLDER.resolve("fish.toml")).set("starts", "8"), settings);
    }

    private static List<List<String>> table(String file) throws IOException {
        return Files.readAllLines(FOLDER.resolve(file)).stream()
                .<List<String>>map(line -> new ArrayList<>(List.of(line.split(","))))
                .toList();
    }

    private static Assessment.Builder withCatches(List<List<String>> rows, String... settings) {
        return stock(settings).table("fish-catch.csv", rows.getFirst(), rows.subList(1, rows.size()));
    }

    @Test
    void theProfileTheBootstrapAndThePosteriorAgreeAndHoldTheTruth() {
        Assessment stock = stock().build();
        Result profile = stock.profile(List.of("SSB[last]"), DEFAULTS);
        Result bootstrap = stock.bootstrap(1000, DEFAULTS);
        Result posterior = stock.sample(DEFAULTS.withChains(2));
        assertEquals(0, bootstrap.number("replicates", "failed"));
        assertTrue(posterior.usable());
        for (String side : List.of("lower", "upper")) {
            double limit = profile.number("interval", side);
            assertEquals(side.equals("lower"), limit < 776012);
            assertEquals(limit, bootstrap.number("summary", "SSB[last]", side), 0.06 * limit);
            assertEquals(limit, posterior.number("summary", "SSB[last]", side), 0.06 * limit);
        }
    }

    @Test
    @Tag("long")
    void itsIntervalsCoverInASelfTest() {
        Result test = stock("bootstrap=parametric").build().selfTest(150, DEFAULTS.withInnerReplicates(0));
        for (String name : List.of("SSB[last]", "F40%")) {
            assertEquals(0.94, test.number("summary", name, "profile_coverage"), 0.05, name);
        }
    }

    @Test
    void aPeelKeepsTheFullDatasPowerAndMovesItsReferenceYears() {
        Assessment.Builder stock =
                stock("indices.cpue.b=estimate", "last_f={ rule = 'update', reference_years = [2021, 2023] }");
        Result retro = stock.build().retrospective(2, DEFAULTS);
        double power = retro.number("peels", "0", "estimates", "b.cpue", "value");
        Result cut = fit(stock(
                "indices.cpue.b=" + power,
                "last_f={ rule = 'update', reference_years = [2019, 2021] }",
                "last_year=2022"));
        assertEquals(cut.number("objective"), retro.number("peels", "2", "objective"), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"objective=least-squares", "ridge.lambda=0.1"})
    void anObjectiveThatIsNoLikelihoodGivesNoLikelihoodInterval(String setting) {
        Assessment stock = stock(setting).build();
        Result profile = stock.profile(List.of("F0.1"), DEFAULTS.withPoints(5));
        assertWarns(profile, "not a likelihood", "Use bootstrap");
        assertTrue(Double.isNaN(profile.number("interval", "lower"))
                && Double.isNaN(profile.number("estimates", "SSB[last]", "se")));
        assertTrue(stock.bootstrap(20, DEFAULTS).number("summary", "SSB[last]", "cv") > 0);
        assertRefused(() -> stock.sample(DEFAULTS), "no posterior");
    }

    @Test
    void aRunawayFIsNeverAQuietSuccess() {
        assertWarns(stock().fix("F_last.2", 8).build().fit(DEFAULTS), "F has run away", "age 2");
    }

    @Test
    void scenariosOnTheSameIndicesAreRanked() {
        Map<Object, Object> parameters =
                stock().build().compare(DEFAULTS.withRanking(true)).table("comparison").stream()
                        .collect(Collectors.toMap(row -> row.get("scenario"), row -> row.get("parameters")));
        assertEquals(
                Map.of("base", 12L, "pope", 12L, "m-03", 12L, "ratio-estimated", 13L, "cpue-power", 13L, "update", 9L),
                parameters);
    }

    @Test
    void aTableReadsTheSameEitherWayRound() throws IOException {
        List<List<String>> rows = table("fish-catch.csv");
        List<List<String>> turned = IntStream.range(0, rows.getFirst().size())
                .mapToObj(i -> rows.stream().map(row -> row.get(i)).toList())
                .toList();
        assertEquals(value(fit(stock()), "SSB[last]"), value(fit(withCatches(turned)), "SSB[last]"));
    }

    @Test
    void aMissingCatchThatCannotMatterIsReplacedAndABadOneIsNamed() throws IOException {
        List<List<String>> rows = table("fish-catch.csv");
        rows.get(1).set(3, "NA");
        assertTrue(withCatches(rows).build().check(DEFAULTS).json().contains("missing in 1997 age 1"));
        assertEquals(
                0.0,
                fit(withCatches(rows, "zero_catch=0")).table("f-at-age").get(2).get("age1"));
        rows.get(1).set(3, "-40");
        assertRefused(() -> withCatches(rows).build(), "line 2, column 4", "negative");
        rows.get(1).set(3, "12¹");
        assertRefused(() -> withCatches(rows).build(), "line 2, column 4", "not a number");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "indices.cpeu.b=1 | did you mean 'cpue'",
                "maturity=[0, 1] | a list of 7",
                "fbar_ages=[0, 4] | from 1 to 7",
                "last_f.tied.4.to=5 | tied itself",
                "f_ratio={ 2000 = 1 } | first block starts in 1995",
                "indices.cpue.selectivity=annual | needs partial catches",
                "lowestoft=nowhere | no cn.dat"
            })
    void aBadSettingIsNamed(String setting, String cause) {
        assertRefused(() -> stock(setting).build(), cause);
    }

    @Test
    void aClosedFormsErrorHoldsItsOwnSamplingError() {
        Assessment stock =
                stock("bootstrap=parametric", "indices.cpue.b=estimate").build();
        Result fit = stock.fit(DEFAULTS);
        assertEquals(
                1,
                fit.number("estimates", "q.recruit-survey", "se")
                        / stock.bootstrap(2000, DEFAULTS).number("summary", "q.recruit-survey", "sd"),
                0.1);
        double b = fit.number("estimates", "b.cpue", "value");
        double rises = DoubleStream.of(b - 0.002, b + 0.002)
                .map(held ->
                        stock("indices.cpue.b=" + held).build().fit(DEFAULTS).number("objective")
                                - fit.number("objective"))
                .sum();
        assertEquals(0.002 / Math.sqrt(rises), fit.number("estimates", "b.cpue", "se"), 1e-4);
    }

    @Test
    void tablesMayBeLongNumberedOrInAnyOrder() throws IOException {
        List<List<String>> wide = table("fish-catch.csv");
        List<List<String>> reversed = new ArrayList<>(
                List.of(Stream.concat(Stream.of(""), wide.getFirst().stream()).toList()));
        List<List<String>> tall = new ArrayList<>(List.of(List.of("age", "catch", "year")));
        for (List<String> row : wide.subList(1, wide.size()).reversed()) {
            reversed.add(
                    Stream.concat(Stream.of("" + reversed.size()), row.stream()).toList());
            IntStream.range(1, row.size())
                    .forEach(i -> tall.add(
                            List.of(row.getFirst(), row.get(i), wide.getFirst().get(i))));
        }
        for (List<List<String>> rows : List.of(reversed, tall)) {
            Result fit = withCatches(rows).build().fit(DEFAULTS);
            assertEquals(stock().build().fit(DEFAULTS).number("objective"), fit.number("objective"));
            assertEquals(List.of(), fit.warnings());
        }
    }

    @Test
    void anIndexWithTooFewValuesForItsSigmaGetsAWarning() throws IOException {
        List<List<String>> rows = table("fish-indices.csv");
        IntStream.range(0, rows.size()).forEach(i -> rows.get(i).add(i == 0 ? "new" : i <= 23 ? "NA" : "0." + i));
        assertWarns(
                stock("indices.new.use=true")
                        .table("fish-indices.csv", rows.getFirst(), rows.subList(1, rows.size()))
                        .build()
                        .check(DEFAULTS),
                "Index new has too few values for a sigma");
    }

    @Test
    void aPeelsLastFIsComparedWithTheFullFitsInTheSameYear() {
        Result retro = stock().build().retrospective(1, DEFAULTS);
        assertEquals(
                stock("report=F3[2023]").build().fit(DEFAULTS).number("estimates", "F3[2023]", "value"),
                retro.number("mohns_rho", "F_last.3", "terms", "0", "base"),
                1e-9);
    }

    @Test
    void aPosteriorThatOnlyTheBoundsHoldSaysSo() {
        Result posterior = stock("last_f.tied.6=false", "indices.adult-survey.use=false", "indices.cpue.use=false")
                .build()
                .sample(DEFAULTS.withChains(2).withDraws(200).withWarmup(200));
        assertTrue(
                posterior.warnings().stream().anyMatch(text -> text.startsWith("The data say little about F_last.6")),
                posterior.warnings().toString());
    }
}
