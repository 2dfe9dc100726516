package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of {@code model = "catch-limit"}, which have no fit. */
class CatchLimitTest {
    private static final Path CORRELATED = WhaleExpectedTest.FIXTURES.resolve("cla/correlated");

    @TempDir
    Path folder;

    private static Assessment.Builder stock(String... settings) {
        return Minke.with(Assessment.fromFile(CORRELATED.resolve("model.toml")), settings);
    }

    private static double nominal(Assessment.Builder builder) {
        return value(builder.build().advise(DEFAULTS), "cla.nominal_limit");
    }

    private Assessment.Builder written(String text) throws IOException {
        return Assessment.fromFile(Files.writeString(folder.resolve("model.toml"), text));
    }

    /** Takes the lines of a table, parted by slashes. */
    private String table(String lines) throws IOException {
        return Files.writeString(folder.resolve("own.csv"), lines.replace('/', '\n') + "\n")
                .toString();
    }

    @Test
    void checkReadsItAndEveryFitIsRefusedBeforeAFolderIsMade() {
        Assessment stock = stock().build();
        Result check = stock.check(DEFAULTS);
        assertEquals(List.of(), check.warnings());
        assertTrue(check.json().contains("6 pairs"));
        Options out = DEFAULTS.withFolder(folder.resolve("out"));
        List.<Runnable>of(
                        () -> stock.fit(out),
                        () -> stock.profile(List.of("M"), out),
                        () -> stock.bootstrap(10, out),
                        () -> stock.sample(out),
                        () -> stock.selfTest(10, out),
                        () -> stock.retrospective(2, out),
                        () -> stock.compare(out),
                        stock::optimum,
                        stock::evaluator)
                .forEach(work -> assertRefused(work::run, "model.toml, line 1", "nothing to fit", "'advise'"));
        assertFalse(Files.exists(folder.resolve("out")));
        assertRefused(() -> stock.trial(DEFAULTS), "no stock to project");
    }

    @Test
    void theSettingOfTheCommandLineReplacesTheOtherOfTheFile() throws IOException {
        String file = Files.readString(CORRELATED.resolve("model.toml"))
                .replaceAll("\"(\\w+.csv)", "\"" + CORRELATED + "/$1");
        double tuned = nominal(stock("cla.tuning=0.6"));
        assertEquals(tuned, nominal(written(file + "cla.tuning = 0.66").set("cla.percentile", "0.5222")));
        assertEquals(tuned, nominal(written(file + "cla.percentile = 0.1").set("cla.tuning", "0.6")));
    }

    @Test
    void aKnownBiasIsTakenOutAndLostWhalesAreCounted() {
        assertEquals(nominal(stock()), nominal(stock("surveys.scale=2", "surveys.q.survey=2")), 1e-6);
        assertEquals(3 * nominal(stock()), nominal(stock("surveys.scale=3", "fleets.all.scale=3")), 1e-3);
    }

