package org.rorqual.internal.fishery;

import java.util.Collection;
import java.util.stream.IntStream;

/** When a survey is made: in its latest recorded year, and at each interval after it. */
public record Schedule(int latest, int interval) {
    /** So many equal gaps at the end of a series are a new schedule, and not chance. */
    private static final int LAST_GAPS = 3;

    /** The usual gap between some rising years: that of the last few if they agree, or else the lower median. */
    public static Schedule of(Collection<Integer> recorded) {
        int[] years = recorded.stream().mapToInt(Integer::intValue).toArray();
        int[] gaps = IntStream.range(1, years.length)
                .map(i -> years[i] - years[i - 1])
                .toArray();
        if (gaps.length == 0) {
            return new Schedule(years[0], 1);
        }
        int last = gaps[gaps.length - 1];
        boolean steady =
                IntStream.of(gaps).skip(Math.max(0, gaps.length - LAST_GAPS)).allMatch(gap -> gap == last);
        return new Schedule(
                years[years.length - 1],
                steady ? last : IntStream.of(gaps).sorted().toArray()[(gaps.length - 1) / 2]);
    }

    /** A survey that is more than a year overdue has ended. */
    public boolean isRunningIn(int year) {
        return latest + interval >= year - 1;
    }

    public boolean has(int year) {
        return year >= latest && (year - latest) % interval == 0;
    }

    /** As it goes on after a year. */
    public String words(int after) {
        return interval == 1
                ? "every year"
                : "every " + interval + " years from " + (after + 1 + Math.floorMod(latest - after - 1, interval));
    }
}
