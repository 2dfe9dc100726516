package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.Roots;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;

/**
 * The harvest rate of the other part of the stock that gives the highest yield at a given A and z: the root of
 * {@link Harvest#yieldSlope}, or 1 if the yield still rises there.
 */
final class OtherMsyr {
    final Jet rate;
    private final Part part;
    private final Jet.Space space;
    private final Harvest harvest;
    // The root is found with F as the one variable.
    private final Harvest alongRate;
    private final Jet trial;
    private final Jet givenResilience;
    private final Jet givenCompensation;
    private int order;
    private double slope;
    private final Roots roots = new Roots(this::yieldSlope, () -> slope, 1e-13, Roots.MIDDLE);

    OtherMsyr(BaleenProblem problem, Jet.Space space, boolean knownSurvival) {
        this.space = space;
        part = problem.settings().msy().on().other();
        harvest = new Harvest(problem, space, knownSurvival);
        rate = space.jet();
        var line = new Jet.Space(1);
        line.setOrder(1);
        alongRate = new Harvest(problem, line, true);
        trial = line.jet();
        givenResilience = line.jet();
        givenCompensation = line.jet();
    }

    /** The order of the derivatives that the rate has. */
    int order() {
        return order;
    }

    void solve(Jet survival, Jet resilience, Jet compensation) {
        order = space.order();
        alongRate.setSurvival(trial.set(survival.value()));
        givenResilience.set(resilience.value());
        givenCompensation.set(compensation.value());
        double root = roots.solve(0, 1);
        rate.set(root);
        harvest.setSurvival(survival);
        // Each Newton step from the root makes one more order of derivatives exact.
        for (int step = 0; root < 1 && step < order; step++) {
            harvest.setRate(part, rate);
            rate.add(-1 / slope, harvest.yieldSlope(resilience, compensation)).setTerm(0, root);
        }
    }

    private double yieldSlope(double at) {
        alongRate.setRate(part, trial.setVariable(0, at));
        Jet gap = alongRate.yieldSlope(givenResilience, givenCompensation);
        slope = gap.first(0);
        return alongRate.extraBirths() <= givenResilience.value() || at == 0 ? gap.value() : Double.NEGATIVE_INFINITY;
    }
}
