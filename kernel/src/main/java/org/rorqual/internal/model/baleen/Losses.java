package org.rorqual.internal.model.baleen;

import static org.rorqual.internal.model.baleen.BaleenProblem.FEMALE;
import static org.rorqual.internal.model.baleen.BaleenProblem.FROM_ALL;
import static org.rorqual.internal.model.baleen.BaleenProblem.MALE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.baleen.BaleenSpecification.DieOff;

/** The die-offs and the catches at the current point. Years count from the first. */
final class Losses {
    private final BaleenProblem problem;
    private final BaleenParameters parameters;
    private final List<DieOff> events;
    private final Jet[] survival;
    // By year, the die-offs that strike in it.
    private final int[][] striking;
    // By uncertain fleet: its catches, and its scale over the file's.
    private final List<String> fleets;
    private final double[][][] catches;
    private final Jet[] rescaled;
    private final Jet term;

    Losses(BaleenProblem problem, BaleenParameters parameters, Jet.Space space) {
        this.problem = problem;
        this.parameters = parameters;
        events = problem.settings().dieOffs();
        survival = space.jets(events.size());
        striking = new int[problem.years()][];
        Arrays.setAll(
                striking, y -> striking(problem.settings().firstYear() + y).toArray());
        fleets = List.copyOf(problem.uncertainCatches().keySet());
        catches = problem.uncertainCatches().values().toArray(double[][][]::new);
        rescaled = space.jets(catches.length);
        term = space.jet();
    }

    private IntStream striking(int year) {
        return IntStream.range(0, events.size())
                .filter(i -> events.get(i).years().contains(year));
    }

    void set(double[] x) {
        for (int i = 0; i < survival.length; i++) {
            parameters.survivals.get(i).at(x, survival[i]);
        }
        for (int i = 0; i < rescaled.length; i++) {
            parameters
                    .scales
                    .get(i)
                    .at(x, rescaled[i])
                    .times(1 / parameters.scales.get(i).value());
        }
    }

    /** Whether the sexes have the same catches at every point. */
    boolean treatsSexesAlike() {
        return Stream.concat(Stream.<double[][]>of(problem.catches()), Arrays.stream(catches))
                .flatMap(Arrays::stream)
                .allMatch(row -> row[FEMALE] == row[MALE] && row[FROM_ALL + FEMALE] == row[FROM_ALL + MALE]);
    }

    boolean strikes(int y) {
        return striking[y].length > 0;
    }

    void strike(int y, Herd herd) {
        for (int event : striking[y]) {
            herd.thin(survival[event]);
        }
    }

    /** Sets a jet to the share of a stock that one column of a year's catches takes; NaN if there is no stock. */
    void share(int y, int column, Jet stock, Jet share) {
        double caught = problem.catches()[y][column];
        if (!(caught > 0 && stock.value() > 0)) {
            share.set(caught > 0 ? Double.NaN : 0);
        } else if (catches.length == 0) {
            share.setRatio(caught, stock);
        } else {
            term.set(caught);
            for (int i = 0; i < catches.length; i++) {
                term.add(-catches[i][y][column]).add(catches[i][y][column], rescaled[i]);
            }
            share.setRatio(1, stock).times(term);
        }
    }

    /** The share of the stock that the die-offs of any calendar year leave. */
    double spared(int year) {
        return events.isEmpty()
                ? 1
                : striking(year).mapToDouble(i -> survival[i].value()).reduce(1, (a, b) -> a * b);
    }

    double rescaled(String fleet) {
        return fleets.contains(fleet) ? rescaled[fleets.indexOf(fleet)].value() : 1;
    }
}
