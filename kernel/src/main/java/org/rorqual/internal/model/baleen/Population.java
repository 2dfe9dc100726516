package org.rorqual.internal.model.baleen;

import static org.rorqual.internal.model.baleen.BaleenProblem.FEMALE;
import static org.rorqual.internal.model.baleen.BaleenProblem.FROM_ALL;
import static org.rorqual.internal.model.baleen.BaleenProblem.MALE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.PellaTomlinson;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.simd.Thinning;
import org.rorqual.internal.simd.Workload;
import org.rorqual.internal.stock.Survey;

/**
 * The two-sex projection from an equilibrium at K1, or from the {@link StableAges} at a first depletion.
 * Each year, P mature females give birth to {@code P / w(0)} times
 * {@link Births} calves of each sex; then each {@link Herd} loses its catch and ages.
 */
final class Population {
    /** The catch of one sex in one year, and the share of the most exposed animals that it takes: f + m. */
    record Take(int year, int sex, Jet share) {}

    /** By year, before the catch: mature females, and all aged 1 and over. */
    final Jet[] females;

    final Jet[] total;
    /** In order of time. */
    final Take[] takes;

    final Births births;
    final Losses losses;
    /** The calves of the first year, over those at K. */
    final Jet firstCalves;
    /** How many takes the last projection came to. */
    int reached;
    /** By year, a function that is zero on the corner of the birth function. */
    final Jet[] corners;

    private final BaleenProblem problem;
    private final Productivity productivity;
    private final CapacityCurve capacity;
    private final BaleenParameters parameters;
    private final StableAges stable;
    private final Jet.Space space;
    // Sexes with the same catches are the same, and are projected once.
    private final Herd[] herds;
    // The years before the first catch, die-off or change of K, which leave the equilibrium as it is.
    private final int atRest;
    private final int youngAge;
    private final Jet[] young;
    private final Jet calvesPerFemale;
    private final Jet dependentPerK;
    private final Jet room;
    private final Jet calves;
    private final Jet fromAll;
    private final Jet fromMature;

    Population(
            BaleenProblem problem,
            BaleenParameters parameters,
            Productivity productivity,
            CapacityCurve capacity,
            Jet.Space space) {
        this.problem = problem;
        this.productivity = productivity;
        this.capacity = capacity;
        this.space = space;
        births = new Births(problem.settings().cappedBirths(), productivity, space);
        this.parameters = parameters;
        losses = new Losses(problem, parameters, space);
        stable = new StableAges(problem.settings().maturity(), productivity, space);
        firstCalves = space.jet().set(1);
        herds = new Herd[losses.treatsSexesAlike() ? 1 : 2];
        Arrays.setAll(herds, _ -> new Herd(problem.settings().maturity(), problem.years(), space));
        List<Take> listed = new ArrayList<>();
        for (int y = 0; y < problem.years(); y++) {
            for (int sex = 0; sex < herds.length; sex++) {
                if (problem.catches()[y][sex] + problem.catches()[y][FROM_ALL + sex] > 0) {
                    listed.add(new Take(y, sex, space.jet()));
                }
            }
        }
        takes = listed.toArray(Take[]::new);
        atRest = (int) IntStream.range(0, takes.length == 0 ? problem.years() : takes[0].year())
                .takeWhile(y -> capacity.byYear[y].equals(capacity.levels[0])
                        && !losses.strikes(y)
                        && !problem.settings().startsDepleted())
                .count();
        youngAge = problem.recruitment() == null ? 1 : problem.recruitment().age();
        females = space.jets(problem.years());
        total = space.jets(problem.years());
        corners = space.jets(problem.years());
        young = space.jets(problem.years());
        calvesPerFemale = space.jet(productivity.survival.isConstant());
        dependentPerK = space.jet(productivity.survival.isConstant());
        room = space.jet();
        calves = space.jet();
        fromAll = space.jet();
        fromMature = space.jet();
    }

    /**
     * Projects to a year, counted from the first. A catch that slightly exceeds its stock does not stop it, so that a
     * solver can see both sides of that wall.
     *
     * @param lastCurved the last year that needs second derivatives
     * @return whether every catch was within its stock
     */
    boolean project(double[] x, int lastYear, int lastCurved) {
        int order = space.order();
        losses.set(x);
        start(x);
        boolean feasible = run(lastYear, lastCurved);
        space.setOrder(order);
        return feasible;
    }

