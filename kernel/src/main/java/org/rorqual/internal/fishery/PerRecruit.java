package org.rorqual.internal.fishery;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PlusGroup;

/**
 * The lifetime yield and spawning biomass of one recruit, with {@code F[a] = F s[a]}. A plus group's
 * number is divided by {@code 1 - exp(-Z)}. Both are jets in F and in a second variable: the selectivity of one age, or the scale of M.
 */
final class PerRecruit {
    static final int F = 0;
    static final int SECOND = 1;

    /** Stands for the scale of M, in place of an age. */
    static final int M_SCALE = -2;

    final Jet landed;
    final Jet spawners;

    double mScale = 1;

    private final LifeHistory life;
    private final Jet m;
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
        m = space.jet();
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
            (varied == M_SCALE ? m.setVariable(SECOND, mScale) : m.set(mScale)).times(life.m()[a]);
            fished.setVariable(F, f)
                    .times(a == varied ? term.setVariable(SECOND, selectivity[a]) : term.set(selectivity[a]));
            survival.setScaled(-1, fished).add(-1, m).exp();
            if (a == selectivity.length - 1 && life.plusGroup()) {
                alive.times(PlusGroup.perEntrant(survival, term));
            }
            if (withYield) {
                landed.add(life.catchWeight()[a], caught().times(alive));
            } else {
                term.setScaled(-life.fBefore()[a], fished)
                        .add(-life.mBefore()[a], m)
                        .exp();
                spawners.add(life.weight()[a] * life.maturity()[a], term.times(alive));
            }
            alive.times(survival);
        }
    }

    private Jet caught() {
        return life.baranov()
                ? term.setScaled(-1, survival)
                        .add(1)
                        .times(fished)
                        .times(spare.set(fished).add(1, m).invert())
                : term.setScaled(0.5, m)
                        .exp()
                        .times(-1)
                        .times(survival)
                        .add(1, spare.setScaled(-0.5, m).exp());
    }
}
