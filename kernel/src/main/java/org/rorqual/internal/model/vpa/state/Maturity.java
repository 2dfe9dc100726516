package org.rorqual.internal.model.vpa.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.vpa.AdultAge;
import org.rorqual.internal.model.vpa.Calendar;
import org.rorqual.internal.simd.Lanes;

/**
 * The share of each age that is adult: {@code clip(a + 1 - x, 0, 1)} where the age at first birth is x. A class of
 * several ages goes by its middle one. Years in a row with the same shares make a period.
 */
public final class Maturity {
    /** The youngest class that is ever adult in part. */
    public final int firstClass;
    /** The youngest class that is always adult. Under one whole age for all years, it is {@link #firstClass}. */
    public final int wholeClass;

    public final AdultAge adultAge;

    private final double[][] shares;
    private final int[] periods;

    public Maturity(AdultAge adultAge, Calendar calendar) {
        this.adultAge = adultAge;
        periods = new int[calendar.years()];
        List<double[]> distinct = new ArrayList<>();
        for (int y = 0; y < periods.length; y++) {
            double[] row = new double[Lanes.pad(calendar.ages())];
            for (int a = 0; a < calendar.ages(); a++) {
                row[a] = adultAge.share(calendar.year(y), (int) calendar.age(a));
            }
            if (y == 0 || !Arrays.equals(row, distinct.getLast())) {
                distinct.add(row);
            }
            periods[y] = distinct.size() - 1;
        }
        shares = distinct.toArray(double[][]::new);
        firstClass = (int) IntStream.range(0, calendar.ages())
                .takeWhile(a -> distinct.stream().allMatch(row -> row[a] == 0))
                .count();
        wholeClass = 1
                + IntStream.range(0, calendar.ages())
                        .filter(a -> distinct.stream().anyMatch(row -> row[a] < 1))
                        .max()
                        .orElse(-1);
    }

    public boolean changes() {
        return shares.length > 1;
    }

    int periods() {
        return shares.length;
    }

    /** Years after the model's last are in that year's period. */
    int period(int year) {
        return periods[Math.min(year, periods.length - 1)];
    }

    double[] ofPeriod(int period) {
        return shares[period];
    }

    /** The shares by age class, padded with zeros. Years after the model's last have that year's. */
    public double[] shares(int year) {
        return shares[period(year)];
    }

    public double[] lastShares() {
        return shares[shares.length - 1];
    }
}
