package org.rorqual.internal.stock;

import java.util.List;

/** What a fish stock's biology gives by year and age. */
public enum Trait {
    WEIGHTS("weights"),
    M("M"),
    CATCH_WEIGHTS("catch_weights"),
    MATURITY("maturity"),
    F_BEFORE_SPAWNING("f_before_spawning"),
    M_BEFORE_SPAWNING("m_before_spawning"),
    /** Of the catch in numbers. A stock has this and the next two, or none of them. */
    LANDED_SHARE("landed_share"),
    LANDED_WEIGHTS("landed_weights"),
    DISCARD_WEIGHTS("discard_weights");

    public static final List<Trait> OF_SPLIT = List.of(LANDED_SHARE, LANDED_WEIGHTS, DISCARD_WEIGHTS);

    /** That of a model file. */
    public final String key;

    Trait(String key) {
        this.key = key;
    }
}
