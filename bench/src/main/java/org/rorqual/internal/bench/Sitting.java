package org.rorqual.internal.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.rorqual.internal.math.Spread;

/** Times taken in one sitting, in milliseconds, and the table of their ratios. Each is the median of its rounds. */
final class Sitting {
    private final Map<String, List<Double>> milliseconds = new HashMap<>();

    void heading() {
        System.out.println("\n| Work | Against | Its time (ms) | Ours (ms) | Ratio |\n|---|---|--:|--:|--:|");
    }

    void note(String name, double time) {
        milliseconds.computeIfAbsent(name, _ -> new ArrayList<>()).add(time);
    }

    void jmh(String benchmarks, String model) throws RunnerException {
        var options = new OptionsBuilder()
                .include(benchmarks)
                .param("model", model)
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        for (RunResult result : new Runner(options.build()).run()) {
            note(
                    result.getPrimaryResult().getLabel() + " "
                            + (model.isEmpty()
                                    ? Objects.toString(result.getParams().getParam("path"), "")
                                    : model),
                    result.getPrimaryResult().getScore() / 1000);
        }
    }

    static double seconds(List<String> command) throws IOException, InterruptedException {
        long start = System.nanoTime();
        output(command);
        return (System.nanoTime() - start) / 1e9;
    }

    private static String output(List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(String.join(" ", command) + " failed:\n" + text);
        }
        return text;
    }

    static Map<String, Double> rscript(String script, String... arguments) throws IOException, InterruptedException {
        return Pattern.compile("(?m)^([\\w:-]+),(\\S+)$")
                .matcher(output(Stream.concat(Stream.of("Rscript", script), Stream.of(arguments))
                        .toList()))
                .results()
                .collect(Collectors.toMap(match -> match.group(1), match -> Double.valueOf(match.group(2))));
    }

    void row(String work, String against, String theirs, String ours) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %s | %sx |%n",
                work,
                against,
                brief(median(theirs)),
                brief(median(ours)),
                brief(median(theirs) / median(ours)));
    }

    private double median(String name) {
        return new Spread(milliseconds.getOrDefault(name, List.of()).stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .quantile(0.5);
    }

    private static String brief(double value) {
        return new BigDecimal(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
