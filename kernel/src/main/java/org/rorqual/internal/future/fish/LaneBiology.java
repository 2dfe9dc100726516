package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Survival;
import org.rorqual.internal.simd.Lanes;

/** The biology of a batch's open year as the kernels take it, by age and then by lane. Each lane has one of some life histories. */
final class LaneBiology {
    /** Keeps Baranov's F / Z defined in a year without any death. */
    private static final double LEAST_M = 1e-12;

    /** A value at an age, where M is as given. */
    private interface Formula {
        double at(LifeHistory life, int age, double m);
    }

    /** Some cells, and their value by age and life history at that history's own M. */
    private record Row(Formula formula, double[] cells, double[][] values, boolean varies) {}

    final double[] m;
    final double[] spared;
    final double[] fBefore;
    // The weights of SSB and of its slope, and those of the catch and its parts.
    final double[] fecundity;
    final double[] fecundityByF;
    final double[] caught;
    final double[] landed;
    final double[] discarded;

    private final List<LifeHistory> lives;
    private final int width;
    private final List<Row> rows = new ArrayList<>();
    // What multiplies each lane's M, whether any has been other than 1, and whether the cells have yet to follow.
    private final double[] scales;
    private boolean scaled;
    private boolean stale;

    LaneBiology(List<LifeHistory> lives, int width) {
        this.lives = lives;
        this.width = width;
        scales = Lanes.ones(width);
        m = row((_, _, m) -> Math.max(LEAST_M, m));
        spared = row((_, _, m) -> Survival.ofYear(0, m));
        fBefore = row((life, a, _) -> life.fBefore()[a]);
        fecundity = row(LaneBiology::fecundity);
        fecundityByF = row((life, a, m) -> -fecundity(life, a, m) * life.fBefore()[a]);
        caught = row((life, a, m) -> life.catchWeight()[a] * untilCaught(life, m));
        landed = row((life, a, m) -> life.landed(a) * untilCaught(life, m));
        discarded = row((life, a, m) -> life.discarded(a) * untilCaught(life, m));
    }

    private static double fecundity(LifeHistory life, int a, double m) {
        return life.weight()[a] * life.maturity()[a] * Survival.toSpawning(0, 0, m, life.mBefore()[a]);
    }

    /** Pope's catch is taken at mid-year. */
    private static double untilCaught(LifeHistory life, double m) {
        return life.baranov() ? 1 : Survival.toSurvey(0.5, m);
    }

    private double[] row(Formula formula) {
        double[][] values = IntStream.range(0, lives.getFirst().ages())
                .mapToObj(a -> lives.stream()
                        .mapToDouble(life -> formula.at(life, a, life.m()[a]))
                        .toArray())
                .toArray(double[][]::new);
        double[] cells = new double[values.length * width];
        Arrays.setAll(cells, i -> values[i / width][0]);
        rows.add(new Row(
                formula,
                cells,
                values,
                Arrays.stream(values).anyMatch(own -> Arrays.stream(own).anyMatch(each -> each != own[0]))));
        return cells;
    }

    /** Multiplies a lane's M, from the next choice on. */
    void scale(int lane, double factor) {
        stale |= factor != scales[lane];
        scaled |= stale;
        scales[lane] = factor;
    }

    /** Gives each lane the life history of some place in the list. */
    void choose(int[] places) {
        for (int r = 0; r < rows.size(); r++) {
            Row row = rows.get(r);
            if (!scaled && row.varies) {
                gather(row.values, places, row.cells);
            }
            for (int i = 0; scaled && (stale || lives.size() > 1) && i < row.cells.length; i++) {
                LifeHistory life = lives.get(places[i % width]);
                row.cells[i] = row.formula.at(life, i / width, life.m()[i / width] * scales[i % width]);
            }
        }
        stale = false;
    }

    /** Takes values by age and then by place. */
    static void gather(double[][] values, int[] places, double[] cells) {
        for (int a = 0; a < values.length; a++) {
            double[] own = values[a];
            for (int lane = 0, first = a * places.length; lane < places.length; lane++) {
                cells[first + lane] = own[places[lane]];
            }
        }
    }
}
