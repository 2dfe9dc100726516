package org.rorqual.internal.stock;

/** What a fish stock's biology gives by year and age. */
public enum Trait {
    WEIGHTS("weights"),
    M("M"),
    CATCH_WEIGHTS("catch_weights"),
    MATURITY("maturity"),
    F_BEFORE_SPAWNING("f_before_spawning"),
    M_BEFORE_SPAWNING("m_before_spawning");

    /** That of a model file. */
    public final String key;

    Trait(String key) {
        this.key = key;
    }
}
