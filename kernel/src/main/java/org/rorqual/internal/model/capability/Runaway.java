package org.rorqual.internal.model.capability;

import java.util.Optional;
import java.util.function.IntPredicate;
import org.rorqual.internal.model.StockModel;

/** A model whose best fit can be no answer, and which may know a steadier form of itself. */
public interface Runaway {
    /**
     * What makes the current point no answer, as a clause; empty if it is one.
     *
     * @param free whether a parameter is estimated
     * @param forced whether the user holds anything at a value, which may distort the rest on purpose
     */
    String fault(IntPredicate free, boolean forced);

    /** For a fit that does not converge: why the steadier form may, as a clause. Empty if it would not help. */
    default String failure() {
        return "";
    }

    /** The form to fit instead, which has the same parameters and outputs. */
    Optional<StockModel> steadier();

    /** What the steadier form adds or, without one, why there is none and what the user can do. */
    String remedy();
}
