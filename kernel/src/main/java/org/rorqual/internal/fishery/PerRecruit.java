package org.rorqual.internal.fishery;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PlusGroup;
import org.rorqual.internal.simd.Elementary;

/**
 * The lifetime yield and spawning biomass of one recruit, with {@code F[a] = F s[a]}. A plus group's
 * number is divided by {@code 1 - exp(-Z)}. Both are jets in F and in the selectivity of one age.
 */
final class PerRecruit {
    static final int F = 0;
    static final int SELECTIVITY = 1;

    final Jet landed;
    final Jet spawners;

    private final LifeHistory life;
    private final Jet alive;
    private final Jet fished;
    private final Jet survival;
    private final Jet term;
    private final Jet spare;

    PerRecruit(LifeHistory life) {
        this.life = life;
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
        landed.set(0);
        spawners.set(0);
        alive.set(1);
        for (int a = 0; a < selectivity.length; a++) {
            double m = life.m()[a];
            fished.setVariable(F, f)
                    .times(a == varied ? term.setVariable(SELECTIVITY, selectivity[a]) : term.set(selectivity[a]));
            survival.setScaled(-1, fished).add(-m).exp();
            if (a == selectivity.length - 1 && life.plusGroup()) {
                alive.times(PlusGroup.perEntrant(survival, term));
            }
            if (withYield) {
                landed.add(life.catchWeight()[a], caught(m).times(alive));
            } else {
                term.setScaled(-life.fBefore()[a], fished)
                        .add(-m * life.mBefore()[a])
                        .exp();
                spawners.add(life.weight()[a] * life.maturity()[a], term.times(alive));
            }
            alive.times(survival);
        }
    }

    private Jet caught(double m) {
        return life.baranov()
                ? term.setScaled(-1, survival)
                        .add(1)
                        .times(fished)
                        .times(spare.set(fished).add(m).invert())
                : term.setScaled(-Elementary.exp(m / 2), survival).add(Elementary.exp(-m / 2));
    }
}
