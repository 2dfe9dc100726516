package org.rorqual.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.rorqual.internal.stock.StockData;

/**
 * The settings of a file that has advice and nothing to fit. Its model has no parameters, and refuses every analysis.
 *
 * @param instead what can be done with it
 * @param summary what was understood, by topic
 * @param workspace takes the refusal, and may offer what is known without a fit
 */
public record Unfitted(
        String name, String instead, Map<String, String> summary, BiFunction<String, Notes, Blank> workspace)
        implements Specification {
    public Unfitted(String name, String instead, Map<String, String> summary) {
        this(name, instead, summary, (refusal, _) -> new Blank(refusal));
    }

    @Override
    public StockModel bind(StockData data, Notes notes, Fits fits) {
        String refusal = notes.place("model") + " is \"" + name + "\", which has nothing to fit; " + instead;
        return new StockModel(
                name, () -> workspace.apply(refusal, notes), new StockModel.Facts(name, List.of(), summary, List.of()));
    }

    @Override
    public Case peel(StockData data, int year, Map<String, Double> estimates) {
        return new Case(this, data.upTo(year));
    }

    @Override
    public StockData observed(StockData data, double[] observations) {
        return data;
    }

    public static class Blank extends Workspace {
        final String refusal;

        protected Blank(String refusal) {
            this.refusal = refusal;
        }

        @Override
        public double objective(double[] x, double[] gradient) {
            throw new InputException(refusal);
        }

        @Override
        public void hessian(double[] x, double[] hessian) {
            throw new InputException(refusal);
        }

        @Override
        public List<String> componentNames() {
            return List.of();
        }

        @Override
        public void components(double[] values) {}

        @Override
        public int observations() {
            return 0;
        }

        @Override
        public void simulate(RandomGenerator random, double[] observations) {}

        @Override
        public void observe(double[] observations) {}
    }
}
