package org.rorqual.internal.fish;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.Inputs;

/** A stock written in any layout that the formats allow reads back the same, and one damaged line is never read as other numbers. */
class FishFilesTest {
    private static final int YEARS = 6;
    private static final int AGES = 4;

    private record Stock(double[][] catches, double[][] survey) {
        static Stock draw(SplittableRandom random) {
            Supplier<double[][]> table = () -> Stream.generate(() -> random.ints(AGES, 1, 99_999)
                            .mapToDouble(i -> i / 8.0)
                            .toArray())
                    .limit(YEARS)
                    .toArray(double[][]::new);
            return new Stock(table.get(), table.get());
        }

        private static String row(String start, double[] values, double factor) {
            return Arrays.stream(values)
                    .mapToObj(value -> Double.toString(factor * value))
                    .collect(Collectors.joining(" ", start, ""));
        }

        private static Stream<String> years(IntFunction<String> row) {
            return IntStream.range(0, YEARS).mapToObj(row);
        }

        private static List<String> lines(List<Stream<String>> parts) {
            return parts.stream().flatMap(part -> part).collect(Collectors.toCollection(ArrayList::new));
        }

        Map<String, List<String>> lowestoft() {
            return Map.of(
                    "stock/cn.dat",
                            lines(List.of(
                                    Stream.of("Catch", "1 2", "2001 2006", "1 4", "1"),
                                    years(y -> row("", catches[y], 1)))),
                    "stock/survey.dat",
                            lines(List.of(
                                    Stream.of("Surveys", "101", "Trawl", "2001 2006", "1 1 0.25 0.75", "1 4"),
                                    years(y -> row("2 ", survey[y], 2)))));
        }

        Map<String, List<String>> vpa2box() {
            return Map.of(
                    "stock",
                    lines(List.of(
                            Stream.of("2001 2006 YEARS", "1 4 4 AGES", "4", "6", "0 0.5 1 1", "'Title' 0 1"),
                            years(y -> row(2001 + y + " ", catches[y], 1)),
                            Stream.of("-1 end"),
                            IntStream.rangeClosed(1, AGES).mapToObj(a -> a + " 1 1 1 6 " + a + " " + a + " 'Trawl'"),
                            Stream.of("-1"),
                            IntStream.range(0, AGES)
                                    .boxed()
                                    .flatMap(a -> years(
                                            y -> (a + 1) + " " + (2001 + y) + " " + survey[y][a] + " 0.2 a note")),
                            Stream.of("-1", "-1 -1 no selectivities", "-1"),
                            years(y -> 2001 + y + " 1 2 3 4"),
                            Stream.of("-1"))));
        }

        void assertIs(FishData data) {
            assertArrayEquals(
                    Arrays.stream(catches).flatMapToDouble(Arrays::stream).toArray(),
                    data.tables.get("catches").all().stream()
                            .mapToDouble(Datum::value)
                            .toArray());
            assertEquals(
                    List.of(2001, 1, AGES),
                    List.of(
                            data.tables.get("catches").firstYear(),
                            data.tables.get("catches").firstAge(),
                            data.indices.size()));
            for (int a = 0; a < AGES; a++) {
                FishData.Series series = data.indices.get(a);
                assertEquals(List.of(List.of(a + 1, a + 1), 0.5), List.of(series.ages, series.timing));
                for (int y = 0; y < YEARS; y++) {
                    assertEquals(survey[y][a], series.value(2001 + y));
                }
            }
        }
    }

    private static FishData read(Map<String, List<String>> files, Function<List<String>, byte[]> saver) {
        var inputs = new Inputs(
                null,
                files.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, file -> saver.apply(file.getValue()))));
        FishData data =
                files.size() > 1 ? LowestoftSet.read(inputs, "stock", _ -> false) : Vpa2Box.read(inputs, "stock");
        data.tables.values().forEach(table -> table.all().forEach(Datum::take));
        data.indices.forEach(series -> series.all().forEach(Datum::take));
        return data;
    }

    static IntStream seeds() {
        return IntStream.range(0, 100);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyLayoutReadsBackTheSame(int seed) {
        var random = new SplittableRandom(seed);
        Stock stock = Stock.draw(random);
        String gap = List.of(" ", "\t", "   ", ",", ", ").get(random.nextInt(5));
        String end =
                List.of("\n", "\r\n", "\r", "\t\t\n", "\n\n", "\n# a comment\n").get(random.nextInt(6));
        Charset charset = List.of(StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1, StandardCharsets.UTF_16)
                .get(random.nextInt(3));
        FishData data = read(
                seed % 2 == 0 ? stock.lowestoft() : stock.vpa2box(),
                lines -> String.join(end, lines)
                        .replace(" ", gap)
                        .replace("Catch", "Fångst")
                        .replace("Title", "Thon à nageoires")
                        .getBytes(charset));
        stock.assertIs(data);
        assertTrue(data.accounts.stream().allMatch(account -> account.close().isEmpty()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDamagedRowIsNamed(int seed) {
        var random = new SplittableRandom(seed);
        Stock stock = Stock.draw(random);
        Map<String, List<String>> files = seed % 2 == 0 ? stock.lowestoft() : stock.vpa2box();
        String name = files.keySet().stream().sorted().toList().get(random.nextInt(files.size()));
        List<String> lines = files.get(name);
        int at = 6 + random.nextInt(5);
        String line = lines.get(at);
        int kind = random.nextInt(6);
        switch (kind) {
            case 0 -> lines.set(at, line + " 7");
            case 1 -> lines.set(at, line.substring(0, line.lastIndexOf(' ')));
            case 2 -> lines.set(at, line.replaceFirst("\\.", "O."));
            case 3 -> lines.set(at, line.replaceFirst("\\.", ","));
            case 4 -> lines.add(at, line);
            default -> lines.remove(at);
        }
        String message;
        try {
            message = read(files, own -> String.join("\n", own).getBytes(StandardCharsets.UTF_8)).accounts.stream()
                    .flatMap(account -> account.close().stream())
                    .filter(doubt -> doubt.end() != Doubt.End.HARMLESS)
                    .map(doubt -> Message.plain(doubt.text()))
                    .collect(Collectors.joining());
        } catch (InputException refused) {
            message = refused.getMessage();
        }
        assertTrue(message.startsWith(name + ", line " + (kind < 4 ? at + 1 + ":" : "")), message);
    }
}
