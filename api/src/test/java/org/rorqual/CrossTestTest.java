package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.fit.Ranking;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.stock.StockData;
import org.rorqual.internal.study.Study;

class CrossTestTest {
    private static final RunControl RUN = RunControl.quiet(2);
    private static final String FISH = "simulated/fish";
    private static final List<String> TWO = List.of("base", "m-03");

    @TempDir
    Path work;

    private static Path file(String model) {
        return Minke.ROOT.resolve("data/" + model + ".toml");
    }

    /** Takes settings as KEY=VALUE. */
    private static Assessment stock(String model, String... settings) {
        return Minke.with(Assessment.fromFile(file(model)), settings).build();
    }

    /** The model, with more scenarios. */
    private Assessment extended(String model, String scenarios) throws IOException {
        String folder = file(model).resolveSibling("x").toString().replaceFirst("x$", "");
        Path copy = work.resolve("model.toml");
        Files.writeString(
                copy,
                Files.readString(file(model)).replaceAll("\"([^\"]+[.]csv)\"", "\"" + folder + "$1\"") + scenarios);
        return Assessment.fromFile(copy).build();
    }

    private static Map<String, Object> pair(Result result, String truth, String fitted) {
        return Json.asList(Json.read(result.json(), "").get("pairs")).stream()
                .map(Json::asObject)
                .filter(pair -> truth.equals(pair.get("truth")) && fitted.equals(pair.get("fitted")))
                .findFirst()
                .orElseThrow();
    }

    private static double summary(Result result, String truth, String fitted, String name, String key) {
        return Json.asNumber(
                Json.asObject(Json.asObject(pair(result, truth, fitted).get("summary"))
                                .get(name))
                        .get(key));
    }

    private static List<Map<String, Object>> rows(Result result, String truth, String fitted) {
        return result.table("replicates").stream()
                .filter(row -> truth.equals(row.get("truth")) && fitted.equals(row.get("fitted")))
                .toList();
    }

    private static double[] column(Result result, String truth, String fitted, String name) {
        return rows(result, truth, fitted).stream()
                .mapToDouble(row -> Json.asNumber(row.get(name)))
                .toArray();
    }

    private static void assertOwnPairIsBootstrap(String model, String among) {
        List<String> names = List.of(among.split(" "));
        Result test = stock(model).crossTest(4, names, DEFAULTS.withSeed(5));
        String own = names.getLast();
        List<Map<String, Object>> bootstrap = Assessment.fromFile(file(model))
                .scenario(own.equals("base") ? "" : own)
                .build()
                .bootstrap(4, DEFAULTS.withSeed(5))
                .table("replicates");
        for (int r = 0; r < 4; r++) {
            Map<String, Object> row = rows(test, own, own).get(r);
            row.keySet().retainAll(bootstrap.get(r).keySet());
            assertEquals(bootstrap.get(r), row);
        }
    }

