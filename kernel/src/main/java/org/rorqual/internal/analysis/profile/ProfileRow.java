package org.rorqual.internal.analysis.profile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Sweep.Row;

/**
 * One unit of a profile, as a checkpoint stores it: the lowest point that it met, so that a better optimum survives a
 * restart; its own numbers; points that later units must follow; and why a fit would set its limit aside.
 */
record ProfileRow(double lowestObjective, double[] lowest, double[] numbers, List<double[]> branches, String note) {
    static Row encode(int key, Solution lowest, double[] numbers, List<Solution> branches, String note) {
        DoubleStream.Builder values = DoubleStream.builder().add(lowest.objective());
        Arrays.stream(lowest.x()).forEach(values);
        values.add(numbers.length);
        Arrays.stream(numbers).forEach(values);
        branches.forEach(branch -> Arrays.stream(branch.x()).forEach(values));
        return new Row(key, "", note, values.build().toArray(), new float[0]);
    }

    /** Takes the number of parameters. */
    static ProfileRow decode(Row row, int size) {
        double[] values = row.values();
        int end = 2 + size + (int) values[1 + size];
        return new ProfileRow(
                values[0],
                Arrays.copyOfRange(values, 1, 1 + size),
                Arrays.copyOfRange(values, 2 + size, end),
                IntStream.iterate(end, at -> at < values.length, at -> at + size)
                        .mapToObj(at -> Arrays.copyOfRange(values, at, at + size))
                        .toList(),
                row.bounds());
    }
}
