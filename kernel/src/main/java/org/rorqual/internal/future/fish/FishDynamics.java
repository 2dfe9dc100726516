package org.rorqual.internal.future.fish;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;

/** The capability of a fitted fish stock to go on. It reads its workspace where that was last evaluated. */
public interface FishDynamics {
    int firstAge();

    int lastYear();

    LifeHistory lifeHistory();

    double ssb(int year);

    double recruits(int year);

    /** Whether a year's recruits are no estimate, since nothing has seen them. */
    boolean isAssumed(int year);

    /** Why no projection can start from this stock; empty if one can. */
    String whyNoFuture();

    /** Allocates nothing. */
    void read(FishState state);

    /** The names of the fit's own reference points. */
    List<String> referencePoints();

    /** By year: SSB, recruits, the catch in weight, and F in the unit of the reference points. */
    Table past();

    /** What the biology, the selectivity and F's unit are, in words, by subject. */
    Map<String, String> assumptions();

    static FishDynamics of(Workspace workspace) {
        return workspace.capabilities().find(FishDynamics.class).orElseThrow();
    }
}
