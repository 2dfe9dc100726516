package org.rorqual.internal.model.baleen;

import static org.rorqual.internal.model.baleen.BaleenProblem.FEMALE;
import static org.rorqual.internal.model.baleen.BaleenProblem.FROM_ALL;
import static org.rorqual.internal.model.baleen.BaleenProblem.MALE;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.simd.Convolution;
import org.rorqual.internal.simd.Lanes;
import org.rorqual.internal.simd.Stencil;

/**
 * The two-sex projection, carrying exact derivatives as jets.
 *
 * <p>The mature of a sex share their fate, so they are one pool. The immature are past calves thinned by catches from
 * all ages, so they and the newly mature are convolutions of the calves, with lanes across the terms of the jets.
 */
final class Population {
    private static final double CORNER = 1e-7;

    /** Whether some year lies on the rounded corner of the birth function. */
    boolean onCorner;

    /** By year, before the catch: mature females, all aged 1 and over, and the capacity in mature females. */
    final Jet[] females;

    final Jet[] total;
    final Jet[] capacity;
    private final BaleenProblem problem;
    private final Demography demography;
    private final int ages;
    private final Jet.Space space;
    private final Layout[] layouts;
    private Layout layout;
    // By year, from one lifespan before the start: calves over the share of ages 1+ spared by catches so far.
    private final double[] calves;
    private final Jet[][] spared;
    private final Jet[] mature;
    private final Jet[] immature;
    private final double[] weights;
    private final double[] sums;
    private final Jet births;
    private final Jet first;
    private final Jet second;
    private final Jet third;
    private final double[] along;
    private final int[] piece;
    final Jet[] levels;

    /** A row of calves holds the females' jet and then the males', as narrow as the order of derivatives allows. */
    private record Layout(int terms, int width, Stencil stencil) {
        static Layout of(int terms, int ages) {
            int width = Lanes.width(2 * terms);
            return new Layout(
                    terms,
                    width,
                    Stencil.of(IntStream.range(0, 2 * ages)
                            .filter(i -> i % ages > 0)
                            .mapToObj(i -> new Stencil.Term(i / ages * width, (ages - i % ages) * width, i, 1))
                            .toList()));
        }

        int at(int row, int sex) {
            return row * width + sex * terms;
        }
    }

    Population(BaleenProblem problem, Demography demography, Jet.Space space) {
        this.problem = problem;
        this.demography = demography;
        int years = problem.years();
        ages = problem.ogive().length;
        this.space = space;
        females = space.jets(years);
        total = space.jets(years);
        capacity = space.jets(years);
        spared = new Jet[][] {space.jets(years + 1), space.jets(years + 1)};
        mature = space.jets(2);
        immature = space.jets(2);
        births = space.jet();
        first = space.jet();
        second = space.jet();
        third = space.jet();
        layouts = IntStream.rangeClosed(1, 2)
                .mapToObj(order -> Layout.of(space.terms(order), problem.ogive().length))
                .toArray(Layout[]::new);
        layout = layouts[1];
        calves = new double[(ages + years) * layout.width];
        weights = new double[2 * ages];
        sums = new double[2 * layout.width];
        List<Integer> knots = problem.capacityYears();
        levels = space.jets(Math.max(1, knots.size()));
        along = new double[years];
        piece = new int[years];
        for (int y = 0; y < years && knots.size() > 1; y++) {
            int year = Math.clamp((long) problem.firstYear() + y, knots.getFirst(), knots.getLast());
            int i = (int) knots.stream().skip(1).filter(knot -> knot < year).count();
            DoubleUnaryOperator time = at -> i == 0 ? StrictMath.pow(at - problem.firstYear(), problem.beta()) : at;
            piece[y] = i;
            along[y] = (time.applyAsDouble(year) - time.applyAsDouble(knots.get(i)))
                    / (time.applyAsDouble(knots.get(i + 1)) - time.applyAsDouble(knots.get(i)));
        }
    }

