package org.rorqual.internal.modelfile;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Text;

/** The weight of an age composition is the number of animals in it, so its table's unit matters. */
final class SampleSizes {
    /** Fewer aged animals than this, and not whole ones, are more likely thousands of them. */
    private static final double LEAST_AGED = 3;

    private SampleSizes() {}

    /** Takes the animals in each sample of some tables. */
    static void check(TableFiles files, TableKey tables, DoubleStream samples) {
        double[] aged = samples.filter(animals -> animals > 0).sorted().toArray();
        boolean whole = Arrays.stream(aged).allMatch(animals -> Math.abs(animals - Math.rint(animals)) < 1e-9);
        if (!whole && aged[aged.length / 2] < LEAST_AGED && files.unit() == 0 && !tables.allHave("unit")) {
            files.raise(Doubt.refused(
                    tables.section().place(tables.key()) + " has only " + Text.number(aged[aged.length / 2])
                            + " aged animals in a typical year, so the ages would count for almost nothing.",
                    new Way("If all tables are in thousands", "tables.unit", 1000),
                    tables.with(new Way("If these alone are", "unit", 1000)),
                    tables.with(new Way("If they are single animals", "unit", 1))));
        }
    }
}
