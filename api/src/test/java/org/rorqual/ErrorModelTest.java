package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Specification.Case;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.PairReader;
import org.rorqual.internal.table.TableOptions;

/** An estimated ageing CV, animals read twice, a reader's bias, Siler's mortality and an adult age by cohort. */
class ErrorModelTest {
    private static final String PAIRS = "ageing_pairs=simulated-pairs.csv";

    @TempDir
    Path folder;

    private static Assessment.Builder model(String... settings) {
        return Minke.with(Minke.model("area-iv", "starts=0"), settings);
    }

    private static Study study(String pairs) {
        return Study.of(
                new ModelFile(new Inputs(Minke.FOLDER, Map.of()), "area-iv.toml"),
                new ModelFile.Choices(
                        "", Map.of("starts", "0", "ageing_cv", "estimate", "ageing_pairs", pairs), Map.of()),
                RunControl.quiet(1));
    }

    private String saved(String text) throws IOException {
        return Files.writeString(folder.resolve("pairs.csv"), text).toString();
    }

    private static String check(Assessment.Builder model) {
        return model.build().check(Minke.DEFAULTS).json();
    }

    @Test
    void theEstimateIsTheGivenCvThatFitsBest() {
        Result estimated = fit(model("ageing_cv=estimate", PAIRS));
        double cv = value(estimated, "ageing_cv");
        assertEquals(0.066, cv, 2 * estimated.number("estimates", "ageing_cv", "se"));
        Result given = fit(model("ageing_cv=" + cv, PAIRS));
        assertEquals(given.number("objective"), estimated.number("objective"), 1e-5);
        assertEquals(value(given, "M"), value(estimated, "M"), 1e-6);
        assertTrue(estimated.number("estimates", "M", "se") > given.number("estimates", "M", "se"));
    }

    @Test
    void aPenalisedCvWithoutPairsIsSaidToBeBiased() {
        String cause = "runs an ageing CV towards zero";
        assertTrue(fit(model("ageing_cv=estimate")).json().contains(cause));
        assertFalse(fit(model("ageing_cv=estimate", PAIRS)).json().contains(cause));
    }

    @Test
    void eachFleetAndBlockMayHaveItsOwn() {
        String said = check(model(
                "ageing_cv={1971='estimate', 1980=0.05}",
                "ageing_bias={1971=0, 1976=0.02}",
                "ageing_pairs={1977='simulated-pairs.csv'}",
                "fleets.scientific.ageing_cv=estimate",
                "fleets.scientific.ageing_bias=0"));
        assertTrue(
                said.contains("ageing_cv.1971 with bias 0.02 from 1976, CV 0.05 with bias 0.02 from 1980")
                        && said.contains("CV estimated as ageing_cv.scientific\"")
                        && said.contains("ageing_pairs.1977"),
                said);
    }

    @Test
    void tablesAsPeopleSaveThemGiveTheSamePairs() throws IOException {
        int[][] rows = {{5, 5}, {12, 13}, {5, 5}, {30, 27}, {0, 1}, {44, 48}};
        IntFunction<String> plain = i -> rows[i][0] + "," + rows[i][1];
        List<AgePair> clean = pairs("first,second", plain, "");
        assertEquals(6, clean.stream().mapToDouble(AgePair::animals).sum());
        assertEquals(clean, pairs("\"\",\"first\",\"second\"", i -> "\"" + (i + 1) + "\"," + plain.apply(i), ""));
        assertEquals(
                clean,
                pairs(
                        "Readings, 2004\nID;Reader 2;Reader 1",
                        i -> "W" + i + ";" + rows[i][1] + ",0;" + rows[i][0] + ",0",
                        ""));
        assertEquals(
                clean, pairs("year,first,second", i -> "1990," + plain.apply(i), "1991,7,NA\n1991,,9\n1992,50,47\n"));
        assertEquals(
                clean,
                study(saved("first,second,Freq\n5,5,2\n12,13,1\n30,27,1\n0,1,1\n44,48,1\n9,9,0\n"))
                        .asRead()
                        .data()
                        .pairs());
        String said = check(model("ageing_cv=estimate", "ageing_pairs=" + saved("first,second\n5,6\n7,NA\n50,47\n")));
        assertTrue(
                said.contains("lacks a reading") && said.contains("above max_age") && said.contains("1 animal"), said);
    }

