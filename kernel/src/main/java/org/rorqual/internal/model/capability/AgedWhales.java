package org.rorqual.internal.model.capability;

import java.util.Map;
import org.rorqual.internal.model.Workspace;

/** The capability of a whale stock with fitted ages to go on. It reads its workspace where that was last evaluated. */
@FunctionalInterface
public interface AgedWhales {
    /** A fleet's selectivity by age from 1, with the ages that its samples were fitted at and its last year with any. */
    record Selectivity(double[] byAge, int firstFitted, int lastFitted, int lastSampled) {}

    /** The share of an age that is adult, in any year. */
    @FunctionalInterface
    interface Maturity {
        double share(int year, int age);
    }

    /**
     * One fit in its last year. Arrays are by age from 1.
     *
     * @param survival to the next age; 0 at the last
     * @param survivorship from the first age, without catches
     * @param maturity the same for all fits
     * @param selectivity by aged fleet
     * @param floor that of the response of recruitment
     */
    record State(
            double[] numbers,
            double[] removals,
            double[] survival,
            double[] survivorship,
            Maturity maturity,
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
