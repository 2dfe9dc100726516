package org.rorqual.internal.future;

import java.util.Arrays;
import java.util.List;

/** The series of some simulations: a row for each series and year, with a lane for each simulation. */
public final class Paths {
    private final List<Series> series;
    private final int width;
    private final double[][][] rows;
    private final double[] discarded;

    public Paths(List<Series> series, int width) {
        this.series = List.copyOf(series);
        this.width = width;
        rows = series.stream().map(each -> new double[each.years()][width]).toArray(double[][][]::new);
        discarded = new double[width];
    }

    /** How many numbers one simulation has. */
    public static int cells(List<Series> series) {
        return series.stream().mapToInt(Series::years).sum();
    }

    public List<Series> series() {
        return series;
    }

    public int width() {
        return width;
    }

    /** The place of a series, or -1. */
    public int indexOf(String name) {
        for (int i = 0; i < series.size(); i++) {
            if (series.get(i).name().equals(name)) {
                return i;
            }
        }
        return -1;
    }

    /** The row to read or write. What is written outside the series' years is not kept. */
    public double[] row(int index, int year) {
        Series own = series.get(index);
        return own.has(year) ? rows[index][year - own.firstYear()] : discarded;
    }

    /** One simulation's value; NaN outside the series' years. */
    public double at(String name, int year, int lane) {
        int index = indexOf(name);
        return index >= 0 && series.get(index).has(year) ? row(index, year)[lane] : Double.NaN;
    }

    /** Copies the first lanes of other paths of the same series, to those from {@code lane} on. */
    public void put(int lane, Paths from, int count) {
        for (int s = 0; s < rows.length; s++) {
            for (int y = 0; y < rows[s].length; y++) {
                System.arraycopy(from.rows[s][y], 0, rows[s][y], lane, count);
            }
        }
    }

    /** These lanes alone. */
    public Paths only(int[] lanes) {
        var kept = new Paths(series, lanes.length);
        for (int s = 0; s < rows.length; s++) {
            for (int y = 0; y < rows[s].length; y++) {
                double[] row = rows[s][y];
                Arrays.setAll(kept.rows[s][y], i -> row[lanes[i]]);
            }
        }
        return kept;
    }

    /** Writes one simulation's cells from an offset, series by series. */
    public void pack(int lane, double[] cells, int offset) {
        int next = offset;
        for (double[][] years : rows) {
            for (double[] row : years) {
                cells[next++] = row[lane];
            }
        }
    }

    public void unpack(int lane, double[] cells, int offset) {
        int next = offset;
        for (double[][] years : rows) {
            for (double[] row : years) {
                row[lane] = cells[next++];
            }
        }
    }
}
