package org.rorqual.internal.model.capability;

import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.rorqual.internal.model.Workspace;

/** The capability of a whale stock with fitted ages to go on. It reads its workspace where that was last evaluated. */
@FunctionalInterface
public interface AgedWhales {
    /** A fleet's selectivity by age from 1, with the ages that its samples were fitted at and its last year with any. */
    record Selectivity(double[] byAge, int firstFitted, int lastFitted, int lastSampled) {}

    /**
     * One fit in its last year. Arrays are by age from 1.
     *
     * @param survival to the next age; 0 at the last
     * @param survivorship from the first age, without catches
     * @param adultAge the age at first birth in any year, which all fits share
     * @param selectivity by aged fleet
     * @param floor that of the response of recruitment
     */
    record State(
            double[] numbers,
            double[] removals,
            double[] survival,
            double[] survivorship,
            IntToDoubleFunction adultAge,
            Map<String, Selectivity> selectivity,
            double capacity,
            double resilience,
            double compensation,
            double floor,
            double recruitmentSd,
            double capacitySd) {}

    State inLastYear();

    static State read(Workspace workspace) {
        return workspace.capabilities().find(AgedWhales.class).orElseThrow().inLastYear();
    }
}
