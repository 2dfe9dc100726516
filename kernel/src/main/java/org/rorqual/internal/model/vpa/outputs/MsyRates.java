package org.rorqual.internal.model.vpa.outputs;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.state.AgeCurve;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.state.Survivorship;
import org.rorqual.internal.model.vpa.terms.Compositions;
import org.rorqual.internal.model.vpa.terms.Recruitment;
import org.rorqual.internal.simd.Elementary;

/** MSYR under a uniform harvest of all ages, and under each fleet's selectivity, at the last year's age at first birth. */
public final class MsyRates {
    private final Recruitment recruitment;
    private final Survivorship survivorship;
    private final EquilibriumYield equilibrium;
    private final double[] uniform;
    private final int step;

    public MsyRates(Calendar calendar, Cohorts cohorts, Recruitment recruitment) {
        this.recruitment = recruitment;
        survivorship = cohorts.survivorship;
        step = calendar.step();
        uniform = new double[calendar.ages()];
        Arrays.fill(uniform, 1);
        equilibrium = new EquilibriumYield(Arrays.copyOf(cohorts.maturity.lastShares(), calendar.ages()));
    }

    public void register(List<Compositions> fleets, Registry registry) {
        registry.estimate("MSYR_1plus", (_, weight, gradient) -> msyr(null, weight, gradient));
        for (Compositions fleet : fleets) {
            registry.estimate(
                    "MSYR." + fleet.data.name(), (_, weight, gradient) -> msyr(fleet.selectivity, weight, gradient));
        }
    }

    private double msyr(@Nullable AgeCurve selectivity, double weight, double @Nullable [] gradient) {
        double perStep = equilibrium.solve(
                survivorship.value,
                selectivity == null ? uniform : selectivity.value,
                recruitment.resilience,
                recruitment.compensation);
        if (step > 1 && perStep >= 1) {
            // Under a selectivity that stays below 1, a block's rate may exceed 1, which no yearly rate compounds to.
            return 1;
        }
        double yearly = step == 1 ? perStep : 1 - Elementary.exp(Elementary.log(1 - perStep) / step);
        if (gradient != null) {
            double factor = weight * (1 - yearly) / (step * (1 - perStep));
            equilibrium.differentiateAges();
            gradient[recruitment.resilienceParameter] += factor * equilibrium.byResilience() * recruitment.resilience;
            survivorship.addGradient(factor, equilibrium.byLogSurvivorship(), gradient);
            if (selectivity != null) {
                selectivity.addGradient(factor, equilibrium.byLogSelectivity(), gradient);
            }
        }
        return yearly;
    }
}
