package org.rorqual.internal.model.baleen;

import java.util.Arrays;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Thinning;

/**
 * One sex, carried from year to year. With survival s, the ogive o, and shares f and m taken from ages 1+ and from the
 * mature:
 *
 * <pre>
 * by age:      U[a+1] = s (1 - f - o[a] m) U[a]    mature = pool + sum o[a] U[a]               pool from the plus group
 * as a stage:  U[a+1] = s (1 - f) U[a]             mature = pool + sum (o[a] - o[a-1]) U[a]    pool from all the mature
 * both:        next pool = s (1 - f - m) times its source,  next ages 1+ = s ((1 - f) ages 1+ - m mature + calves)
 * </pre>
 *
 * U runs from age 1 to the animals that enter the plus group. For a stage it is what a cohort would be, had only the
 * catches of ages 1+ touched it.
 */
final class Herd {
    /** Before this year's catch. */
    final Jet mature;

    final Jet fromAgeOne;
    private final Jet.Space space;
    private final boolean byAge;
    private final int plus;
    // U, by term of its jets and then by cohort: age 1 is at `youngest`, which moves down a place each year.
    private final Thinning.Rows rows;
    private final int years;
    private final Jet pool;
    // s (1 - f) and s m.
    private final Jet spared;
    private final Jet taken;
    private final Jet yearlings;
    private int youngest;
    private boolean hunted;

    Herd(Maturity maturity, int years, Jet.Space space) {
        this.space = space;
        byAge = maturity.byAge();
        plus = maturity.plusGroup();
        double[] ogive = maturity.ogive();
        this.years = years;
        // From age 1: the exposure to m, and the weight in the mature a year later.
        double[] exposed = new double[Lanes.pad(plus - 1)];
        double[] weights = new double[exposed.length];
        for (int a = 1; a < plus; a++) {
            exposed[a - 1] = byAge ? ogive[a] : 0;
            weights[a - 1] = byAge ? ogive[a + 1] : ogive[a + 1] - ogive[a];
        }
        mature = space.jet();
        fromAgeOne = space.jet();
        pool = space.jet();
        spared = space.jet();
        taken = space.jet();
        yearlings = space.jet();
        rows = new Thinning.Rows(
                new double[space.terms(2)][years + exposed.length + 1],
                spared.terms(),
                taken.terms(),
                exposed,
                weights);
    }

    /** Starts with these calves a year, each age a ratio of the one before, and so these mature and aged 1+ per calf. */
    void start(Jet calves, Jet survival, Jet ratio, Jet maturePerCalf, Jet allPerCalf) {
        youngest = years;
        hunted = true;
        spare(survival);
        for (double[] row : rows.numbers()) {
            Arrays.fill(row, youngest, row.length, 0);
        }
        yearlings.set(calves);
        for (int a = 1; a <= plus; a++) {
            put(a, yearlings.times(ratio));
        }
        mature.set(calves).times(maturePerCalf);
        fromAgeOne.set(calves).times(allPerCalf);
        pool.set(1).add(-1, ratio).invert().times(yearlings).times(ratio);
    }

    /** Multiplies every age. */
    void thin(Jet share) {
        for (int a = 1; a <= plus; a++) {
            put(a, at(a, 1, yearlings).times(share));
        }
        pool.times(share);
        mature.times(share);
        fromAgeOne.times(share);
    }

    private void put(int age, Jet number) {
        for (int t = space.terms(space.order()) - 1; t >= 0; t--) {
            rows.numbers()[t][youngest + age - 1] = number.term(t);
        }
    }

    /** Sets a jet to a multiple of U at an age. Below maturity, that is the number of animals. */
    Jet at(int age, double factor, Jet number) {
        for (int t = space.terms(space.order()) - 1; t >= 0; t--) {
            number.setTerm(t, factor * rows.numbers()[t][youngest + age - 1]);
        }
        return number;
    }

    /** Sets the year's f and m. */
    void hunt(Jet fromAll, Jet fromMature, Jet survival) {
        spared.setScaled(-1, fromAll).add(1).times(survival);
        taken.setProduct(fromMature, survival);
        hunted = true;
    }

    /** Sets a year without a catch. */
    void spare(Jet survival) {
        if (hunted) {
            spared.set(survival);
            taken.set(0);
        }
        hunted = false;
    }

    /** Takes the year's catch, then natural mortality, and lets this year's calves, which no catch touches, turn 1. */
    void advance(Jet survival, Jet calves, Thinning thinning) {
        if (!hunted && survival.isConstant()) {
            age(survival.value(), calves, thinning);
            return;
        }
        Jet source = byAge ? pool.add(1, at(plus, 1, yearlings)) : mature;
        pool.setProduct(source, hunted ? yearlings.setSum(spared, -1, taken) : spared);
        fromAgeOne.times(spared);
        if (hunted) {
            fromAgeOne.add(-1, yearlings.setProduct(mature, taken));
        }
        fromAgeOne.add(1, yearlings.setProduct(calves, survival));
        // Higher derivatives go first, since the product rule reads the lower ones as they were.
        int n = space.order() == 0 ? 0 : space.variables();
        for (int i = 0; space.order() == 2 && i < n; i++) {
            for (int j = 0; j <= i; j++) {
                int t = space.term(i, j);
                mature.setTerm(t, pool.term(t) + thinning.second(rows, youngest, t, 1 + i, 1 + j));
            }
        }
        for (int t = n; t >= 0; t--) {
            mature.setTerm(t, pool.term(t) + thinning.first(rows, youngest, t));
        }
        youngest--;
        put(1, yearlings);
    }

    /** The same where every animal survives by one known number, so that no term depends on another. */
    private void age(double survival, Jet calves, Thinning thinning) {
        for (int t = space.terms(space.order()) - 1; t >= 0; t--) {
            double[] numbers = rows.numbers()[t];
            double pooled = survival * (byAge ? pool.term(t) + numbers[youngest + plus - 1] : mature.term(t));
            double entering = survival * calves.term(t);
            pool.setTerm(t, pooled);
            fromAgeOne.setTerm(t, survival * fromAgeOne.term(t) + entering);
            mature.setTerm(t, pooled + thinning.first(rows, youngest, t));
            numbers[youngest - 1] = entering;
        }
        youngest--;
    }
}
