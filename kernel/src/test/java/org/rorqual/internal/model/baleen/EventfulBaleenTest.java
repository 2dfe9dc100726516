package org.rorqual.internal.model.baleen;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.whale.AtPoint;
import org.rorqual.internal.future.whale.BaleenStock;
import org.rorqual.internal.future.whale.Fleet;
import org.rorqual.internal.future.whale.WhaleOption.Blocks;
import org.rorqual.internal.future.whale.WhaleOption.Plan;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.baleen.TextbookBaleen.Herd;
import org.rorqual.internal.model.capability.OmittedTerms;
import org.rorqual.internal.stock.Survey;

/** A depleted start, die-offs, correlated estimates, a free MSYL and an uncertain scale, in random combinations. */
class EventfulBaleenTest {
    private record Case(BaleenProblem problem, AtPoint at) {
        static Case of(int seed) {
            var random = new SplittableRandom(seed);
            BaleenProblem problem = RandomBaleen.problem(random, 15, List.of(), true);
            StockModel model = Baleen.model(problem).jointDensity();
            return new Case(problem, AtPoint.of(model, Derivatives.randomPoint(model, random, 0.03)));
        }

        double value(Setting setting, String name) {
            return setting.use() == Use.CONSTANT ? setting.value() : at.quantity(name);
        }

        TextbookBaleen textbook() {
            double scale = problem.uncertainCatches().isEmpty() ? 1 : at.quantity("scale.fleet0") / 1.5;
            double[][] catches = IntStream.rangeClosed(0, 70)
                    .mapToObj(y -> y <= 50 ? problem.catches()[y].clone() : new double[] {1.5 * 4, 0, 0, 0})
                    .toArray(double[][]::new);
            Arrays.stream(catches).forEach(row -> row[0] *= scale);
            return new TextbookBaleen(
                    new BaleenProblem(
                            problem.settings(),
                            1970,
                            problem.mortality(),
                            catches,
                            problem.uncertainCatches(),
                            null,
                            List.of(),
                            problem.relativeSeries()),
                    value(problem.mortality(), "M"),
                    at.quantity("A"),
                    at.quantity("z"),
                    value(problem.settings().firstDepletion(), "first_depletion"));
        }

        /** From 1900 to 1970, with 4 mature females landed in each year after 1950. */
        double[] totals() {
            double[] capacity = new double[71];
            Arrays.fill(capacity, at.quantity("K1"));
            return textbook()
                    .project(
                            capacity,
                            _ -> 1,
                            y -> problem.settings().dieOffs().stream()
                                    .filter(event -> event.years().contains(1900 + y))
                                    .mapToDouble(event -> value(event.survival(), "survival." + event.name()))
                                    .reduce(1, (a, b) -> a * b))
                    .stream()
                    .mapToDouble(sexes -> sexes[0].fromAgeOne() + sexes[1].fromAgeOne())
                    .toArray();
        }

