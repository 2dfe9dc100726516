package org.rorqual.internal.model.capability;

import java.util.OptionalInt;

/**
 * What a model's series leave out or lump together.
 *
 * @param totalsFrom the first year whose total has every fitted age, if earlier ones lack some
 * @param step the years, and ages, in one step of the model
 */
public record Coverage(OptionalInt totalsFrom, int step) {
    public static final Coverage WHOLE = new Coverage(OptionalInt.empty(), 1);
}