    private boolean run(int lastYear, int lastCurved) {
        reached = 0;
        // A year's jets cost about as much as a hundred cells of a grid.
        Thinning thinning = Dispatch.kernelsFor(Workload.HERDS, 100 * (lastYear + 1)).thinning;
        boolean feasible = true;
        for (int y = 0; y <= lastYear; y++) {
            if (y == lastCurved + 1) {
                space.setOrder(Math.min(1, space.order()));
            }
            if (y > 0 && y < atRest) {
                females[y].set(females[0]);
                total[y].set(total[0]);
                young[y].set(young[0]);
                corners[y].set(corners[0]);
                continue;
            }
            females[y].set(herds[FEMALE].mature);
            if (herds.length == 1) {
                total[y].setScaled(2, herds[FEMALE].fromAgeOne);
                herds[FEMALE].at(youngAge, 2, young[y]);
            } else {
                total[y].setSum(herds[FEMALE].fromAgeOne, 1, herds[MALE].fromAgeOne);
                herds[FEMALE].at(youngAge, 1, young[y]).add(1, herds[MALE].at(youngAge, 1, calves));
            }
            if (!(females[y].value() > 0 && total[y].value() > 0)) {
                return false;
            }
            giveBirth(y);
            for (int sex = 0; y >= atRest && sex < herds.length; sex++) {
                double share = takeCatch(y, sex, thinning);
                if (!(share >= 0 && share < 1.2)) {
                    return false;
                }
                feasible &= share <= 1;
            }
        }
        return feasible;
    }

    private void start(double[] x) {
        Jet mature = productivity.perCalf(Part.MATURE);
        Jet all = productivity.perCalf(Part.AGES_1_PLUS);
        calvesPerFemale.set(mature).invert();
        dependentPerK.set(all).times(calvesPerFemale).times(2);
        calves.set(capacity.levels[0]).times(calvesPerFemale);
        if (problem.settings().startsDepleted()) {
            parameters.firstDepletion.at(x, firstCalves);
            stable.set(PellaTomlinson.response(
                    room.setLog(1, firstCalves), productivity.resilience, productivity.compensation));
            Part dependent = problem.settings().densityDependence();
            firstCalves.times(productivity.perCalf(dependent)).times(room.setRatio(1, stable.perCalf(dependent)));
            calves.times(firstCalves);
            mature = stable.perCalf(Part.MATURE);
            all = stable.perCalf(Part.AGES_1_PLUS);
        }
        for (Herd herd : herds) {
            herd.start(calves, productivity.survival, firstRatio(), mature, all);
        }
    }

    /** In the first year, each age over the one before. */
    Jet firstRatio() {
        return problem.settings().startsDepleted() ? stable.ratio : productivity.survival;
    }

    /** The least total of any year. */
    Jet lowest() {
        Jet lowest = total[0];
        for (Jet own : total) {
            lowest = own.value() < lowest.value() ? own : lowest;
        }
        return lowest;
    }

    private void giveBirth(int y) {
        if (problem.settings().densityDependence() == Part.MATURE) {
            room.setRatio(1, females[y]);
        } else {
            room.setRatio(1, total[y]).times(dependentPerK);
        }
        calves.setProduct(births.perFemale(room.times(capacity.byYear[y]), corners[y]), females[y])
                .times(calvesPerFemale);
    }

    /** The first year that lies on a corner of the birth function, or -1. Needs first derivatives. */
    int cornerYear() {
        for (int y = 0; y < corners.length; y++) {
            // A stock that has come to rest at K is also within the rounding, but stays there whatever the parameters.
            for (int i = 0; births.rounds(corners[y].value()) && i < space.variables(); i++) {
                if (Math.abs(corners[y].first(i)) > 1e-3) {
                    return y;
                }
            }
        }
        return -1;
    }

    /** Advances one sex, and returns the share of its most exposed animals that was caught; NaN if there were none. */
    private double takeCatch(int y, int sex, Thinning thinning) {
        Herd herd = herds[sex];
        double share = 0;
        if (problem.catches()[y][FROM_ALL + sex] + problem.catches()[y][sex] > 0) {
            losses.share(y, FROM_ALL + sex, herd.fromAgeOne, fromAll);
            losses.share(y, sex, herd.mature, fromMature);
            share = fromAll.value() + fromMature.value();
            if (share > 0) {
                takes[reached++].share.setSum(fromAll, 1, fromMature);
            }
            herd.hunt(fromAll, fromMature, productivity.survival);
        } else {
            herd.spare(productivity.survival);
        }
        herd.advance(productivity.survival, calves, thinning);
        losses.strike(y, herd);
        return share;
    }

    /** Sets a jet to the animals of both sexes at the age of the recruitment series, or 1, summed over a run of years. */
    Jet young(int from, int to, Jet sum) {
        sum.set(0);
        for (int y = from; y <= to; y++) {
            sum.add(1, young[y]);
        }
        return sum;
    }

    /** The last year that the likelihood reads, counted from the first. */
    int lastObserved() {
        RecruitmentSeries series = problem.recruitment();
        IntStream summed = series == null
                ? IntStream.empty()
                : Arrays.stream(series.years()).map(year -> year + series.halfWidth());
        int first = problem.settings().firstYear();
        return IntStream.concat(problem.surveys().stream().mapToInt(Survey::year), summed)
                        .max()
                        .orElse(first)
                - first;
    }

    /** The animals that a take is from, as in "the mature females". */
    String describe(Take take) {
        String sex = herds.length == 1 ? "animals" : take.sex == FEMALE ? "females" : "males";
        return problem.catches()[take.year][take.sex] > 0 ? "the mature " + sex : "the " + sex + " aged 1 and over";
    }
}
