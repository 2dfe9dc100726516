package org.rorqual.internal.model.statespace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityAxis;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.resample.ReplicateFitter;
import org.rorqual.internal.fishery.Curve;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.Stop;
import org.rorqual.internal.solve.linear.ChainMatrix;
import org.rorqual.internal.solve.linear.ChainShape;
import org.rorqual.internal.solve.linear.SelectedInverse;
import org.rorqual.internal.solve.marginal.ChainedDensity;
import org.rorqual.internal.solve.marginal.Laplace;
import org.rorqual.internal.solve.marginal.ScoringMinimiser;

/** The fit of the marginal likelihood: its cost, its standard errors, its bounds and its holds. */
class ScoringTest {
    /** Counts the gradients of the Laplace term. */
    private record Counted(ChainedDensity density, int[] gradients) implements ChainedDensity {
        @Override
        public ChainShape hessianShape() {
            return density.hessianShape();
        }

        @Override
        public void fillLinks(double[] x, ChainMatrix hessian) {
            density.fillLinks(x, hessian);
        }

        @Override
        public void fillEdges(double[] x, ChainMatrix hessian) {
            density.fillEdges(x, hessian);
        }

        @Override
        public void addTraceGradient(double[] x, SelectedInverse s, double[] gradient) {
            gradients[0]++;
            density.addTraceGradient(x, s, gradient);
        }

        @Override
        public ChainShape informationShape() {
            return density.informationShape();
        }

        @Override
        public void fillInformation(double[] x, ChainMatrix information) {
            density.fillInformation(x, information);
        }
    }

    private static Refitter fitted(Stocks stock) {
        var refitter = new Refitter(new Formulation(stock.model()));
        assertEquals(Stop.CONVERGED, refitter.refit(null));
        return refitter;
    }

    private static Stocks ofYears(int years) {
        var stock = new Stocks();
        stock.years = years;
        return stock;
    }

    @Test
    void aWarmRefitTakesUnderTenGradients() {
        Refitter source = fitted(ofYears(40));
        var refitter = new Refitter(source.formulation);
        var counted =
                new Counted(refitter.capabilities.find(ChainedDensity.class).orElseThrow(), new int[1]);
        var minimiser = new ScoringMinimiser(new Laplace(refitter, counted), refitter.lower, refitter.upper);
        double[] data = new double[source.formulation.model().observations()];
        int replicates = 20;
        for (int k = 0; k < replicates; k++) {
            source.workspace.simulate(new RandomStream().seek(3, k), data);
            refitter.workspace.observe(data);
            assertEquals(Stop.CONVERGED, minimiser.minimise(refitter, source.x.clone(), null, 1e-6));
        }
        assertTrue(counted.gradients[0] < 10 * replicates, counted.gradients[0] + " gradients");
    }

    /** The joint density's Hessian, with the Laplace term's among the fixed effects, is the precision of all the parameters. */
    @Test
    void standardErrorsAreThoseOfTheDenseHessian() {
        Stocks stock = ofYears(20);
        stock.curve = Curve.RICKER;
        stock.firstAge = 3;
        Refitter at = fitted(stock);
        assertEquals(List.of(), at.onBound());
        int n = at.x.length;
        Laplace laplace = at.terrain.integral().orElseThrow().copy();
        int p = laplace.fixed.length;
        double[] ofTerm = new double[p * p];
        assertTrue(laplace.curvature(at.x, new boolean[n], false, ofTerm));
        double[] dense = new double[n * n];
        at.hessian(at.x, dense);
        double[][] precision = new double[n][];
        Arrays.setAll(precision, i -> Arrays.copyOfRange(dense, i * n, (i + 1) * n));
        for (int i = 0; i < ofTerm.length; i++) {
            precision[i / p][i % p] += ofTerm[i];
        }
        var solver = new LUDecomposition(new Array2DRowRealMatrix(precision)).getSolver();
        Covariance covariance = at.covariance();
        for (String name : List.of("SSB[last]", "Fbar[2000]", "recruits[2009]", "rho_F", "recruitment.b")) {
            NamedQuantity measure = at.formulation.catalog().find(name);
            var gradient = new ArrayRealVector(measure.gradient(at.workspace, at.x));
            double se = Math.sqrt(gradient.dotProduct(solver.solve(gradient)));
            assertEquals(se, at.standardError(measure, covariance), 1e-3 * se, name);
        }
    }

