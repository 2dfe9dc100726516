package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.Map;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.RecruitHistory;
import org.rorqual.internal.fishery.Variety;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Workspace;

/** The capability of a fitted fish stock to go on. It reads its workspace where that was last evaluated. */
public interface FishDynamics extends RecruitHistory {
    /** The subject of the assumption that says what a rate is. */
    String UNIT = "unit of F";

    int firstAge();

    int lastYear();

    LifeHistory lifeHistory();

    /** The years behind that and the selectivity, one by one. */
    Variety variety();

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
