package org.rorqual.internal.model.fish;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.CatchEquation;
import org.rorqual.internal.fishery.FishPopulation;
import org.rorqual.internal.fishery.Fishery;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.fishery.Summaries;
import org.rorqual.internal.fishery.Survival;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Unfitted;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.model.capability.Iterations;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.stock.AgeTable;
import org.rorqual.internal.stock.FishStock;
import org.rorqual.internal.stock.Span;

/** An assessment made elsewhere. It stands at the median of its iterations, until it is moved to one. */
public final class GivenFish extends Unfitted.Blank implements FishPopulation, Iterations {
    /** Numbers and F. The numbers may have the year after the last, with NaN for what is not known. */
    public record Iteration(AgeTable numbers, AgeTable f) {}

    /**
     * All that was read.
     *
     * @param stock with NaN for each catch that is to follow from the numbers and F
     * @param logError the SD of the log of the last survivors, which all ages share
     */
    public record Given(
            FishStock stock,
            Span fbar,
            Reference reference,
            Iteration median,
            List<Iteration> iterations,
            double logError) {}

    private final Given given;
    private final Fishery fishery;
    private final Summaries summaries;
    private Iteration now;
    private double factor = 1;

    public GivenFish(String refusal, Given given, Specification.Notes notes) {
        super(refusal);
        this.given = given;
        now = given.median;
        Span years = given.stock.years();
        fishery = new Fishery(
                years.first(),
                given.stock.ages().first(),
                years.count(),
                Biology.of(given.stock, years),
                given.stock.plusGroup(),
                given.fbar,
                new RecentYears(years.count(), notes).of(given.reference));
        summaries = new Summaries(fishery, this);
        var outputs =
                new FishOutputs(fishery, this, output -> (element, _, _) -> output.at(element, 0), _ -> false, "");
        outputs.registerReferencePoints(registry, false);
        outputs.registerSeries(registry, years.count());
        offer(FishDynamics.class, outputs);
        offer(SeriesScope.class, outputs.scope());
        offer(Iterations.class, this);
    }

    @Override
    public double n(int age, int year) {
        double own = now.numbers.at(fishery.firstYear() + year, fishery.firstAge() + age);
        if (year < fishery.years()) {
            return own;
        }
        double older = age == fishery.ages() - 1 && fishery.plusGroup() ? survivors(age) : 0;
        return factor * (own >= 0 ? own : age == 0 ? 0 : survivors(age - 1) + older);
    }

    private double survivors(int age) {
        int last = fishery.years() - 1;
        return n(age, last) * Survival.ofYear(f(age, last), fishery.biology().m()[age][last]);
    }

    @Override
    public double f(int age, int year) {
        return now.f.at(fishery.firstYear() + year, fishery.firstAge() + age);
    }

    @Override
    public double caught(int age, int year) {
        double own = given.stock.catches().at(fishery.firstYear() + year, fishery.firstAge() + age);
        return own >= 0
                ? own
                : n(age, year)
                        * new CatchEquation(fishery.reference().baranov())
                                .caught(f(age, year), fishery.biology().m()[age][year]);
    }

    @Override
    public void moveTo(int simulation, RandomGenerator random) {
        now = given.iterations.get(simulation % given.iterations.size());
        factor = Elementary.exp(given.logError * random.nextGaussian());
    }

    @Override
    public double lastLogError() {
        if (given.iterations.size() == 1) {
            return given.logError;
        }
        Iteration before = now;
        double[] logs = new double[given.iterations.size()];
        for (int i = 0; i < logs.length; i++) {
            now = given.iterations.get(i);
            logs[i] = Elementary.log(summaries.spawningBiomass(fishery.years() - 1, 0));
        }
        now = before;
        return new Spread(logs).sd();
    }
}
