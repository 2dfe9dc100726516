package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PellaTomlinson;

/**
 * Calves per mature female, over their number at K, at a depletion d: the {@link PellaTomlinson} response, never negative; if capped,
 * {@code 1 / d} from d = 1 up. An optimum can lie exactly on the corner of either form, so the corners are rounded.
 */
final class Births {
    /** The width of the rounding in the model as defined. */
    static final double SHARP = 1e-7;

    double width = SHARP;
    private final boolean capped;
    private final Productivity productivity;
    private final Jet response;
    private final Jet rounded;

    Births(boolean capped, Productivity productivity, Jet.Space space) {
        this.capped = capped;
        this.productivity = productivity;
        response = space.jet();
        rounded = space.jet();
    }

    /**
     * @param room 1 / d, which stays finite where K is 0
     * @param corner is set to a function that is zero in the middle of the rounded corner
     */
    Jet perFemale(Jet room, Jet corner) {
        if (!capped) {
            corner.set(compensate(response.setLog(-1, room)));
            return floored(response);
        }
        corner.set(room).add(width / 2 - 1);
        double excess = 1 / room.value() - 1;
        if (excess <= 0) {
            return compensate(response.setLog(-1, room));
        }
        if (excess < width) {
            rounded.set(room)
                    .invert()
                    .apply(1 + excess - excess * excess / (2 * width), 1 - excess / width, -1 / width);
        } else {
            rounded.set(1 + width / 2);
        }
        return compensate(response.setLog(1, rounded)).times(rounded).times(room);
    }

    private Jet compensate(Jet logDepletion) {
        return PellaTomlinson.response(logDepletion, productivity.resilience, productivity.compensation);
    }

    private Jet floored(Jet births) {
        double above = births.value() + width;
        if (above >= 2 * width) {
            return births;
        }
        return above > 0
                ? births.apply(above * above / (4 * width), above / (2 * width), 1 / (2 * width))
                : births.set(0);
    }

    /** Whether a corner's function, from {@link #perFemale}, is within the rounding. */
    boolean rounds(double corner) {
        return Math.abs(corner) < (capped ? width / 2 : width);
    }
}
