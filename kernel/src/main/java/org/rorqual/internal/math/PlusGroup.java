package org.rorqual.internal.math;

/** The oldest class at equilibrium, which pools every later age. */
public final class PlusGroup {
    private PlusGroup() {}

    /** Sets {@code size}, which may be the survival's own jet, to the animals for each that enters: {@code 1 / (1 - survival)}. */
    public static Jet perEntrant(Jet survival, Jet size) {
        return size.setScaled(-1, survival).add(1).invert();
    }
}
