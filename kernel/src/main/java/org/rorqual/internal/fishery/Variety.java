package org.rorqual.internal.fishery;

import java.util.List;

/** The biology and the selectivity of each of some recent years, for a long run to draw from. Both are empty where none is drawn. */
public record Variety(List<LifeHistory> lives, List<double[]> selectivities) {
    public static final Variety NONE = new Variety(List.of(), List.of());
}
