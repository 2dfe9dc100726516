package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** BALEEN II for a stock that did not start at K, as a user meets it. */
class RecoveringWhaleTest {
    private static Assessment.Builder stock(String name, String... settings) {
        return Minke.with(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/" + name + "-whale.toml")), settings)
                .set("starts", "0")
                .set("calibrate", "false");
    }

    @Test
    void theTruthIsRecovered() {
        Result fit = stock("recovering").build().fit(DEFAULTS);
        assertEquals(0.125, value(fit, "first_depletion"), 0.015);
        assertEquals(0.85, value(fit, "survival.die-off"), 0.06);
        assertEquals(0.035, value(fit, "MSYR_1plus"), 0.005);
        assertEquals(0.035 * 0.6 * 24_000, value(fit, "MSY"), 35);
    }

    /** Its profile passes the level near 0.087, and is under it again at the bound. */
    @Test
    @Tag("long")
    void theLimitsFollowTheRidgeToALargeK() {
        Result fit = stock("recovering").set("calibrate", "true").build().fit(DEFAULTS);
        assertEquals(0.02, fit.number("estimates", "first_depletion", "lower"), 1e-6);
    }

    @Test
    void aFlatLineThroughARecoveryNamesTheKey() {
        assertWarns(
                stock("recovering", "first_depletion=1", "events=false", "cv_add='estimate'")
                        .build()
                        .fit(DEFAULTS),
                "set first_depletion");
        assertEquals(List.of(), stock("depleted").build().fit(DEFAULTS).warnings());
    }

    @Test
    void aDepletionOfCenturiesAgoAsksForALaterStart() {
        assertWarns(
                stock("recovering", "first_year=1700", "first_depletion=0.5", "events=false", "cv_add='estimate'")
                        .fix("MSYR_1plus", 0.035)
                        .build()
                        .fit(DEFAULTS),
                "try a first_year at most");
    }

    @Test
    void neutralValuesGiveAStockThatStartsAtK() {
        Result plain = stock("depleted").build().fit(DEFAULTS);
        assertEquals(
                plain.table("estimates"),
                stock("depleted", "first_depletion=1").build().fit(DEFAULTS).table("estimates"));
        Result held = stock("depleted", "events.none={years=[1902,1970],survival=1}")
                .fix("first_depletion", 1)
                .fix("msyl", 0.6)
                .fix("scale.whaling", 1)
                .build()
                .fit(DEFAULTS);
        for (String name : List.of("K1", "MSYR_1plus", "lowest", "rmax")) {
            assertEquals(1, value(held, name) / value(plain, name), 1e-6);
        }
    }

    @Test
    void earlierCatchesAreLeftOutOfADepletedStartAlone() {
        assertRefused(() -> stock("depleted", "first_year=1961", "report=[]").build(), "first_depletion");
        Result late = stock("depleted", "first_year=1961", "report=[]", "first_depletion=0.03")
                .build()
                .advise(DEFAULTS.withSimulations(0));
        // The CLA still sees them.
        assertEquals(
                value(stock("depleted").build().advise(DEFAULTS.withSimulations(0)), "cla.protected"),
                value(late, "cla.protected"));
    }

    @Test
    void aDieOffAfterTheDataStrikesTheProjectionAndCannotBeEstimated() {
        Options exact = DEFAULTS.withSimulations(0);
        assertEquals(
                0.5 * value(stock("depleted").build().advise(exact), "steady.total[2031]"),
                value(
                        stock("depleted", "events.late={years=2030,survival=0.5}")
                                .build()
                                .advise(exact),
                        "steady.total[2031]"),
                1e-3);
        Assessment.Builder unseen = stock("depleted", "events.late={years=2030,survival='estimate'}");
        assertRefused(unseen::build, "events.late.survival cannot be estimated, since no data follow 2030");
        assertEquals(0.2, value(unseen.fix("survival.late", 0.2).build().fit(DEFAULTS), "survival.late"));
    }

    @Test
    void aPeelThatEndsBeforeADieOffLeavesItOut() {
        Assessment.Builder model = stock(
                "depleted",
                "events.late={years=2021,survival='estimate'}",
                "priors.survival.late={uniform=[0.5,1]}",
                "report=['survival.late']");
        Result retro = model.build().retrospective(1, DEFAULTS);
        Result plain = stock("depleted").build().retrospective(1, DEFAULTS);
        assertEquals(
                (double) plain.table("peels").getLast().get("K1"),
                (double) retro.table("peels").getLast().get("K1"),
                1e-3);
        assertTrue(retro.warnings().stream().noneMatch(warning -> warning.contains("singular")));
    }

    @Test
    void relativeEstimatesMayBeCorrelatedWithinOneSeries(@TempDir Path folder) throws IOException {
        Path surveys = Files.writeString(folder.resolve("s.csv"), """
                series,year,estimate,cv
                ship,2000,4000,0.2
                ship,2020,12000,0.2
                air,1990,300,0.2
                air,2005,600,0.2
                air,2010,800,0.2
                shore,2015,50,0.2
                shore,2025,70,0.2
                """);
        Path pairs = folder.resolve("r.csv");
        Assessment.Builder model = stock(
                "depleted",
                "surveys.file=" + surveys,
                "surveys.q={air='estimate',shore='estimate'}",
                "surveys.correlations=" + pairs);
        Files.writeString(pairs, "year1,year2,correlation\n1990,2005,0.5\n");
        assertTrue(model.build().check(DEFAULTS).json().contains("pairs of estimates: 1"));
        Files.writeString(pairs, "year1,year2,correlation\n2010,2015,0.5\n");
        assertRefused(model::build, "link two series");
        Files.writeString(pairs, "year1,year2,correlation\n1990,2005,0.9\n2005,2010,0.9\n");
        assertRefused(model::build, "not positive definite");
    }

    /** With the catches and K1 scaled together the depletions stay, so these surveys say almost nothing of the scale. */
    @Test
    @Tag("long")
    void aFitHoldsAScaleAndAPosteriorDrawsIt(@TempDir Path folder) {
        Assessment model = stock("depleted", "fleets.whaling.scale=1.2", "priors.scale.whaling={uniform=[1,1.4]}")
                .fix("MSYR_1plus", 0.037)
                .build();
        assertEquals(1.2, value(model.fit(DEFAULTS), "scale.whaling"), 1e-12);
        model.sample(DEFAULTS.withChains(1).withWarmup(150).withDraws(400).withFolder(folder.resolve("draws")));
        Result advice = model.advise(DEFAULTS.withSimulations(400).withPosterior(folder.resolve("draws")));
        assertEquals(360, value(advice, "steady.catch[2030]"), 1e-9);
        assertEquals(300 * 1.02, value(advice, "steady.catch[2030].p5"), 5);
        assertEquals(300 * 1.38, value(advice, "steady.catch[2030].p95"), 5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "first_depletion=0 | a number from 0.02 to 1",
                "events.flu={survival=0.9} | events.flu.years must list each year",
                "events.flu={years=[1999]} | events.flu.survival is missing",
                "events.flu={years=[1920],survival=0.9} | from 1930",
                "events={years=[1999],survival=0.9} | events must name each die-off",
                "fleets.hunt.scale='estimate' | a prior on scale.hunt",
                "msyl='free' | \"estimate\" or a number"
            })
    void badSettingsAreRefused(String setting, String message) {
        assertRefused(() -> stock("recovering", setting).build(), message);
    }
}