    private List<AgePair> pairs(String heading, IntFunction<String> row, String more) throws IOException {
        String rows = IntStream.range(0, 6).mapToObj(row).collect(Collectors.joining("\n", "\n", "\n"));
        return study(saved(heading + rows + more)).asRead().data().pairs();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "first,second/5,6/7,7.5 | line 3 | not a whole age",
                "first,second/5,6/-7,7 | line 3 | not a whole age",
                "first,second/5,6/30+,31 | line 3 | 30+",
                "first,second,n/5,6,0.5 | line 2 | whole number of animals",
                "first,second,n,more/5,6,4,40/7,7,1,12 | more | add them in",
                "first,third/5,6 | pairs.csv | no column 'second'",
                "first,second/50,51 | ageing_pairs | without an animal"
            })
    void badTablesAreRefused(String table, String place, String cause) throws IOException {
        String file = saved(table.replace('/', '\n'));
        assertRefused(() -> check(model("ageing_cv=estimate", "ageing_pairs=" + file)), place, cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                PAIRS + " | it tells of a CV",
                PAIRS + ";ageing_cv={1971='estimate', 1987='estimate'} | which years' reading",
                "ageing_bias=5 | from -0.5 to 0.5",
                "ageing_bias={1987=0.1} | ageing_bias.1971",
                "ageing_bias=-0.4 | is read as 28-30",
                "ageing_bias=-0.1 | fleets.commercial.aged_from = 1974",
                "ageing_bias=0.1;fleets.commercial.ageing_bias=0;fleets.scientific.ageing_bias=0 | its own ageing_bias",
                "mortality.young=0.1 | not a rate of the constant form",
                "mortality.old_years=4 | siler",
                "mortality={form='siler', old=0, old_years='estimate'} | mortality.old is 0",
                "stock_recruitment={first_year=1930, adult_age=7, adult_age_by='cohort'} | adult_age does not change"
            })
    void badSettingsAreRefused(String settings, String cause) {
        assertRefused(() -> model(settings.split(";")).build().fit(Minke.DEFAULTS), cause);
    }

    @Test
    void aReaderWhoReadsTooYoungFitsOnceThoseCohortsAreInTheModel() {
        assertEquals(0.09, value(fit(model("ageing_bias=-0.1", "fleets.commercial.aged_from=1974")), "M"), 0.02);
    }

    private static String readTwice(int seed, int animals, double cv) {
        var random = new Random(seed);
        return IntStream.range(0, animals)
                .map(_ -> 1 + random.nextInt(40))
                .mapToObj(age -> Math.max(1, Math.round(age * (1 + cv * random.nextGaussian()))) + ","
                        + Math.max(1, Math.round(age * (1 + cv * random.nextGaussian()))))
                .collect(Collectors.joining("\n", "first,second\n", "\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3,30", "12,99", "20,0"})
    void aSlipOrACodeForNoReadingIsRefusedUntilItIsConfirmed(String stray) throws IOException {
        Assessment.Builder model =
                model("ageing_cv=estimate", "ageing_pairs=" + saved(readTwice(1, 300, 0.1) + stray + "\n"));
        assertRefused(model::build, "line 302", "too far apart", stray.replace(",", " and "));
        assertTrue(check(model.set("tables.confirmed.\"pairs.csv, line 302\"", "true"))
                .contains("says that this is right"));
    }

    @Test
    void honestReadingsAreNotDoubted() throws IOException {
        for (int seed = 0; seed < 60; seed++) {
            String file = saved(readTwice(seed, seed < 30 ? 300 : 10 + seed, 0.01 * (1 + seed % 30)));
            assertEquals(
                    List.of(),
                    PairReader.read(new Inputs(folder, Map.of()), file, TableOptions.DEFAULT, "pairs", 45)
                            .account()
                            .raised());
        }
    }

    @Test
    void silerWithoutItsTermsIsAConstantRate() {
        assertEquals(
                value(fit(model()), "M"), value(fit(model("mortality={form='siler', young=0, old=0}")), "M"), 1e-7);
    }

    @Test
    @Tag("long")
    void replicatesReadTheAnimalsAgain() {
        Study study = study("simulated-pairs.csv");
        Formulation formulation = study.formulation();
        Fit fitted = Fitter.fit(formulation, RunControl.quiet(1));
        var cv = formulation.catalog().find("ageing_cv");
        var cursor = new Bootstrap(fitted, 1, false).ensemble(60).cursor();
        double se = fitted.refitter().standardError(cv, fitted.covariance());
        double[] z = IntStream.range(0, 60)
                .mapToDouble(i -> {
                    assertEquals("", cursor.moveTo(i));
                    return (cursor.value(cv) - fitted.values().get("ageing_cv")) / se;
                })
                .toArray();
        // Three Monte Carlo errors each.
        assertEquals(0, Arrays.stream(z).average().orElseThrow(), 0.39);
        assertEquals(
                1, Math.sqrt(Arrays.stream(z).map(each -> each * each).average().orElseThrow()), 0.28);

        // The same draw as data, bound anew, gives the same objective.
        double[] drawn = new double[formulation.model().observations()];
        var workspace = fitted.refitter().workspace;
        workspace.simulate(new RandomStream().seek(2, 0), drawn);
        Case read = study.asRead();
        Case anew = new Case(read.specification(), read.specification().observed(read.data(), drawn));
        assertNotEquals(read.data().pairs(), anew.data().pairs());
        var observing = formulation.model().evaluator();
        observing.observe(drawn);
        double[] x = fitted.best().x();
        assertEquals(
                observing.objective(x, new double[x.length]),
                study.bind(anew).model().evaluator().objective(x, new double[x.length]),
                1e-8);
    }

    @Test
    @Tag("long")
    void baleenRefusesASourceWhoseMIsOnlyAPart() throws IOException {
        for (String name : List.of("2005/catch-IV.csv", "2005/abundance.csv", "baleen-chain-area-iv.toml")) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.copy(Minke.FOLDER.resolve(name), folder.resolve(name));
        }
        Files.writeString(
                folder.resolve("area-iv.toml"),
                Files.readString(Minke.FOLDER.resolve("area-iv.toml"))
                        .replace("form = \"constant\"", "young = 0.1\nold = 0.1\nform = \"siler\""));
        assertRefused(
                () -> Assessment.fromFile(folder.resolve("baleen-chain-area-iv.toml"))
                        .build()
                        .fit(Minke.DEFAULTS),
                "Siler");
    }
}