    /** Projects from log K1 at {@code x[1]} and the ratios after it; returns false if a catch exceeds its stock. */
    boolean project(double[] x, Convolution convolution) {
        onCorner = false;
        layout = layouts[space.order() - 1];
        setCapacities(x);
        System.arraycopy(demography.immature, 0, weights, 0, ages);
        System.arraycopy(demography.maturing, 0, weights, ages, ages);
        births.set(levels[0]).times(1 / demography.maturePerCalf);
        for (int sex = FEMALE; sex <= MALE; sex++) {
            for (int row = 0; row < ages; row++) {
                births.store(calves, layout.at(row, sex));
            }
            spared[sex][0].set(1);
            mature[sex].set(levels[0]).times(demography.survival);
        }
        for (int y = 0; y < females.length; y++) {
            total[y].set(0);
            convolution.apply(layout.stencil, weights, calves, layout.at(y, FEMALE), sums, layout.width, false);
            for (int sex = FEMALE; sex <= MALE; sex++) {

                immature[sex].load(sums, layout.at(0, sex)).times(spared[sex][y]);
                mature[sex].add(1, first.load(sums, layout.at(1, sex)).times(spared[sex][y]));
                total[y].add(1, mature[sex]).add(1, immature[sex]);
            }
            females[y].set(mature[FEMALE]);
            if (!(females[y].value() > 0)) {
                return false;
            }
            giveBirth(y);
            if (!takeCatch(y, FEMALE) || !takeCatch(y, MALE)) {
                return false;
            }
        }
        return true;
    }

    private void setCapacities(double[] x) {
        levels[0].setVariable(1, x[1]).exp();
        for (int i = 1; i < levels.length; i++) {
            levels[i].setVariable(1 + i, x[1 + i]).times(levels[0]);
        }
        for (int y = 0; y < capacity.length; y++) {
            capacity[y].set(levels[piece[y]]).times(1 - along[y]);
            if (along[y] > 0) {
                capacity[y].add(along[y], levels[piece[y] + 1]);
            }
        }
    }

    private void giveBirth(int y) {
        Jet depletion = first.set(capacity[y]).invert();
        if (problem.dependsOnAll()) {
            depletion
                    .times(total[y])
                    .times(demography.maturePerCalf / (2 * (demography.maturePerCalf + demography.immaturePerCalf)));
        } else {
            depletion.times(females[y]);
        }
        onCorner |= problem.cappedBirths() && depletion.value() > 1 + 1e-12 && depletion.value() < 1 + CORNER;
        births(depletion, females[y]);
    }

    /** Calves of each sex. The first argument is used up. */
    Jet births(Jet depletion, Jet mothers) {
        births.set(mothers).times(1 / demography.maturePerCalf);
        double excess = depletion.value() - 1;
        if (problem.cappedBirths() && excess > 0) {
            // Births stay as at K. The corner there is rounded, since an optimum can lie exactly on it.
            births.times(second.set(depletion).invert());
            if (excess < CORNER) {
                depletion.apply(1 + excess - excess * excess / (2 * CORNER), 1 - excess / CORNER, -1 / CORNER);
            } else {
                depletion.set(1 + CORNER / 2);
            }
            births.times(depletion);
        }
        Jet response = depletion
                .log()
                .times(demography.compensation)
                .exp()
                .times(-1)
                .add(1)
                .times(demography.resilience)
                .add(1);
        return response.value() > 0 ? births.times(response) : births.set(0);
    }

    private boolean takeCatch(int y, int sex) {
        double fromMature = problem.catches()[y][sex];
        double fromAll = problem.catches()[y][sex + FROM_ALL];
        Jet pool = mature[sex];
        spared[sex][y + 1].set(spared[sex][y]);
        if (fromAll > 0) {
            Jet left = second.set(pool)
                    .add(1, immature[sex])
                    .invert()
                    .times(-fromAll)
                    .add(1);
            if (!(left.value() > 0)) {
                return false;
            }
            spared[sex][y + 1].times(left);
            pool.times(left);
        }
        pool.add(-fromMature).times(demography.survival);
        // This year's catch does not touch this year's calves.
        second.set(spared[sex][y + 1]).invert().times(births).store(calves, layout.at(ages + y, sex));
        return pool.value() >= 0;
    }

    /** Sets a jet to the animals of both sexes at an age below maturity, summed over a run of years. */
    Jet young(int age, int from, int to, Jet sum) {
        sum.set(0);
        for (int y = from; y <= to; y++) {
            for (int sex = FEMALE; sex <= MALE; sex++) {
                sum.add(
                        demography.survivorship[age],
                        third.load(calves, layout.at(ages + y - age, sex)).times(spared[sex][y]));
            }
        }
        return sum;
    }
}
