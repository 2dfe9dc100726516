package org.rorqual.internal.bench;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;
import org.rorqual.internal.analysis.Refitter;

/**
 * Checks that the state-space model and its TMB template give the same objective, then times both in one sitting, on one core.
 * It also measures how time and memory grow with the years.
 */
public final class AgainstTemplate {
    private static final String TMB = "bench/tmb/state-space-timing.R";
    private static final List<String> STOCKS = List.of("nscod", "american-plaice", "georges-haddock");
    private static final List<String> YEARS = List.of("50", "500");
    private static final String SUITE = "StateSpaceBench.";

    private final Sitting sitting = new Sitting();
    private final List<String> stocks;

    private AgainstTemplate(List<String> stocks) {
        this.stocks = stocks;
    }

    /** Takes the number of rounds (default 1). With none, it only compares the first stock's objectives. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        boolean shared = Files.isDirectory(StateSpaceBench.CASES);
        if (!shared) {
            System.out.println(
                    StateSpaceBench.CASES + " is missing, so there are no stocks to compare the template on.");
        }
        var comparison = new AgainstTemplate(shared ? STOCKS : List.of());
        int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 1;
        if (rounds == 0 && shared) {
            template(STOCKS.getFirst());
        }
        for (int round = 0; round < rounds; round++) {
            comparison.measure();
        }
        if (rounds > 0) {
            comparison.print();
        }
    }

    /** The template's times. */
    private static Map<String, Double> template(String stock) throws IOException, InterruptedException {
        Map<String, Double> results = Sitting.rscript(TMB, stock);
        double ours = BenchModels.fit(StateSpaceBench.withoutSearch(
                        StateSpaceBench.binding(stock).get()))
                .best()
                .objective();
        double theirs = results.getOrDefault("objective", Double.NaN);
        System.out.printf(Locale.ROOT, "Objective of %s: TMB %.5f, rorqual %.5f%n", stock, theirs, ours);
        if (!(Math.abs(ours - theirs) < 1e-3)) {
            throw new IllegalStateException("the objectives differ, so the times would not compare like with like");
        }
        return results;
    }

    private void measure() throws IOException, InterruptedException, RunnerException {
        for (String stock : stocks) {
            template(stock).forEach((name, time) -> sitting.note("tmb " + name + " " + stock, time));
            sitting.jmh(SUITE, stock);
            String file = StateSpaceBench.CASES.resolve(stock + ".toml").toString();
            for (int i = 0; i < 3; i++) {
                sitting.note("command " + stock, 1000 * Sitting.seconds(List.of("./rorqual", "fit", file)));
            }
        }
        for (String years : YEARS) {
            sitting.jmh(SUITE + "(laplaceGradient|coldFit)", years);
        }
    }

    private void print() {
        sitting.heading();
        for (String stock : stocks) {
            String template = "The template, `" + stock + "`";
            sitting.row("Laplace value and gradient", template, "tmb gradient " + stock, "laplaceGradient " + stock);
            sitting.row("A fit from cold with standard errors", template, "tmb fit " + stock, "coldFit " + stock);
            sitting.row("The same, with our search for optima", template, "tmb fit " + stock, "searchedFit " + stock);
            sitting.row(
                    "A bootstrap replicate", "Its fit without errors", "tmb optimum " + stock, "replicate " + stock);
            sitting.row("The whole `fit` command, on all cores", template, "tmb fit " + stock, "command " + stock);
        }
        String few = YEARS.getFirst();
        String many = YEARS.getLast();
        for (String work : List.of("laplaceGradient", "coldFit")) {
            sitting.row("`" + work + "`, " + few + " years", many + " years", work + " " + many, work + " " + few);
        }
        System.out.printf(
                Locale.ROOT,
                "%nAll that binding and a first fit allocate: %.1f MB for %s years, and %.1f MB for %s.%n",
                megabytes(few),
                few,
                megabytes(many),
                many);
    }

    private static double megabytes(String years) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        var binding = StateSpaceBench.binding(years);
        long before = 0;
        // The first round loads the classes.
        for (int round = 0; round < 2; round++) {
            before = threads.getCurrentThreadAllocatedBytes();
            var refitter = new Refitter(StateSpaceBench.withoutSearch(binding.get()));
            refitter.refit(null);
            refitter.covariance();
        }
        return (threads.getCurrentThreadAllocatedBytes() - before) / 1e6;
    }
}
