package org.rorqual.internal.future.whale;

import java.util.Arrays;
import java.util.List;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.math.PellaTomlinson;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;

/**
 * A true whale stock. Its orders are numbers of whales by fleet, the same in every lane. Before the advice year it takes the
 * recorded catches, and needs no orders.
 */
public abstract class Pod implements OperatingModel {
    public static final String TOTAL = "total";
    public static final String DEPLETION = "depletion";
    public static final String CAPPED = "capped";
    public static final String REPLACEMENT = "replacement_yield";

    /** The most that a future catch takes of any age. */
    static final double MOST_TAKEN = 0.95;

    /** Stands for a stock of zero, where that would be a divisor. */
    static final double LEAST = 1e-200;

    // The places in series().
    static final int TOTAL_ROW = 0;
    static final int DEPLETION_ROW = 1;
    private static final int CATCH_ROW = 2;
    private static final int CAPPED_ROW = 3;
    static final int REPLACEMENT_ROW = 4;

    final int width;

    // By lane. The stock is that before the catch, and `totalBefore` that of the year before the first.
    final double[] total;
    final double[] totalBefore;
    final double[] depletion;
    final double[] caught;
    final double[] femalesCaught;
    final double[] capped;
    final double[] resilience;
    final double[] compensation;
    // The share of every age that is left by what strikes the stock this year.
    final double[] spared;

    // By fleet.
    final double[] ordered;
    final double[] femaleShare;
    final boolean[] named;
    // Whether an order is of whales landed, times the scale of the settings.
    final boolean[] scaled;

    Kernels kernels = Kernels.SCALAR;
    Robustness robustness = Robustness.NONE;

    private final double[] resilienceNow;
    private final int firstYear;
    private int year;
    private boolean settled;

    Pod(int width, int fleets, int firstYear) {
        this.width = width;
        this.firstYear = firstYear;
        total = new double[width];
        totalBefore = new double[width];
        depletion = new double[width];
        caught = new double[width];
        femalesCaught = new double[width];
        capped = new double[width];
        resilience = new double[width];
        compensation = new double[width];
        resilienceNow = new double[width];
        spared = Lanes.ones(width);
        ordered = new double[fleets];
        femaleShare = new double[fleets];
        named = new boolean[fleets];
        scaled = new boolean[fleets];
    }

    static List<Series> series(int first, int last) {
        return List.of(
                Series.amount(TOTAL, first, last),
                Series.amount(DEPLETION, first, last),
                Series.amount(Series.CATCH, first, last),
                new Series(CAPPED, Series.Kind.SHORTFALL, first, last),
                Series.amount(REPLACEMENT, first, last));
    }

    /** Fills the total and the depletion at the start of a year. */
    abstract void count(int year, Streams streams);

    /** Works out what the orders take: fills what is caught, and whether it is capped. */
    abstract void take(int year);

    /** Records any series of its own, and moves on a year. */
    abstract void advance(int year, Paths paths);

    /** Fills the {@link PellaTomlinson} response to each lane's density. */
    final void respond(int year, double[] density, double[] response) {
        double productivity = robustness.productivity(year);
        for (int lane = 0; lane < width; lane++) {
            response[lane] = Math.max(density[lane], LEAST);
            resilienceNow[lane] = productivity * resilience[lane];
        }
        PellaTomlinson.response(response, resilienceNow, compensation, kernels);
    }

    @Override
    public final int firstYear() {
        return firstYear;
    }

    @Override
    public final void open(int opened, Streams streams) {
        year = opened;
        settled = false;
        Arrays.fill(ordered, 0);
        Arrays.fill(named, false);
        count(year, streams);
        double chance = streams.deterministic() ? 0 : robustness.chance(year);
        for (int lane = 0; lane < width; lane++) {
            boolean struck = chance > 0
                    && streams.of(lane, year, Streams.Purpose.CATASTROPHE).nextDouble() < chance;
            spared[lane] = struck ? robustness.survival().in(year) : 1;
        }
    }

    final Pod under(Robustness trial) {
        robustness = trial;
        return this;
    }

    final void order(int fleet, double whales, double females, boolean landed) {
        scaled[fleet] = landed;
        ordered[fleet] = whales * robustness.takenPerSeen(year);
        femaleShare[fleet] = females;
        named[fleet] = true;
    }

    /** Ends the year's orders, so that what they take can be read. */
    final void settle() {
        if (!settled) {
            take(year);
        }
        settled = true;
    }

    @Override
    public final void close(int closed, Paths paths) {
        settle();
        record(total, TOTAL_ROW, closed, paths);
        record(depletion, DEPLETION_ROW, closed, paths);
        record(caught, CATCH_ROW, closed, paths);
        record(capped, CAPPED_ROW, closed, paths);
        advance(closed, paths);
    }

    final void record(double[] values, int series, int at, Paths paths) {
        System.arraycopy(values, 0, paths.row(series, at), 0, width);
    }
}
