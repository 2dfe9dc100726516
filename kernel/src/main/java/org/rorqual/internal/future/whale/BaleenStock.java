package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.Workspace;

/**
 * BALEEN II, as far as no fit changes it.
 *
 * @param equilibriumYear its first year
 * @param endYear the last year of the fitted model
 * @param dependsOnAll whether density dependence acts on ages 1+, and not on the mature
 * @param recorded by year from the first to the last with any record: the females and males caught from the mature, and then those
 *     from ages 1+
 * @param uncertain by fleet whose scale a posterior draws, its part of those
 */
public record BaleenStock(
        int equilibriumYear,
        int endYear,
        double[] ogive,
        boolean byAge,
        boolean cappedBirths,
        boolean dependsOnAll,
        List<Fleet> fleets,
        double[][] recorded,
        Map<String, double[][]> uncertain)
        implements WhaleStock {
    @Override
    public Start start(Basis basis, Horizon horizon, List<Fleet.Use> used, Preparation found) {
        Workspace best = basis.best();
        int first = Math.min(endYear + 1, horizon.adviceYear());
        found.tables.add(Past.table(basis, equilibriumYear, first, recorded));
        found.assumptions.put("dynamics", "BALEEN II as fitted, K included, with no random variation");
        found.assumptions.put("depletion", "mature females over K, before the year's catch");
        if (!uncertain.isEmpty() && !horizon.start().equals("posterior")) {
            found.assumptions.put(
                    "scale of the catches",
                    "as in the file; only projection.start = \"posterior\" draws it from its prior");
        }
        Past.noteYearsBetween(first, equilibriumYear + recorded.length - 1, horizon, found);
        if (horizon.simulations() > 0 && horizon.start().equals(Horizon.FIT)) {
            found.warnings.add(
                    "With projection.start = \"fit\" every simulation has the same stock, since BALEEN II has no random"
                            + " variation. The risks leave out the uncertainty of the fit; any other start has it.");
        }
        return Start.of(width -> new BaleenPod(this, best, horizon, first, width), first, horizon);
    }
}
