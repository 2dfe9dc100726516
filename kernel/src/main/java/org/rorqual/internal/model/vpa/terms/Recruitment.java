package org.rorqual.internal.model.vpa.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.math.PellaTomlinson;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.vpa.AdultAge;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.model.vpa.FleetData;
import org.rorqual.internal.model.vpa.VpaProblem;
import org.rorqual.internal.model.vpa.VpaSpecification.StockRecruitment;
import org.rorqual.internal.model.vpa.hessian.GradientRow;
import org.rorqual.internal.model.vpa.hessian.HessianSum;
import org.rorqual.internal.model.vpa.hessian.Sensitivity;
import org.rorqual.internal.model.vpa.state.Cohorts;
import org.rorqual.internal.model.vpa.state.FemalesPerRecruit;
import org.rorqual.internal.model.vpa.state.InitialCohorts;
import org.rorqual.internal.model.vpa.state.SoftFloor;
import org.rorqual.internal.simd.Algebra;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Recruits;
import org.rorqual.model.Parameter;

/**
 * The penalty that ties recruits to the Pella-Tomlinson curve. F is adult females, half the adults, and phi is F per
 * recruit without catches. Arrays are indexed by the year of the parents.
 *
 * <pre>
 * density[y]  = (F[y] / K[y])^z
 * response[y] = 1 + A (1 - density[y]), kept positive by a {@link SoftFloor}
 * R[y + 1]    = F[y] / phi[y] * response[y]
 * residual[y] = ln N[y + 1, 1] - ln R[y + 1]
 * term        = sum precision[y] residual[y]^2 / 2
 * </pre>
 *
 * In a density each year also adds {@code ln sd + ln(2 pi) / 2}. Reads adults, recruits and phi
 * from {@link Cohorts} and K from {@link Capacity}, and hands its derivatives back to both.
 */
public final class Recruitment extends Term {
    public static final double FLOOR = 0.01;
    private static final double LOG_2 = StrictMath.log(2);
    private static final String[] COLUMNS = {"year", "females", "K", "recruits", "predicted", "residual", "adult_age"};

    private static final Dispersion.Limits LIMITS = new Dispersion.Limits(
            "sampled_sd",
            1e-3,
            10,
            "the data are fitted by recruitment that lies on the curve",
            "the curve says nothing about the sampled cohorts, so A and K rest on the others");

    public final Dispersion sampledSd;
    public final Capacity capacity;
    public final int resilienceParameter;
    public final double compensation;
    public double resilience;
    private final Cohorts cohorts;
    private final InitialCohorts initial;
    private final FemalesPerRecruit phi;
    private final AdultAge adultAge;
    private final int count;
    private final double[] precision;
    // By year: how far its SD has risen from the least to the sampled one, and the derivative of its log for the
    // latter's.
    private final double[] sampledShare;
    private final double[] bySampled;
    private final double leastSd;
    private final boolean normalised;
    private double constant;
    private final Recruits.Years years;
    private final double[] density;
    private final double[] residual;
    private final double[] byResidual;
    private final double[] walked = new double[Lanes.BLOCK];
    private final Sensitivity sensitivity;
    private final GradientRow femalesRow;
    private final GradientRow capacityRow;
    private final GradientRow residualRow;

