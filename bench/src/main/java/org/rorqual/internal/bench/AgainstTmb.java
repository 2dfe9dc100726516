package org.rorqual.internal.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.model.Parameter;

/**
 * Checks that TMB and rorqual give the same objective, then times both in one sitting and prints the ratios. The machine's
 * speed may drift, so the two take turns and each figure is the median of the rounds.
 */
public final class AgainstTmb {
    private static final String TMB = "bench/tmb/timing.R";
    private static final List<String> FIT =
            List.of("./rorqual", "fit", "data/minke/i-stock.toml", "--set", "concentration=12");

    private final Sitting sitting = new Sitting();

    private AgainstTmb() {}

    /** Takes the number of rounds (default 3). With none, it only compares the objectives. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        Map<String, Double> objectives = Sitting.rscript(TMB, "objectives");
        for (String model : List.of("i-stock", "i-stock:ageing-error")) {
            double ours = BenchModels.fit(BenchModels.formulation(model)).best().objective();
            double theirs = objectives.getOrDefault(model, Double.NaN);
            System.out.printf(Locale.ROOT, "Objective of %s: TMB %.5f, rorqual %.5f%n", model, theirs, ours);
            if (!(Math.abs(ours - theirs) < 1e-3)) {
                throw new IllegalStateException("the objectives differ, so the times would not compare like with like");
            }
        }
        compareErrorModel();
        int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 3;
        var comparison = new AgainstTmb();
        for (int round = 0; round < rounds; round++) {
            comparison.measure();
        }
        if (rounds > 0) {
            comparison.print();
        }
    }

    /** TMB's fit would take minutes, so it is evaluated at our estimates, where the CV must also have no slope. */
    static void compareErrorModel() throws IOException, InterruptedException {
        Fit fitted = BenchModels.fit(BenchModels.formulation(
                "i-stock",
                "ageing-error-pairs",
                Map.of(
                        "concentration", "12",
                        "starts", "0",
                        "fleets.commercial.ageing_bias", "-0.05",
                        "mortality", "{ form = 'siler', young = 0.05, old = 0.2 }",
                        "stock_recruitment.adult_age", "{ 1945 = 11, 1970 = 7 }",
                        "stock_recruitment.adult_age_by", "cohort")));
        List<String> arguments = new ArrayList<>(List.of("error-model"));
        List<Parameter> parameters = fitted.formulation().model().parameters();
        for (int i = 0; i < parameters.size(); i++) {
            arguments.add(parameters.get(i).name() + "="
                    + parameters.get(i).toNatural(fitted.best().x()[i]));
        }
        List.of("lambda.commercial", "lambda.scientific")
                .forEach(name -> arguments.add(name + "=" + fitted.values().get(name)));
        Map<String, Double> theirs = Sitting.rscript(TMB, arguments.toArray(String[]::new));
        double objective = theirs.getOrDefault("objective", Double.NaN);
        double slope = theirs.getOrDefault("cv_slope", Double.NaN);
        System.out.printf(
                Locale.ROOT,
                "Objective with the whole error model: TMB %.5f, rorqual %.5f; TMB's slope for ln cv %.1e%n",
                objective,
                fitted.best().objective(),
                slope);
        if (!(Math.abs(objective - fitted.best().objective()) < 1e-4 && Math.abs(slope) < 1e-3)) {
            throw new IllegalStateException("the error models differ");
        }
    }

    private void measure() throws IOException, InterruptedException, RunnerException {
        Sitting.rscript(TMB, "times").forEach((name, time) -> sitting.note("tmb " + name, time));
        sitting.jmh("ModelBench.(gradient|replicate|profilePoint)", "i-stock");
        sitting.jmh("ModelBench.gradient", "i-stock:ageing-error");
        sitting.jmh("KernelBench", "");
        for (int i = 0; i < 3; i++) {
            sitting.note("fit", Sitting.seconds(FIT) * 1000);
            sitting.note(
                    "fit on one core",
                    Sitting.seconds(Stream.concat(Stream.of("taskset", "-c", "0"), FIT.stream())
                                    .toList())
                            * 1000);
        }
        var bootstrap = new Bootstrap(BenchModels.fit(BenchModels.formulation("i-stock")), 1, false);
        int[] keys = IntStream.range(0, 3000).toArray();
        RunControl.quiet(2).sweep("warm-up", keys, bootstrap, Ledger.inMemory());
        for (int threads = 1; threads <= 2; threads++) {
            long start = System.nanoTime();
            RunControl.quiet(threads).sweep("bootstrap", keys, bootstrap, Ledger.inMemory());
            sitting.note("threads " + threads, (System.nanoTime() - start) / 1e6 / keys.length);
        }
    }

    private void print() {
        sitting.heading();
        sitting.row("Objective and gradient", "TMB", "tmb gradient", "gradient i-stock");
        sitting.row("The same with ageing error", "TMB", "tmb gradient_ageing", "gradient i-stock:ageing-error");
        sitting.row("Profile point", "TMB", "tmb profile_point", "profilePoint i-stock");
        sitting.row("Full bootstrap replicate, mean", "TMB, usual way", "tmb replicate_usual", "replicate i-stock");
        sitting.row("The same", "TMB, tuned", "tmb replicate_tuned", "replicate i-stock");
        List.of("projection", "ageing", "likelihood")
                .forEach(kernel -> sitting.row(
                        "The " + kernel + " kernel", "its scalar twin", kernel + " scalar", kernel + " simd"));
        sitting.row("A replicate, on two threads", "one thread", "threads 1", "threads 2");
        sitting.row("`rorqual fit`, whole process, with its search", "TMB's single cold fit", "tmb fit", "fit");
        sitting.row("The same, pinned to one core", "TMB's single cold fit", "tmb fit", "fit on one core");
    }
}
