package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.value;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.Spread;

class FishAdviceTest {
    static final Options NO_SIMULATIONS = DEFAULTS.withSimulations(0);

    /** The bundled fish, starting from its best fit, with no options but those that are set. */
    static Assessment fish(String... settings) {
        var builder = Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml"));
        Stream.of("none", "current", "rule", "quota").forEach(name -> builder.set("options." + name, "false"));
        return Minke.with(Minke.with(builder, "starts=4", "projection.start=fit"), settings)
                .build();
    }

    @ParameterizedTest
    @CsvSource({
        "hockey-stick, 1, baranov, 0, largest, 0",
        "beverton-holt, 1, pope, 0.4, fbar, 0.5",
        "ricker, 0, baranov, 0.6, fbar, -0.3",
        "hockey-stick, 0, pope, 0, largest, 0.7",
        "mean, 2, pope, 0.3, largest, 0.2"
    })
    void everyPathIsTheTextbooks(String form, int lag, String equation, double before, String unit, double rho) {
        Assessment fish = fish(
                "recruitment={curve='%s', lag=%d, rho=%s}".formatted(form, lag, rho),
                "reference_points={yield='%s', f_unit='%s'}".formatted(equation, unit),
                "f_before_spawning=" + before,
                "m_before_spawning=" + before,
                "options.a={f=0.5, times=1.2, trigger=9e5, ban=2e5}",
                "options.b={f=0.9, trigger=8e5, ban=4e5, lag=2}",
                "options.c={f=0.8, trigger=9e5, max_change=0.1}",
                "options.d={catch=260000}");
        var textbook = new TextbookFish(fish.fit(DEFAULTS), equation.equals("baranov"), before, unit.equals("fbar"));
        Result advice = fish.advise(DEFAULTS.withSimulations(140).withSeed(5).withPaths(true));
        double b = value(advice, "recruitment.b");
        var residuals = new Spread(textbook.residuals(form, b, lag));
        assertEquals(residuals.mean(), Math.log(value(advice, "recruitment.a")), 1e-9);
        for (double factor = 0.3; b > 1e-8 && factor < 4; factor *= 1.01) {
            assertTrue(
                    new Spread(textbook.residuals(form, b * factor, lag)).sd() > residuals.sd() - 1e-10, "a better b");
        }
        DoubleUnaryOperator g = s -> Math.exp(residuals.mean()) * TextbookFish.curve(form, b, s);
        double sigma = value(advice, "recruitment.sigma");
        var options = List.of(
                new TextbookFish.Option(0.6, 9e5, 2e5, 0, 0, Double.NaN),
                new TextbookFish.Option(0.9, 8e5, 4e5, 2, 0, Double.NaN),
                new TextbookFish.Option(0.8, 9e5, 0, 0, 0.1, Double.NaN),
                new TextbookFish.Option(0, 0, 0, 0, 0, 260000));
        var streams = new Streams(5, 8, 2025, 2036);
        List<String> series = List.of("SSB", "catch", "F", "recruits");
        for (int simulation : new int[] {-1, 3, 139}) {
            streams.moveTo(simulation);
            double[] e = IntStream.rangeClosed(2025, 2036)
                    .mapToDouble(year -> sigma * streams.normals(year, Streams.Purpose.RECRUITMENT)[0])
                    .toArray();
            double k = simulation < 0 ? 0 : sigma * sigma / (2 * (1 - rho * rho));
            for (int o = 0; o < 4; o++) {
                List<double[]> path = textbook.path(g, lag, rho, k, e, options.get(o));
                for (int y = 0; y < 12; y++) {
                    for (int s = 0; s < 4; s++) {
                        String name = "abcd".charAt(o) + "." + series.get(s) + "[" + (2025 + y) + "]";
                        double ours = simulation < 0
                                ? value(advice, name)
                                : (Double) advice.table("paths")
                                        .get((o * 140 + simulation) * 12 + y)
                                        .get(series.get(s));
                        assertEquals(path.get(y)[s], ours, 1e-6 * ours + 1e-8, name + " in simulation " + simulation);
                    }
                }
            }
        }
        assertTrue(value(advice, "d.capped[2036]") > 0.5);
        assertWarns(advice, "option d", "cannot give the whole catch", "of 140 simulations");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hockey-stick", "beverton-holt", "ricker", "mean"})
    void atFmsyTheStockSettlesAtBmsyAndNoOtherRateYieldsMore(String form) {
        Result advice = fish(
                        "recruitment.curve=" + form,
                        "projection.last_year=2400",
                        "options.msy.f=Fmsy",
                        "options.less={f='Fmsy', times=0.99}",
                        "options.more={f='Fmsy', times=1.01}",
                        "options.zero.f=0")
                .advise(NO_SIMULATIONS);
        assertEquals(1, value(advice, "msy.SSB[2400]") / value(advice, "Bmsy"), 1e-8);
        assertEquals(1, value(advice, "msy.catch[2400]") / value(advice, "MSY"), 1e-8);
        assertEquals(1, value(advice, "zero.SSB[2400]") / value(advice, "B0"), 1e-8);
        assertTrue(
                Math.max(value(advice, "less.catch[2400]"), value(advice, "more.catch[2400]")) < value(advice, "MSY"));
    }

    @Test
    void theSummariesAreThoseOfThePaths() {
        Result advice = fish("options.a.f=0.5", "projection.percentiles=[2.5, 50]")
                .advise(DEFAULTS.withSimulations(201).withPaths(true));
        double[] ssb = advice.table("paths").stream()
                .filter(row -> row.get("year").equals(2033))
                .mapToDouble(row -> (Double) row.get("SSB"))
                .sorted()
                .toArray();
        assertEquals(ssb[5], value(advice, "a.SSB[2033].p2.5"), 1e-6);
        assertEquals(ssb[100], value(advice, "a.SSB[2033].p50"));
        assertEquals(Arrays.stream(ssb).sum() / 201, value(advice, "a.SSB[2033].mean"), 1e-6);
        double risk = Arrays.stream(ssb).filter(each -> each < 350000).count() / 201.0;
        assertTrue(risk > 0.1 && risk < value(advice, "a.ever_below_limit"));
        assertEquals(risk, value(advice, "a.below_limit[2033]"));
        assertEquals(Math.sqrt(risk * (1 - risk) / 201), advice.number("estimates", "a.below_limit[2033]", "error"));
    }

    @Test
    void theLongRunsRatesDoWhatTheyAreNamedFor() {
        Result advice = fish(
                        "long_run={years=40, keep=1, simulations=300}",
                        "projection={advice_year=2025, last_year=2064, simulations=300}",
                        "options={msy.f='long.Fmsy', low.f='long.Flower', high.f='long.Fupper', safe.f='long.Fp05'}",
                        "options.less={f='long.Fmsy', times=0.98}",
                        "options.more={f='long.Fmsy', times=1.02}")
                .advise(DEFAULTS);
        double most = value(advice, "long.MSY");
        assertEquals(1, value(advice, "msy.catch[2064].mean") / most, 1e-12);
        assertEquals(1, value(advice, "msy.SSB[2064].mean") / value(advice, "long.Bmsy"), 1e-12);
        assertEquals(0.95, value(advice, "low.catch[2064].mean") / most, 1e-4);
        assertEquals(0.95, value(advice, "high.catch[2064].mean") / most, 1e-4);
        assertEquals(0.05, value(advice, "safe.below_limit[2064]"), 1.01 / 300);
        assertTrue(Math.max(value(advice, "less.catch[2064].mean"), value(advice, "more.catch[2064].mean")) < most);
        assertEquals(
                1,
                advice.number("estimates", "long.MSY", "error")
                        / advice.number("estimates", "msy.catch[2064].mean", "error"),
                0.4);
    }

    @Test
    void aRebuildingReachesItsSsbOrSaysThatItCannot() {
        Result advice = fish("options={near.ssb=700000, far.ssb=2e6}", "recruitment.given.2025=5e4")
                .advise(NO_SIMULATIONS);
        assertEquals(700000, value(advice, "near.SSB[2027]"), 1e-3);
        assertEquals(5e4, value(advice, "near.recruits[2025]"));
        assertEquals(0, value(advice, "far.F[2026]"));
        assertWarns(advice, "Option far cannot reach", "without fishing");
    }

    /** The first age is immature, so that the first year's SSB varies with the assessment alone. */
    @Test
    void eachSimulationStartsFromItsOwnReplicateAtAnyThreadCount() {
        Assessment fish = fish("options.a.f=0.3", "projection.start=bootstrap", "recruitment.errors=resample");
        Options options = DEFAULTS.withSimulations(50).withSeed(3).withPaths(true);
        Result advice = fish.advise(options.withThreads(1));
        assertEquals(advice.json(), fish.advise(options.withThreads(3)).json());
        Map<String, Object> caught = fish.fit(DEFAULTS).table("catch-at-age").getLast();
        List<Map<String, Object>> replicates = fish.bootstrap(50, options).table("replicates");
        for (int i = 0; i < 50; i++) {
            double ssb = 0;
            for (int age = 1; age <= 7; age++) {
                double f = (Double) replicates.get(i).get("F_last." + Math.min(4, age));
                double z = f + TextbookFish.M;
                int next = Math.min(6, age);
                ssb += (Double) caught.get("age" + age)
                        * z
                        / f
                        / Math.expm1(z)
                        * TextbookFish.WEIGHT[next]
                        * TextbookFish.MATURITY[next];
            }
            assertEquals(ssb, (Double) advice.table("paths").get(12 * i).get("SSB"), 1e-8 * ssb);
        }
    }

    @Test
    @Tag("long")
    void aPosteriorStartCarriesThePosteriorsSpread() {
        Assessment fish = fish("options.a.f=0", "projection.start=posterior", "projection.advice_year=2025");
        Result advice = fish.advise(DEFAULTS);
        Result sample = fish.sample(DEFAULTS.withLevel(0.9));
        assertEquals(
                Math.log(sample.number("summary", "SSB[last]", "upper")
                        / sample.number("summary", "SSB[last]", "lower")),
                Math.log(value(advice, "a.SSB[2025].p95") / value(advice, "a.SSB[2025].p5")),
                0.07);
    }

    @Test
    void theFutureNeverChangesTheFit() {
        assertEquals(
                fish("recruitment=false", "projection=false").fit(DEFAULTS).table("estimates"),
                fish("options.a.catch=1e7", "recruitment.given.2025=1")
                        .fit(DEFAULTS)
                        .table("estimates"));
    }

    @Test
    void anMsyThatTheCurveDoesNotSupportIsWithheld() {
        String[] straight = {
            "recruitment={curve='ricker', years=[2018, 2021]}", "projection.target=false", "long_run.years=10"
        };
        Result advice = fish(straight).advise(NO_SIMULATIONS);
        Stream.of("Fmsy", "MSY", "Bmsy", "B0", "Fcrash", "long.Fmsy")
                .forEach(name -> assertTrue(Double.isNaN(value(advice, name)), name));
        assertWarns(advice, "withheld", "straight line");
        assertRefused(
                () -> fish(straight[0], straight[1], "options.a.f=Fmsy").advise(NO_SIMULATIONS),
                "options.a.f names 'Fmsy', which does not exist");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            options.a.f=Fmys                        | options.a.f: there is no quantity 'Fmys'
            options.a.f=long.Fmsy                   | needs a table [long_run]
            options.a.f=-1                          | options.a.f must be a number from 0
            options.a={f=0.2, catch=5}              | options.a.catch cannot stand beside f
            options.a={catch=5, trigger=9}          | options.a.trigger goes with f
            options.a={f=0.2, ban=9}                | options.a.ban needs a trigger
            options.a={f=0.2, trigger=5, ban=9}     | options.a.ban (9) must be below the trigger
            options.a.triger=5                      | unknown key 'options.a.triger'
            projection.advice_year=2024             | projection.advice_year must be after the data
            projection.last_year=2020               | projection.last_year must be from the advice year
            projection.intermediate.ssb=5           | unknown key 'projection.intermediate.ssb'
            recruitment=false                       | recruitment is missing
            recruitment.years=[1995, 2024]          | which with a lag of 1 are 1996 to 2024
            recruitment.given.2024=5                | must be a projected year
            recruitment={errors='resample', rho=0.3} | recruitment.rho must be 0
            """)
    void whatCannotBeMeantIsRefused(String setting, String message) {
        assertRefused(() -> fish(setting).advise(NO_SIMULATIONS), message);
    }

    @Test
    void aConflictWithTheDataStopsAdviceButNotAFit() {
        Assessment peeled = fish("options.a.f=0.2", "recruitment.years=[2000, 2024]", "last_year=2020");
        assertTrue(peeled.fit(DEFAULTS).usable());
        assertWarns(peeled.check(DEFAULTS), "stops 'advise'", "recruitment.years");
    }

    @Test
    void recruitsCannotBeTheirOwnParentsAndTanakaHasNoFuture() {
        assertRefused(() -> fish("recruitment.lag=0", "maturity=1").advise(NO_SIMULATIONS), "recruitment.lag is 0");
        assertRefused(
                () -> Minke.model("tanaka-i-stock").build().advise(DEFAULTS),
                "tanaka-i-stock.toml",
                "cannot be projected");
    }
}
