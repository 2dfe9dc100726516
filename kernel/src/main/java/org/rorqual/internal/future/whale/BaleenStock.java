package org.rorqual.internal.future.whale;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.BirthsAndSurvival;

/**
 * BALEEN II, as far as no fit changes it.
 *
 * @param equilibriumYear its first year
 * @param endYear the last year of the fitted model
 * @param dependsOnAll whether density dependence acts on ages 1+, and not on the mature
 * @param recorded by year from the first to the last with any record: the females and males caught from the mature, and then those
 *     from ages 1+
 */
public record BaleenStock(
        int equilibriumYear,
        int endYear,
        double[] ogive,
        boolean byAge,
        boolean cappedBirths,
        boolean dependsOnAll,
        List<Fleet> fleets,
        double[][] recorded)
        implements WhaleStock {
    /** One fit, with K by year from the first. */
    record Fitted(double survival, double resilience, double compensation, double[] capacity) {}

    Fitted read(Workspace workspace, int lastYear) {
        BirthsAndSurvival fit =
                workspace.capabilities().find(BirthsAndSurvival.class).orElseThrow();
        return new Fitted(
                fit.survival(),
                fit.resilience(),
                fit.compensation(),
                IntStream.rangeClosed(equilibriumYear, lastYear)
                        .mapToDouble(fit::capacity)
                        .toArray());
    }

    @Override
    public Start start(Basis basis, Horizon horizon, List<Fleet.Use> used, Preparation found) {
        Fitted best = read(basis.best(), horizon.lastYear());
        int first = Math.min(endYear + 1, horizon.adviceYear());
        found.tables.add(Past.table(basis, equilibriumYear, first, recorded));
        found.assumptions.put("dynamics", "BALEEN II as fitted, K included, with no random variation");
        found.assumptions.put("depletion", "mature females over K, before the year's catch");
        Past.noteYearsBetween(first, equilibriumYear + recorded.length - 1, horizon, found);
        if (horizon.simulations() > 0 && horizon.start().equals(Horizon.FIT)) {
            found.warnings.add(
                    "With projection.start = \"fit\" every simulation has the same stock, since BALEEN II has no random"
                            + " variation. The risks leave out the uncertainty of the fit; any other start has it.");
        }
        return Start.of(width -> new BaleenPod(this, best, horizon, first, width), first, horizon);
    }
}
