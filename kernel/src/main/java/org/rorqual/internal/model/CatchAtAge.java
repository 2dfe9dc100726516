package org.rorqual.internal.model;

import java.util.Arrays;
import java.util.List;

/** Catches by consecutive years (rows) and adjoining age groups (columns). */
public record CatchAtAge(String source, int firstYear, List<AgeGroup> groups, double[][] counts) {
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
