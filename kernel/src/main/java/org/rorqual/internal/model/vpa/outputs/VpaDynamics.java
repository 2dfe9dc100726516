package org.rorqual.internal.model.vpa.outputs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rorqual.internal.model.capability.AgedWhales;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.VpaParts;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.Compositions;
import org.rorqual.internal.model.vpa.terms.Recruitment;

/** What a projection needs of a workspace's current point. The model must go by single years. */
public record VpaDynamics(VpaParts parts, Recruitment recruitment) implements AgedWhales {
    @Override
    public State inLastYear() {
        Cohorts cohorts = parts.cohorts;
        int last = parts.calendar.years() - 1;
        int ages = parts.calendar.ages();
        double[] survivorship = cohorts.survivorship.value;
        Map<String, Selectivity> selectivity = new LinkedHashMap<>();
        for (Compositions fleet : parts.fleets) {
            FleetData data = fleet.data;
            selectivity.put(
                    data.name(),
                    new Selectivity(
                            fleet.selectivity.value.clone(),
                            data.edges()[0] + 1,
                            data.edges()[data.groups()],
                            data.first() + data.columns()));
        }
        double[] numbers = new double[ages];
        double[] removals = new double[ages];
        double[] survival = new double[ages];
        for (int a = 0; a < ages; a++) {
            numbers[a] = cohorts.number(last, a);
            removals[a] = parts.removals[cohorts.grid.cell(last, a)];
            survival[a] = a + 1 < ages ? survivorship[a + 1] / survivorship[a] : 0;
        }
        return new State(
                numbers,
                removals,
                survival,
                Arrays.copyOf(survivorship, ages),
                cohorts.maturity.adultAge::share,
                selectivity,
                recruitment.capacity.at(last),
                recruitment.resilience,
                recruitment.compensation,
                Recruitment.FLOOR,
                recruitment.sampledSd.value,
                recruitment.capacity.sd.value);
    }
}
