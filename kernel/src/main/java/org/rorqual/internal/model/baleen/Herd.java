package org.rorqual.internal.model.baleen;

import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.baleen.BaleenProblem.Maturity;

/**
 * One sex, carried from year to year. With survival s, the ogive o, and shares f and m taken from ages 1+ and from the
 * mature:
 *
 * <pre>
 * by age:      U[a+1] = s (1 - f - o[a] m) U[a]    mature = pool + sum o[a] U[a]               pool from the plus group
 * as a stage:  U[a+1] = s (1 - f) U[a]             mature = pool + sum (o[a] - o[a-1]) U[a]    pool from all the mature
 * both:        next pool = s (1 - f - m) times its source,  immature = sum (1 - o[a]) U[a]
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
    // By age: the exposure to m, and the weights of U in the mature and in ages 1+.
    private final double[] exposed;
    private final double[] inMature;
    private final double[] inAll;
    // U, by term of its jets and then by age.
    private final double[][] numbers;
    private final Jet pool;
    // s (1 - f) and s m.
    private final Jet spared;
    private final Jet taken;
    private final Jet yearlings;

    Herd(Maturity maturity, Jet.Space space) {
        this.space = space;
        byAge = maturity.byAge();
        plus = maturity.plusGroup();
        double[] ogive = maturity.ogive();
        exposed = byAge ? ogive : new double[plus + 1];
        inMature = IntStream.rangeClosed(0, plus)
                .mapToDouble(a -> byAge || a == 0 ? ogive[a] : ogive[a] - ogive[a - 1])
                .toArray();
        inAll = IntStream.rangeClosed(0, plus)
                .mapToDouble(a -> inMature[a] + (1 - ogive[a]))
                .toArray();
        numbers = new double[space.terms(2)][plus + 1];
        mature = space.jet();
        fromAgeOne = space.jet();
        pool = space.jet();
        spared = space.jet();
        taken = space.jet();
        yearlings = space.jet();
    }

    /** Starts at the unexploited equilibrium with these calves a year, and these mature and aged 1+ per calf. */
    void start(Jet calves, Jet survival, Jet maturePerCalf, Jet allPerCalf) {
        yearlings.set(calves);
        for (int a = 1; a <= plus; a++) {
            put(a, yearlings.times(survival));
        }
        mature.set(calves).times(maturePerCalf);
        fromAgeOne.set(calves).times(allPerCalf);
        pool.set(1).add(-1, survival).invert().times(yearlings).times(survival);
    }

    private void put(int age, Jet number) {
        for (int t = space.terms(space.order()) - 1; t >= 0; t--) {
            numbers[t][age] = number.term(t);
        }
    }

    /** Sets a jet to U at an age. Below maturity, that is the number of animals. */
    Jet at(int age, Jet number) {
        for (int t = space.terms(space.order()) - 1; t >= 0; t--) {
            number.setTerm(t, numbers[t][age]);
        }
        return number;
    }

    /** Takes f and m, then natural mortality, and lets this year's calves, which no catch touches, turn 1. */
    void advance(Jet fromAll, Jet fromMature, Jet survival, Jet calves) {
        spared.set(1).add(-1, fromAll).times(survival);
        taken.set(fromMature).times(survival);
        if (byAge) {
            pool.add(1, at(plus, yearlings));
        } else {
            pool.set(mature);
        }
        pool.times(yearlings.set(spared).add(-1, taken));
        yearlings.set(calves).times(survival);
        // Higher derivatives go first, since the product rule reads the lower ones as they were.
        int n = space.order() == 0 ? 0 : space.variables();
        for (int i = 0; space.order() == 2 && i < n; i++) {
            for (int j = 0; j <= i; j++) {
                ageCurvature(space.term(i, j), 1 + i, 1 + j);
            }
        }
        for (int t = n; t >= 0; t--) {
            age(t);
        }
    }

    /** Ages the value, or one first derivative. */
    private void age(int t) {
        double[] own = numbers[t];
        double[] value = numbers[0];
        double spared0 = spared.value();
        double taken0 = taken.value();
        double sparedT = t == 0 ? 0 : spared.term(t);
        double takenT = t == 0 ? 0 : taken.term(t);
        double sumMature = 0;
        double sumAll = 0;
        for (int a = plus - 1; a >= 1; a--) {
            double e = exposed[a];
            double older = own[a] * (spared0 - e * taken0) + value[a] * (sparedT - e * takenT);
            own[a + 1] = older;
            sumMature += inMature[a + 1] * older;
            sumAll += inAll[a + 1] * older;
        }
        finish(t, sumMature, sumAll);
    }

    /** Ages the second derivative at term t, whose variables' first derivatives are the terms i and j. */
    private void ageCurvature(int t, int i, int j) {
        double[] own = numbers[t];
        double[] value = numbers[0];
        double[] byI = numbers[i];
        double[] byJ = numbers[j];
        double spared0 = spared.value();
        double sparedI = spared.term(i);
        double sparedJ = spared.term(j);
        double sparedT = spared.term(t);
        double taken0 = taken.value();
        double takenI = taken.term(i);
        double takenJ = taken.term(j);
        double takenT = taken.term(t);
        double sumMature = 0;
        double sumAll = 0;
        for (int a = plus - 1; a >= 1; a--) {
            double older = own[a] * spared0 + value[a] * sparedT + byI[a] * sparedJ + byJ[a] * sparedI;
            if (byAge) {
                older -= exposed[a] * (own[a] * taken0 + value[a] * takenT + byI[a] * takenJ + byJ[a] * takenI);
            }
            own[a + 1] = older;
            sumMature += inMature[a + 1] * older;
            sumAll += inAll[a + 1] * older;
        }
        finish(t, sumMature, sumAll);
    }

    private void finish(int t, double sumMature, double sumAll) {
        numbers[t][1] = yearlings.term(t);
        mature.setTerm(t, pool.term(t) + sumMature);
        fromAgeOne.setTerm(t, pool.term(t) + sumAll + yearlings.term(t));
    }
}
