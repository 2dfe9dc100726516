package org.rorqual.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.rorqual.internal.stock.StockData;

/** The settings of one formulation, apart from any data. Immutable. */
public interface Specification {
    /** Settings with the data that they are to be bound to. */
    record Case(Specification specification, StockData data) {}

    /** Hears what binding finds, and knows where each setting was written. */
    interface Notes {
        /** The file, line and name of a setting, from its path of keys. */
        String place(String... keys);

        /** Takes a whole message, which begins with its place. Binding goes on, so that all problems are told at once. */
        void problem(String message);

        void raise(Doubt doubt);

        void warn(String warning);

        /** Throws an {@link InputException} with every problem so far, if there is one. */
        void stopAtProblems();

        /** Adds the model file's name to a complaint from a model, which knows no files. */
        <T> T placed(Supplier<T> step);
    }

    /** The fits that some models need before they are whole. A model runs none itself. */
    interface Fits {
        Estimates of(StockModel form);

        /** The fit of the model that this one is chained to, as a series of numbers at one age. */
        SourceModel source(int age, int halfWidth, List<Integer> years);
    }

    /**
     * Checks the settings against some data, and makes the model.
     *
     * @throws InputException if they do not go together
     */
    StockModel bind(StockData data, Notes notes, Fits fits);

    /** Hears one fleet's catch in one year. */
    @FunctionalInterface
    interface Catches {
        void add(int year, String fleet, double caught);
    }

    /** Lists the catches that it takes from some data: in weight for a stock that has weights, and otherwise in animals. */
    default void listCatches(StockData data, Catches catches) {}

    /** What a retrospective fits when it ends in a year. Takes the estimates from all the data. */
    Case peel(StockData data, int year, Map<String, Double> estimates);

    /** The names of the parts of some data that can be left out. */
    default List<String> series(StockData data) {
        return data.series();
    }

    /** What is fitted when one of those is left out. */
    default Case without(StockData data, String series) {
        return new Case(this, data.without(series));
    }

    /** The data that a workspace's flat observations stand for, where the workspace is of these settings and data. */
    StockData observed(StockData data, double[] observations);
}