    @Test
    void aFormulationUnderItselfGivesTheRowsOfItsBootstrap() {
        assertOwnPairIsBootstrap(FISH, "base ratio-estimated");
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "minke/area-iv, blocks base",
        "minke/area-v, base marginal",
        "minke/i-stock, expected-catches",
        "simulated/depleted-whale, struck-and-lost base",
        "minke/baleen-chain-area-iv, base",
        "minke/tanaka-i-stock, base r-estimated"
    })
    void soItDoesInEveryModel(String model, String among) {
        assertOwnPairIsBootstrap(model, among);
    }

    private static Subject subject(String model, String scenario, boolean ranked) {
        return Subject.open(
                file(model), new Choices(scenario.equals("base") ? "" : scenario, Map.of(), Map.of(), false, ranked));
    }

    /** The first replicate of seed 1, as a stock's data. */
    private static StockData simulated(Subject truth) {
        Workspace source = truth.fitted(RUN).refitter().workspace;
        double[] observations = new double[source.observations()];
        source.simulate(new RandomStream().seek(1, 0), observations);
        Case recorded = truth.study().orElseThrow().asRead();
        return recorded.specification().observed(recorded.data(), observations);
    }

    private static Variant bound(Subject subject, StockData data) {
        Study study = subject.study().orElseThrow();
        return new Variant("", study.bind(new Case(study.asRead().specification(), data)), "");
    }

    /** Binding anew shares no code with the transfer between flat arrays. */
    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "minke/area-iv, fit-age-45, base, M",
        "minke/area-iv, q-estimated, blocks, M",
        "minke/baleen-area-iv, base, beta-2, MSYR_mature",
        "simulated/fish, cpue-power, pope, SSB[last]"
    })
    void aPairIsAFitToTheSimulatedTables(String model, String truth, String fitted, String name) {
        Result test = stock(model).crossTest(1, List.of(truth, fitted), DEFAULTS);
        Variant anew = bound(subject(model, fitted, false), simulated(subject(model, truth, false)));
        Fit fit = Fitter.fit(Objects.requireNonNull(anew.formulation()), RUN);
        assertEquals(fit.best().objective(), column(test, truth, fitted, "objective")[0], 1e-4);
        assertEquals(1, column(test, truth, fitted, name)[0] / fit.values().getOrDefault(name, Double.NaN), 1e-4);
    }

    @Test
    @Tag("long")
    void aPenalisedLikelihoodIsRankedOnlyIfAskedAndThenAsCompareRanksIt() {
        String model = "minke/area-iv";
        List<String> among = List.of("base", "q-estimated");
        Map<String, Object> unasked = pair(stock(model).crossTest(1, among, DEFAULTS), "base", "base");
        assertEquals(Double.NaN, unasked.get("aic_wins"));
        assertTrue(String.valueOf(unasked.get("not_ranked")).contains("--rank"));

        Result test = stock(model).crossTest(1, among, DEFAULTS.withRanking(true));
        StockData data = simulated(subject(model, "q-estimated", false));
        var ranking = new Ranking(bound(subject(model, "base", true), data), RUN);
        Variant other = bound(subject(model, "q-estimated", true), data);
        assertEquals(ranking.first().aic(), column(test, "q-estimated", "base", "aic")[0], 1e-3);
        assertEquals(
                ranking.rank(other, () -> other, RUN).aic(),
                column(test, "q-estimated", "q-estimated", "aic")[0],
                1e-3);
    }

    /** The answers are from 600 replicates of the same model in TMB. */
    @Test
    @Tag("long")
    void areaIvAgreesWithTmb() {
        Result test = stock("minke/area-iv").crossTest(1000, List.of("base,q-estimated"), DEFAULTS);
        assertEquals(0.10583, summary(test, "q-estimated", "base", "M", "truth"), 0.00011);
        assertEquals(0.087605, summary(test, "q-estimated", "base", "M", "mean"), 0.0019);
        assertEquals(0.020468, summary(test, "q-estimated", "base", "M", "rmse"), 0.0019);
        assertEquals(0.088261, summary(test, "base", "q-estimated", "M", "mean"), 0.0022);
        assertEquals(0.011028, summary(test, "base", "q-estimated", "M", "rmse"), 0.0017);
        assertEquals(0.088664, summary(test, "base", "base", "M", "mean"), 0.0021);
        assertEquals(0.01043, summary(test, "base", "base", "M", "rmse"), 0.0015);
    }

    @Test
    void theSummaryFollowsFromTheRows() {
        int n = 40;
        Result test = stock(FISH).crossTest(n, TWO, DEFAULTS);
        String name = "SSB[last]";
        double truth = Minke.value(stock(FISH, "M=0.3").fit(DEFAULTS), name);
        double[] values = column(test, "m-03", "base", name);
        double rmse = Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - truth) * (value - truth))
                        .sum()
                / n);
        assertEquals(truth, summary(test, "m-03", "base", name, "truth"));
        assertEquals(Arrays.stream(values).sum() / n - truth, summary(test, "m-03", "base", name, "bias"), 1e-6);
        assertEquals(rmse, summary(test, "m-03", "base", name, "rmse"), 1e-6);
        assertEquals(rmse, test.number("worst_case", name, "rmse", "base"), 1e-6);
        assertEquals(
                stock(FISH).selfTest(n, DEFAULTS.withInnerReplicates(0)).number("summary", name, "hessian_coverage"),
                summary(test, "base", "base", name, "hessian_coverage"));
        double[] own = column(test, "m-03", "m-03", "objective");
        double[] other = column(test, "m-03", "base", "objective");
        double wins = Stream.iterate(0, r -> r + 1)
                        .limit(n)
                        .filter(r -> own[r] < other[r])
                        .count()
                / (double) n;
        assertEquals(wins, pair(test, "m-03", "m-03").get("aic_wins"));
        assertEquals(1 - wins, Json.asNumber(pair(test, "m-03", "base").get("aic_wins")), 1e-12);
    }

    @Test
    void aPairThatCannotBeTestedIsListedAndAnEarlierEndIsJudgedInItsOwnYear() throws IOException {
        Assessment stock = extended(FISH, "[scenarios.short]\nlast_year = 2020\n[scenarios.broken]\nf_ratio = -1\n");
        Result test = stock.crossTest(3, List.of("base", "short", "broken"), DEFAULTS);
        assertTrue(test.usable());
        assertEquals(
                "it needs the index recruit-survey in 2021, which the truth does not simulate",
                pair(test, "short", "base").get("not_tested"));
        assertTrue(
                String.valueOf(pair(test, "base", "broken").get("not_tested")).startsWith("'broken' cannot be built"));
        assertWarns(test, "6 of the 9 pairs cannot be tested");
        Result whole = stock(FISH, "report=[\"SSB[2020]\", \"F3[2020]\"]").fit(DEFAULTS);
        assertEquals(Minke.value(whole, "SSB[2020]"), summary(test, "base", "short", "SSB[last]", "truth"));
        assertEquals(Minke.value(whole, "F3[2020]"), summary(test, "base", "short", "F_last.3", "truth"));
        assertRefused(() -> stock.crossTest(3, List.of("broken"), DEFAULTS), "no pair can be tested", "f_ratio");
        assertRefused(() -> stock.crossTest(3, List.of("base", "shrot"), DEFAULTS), "no scenario 'shrot'", "'short'");
        assertRefused(() -> stock.crossTest(3, List.of("base,base"), DEFAULTS), "twice");
    }

    @Test
    @Tag("long")
    void surveysThatAScenarioRescalesAreRescaledAndOtherValuesAreRefused() throws IOException {
        Result scaled = extended("simulated/depleted-whale", "[scenarios.g0]\nsurveys.scale = 1.25\n")
                .crossTest(1, List.of("base", "g0"), DEFAULTS);
        StockData data = simulated(subject("simulated/depleted-whale", "base", false));
        data = data.withEstimates(data.estimates().stream()
                .map(each -> each.of(1.25 * each.survey().estimate()))
                .toList());
        Fit fit = Fitter.fit(
                Objects.requireNonNull(bound(subject("simulated/depleted-whale", "base", false), data)
                        .formulation()),
                RUN);
        assertEquals(1, column(scaled, "base", "g0", "K1")[0] / fit.values().getOrDefault("K1", Double.NaN), 1e-5);

        Result doubled = stock("minke/baleen-area-iv").crossTest(1, List.of("base", "doubled"), DEFAULTS);
        assertTrue(String.valueOf(pair(doubled, "base", "doubled").get("not_tested"))
                .contains("other values"));
    }

    @Test
    @Tag("long")
    void withoutAChoiceItTakesEveryScenarioAndSaysSoFirst() {
        List<String> stages = new ArrayList<>();
        Result test = stock(FISH).crossTest(1, List.of(), DEFAULTS.withProgress((stage, _, _) -> stages.add(stage)));
        assertEquals(36, test.table("pairs").size());
        assertTrue(stages.getFirst().startsWith("36 refits"), stages.getFirst());
    }

    @Test
    @Tag("long")
    void shardsAndAnExtensionGiveTheSameBytes() throws IOException {
        Files.copy(file(FISH).resolveSibling("fish-catch.csv"), work.resolve("own.csv"));
        Assessment stock = extended(FISH, "[scenarios.own]\ncatches = \"own.csv\"\nM = 0.25\n");
        List<String> among = List.of("base", "own");
        stock.crossTest(7, among, DEFAULTS.withThreads(1).withFolder(work.resolve("whole")));
        stock.compare(DEFAULTS);
        stock.crossTest(3, among, DEFAULTS.withFolder(work.resolve("extended")));
        stock.crossTest(7, List.of("base,own"), DEFAULTS.withThreads(3).withFolder(work.resolve("extended")));
        List<Path> shards = List.of(work.resolve("1"), work.resolve("2"));
        for (int i = 0; i < 2; i++) {
            stock.crossTest(7, among, DEFAULTS.withShard(i + 1, 2).withFolder(shards.get(i)));
        }
        Files.delete(work.resolve("own.csv"));
        Assessment.merge(shards, DEFAULTS.withFolder(work.resolve("merged")));
        for (String file : List.of("result.json", "replicates.csv", "checkpoint.bin", "report.html")) {
            for (String folder : List.of("extended", "merged")) {
                assertArrayEquals(
                        Files.readAllBytes(work.resolve("whole").resolve(file)),
                        Files.readAllBytes(work.resolve(folder).resolve(file)),
                        folder + "/" + file);
            }
        }
        assertFalse(Files.readString(work.resolve("whole/report.html")).contains("could not be drawn"));
    }
}
