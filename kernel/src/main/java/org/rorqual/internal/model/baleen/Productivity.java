package org.rorqual.internal.model.baleen;

import java.util.function.DoublePredicate;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PellaTomlinson;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;

/**
 * The resilience A and compensation z that put the highest yield at MSYR and MSYL, in the terms of {@link Harvest} at
 * F = MSYR:
 *
 * <pre>
 * d = MSYL (c / c(0)) (n(0) / n)     the depletion there
 * (1 + k z) d^z = 1                  with k = e g / (F g')
 * A = g / (1 - d^z)
 * most births = 2 (1 + A) / w(0)     calves of both sexes per mature female, at d = 0
 * </pre>
 */
final class Productivity {
    /** The range of z within which an estimated MSYR is kept. */
    static final double LEAST_COMPENSATION = 1e-3;

    static final double MOST_COMPENSATION = 50;

    final Jet survival;
    final Jet resilience;
    final Jet compensation;
    final Jet level;
    private final BaleenProblem problem;
    private final Jet.Space space;
    private final Harvest atMsy;
    private final OtherMsyr other;
    private final Jet msyr;
    private final Jet k;
    private final Jet logDepletion;
    private final Jet residual;
    private final Jet term;
    // What the results stand for. Most evaluations change only K.
    private double lastMortality;
    private int lastOrder;
    private boolean otherKnown;

    Productivity(BaleenProblem problem, Jet.Space space) {
        this.problem = problem;
        this.space = space;
        survival = space.jet(problem.mortality().use() == Use.CONSTANT);
        atMsy = new Harvest(problem, space, survival.isConstant());
        other = new OtherMsyr(problem, space, survival.isConstant());
        resilience = space.jet();
        compensation = space.jet();
        msyr = space.jet().set(Double.NaN);
        level = space.jet(problem.settings().msy().level().use() == Use.CONSTANT);
        k = space.jet();
        logDepletion = space.jet();
        residual = space.jet();
        term = space.jet();
    }

    /** One part of the unexploited stock, per calf. */
    Jet perCalf(Part part) {
        return atMsy.unharvested.of(part).value();
    }

    Jet mostBirths(Jet into) {
        return into.set(perCalf(Part.MATURE))
                .invert()
                .times(term.set(resilience).add(1))
                .times(2);
    }

    /** Sets a jet to the highest yield of both sexes at some K: MSYR times MSYL times the capacity of the part that they refer to. */
    Jet highestYield(Jet capacity, Jet into) {
        return into.setRatio(2, perCalf(Part.MATURE))
                .times(perCalf(problem.settings().msy().on()))
                .times(capacity)
                .times(level)
                .times(msyr);
    }

    /** Returns false if no z gives the MSYL. */
    boolean set(Jet rate, Jet msyl, Jet mortality) {
        if (rate.value() != msyr.value()
                || msyl.value() != level.value()
                || mortality.value() != lastMortality
                || space.order() > lastOrder) {
            msyr.set(rate);
            level.set(msyl);
            lastMortality = mortality.value();
            lastOrder = space.order();
            otherKnown = false;
            atMsy.setSurvival(survival.set(mortality).times(-1).exp());
            solve();
        }
        return Double.isFinite(resilience.value());
    }

    private void solve() {
        Part on = problem.settings().msy().on();
        atMsy.setRate(on, msyr);
        k.set(atMsy.extraSlope).invert().times(atMsy.extraPerRate).times(atMsy.elasticity);
        logDepletion.setLog(1, level);
        if (on != problem.settings().densityDependence()) {
            logDepletion.add(1, logThinning(on.other())).add(-1, logThinning(on));
        }
        double z = PellaTomlinson.compensation(logDepletion.value(), k.value());
        compensation.set(z);
        double slope = k.value() / (1 + k.value() * z) + logDepletion.value();
        // Each Newton step from the root makes one more order of derivatives exact.
        for (int order = 0; order < space.order(); order++) {
            residual.set(k)
                    .times(compensation)
                    .add(1)
                    .log()
                    .add(1, term.set(logDepletion).times(compensation));
            compensation.add(-1 / slope, residual).setTerm(0, z);
        }
        resilience.set(logDepletion).times(compensation).exp().times(-1).add(1).invert();
        resilience.times(atMsy.extraPerRate).times(msyr);
    }

    private Jet logThinning(Part part) {
        return term.set(perCalf(part))
                .invert()
                .times(atMsy.harvested.of(part).value())
                .log();
    }

    /** The MSYR of the part that {@code msy_on} does not name. */
    Jet otherMsyr() {
        if (!otherKnown || other.order() < space.order()) {
            other.solve(survival, resilience, compensation);
            otherKnown = true;
        }
        return other.rate;
    }

    /** The highest MSYR up to its bound at which z is within its range, at the problem's M. */
    static double highestByLevel(BaleenProblem problem) {
        return highest(problem.settings().msy().mostRate(), msyr -> {
            double z = of(problem, msyr).compensation.value();
            return z >= LEAST_COMPENSATION && z <= MOST_COMPENSATION;
        });
    }

    /** The highest MSYR up to a bound at which the births are within theirs, at the problem's M. */
    static double highestByBirths(BaleenProblem problem, double most) {
        return highest(
                most,
                msyr -> mostBirths(problem, msyr) <= problem.settings().msy().mostBirths());
    }

    static double mostBirths(BaleenProblem problem, double msyr) {
        Productivity at = of(problem, msyr);
        return at.mostBirths(at.space.jet()).value();
    }

    private static double highest(double most, DoublePredicate allowed) {
        if (allowed.test(most) || !allowed.test(0)) {
            return most;
        }
        double low = 0;
        for (double step = most / 2; step > 1e-7; step /= 2) {
            low += allowed.test(low + step) ? step : 0;
        }
        return low;
    }

    /** The productivity at an MSYR and the problem's M and MSYL, without derivatives. */
    static Productivity of(BaleenProblem problem, double msyr) {
        var space = new Jet.Space(0);
        var productivity = new Productivity(problem, space);
        productivity.set(
                space.jet().set(msyr),
                space.jet().set(problem.settings().msy().level().value()),
                space.jet().set(problem.mortality().value()));
        return productivity;
    }
}