    @Test
    void aFullMatrixInAnyOrderAndTheCorrelationsOfALeftOutEstimateAreRead() throws IOException {
        assertEquals(
                nominal(stock("surveys.correlations=" + table("year1,year2,correlation/2013,2018,0.6"))),
                nominal(stock("surveys.correlations="
                        + table("Correlation,Year 2,Year 1/1,2013,2013/0.6,2013,2018/0.6,2018,2013/0,2003,2008"))));
        Result check = stock("surveys.leave_out=[{year=2003}]").build().check(DEFAULTS);
        assertTrue(check.table("reading").toString().contains("of an estimate that no catch limit uses"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "year,2008,2013,2018/2008,1,0,-0.2/2013,0,1,0.6/2018,-0.2,0.6,1",
                ",2018,2008,2013/2013,0.6,0,0.9999999999999999/2018,1,-0.2,0.6000000000000001/2008,-0.2,1,0",
                "year,2008,2013,2018/2008,1/2013,0,1/2018,-0.2,0.6,1",
                "year;2008;2013;2018/2008;1;0;-0,2/2013;;1;0,6/2018;NA;NA;1",
                ",year,X2008,X2013,X2018/1,2008,1,0,-0.2/2,2013,0,1,0.6/3,2018,-0.2,0.6,1",
                "2008 2013 2018/2008 1 0 -0.2/2013 0 1 0.6/2018 -0.2 0.6 1",
                "2008,2013,2018/2008,1,0,-0.2/2013,0,1,0.6/2018,-0.2,0.6,1"
            })
    void aMatrixOfCorrelationsIsReadAsItsPairs(String matrix) throws IOException {
        assertEquals(
                nominal(stock("surveys.correlations=" + table("year1,year2,correlation/2013,2018,0.6/2008,2018,-0.2"))),
                nominal(stock("surveys.correlations=" + table(matrix))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        year,2013,2018/2013,0.04,0.02/2018,0.02,0.04 | If these are covariances
        year,2013,2018/2013,1,0.6/2018,0,1           | an earlier line gives 2013 and 2018 another
        year,2013,2019/2013,1,0.6/2019,0.6,1         | no estimate of 2019
        1,0.6/0.6,1                                  | a matrix with the years along both sides
        2013,2018/1,0.6/0.6,1                        | a matrix with the years along both sides
        """)
    void aBadMatrixIsRefused(String matrix, String message) throws IOException {
        String file = table(matrix);
        assertRefused(() -> stock("surveys.correlations=" + file).build(), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2003,2008,1.2                              | line 2: the correlation must lie between -1 and 1
        2003,2009,0.5                              | line 2: the survey table has no estimate of 2009
        2003,2003,0.5                              | line 2: the two years must differ
        2003,2008,high                             | line 2
        2003,2008,0.5/2008,2003,0.4                | line 3: an earlier line gives
        2003,2008,0.9/2008,2013,0.9/2003,2013,-0.9 | not positive definite
        """)
    void badCorrelationsAreRefused(String rows, String message) throws IOException {
        String file = table("year1,year2,correlation/" + rows);
        assertRefused(() -> stock("surveys.correlations=" + file).build(), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        cla.tuning=0.7                 | must be one of the IWC's
        cla.percentile=40              | cla.percentile must be a number
        cla.slop=2                     | did you mean 'slope'
        pbr.recovery=1.5               | pbr.recovery must be a number
        projection.advice_year=2003    | after the first estimate, so 2004 or later
        projection.advice_year=9000    | advice_year
        options.a.catches.all=5        | need a stock to project
        surveys.q.survey=estimate      | no absolute estimate left
        surveys=false                  | surveys.file is missing
        """)
    void badKeysAreRefused(String setting, String message) {
        assertRefused(() -> nominal(stock(setting)), message);
    }

    @Test
    void surveysSoPreciseThatTheyPinTheProductivityAreFlagged() throws IOException {
        String file = table("year,estimate,cv/1990,16000,0.001/2005,22000,0.001/2019,26000,0.001");
        String catches = "fleets.all.catches=" + Minke.ROOT.resolve("data/simulated/whale-catch.csv");
        Minke.assertWarns(
                stock(catches, "surveys.file=" + file, "surveys.correlations=false")
                        .build()
                        .advise(DEFAULTS),
                "is not exact");
    }

    @Test
    void aLimitThatNoSurveyedStockCouldGiveIsFlagged() throws IOException {
        String file = table("year,estimate,cv/1990,16000,0.01/2005,16500,0.01/2019,19000,0.01");
        Minke.assertWarns(
                stock("surveys.file=" + file, "surveys.correlations=false")
                        .build()
                        .advise(DEFAULTS),
                "surveys missed much of the stock");
        assertEquals(List.of(), stock().build().advise(DEFAULTS).warnings());
    }

    @Test
    void aZeroEstimateIsRefused() throws IOException {
        String file = table("year,estimate,cv/2010,0,0.2");
        assertRefused(
                () -> stock("surveys.file=" + file, "surveys.correlations=false")
                        .build(),
                "line 2",
                "above zero");
    }
}
