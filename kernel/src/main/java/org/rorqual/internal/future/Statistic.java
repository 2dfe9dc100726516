package org.rorqual.internal.future;

import java.util.List;

/** One number for each simulated path, such as its mean catch. It is NaN for a path that has none. */
public record Statistic(String name, Formula formula) {
    public static final String FIRST_SHORTFALL = "first_shortfall";
    public static final String ADVICE_CHANGE = "advice_change%";

    @FunctionalInterface
    public interface Formula {
        double of(Paths paths, int lane);
    }

    /** The sum of a series over some years. */
    public static double sum(Paths paths, String series, int from, int to, int lane) {
        int index = paths.indexOf(series);
        double sum = 0;
        for (int year = from; year <= to; year++) {
            sum += paths.row(index, year)[lane];
        }
        return sum;
    }

    /** The sum of the absolute changes of the catch from one of some years to the next. */
    public static double changes(Paths paths, int from, int to, int lane) {
        int index = paths.indexOf(Series.CATCH);
        double sum = 0;
        for (int year = from; year < to; year++) {
            sum += Math.abs(paths.row(index, year + 1)[lane] - paths.row(index, year)[lane]);
        }
        return sum;
    }

    /** What every trial reports over the years of its advice. Takes the series of the stock's size. */
    public static List<Statistic> ofTrial(String size, Horizon horizon) {
        int from = horizon.adviceYear();
        int to = horizon.lastYear();
        return List.of(meanCatch(from, to), variation(from, to), last(size, to), lowest(size, from, to));
    }

    public static Statistic meanCatch(int from, int to) {
        return new Statistic("mean_catch", (paths, lane) -> sum(paths, Series.CATCH, from, to, lane) / (to - from + 1));
    }

    /** The average annual variation: those changes, over the catch of all the years but the last. It is 0 without any change. */
    public static Statistic variation(int from, int to) {
        return new Statistic("AAV", (paths, lane) -> {
            double changes = changes(paths, from, to, lane);
            double caught = sum(paths, Series.CATCH, from, to - 1, lane);
            return changes == 0 ? 0 : caught > 0 ? changes / caught : Double.NaN;
        });
    }

    public static Statistic last(String series, int year) {
        return new Statistic("final", (paths, lane) -> paths.at(series, year, lane));
    }

    public static Statistic lowest(String series, int from, int to) {
        return new Statistic("lowest", (paths, lane) -> {
            int index = paths.indexOf(series);
            double lowest = Double.POSITIVE_INFINITY;
            for (int year = from; year <= to; year++) {
                lowest = Math.min(lowest, paths.row(index, year)[lane]);
            }
            return lowest;
        });
    }

    /** The first year in which a series of shortfalls has one. */
    public static Statistic firstShortfall(String series, int from, int to) {
        return new Statistic(FIRST_SHORTFALL, (paths, lane) -> {
            int index = paths.indexOf(series);
            for (int year = from; year <= to; year++) {
                if (paths.row(index, year)[lane] > 0) {
                    return year;
                }
            }
            return Double.NaN;
        });
    }
}