        RealMatrix covariance() {
            List<Survey> surveys = problem.surveys();
            RealMatrix covariance = MatrixUtils.createRealIdentityMatrix(6)
                    .scalarMultiply(0.04 + Math.pow(value(problem.settings().cvAdd(), "cv_add"), 2));
            problem.settings().correlations().forEach(pair -> {
                covariance.setEntry(surveys.indexOf(pair.one()), surveys.indexOf(pair.other()), 0.04 * pair.value());
                covariance.setEntry(surveys.indexOf(pair.other()), surveys.indexOf(pair.one()), 0.04 * pair.value());
            });
            return covariance;
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void derivativesMatchFiniteDifferences(int seed) {
        Case run = Case.of(seed);
        Derivatives.check(run.at.model(), run.at.x());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theFitAndItsProjectionMatchTheTextbook(int seed) {
        Case run = Case.of(seed);
        double[] totals = run.totals();
        for (int y = 0; y <= 50; y++) {
            assertEquals(1, run.at.quantity("total[" + (1900 + y) + "]") / totals[y], 1e-6);
        }
        assertEquals(
                1,
                run.at.quantity("lowest") / Arrays.stream(totals, 0, 51).min().orElseThrow(),
                1e-6);
        TextbookBaleen textbook = run.textbook();
        Herd fastest = textbook.growing(0);
        assertEquals(Math.exp(-textbook.mortality()) / fastest.immature()[1] - 1, run.at.quantity("rmax"), 1e-8);

        BaleenSpecification settings = run.problem.settings();
        var fleet = new Fleet(0, "fleet0", false, 1, 1.5);
        var outlook = run.at.outlook(
                new BaleenStock(
                        1900,
                        1950,
                        settings.maturity().ogive(),
                        settings.maturity().byAge(),
                        settings.cappedBirths(),
                        settings.densityDependence() == Part.AGES_1_PLUS,
                        List.of(fleet),
                        run.problem.catches(),
                        run.problem.uncertainCatches()),
                new Plan(List.of(new Blocks(new Fleet.Use(fleet, 1, ""), new int[1], new double[] {4}))),
                1951,
                1970);
        Paths paths =
                outlook.projector(8, 0).run(outlook.options().getFirst().rules().apply(8));
        for (int y = 51; y <= 70; y++) {
            assertEquals(1, paths.at("total", 1900 + y, 5) / totals[y], 1e-8);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFreeMsylIsWhereTheYieldIsHighest(int seed) {
        Case run = Case.of(seed);
        TextbookBaleen textbook = run.textbook();
        Part on = run.problem.settings().msy().on();
        double msyr = run.at.quantity(on.msyrName);
        Herd unfished = textbook.steady(1, 0, 0);
        double[] levels = DoubleStream.of(0.999, 1, 1.001)
                .map(near -> {
                    Herd fished =
                            on == Part.MATURE ? textbook.steady(1, near * msyr, 0) : textbook.steady(1, 0, near * msyr);
                    return textbook.equilibriumCalves(unfished, fished)
                            * (on == Part.MATURE
                                    ? fished.adults() / unfished.adults()
                                    : fished.fromAgeOne() / unfished.fromAgeOne());
                })
                .toArray();
        assertEquals(run.value(run.problem.settings().msy().level(), "msyl"), levels[1], 1e-7);
        assertEquals(0.999 * levels[0], 1.001 * levels[2], 1e-7);
    }

    static IntStream surveyed() {
        return seeds().filter(seed -> !Case.of(seed).problem.surveys().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("surveyed")
    void theSurveyTermIsMultivariateNormal(int seed) {
        Case run = Case.of(seed);
        var factors = new LUDecomposition(run.covariance());
        RealMatrix precision = factors.getSolver().getInverse();
        RealVector ratios = MatrixUtils.createRealVector(run.problem.surveys().stream()
                .mapToDouble(survey -> Math.log(survey.estimate() / run.at.quantity("total[" + survey.year() + "]")))
                .toArray());
        RealVector relative = MatrixUtils.createRealVector(new double[] {0, 0, 0, 1, 1, 1});
        double logQ = precision.operate(relative).dotProduct(ratios)
                / precision.operate(relative).dotProduct(relative);
        RealVector residuals = ratios.subtract(relative.mapMultiply(logQ));
        double squares = precision.operate(residuals).dotProduct(residuals);
        assertEquals(Math.exp(logQ), run.at.quantity("q"), 1e-10);
        assertEquals(Math.sqrt(squares / 6), run.at.quantity("sdsr"), 1e-10);
        double[] components = new double[run.at.model().components().size()];
        run.at.best().components(components);
        assertEquals(
                squares / 2 + Math.log(factors.getDeterminant()) / 2 - 6 * Math.log(0.2),
                components[components.length - 1]
                        + run.at
                                .best()
                                .capabilities()
                                .find(OmittedTerms.class)
                                .orElseThrow()
                                .omittedTerms(),
                1e-9);
    }

    @Test
    void simulatedEstimatesHaveTheirCovariance() {
        Case run = seeds().mapToObj(Case::of)
                .filter(own -> !own.problem.settings().correlations().isEmpty())
                .findFirst()
                .orElseThrow();
        var random = new SplittableRandom(1);
        double[] data = new double[run.at.model().observations()];
        double[][] draws = new double[10_000][];
        Arrays.setAll(draws, _ -> {
            run.at.best().simulate(random, data);
            return Arrays.copyOfRange(data, data.length - 6, data.length);
        });
        assertEquals(
                0,
                new Covariance(draws)
                        .getCovarianceMatrix()
                        .subtract(run.covariance())
                        .getFrobeniusNorm(),
                0.005);
    }
}
