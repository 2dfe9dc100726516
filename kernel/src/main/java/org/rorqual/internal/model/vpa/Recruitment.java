package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.vpa.VpaProblem.StockRecruitment;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Recruits;
import org.rorqual.model.Parameter;

/** The penalty that ties recruits to the Pella-Tomlinson curve. Arrays are indexed by the year of the parents. */
final class Recruitment {
    private static final double FLOOR = 0.01;
    private static final double LOG_2 = StrictMath.log(2);

    final Capacity capacity;
    final int resilienceParameter;
    final double compensation;
    double resilience;
    private final Cohorts cohorts;
    private final InitialCohorts initial;
    private final int count;
    private final double[] precision;
    private final Recruits.Years years;
    private final double[] crowding;
    private final double[] residual;
    private final double[] pull;

    Recruitment(
            StockRecruitment settings,
            Calendar calendar,
            List<FleetData> fleets,
            Cohorts cohorts,
            Capacity capacity,
            Registry registry) {
        this.cohorts = cohorts;
        this.capacity = capacity;
        initial = Objects.requireNonNull(cohorts.initial);
        compensation = settings.compensation();
        resilienceParameter = registry.add(Parameter.positive("A", 1).searchedOver(0.4, 3));
        count = calendar.years() - 1;
        years = Recruits.Years.of(cohorts.sums, Lanes.pad(calendar.years()));
        precision = years.precision();
        crowding = years.crowding();
        residual = years.residual();
        pull = years.pull();
        int[] samples = new int[calendar.years()];
        for (int y = 0; y < calendar.years(); y++) {
            int year = y;
            List<FleetData> sampling =
                    fleets.stream().filter(fleet -> fleet.sampled(year)).toList();
            for (int a = 0; !sampling.isEmpty() && a <= Math.min(y, calendar.ages() - 1); a++) {
                int age = a;
                samples[y - a] += sampling.stream().anyMatch(fleet -> fleet.fits(age)) ? calendar.step() : 0;
            }
        }
        for (int y = 0; y < count; y++) {
            double sd = settings.leastSd()
                    + (settings.mostSd() - settings.leastSd())
                            * Math.min(samples[y + 1], settings.samples())
                            / settings.samples();
            precision[y] = 1 / (sd * sd);
        }
    }

    /** Returns the penalty; the capacities must be up to date. */
    double evaluate(double[] x, double[] gradient, Kernels kernels) {
        resilience = Elementary.exp(x[resilienceParameter]);
        Algebra algebra = kernels.algebra();
        int length = precision.length;
        algebra.divide(cohorts.sums, capacity.curve, crowding, length);
        kernels.likelihood().log(crowding, crowding, length);
        algebra.addScaled(-1, capacity.deviation, 0, crowding, 0, length);
        algebra.scale(compensation, -compensation * LOG_2, crowding, 0, crowding, length);
        Arrays.fill(crowding, count, length, 0);
        kernels.likelihood().exp(crowding, crowding, length);
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(1, 0), years.recruits(), 0, length);
        kernels.recruits().predict(years, resilience, FLOOR);
        kernels.likelihood().log(residual, residual, length);
        kernels.recruits().differentiate(years, resilience, compensation, initial.logFemalesPerRecruit.value() + LOG_2);
        algebra.addScaled(1, years.byAdults(), 0, cohorts.byYear, cohorts.byAdults, length);
        algebra.addScaled(1, years.byRecruits(), 0, cohorts.byYear, cohorts.byRecruits + 1, length);
        gradient[resilienceParameter] += algebra.dot(years.byLogResilience(), cohorts.ones, length);
        double byShift = algebra.dot(pull, cohorts.ones, length);
        int[] rates = cohorts.survivorship.parameters;
        for (int k = 0; k < rates.length; k++) {
            gradient[rates[k]] += byShift * initial.logFemalesPerRecruit.first(k);
        }
        capacity.addGradient(years.byLogCapacity(), gradient, algebra);
        return algebra.dot(pull, residual, length) / 2;
    }

    private double bracket(int y) {
        return 1 + resilience * (1 - crowding[y]);
    }

    /** With t = ln(females / K), the residual is ln(recruits / females) + ln(phi) - psi(t, ln A). */
    void addHessian(Sensitivity sensitivity, Scratch scratch, HessianSum hessian) {
        int[] rates = cohorts.survivorship.parameters;
        Jet logPhi = initial.logFemalesPerRecruit;
        for (int y = 0; y < count; y++) {
            double slope = SoftFloor.logSlope(bracket(y), FLOOR);
            double curvature = SoftFloor.logCurvature(bracket(y), FLOOR);
            double byT = -resilience * compensation * crowding[y];
            double byA = bracket(y) - 1;
            double psiT = slope * byT;
            double psiTt = psiT * compensation + curvature * byT * byT;
            double psiTa = psiT + curvature * byT * byA;
            double psiAa = slope * byA + curvature * byA * byA;

            GradientRow females = sensitivity.add(
                    scratch.first.clear(), 1 / cohorts.sums[y], y, cohorts.adultClass, cohorts.grid.ages());
            GradientRow limit = capacity.add(scratch.second.clear(), y);
            GradientRow row = sensitivity.add(scratch.third.clear(), 1 / cohorts.recruits(y + 1), y + 1, 0, 1);
            hessian.addSquare(-pull[y], row);
            row.add(-1 - psiT, females).add(psiT, limit).add(resilienceParameter, -slope * byA);
            for (int i = 0; i < rates.length; i++) {
                row.add(rates[i], logPhi.first(i));
                for (int j = 0; j <= i; j++) {
                    hessian.add(rates[i], rates[j], pull[y] * logPhi.second(i, j));
                }
            }
            hessian.addSquare(precision[y], row);
            hessian.addSquare(pull[y] * (1 + psiT - psiTt), females);
            hessian.addCross(pull[y] * psiTt, females, limit);
            hessian.addSquare(-pull[y] * psiTt, limit);
            hessian.addCross(-pull[y] * psiTa, females, resilienceParameter);
            hessian.addCross(pull[y] * psiTa, limit, resilienceParameter);
            hessian.add(resilienceParameter, resilienceParameter, -pull[y] * psiAa);
            capacity.addCurvature(pull[y] * psiT, y, scratch.third, hessian);
        }
        capacity.addHessian(hessian);
    }

    boolean floored() {
        return IntStream.range(0, count).anyMatch(y -> bracket(y) < FLOOR);
    }

    Table table(Calendar calendar) {
        Table table = Table.of("stock-recruitment", "year", "females", "K", "recruits", "predicted", "residual");
        for (int y = 0; y < count; y++) {
            double recruits = cohorts.recruits(y + 1);
            table.add(
                    calendar.year(y + 1),
                    cohorts.sums[y] / 2,
                    capacity.at(y),
                    recruits,
                    recruits * Elementary.exp(-residual[y]),
                    residual[y] * Math.sqrt(precision[y]));
        }
        return table;
    }

    /** Recruits against adult females, both as shares of the capacity. */
    Table curve() {
        Table table = Table.of("recruitment-curve", "depletion", "recruits_per_K");
        double perFemale = Elementary.exp(-initial.logFemalesPerRecruit.value());
        for (int i = 1; i <= 130; i++) {
            double depletion = i / 100.0;
            double response = 1 + resilience * (1 - StrictMath.pow(depletion, compensation));
            table.add(depletion, depletion * perFemale * SoftFloor.of(response, FLOOR));
        }
        return table;
    }
}
