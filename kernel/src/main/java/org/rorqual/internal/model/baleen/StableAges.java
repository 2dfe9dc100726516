package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.Roots;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.simd.Elementary;

/**
 * The ages of an unhunted stock that grows at a steady birth rate. Each is s times the one before, and with w the mature per calf
 * as {@link PerCalf} has them at a survival of s, {@code w(s) response = w(exp(-M))}. It grows by {@code exp(-M) / s} a year.
 */
final class StableAges {
    /** s. */
    final Jet ratio;

    private final Jet.Space space;
    private final Productivity productivity;
    private final PerCalf perCalf;
    private final Jet logWanted;
    private final Jet residual;
    // The root is found with s as the one variable.
    private final PerCalf alongRatio;
    private final Jet trial;
    private final Roots roots;

    StableAges(Maturity maturity, Productivity productivity, Jet.Space space) {
        this.space = space;
        this.productivity = productivity;
        perCalf = new PerCalf(maturity, space);
        ratio = space.jet();
        logWanted = space.jet();
        residual = space.jet();
        var line = new Jet.Space(1);
        line.setOrder(1);
        alongRatio = new PerCalf(maturity, line);
        trial = line.jet();
        roots = new Roots(this::gap, this::slope, 1e-12, Roots.MIDDLE);
    }

    private double gap(double at) {
        alongRatio.setUnharvested(trial.setVariable(0, at));
        return logWanted.value()
                - Elementary.log(alongRatio.of(Part.MATURE).value().value());
    }

    private double slope() {
        Jet mature = alongRatio.of(Part.MATURE).value();
        return -mature.first(0) / mature.value();
    }

    /** Takes the calves per mature female, over their number at K. */
    StableAges set(Jet response) {
        logWanted
                .set(response)
                .invert()
                .times(productivity.perCalf(Part.MATURE))
                .log();
        double root = roots.solve(productivity.survival.value(), 1);
        perCalf.setUnharvested(ratio.set(root));
        // Each Newton step from the root makes one more order of derivatives exact.
        for (int step = 0; step < space.order(); step++) {
            residual.setLog(1, perCalf(Part.MATURE)).add(-1, logWanted);
            ratio.add(1 / slope(), residual).setTerm(0, root);
            perCalf.setUnharvested(ratio);
        }
        return this;
    }

    Jet perCalf(Part part) {
        return perCalf.of(part).value();
    }

    /** Sets a jet to the yearly increase, as a share of the stock. */
    Jet growth(Jet into) {
        return into.set(ratio).invert().times(productivity.survival).add(-1);
    }
}
