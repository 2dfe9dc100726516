package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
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
        double low = 0;
        double high = 1;
        double root = 0;
        for (int i = 0; i < 200 && low < 1 - 1e-12; i++) {
            alongRate.setRate(part, trial.setVariable(0, root));
            Jet slope = alongRate.yieldSlope(givenResilience, givenCompensation);
            boolean viable = alongRate.extraBirths() <= resilience.value() || root == 0;
            double next = root - slope.value() / slope.first(0);
            if (viable && Math.abs(next - root) <= 1e-13 * Math.abs(root) + 1e-17) {
                differentiate(next, slope.first(0), survival, resilience, compensation);
                return;
            }
            if (viable && slope.value() > 0) {
                low = root;
            } else {
                high = root;
            }
            root = viable && next > low && next < high ? next : (low + high) / 2;
        }
        rate.set(low < 1 - 1e-12 ? root : 1);
    }

    /** Each Newton step from the root makes one more order of derivatives exact. */
    private void differentiate(double root, double slope, Jet survival, Jet resilience, Jet compensation) {
        rate.set(root);
        harvest.setSurvival(survival);
        for (int step = 0; step < order; step++) {
            harvest.setRate(part, rate);
            rate.add(-1 / slope, harvest.yieldSlope(resilience, compensation)).setTerm(0, root);
        }
    }
}
