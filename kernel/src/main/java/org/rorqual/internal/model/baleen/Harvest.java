package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.PerCalf.Size;

/**
 * The terms of the equilibrium yield at a harvest rate F of one part of the stock. Per calf, n is that part, c the part
 * that density dependence acts on, and w the mature.
 *
 * <pre>
 * g = w(0) / w - 1                   the extra births that replace the harvest
 * yield = F (n / c) (1 - g / A)^(1 / z)
 * e = 1 + F (n' / n - c' / c)        the elasticity of its first factors
 * </pre>
 */
final class Harvest {
    final PerCalf unharvested;
    final PerCalf harvested;
    /** g / F. */
    final Jet extraPerRate;
    /** g'. */
    final Jet extraSlope;
    /** e. */
    final Jet elasticity;

    private final Part dependent;
    private final Jet survival;
    private final Jet rate;
    private final Jet term;
    private final Jet excess;

    /** Takes whether the survival depends on none of the space's variables. */
    Harvest(BaleenProblem problem, Jet.Space space, boolean knownSurvival) {
        dependent = problem.settings().densityDependence();
        unharvested = new PerCalf(problem.settings().maturity(), space);
        harvested = new PerCalf(problem.settings().maturity(), space);
        extraPerRate = space.jet();
        extraSlope = space.jet();
        elasticity = space.jet();
        survival = space.jet(knownSurvival);
        rate = space.jet();
        term = space.jet();
        excess = space.jet();
    }

    void setSurvival(Jet yearly) {
        if (!survival.isConstant() || survival.value() != yearly.value()) {
            unharvested.setUnharvested(survival.set(yearly));
        }
    }

    void setRate(Part part, Jet harvestRate) {
        harvested.setHarvested(part, rate.set(harvestRate), survival, unharvested);
        Size w = harvested.of(Part.MATURE);
        term.set(w.value()).invert();
        extraPerRate.set(harvested.loss).times(term);
        extraSlope
                .set(w.slope())
                .times(term)
                .times(term)
                .times(unharvested.of(Part.MATURE).value())
                .times(-1);
        elasticity.set(0);
        if (part != dependent) {
            elasticity.add(1, logSlope(part)).add(-1, logSlope(dependent)).times(rate);
        }
        elasticity.add(1);
    }

    private Jet logSlope(Part part) {
        return term.set(harvested.of(part).value())
                .invert()
                .times(harvested.of(part).slope());
    }

    /** {@code z (A - g) e - F g'}, which has the sign of the yield's slope while g is under A. */
    Jet yieldSlope(Jet resilience, Jet compensation) {
        excess.set(resilience).add(-1, term.set(extraPerRate).times(rate));
        return excess.times(compensation)
                .times(elasticity)
                .add(-1, term.set(extraSlope).times(rate));
    }

    /** g. */
    double extraBirths() {
        return extraPerRate.value() * rate.value();
    }
}
