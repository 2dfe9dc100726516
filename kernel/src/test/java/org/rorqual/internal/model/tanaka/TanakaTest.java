package org.rorqual.internal.model.tanaka;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.math.Draws;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Trend;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Variance;

class TanakaTest {
    private static final double MORTALITY = 0.06;
    private static final double GROWTH = 0.02;

    /** Table 1 of Tanaka et al. (2006), whose LL is rounded to two decimals. */
    @ParameterizedTest
    @CsvSource({
        "39.76,-11.88,16,5",
        "36.15,-12.26,16,4",
        "37.45,-12.91,16,4",
        "34.34,-13.17,16,3",
        "56.66,-25.87,16,2",
        "15.71,-1.86,8,3",
        "13.10,-3.35,8,2",
        "10.20,-1.90,8,2",
        "9.41,-3.37,8,1"
    })
    void correctedAicGivesThePublishedValues(double published, double logLikelihood, int n, int p) {
        assertEquals(published, Tanaka.correctedAic(logLikelihood, n, p), 0.015);
    }

    /** A growing stock in two strata and two school sizes. Lone animals are younger, and the sexes are unequal. */
    private static TanakaProblem simulate(RandomGenerator random, Trend trend) {
        List<List<Cell>> rounds = new ArrayList<>();
        for (int round = 0; round < 8; round++) {
            List<Cell> cells = new ArrayList<>();
            for (int cell = 0; cell < 4; cell++) {
                int year = 1990 + 2 * round + cell / 2;
                double[][] aged = new double[2][150];
                double[] both = new double[300];
                for (int age = 1; age < 150; age++) {
                    double alone = age < 8 ? 0.6 : 0.3;
                    both[age] = Math.exp(GROWTH * (year - 1990) - (MORTALITY + GROWTH) * age)
                            * (cell % 2 == 0 ? alone : 1 - alone)
                            * (1 + cell / 2)
                            * 1000;
                    both[150 + age] = 0.7 * both[age];
                }
                double abundance = Arrays.stream(both).sum();
                Draws.multinomial(random, 120, both, 0, 1, 300);
                System.arraycopy(both, 0, aged[0], 0, 150);
                System.arraycopy(both, 150, aged[1], 0, 150);
                cells.add(new Cell(cell / 2, year, abundance * Math.exp(0.25 * random.nextGaussian()), 0.25, aged));
            }
            rounds.add(cells);
        }
        return new TanakaProblem(
                new TanakaSpecification(2, List.of("east", "west"), List.of(10), List.of(trend), 200), rounds);
    }

    @Test
    @Tag("long")
    void recoversMortalityWithAStandardErrorThatMatchesTheSpread() {
        var random = new RandomStream().seek(3, 0);
        List<Fit.Estimate> estimates = Stream.generate(() -> {
                    Fit fitted = Fitter.fit(
                            new Formulation(model(simulate(random, new Trend(true, Variance.NONE)))),
                            RunControl.quiet(1));
                    return fitted.estimate(fitted.formulation().catalog().find("M"), fitted.refitter());
                })
                .limit(300)
                .toList();
        var spread =
                new Spread(estimates.stream().mapToDouble(Fit.Estimate::value).toArray());
        assertEquals(MORTALITY, spread.mean(), 3 * spread.sd() / Math.sqrt(300));
        assertEquals(
                1,
                estimates.stream().mapToDouble(Fit.Estimate::se).average().orElseThrow() / spread.sd(),
                3 / Math.sqrt(2 * 300));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theBootstrapHasTheSpreadOfTheStandardErrorEvenIfRIsZero(boolean freeRate) {
        Fit fitted = Fitter.fit(
                new Formulation(model(simulate(new RandomStream().seek(4, 0), new Trend(freeRate, Variance.NONE)))),
                RunControl.quiet(1));
        var bootstrap = new Bootstrap(fitted, 1, false);
        int column = bootstrap.layout().columns().indexOf("M");
        var spread = new Spread(IntStream.range(0, 2000)
                .mapToObj(bootstrap.worker())
                .mapToDouble(row -> row.values()[column])
                .toArray());
        assertEquals(
                1,
                spread.sd()
                        / fitted.estimate(fitted.formulation().catalog().find("M"), fitted.refitter())
                                .se(),
                0.1);
    }

    @Test
    void matchesTheTextbook() {
        TanakaProblem problem = simulate(new RandomStream().seek(5, 0), new Trend(true, Variance.COMMON));
        StockModel model = model(problem);
        double[] x = {9.9, 10.6, 0.01, 0.04};
        double logLikelihood = 0;
        double[][] older = new double[8][2];
        for (int round = 0; round < 8; round++) {
            List<Cell> cells = problem.rounds().get(round);
            for (int stratum = 0; stratum < 2; stratum++) {
                double a = cells.get(2 * stratum).estimate();
                double b = cells.get(2 * stratum + 1).estimate();
                double variance = 0.0625 * (a * a + b * b) / ((a + b) * (a + b)) + x[3];
                logLikelihood -= Math.log(2 * Math.PI * variance) / 2
                        + Math.pow(Math.log(a + b) - x[stratum] - x[2] * (2 * round + stratum), 2) / (2 * variance);
            }
            for (Cell cell : cells) {
                for (int i = 0; i < 2; i++) {
                    int from = 10 + 2 * i;
                    older[round][i] += Arrays.stream(cell.aged())
                                    .mapToDouble(
                                            sex -> Arrays.stream(sex).skip(from).sum())
                                    .sum()
                            / 120
                            * cell.estimate()
                            / cells.stream().mapToDouble(Cell::estimate).sum();
                }
            }
        }
        Workspace workspace = model.evaluator();
        assertEquals(-logLikelihood, workspace.objective(x, new double[4]), 1e-10);
        double expected = IntStream.range(0, 7)
                .mapToDouble(round -> Math.log(older[round][0] / older[round + 1][1]) / 2)
                .average()
                .orElseThrow();
        assertEquals(expected - x[2], new QuantityCatalog(model).find("M").at(workspace, x), 1e-12);
    }

    @Test
    void derivativesMatchFiniteDifferences() {
        var random = new RandomStream().seek(6, 0);
        for (Variance variance : Variance.values()) {
            StockModel model = model(simulate(random, new Trend(true, variance)));
            Derivatives.check(model, Derivatives.randomPoint(model, random, 0.1));
        }
    }

    private static StockModel model(TanakaProblem problem) {
        return Tanaka.model(problem, Fitter::estimates);
    }
}
