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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rorqual.internal.stock.AgeTable;

class LandingsTest {
    private static final double[] SHARE = {0, 0.3, 0.8, 1, 1, 1, 1};
    private static final double[] LANDED = {0.3, 0.95, 1.4, 2.2, 3.2, 4.1, 5.4};
    private static final double[] DISCARDED = {0.2, 0.45, 0.9, 1, 1, 1, 1};

    @TempDir
    Path folder;

    private static Assessment split(String... more) {
        return fish(Stream.concat(
                        Stream.of(
                                "landed_share=" + Arrays.toString(SHARE), "landed_weights=" + Arrays.toString(LANDED)),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    @Test
    void landingsAndDiscardsAreTheTextbooksAndMayBeOrdered() {
        Assessment fish = split("options.a.landings=1e5", "trial.estimator=perfect");
        var textbook = new TextbookFish(fish.fit(DEFAULTS), true, 0, false);
        Result advice = fish.advise(NO_SIMULATIONS);
        double landings = 0;
        double discards = 0;
        for (int a = 0; a < 7; a++) {
            double caught = (Double) advice.table("numbers-at-age").get(7 + a).get("numbers")
                    * textbook.caught(value(advice, "a.F[2026]") * textbook.selectivity[a]);
            landings += caught * SHARE[a] * LANDED[a];
            discards += caught * (1 - SHARE[a]) * DISCARDED[a];
        }
        assertEquals(1e5, landings, 1e-4);
        assertEquals(landings, value(advice, "a.landings[2026]"), 1e-4);
        assertEquals(discards, value(advice, "a.discards[2026]"), 1e-4);
        assertEquals(landings + discards, value(advice, "a.catch[2026]"), 1e-4);
        assertEquals(1e5, value(fish.trial(NO_SIMULATIONS), "a.landings[2030]"), 1e-3);
    }

    @Test
    void theYieldOfLandingsIsThatOfACatchWithTheirWeights() {
        String run = "long_run={years=20, keep=5, simulations=8}";
        Result landings = split("reference_points.yield_of=landings", run).advise(NO_SIMULATIONS);
        Result weighed = fish("catch_weights=[1e-12, 0.285, 1.12, 2.2, 3.2, 4.1, 5.4]", run)
                .advise(NO_SIMULATIONS);
        for (String name : List.of("Fmax", "F0.1", "MSY", "long.MSY")) {
            assertEquals(1, value(landings, name) / value(weighed, name), 1e-7, name);
        }
        assertTrue(value(landings, "Fmax") < 0.95 * value(split().advise(NO_SIMULATIONS), "Fmax"));
        assertRefused(() -> fish("options.a.landings=1"), "needs a catch that is split");
        assertRefused(() -> fish("reference_points.yield_of=landings"), "needs a catch that is split");
    }

    private void write(String name, int ages, AgeTable.Cells cells) throws IOException {
        Files.writeString(
                folder.resolve(name),
                "title\n\n1995 2024\n1 7\n" + (ages == 1 ? 5 : 1) + "\n"
                        + IntStream.range(0, 30)
                                .mapToObj(y -> IntStream.range(0, ages)
                                        .mapToObj(a -> Double.toString(cells.at(y, a)))
                                        .collect(Collectors.joining(" ", "", "\n")))
                                .collect(Collectors.joining()));
    }

    /** Copies the bundled set, and returns its catches by year and age. */
    private double[][] copy() throws IOException {
        try (Stream<Path> files = Files.list(Minke.ROOT.resolve("data/simulated/lowestoft"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        Files.writeString(
                folder.resolve("m.toml"),
                "model='tuned-vpa'\nlowestoft='.'\nstarts=1\nlast_f.tied.6.to=5\nrecruitment.curve='mean'\noptions.a.f=0.3");
        return Files.readAllLines(folder.resolve("cn.dat")).stream()
                .skip(5)
                .map(line -> Stream.of(line.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private Assessment set(String... settings) {
        return Minke.with(Assessment.fromFile(folder.resolve("m.toml")), settings)
                .build();
    }

    @Test
    void samsFilesAndFilesOfEachSplitTheCatchAsTheKeysDo() throws IOException {
        double[][] caught = copy();
        Result keyed = set("landed_share=" + Arrays.toString(SHARE), "landed_weights=" + Arrays.toString(LANDED))
                .advise(NO_SIMULATIONS);
        write("lf.dat", 7, (y, a) -> y == 29 && a == 1 ? -1 : SHARE[a]);
        write("lw.dat", 7, (_, a) -> LANDED[a]);
        write("dw.dat", 7, (_, a) -> SHARE[a] < 1 ? DISCARDED[a] : 0);
        Result sam = set().advise(NO_SIMULATIONS);
        assertTrue(sam.json().contains("landed_share is missing in 2024 age 2"));
        assertTrue(!set("landed_share=false").advise(NO_SIMULATIONS).json().contains("landings["));
        write("lf.dat", 7, (_, a) -> 100 * SHARE[a]);
        assertRefused(this::set, "lf.dat", "landed_share at age 2 must be from 0 to 1");
        Files.delete(folder.resolve("lf.dat"));
        write("lanum.dat", 7, (y, a) -> caught[y][a] * SHARE[a]);
        write("disnum.dat", 7, (y, a) -> caught[y][a] * (1 - SHARE[a]));
        for (Result advice : List.of(sam, set().advise(NO_SIMULATIONS))) {
            for (String name : List.of("a.landings[2026]", "a.discards[2026]", "a.catch[2026]")) {
                assertEquals(value(keyed, name), value(advice, name), 1e-6, name);
            }
        }
    }

    @Test
    void checkSetsTheCatchInWeightAgainstTheSumOfProducts() throws IOException {
        double[][] caught = copy();
        write(
                "caton.txt",
                1,
                (y, _) -> IntStream.range(0, 7)
                                .mapToDouble(a -> caught[y][a] * TextbookFish.WEIGHT[a])
                                .sum()
                        / (y == 5 ? 1250 : 1000));
        String json = set().check(DEFAULTS).json();
        assertTrue(
                json.contains("100% to 125% of the catch in weight")
                        && json.contains("1000 times theirs; over 5% apart in 2000"),
                json);

        double first = IntStream.range(0, 7)
                .mapToDouble(a -> caught[0][a] * TextbookFish.WEIGHT[a])
                .sum();
        Files.writeString(folder.resolve("tonnes.csv"), "year,catch\n1995," + first / 0.8 + "\n");
        for (String total : List.of("tonnes.csv", "{1995=" + first / 0.8 + "}")) {
            json = set("total_catch=" + total).check(DEFAULTS).json();
            assertTrue(json.contains("80% to 80% of the catch in weight of total_catch"), json);
        }
    }

    @Test
    void aSurveysNameTrimsItsYearsAndAges() throws IOException {
        copy();
        Result trimmed = set(
                        "indices.spring={ages=[2, 4], first_year=2005, last_year=2023}",
                        "last_f={rule='update', tied=false}")
                .fit(DEFAULTS);
        assertEquals(
                IntStream.rangeClosed(2, 4)
                        .boxed()
                        .flatMap(
                                age -> IntStream.rangeClosed(2005, 2023).mapToObj(year -> "spring-" + age + " " + year))
                        .toList(),
                trimmed.table("indices").stream()
                        .map(row -> row.get("series") + " " + row.get("year"))
                        .toList());
    }
}
