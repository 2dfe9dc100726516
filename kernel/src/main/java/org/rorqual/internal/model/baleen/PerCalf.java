package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PlusGroup;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;

/**
 * The equilibrium per calf under a harvest rate F of one part of the stock, with survival s and ogive o.
 *
 * <pre>
 * N[1] = s,  N[a+1] = s N[a] (1 - F e[a]),  the plus group pooled;  e = o for a harvest of the mature, else 1
 * mature w(F) = sum o[a] N[a],  ages 1+ = sum N[a]
 * </pre>
 *
 * Where maturity is a stage, a harvest of the mature spares the immature, and {@code w(F) = w(0) (1 - s) / (1 - s + s F)}.
 */
final class PerCalf {
    /** One part of the stock per calf: its size, and the derivative of that for F. */
    record Size(Jet value, Jet slope) {}

    /** {@code (w(0) - w(F)) / F}, which is summed as such so that it holds at F = 0 too. */
    final Jet loss;

    private final Maturity maturity;
    private final Size mature;
    private final Size all;
    // N[a], its derivative for F, and (N[a] at F = 0, less N[a]) / F.
    private final Jet number;
    private final Jet slope;
    private final Jet lost;
    private final Jet spared;
    private final Jet term;

    PerCalf(Maturity maturity, Jet.Space space) {
        this.maturity = maturity;
        loss = space.jet();
        mature = new Size(space.jet(), space.jet());
        all = new Size(space.jet(), space.jet());
        number = space.jet();
        slope = space.jet();
        lost = space.jet();
        spared = space.jet();
        term = space.jet();
    }

    Size of(Part part) {
        return part == Part.MATURE ? mature : all;
    }

    /** Sets the sizes, but not their slopes, without a harvest. */
    void setUnharvested(Jet survival) {
        double[] ogive = maturity.ogive();
        mature.value.set(0);
        all.value.set(0);
        number.set(survival);
        for (int a = 1; a < maturity.plusGroup(); a++) {
            mature.value.add(ogive[a], number);
            all.value.add(1, number);
            number.times(survival);
        }
        number.times(PlusGroup.perEntrant(survival, term));
        mature.value.add(1, number);
        all.value.add(1, number);
    }

    void setHarvested(Part part, Jet rate, Jet survival, PerCalf unharvested) {
        if (part == Part.MATURE && !maturity.byAge()) {
            harvestStage(rate, survival, unharvested);
            return;
        }
        double[] ogive = maturity.ogive();
        mature.value.set(0);
        mature.slope.set(0);
        all.value.set(0);
        all.slope.set(0);
        loss.set(0);
        number.set(survival);
        slope.set(0);
        lost.set(0);
        for (int a = 1; a < maturity.plusGroup(); a++) {
            addAge(ogive[a]);
            double exposed = part == Part.MATURE ? ogive[a] : 1;
            spared.set(1).add(-exposed, rate);
            lost.add(exposed, number).times(survival);
            slope.times(spared).add(-exposed, number).times(survival);
            number.times(spared).times(survival);
        }
        Jet pooled = pooling(rate, survival);
        number.times(pooled);
        term.set(number).times(survival);
        slope.add(-1, term).times(pooled);
        lost.add(1, term).times(PlusGroup.perEntrant(survival, spared));
        addAge(1);
    }

    private void addAge(double shareMature) {
        mature.value.add(shareMature, number);
        mature.slope.add(shareMature, slope);
        loss.add(shareMature, lost);
        all.value.add(1, number);
        all.slope.add(1, slope);
    }

    /** {@code 1 / (1 - s (1 - F))}: the size of a harvested pool for each animal that enters it. */
    private Jet pooling(Jet rate, Jet survival) {
        return PlusGroup.perEntrant(spared.set(1).add(-1, rate).times(survival), spared);
    }

    private void harvestStage(Jet rate, Jet survival, PerCalf unharvested) {
        Jet pooled = pooling(rate, survival);
        loss.set(unharvested.mature.value).times(survival).times(pooled);
        mature.value.set(1).add(-1, survival).times(pooled).times(unharvested.mature.value);
        mature.slope.set(mature.value).times(survival).times(pooled).times(-1);
        all.value.set(unharvested.all.value).add(-1, unharvested.mature.value).add(1, mature.value);
        all.slope.set(mature.slope);
    }
}
