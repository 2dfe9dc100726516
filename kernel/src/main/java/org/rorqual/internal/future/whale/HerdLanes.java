package org.rorqual.internal.future.whale;

import java.util.Arrays;
import org.rorqual.internal.simd.Herding;

/**
 * The whales of one sex, outside and inside a stage. With the shares f taken from ages 1+ and m from the stage, the stage loses
 * {@code f + m} and the others f. With the ogive o, the share {@code (o[a] - o[a-1]) / (1 - o[a-1])} of the others then joins
 * the stage on reaching age a; or, by age, the share o[a] of all is in it whatever was caught.
 */
final class HerdLanes {
    final Herding.Stages rows;
    private final int width;
    private final int plus;

    /** Takes the matrix of survival by age and lane, which herds may share. */
    HerdLanes(double[] ogive, boolean byAge, double[] survival, int width) {
        this.width = width;
        plus = ogive.length - 1;
        double[] stays = new double[ogive.length];
        double[] enters = new double[ogive.length];
        for (int a = 1; a <= plus; a++) {
            stays[a] = byAge ? ogive[a] : 1;
            enters[a] = byAge || ogive[a] == 1 ? ogive[a] : (ogive[a] - ogive[a - 1]) / (1 - ogive[a - 1]);
        }
        rows = Herding.Stages.of(width, ogive, stays, enters, survival);
    }

    /** Becomes the unexploited equilibrium with these calves a year, by lane. */
    void rest(double[] calves, Herding kernel) {
        Arrays.fill(rows.outside(), 0);
        Arrays.fill(rows.inside(), 0);
        Arrays.fill(rows.fromAll(), 0);
        Arrays.fill(rows.fromStage(), 0);
        giveBirth(calves);
        for (int a = 0; a < plus; a++) {
            kernel.advance(rows);
        }
        for (int i = plus * width; i < (plus + 1) * width; i++) {
            rows.inside()[i] /= 1 - rows.survival()[i];
        }
        kernel.advance(rows);
    }

    void giveBirth(double[] calves) {
        System.arraycopy(calves, 0, rows.outside(), 0, width);
    }

    /** Sets a lane's f and m, scaled down together to a highest sum, and returns the share of its catches that can be taken. */
    double hunt(int lane, double fromAll, double fromStage, double most) {
        double f = fromAll / Math.max(rows.total()[lane], Pod.LEAST);
        double m = fromStage / Math.max(rows.staged()[lane], Pod.LEAST);
        double scale = f + m > most ? most / (f + m) : 1;
        rows.fromAll()[lane] = scale * f;
        // Rounding must not take more than all.
        rows.fromStage()[lane] = scale < 1 ? Math.max(0, most - scale * f) : m;
        return scale;
    }

    /** Multiplies every age of each lane by its share. */
    void thin(double[] spared) {
        for (int lane = 0; lane < width; lane++) {
            if (spared[lane] != 1) {
                for (int i = lane; i < rows.outside().length; i += width) {
                    rows.outside()[i] *= spared[lane];
                    rows.inside()[i] *= spared[lane];
                }
                rows.total()[lane] *= spared[lane];
                rows.staged()[lane] *= spared[lane];
                rows.adults()[lane] *= spared[lane];
            }
        }
    }

    void copy(HerdLanes other) {
        System.arraycopy(other.rows.outside(), 0, rows.outside(), 0, rows.outside().length);
        System.arraycopy(other.rows.inside(), 0, rows.inside(), 0, rows.inside().length);
        System.arraycopy(other.rows.total(), 0, rows.total(), 0, width);
        System.arraycopy(other.rows.staged(), 0, rows.staged(), 0, width);
        System.arraycopy(other.rows.adults(), 0, rows.adults(), 0, width);
    }

    /** Adds a lane's numbers, from the calves up. */
    void addTo(double[] numbers, int lane) {
        for (int a = 0; a <= plus; a++) {
            numbers[a] += rows.outside()[a * width + lane] + rows.inside()[a * width + lane];
        }
    }
}
