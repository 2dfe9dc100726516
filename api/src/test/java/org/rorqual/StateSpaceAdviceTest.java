package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateSpaceAdviceTest {
    static final Path FILE = Minke.ROOT.resolve("data/simulated/noisy-fish.toml");

    /** The bundled stock with the one option a. Its catches end in 2024, and a survey in 2025. */
    static Assessment noisy(String option, String... settings) {
        return Minke.with(
                        Minke.with(
                                Assessment.fromFile(FILE),
                                "starts=0",
                                "options={none=false, current=false, rule=false}",
                                "options.a=" + option),
                        settings)
                .build();
    }

    static double number(Map<String, Object> row, String column) {
        return ((Number) row.get(column)).doubleValue();
    }

    static double sd(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Math.sqrt(
                Arrays.stream(values).map(each -> (each - mean) * (each - mean)).sum() / (values.length - 1));
    }

    private static double[] paths(Result advice, String series, int year) {
        return advice.table("paths").stream()
                .filter(row -> number(row, "year") == year)
                .mapToDouble(row -> number(row, series))
                .toArray();
    }

    private static double logSd(double[] values) {
        return sd(Arrays.stream(values).map(Math::log).toArray());
    }

    static Map<String, Object> fitted(Result fit, String series, int year) {
        return fit.table("trajectories").stream()
                .filter(row -> row.get("quantity").equals(series) && number(row, "at") == year)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theSurveyedYearStartsFromItsEstimatesWithTheirErrors() {
        Assessment stock = noisy("{f=0.3}", "projection.last_year=2027");
        Result fit = stock.fit(DEFAULTS);
        Result advice = stock.advise(DEFAULTS.withSimulations(2000).withPaths(true));
        for (String series : List.of("SSB", "recruits")) {
            Map<String, Object> own = fitted(fit, series, 2025);
            assertEquals(1, value(advice, "a." + series + "[2025]") / number(own, "value"), 1e-12);
            assertEquals(1, logSd(paths(advice, series, 2025)) * number(own, "value") / number(own, "se"), 0.06);
        }
    }

    @Test
    void laterRecruitsAreTheBestFitsOfItsLastTenYears() {
        Assessment stock = noisy("{f=0.3}", "projection.last_year=2027");
        Result fit = stock.fit(DEFAULTS);
        assertEquals(
                IntStream.rangeClosed(2015, 2024)
                        .mapToObj(year -> Math.round(number(fitted(fit, "recruits", year), "value")))
                        .collect(Collectors.toSet()),
                recruits(stock, 2026));
        Assessment chosen =
                noisy("{f=0.3}", "projection.last_year=2027", "recruitment={years=[2000, 2002], given={2026=777}}");
        assertEquals(Set.of(777L), recruits(chosen, 2026));
        assertEquals(
                IntStream.rangeClosed(2000, 2002)
                        .mapToObj(year -> Math.round(number(fitted(fit, "recruits", year), "value")))
                        .collect(Collectors.toSet()),
                recruits(chosen, 2027));
        assertRefused(() -> noisy("{f=0.3}", "recruitment.sigma=0.5"), "recruitment.curve");
    }

    private static Set<Long> recruits(Assessment stock, int year) {
        return Arrays.stream(paths(stock.advise(DEFAULTS.withSimulations(200).withPaths(true)), "recruits", year))
                .mapToObj(Math::round)
                .collect(Collectors.toSet());
    }

    /** Only age 3 spawns, so that the SSB shows one cohort, which has the error of each year that it has survived since its estimate. */
    @Test
    void survivalKeepsItsProcessErrorAndFHasNone() {
        for (int last : new int[] {2024, 2023}) {
            Assessment stock = noisy(
                    "{f=0.3}",
                    "maturity=[0, 0, 1, 0, 0, 0, 0]",
                    "projection={start='fit', last_year=2027, intermediate={f=0.3}}",
                    last == 2024 ? "indices.spring.last_year=2025" : "indices.spring.last_year=2024");
            Result advice = stock.advise(DEFAULTS.withSimulations(3000).withPaths(true));
            double step = value(stock.fit(DEFAULTS), "sd_N.2");
            int before = 2024 - last;
            assertEquals(step * before, logSd(paths(advice, "SSB", 2025)), 0.04 * step);
            assertEquals(step * Math.sqrt(1 + before), logSd(paths(advice, "SSB", 2026)), 0.06 * step);
            assertEquals(1, value(advice, "a.SSB[2026].p50") / value(advice, "a.SSB[2026]"), 0.015);
            assertEquals(0, sd(paths(advice, "F", 2026)), 1e-12);
            assertEquals(last == 2024, sd(paths(advice, "recruits", 2025)) < 1e-6);
        }
    }

    @Test
    void aLastRowWithoutCatchesIsNoYearOfThem(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(FILE.resolveSibling("noisy/cn.dat")));
        lines.set(lines.size() - 1, "-1 ".repeat(7));
        Path catches = Files.write(folder.resolve("cn.dat"), lines);
        Assessment stock = noisy("{f=0.3}", "catches='" + catches + "'", "reference_points.current_years=[2010, 2010]");
        Result advice = stock.advise(NO_SIMULATIONS);
        assertEquals(number(fitted(stock.fit(DEFAULTS), "Fbar", 2010), "value"), value(advice, "a.F[2024]"), 1e-12);
        assertEquals(0.3, value(advice, "a.F[2025]"));
    }

    @Test
    void eachSimulationHasItsOwnEstimateOfM() {
        Assessment stock = noisy("{f=0}", "M_scale='estimate'", "projection.last_year=2027");
        double m = 0.2 * value(stock.fit(DEFAULTS), "M_scale");
        List<Map<String, Object>> numbers = stock.advise(NO_SIMULATIONS).table("numbers-at-age");
        assertEquals(Math.exp(-m), number(numbers.get(16), "numbers") / number(numbers.get(8), "numbers"), 1e-12);
        Options options = DEFAULTS.withSimulations(70);
        assertEquals(
                stock.advise(options.withThreads(1)).json(),
                stock.advise(options.withThreads(3)).json());
    }

    @Test
    void icesConventionsLandingsAndTuningHoldForThisModelToo() {
        Assessment stock = noisy(
                "{landings=15000}",
                "conventions='ices'",
                "long_run={simulations=100, years=60}",
                "landed_share=[0, 0.5, 1, 1, 1, 1, 1]",
                "options.b={f='ices.Fmsy', trigger='ices.Btrigger'}",
                "projection={limit=110000, last_year=2040}");
        Result advice = stock.advise(DEFAULTS.withSimulations(100));
        Map<String, Object> last = fitted(stock.fit(DEFAULTS), "SSB", 2025);
        assertEquals(
                110000 * Math.exp(1.645 * Math.max(0.2, number(last, "se") / number(last, "value"))),
                value(advice, "ices.Bpa"),
                1e-3);
        assertEquals(Math.min(value(advice, "long.Fmsy"), value(advice, "long.Fp05")), value(advice, "ices.Fmsy"));
        assertEquals(
                value(advice, "ices.Fmsy") * value(advice, "b.SSB[2026]") / value(advice, "ices.Bpa"),
                value(advice, "b.F[2026]"),
                1e-12);
        assertEquals(15000, value(advice, "a.landings[2026].p5"), 1e-3);
        assertTrue(value(advice, "a.discards[2026]") > 50);
        assertEquals(value(advice, "a.catch[2026]"), 15000 + value(advice, "a.discards[2026]"), 1e-3);
        Result tuned = noisy("{f=0.2}").advise(DEFAULTS.withSimulations(200).withTuning("a.f", "a.highest_risk", 0.1));
        assertEquals(0.1, value(tuned, "a.highest_risk"), 0.0051);
        assertNotEquals(0.2, value(tuned, "a.F[2026]"));
    }
}
