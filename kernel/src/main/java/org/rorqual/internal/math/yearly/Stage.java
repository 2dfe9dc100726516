package org.rorqual.internal.math.yearly;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Formulas that are wanted together. Stages form a tree, and each uses what those above it have computed. */
public final class Stage {
    final @Nullable Stage parent;
    final List<Stage> all;
    final int number;
    final boolean repeated;
    final List<Operation> kept = new ArrayList<>();

    /** The root, which computes for the repeated stages all that depends on nothing quick. */
    public Stage() {
        this(null, new ArrayList<>(), false);
    }

    private Stage(@Nullable Stage parent, List<Stage> all, boolean repeated) {
        this.parent = parent;
        this.all = all;
        this.repeated = repeated;
        number = all.size();
        all.add(this);
    }

    /** A stage below this. It is repeated if it runs many times for each change of the slow variables. */
    public Stage then(boolean repeats) {
        return new Stage(this, all, repeats);
    }

    /** Makes a formula's values available after this stage, and returns it. */
    public Formula keep(Formula formula) {
        kept.add(formula.node);
        return formula;
    }

    /** The lowest stage that is above or equal to both. */
    Stage join(Stage other) {
        if (number < other.number) {
            return other.join(this);
        }
        return number == other.number || parent == null ? this : parent.join(other);
    }
}
