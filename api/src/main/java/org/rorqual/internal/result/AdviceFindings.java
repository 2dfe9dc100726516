package org.rorqual.internal.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The findings of {@code advise} or {@code trial}.
 *
 * @param projected empty if there is nothing to project
 * @param scenarios the cells of a grid, which then hold the estimates
 */
public record AdviceFindings(
        int adviceYear,
        String note,
        Map<String, String> assumptions,
        Optional<Projected> projected,
        List<Option> options,
        Optional<Map<String, Reported>> estimates,
        Optional<List<Cell>> scenarios,
        Optional<List<TunedCell>> tuning) {
    public record Projected(
            int lastYear, String start, List<Double> percentiles, JudgedBy judgedBy, Simulations simulations)
            implements Mapper.Inline {}

    /** It names the leading risk where that is not the share that is ever below the limit. */
    public record JudgedBy(String size, String series, double limit, double target, Optional<String> risk) {}

    public record Simulations(int requested, int run, int failed, List<Failure> failures) {}

    public record Failure(int simulation, String reason) {}

    public record Option(String name, String rule) {}

    /** Only a simulated value has an error. */
    public record Reported(double value, Optional<Double> error) {}

    public record Cell(String name, Map<String, Object> values, Map<String, Reported> estimates) {}

    /** The value of a key at which a quantity meets its target. */
    public record Tuned(
            String key, double value, double error, String quantity, double target, double reached, int runs)
            implements Mapper.Inline {
        Tuned at(double other) {
            return new Tuned(key, other, error, quantity, target, reached, runs);
        }
    }

    public record TunedCell(String scenario, Tuned tuned) {}

    /** NaN if there is no such estimate. */
    public double value(String name) {
        return estimates.map(all -> all.get(name)).map(Reported::value).orElse(Double.NaN);
    }

    /** The name of the risk that leads. */
    public String risk() {
        return projected.flatMap(own -> own.judgedBy.risk).orElse("ever_below_limit");
    }

    public boolean isSimulated() {
        return projected.filter(own -> own.simulations.run > 0).isPresent();
    }
}
