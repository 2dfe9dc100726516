package org.rorqual.internal.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The one vector shape in use. A second shape would spoil the JIT compiler's type profiles. */
final class Species {
    static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED.length() > Lanes.BLOCK
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    static final int LANES = DOUBLES.length();

    private Species() {}

    static DoubleVector load(double[] array, int offset) {
        return DoubleVector.fromArray(DOUBLES, array, offset);
    }

    static DoubleVector all(double value) {
        return DoubleVector.broadcast(DOUBLES, value);
    }

    /** Adds the lanes to a sum in pairs, as the scalar twins do: reduceLanes has no fixed order. */
    static double addLanes(double start, DoubleVector partial) {
        double sum = start + (partial.lane(0) + partial.lane(1));
        if (LANES > 2) {
            sum += partial.lane(2) + partial.lane(3);
        }
        if (LANES > 4) {
            sum += partial.lane(4) + partial.lane(5);
            sum += partial.lane(6) + partial.lane(7);
        }
        return sum;
    }
}
