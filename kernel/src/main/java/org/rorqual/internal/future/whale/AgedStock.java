package org.rorqual.internal.future.whale;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.rorqual.internal.future.Basis;
import org.rorqual.internal.future.Horizon;
import org.rorqual.internal.future.Preparation;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.AgedWhales;
import org.rorqual.internal.model.capability.AgedWhales.Selectivity;
import org.rorqual.internal.model.capability.AgedWhales.State;

/**
 * ADAPT-VPA with stock-recruitment, as far as no fit changes it.
 *
 * @param equilibriumYear its first year
 * @param lastYear the last year of the fit
 * @param recorded the catches by year from the first to the last with any record, and by age from 1
 */
public record AgedStock(int equilibriumYear, int lastYear, List<Fleet> fleets, double[][] recorded)
        implements WhaleStock {
    @Override
    public Start start(Basis basis, Horizon horizon, List<Fleet.Use> used, Preparation found) {
        State best = AgedWhales.read(basis.best());
        used.forEach(use -> check(use, best, found));
        Fleet latest = fleets.stream()
                .filter(fleet -> best.selectivity().containsKey(fleet.name()))
                .max(Comparator.comparingInt(fleet -> selectivity(best, fleet).lastSampled()))
                .orElseThrow();
        int first = lastYear + 1;
        found.tables.add(Past.table(basis, equilibriumYear, first, recorded));
        found.assumptions.put(
                "recruitment",
                "the fitted curve, times lognormal deviates with a median of 1 and an SD of "
                        + Text.number(best.recruitmentSd()));
        found.assumptions.put(
                "carrying capacity",
                Text.number(best.capacity()) + " adult females, as in " + lastYear
                        + (best.capacitySd() > 0
                                ? ", then a random walk with an SD of " + Text.number(best.capacitySd())
                                : ""));
        found.assumptions.put("depletion", "adult females over K, before the year's catch");
        found.assumptions.put(
                "selectivity",
                "each fleet's as fitted, also above age "
                        + selectivity(best, latest).lastFitted()
                        + "; the replacement yield has that of the option's fleets, or else of " + latest.name());
        Past.noteYearsBetween(first, equilibriumYear + recorded.length - 1, horizon, found);
        return Start.of(width -> new AgedPod(this, best, horizon, latest.index(), width), first, horizon);
    }

    private static Selectivity selectivity(State fit, Fleet fleet) {
        return Objects.requireNonNull(fit.selectivity().get(fleet.name()));
    }

    private static void check(Fleet.Use use, State best, Preparation found) {
        String name = use.fleet().name();
        InputException.require(
                best.selectivity().containsKey(name),
                use.place() + ": the fleet '" + name
                        + "' has no fitted ages, and so no selectivity for a future catch; use "
                        + String.join(" or ", best.selectivity().keySet()));
        int firstFitted = selectivity(best, use.fleet()).firstFitted();
        String warning = "The fleet '" + name + "' was fitted from age " + firstFitted
                + " only. Its future catches of younger whales follow a selectivity that no data support.";
        if (firstFitted > 1 && !found.warnings.contains(warning)) {
            found.warnings.add(warning);
        }
    }
}
