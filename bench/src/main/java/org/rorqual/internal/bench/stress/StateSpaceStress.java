package org.rorqual.internal.bench.stress;

import java.util.concurrent.atomic.AtomicInteger;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.interval.Interval;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.statespace.StateSpaceSpecification;
import org.rorqual.internal.solve.Stop;

/** Fits simulated fish stocks as a user would, against the best of ten jittered starts, and counts how often last SSB's limits hold. */
final class StateSpaceStress {
    private static final int JITTERS = 10;
    private static final double LEAST_COVERAGE = 0.9;

    /** Fewer stocks say too little of the coverage to fail by it. */
    private static final int ENOUGH = 100;

    private final AtomicInteger stocks = new AtomicInteger();
    private final AtomicInteger converged = new AtomicInteger();
    private final AtomicInteger covered = new AtomicInteger();

    Verdict run(int seed) {
        stocks.incrementAndGet();
        var stock = new SimulatedFish(seed, 0);
        var formulation = new Formulation(stock.model()).withStarts(StateSpaceSpecification.STARTS);
        RunControl quiet = RunControl.quiet(1);
        Fit fit = Fitter.fit(formulation, quiet);
        var verdict = new Verdict();
        converged.addAndGet(fit.best().converged() ? 1 : 0);
        if (verdict.trusts(fit.warnings())) {
            double lowest = lowestJittered(fit.formulation(), seed);
            verdict.require(
                    fit.best().objective() < lowest + Verdict.TOLERANCE,
                    "objective",
                    fit.best().objective(),
                    lowest);
            Interval limits = Intervals.of(fit, 0.95, quiet)
                    .of(fit.formulation().catalog().find("SSB[last]"));
            covered.addAndGet(limits.covers(stock.lastSsb()) == 1 ? 1 : 0);
        }
        return verdict;
    }

    /** Each start moves every fixed effect by a standard normal on its working scale. */
    private static double lowestJittered(Formulation formulation, int seed) {
        var random = new RandomStream().seek(seed, 0);
        var refitter = new Refitter(formulation);
        double lowest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < JITTERS; k++) {
            System.arraycopy(formulation.start(), 0, refitter.x, 0, refitter.x.length);
            for (int j : formulation.model().fixedEffects()) {
                refitter.x[j] += random.nextGaussian();
            }
            lowest = refitter.refit(null) == Stop.CONVERGED ? Math.min(lowest, refitter.objective()) : lowest;
        }
        return lowest;
    }

    /** A stock without limits counts as one that they miss. */
    boolean coversEnough() {
        return stocks.get() < ENOUGH || covered.get() >= LEAST_COVERAGE * stocks.get();
    }

    String summary() {
        return converged + " converged, and the 95% limits of last SSB held the truth in " + covered;
    }
}
