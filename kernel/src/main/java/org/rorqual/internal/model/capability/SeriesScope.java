package org.rorqual.internal.model.capability;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a model's series leave out or lump together.
 *
 * @param totalsFrom the first year whose total has every fitted age, if earlier ones lack some
 * @param step the years, and ages, in one step of the model
 * @param fishing what its rates of fishing are taken over, if it has any
 */
public record SeriesScope(OptionalInt totalsFrom, int step, Optional<Fishing> fishing) {
    public static final SeriesScope WHOLE = new SeriesScope(OptionalInt.empty(), 1);

    /**
     * Each list holds a first and a last.
     *
     * @param byFbar whether reference points are an Fbar, and not the largest F at age
     */
    public record Fishing(List<Integer> fbarAges, List<Integer> currentYears, boolean byFbar) {}

    public SeriesScope(OptionalInt totalsFrom, int step) {
        this(totalsFrom, step, Optional.empty());
    }
}
