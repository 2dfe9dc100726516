package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.FishAdviceTest.fish;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.Spread;

class AssessedTest {
    private static final String OPTIONS =
            "options={a={f='Fmsy', trigger=9e5, max_change=0.1}, b={catch=150000}, c={ssb=6e5}}";
    private static final String BIOLOGY = "f_before_spawning=0.3";
    private static final Assessment VPA = fish(OPTIONS, BIOLOGY);
    private static final Result FIT = VPA.fit(DEFAULTS);

    @TempDir
    Path folder;

    private Path write(String name, String table, double factor) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                "year,1,2,3,4,5,6,7\n"
                        + FIT.table(table).stream()
                                .map(row -> IntStream.rangeClosed(1, 7)
                                        .mapToObj(age -> "," + factor * (Double) row.get("age" + age))
                                        .collect(Collectors.joining(
                                                "", row.get("year").toString(), "\n")))
                                .collect(Collectors.joining()));
    }

    @BeforeEach
    void writeTheVpa() throws IOException {
        write("n.csv", "numbers-at-age", 1);
        write("f.csv", "f-at-age", 1);
        Files.writeString(
                folder.resolve("m.toml"),
                "model='assessed'\nnumbers='n.csv'\nf='f.csv'\nM=0.2\nfbar_ages=[3,5]\nrecruitment.curve='hockey-stick'\nprojection.limit=350000\nweights="
                        + Arrays.toString(TextbookFish.WEIGHT) + "\nmaturity=" + Arrays.toString(TextbookFish.MATURITY)
                        + "\n" + OPTIONS + "\n" + BIOLOGY);
    }

    private Assessment assessed(String... settings) {
        return Minke.with(Assessment.fromFile(folder.resolve("m.toml")), settings)
                .build();
    }

    private static double[] logs(Result result, String option, int year, String series) {
        return result.table("paths").stream()
                .filter(row ->
                        row.get("option").equals(option) && row.get("year").equals(year))
                .mapToDouble(row -> Math.log((Double) row.get(series)))
                .toArray();
    }

    @Test
    void aVpasOwnNumbersAndFRepeatItsDeterministicAdvice() {
        Result own = VPA.advise(NO_SIMULATIONS);
        Result again = assessed().advise(NO_SIMULATIONS);
        assertTrue(own.table("estimates").size() > 200);
        for (Map<String, Object> row : own.table("estimates")) {
            double value = (Double) row.get("value");
            assertEquals(
                    value,
                    value(again, (String) row.get("name")),
                    Double.isNaN(value) ? 0 : 1e-8 * Math.abs(value),
                    row.toString());
        }
        assertRefused(() -> assessed().fit(DEFAULTS), "nothing to fit", "'advise' projects it");
    }

    @Test
    void risksNeedAnErrorOrIterations() throws IOException {
        Options paths = DEFAULTS.withSimulations(400).withPaths(true);
        Result bare = assessed().advise(DEFAULTS.withSimulations(8));
        assertTrue(
                Double.isNaN(value(bare, "b.ever_below_limit")) && bare.json().contains("they need numbers_cv"));
        Result drawn = assessed("numbers_cv=0.3", "conventions=ices", "long_run=false", "projection.last_year=2026")
                .advise(paths);
        var spread = new Spread(logs(drawn, "b", 2025, "SSB"));
        assertEquals(0.3, spread.sd(), 0.03);
        assertEquals(Math.log(value(drawn, "b.SSB[2025]")), spread.mean(), 0.045);
        assertEquals(350000 * Math.exp(1.645 * 0.3), value(drawn, "ices.Bpa"), 1e-6);
        for (String name : List.of("2", "4")) {
            write("n" + name + ".csv", "numbers-at-age", Double.parseDouble(name));
            write("f" + name + ".csv", "f-at-age", 1);
        }
        Result iterated = assessed("numbers=['n.csv', 'n2.csv', 'n4.csv']", "f=['f.csv', 'f2.csv', 'f4.csv']")
                .advise(paths.withSimulations(6));
        double first = value(bare, "b.SSB[2025]");
        assertEquals(2 * first, value(iterated, "b.SSB[2025]"), 1e-6);
        double[] logs = logs(iterated, "b", 2025, "SSB");
        IntStream.range(0, 6).forEach(i -> assertEquals(Math.log(first * (1 << (i % 3))), logs[i], 1e-12));
        Result oneF = assessed("numbers=['n.csv', 'n2.csv', 'n4.csv']").advise(paths.withSimulations(6));
        assertEquals(iterated.table("paths"), oneF.table("paths"));
        assertRefused(
                () -> assessed("numbers=['n.csv', 'n2.csv', 'n4.csv']", "f=['f.csv', 'f2.csv']"),
                "one for each iteration of numbers: 3, not 2");
    }

    @Test
    void itsHistoryHasTheCatchesOfItsNumbersAndF() {
        var own = FIT.table("catch-by-year");
        var implied = assessed().advise(NO_SIMULATIONS).table("catch-by-year");
        assertEquals(own.size(), implied.size());
        assertEquals(
                1,
                (Double) implied.getLast().get("catch") / (Double) own.getLast().get("catch"),
                1e-6);
    }

    @Test
    void numbersOfTheNextYearAreItsStart() throws IOException {
        Files.writeString(
                folder.resolve("n.csv"),
                Files.readString(folder.resolve("n.csv")) + "2025,7e4,6e4,5e4,4e4,3e4,2e4,1e4\n");
        Result advice = assessed().advise(NO_SIMULATIONS);
        IntStream.range(0, 7)
                .forEach(a -> assertEquals(
                        1e4 * (7 - a), advice.table("numbers-at-age").get(a).get("numbers")));
    }

    @Test
    void aTrialSeesTheTruthExactlyOrWithAnAutocorrelatedError() {
        Options few = DEFAULTS.withSimulations(8);
        assertEquals(
                value(assessed("numbers_cv=0.2").advise(few), "b.SSB[2036].mean"),
                value(assessed("numbers_cv=0.2", "trial.estimator=perfect").trial(few), "b.SSB[2036].mean"),
                1e-3);
        Result noisy = assessed("trial={estimator='noisy', noise_sd=0.3, noise_rho=0.6}", "options.c=false")
                .trial(few.withSeed(2).withPaths(true));
        var streams = new Streams(2, 8, 2025, 2036);
        streams.moveTo(0);
        double u = 0.3 * streams.of(0, 2024, Streams.Purpose.SURVEY).nextGaussian();
        for (int year = 2025; year <= 2034; year++) {
            u = 0.6 * u
                    + 0.3 * 0.8 * streams.of(0, year, Streams.Purpose.SURVEY).nextGaussian();
            assertEquals(
                    Math.expm1(u),
                    (Double) noisy.table("paths").get(year - 2025).get("SSB_error"),
                    1e-12);
        }
        assertRefused(() -> assessed().trial(few), "trial.estimator must be \"perfect\" or \"noisy\"");
    }

    @Test
    void tablesThatDoNotGoTogetherAreRefused() throws IOException {
        assertRefused(() -> assessed("numbers=f.csv", "f=n.csv"), "n.csv", "f at age 1 must be from 0 to 50");
        assertRefused(() -> assessed("M=0.6"), "times the survivors that f and M would leave");
        assertRefused(() -> assessed("max_age=5"), "cannot merge");
        Files.write(
                folder.resolve("n.csv"),
                Files.readAllLines(folder.resolve("n.csv")).subList(0, 30));
        assertRefused(this::assessed, "n.csv", "it has numbers for 1995-2023");
    }
}
