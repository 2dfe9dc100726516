package org.rorqual.internal.model.capability;

import java.util.List;
import org.rorqual.internal.stock.AgeGroup;

/** Says what each place in a simulated data set stands for, so that another formulation can be fitted to it. */
@FunctionalInterface
public interface LabelledData {
    /** Places that are not listed hold 0. */
    List<Datum> data();

    enum Kind {
        /** The logarithm of an estimate or an index. */
        LOGARITHM,
        AMOUNT,
        /** An amount that the model takes to be free of error. It stays as recorded unless the truth draws errors in it. */
        EXACT,
        /** Animals aged, which add up over ages and years. */
        COUNT,
        /** No datum, but a setting of the model's own. */
        SETTING
    }

    /**
     * One place.
     *
     * @param series as a message names it, such as "the index cpue". Two formulations share the data of one name
     * @param years those that it covers, in rising order
     * @param recorded its value in the recorded data, not as a logarithm
     */
    record Datum(int place, Kind kind, String series, List<Integer> years, AgeGroup ages, double recorded) {
        public static Datum of(int place, Kind kind, String series, int year, double recorded) {
            return new Datum(place, kind, series, List.of(year), new AgeGroup(0, AgeGroup.OPEN), recorded);
        }

        /** A fish stock's catch at one age, or from it up. */
        public static Datum ofCatch(int place, Kind kind, int year, int age, boolean plusGroup, double recorded) {
            return new Datum(
                    place,
                    kind,
                    "the catch",
                    List.of(year),
                    new AgeGroup(age, plusGroup ? AgeGroup.OPEN : age),
                    recorded);
        }
    }
}
