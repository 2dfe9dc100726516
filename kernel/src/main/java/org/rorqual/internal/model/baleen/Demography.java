package org.rorqual.internal.model.baleen;

import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.EquilibriumYield;
import org.rorqual.internal.simd.Elementary;

/** What follows from M and the ogive alone: the unexploited population per calf, and the productivity for an MSYR. */
final class Demography {
    private static final double MOST_COMPENSATION = 50;

    /** By age: survivors per calf, and the parts of them that are immature or mature on reaching that age. */
    final double[] survivorship;

    final double[] immature;
    final double[] maturing;
    final Jet resilience;
    final Jet compensation;
    double survival;
    double maturePerCalf;
    double immaturePerCalf;
    private final BaleenProblem problem;
    private final double[] fromAgeOne;
    private final EquilibriumYield equilibrium;
    private final double matureCompensation;
    private final Jet[] work;

    Demography(BaleenProblem problem, Jet.Space space) {
        this.problem = problem;
        int ages = problem.ogive().length;
        survivorship = new double[ages];
        immature = new double[ages];
        maturing = new double[ages];
        fromAgeOne =
                IntStream.range(0, ages).mapToDouble(age -> Math.min(age, 1)).toArray();
        equilibrium = new EquilibriumYield(problem.ogive(), problem.dependsOnAll() ? fromAgeOne : problem.ogive());
        resilience = space.jet();
        compensation = space.jet();
        work = space.jets(5);
        matureCompensation = compensationFor(problem.msyl(), 1);
    }

    void setMortality(double mortality) {
        double[] ogive = problem.ogive();
        survival = Elementary.exp(-mortality);
        maturePerCalf = 0;
        immaturePerCalf = 0;
        survivorship[0] = 1;
        for (int a = 1; a < ogive.length; a++) {
            survivorship[a] = survivorship[a - 1] * survival;
            immature[a] = survivorship[a] * (1 - ogive[a]);
            maturing[a] = survivorship[a] * (ogive[a] - ogive[a - 1]);
            immaturePerCalf += immature[a];
            maturePerCalf += maturing[a] / (1 - survival);
        }
    }

    /** The positive z with {@code (1 + c z) level^z = 1}; NaN if there is none. */
    private static double compensationFor(double level, double c) {
        double log = Elementary.log(level);
        if (!(log < 0 && c > -log)) {
            return Double.NaN;
        }
        // ln(1 + c z) + z ln(level) is concave, so Newton's method descends to the root from any point beyond it.
        double z = c / (log * log);
        for (int i = 0; i < 200; i++) {
            double next = z - (Elementary.log(1 + c * z) + z * log) / (c / (1 + c * z) + log);
            if (!(next < z)) {
                break;
            }
            z = next;
        }
        return z;
    }

    /**
     * Sets A and z from MSYR and MSYL. As M is the same at all ages, {@code g(F) = F s / (1 - s)}, so {@code F g' = g}.
     * Returns false if no z gives that MSYL.
     */
    boolean setProductivity(Jet msyr) {
        Jet g = resilience.set(msyr).times(survival / (1 - survival));
        Jet logLevel = work[0].set(Elementary.log(problem.msyl()));
        compensation.set(matureCompensation);
        if (problem.dependsOnAll()) {
            // Harvest shifts the 1+ component towards the immature, which changes its level at MSY and the slope there.
            double young = immaturePerCalf / maturePerCalf;
            Jet shift = work[1].set(g).add(1).times(young).add(1);
            Jet c = work[2].set(shift).invert().times(g).times(-young).add(1);
            logLevel.add(1, shift.times(1 / (1 + young)).log());
            double z = compensationFor(Elementary.exp(logLevel.value()), c.value());
            compensation.set(z);
            double slope = c.value() / (1 + c.value() * z) + logLevel.value();
            // Each Newton step from the root makes one more order of derivatives exact.
            for (int order = 0; order < 2; order++) {
                Jet residual = work[3].set(c)
                        .times(compensation)
                        .add(1)
                        .log()
                        .add(1, work[4].set(logLevel).times(compensation));
                compensation.add(-1 / slope, residual);
            }
        }
        g.times(logLevel.times(compensation).exp().times(-1).add(1).invert());
        return Double.isFinite(resilience.value());
    }

    /** The highest MSYR up to {@code most} that the MSYL allows. With density dependence on ages 1+, z grows without limit there. */
    double highestMsyr(double most) {
        Jet msyr = work[4];
        DoublePredicate allowed = rate -> setProductivity(msyr.set(rate)) && compensation.value() <= MOST_COMPENSATION;
        if (!problem.dependsOnAll() || allowed.test(most)) {
            return most;
        }
        double low = 0;
        for (double step = most / 2; step > 1e-7; step /= 2) {
            low += allowed.test(low + step) ? step : 0;
        }
        return low;
    }

    /** MSYR under a uniform harvest of all aged 1 and over. */
    double msyrOfAll(double weight, double @Nullable [] gradient) {
        // The rate is proportional to a small A, so its slope at 0 is that at a tiny value.
        double positive = Math.max(1e-9, resilience.value());
        double rate = equilibrium.solve(survivorship, fromAgeOne, survival, positive, compensation.value());
        resilience.report(weight * equilibrium.byResilience(), gradient);
        compensation.report(weight * equilibrium.byCompensation(), gradient);
        return rate * resilience.value() / positive;
    }
}
