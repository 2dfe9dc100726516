package org.rorqual.internal.model.baleen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.model.BruteForce;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.model.baleen.TextbookBaleen.Herd;
import org.rorqual.internal.solve.walls.Walls;
import org.rorqual.internal.stock.Survey;

class BaleenTest {
    private static final List<List<Integer>> CHANGES =
            List.of(List.of(), List.of(1905, 1930), List.of(1900, 1920, 1935, 1960));

    /** A random problem, evaluated at a random point. */
    private record Case(BaleenProblem problem, StockModel model, Workspace workspace, double[] x, double objective) {
        static Case of(int seed, double catchSize, List<Integer> changes) {
            var random = new SplittableRandom(seed);
            BaleenProblem problem = RandomBaleen.problem(random, catchSize, changes);
            StockModel model = Baleen.model(problem);
            double[] x = Derivatives.randomPoint(model, random, 0.2);
            Workspace workspace = model.evaluator();
            return new Case(problem, model, workspace, x, workspace.objective(x, new double[x.length]));
        }

        double value(String name) {
            return new QuantityCatalog(model).find(name).at(workspace, x);
        }

        TextbookBaleen textbook() {
            return new TextbookBaleen(problem, setting(problem.mortality(), "M"), value("A"), value("z"), 1);
        }

        double setting(Setting setting, String name) {
            return setting.use() == Use.CONSTANT ? setting.value() : value(name);
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 48);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void matchesTheTextbook(int seed) {
        Case run = Case.of(seed, 40, CHANGES.get(seed % 3));
        List<Integer> knots = run.problem.settings().capacityYears();
        double[] capacity = new double[51];
        for (int y = 0; y <= 50; y++) {
            capacity[y] = run.value("K1");
            for (int i = 1; i < knots.size(); i++) {
                double power = i == 1 ? run.problem.settings().beta() : 1;
                double from = Math.pow(knots.get(i - 1) - 1900, power);
                capacity[y] += (run.value("K" + (i + 1)) - run.value("K" + i))
                        * Math.clamp((Math.pow(y, power) - from) / (Math.pow(knots.get(i) - 1900, power) - from), 0, 1);
            }
        }
        List<Herd[]> years = run.textbook().project(capacity);
        ToDoubleFunction<Integer> total = year -> Arrays.stream(years.get(year - 1900))
                .mapToDouble(Herd::fromAgeOne)
                .sum();
        // The rounded corner of the birth function moves births by less than a millionth.
        for (int year = 1900; year <= 1950; year += 10) {
            assertEquals(1, run.value("total[" + year + "]") / total.applyAsDouble(year), 1e-6);
            assertEquals(
                    years.get(year - 1900)[0].adults() / capacity[year - 1900],
                    run.value("depletion[" + year + "]"),
                    1e-6);
        }
        assertEquals(
                2 * (1 + run.value("A")) / run.textbook().steady(1, 0, 0).adults(), run.value("most_births"), 1e-6);
        assertEquals(recruitmentTerm(run.problem.recruitment(), years) + surveyTerm(run, total), run.objective, 1e-4);
    }

    @Test
    void wallsAfterTheLastDataGetTheirCurvatureWhenAsked() {
        int checked = 0;
        for (int seed = 0; seed < 12; seed++) {
            Case run = Case.of(seed, 40, List.of());
            Walls walls = run.workspace.capabilities().walled().orElseThrow().walls();
            int last = walls.count() - 1;
            int n = run.x.length;
            run.workspace.hessian(run.x, new double[n * n]);
            double curvature = walls.curvedLoad(last).second(1, 1);
            double difference = 0;
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = run.x.clone();
                moved[1] += sign * 1e-6;
                run.workspace.objective(moved, new double[n]);
                difference += sign * walls.load(last).first(1) / 2e-6;
            }
            assertEquals(difference, curvature, 1e-6 * (1 + Math.abs(difference)));
            checked += Math.abs(curvature) > 1e-3 ? 1 : 0;
        }
        assertTrue(checked > 6);
    }

    private static double recruitmentTerm(BaleenProblem.RecruitmentSeries series, List<Herd[]> years) {
        if (series == null) {
            return 0;
        }
        int n = series.years().length;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            int y = series.years()[i] - 1900;
            squares += Math.pow(
                    series.numbers()[i]
                            - years.subList(y - series.halfWidth(), y + series.halfWidth() + 1).stream()
                                    .flatMap(Arrays::stream)
                                    .mapToDouble(herd -> herd.immature()[2])
                                    .sum(),
                    2);
        }
        return n * Math.log(Math.sqrt(squares / n)) + n / 2.0;
    }

    private static double surveyTerm(Case run, ToDoubleFunction<Integer> total) {
        List<Survey> surveys = run.problem.surveys();
        double variance = 0.04 + Math.pow(run.setting(run.problem.settings().cvAdd(), "cv_add"), 2);
        double widening =
                run.problem.settings().cvAdd().use() == Use.ESTIMATED ? Math.log(Math.sqrt(variance) / 0.2) : 0;
        ToDoubleFunction<Survey> logRatio = survey -> Math.log(survey.estimate() / total.applyAsDouble(survey.year()));
        double logQ = surveys.stream().skip(3).mapToDouble(logRatio).average().orElse(0);
        return surveys.stream()
                .mapToDouble(survey -> Math.pow(
                                        logRatio.applyAsDouble(survey)
                                                - (survey.series().equals("relative") ? logQ : 0),
                                        2)
                                / (2 * variance)
                        + widening)
                .sum();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void derivativesMatchFiniteDifferences(int seed) {
        Case run = Case.of(seed, 40, CHANGES.get(seed % 3));
        Derivatives.check(run.model, run.x);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
    void maximisingYieldReturnsBothMsyrsAndTheMsylThatWasPutIn(int seed) {
        Case run = Case.of(seed, 0, List.of());
        TextbookBaleen textbook = run.textbook();
        Herd unfished = textbook.steady(1, 0, 0);
        for (Part part : Part.values()) {
            ToDoubleFunction<Herd> size = part == Part.MATURE ? Herd::adults : Herd::fromAgeOne;
            DoubleUnaryOperator level = rate -> {
                Herd fished = part == Part.MATURE ? textbook.steady(1, rate, 0) : textbook.steady(1, 0, rate);
                return textbook.equilibriumCalves(unfished, fished)
                        * size.applyAsDouble(fished)
                        / size.applyAsDouble(unfished);
            };
            double msyr = BruteForce.maximum(rate -> rate * level.applyAsDouble(rate), 0.3);
            assertEquals(run.value(part.msyrName), msyr, 1e-6);
            if (part == run.problem.settings().msy().on()) {
                assertEquals(run.problem.settings().msy().level().value(), level.applyAsDouble(msyr), 1e-5);
                double capacity = 2 * run.value("K1") * size.applyAsDouble(unfished) / unfished.adults();
                assertEquals(1, run.value("MSY") / (msyr * level.applyAsDouble(msyr) * capacity), 1e-7);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anUnexploitedStockStaysAtK(int seed) {
        assertEquals(1, Case.of(seed, 0, List.of()).value("depletion[1950]"), 1e-12);
    }

    @Test
    void aCatchLargerThanTheStockIsInfeasibleAndTheFitBacksAway() {
        Case run = Case.of(1, 2000, List.of());
        assertEquals(Double.POSITIVE_INFINITY, run.objective);
        Fit fitted = Fitter.fit(new Formulation(run.model), RunControl.quiet(1));
        assertTrue(Double.isFinite(fitted.best().objective()) && fitted.best().x()[1] > run.x[1]);
    }
}
