package org.rorqual.internal.model.tanaka;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.stock.StockData;

/**
 * The settings of the average mortality.
 *
 * @param interval years between two surveys of a stratum
 * @param lowerAges the ages b; the first is the one reported as M and X
 * @param trends the models of the trend to choose from
 * @param draws the size of the bootstrap behind the standard errors
 */
public record TanakaSpecification(
        int interval, List<String> strata, List<Integer> lowerAges, List<Trend> trends, int draws)
        implements Specification {
    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        var rounds = new Rounds(this, data);
        rounds.check(notes);
        return notes.placed(() -> Tanaka.model(rounds.problem(), fits::of));
    }

    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        return new Case(this, data.upTo(year));
    }

    /**
     * Ages come back in the bands that the lower ages need. A data set has one estimate for each cell, so X then weights the
     * cells with their additional variance, which the flat observations add to the trend alone.
     */
    @Override
    public StockData observed(StockData data, double[] observations) {
        return new AgeSamples(new Rounds(this, data).problem()).asData(data, observations);
    }

    public enum Variance {
        SEPARATE,
        COMMON,
        NONE
    }

    /** One model of the trend: whether r is estimated, and the form of the additional variance. */
    public record Trend(boolean freeRate, Variance variance) {
        public String label() {
            return (freeRate ? "r estimated, " : "r = 0, ")
                    + switch (variance) {
                        case SEPARATE -> "v by stratum";
                        case COMMON -> "v common";
                        case NONE -> "v = 0";
                    };
        }
    }
}
