package org.rorqual.internal.bench;

import java.io.IOException;
import org.openjdk.jmh.runner.RunnerException;
import org.rorqual.Assessment;
import org.rorqual.Options;
import org.rorqual.Result;

/** Times the I-stock's marginal likelihood beside TMB's, and its posterior beside Stan's, on one core. */
public final class AgainstStan {
    private static final int DRAWS = 4000;

    private AgainstStan() {}

    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        var sitting = new Sitting();
        Sitting.rscript("bench/inference/timing.R", Integer.toString(DRAWS))
                .forEach((name, value) -> sitting.note(name, name.endsWith("per_second") ? 1000 / value : value));
        sitting.jmh("MarginalBench", "");
        Assessment stock = Assessment.fromFile(BenchModels.FOLDER.resolve("i-stock.toml"))
                .scenario("marginal")
                .build();
        // As Stan's time does, ours counts the warm-up of the chain, but neither compiling nor the fit that it starts
        // from.
        for (int seed = 0; seed <= 3; seed++) {
            long start = System.nanoTime();
            Result posterior = stock.sample(Options.defaults()
                    .withThreads(1)
                    .withChains(1)
                    .withDraws(DRAWS)
                    .withSeed(seed));
            double milliseconds = (System.nanoTime() - start) / 1e6;
            double least = posterior.table("priors").stream()
                    .mapToDouble(prior -> posterior.number("summary", String.valueOf(prior.get("name")), "ess"))
                    .min()
                    .orElseThrow();
            if (seed > 0) {
                sitting.note("effective draw", milliseconds / least);
            }
        }
        sitting.heading();
        sitting.row("Marginal likelihood and gradient", "TMB", "marginal_gradient_ms", "marginalGradient ");
        sitting.row("Marginal fit, from the penalised one", "TMB", "marginal_fit_ms", "marginalFit ");
        sitting.row(
                "An effective draw of the slowest parameter", "Stan", "effective_draws_per_second", "effective draw");
    }
}