    public Recruitment(
            VpaProblem problem,
            StockRecruitment settings,
            Calendar calendar,
            List<FleetData> fleets,
            Cohorts cohorts,
            Capacity capacity,
            Sensitivity sensitivity,
            Registry registry) {
        super(Kind.STOCK_RECRUITMENT, "stock_recruitment");
        this.cohorts = cohorts;
        this.capacity = capacity;
        initial = Objects.requireNonNull(cohorts.initial);
        phi = initial.femalesPerRecruit;
        adultAge = settings.adultAge();
        compensation = settings.compensation();
        resilienceParameter = registry.add(Parameter.positive("A", 1).searchedOver(0.4, 3));
        count = calendar.years() - 1;
        sampledSd = dispersion(LIMITS, settings.mostSd(), problem, registry);
        leastSd = settings.leastSd();
        normalised = problem.settings().density() != null;
        sampledShare = new double[count];
        bySampled = new double[count];
        years = Recruits.Years.of(cohorts.sums, Lanes.pad(calendar.years()));
        precision = years.precision();
        density = years.density();
        residual = years.residual();
        byResidual = years.byResidual();
        this.sensitivity = sensitivity;
        femalesRow = sensitivity.newRow();
        capacityRow = sensitivity.newRow();
        residualRow = sensitivity.newRow();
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
            sampledShare[y] = Math.min(samples[y + 1], settings.samples()) / (double) settings.samples();
        }
        setPrecisions();
    }

    private void setPrecisions() {
        constant = 0;
        for (int y = 0; y < count; y++) {
            double sd = sd(y);
            precision[y] = 1 / (sd * sd);
            bySampled[y] = sampledShare[y] * sampledSd.value / sd;
            constant += normalised ? Normal.HALF_LOG_TWO_PI + Elementary.log(sd) : 0;
        }
    }

    @Override
    public double forward(double[] x, Kernels kernels) {
        readParameters(x);
        computeDensity(kernels);
        int length = precision.length;
        System.arraycopy(cohorts.scaled, cohorts.grid.cell(1, 0), years.recruits(), 0, length);
        // The residual is ln(recruits / (adults response)) + ln(2 phi).
        kernels.recruits.predict(years, resilience, FLOOR);
        kernels.likelihood.log(residual, residual, length);
        for (int y = 0; cohorts.maturity.changes() && y < count; y++) {
            residual[y] += logPhiChange(y);
        }
        kernels.recruits.differentiate(
                years, resilience, compensation, phi.log(0).value() + LOG_2);
        return kernels.algebra.dot(byResidual, residual, length) / 2 + constant;
    }

    private double logPhiChange(int y) {
        return phi.log(y).value() - phi.log(0).value();
    }

    public void readParameters(double[] x) {
        resilience = Elementary.exp(x[resilienceParameter]);
        double before = sampledSd.value;
        if (sampledSd.update(x) != before) {
            setPrecisions();
        }
    }

    public double sd(int y) {
        return leastSd + (sampledSd.value - leastSd) * sampledShare[y];
    }

    public double residual(int y) {
        return residual[y];
    }

    /**
     * Fills R for any numbers of adults, once the cohorts and the capacity have gone forward.
     *
     * @param parents holds their years from {@code from} up to {@code to}, which are at most a block
     */
    public void predict(int[] parents, int from, int to, double[] adults, double[] recruits, Kernels kernels) {
        for (int i = 0; i < Lanes.BLOCK; i++) {
            int y = parents[Math.min(from + i, to - 1)];
            recruits[i] = adults[i] / (2 * capacity.curve[y]);
            walked[i] = capacity.e[y];
        }
        kernels.likelihood.log(recruits, recruits, Lanes.BLOCK);
        kernels.algebra.addScaled(-1, walked, 0, recruits, 0, Lanes.BLOCK);
        kernels.algebra.scale(compensation, 0, recruits, 0, recruits, Lanes.BLOCK);
        kernels.likelihood.exp(recruits, recruits, Lanes.BLOCK);
        double perAdult = initial.recruits.value() / (2 * capacity.curve[0]);
        for (int i = 0; i < to - from; i++) {
            recruits[i] = adults[i]
                    * (cohorts.maturity.changes()
                            ? perAdult * Elementary.exp(-logPhiChange(parents[from + i]))
                            : perAdult)
                    * SoftFloor.of(PellaTomlinson.response(resilience, recruits[i]), FLOOR);
        }
    }

    /** After the backward pass, adds a multiple of the derivatives of a year's ln R, and returns that for its adults. */
    public double addByLogPredicted(int y, double weight, double[] gradient) {
        double byResponse = weight * SoftFloor.logSlope(response(y), FLOOR);
        double byLogCapacity = byResponse * resilience * compensation * density[y];
        years.byLogCapacity()[y] += byLogCapacity;
        gradient[resilienceParameter] += byResponse * (response(y) - 1);
        int[] rates = cohorts.survivorship.parameters;
        for (int k = 0; k < rates.length; k++) {
            gradient[rates[k]] -= weight * phi.log(y).first(k);
        }
        return (weight - byLogCapacity) / cohorts.sums[y];
    }

    /** After the forward pass, has the derivatives be those of the term less {@code weight} times a year's residual. */
    public void subtractResidual(int y, double weight, double[] spare) {
        byResidual[y] -= weight;
        years.byRecruits()[y] -= weight / cohorts.recruits(y + 1);
        years.byAdults()[y] += addByLogPredicted(y, weight, spare);
    }

    /** Adds to a row the gradient of a year's residual. */
    public GradientRow addResidual(GradientRow row, int y) {
        double slope = SoftFloor.logSlope(response(y), FLOOR);
        double byLogCapacity = -slope * resilience * compensation * density[y];
        sensitivity.add(row, 1 / cohorts.recruits(y + 1), y + 1, 0, 1);
        sensitivity.addAdults(row, (-1 - byLogCapacity) / cohorts.sums[y], y);
        row.add(byLogCapacity, capacity.add(capacityRow.clear(), y))
                .add(resilienceParameter, -slope * (response(y) - 1));
        int[] rates = cohorts.survivorship.parameters;
        for (int k = 0; k < rates.length; k++) {
            row.add(rates[k], phi.log(y).first(k));
        }
        return row;
    }

    public void addByLogSd(int y, double weight, double[] gradient) {
        if (sampledSd.estimated()) {
            gradient[sampledSd.parameter] += weight * bySampled[y];
        }
    }

    /** As {@code exp(z (ln(adults / curve) - e - ln 2))}, in place. */
    private void computeDensity(Kernels kernels) {
        Algebra algebra = kernels.algebra;
        int length = precision.length;
        algebra.divide(cohorts.sums, capacity.curve, density, length);
        kernels.likelihood.log(density, density, length);
        algebra.addScaled(-1, capacity.e, 0, density, 0, length);
        algebra.scale(compensation, -compensation * LOG_2, density, 0, density, length);
        Arrays.fill(density, count, length, 0);
        kernels.likelihood.exp(density, density, length);
    }

    @Override
    public void backward(double[] gradient, Kernels kernels) {
        Algebra algebra = kernels.algebra;
        cohorts.addByAdults(years.byAdults(), algebra);
        cohorts.addByRecruits(1, years.byRecruits(), algebra);
        capacity.setByLog(years.byLogCapacity());
        gradient[resilienceParameter] += algebra.dot(years.byLogResilience(), cohorts.ones, precision.length);
        for (int y = 0; sampledSd.estimated() && y < count; y++) {
            gradient[sampledSd.parameter] += Dispersion.slope(byResidual[y] * residual[y], bySampled[y]);
        }
        double byLogPhi = algebra.dot(byResidual, cohorts.ones, precision.length);
        int[] rates = cohorts.survivorship.parameters;
        for (int k = 0; k < rates.length; k++) {
            gradient[rates[k]] += byLogPhi * phi.log(0).first(k);
            for (int y = 0; cohorts.maturity.changes() && y < count; y++) {
                gradient[rates[k]] +=
                        byResidual[y] * (phi.log(y).first(k) - phi.log(0).first(k));
            }
        }
    }

    private double response(int y) {
        return PellaTomlinson.response(resilience, density[y]);
    }

    /** With t = ln(females / K), the residual is ln(recruits / females) + ln(phi) - psi(t, ln A), with psi = ln response. */
    @Override
    public void addHessian(HessianSum hessian) {
        int[] rates = cohorts.survivorship.parameters;
        for (int y = 0; y < count; y++) {
            Jet logPhi = phi.log(y);
            double slope = SoftFloor.logSlope(response(y), FLOOR);
            double curvature = SoftFloor.logCurvature(response(y), FLOOR);
            double byT = -resilience * compensation * density[y];
            double byA = response(y) - 1;
            double psiT = slope * byT;
            double psiTt = psiT * compensation + curvature * byT * byT;
            double psiTa = psiT + curvature * byT * byA;
            double psiAa = slope * byA + curvature * byA * byA;

            GradientRow females = sensitivity.addAdults(femalesRow.clear(), 1 / cohorts.sums[y], y);
            GradientRow logK = capacity.add(capacityRow.clear(), y);
            GradientRow row = sensitivity.add(residualRow.clear(), 1 / cohorts.recruits(y + 1), y + 1, 0, 1);
            hessian.addSquare(-byResidual[y], row);
            // The residual's gradient is this row plus byFemales times theirs, which alone is long and is squared once.
            double byFemales = -1 - psiT;
            row.add(psiT, logK).add(resilienceParameter, -slope * byA);
            for (int i = 0; i < rates.length; i++) {
                row.add(rates[i], logPhi.first(i));
                for (int j = 0; j <= i; j++) {
                    hessian.add(rates[i], rates[j], byResidual[y] * logPhi.second(i, j));
                }
            }
            if (sampledSd.estimated()) {
                double t = bySampled[y];
                double own = precision[y] * residual[y];
                hessian.addCross(-2 * t * own, row, sampledSd.parameter);
                hessian.addCross(-2 * t * own * byFemales, females, sampledSd.parameter);
                hessian.add(
                        sampledSd.parameter,
                        sampledSd.parameter,
                        Dispersion.curvature(own * residual[y], t, t * (1 - t)));
            }
            hessian.addSquare(precision[y], row);
            hessian.addSquare(precision[y] * byFemales * byFemales + byResidual[y] * (1 + psiT - psiTt), females);
            row.scale(precision[y] * byFemales)
                    .add(byResidual[y] * psiTt, logK)
                    .add(resilienceParameter, -byResidual[y] * psiTa);
            hessian.addCross(1, females, row);
            hessian.addSquare(-byResidual[y] * psiTt, logK);
            hessian.addCross(byResidual[y] * psiTa, logK, resilienceParameter);
            hessian.add(resilienceParameter, resilienceParameter, -byResidual[y] * psiAa);
            capacity.addCurvature(byResidual[y] * psiT, y, residualRow, hessian);
        }
    }

    public boolean floored() {
        return IntStream.range(0, count).anyMatch(y -> response(y) < FLOOR);
    }

    public Table table(Calendar calendar) {
        int columns = cohorts.maturity.changes() ? COLUMNS.length : COLUMNS.length - 1;
        Table table = Table.of("stock-recruitment", Arrays.copyOf(COLUMNS, columns));
        for (int y = 0; y < count; y++) {
            double recruits = cohorts.recruits(y + 1);
            Object[] row = {
                calendar.year(y + 1),
                cohorts.sums[y] / 2,
                capacity.at(y),
                recruits,
                recruits * Elementary.exp(-residual[y]),
                residual[y] * Math.sqrt(precision[y]),
                adultAge.in(calendar.year(y))
            };
            table.add(Arrays.copyOf(row, columns));
        }
        return table;
    }

    /** Recruits against adult females, both as shares of the capacity, at the last year's age at first birth. */
    public Table curve() {
        Table table = Table.of("recruitment-curve", "depletion", "recruits_per_K");
        double perFemale = Elementary.exp(-phi.log(count).value());
        for (int i = 1; i <= 130; i++) {
            double depletion = i / 100.0;
            double response = PellaTomlinson.response(resilience, StrictMath.pow(depletion, compensation));
            table.add(depletion, depletion * perFemale * SoftFloor.of(response, FLOOR));
        }
        return table;
    }
}
