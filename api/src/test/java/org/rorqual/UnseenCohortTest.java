package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cohorts of a tuned VPA that no index sees. */
class UnseenCohortTest {
    private static final String NO_AGE_1 = "indices.spring-1.use=false";

    private static Assessment.Builder stock(String... settings) {
        return Minke.with(
                Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish-lowestoft.toml"))
                        .set("starts", "4")
                        .set("calibrate", "false")
                        .set("long_run", "false")
                        .set("recruitment.curve", "mean")
                        .set("options.msy", "{ f = 'Fmsy', trigger = 1 }"),
                settings);
    }

    /** Of the ten years up to one. */
    private static SummaryStatistics logRecruits(Result fit, int last) {
        var logs = new SummaryStatistics();
        fit.table("numbers-at-age").stream()
                .filter(row -> (Integer) row.get("year") > last - 10 && (Integer) row.get("year") <= last)
                .forEach(row -> logs.addValue(Math.log((Double) row.get("age1"))));
        return logs;
    }

    @Test
    void itGetsTheRecentMeanWithItsVarianceAndMovesNothingElse() {
        Result fit = fit(stock(NO_AGE_1));
        SummaryStatistics logs = logRecruits(fit, 2023);
        double sd = logs.getStandardDeviation() * Math.sqrt(1.1);
        assertEquals(logs.getMean(), Math.log(value(fit, "recruits[last]")), 1e-6);
        assertEquals(sd, fit.number("estimates", "recruits[last]", "cv"), 0.01);
        Result free = fit(stock(NO_AGE_1, "last_f.unseen=free"));
        assertEquals(free.number("objective"), fit.number("objective"), 1e-9);
        assertEquals(free.number("estimates", "Fbar[last]", "se"), fit.number("estimates", "Fbar[last]", "se"), 1e-6);
        var replicates = new SummaryStatistics();
        stock(NO_AGE_1)
                .build()
                .bootstrap(400, DEFAULTS)
                .table("replicates")
                .forEach(row -> replicates.addValue(Math.log((Double) row.get("recruits[last]"))));
        assertEquals(sd, replicates.getStandardDeviation(), 0.12 * sd);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "indices.spring-1.use=false | 2024",
                "indices.spring-1.use=false & indices.spring-2.use=false | 2023, 2024",
                "indices.spring-1.use=false & indices.spring-2.use=false & last_recruitment=150000 | 2023",
                "indices.spring-1.use=false & indices.spring-2.use=false & recruitment_link={years=2,sd=1} | 2023, 2024",
                "indices.spring-1.use=false & ridge.lambda=0.1 | 2024",
                "indices.spring-1.unit=ssb & indices.spring-1.ages=[1,2] | 2024",
                "indices.spring-2.use=false | ",
                "indices.spring-1.use=false & last_f.tied.1.to=2 | ",
                "indices.spring-1.use=false & last_recruitment=150000 | ",
                "indices.spring-1.use=false & recruitment_link={years=2,sd=1} | ",
                "indices.spring-1.use=false & selectivity_link={years=2,sd=1} | "
            })
    void checkNamesThemAndTheFitIsDetermined(String settings, String years) {
        Assessment stock = stock(settings.split(" & ")).build();
        assertEquals(
                years == null ? List.of() : List.of(years),
                stock.check(DEFAULTS).assumed().stream()
                        .filter(text -> text.contains("no index sees"))
                        .map(text -> text.replaceAll(".*recruits of (.*) at any age.*", "$1"))
                        .toList());
        Result fit = stock.fit(DEFAULTS);
        assertTrue(fit.warnings().stream().noneMatch(text -> text.contains("Hessian")), fit.warnings()::toString);
    }

    @Test
    void thoseThatShareOneFCannotAllHaveTheMeanAndGetNoAdvice() {
        Assessment stock = stock(NO_AGE_1, "indices.spring-2.use=false", "last_f.tied.1.to=2")
                .build();
        Minke.assertWarns(stock.check(DEFAULTS), "2023, 2024", "arbitrary");
        Minke.assertRefused(() -> stock.advise(DEFAULTS), "2023, 2024", "untie");
    }

    @Test
    void indicesThatEndEarlyLeaveTheLaterCohortsUnseen() {
        var fish = new NoisyFish(1, 0.15, 25);
        fish.dropLastSurveys(2);
        Result fit = fit(fish.model("report=recruits[2023]"));
        double mean = Math.exp(logRecruits(fit, 2022).getMean());
        assertEquals(1, value(fit, "recruits[2023]") / mean, 1e-5);
        assertEquals(1, value(fit, "recruits[last]") / mean, 1e-5);
    }

    @Test
    void adviceIsNearThatWithTheSurveyAndItsCurveLeavesThemOut() {
        Options once = DEFAULTS.withSimulations(0);
        Result advice = stock(NO_AGE_1).build().advise(once);
        Result seen = stock().build().advise(once);
        assertEquals(1, value(advice, "Fmsy") / value(seen, "Fmsy"), 0.02);
        assertEquals(1, value(advice, "msy.catch[2026]") / value(seen, "msy.catch[2026]"), 0.1);
        assertEquals(
                stock(NO_AGE_1, "recruitment.years=[1996, 2023]")
                        .build()
                        .advise(once)
                        .table("recruitment"),
                advice.table("recruitment"));
    }

    /** At the true F, the fault's stock has an Fmsy of 0.445, a sigma of 0.233 and a catch of 47,200. */
    @Test
    void theRangeOfAProjectionHoldsTheTrueCohort() {
        Result advice = Faults.model("advice-from-arbitrary-recruits", "starts=4")
                .build()
                .advise(DEFAULTS.withSimulations(200));
        assertEquals(0.445, value(advice, "Fmsy"), 0.01);
        assertEquals(0.233, value(advice, "recruitment.sigma"), 0.01);
        assertTrue(value(advice, "rule.catch[2026].p5") < 47_200 && 47_200 < value(advice, "rule.catch[2026].p95"));
    }

    @Test
    void peelsAndATrialsAssessmentsHaveTheirOwn() {
        Assessment stock = stock(NO_AGE_1, "projection.last_year=2030").build();
        Map<String, Object> term = stock.retrospective(1, DEFAULTS).table("mohns-rho").stream()
                .filter(row -> "recruits".equals(row.get("name")))
                .findFirst()
                .orElseThrow();
        assertEquals(
                logRecruits(fit(stock(NO_AGE_1, "last_year=2023")), 2022).getMean(),
                Math.log((Double) term.get("peel")),
                1e-5);
        assertEquals(0, value(stock.trial(DEFAULTS.withSimulations(8)), "msy.failed"));
    }
}
