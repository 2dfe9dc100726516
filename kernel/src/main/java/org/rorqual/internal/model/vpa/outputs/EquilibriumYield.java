package org.rorqual.internal.model.vpa.outputs;

import java.util.Arrays;
import org.rorqual.internal.math.Roots;

/**
 * The harvest rate that maximises equilibrium yield under Pella-Tomlinson recruitment, with its derivatives.
 *
 * <p>Per recruit at rate F, let E be the exploitable animals and w the mature ones, which density dependence acts
 * on. The yield is proportional to {@code F E / w * (1 - (w(0) / w - 1) / A)^(1 / z)}. The rate is the root of G, the
 * derivative of its logarithm, and the implicit function theorem gives the rate's own derivatives.
 */
final class EquilibriumYield {
    private final int ages;
    private final double[] mature;
    private final double[] numbers;
    private final double[] logSlope;
    private final double[] bySurvivorship;
    private final double[] bySelectivity;
    private final Sum exploitable = new Sum();
    private final Sum breeding = new Sum();
    private double[] survivorship;
    private double[] selectivity;
    private double resilience;
    private double compensation;
    private double unfished;
    private double rate;
    private double room;
    private double pressure;
    private double curvature;
    // Whether the yield still rises where the harvest takes every animal of the most selected age.
    private boolean saturated;
    private final Roots roots = new Roots(this::logSlope, () -> curvature, 1e-9, Roots.MIDDLE);

    /** A sum over ages with its two derivatives for F. */
    private static final class Sum {
        double value;
        double first;
        double second;

        void clear() {
            value = 0;
            first = 0;
            second = 0;
        }

        void add(double number, double slope, double bend) {
            value += number;
            first += number * slope;
            second += number * bend;
        }

        double logFirst() {
            return first / value;
        }

        double logSecond() {
            return second / value - logFirst() * logFirst();
        }
    }

    /** Takes, by age, the share that is mature. */
    EquilibriumYield(double[] mature) {
        this.ages = mature.length;
        this.mature = mature;
        numbers = new double[ages];
        logSlope = new double[ages];
        bySurvivorship = new double[ages];
        bySelectivity = new double[ages];
        survivorship = mature;
        selectivity = mature;
    }

    /** Returns the best rate. */
    double solve(double[] survivorship, double[] selectivity, double resilience, double compensation) {
        this.survivorship = survivorship;
        this.selectivity = selectivity;
        this.resilience = resilience;
        this.compensation = compensation;
        sums(0);
        unfished = breeding.value;
        double high = Double.POSITIVE_INFINITY;
        for (int a = 0; a < ages; a++) {
            high = Math.min(high, 1 / selectivity[a]);
        }
        // Exact for a small resilience, where w is nearly linear in F.
        double best = roots.solve(Math.min(high / 2, resilience / (1 + 1 / compensation) / -breeding.logFirst()), high);
        saturated = best == high;
        rate = saturated ? high : rate;
        return best;
    }

    /** G. */
    private double logSlope(double f) {
        rate = f;
        sums(rate);
        double ratio = unfished / breeding.value;
        room = resilience + 1 - ratio;
        double slope = breeding.logFirst();
        pressure = ratio * slope / (compensation * room);
        curvature = -1 / (rate * rate)
                + exploitable.logSecond()
                - breeding.logSecond()
                + ratio * (breeding.logSecond() - slope * slope * (1 + ratio / room)) / (compensation * room);
        return room > 0 ? 1 / rate + exploitable.logFirst() - slope + pressure : Double.NEGATIVE_INFINITY;
    }

    private void sums(double f) {
        exploitable.clear();
        breeding.clear();
        double escaped = 1;
        double slope = 0;
        double bend = 0;
        for (int a = 0; a < ages; a++) {
            double spared = 1 - f * selectivity[a];
            double number = survivorship[a] * escaped;
            numbers[a] = number;
            logSlope[a] = slope;
            exploitable.add(selectivity[a] * number, slope, slope * slope + bend);
            breeding.add(mature[a] * number, slope, slope * slope + bend);
            double loss = selectivity[a] / spared;
            escaped *= spared;
            slope -= loss;
            bend -= loss * loss;
        }
    }

    /** The derivative of the last solution for A. */
    double byResilience() {
        return saturated ? 0 : pressure / room / curvature;
    }

    /** Computes the derivatives by age of the last solution. */
    void differentiateAges() {
        if (saturated) {
            Arrays.fill(bySurvivorship, 0);
            Arrays.fill(bySelectivity, 0);
            int most = 0;
            for (int a = 1; a < ages; a++) {
                most = selectivity[a] > selectivity[most] ? a : most;
            }
            bySelectivity[most] = -rate;
            return;
        }
        double byLogRatio = pressure * (1 + unfished / breeding.value / room);
        double older = 0;
        double olderBySlope = 0;
        for (int a = ages - 1; a >= 0; a--) {
            double e = selectivity[a] * numbers[a] / exploitable.value;
            double w = mature[a] * numbers[a] / breeding.value;
            double pull = pressure / breeding.logFirst() * w;
            double direct = e * (logSlope[a] - exploitable.logFirst());
            double byLogNumber = direct
                    - w * (logSlope[a] - breeding.logFirst())
                    + pull * (logSlope[a] - breeding.logFirst())
                    - byLogRatio * w;
            bySurvivorship[a] = -(byLogNumber + byLogRatio * mature[a] * survivorship[a] / unfished) / curvature;
            double spared = 1 - rate * selectivity[a];
            bySelectivity[a] = -(direct - selectivity[a] / spared * (rate * older + olderBySlope / spared)) / curvature;
            older += byLogNumber;
            olderBySlope += e - w + pull;
        }
    }

    double[] byLogSurvivorship() {
        return bySurvivorship;
    }

    double[] byLogSelectivity() {
        return bySelectivity;
    }
}
