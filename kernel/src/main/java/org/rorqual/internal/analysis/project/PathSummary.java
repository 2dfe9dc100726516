package org.rorqual.internal.analysis.project;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.future.Value;
import org.rorqual.internal.math.Spread;

/**
 * One option's results by name, without the option's own: {@code SSB[2030]} of the deterministic run, and {@code .mean},
 * {@code .p5} and the shares of the simulations, each with its Monte Carlo error.
 */
public final class PathSummary {
    public static final String BELOW = "below_limit";
    public static final String ABOVE = "above_target";
    public static final String EVER_BELOW = "ever_below_limit";
    public static final String MEAN_RISK = "mean_risk";
    public static final String HIGHEST_RISK = "highest_risk";

    private final Map<String, Value> values = new LinkedHashMap<>();
    private final Horizon horizon;
    private final Outlook.Yardstick yardstick;
    private final Paths deterministic;
    private final Paths simulated;
    private final int count;
    private final List<String> percentiles;

    private PathSummary(Outlook<?> outlook, Futures futures) {
        horizon = outlook.horizon();
        yardstick = outlook.yardstick();
        deterministic = futures.deterministic();
        simulated = futures.simulated();
        count = simulated.width();
        percentiles = horizon.percentiles().stream().map(PathSummary::label).toList();
    }

    public static Map<String, Value> of(Outlook<?> outlook, Futures futures) {
        var summary = new PathSummary(outlook, futures);
        summary.addSeries();
        summary.addRisks();
        outlook.statistics().forEach(summary::add);
        return summary.values;
    }

    /** As in p5 and p2.5. */
    public static String label(double percentile) {
        return "p" + BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString();
    }

    public static String at(String name, int year) {
        return name + "[" + year + "]";
    }

    private void addSeries() {
        for (int index = 0; index < simulated.series().size(); index++) {
            Series series = simulated.series().get(index);
            for (int year = series.firstYear(); year <= series.lastYear(); year++) {
                String name = at(series.name(), year);
                double own = deterministic.row(index, year)[0];
                if (series.kind() == Series.Kind.AMOUNT) {
                    values.put(name, Value.exact(own));
                    addSpread(name, simulated.row(index, year));
                } else {
                    values.put(name, count == 0 ? Value.exact(own) : share(simulated.row(index, year), x -> x > 0));
                }
            }
        }
    }

    /** Over the simulations that have a value. */
    private void addSpread(String name, double[] row) {
        var spread = new Spread(row);
        if (Double.isNaN(spread.mean())) {
            spread = new Spread(
                    Arrays.stream(row).filter(value -> !Double.isNaN(value)).toArray());
        }
        values.put(name + ".mean", Value.simulated(spread.mean(), spread.sd() / Math.sqrt(spread.size())));
        for (int i = 0; i < percentiles.size(); i++) {
            double probability = horizon.percentiles().get(i) / 100;
            values.put(
                    name + "." + percentiles.get(i),
                    Value.simulated(spread.quantile(probability), spread.quantileError(probability)));
        }
    }

    private Value share(double[] row, DoublePredicate counts) {
        int hits = 0;
        for (double value : row) {
            hits += counts.test(value) ? 1 : 0;
        }
        double share = (double) hits / count;
        return Value.simulated(share, Math.sqrt(share * (1 - share) / count));
    }

    private void addRisks() {
        int index = simulated.indexOf(yardstick.watched());
        Series watched = simulated.series().get(index);
        double limit = yardstick.limit();
        double target = yardstick.target();
        Value none = Value.simulated(Double.NaN, Double.NaN);
        // Each simulation's years below the limit, of those after the advice year.
        double[] below = new double[count];
        Value highest = none;
        for (int year = watched.firstYear(); year <= watched.lastYear(); year++) {
            double[] row = simulated.row(index, year);
            Value risk = Double.isNaN(limit) ? none : share(row, size -> size < limit);
            values.put(at(BELOW, year), risk);
            values.put(at(ABOVE, year), Double.isNaN(target) ? none : share(row, size -> size > target));
            if (year > horizon.adviceYear()) {
                highest = highest.value() >= risk.value() ? highest : risk;
                for (int lane = 0; lane < count; lane++) {
                    below[lane] += row[lane] < limit ? 1 : 0;
                }
            }
        }
        boolean exists = !Double.isNaN(highest.value());
        var years = new Spread(below);
        double all = watched.lastYear() - horizon.adviceYear();
        values.put(EVER_BELOW, exists ? share(below, some -> some > 0) : none);
        values.put(MEAN_RISK, exists ? Value.simulated(years.mean() / all, years.sd() / all / Math.sqrt(count)) : none);
        values.put(HIGHEST_RISK, highest);
        double next = deterministic.at(yardstick.size(), horizon.adviceYear() + 1, 0);
        values.put(
                yardstick.size() + "_change%",
                Value.exact(100 * (next / deterministic.at(yardstick.size(), horizon.adviceYear(), 0) - 1)));
    }

    private void add(Statistic statistic) {
        values.put(statistic.name(), Value.exact(statistic.formula().of(deterministic, 0)));
        addSpread(
                statistic.name(),
                IntStream.range(0, count)
                        .mapToDouble(lane -> statistic.formula().of(simulated, lane))
                        .toArray());
    }
}
