package org.rorqual.internal.stock;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Catches by consecutive years (rows) and adjoining age groups (columns). */
public record CatchAtAge(String source, int firstYear, List<AgeGroup> groups, double[][] counts) {
    public CatchAtAge {
        groups = List.copyOf(groups);
        counts = Arrays.stream(counts).map(double[]::clone).toArray(double[][]::new);
    }

    /** The rows of some years, which may be none. */
    CatchAtAge between(int first, int last) {
        int from = Math.clamp(first - (long) firstYear, 0, counts.length);
        int to = Math.clamp(last + 1L - firstYear, from, counts.length);
        return new CatchAtAge(source, firstYear + from, groups, Arrays.copyOfRange(counts, from, to));
    }

    boolean isFollowedBy(CatchAtAge next) {
        return source.equals(next.source) && groups.equals(next.groups) && next.firstYear == lastYear() + 1;
    }

    CatchAtAge plus(CatchAtAge next) {
        return new CatchAtAge(
                source,
                firstYear,
                groups,
                Stream.concat(Arrays.stream(counts), Arrays.stream(next.counts)).toArray(double[][]::new));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof CatchAtAge table
                && source.equals(table.source)
                && firstYear == table.firstYear
                && groups.equals(table.groups)
                && Arrays.deepEquals(counts, table.counts);
    }

    @Override
    public int hashCode() {
        return Objects.hash(source, firstYear, groups, Arrays.deepHashCode(counts));
    }

    public int lastYear() {
        return firstYear + counts.length - 1;
    }

    /** The year's catch of all ages; zero outside the table's years. */
    public double total(int year) {
        return year < firstYear || year > lastYear()
                ? 0
                : Arrays.stream(counts[year - firstYear]).sum();
    }

    /**
     * Adds the year's catch to {@code byAge}, indexed by age, spreading each group evenly. An open group is spread up to
     * the last index; ages beyond that are left out.
     */
    public void spread(int year, double[] byAge) {
        if (year < firstYear || year > lastYear()) {
            return;
        }
        int oldest = byAge.length - 1;
        for (int g = 0; g < groups.size(); g++) {
            AgeGroup group = groups.get(g);
            int last = group.last() == AgeGroup.OPEN ? oldest : group.last();
            for (int age = group.first(); age <= Math.min(last, oldest); age++) {
                byAge[age] += counts[year - firstYear][g] / (last - group.first() + 1);
            }
        }
    }
}
