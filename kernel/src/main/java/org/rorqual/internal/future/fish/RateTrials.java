package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.Variety;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Projector;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Heap;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Lanes;

/** The long run's simulations, run at one rate after another on the same draws. */
final class RateTrials {
    /** The simulations fall into this many groups, whose differences give the Monte Carlo errors. */
    static final int GROUPS = 20;

    private static final int BATCH = 128;

    /** The series of the yield. */
    final String yielded;

    private final LongRun settings;
    private final Basis basis;
    private final List<Projector<Shoal>> batches = new ArrayList<>();
    private final int from;
    private final int width;
    private ControlRule.Shape shape = ControlRule.Shape.constant(0);

    RateTrials(Shoal.Origin origin, LongRun settings, Basis basis) {
        yielded = origin.life().yieldsLandings() ? Shoal.LANDINGS : Series.CATCH;
        this.settings = settings;
        this.basis = basis;
        width = Math.min(BATCH, Lanes.pad(settings.simulations()));
        int last = origin.state().lastYear + settings.years();
        from = last - settings.keep() + 1;
        long bytes = Double.BYTES
                * ((3L + (origin.hasProcessError() ? origin.life().ages() : 0)) * settings.years()
                        + 6L * settings.keep()
                        + 16L * origin.life().ages()
                        + 40);
        Heap.require("long_run's " + settings.simulations() + " simulations", bytes * settings.simulations());
        // SSB and the yield alone are kept.
        List<Series> kept = origin.series(from, last).stream()
                .map(each ->
                        List.of(Shoal.SSB, yielded).contains(each.name()) ? each : Series.amount(each.name(), 1, 0))
                .toList();
        Variety variety = settings.drawsYears() ? FishDynamics.of(basis.best()).variety() : Variety.NONE;
        for (int first = 0; first < settings.simulations(); first += width) {
            var batch = Projector.of(new Shoal(origin, width, variety), width, kept, last, basis.seed());
            batch.streams().moveTo(first);
            batches.add(batch);
        }
    }

    /** Runs them all. What follows reads this run. */
    RateTrials at(double rate, double trigger) {
        shape = ControlRule.Shape.triggered(rate, trigger);
        basis.each(batches.size(), index -> batches.get(index).run(withErrors(new ControlRule(shape, width))));
        return this;
    }

    /** Goes on from the end of the last run, with its rate and draws, so that any change is what that run owed to its start. */
    RateTrials again() {
        basis.each(batches.size(), index -> batches.get(index).again(withErrors(new ControlRule(shape, width))));
        return this;
    }

    private Rule<Shoal> withErrors(ControlRule rule) {
        if (settings.fSigma() == 0) {
            return rule;
        }
        double[] error = new double[width];
        double[] factor = new double[width];
        double rho = settings.fRho();
        return (stock, year, streams, _) -> {
            double[] normals = streams.normals(year, Streams.Purpose.FISHING);
            double sd = settings.fSigma() / (year == stock.firstYear() ? Math.sqrt(1 - rho * rho) : 1);
            for (int lane = 0; lane < width; lane++) {
                error[lane] = rho * error[lane] + sd * normals[lane];
            }
            Dispatch.kernels().likelihood.exp(error, factor, width);
            double[] rates = rule.rates(stock);
            for (int lane = 0; lane < width; lane++) {
                rates[lane] *= factor[lane];
            }
            stock.fish(rates);
        };
    }

    /** What is asked of the kept years of some simulations. */
    record Measure(String series, ToDoubleFunction<double[]> statistic) {}

    Measure typical(String series) {
        return new Measure(series, values -> settings.median() ? new Spread(values).quantile(0.5) : mean(values));
    }

    /** A median is jagged in the rate, so that its peak is mostly noise. The mean of the middle tenth is smooth, and as near. */
    Measure smooth(String series) {
        return settings.median() ? new Measure(series, RateTrials::middle) : typical(series);
    }

    private static double middle(double[] values) {
        var spread = new Spread(values);
        double least = spread.quantile(0.45);
        double most = spread.quantile(0.55);
        // Each value is clamped and the ends' weight taken off, so that no value enters or leaves with a jump.
        double sum = 0;
        for (double value : values) {
            sum += Math.clamp(value, least, most);
        }
        return (sum / values.length - 0.45 * (least + most)) / 0.1;
    }

    private static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    static Measure shareBelow(double limit) {
        return new Measure(Shoal.SSB, values -> {
            int below = 0;
            for (double value : values) {
                below += value < limit ? 1 : 0;
            }
            return (double) below / values.length;
        });
    }

    double of(Measure measure) {
        return of(measure, 0, settings.simulations());
    }

    /** Each group's value. */
    double[] byGroup(Measure measure) {
        long all = settings.simulations();
        int groups = (int) Math.min(GROUPS, all);
        return IntStream.range(0, groups)
                .mapToDouble(g -> of(measure, (int) (g * all / groups), (int) ((g + 1) * all / groups)))
                .toArray();
    }

    private double of(Measure measure, int first, int end) {
        double[] values = new double[(end - first) * settings.keep()];
        int next = 0;
        for (int simulation = first, count; simulation < end; simulation += count) {
            Paths paths = batches.get(simulation / width).paths();
            int index = paths.indexOf(measure.series);
            count = Math.min(end - simulation, width - simulation % width);
            for (int year = from; year < from + settings.keep(); year++, next += count) {
                System.arraycopy(paths.row(index, year), simulation % width, values, next, count);
            }
        }
        return measure.statistic.applyAsDouble(values);
    }
}
