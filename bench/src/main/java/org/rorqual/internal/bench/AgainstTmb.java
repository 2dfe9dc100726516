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
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.math.Spread;

/**
 * Checks that TMB and rorqual give the same objective, then times both in one sitting and prints the ratios. The machine's
 * speed may drift, so the two take turns and each figure is the median of the rounds.
 */
public final class AgainstTmb {
    private static final String TMB = "bench/tmb/timing.R";
    private static final List<String> FIT =
            List.of("./rorqual", "fit", "data/minke/i-stock.toml", "--set", "concentration=12");

    private final Map<String, List<Double>> milliseconds = new HashMap<>();

    private AgainstTmb() {}

    /** Takes the number of rounds (default 3). */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        Map<String, Double> objectives = rscript("objectives");
        for (String model : List.of("i-stock", "i-stock:ageing-error")) {
            double ours = Examples.fit(Examples.formulation(model)).best().objective();
            double theirs = objectives.getOrDefault(model, Double.NaN);
            System.out.printf(Locale.ROOT, "Objective of %s: TMB %.5f, rorqual %.5f%n", model, theirs, ours);
            if (!(Math.abs(ours - theirs) < 1e-3)) {
                throw new IllegalStateException("the objectives differ, so the times would not compare like with like");
            }
        }
        var comparison = new AgainstTmb();
        for (int round = 0; round < (args.length > 0 ? Integer.parseInt(args[0]) : 3); round++) {
            comparison.measure();
        }
        comparison.print();
    }

    private void note(String name, double time) {
        milliseconds.computeIfAbsent(name, _ -> new ArrayList<>()).add(time);
    }

    private void measure() throws IOException, InterruptedException, RunnerException {
        rscript("times").forEach((name, time) -> note("tmb " + name, time));
        jmh("ModelBench.(gradient|replicate|profilePoint)", "i-stock");
        jmh("ModelBench.gradient", "i-stock:ageing-error");
        jmh("KernelBench", "");
        for (int i = 0; i < 3; i++) {
            note("fit", seconds(FIT) * 1000);
            note(
                    "fit on one core",
                    seconds(Stream.concat(Stream.of("taskset", "-c", "0"), FIT.stream())
                                    .toList())
                            * 1000);
        }
        var bootstrap = new Bootstrap(Examples.fit(Examples.formulation("i-stock")), 1, false);
        int[] keys = IntStream.range(0, 3000).toArray();
        RunControl.quiet(2).sweep("warm-up", keys, bootstrap, Ledger.inMemory());
        for (int threads = 1; threads <= 2; threads++) {
            long start = System.nanoTime();
            RunControl.quiet(threads).sweep("bootstrap", keys, bootstrap, Ledger.inMemory());
            note("threads " + threads, (System.nanoTime() - start) / 1e6 / keys.length);
        }
    }

    private void jmh(String benchmarks, String model) throws RunnerException {
        var options = new OptionsBuilder()
                .include(benchmarks)
                .param("model", model)
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        for (RunResult result : new Runner(options.build()).run()) {
            note(
                    result.getPrimaryResult().getLabel() + " "
                            + (model.isEmpty() ? result.getParams().getParam("path") : model),
                    result.getPrimaryResult().getScore() / 1000);
        }
    }

    private static double seconds(List<String> command) throws IOException, InterruptedException {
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

    private static Map<String, Double> rscript(String what) throws IOException, InterruptedException {
        return Pattern.compile("(?m)^([\\w:-]+),(\\S+)$")
                .matcher(output(List.of("Rscript", TMB, what)))
                .results()
                .collect(Collectors.toMap(match -> match.group(1), match -> Double.valueOf(match.group(2))));
    }

    private void print() {
        System.out.println(
                "\n| Work | Against | Its time (ms) | Ours (ms) | Ratio | Target |\n|---|---|--:|--:|--:|--:|");
        row("Objective and gradient", "TMB", "tmb gradient", "gradient i-stock", 50);
        row("The same with ageing error", "TMB", "tmb gradient_ageing", "gradient i-stock:ageing-error", 50);
        row("Profile point", "TMB", "tmb profile_point", "profilePoint i-stock", 300);
        row("Full bootstrap replicate, mean", "TMB, usual way", "tmb replicate_usual", "replicate i-stock", 500);
        row("The same", "TMB, tuned", "tmb replicate_tuned", "replicate i-stock", 30);
        List.of("projection", "ageing", "likelihood")
                .forEach(kernel ->
                        row("The " + kernel + " kernel", "its scalar twin", kernel + " scalar", kernel + " simd", 3));
        row("A replicate, on two threads", "one thread", "threads 1", "threads 2", 1.8);
        row("`rorqual fit`, whole process, with its search", "TMB's single cold fit", "tmb fit", "fit", 2);
        row("The same, pinned to one core", "TMB's single cold fit", "tmb fit", "fit on one core", 2);
    }

    private void row(String work, String against, String theirs, String ours, double target) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %s | %sx | %sx |%n",
                work,
                against,
                brief(median(theirs)),
                brief(median(ours)),
                brief(median(theirs) / median(ours)),
                brief(target));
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
