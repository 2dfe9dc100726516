package org.rorqual.internal.future.fish;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Recruiting;
import org.rorqual.internal.fishery.StockRecruit;
import org.rorqual.internal.fishery.Variety;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Streams;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.FishDynamics;
import org.rorqual.internal.simd.Catching;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Workload;

/**
 * A fish stock's dynamics, in a batch of simulations. A rate f gives {@code F = f s}, and
 *
 * <pre>
 * SSB = sum N weight maturity exp(-F fBefore - M mBefore)
 * N[a + 1] = N[a] exp(-F - M) in the next year, times any lognormal process error
 * </pre>
 *
 * Its orders are a rate, a catch or landings. A rule may give several in a year, to see what they would do; the last one holds.
 */
public final class Shoal implements OperatingModel {
    static final String SSB = "SSB";

    static final String LANDINGS = "landings";
    static final String DISCARDS = "discards";

    /** What every stock of one assessment shares. Takes the state and curve that each lane has at first. */
    record Origin(
            int firstAge, LifeHistory life, Recruiting recruiting, double mostF, FishState state, StockRecruit curve) {
        boolean hasProcessError() {
            return Arrays.stream(state.survivalSd).anyMatch(sd -> sd > 0);
        }

        FishState newState() {
            return new FishState(life.ages(), state.ssb.length);
        }

        /** What {@link #close} records, for some years. */
        List<Series> series(int from, int to) {
            return Stream.concat(
                            Stream.of(
                                    Series.amount(SSB, from, to),
                                    Series.amount(Series.CATCH, from, to),
                                    Series.amount("F", from, to),
                                    Series.amount("recruits", from, to),
                                    new Series("capped", Series.Kind.SHORTFALL, from, to)),
                            Stream.of(LANDINGS, DISCARDS)
                                    .filter(_ -> life.isSplit())
                                    .map(name -> Series.amount(name, from, to)))
                    .toList();
        }
    }

    /** Under the last order, by lane. */
    final double[] f;

    final Catching.Total spawning;
    final Catching.Total caught;
    final double[] lastCatch;

    private final Origin origin;
    private final int width;
    private final boolean spawnsLate;
    private final boolean recruitsLate;
    private final Catching.Batch batch;
    private final Recruitments recruitments;
    private final LaneRoots roots;
    private final LaneRoots.Gap catchGap = this::catchGap;
    private final FishState loaded;
    private final double[] ones;
    private final double[] escape;
    private final double[] beforeSpawning;
    private final double[] capped;
    private final double[] wanted;
    private final LaneBiology biology;
    private final Catching.Total part;
    private final Variety variety;
    // By age and recent year, and each lane's place among those years or among the life histories.
    private final double[][] selectivities;
    private final int[] places;
    // By age and lane, the SD of the process error, and this year's factor. Both are empty without any.
    private final double[] survivalSd;
    private final double[] luck;
    // The SSB of the year before, and of each before that; then all that a restart returns to.
    private final double[][] past;
    private final double[][] firstPast;
    private final double[] firstNumbers;
    private final double[] firstCatch;
    private @Nullable Workspace member;
    private boolean wantsLandings;
    private int firstYear;
    private boolean surveyed;
    private Kernels kernels = Kernels.SCALAR;

    Shoal(Origin origin, int width) {
        this(origin, width, Variety.NONE);
    }

    /** Takes the recent years, of which each lane draws one in each year in place of their mean. */
    Shoal(Origin origin, int width, Variety variety) {
        this.variety = variety;
        this.origin = origin;
        this.width = width;
        LifeHistory life = origin.life;
        int cells = life.ages() * width;
        spawnsLate = life.spawnsAfterFishing();
        recruitsLate =
                origin.recruiting.lag() == 0 && !origin.recruiting.curves().equals(List.of(Curve.MEAN));
        biology = new LaneBiology(
                variety.lives().isEmpty()
                        ? Stream.concat(life.first().stream(), Stream.of(life)).toList()
                        : variety.lives(),
                width);
        batch = new Catching.Batch(width, life.ages(), new double[cells], new double[cells], biology.m, biology.spared);
        selectivities = IntStream.range(0, life.ages())
                .mapToObj(a -> variety.selectivities().stream()
                        .mapToDouble(year -> year[a])
                        .toArray())
                .toArray(double[][]::new);
        places = new int[width];
        survivalSd = new double[origin.hasProcessError() ? cells : 0];
        luck = new double[survivalSd.length];
        part = new Catching.Total(width);
        recruitments = new Recruitments(origin.recruiting, origin.curve, width);
        roots = new LaneRoots(width);
        loaded = origin.newState();
        loaded.copy(origin.state);
        ones = Lanes.ones(cells);
        escape = new double[cells];
        beforeSpawning = Lanes.ones(cells);
        f = new double[width];
        spawning = new Catching.Total(width);
        caught = new Catching.Total(width);
        lastCatch = new double[width];
        capped = new double[width];
        wanted = new double[width];
        past = new double[loaded.ssb.length][width];
        firstPast = new double[past.length][width];
        firstNumbers = new double[cells];
        firstCatch = new double[width];
        for (int lane = 0; lane < width; lane++) {
            set(lane, origin.state, origin.curve);
        }
    }

