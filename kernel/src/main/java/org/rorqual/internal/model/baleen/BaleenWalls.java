package org.rorqual.internal.model.baleen;

import static org.rorqual.internal.model.baleen.BaleenWorkspace.LOG_K1;
import static org.rorqual.internal.model.baleen.BaleenWorkspace.MSYR;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.baleen.Population.Take;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.walls.Walls;
import org.rorqual.model.Parameter;

/**
 * No catch may exceed its stock. Where M varies, the two ends of z's range and the most births are walls too, and come first;
 * otherwise they are a bound on MSYR.
 */
final class BaleenWalls implements Walls {
    /** For one parameter, a large change and the range to search. */
    private record Span(double scale, double least, double most) {}

    private final BaleenProblem problem;
    private final BaleenWorkspace workspace;
    private final Productivity productivity;
    private final Population population;
    private final int endsOfZ;
    private final int firstTake;
    private final Span[] spans;
    private final int[] controls;
    private final String[] names;
    private final Jet load;
    private final int lastObserved;
    private final int countWithData;
    private boolean early;

    BaleenWalls(
            BaleenProblem problem,
            BaleenWorkspace workspace,
            List<Parameter> parameters,
            Productivity productivity,
            Population population,
            Jet.Space space) {
        this.problem = problem;
        this.workspace = workspace;
        this.productivity = productivity;
        this.population = population;
        endsOfZ = problem.mortality().use() == Use.ESTIMATED
                        && problem.settings().msy().on() != problem.settings().densityDependence()
                ? 2
                : 0;
        firstTake = endsOfZ
                + (problem.mortalityVaries()
                                && Double.isFinite(problem.settings().msy().mostBirths())
                        ? 1
                        : 0);
        spans = IntStream.range(0, parameters.size())
                .mapToObj(i -> span(i, parameters.get(i)))
                .toArray(Span[]::new);
        controls = IntStream.concat(IntStream.of(LOG_K1, MSYR), IntStream.range(LOG_K1 + 1, parameters.size()))
                .filter(i -> !parameters.get(i).name().equals("cv_add"))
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

    private Span span(int index, Parameter parameter) {
        if (index == LOG_K1) {
            // A stock of several times all the catches together is safe from them.
            double caught = Arrays.stream(problem.catches())
                    .flatMapToDouble(Arrays::stream)
                    .sum();
            return new Span(
                    0.5, parameter.start() - 8, Elementary.log(8 * Elementary.exp(parameter.start()) + 3 * caught));
        }
        return switch (parameter.name()) {
            case "M" -> new Span(0.04, 0.005, 0.3);
            case "cv_add" -> new Span(0.2, 0.02, 0.6);
            default -> index == MSYR ? new Span(0.04, 0, parameter.upper()) : new Span(2, 0.1, parameter.upper());
        };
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
        return spans[parameter].scale;
    }

    @Override
    public int[] controls() {
        return controls;
    }

    @Override
    public double least(int parameter) {
        return spans[parameter].least;
    }

    @Override
    public double most(int parameter) {
        return spans[parameter].most;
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
            return "no z gives an MSYL of "
                    + Text.number(problem.settings().msy().level()) + " at this MSYR and M";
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
