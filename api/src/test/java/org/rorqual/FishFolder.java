package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bundled simulated fish stock in a temporary folder, as tables or as Lowestoft files, to be spoilt by a test. */
record FishFolder(Path folder) {
    static final int FIRST = 1995;
    static final int LAST = 2024;
    static final int OLDEST = 7;
    static final List<Double> WEIGHTS = List.of(0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4);

    private static final Path BUNDLED = Minke.ROOT.resolve("data/simulated");
    private static final List<List<String>> CATCHES = read(BUNDLED.resolve("fish-catch.csv"))
            .lines()
            .map(line -> List.of(line.split(",")))
            .toList();
    private static final String COMMON = """
            model = "tuned-vpa"
            starts = 2
            fbar_ages = [3, 5]
            last_f.tied = { 5 = { to = 4 }, 6 = { to = 4 } }
            """;

    /** The text of a cell. */
    @FunctionalInterface
    interface Cells {
        Object at(int year, int age);
    }

    static FishFolder ofTables(Path folder) {
        return new FishFolder(folder)
                .catches(FishFolder::caught)
                .write("indices.csv", read(BUNDLED.resolve("fish-indices.csv")))
                .write("m.toml", COMMON + """
                        catches = "catch.csv"
                        index_values = "indices.csv"
                        M = 0.2
                        weights = [0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4]
                        maturity = [0, 0.1, 0.5, 0.9, 1, 1, 1]
                        catch_equation = "baranov"
                        [indices]
                        recruit-survey = { ages = [1, 1] }
                        young-survey = { ages = [2, 3], timing = 0.25 }
                        adult-survey = { ages = [4, 7], timing = 0.25 }
                        cpue = { ages = [2, 7], timing = 0.5, unit = "biomass" }
                        """);
    }

    static FishFolder ofLowestoft(Path folder) {
        var stock = new FishFolder(folder).write("m.toml", COMMON + "lowestoft = \"s\"\n");
        for (String stem : List.of("cn", "cw", "mo", "nm", "pf", "pm", "survey", "sw")) {
            stock.write("s/" + stem + ".dat", read(BUNDLED.resolve("lowestoft/" + stem + ".dat")));
        }
        return stock;
    }

    static double caught(int year, int age) {
        return Double.parseDouble(CATCHES.get(age).get(year - FIRST + 1));
    }

    /** Asserts that one of the things assumed has all these parts, and that nothing is warned of. */
    static void assertAssumes(Result result, String... parts) {
        assertEquals(List.of(), result.warnings());
        assertTrue(
                result.assumed().stream().anyMatch(text -> Arrays.stream(parts).allMatch(text::contains)),
                result.assumed()::toString);
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Path model() {
        return folder.resolve("m.toml");
    }

    Assessment.Builder with(String... settings) {
        return Minke.with(Assessment.fromFile(model()), settings);
    }

    FishFolder write(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), text);
            return this;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    FishFolder edit(String name, UnaryOperator<String> change) {
        return write(name, change.apply(read(folder.resolve(name))));
    }

    FishFolder copy(String from, String to) {
        return write(to, read(folder.resolve(from)));
    }

    FishFolder delete(String... names) {
        Arrays.stream(names).forEach(name -> folder.resolve(name).toFile().delete());
        return this;
    }

    private static String rows(int last, String separator, IntFunction<String> start, Cells cells) {
        return IntStream.rangeClosed(FIRST, last)
                .mapToObj(year -> IntStream.rangeClosed(1, OLDEST)
                        .mapToObj(age -> String.valueOf(cells.at(year, age)))
                        .collect(Collectors.joining(separator, start.apply(year), "\n")))
                .collect(Collectors.joining());
    }

    FishFolder catches(Cells cells) {
        return write("catch.csv", "year,1,2,3,4,5,6,7\n" + rows(LAST, ",", year -> year + ",", cells));
    }

    /** Gives the weights as a table, up to some year. */
    FishFolder weights(int last, Cells cells) {
        return write("weights.csv", "year,1,2,3,4,5,6,7\n" + rows(last, ",", year -> year + ",", cells))
                .edit("m.toml", text -> text.replaceFirst("weights = .*", "weights = \"weights.csv\""));
    }

    FishFolder lowestoft(String name, int code, Cells cells) {
        return write(name, "A title\n1 " + code + "\n1995 2024\n1 7\n1\n" + rows(LAST, " ", _ -> "", cells));
    }
}
