package org.rorqual.internal.solve.linear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An order of the parameters in which a Hessian is a band with a dense border. The border ends with any auxiliary
 * variables: those that the model solves in closed form, whose elimination would fill the band.
 *
 * @param rows the row of each parameter, and then of each auxiliary variable
 * @param banded the rows in the band, which come first
 * @param reach how far from the diagonal the band extends
 */
public record BandShape(int[] rows, int parameters, int banded, int reach) implements HessianShape {
    /** The time of a parameter that may act together with any other. */
    public static final int ALWAYS = Integer.MAX_VALUE;

    /** Takes each parameter's time. Two that are more than {@code lag} apart have no second derivative together. */
    public static BandShape byTime(int[] times, int lag, int auxiliaries) {
        int[] order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> times[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] rows = IntStream.range(0, times.length + auxiliaries).toArray();
        int banded = (int) Arrays.stream(times).filter(time -> time != ALWAYS).count();
        int reach = 0;
        for (int row = 0, first = 0; row < order.length; row++) {
            rows[order[row]] = row;
            while (row < banded && times[order[row]] - times[order[first]] > lag) {
                first++;
            }
            reach = row < banded ? Math.max(reach, row - first) : reach;
        }
        return new BandShape(rows, times.length, banded, reach);
    }

    public int border() {
        return rows.length - banded;
    }

    @Override
    public double work() {
        return (double) banded * (reach + border() + 16) * (reach + border() + 16) / 2;
    }

    @Override
    public long bytes() {
        return 8L * banded * (3L * reach + 2L * border() + 80);
    }
}
