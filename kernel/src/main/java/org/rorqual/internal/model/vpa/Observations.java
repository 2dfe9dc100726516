package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The data that a bootstrap draws anew, as one flat array: the log survey estimates, then each fleet's padded table. */
record Observations(Surveys surveys, Compositions[] fleets) {
    int size() {
        return surveys.likelihood.size()
                + Arrays.stream(fleets).mapToInt(Compositions::size).sum();
    }

    void simulate(RandomGenerator random, double[] values) {
        surveys.simulate(random, values);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.simulate(random, values, offset);
            offset += fleet.size();
        }
    }

    void observe(double[] values) {
        surveys.likelihood.observe(values, 0);
        int offset = surveys.likelihood.size();
        for (Compositions fleet : fleets) {
            fleet.observe(values, offset);
            offset += fleet.size();
        }
    }
}