    /** All lanes start in the year after this state's last. */
    void set(int lane, FishState state, StockRecruit curve) {
        firstYear = state.lastYear + 1;
        for (int a = 0; a < batch.ages(); a++) {
            firstNumbers[a * width + lane] = a == 0 ? 0 : state.survivors[a];
            batch.selectivity()[a * width + lane] = state.selectivity[a];
        }
        for (int back = 0; back < past.length; back++) {
            firstPast[back][lane] = state.ssb[back];
        }
        for (int i = lane; i < survivalSd.length; i += width) {
            survivalSd[i] = state.survivalSd[i / width];
        }
        surveyed = state.surveyed;
        biology.scale(lane, state.mScale / origin.state.mScale);
        firstCatch[lane] = state.lastCatch;
        recruitments.set(lane, curve, state);
    }

    @Override
    public String load(int lane, Workspace member) {
        this.member = member;
        FishDynamics fitted = FishDynamics.of(member);
        fitted.read(loaded);
        StockRecruit curve = !loaded.isFinite()
                ? null
                : origin.recruiting.ofBestFit() ? origin.curve : origin.recruiting.fit(fitted);
        if (curve == null || !curve.isFinite()) {
            return "its numbers or its recruitment curve are not finite";
        }
        set(lane, loaded, curve);
        return "";
    }

    /** The workspace that was last loaded, if one was. */
    @Nullable
    Workspace member() {
        return member;
    }

    /** Its state, or else the best fit's. */
    FishState loaded() {
        return loaded;
    }

    @Override
    public int firstYear() {
        return firstYear;
    }

    @Override
    public void restart() {
        System.arraycopy(firstNumbers, 0, batch.numbers(), 0, firstNumbers.length);
        System.arraycopy(firstCatch, 0, lastCatch, 0, width);
        for (int back = 0; back < past.length; back++) {
            System.arraycopy(firstPast[back], 0, past[back], 0, width);
        }
        Arrays.fill(f, 0);
        recruitments.restart();
    }

    @Override
    public void open(int year, Streams streams) {
        kernels = Dispatch.kernelsFor(Workload.SHOALS, 4 * escape.length);
        if (!variety.lives().isEmpty()) {
            drawRecentYears(streams.uniforms(year, Streams.Purpose.RECENT_YEAR));
        } else {
            Arrays.fill(
                    places,
                    Math.min(
                            year - origin.state.lastYear - 1,
                            origin.life.first().size()));
            biology.choose(places);
        }
        if (luck.length > 0 && !streams.deterministic() && !(surveyed && year == firstYear)) {
            disturb(streams.normals(year, Streams.Purpose.SURVIVAL, batch.ages()));
        }
        recruitments.draw(year, streams);
        if (!recruitsLate) {
            recruitments.recruit(past[Math.max(0, origin.recruiting.lag() - 1)], batch.numbers(), kernels);
        }
        if (!spawnsLate) {
            spawn();
        }
    }

    private void disturb(double[] normals) {
        for (int i = 0; i < luck.length; i++) {
            luck[i] = survivalSd[i] * normals[i];
        }
        kernels.likelihood.exp(luck, luck, luck.length);
        double[] numbers = batch.numbers();
        for (int i = width; i < luck.length; i++) {
            numbers[i] *= luck[i];
        }
    }

    /** A uniform's whole part, among so many years, picks the biology, and its fraction the selectivity. */
    private void drawRecentYears(double[] uniforms) {
        int lives = variety.lives().size();
        for (int lane = 0; lane < width; lane++) {
            places[lane] = (int) (uniforms[lane] * lives);
        }
        biology.choose(places);
        for (int lane = 0; lane < width; lane++) {
            places[lane] = (int) ((uniforms[lane] * lives - places[lane]) * selectivities[0].length);
        }
        LaneBiology.gather(selectivities, places, batch.selectivity());
    }

