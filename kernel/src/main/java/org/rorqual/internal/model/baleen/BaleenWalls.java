package org.rorqual.internal.model.baleen;

import static org.rorqual.internal.model.baleen.BaleenParameters.LOG_K1;
import static org.rorqual.internal.model.baleen.BaleenParameters.MSYR;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.Population.Take;
import org.rorqual.internal.solve.walls.Walls;

/**
 * No catch may exceed its stock. Where M or MSYL varies, the two ends of z's range and the most births are walls too, and come first;
 * otherwise they are a bound on MSYR.
 */
final class BaleenWalls implements Walls {
    private final BaleenProblem problem;
    private final BaleenWorkspace workspace;
    private final Productivity productivity;
    private final Population population;
    private final int endsOfZ;
    private final int firstTake;
    private final List<BaleenParameters.Span> spans;
    private final int[] controls;
    private final String[] names;
    private final Jet load;
    private final int lastObserved;
    private final int countWithData;
    private boolean early;

    BaleenWalls(
            BaleenProblem problem,
            BaleenWorkspace workspace,
            BaleenParameters parameters,
            Productivity productivity,
            Population population,
            Jet.Space space) {
        this.problem = problem;
        this.workspace = workspace;
        this.productivity = productivity;
        this.population = population;
        endsOfZ = problem.settings().msy().level().estimated()
                        || (problem.mortality().estimated()
                                && problem.settings().msy().on()
                                        != problem.settings().densityDependence())
                ? 2
                : 0;
        firstTake = endsOfZ
                + (problem.limitsVary()
                                && Double.isFinite(problem.settings().msy().mostBirths())
                        ? 1
                        : 0);
        spans = parameters.spans;
        controls = IntStream.concat(IntStream.of(LOG_K1, MSYR), IntStream.range(LOG_K1 + 1, spans.size()))
                .filter(i -> i != parameters.cvAdd.index())
                .toArray();
        names = IntStream.range(0, firstTake + population.takes.length)
                .mapToObj(wall -> wall < endsOfZ ? "z" : wall < firstTake ? "births_max" : "the catch of " + year(wall))
                .toArray(String[]::new);
        load = space.jet();
        lastObserved = population.lastObserved();
        countWithData = firstTake
                + (int) Arrays.stream(population.takes)
                        .filter(take -> take.year() <= lastObserved)
                        .count();
    }

    private int year(int wall) {
        return problem.settings().firstYear() + population.takes[wall - firstTake].year();
    }

    @Override
    public int count() {
        return early ? countWithData : names.length;
    }

    @Override
    public void endWithData(boolean early) {
        this.early = early;
        workspace.forget();
    }

    /** The last year to project, counted from the first. */
    int lastYear() {
        return early ? lastObserved : problem.years() - 1;
    }

    @Override
    public Jet load(int wall) {
        if (wall >= firstTake) {
            return population.takes[wall - firstTake].share();
        }
        if (wall >= endsOfZ) {
            return productivity
                    .mostBirths(load)
                    .times(1 / problem.settings().msy().mostBirths());
        }
        load.set(productivity.compensation);
        return wall == 0
                ? load.times(1 / Productivity.MOST_COMPENSATION)
                : load.invert().times(Productivity.LEAST_COMPENSATION);
    }

    @Override
    public Jet curvedLoad(int wall) {
        if (wall >= firstTake) {
            workspace.curveUntil(population.takes[wall - firstTake].year());
        }
        return load(wall);
    }

    private boolean allowZ() {
        return endsOfZ == 0 || (load(0).value() <= 1 && load(1).value() <= 1);
    }

    /** Whether z and the births are within their walls. */
    boolean allowProductivity() {
        return allowZ() && (firstTake == endsOfZ || load(endsOfZ).value() <= 1);
    }

    @Override
    public boolean probe(double[] x, int wall) {
        workspace.project(x, 1, wall < firstTake ? -1 : population.takes[wall - firstTake].year());
        return Double.isFinite(productivity.resilience.value()) && wall < firstTake + population.reached;
    }

    @Override
    public double value(double[] x) {
        return workspace.evaluate(x, 0);
    }

    @Override
    public double scale(int parameter) {
        return spans.get(parameter).scale();
    }

    @Override
    public int[] controls() {
        return controls;
    }

    @Override
    public double least(int parameter) {
        return spans.get(parameter).least();
    }

    @Override
    public double most(int parameter) {
        return spans.get(parameter).most();
    }

    /** A stock that grows from a small share of K fits about as well under any larger K, and MSYL trades against MSYR. */
    @Override
    public boolean hasRidge() {
        return problem.settings().firstDepletion().estimated()
                || problem.settings().msy().level().estimated();
    }

    @Override
    public int corners() {
        return lastYear() + 1;
    }

    @Override
    public Jet corner(int index) {
        return population.corners[index];
    }

    @Override
    public void roundCorners(double width) {
        population.births.width = Math.max(width, Births.SHARP);
        workspace.forget();
    }

    @Override
    public String name(int wall) {
        return names[wall];
    }

    @Override
    public String describe(int wall) {
        if (wall >= endsOfZ && wall < firstTake) {
            return "most_births is at births_max";
        }
        return wall < firstTake
                ? "z is at the end of its range, " + Text.number(productivity.compensation.value())
                : name(wall) + " takes all of " + population.describe(population.takes[wall - firstTake])
                        + ", and with fewer the catches exceed the stock";
    }

    @Override
    public String breach() {
        if (!Double.isFinite(productivity.resilience.value()) || !allowZ()) {
            return "no z gives an MSYL of " + Text.number(productivity.level.value()) + " at this MSYR and M";
        }
        if (!allowProductivity()) {
            return "this MSYR and M need more calves from each mature female than births_max allows";
        }
        for (int i = 0; i < population.takes.length; i++) {
            Take take = population.takes[i];
            if (i >= population.reached || take.share().value() > 1) {
                return "the catches exceed the stock: " + name(firstTake + i) + " is more than all of "
                        + population.describe(take);
            }
        }
        return "the stock dies out";
    }
}
