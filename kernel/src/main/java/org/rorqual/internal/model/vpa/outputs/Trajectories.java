package org.rorqual.internal.model.vpa.outputs;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.VpaSpecification.Adjustment;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.terms.AreaShares;
import org.rorqual.internal.model.vpa.terms.Capacity;
import org.rorqual.model.Quantity;

/** The outputs that follow from the numbers at age, with their gradients. */
public final class Trajectories {
    private final Calendar calendar;
    private final Cohorts cohorts;
    private final Sensitivity sensitivity;
    private final GradientRow row;

    public Trajectories(Calendar calendar, Cohorts cohorts, Sensitivity sensitivity) {
        this.calendar = calendar;
        this.cohorts = cohorts;
        this.sensitivity = sensitivity;
        row = sensitivity.newRow();
    }

    public void registerNumbers(List<String> areas, AreaShares shares, Registry registry) {
        List<Integer> years = calendar.yearLabels();
        registry.series("total", years, Role.TRAJECTORY, this::total);
        registry.series("recruits", years, Role.TRAJECTORY, this::recruits);
        for (int k = 0; areas.size() > 1 && k < areas.size(); k++) {
            int area = k;
            registry.series(
                    "total." + areas.get(k),
                    years,
                    Role.DETAIL,
                    (y, weight, gradient) -> shares.meanShare(area, weight * cohorts.total(y), gradient)
                            * total(y, weight * shares.meanShare(area, 0, null), gradient));
        }
        List<Integer> ages = calendar.ageLabels();
        for (int a = 0; a < ages.size(); a++) {
            int age = a;
            registry.series(
                    "age" + ages.get(a),
                    years,
                    Role.HIDDEN,
                    (y, weight, gradient) -> numbers(cohorts.number(y, age), y, age, age + 1, weight, gradient));
        }
    }

    public void registerRecruitment(Capacity capacity, Registry registry) {
        List<Integer> years = calendar.yearLabels();
        registry.series("females", years, Role.TRAJECTORY, this::females);
        registry.series("K", years, Role.TRAJECTORY, (y, weight, gradient) -> {
            double value = capacity.at(y);
            if (gradient != null) {
                capacity.add(row.clear(), y).addTo(weight * value, gradient);
            }
            return value;
        });
        registry.series("recruits_per_female", years.subList(1, years.size()), Role.DETAIL, (y, weight, gradient) -> {
            double females = females(y, 0, null);
            double rate = recruits(y + 1, weight / females, gradient) / females;
            females(y, -weight * rate / females, gradient);
            return rate;
        });
    }

    public void registerAdjustment(Adjustment adjustment, double[] removals, Registry registry) {
        var adjusted = new AdjustedTotal(adjustment, calendar, cohorts, this, removals);
        registry.output(
                Quantity.series("adjusted_total", calendar.yearLabels(adjusted.first, calendar.years())),
                Role.DETAIL,
                adjusted::at);
    }

    double total(int year, double weight, double @Nullable [] gradient) {
        return numbers(cohorts.total(year), year, 0, calendar.ages(), weight, gradient);
    }

    double recruits(int year, double weight, double @Nullable [] gradient) {
        return numbers(cohorts.recruits(year), year, 0, 1, weight, gradient);
    }

    private double females(int year, double weight, double @Nullable [] gradient) {
        if (gradient != null) {
            sensitivity.addAdults(row.clear(), 1, year).addTo(weight / 2, gradient);
        }
        return cohorts.sums[year] / 2;
    }

    private double numbers(double value, int year, int from, int to, double weight, double @Nullable [] gradient) {
        if (gradient != null) {
            sensitivity.add(row.clear(), 1, year, from, to).addTo(weight, gradient);
        }
        return value;
    }
}