    private void spawn() {
        kernels.catching.weigh(batch, biology.fecundity, biology.fecundityByF, 0, 1, beforeSpawning, spawning);
        if (recruitsLate) {
            recruitments.recruit(spawning.sum(), batch.numbers(), kernels);
        }
    }

    /** Whether this year's SSB depends on its rate. */
    boolean spawnsLate() {
        return spawnsLate;
    }

    /** The SSB some years ago, or for 0 this year's as it was last computed. */
    double[] ssb(int lag) {
        return lag == 0 ? spawning.sum() : past[lag - 1];
    }

    /** Computes this year's SSB at some rates, without ordering them. */
    void spawnAt(double[] rates) {
        if (spawnsLate) {
            kernels.catching.exponents(batch, rates, biology.fBefore, beforeSpawning);
            kernels.likelihood.exp(beforeSpawning, beforeSpawning, beforeSpawning.length);
            spawn();
        }
    }

    /** Orders a rate for each lane. */
    void fish(double[] rates) {
        System.arraycopy(rates, 0, f, 0, width);
        Arrays.fill(capped, 0);
        spawnAt(f);
        kernels.catching.exponents(batch, f, ones, escape);
        kernels.likelihood.exp(escape, escape, escape.length);
        weighCatch(biology.caught, caught);
    }

    private Catching.Total weighCatch(double[] weight, Catching.Total total) {
        if (origin.life.baranov()) {
            kernels.catching.baranov(batch, f, weight, escape, total);
        } else {
            kernels.catching.weigh(batch, weight, weight, 1, -1, escape, total);
        }
        return total;
    }

    /** Orders a catch for each lane. Where the highest rate falls short, it is used and the year is capped. */
    void take(double[] catches) {
        take(catches, false);
    }

    /** The same, of the catch or else of its landings. */
    void take(double[] catches, boolean ofLandings) {
        wantsLandings = ofLandings;
        System.arraycopy(catches, 0, wanted, 0, width);
        for (int lane = 0; lane < width; lane++) {
            f[lane] = wanted[lane] > 0 ? f[lane] : 0;
        }
        roots.solve(catchGap, f, origin.mostF);
        for (int lane = 0; lane < width; lane++) {
            capped[lane] = f[lane] >= origin.mostF && LaneRoots.fallsShort(roots.gap[lane]) ? 1 : 0;
        }
    }

    private void catchGap(double[] rates, double[] gap, double[] slope) {
        fish(rates);
        Catching.Total given = wantsLandings ? weighCatch(biology.landed, part) : caught;
        for (int lane = 0; lane < width; lane++) {
            double scale = 1 / Math.max(wanted[lane], Double.MIN_NORMAL);
            gap[lane] = (given.sum()[lane] - wanted[lane]) * scale;
            slope[lane] = given.slope()[lane] * scale;
        }
    }

    @Override
    public void close(int year, Paths paths) {
        System.arraycopy(spawning.sum(), 0, paths.row(0, year), 0, width);
        System.arraycopy(caught.sum(), 0, paths.row(1, year), 0, width);
        System.arraycopy(f, 0, paths.row(2, year), 0, width);
        System.arraycopy(batch.numbers(), 0, paths.row(3, year), 0, width);
        System.arraycopy(capped, 0, paths.row(4, year), 0, width);
        if (origin.life.isSplit()) {
            recordPart(5, biology.landed, year, paths);
            recordPart(6, biology.discarded, year, paths);
        }
        System.arraycopy(caught.sum(), 0, lastCatch, 0, width);
        double[] oldest = past[past.length - 1];
        System.arraycopy(past, 0, past, 1, past.length - 1);
        System.arraycopy(spawning.sum(), 0, oldest, 0, width);
        past[0] = oldest;
        kernels.catching.survive(batch, escape, origin.life.plusGroup() ? 1 : 0);
    }

    private void recordPart(int series, double[] weight, int year, Paths paths) {
        if (paths.series().get(series).has(year)) {
            System.arraycopy(weighCatch(weight, part).sum(), 0, paths.row(series, year), 0, width);
        }
    }

    @Override
    public int firstAge() {
        return origin.firstAge;
    }

    @Override
    public double[] numbers(int lane) {
        return IntStream.range(0, batch.ages())
                .mapToDouble(a -> numbers(lane, a))
                .toArray();
    }

    double numbers(int lane, int age) {
        return batch.numbers()[age * width + lane];
    }

    /** That of the open year. */
    double m(int lane, int age) {
        return biology.m[age * width + lane];
    }
}
