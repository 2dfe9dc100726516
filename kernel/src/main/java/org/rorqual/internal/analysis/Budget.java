package org.rorqual.internal.analysis;

/** When a minimisation is abandoned. Work is counted in Hessians and not timed, so that every run gives the same result. */
@FunctionalInterface
public interface Budget {
    /** A run that passes through set-aside points to an optimum that is not seldom spends half of this among them. */
    int WHILE_LOSING = 12;

    Budget UNLIMITED = (_, _) -> false;

    /** Is asked before each Hessian of a minimisation but the first, with the number that it has taken. */
    boolean isSpent(Refitter at, int hessians);

    /** Spent when either is. Both hear of every Hessian. */
    default Budget and(Budget other) {
        return (at, hessians) -> {
            boolean own = isSpent(at, hessians);
            return other.isSpent(at, hessians) || own;
        };
    }

    /** For any refitters of one thread: so many Hessians at set-aside points in each minimisation, and so many in all. */
    static Budget whileSetAside(int each, int all) {
        int[] spent = {0};
        return (at, hessians) -> at.objection().gravity() > 0 && (++spent[0] > all || hessians >= each);
    }

    /** For one refitter, whose work cannot win while it is more objectionable than this. */
    static Budget beyond(Solution.Objection tolerated) {
        int[] spent = {0};
        return (at, hessians) -> {
            spent[0] = hessians == 1 ? 0 : spent[0];
            return at.objection().isGraverThan(tolerated) && ++spent[0] >= WHILE_LOSING;
        };
    }
}
