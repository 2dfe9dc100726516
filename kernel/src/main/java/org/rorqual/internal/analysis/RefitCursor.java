package org.rorqual.internal.analysis;

import java.util.Objects;
import java.util.function.IntFunction;
import org.rorqual.internal.model.Workspace;

/**
 * A cursor over members that a refitter finds.
 *
 * @param move takes the refitter to a member, and returns why it failed, or an empty string
 */
public record RefitCursor(Refitter refitter, int size, IntFunction<String> move) implements Ensemble.Cursor {
    @Override
    public String moveTo(int member) {
        return move.apply(Objects.checkIndex(member, size));
    }

    @Override
    public Workspace workspace() {
        return refitter.workspace;
    }

    @Override
    public double[] parameters() {
        return refitter.x;
    }

    @Override
    public double value(NamedQuantity quantity) {
        return refitter.value(quantity);
    }
}
