package org.rorqual.internal.model.baleen;

import org.rorqual.internal.math.Jet;

/**
 * Calves per mature female, over their number at K, at a depletion d: {@code 1 + A (1 - d^z)}, never negative; if capped,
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

    /** Takes 1 / d, which stays finite where K is 0. */
    Jet perFemale(Jet room) {
        double excess = 1 / room.value() - 1;
        if (!capped || excess <= 0) {
            return floored(compensate(response.set(room).log().times(-1)));
        }
        if (excess < width) {
            rounded.set(room)
                    .invert()
                    .apply(1 + excess - excess * excess / (2 * width), 1 - excess / width, -1 / width);
        } else {
            rounded.set(1 + width / 2);
        }
        return compensate(response.set(rounded).log()).times(rounded).times(room);
    }

    /** Turns ln d into {@code 1 + A (1 - d^z)}. */
    private Jet compensate(Jet logDepletion) {
        return logDepletion
                .times(productivity.compensation)
                .exp()
                .times(-1)
                .add(1)
                .times(productivity.resilience)
                .add(1);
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

    /** Whether the last call, which had this argument, lay on a rounded corner that the parameters can move it off. */
    boolean onCorner(Jet room, Jet.Space space) {
        double excess = 1 / room.value() - 1;
        boolean within = capped ? excess > 0 && excess < width : response.value() > 0 && response.value() < width;
        // A stock that has come to rest at K is also within the rounding, but stays there whatever the parameters.
        for (int i = 0; within && space.order() > 0 && i < space.variables(); i++) {
            if (Math.abs(room.first(i)) > 1e-3) {
                return true;
            }
        }
        return false;
    }
}
