package org.rorqual.internal.future.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.fishery.LifeHistory;
import org.rorqual.internal.fishery.Survival;

/** The biology of a batch's open year as the kernels take it, by age and then by lane. Each lane has one of some life histories. */
final class LaneBiology {
    /** Keeps Baranov's F / Z defined in a year without any death. */
    private static final double LEAST_M = 1e-12;

    /** Some cells, and their value by age and life history. */
    private record Row(double[] cells, double[][] values) {}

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
    private final List<Row> varying = new ArrayList<>();

    LaneBiology(List<LifeHistory> lives, int width) {
        this.lives = lives;
        this.width = width;
        m = row((life, a) -> Math.max(LEAST_M, life.m()[a]));
        spared = row((life, a) -> Survival.ofYear(0, life.m()[a]));
        fBefore = row((life, a) -> life.fBefore()[a]);
        fecundity = row(LaneBiology::fecundity);
        fecundityByF = row((life, a) -> -fecundity(life, a) * life.fBefore()[a]);
        caught = row((life, a) -> life.catchWeight()[a] * untilCaught(life, a));
        landed = row((life, a) -> life.landed(a) * untilCaught(life, a));
        discarded = row((life, a) -> life.discarded(a) * untilCaught(life, a));
    }

    private static double fecundity(LifeHistory life, int a) {
        return life.weight()[a] * life.maturity()[a] * Survival.toSpawning(0, 0, life.m()[a], life.mBefore()[a]);
    }

    /** Pope's catch is taken at mid-year. */
    private static double untilCaught(LifeHistory life, int a) {
        return life.baranov() ? 1 : Survival.toSurvey(0.5, life.m()[a]);
    }

    private double[] row(BiFunction<LifeHistory, Integer, Double> value) {
        double[][] values = IntStream.range(0, lives.getFirst().ages())
                .mapToObj(a ->
                        lives.stream().mapToDouble(life -> value.apply(life, a)).toArray())
                .toArray(double[][]::new);
        double[] cells = new double[values.length * width];
        Arrays.setAll(cells, i -> values[i / width][0]);
        if (Arrays.stream(values).anyMatch(own -> Arrays.stream(own).anyMatch(each -> each != own[0]))) {
            varying.add(new Row(cells, values));
        }
        return cells;
    }

    /** Gives each lane the life history of some place in the list. */
    void choose(int[] places) {
        for (int i = 0; i < varying.size(); i++) {
            gather(varying.get(i).values, places, varying.get(i).cells);
        }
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
