package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.fishery.Schedule;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.Workspace;

/** The capability of a fish assessment to take part in a trial: as the truth that is observed, or as the estimator. */
public interface Reassessment {
    /**
     * How an index goes on: {@code X = sum unit N T}, where T is the survival to its time, or the year's mean of that.
     *
     * @param unit by year after the data, of which the last holds from then on, and by age; 0 outside the index's own
     * @param byFishery whether the unit is also multiplied by F over its largest
     * @param timing the share of the year that has passed; NaN for the year's mean
     * @param scale c, which multiplies sigma
     * @param byPartialCatches whether its selectivity follows from those, which no trial simulates
     */
    record Survey(
            String name,
            double[][] unit,
            boolean byFishery,
            double timing,
            double scale,
            Schedule schedule,
            boolean byPartialCatches) {
        public Survey every(int interval) {
            return new Survey(
                    name, unit, byFishery, timing, scale, new Schedule(schedule.latest(), interval), byPartialCatches);
        }
    }

    /** An index is {@code q X^power exp(sigma c z)}. */
    record Calibration(double logQ, double power, double sigma) {}

    /** The indices that are fitted. Takes the settings and data that this workspace has. */
    List<Survey> surveys(Specification.Case recorded);

    /** Whether an index has a value in a year, and the fit uses it. */
    boolean fits(String index, int year);

    Calibration calibration(String index);

    /** Those settings and data up to a later year, with stand-ins for its catches and for the indices that go on. */
    Specification.Case lengthened(Specification.Case recorded, int lastYear, Map<String, Schedule> surveys);

    /** Replaces a year's catch at age. Older ages than this model has join its last. */
    void replaceCatch(int year, double[] byAge);

    /** Replaces a value, if this model fits one in that year. */
    void replaceIndex(String index, int year, double logValue);

    static Reassessment of(Workspace workspace) {
        return workspace.capabilities().find(Reassessment.class).orElseThrow();
    }
}
