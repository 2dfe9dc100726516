package org.rorqual.internal.model.tuned;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.PlusGroup;
import org.rorqual.internal.model.tuned.TunedProblem.Biology;
import org.rorqual.internal.simd.Elementary;

/**
 * The lifetime yield and spawning biomass of one recruit, with the last year's biology and {@code F[a] = F s[a]}. A plus group's
 * number is divided by {@code 1 - exp(-Z)}. Both are jets in F and in the selectivity of one age.
 */
final class PerRecruit {
    static final int F = 0;
    static final int SELECTIVITY = 1;

    final Jet landed;
    final Jet spawners;

    private final TunedProblem problem;
    private final Jet alive;
    private final Jet fished;
    private final Jet survival;
    private final Jet term;
    private final Jet spare;

    PerRecruit(TunedProblem problem) {
        this.problem = problem;
        var space = new Jet.Space(2);
        landed = space.jet();
        spawners = space.jet();
        alive = space.jet();
        fished = space.jet();
        survival = space.jet();
        term = space.jet();
        spare = space.jet();
    }

    /** Takes the age whose selectivity is the second variable, or -1. Computes the yield, or else the spawners. */
    void at(double f, double[] selectivity, int varied, boolean withYield) {
        Biology biology = problem.biology();
        int y = problem.years() - 1;
        landed.set(0);
        spawners.set(0);
        alive.set(1);
        for (int a = 0; a < selectivity.length; a++) {
            double m = biology.m()[a][y];
            fished.setVariable(F, f)
                    .times(a == varied ? term.setVariable(SELECTIVITY, selectivity[a]) : term.set(selectivity[a]));
            survival.setScaled(-1, fished).add(-m).exp();
            if (a == selectivity.length - 1 && problem.plusGroup()) {
                alive.times(PlusGroup.perEntrant(survival, term));
            }
            if (withYield) {
                landed.add(biology.catchWeight()[a][y], caught(m).times(alive));
            } else {
                term.setScaled(-biology.fBefore()[a][y], fished)
                        .add(-m * biology.mBefore()[a][y])
                        .exp();
                spawners.add(biology.weight()[a][y] * biology.maturity()[a][y], term.times(alive));
            }
            alive.times(survival);
        }
    }

    private Jet caught(double m) {
        return problem.baranovYield()
                ? term.setScaled(-1, survival)
                        .add(1)
                        .times(fished)
                        .times(spare.set(fished).add(m).invert())
                : term.setScaled(-Elementary.exp(m / 2), survival).add(Elementary.exp(-m / 2));
    }
}