    /** A covariance between two quantities always takes a solve. A ratio reaches several years. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyYearsErrorIsThatOfASolve(boolean holdsAState) {
        Stocks stock = ofYears(20);
        stock.curve = Curve.RICKER;
        stock.firstAge = 3;
        Refitter at = fitted(stock);
        for (int i : holdsAState ? new int[] {0, at.x.length - 2} : new int[0]) {
            at.lower[i] = at.x[i];
            at.upper[i] = at.x[i];
        }
        Covariance covariance = at.covariance();
        var catalog = at.formulation.catalog();
        List<NamedQuantity> measures = new ArrayList<>(catalog.elements(Role.TRAJECTORY));
        Stream.of("rho_F", "Fcurrent", "SSB[last]/SSB[2005]").map(catalog::find).forEach(measures::add);
        for (NamedQuantity measure : measures) {
            double[] gradient = measure.gradient(at.workspace, at.x);
            double se = Math.sqrt(covariance.between(gradient, gradient));
            assertEquals(se, covariance.standardError(gradient), 1e-10 * se, measure.name());
        }
    }

    @Test
    void threadsThatShareACovarianceDrawTheSameBits() {
        Refitter at = fitted(ofYears(20));
        Covariance.Draws draws = at.covariance().draws();
        IntFunction<double[]> draw = key -> {
            double[] x = new double[at.x.length];
            draws.add(1, new SplittableRandom(key), x);
            return x;
        };
        assertArrayEquals(
                IntStream.range(0, 3000).mapToObj(draw).toArray(),
                IntStream.range(0, 3000).parallel().mapToObj(draw).toArray());
    }

    /** At a held minimum, the slope of the joint density plus the Laplace term is a multiple of the quantity's. */
    @ParameterizedTest
    @ValueSource(strings = {"SSB[last]", "Fbar[last]", "SSB[2005]", "recruits[last]"})
    void aHeldQuantityMeetsLagrangesCondition(String name) {
        Refitter at = fitted(ofYears(20));
        double best = at.objective();
        NamedQuantity measure = at.formulation.catalog().find(name);
        QuantityAxis axis = QuantityAxis.of(measure, at, at.covariance());
        Workspace judge = at.formulation.model().evaluator();
        Laplace laplace = at.terrain.integral().orElseThrow().copy();
        for (double z : new double[] {0.1, 2, -3}) {
            at.hold(axis, axis.centre() + z * axis.unit());
            assertEquals(Stop.CONVERGED, at.refit(null));
            assertEquals(z, (axis.position(at) - axis.centre()) / axis.unit(), 1e-4);
            assertEquals(1, (at.objective() - best) / (z * z / 2), 0.15 * Math.abs(z));

            double[] slope = new double[at.x.length];
            double joint = judge.objective(at.x, slope);
            double[] own = measure.gradient(judge, at.x);
            double term = laplace.value(at.x);
            assertEquals(joint + term, at.objective(), 1e-7);
            assertTrue(laplace.differentiate());
            for (int j : laplace.fixed) {
                slope[j] += at.x[j] == at.lower[j] ? -slope[j] : laplace.slope[j];
            }
            double multiplier = Covariance.dot(slope, own) / Covariance.dot(own, own);
            for (int i = 0; i < slope.length; i++) {
                assertEquals(multiplier * own[i], slope[i], 1e-3);
            }
        }
    }

    /** The objective jumps wherever the breakpoint passes a year's SSB. */
    @Test
    void aHockeySticksFitIsAsLowAsAnyWithItsBreakpointHeld() {
        Stocks stock = ofYears(15);
        stock.curve = Curve.HOCKEY_STICK;
        Fit fit = Fitter.fit(new Formulation(stock.model()).withStarts(1), RunControl.quiet(1));
        var held = new Refitter(fit.formulation());
        int b = ((NamedQuantity.OfParameter) fit.formulation().catalog().find("recruitment.b")).index();
        for (int step = -30; step <= 30; step++) {
            held.lower[b] = fit.formulation().start()[b] + 0.03 * step;
            held.upper[b] = held.lower[b];
            held.refit(null);
            assertTrue(fit.best().objective() < held.objective() + 0.005, "step " + step);
        }
    }

    @Test
    void aMedianOfTheStatesHasAStandardErrorButIsNotHeld() {
        Refitter at = fitted(ofYears(20));
        assertTrue(at.standardError(at.formulation.catalog().find("Fmed"), at.covariance()) > 0);
        for (String name : List.of("Fmed", "Fcurrent/Fmed")) {
            var refusal = assertThrows(InputException.class, () -> at.formulation.profiled(name));
            assertTrue(refusal.getMessage().contains("median"), refusal.getMessage());
        }
    }

    @Test
    void anSdThatRunsToZeroEndsOnItsBoundAndLeavesStandardErrors() {
        Stocks stock = ofYears(30);
        stock.survivalSd = 0;
        Refitter at = fitted(stock);
        assertEquals(List.of("sd_N.2"), at.onBound());
        NamedQuantity ssb = at.formulation.catalog().find("SSB[last]");
        double cv = at.standardError(ssb, at.covariance()) / at.value(ssb);
        assertTrue(cv > 0.03 && cv < 0.5, "a CV of " + cv);
    }

    @Test
    void replicatesOfAnSdOnItsBoundAreThoseFromAColdStart() {
        Stocks stock = ofYears(30);
        stock.survivalSd = 0;
        Fit fit = Fitter.fit(new Formulation(stock.model()).withStarts(0), RunControl.quiet(1));
        assertEquals(List.of("sd_N.2"), fit.refitter().onBound());
        var replicator = new ReplicateFitter(fit, false);
        double[] data = new double[fit.formulation().model().observations()];
        for (int k = 0; k < 15; k++) {
            fit.refitter().workspace.simulate(new RandomStream().seek(4, k), data);
            assertEquals("", replicator.refit(data, fit.best(), fit.covariance().factor()));
            var cold = new Refitter(fit.formulation().observing(data));
            assertEquals(Stop.CONVERGED, cold.refit(null));
            assertEquals(cold.objective(), replicator.refitter.objective(), 1e-3);
        }
    }
}
