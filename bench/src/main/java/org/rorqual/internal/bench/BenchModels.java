package org.rorqual.internal.bench;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Csv;
import org.rorqual.internal.table.Inputs;

/** Opens the bundled examples. Paths are relative to the project's root. */
final class BenchModels {
    static final Path FOLDER = Path.of("data", "minke");

    private BenchModels() {}

    /** Takes {@code model} or {@code model:scenario}. The I-stock gets concentration 12 unless that is estimated, as the TMB version has. */
    static Formulation formulation(String name) {
        String[] parts = name.split(":", 2);
        Map<String, String> settings =
                parts[0].equals("i-stock") && !name.endsWith("marginal") ? Map.of("concentration", "12") : Map.of();
        return Study.of(
                        new ModelFile(new Inputs(FOLDER, Map.of()), parts[0] + ".toml"),
                        new ModelFile.Choices(parts.length > 1 ? parts[1] : "", settings, Map.of()),
                        RunControl.quiet(1))
                .formulation();
    }

    /** The benchmarks measure a long run, which uses the vector kernels. */
    static Fit fit(Formulation formulation) {
        Dispatch.warmUp();
        return Fitter.fit(formulation, RunControl.quiet(1));
    }

    /** A stock with single ages, stock-recruitment and a survey every other year, over any number of years. */
    static Formulation synthetic(int years) {
        int ages = 30;
        var random = new RandomStream().seek(1, 0);
        double[] numbers = IntStream.range(0, ages)
                .mapToDouble(a -> 10_000 * StrictMath.exp(-0.08 * a))
                .toArray();
        List<List<Object>> catches = new ArrayList<>();
        List<List<Object>> surveys = new ArrayList<>();
        for (int year = 1001; year <= 1000 + years; year++) {
            if (year % 2 == 0) {
                surveys.add(
                        List.of(year, Arrays.stream(numbers).sum() * StrictMath.exp(0.1 * random.nextGaussian()), 0.1));
            }
            double[] caught = numbers.clone();
            Draws.multinomial(random, year % 20 < 10 ? 2000 : 500, caught, 0, 1, ages);
            catches.add(
                    Stream.<Object>concat(Stream.of(year), Arrays.stream(caught).boxed())
                            .toList());
            for (int a = ages - 1; a > 0; a--) {
                numbers[a] = (numbers[a - 1] - caught[a - 1]) * StrictMath.exp(-0.08);
            }
            numbers[0] = 10_000 * StrictMath.exp(0.1 * random.nextGaussian());
        }
        String toml = """
                model = "adapt-vpa"
                max_age = 30
                starts = 0
                fleets.all.catches = "catch.csv"
                surveys.file = "surveys.csv"
                stock_recruitment = { first_year = 1001, adult_age = 7 }
                """;
        Map<String, byte[]> files = Map.of(
                "model.toml", toml.getBytes(StandardCharsets.UTF_8),
                "catch.csv",
                        Csv.ofArrays(
                                Stream.concat(
                                                Stream.of("year"),
                                                IntStream.rangeClosed(1, ages).mapToObj(Integer::toString))
                                        .toList(),
                                catches),
                "surveys.csv", Csv.ofArrays(List.of("year", "estimate", "cv"), surveys));
        return Study.of(new ModelFile(new Inputs(null, files), "model.toml")).formulation();
    }
}
