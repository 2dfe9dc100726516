package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;

/** The capability of a fish assessment to take part in a trial: as the truth that is observed, or as the estimator. */
public interface Reassessment {
    /**
     * An index that is fitted.
     *
     * @param survey the name of the survey that it is one age of, or its own
     * @param byPartialCatches whether its selectivity follows from those, which no trial simulates
     */
    record Running(String name, String survey, Schedule schedule, boolean byPartialCatches) {
        public Running every(int interval) {
            return new Running(name, survey, new Schedule(schedule.latest(), interval), byPartialCatches);
        }
    }

    /** Observes a true stock after the data as this model would have it observed, on one thread. */
    interface Sampling {
        /** Takes the catchabilities and errors of a workspace of the recorded data. */
        void begin(Workspace truth);

        /** Fills a year's catch at age, and the log of each index that goes on. Takes the true numbers, F as a rate and a selectivity, and the share of the catch that is reported. */
        void observe(
                int year,
                double[] numbers,
                double f,
                double[] selectivity,
                double reported,
                RandomGenerator random,
                Seen seen);
    }

    record Seen(double[] catches, double[] logIndices) {}

    /** Takes the settings and data that this workspace has. */
    List<Running> surveys(Specification.Case recorded);

    /** Takes the indices that go on up to some year, and what gives workspaces of longer data. */
    Supplier<Sampling> sampling(
            Specification.Case recorded,
            List<Running> going,
            int lastYear,
            Function<Specification.Case, Supplier<Workspace>> bind);

    /** Whether an index has a value in a year, and the fit uses it. */
    boolean fits(String index, int year);

    /**
     * Those settings and data up to a later year, with stand-ins for its catches and for the indices that go on.
     *
     * @param known the last year that any survey can have been made in by then
     */
    Specification.Case lengthened(Specification.Case recorded, int lastYear, int known, List<Running> going);

    /** Replaces a year's catch at age. Older ages than this model has join its last. */
    void replaceCatch(int year, double[] byAge);

    /** Replaces a value, if this model fits one in that year. */
    void replaceIndex(String index, int year, double logValue);

    /** Hears that all is replaced. */
    default void replaced() {}

    /** The catch that a model with so many ages has at one of them. */
    static double caught(double[] byAge, int age, int ages) {
        double sum = byAge[age];
        for (int older = age + 1; age == ages - 1 && older < byAge.length; older++) {
            sum += byAge[older];
        }
        return sum;
    }

    static Reassessment of(Workspace workspace) {
        return workspace.capabilities().find(Reassessment.class).orElseThrow();
    }
}
