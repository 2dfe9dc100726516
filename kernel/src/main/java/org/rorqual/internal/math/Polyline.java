package org.rorqual.internal.math;

import java.util.Arrays;
import java.util.NavigableMap;

/** A value that runs in straight lines between some rising years, and is flat outside them. Reading it allocates nothing. */
public record Polyline(int[] years, double[] values) {
    public static Polyline of(NavigableMap<Integer, Double> knots) {
        return new Polyline(
                knots.keySet().stream().mapToInt(Integer::intValue).toArray(),
                knots.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    public static Polyline constant(double value) {
        return new Polyline(new int[1], new double[] {value});
    }

    public double in(int year) {
        int place = Arrays.binarySearch(years, Math.clamp(year, years[0], years[years.length - 1]));
        if (place >= 0) {
            return values[place];
        }
        int i = -place - 2;
        return values[i] + (values[i + 1] - values[i]) * (year - years[i]) / (years[i + 1] - years[i]);
    }

    public boolean isAlways(double value) {
        return Arrays.stream(values).allMatch(own -> own == value);
    }

    public Polyline times(double factor) {
        return new Polyline(
                years, Arrays.stream(values).map(own -> factor * own).toArray());
    }
}
