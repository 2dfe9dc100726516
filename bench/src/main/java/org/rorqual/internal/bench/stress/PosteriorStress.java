package org.rorqual.internal.bench.stress;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rorqual.Options;
import org.rorqual.Result;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.stock.Survey;

/** Samples one hunted stock under a prior on K1 and under one on a year's total, and compares each with a {@link PosteriorGrid}. */
public final class PosteriorStress {
    /** How far a mean may be off, in SDs, and an SD as a share of itself. */
    private static final double TOLERANCE = 0.15;

    private static final double MOST_SECONDS = 20;
    private static final Prior ON_CAPACITY = new Prior(Prior.Form.LOG_UNIFORM, 50, 200_000);

    private final HuntedStock stock;
    private final Verdict verdict = new Verdict();
    private double slowest;

    /** The grid has two dimensions, so the stock is the first of its seed with no third parameter. */
    private PosteriorStress(int seed) {
        var random = new RandomStream().seek(13, seed);
        stock = Stream.generate(() -> HuntedStock.draw(random))
                .filter(drawn -> drawn.extra().isEmpty() && !drawn.cvAddEstimated())
                .findFirst()
                .orElseThrow();
    }

    /** A verdict, with the processor time of the slower run, its fit included. */
    public record Timed(Verdict verdict, double seconds) {}

    public static Timed run(int seed) {
        var stress = new PosteriorStress(seed);
        Survey census = stress.stock.surveys().stream()
                .filter(survey -> survey.series().equals("census"))
                .toList()
                .getLast();
        var onTotal = new Prior(Prior.Form.LOG_UNIFORM, census.estimate() / 10, census.estimate() * 10);
        var grid = new PosteriorGrid(stress.stock, ON_CAPACITY, census.year() - HuntedStock.FIRST_YEAR, onTotal);
        stress.check("K1", ON_CAPACITY, grid.forwards);
        stress.check("total[" + census.year() + "]", onTotal, grid.backwards);
        return new Timed(stress.verdict, stress.slowest);
    }

    /** Whether every stock was sampled in good time. */
    static boolean isQuick(double seconds) {
        return seconds < MOST_SECONDS;
    }

    private void check(String size, Prior prior, PosteriorGrid.Moments grid) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Result posterior = stock.builder()
                .set("priors.\"" + size + "\"", "{ log_uniform = [" + prior.first() + ", " + prior.second() + "] }")
                .build()
                .sample(Options.defaults().withThreads(1));
        slowest = Math.max(slowest, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9);
        List<String> doubts = posterior.warnings().stream()
                .filter(warning -> warning.matches(".*(has not converged|are rough|falls as K1 rises).*"))
                .toList();
        if (!posterior.usable()) {
            verdict.flags().add("prior on " + size + ": " + doubts);
        }
        List<String> names = List.of(stock.biology().msyOnAll() ? "MSYR_1plus" : "MSYR_mature", "K1", "total[last]");
        for (int i = 0; i < names.size(); i++) {
            double shift = (posterior.number("summary", names.get(i), "mean") - grid.mean(i)) / grid.sd(i);
            double ratio = posterior.number("summary", names.get(i), "sd") / grid.sd(i);
            if (!(Math.abs(shift) < TOLERANCE && Math.abs(ratio - 1) < TOLERANCE)) {
                (doubts.isEmpty() ? verdict.misses() : verdict.flags())
                        .add(String.format(
                                Locale.ROOT,
                                "prior on %s: the mean of %s is off by %.2f SD, and its SD is %.2f of the grid's",
                                size,
                                names.get(i),
                                shift,
                                ratio));
            }
        }
    }
}
