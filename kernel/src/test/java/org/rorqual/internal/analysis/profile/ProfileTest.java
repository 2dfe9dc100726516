package org.rorqual.internal.analysis.profile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.profile.Profile.End;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.math.Normal;
import org.rorqual.internal.model.StockModel;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** Profiles of small functions whose answers are known. */
class ProfileTest {
    /** A function of two parameters, given as jets, with the quantity {@code sum}. */
    private record Toy(Parameter first, Parameter second, BiFunction<Jet, Jet, Jet> function) implements Model {
        @Override
        public String name() {
            return "toy";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(first, second);
        }

        @Override
        public List<Quantity> quantities() {
            return List.of(Quantity.scalar("sum"));
        }

        @Override
        public Evaluator evaluator() {
            var space = new Jet.Space(2);
            Jet sum = space.jet();
            Function<double[], Jet> at = x -> {
                sum.setVariable(0, x[0]).add(1, space.jet().setVariable(1, x[1]));
                return function.apply(
                        space.jet().setVariable(0, x[0]), space.jet().setVariable(1, x[1]));
            };
            return new Evaluator() {
                @Override
                public double objective(double[] x, double[] gradient) {
                    Arrays.fill(gradient, 0);
                    return at.apply(x).report(1, gradient);
                }

                @Override
                public void hessian(double[] x, double[] hessian) {
                    Jet value = at.apply(x);
                    Arrays.setAll(hessian, i -> value.second(i / 2, i % 2));
                }

                @Override
                public double quantity(int index, int element, double weight, double[] gradient) {
                    return sum.report(weight, gradient);
                }
            };
        }

        /** Admits the optima whose b is at most some value. */
        Fit fit(int starts, double mostB, int threads) {
            var searching = new Formulation.Searching(starts, Map.of("b", new double[] {-1e9, mostB}));
            var wishes = new Formulation.Wishes(Map.of(), List.of(), searching, List.of(), Map.of(), true);
            return Fitter.fit(new Formulation(StockModel.of(this), wishes), RunControl.quiet(threads));
        }

        Profile profile(String... names) {
            return profile(1e9, names);
        }

        Profile profile(double mostB, String... names) {
            return Profiler.profile(
                    fit(Formulation.DEFAULT_STARTS, mostB, 2),
                    new Profiler.Request(List.of(names), 21, 0.95),
                    RunControl.quiet(2),
                    Ledger.inMemory());
        }
    }

    private static final Parameter A = Parameter.real("a", 1);
    private static final Parameter B = Parameter.real("b", 1);

    private static Jet bowl(Jet a, Jet b) {
        return a.times(a).add(1, b.times(b)).times(0.5);
    }

    /** Two wells in a, near 1 and -1; the tilt decides which is lower. */
    private static Jet wells(Jet a, Jet b, double tilt) {
        b.times(b).add(tilt, a);
        return b.add(1, a.times(a).add(-1).times(a));
    }

    @Test
    void aSearchEndsOnceItsStartsAgreeWhateverTheThreads() {
        var bowl = new Toy(A.searchedOver(-2, 2), B, ProfileTest::bowl);
        assertEquals(16, bowl.fit(100, 1e9, 4).ends().size());
        assertEquals(100, bowl.fit(800, 1e9, 4).ends().size());
        // Half of the starts reach the better well, and there are two optima for it to be reached 16 times for.
        var wells = new Toy(A.searchedOver(-2, 2), B, (a, b) -> wells(a, b, 0.1));
        List<Double> alone =
                wells.fit(100, 1e9, 1).ends().stream().map(end -> end.x()[0]).toList();
        assertEquals(32, alone.stream().filter(a -> a < 0).count());
        assertEquals(
                alone,
                wells.fit(100, 1e9, 8).ends().stream().map(end -> end.x()[0]).toList());
    }

    @Test
    void aSearchThatFindsOnlySetAsideOptimaUsesEveryStart() {
        assertEquals(
                100,
                new Toy(A.searchedOver(-2, 2), B, ProfileTest::bowl)
                        .fit(100, -1, 2)
                        .ends()
                        .size());
    }

    /** The well at b = 1 is the lower, and tilts so that it stays under the level where the well at b = -1 has left it. */
    @Test
    void aSetAsideOptimumMovesNoLimit() {
        var toy = new Toy(A, Parameter.real("b", -1).searchedOver(-2, 2), (a, b) -> {
            double wide = b.value() > 0 ? 0.1 : 0.5;
            double deep = b.value() > 0 ? -1 : 0;
            return b.times(b).add(-1).times(b).times(20).add(wide, a.times(a)).add(deep);
        });
        Profile profile = toy.profile(0, "a");
        assertEquals(Normal.Z_95, profile.intervals().getFirst().upper().limit(), 1e-5);
        assertEquals(List.of(), profile.warnings());
        assertTrue(profile.points().stream().allMatch(point -> point.objective() > -1e-9));
    }

    /** Along the profile b is a, so it leaves what is admitted at a = 1. Those points reach no further than the branch does. */
    @Test
    void aBranchThatBecomesSetAsideUnderTheLevelIsFollowedAndSaidToBe() {
        Profile profile = new Toy(A, B, (a, b) -> {
                    b.add(-1, a);
                    return bowl(a, b);
                })
                .profile(1, "a");
        assertEquals(Normal.Z_95, profile.intervals().getFirst().upper().limit(), 1e-5);
        assertEquals(1, profile.warnings().size());
        assertTrue(profile.warnings().getFirst().contains("upper limit of a is a point that a fit would set aside"));
        profile.points()
                .forEach(point -> assertEquals(point.values()[0] * point.values()[0] / 2, point.objective(), 1e-9));
    }

    @Test
    void aDerivedQuantityHasItsNormalLimits() {
        Profile.Interval interval =
                new Toy(A, B, ProfileTest::bowl).profile("sum").intervals().getFirst();
        assertEquals(-Normal.Z_95 * Math.sqrt(2), interval.lower().limit(), 1e-5);
        assertEquals(Normal.Z_95 * Math.sqrt(2), interval.upper().limit(), 1e-5);
    }

    @Test
    void aBoundOrAFlatRidgeEndsTheIntervalAndIsSaid() {
        Profile bounded = new Toy(A.within(-1, 9), B, ProfileTest::bowl).profile("a");
        assertEquals(
                new Profile.Side(End.BOUND, -1), bounded.intervals().getFirst().lower());
        assertTrue(bounded.warnings().getFirst().contains("bound"));
        Profile ridge = new Toy(A, B, (a, b) -> bowl(a.times(a).add(1).invert().add(-1), b)).profile("a");
        assertEquals(End.FLAT, ridge.intervals().getFirst().upper().end());
        assertEquals(Double.NaN, ridge.intervals().getFirst().upper().limit());
    }

    @Test
    void aRiseOverAMillionTimesTheEstimateAwayIsNoLimit() {
        Profile ridge = new Toy(Parameter.positive("a", 1), B, (a, b) -> {
                    Jet wall = new Jet.Space(2).jet().add(1, a).add(-14.5).exp();
                    return wall.add(1, b.times(b)).add(-1, a.times(a).add(1).invert());
                })
                .profile("a");
        assertEquals(End.FLAT, ridge.intervals().getFirst().upper().end());
    }

    @Test
    void aBetterOptimumRestartsTheProfile() {
        Profile profile = new Toy(A, B, (a, b) -> wells(a, b, 0.3)).profile("a");
        assertTrue(profile.fitted().best().x()[0] < -1);
        assertTrue(profile.warnings().getFirst().contains("better optimum"));
        assertTrue(profile.points().stream()
                .allMatch(point -> point.objective() >= profile.fitted().best().objective() - 1e-9));
    }

    @Test
    void theIntervalReachesARivalBeyondARidge() {
        Profile profile =
                new Toy(A.searchedOver(-2, 2), B, (a, b) -> wells(a, b, 0.1).times(5)).profile("a");
        assertTrue(profile.intervals().getFirst().lower().limit() < -1
                && profile.intervals().getFirst().upper().limit() > 1);
        assertTrue(profile.warnings().getFirst().contains("gap"));
    }

    @Test
    void aPointThatCannotBeFittedIsFlaggedAndSpoilsNoOther() {
        Profile profile = new Toy(
                        A, B, (a, b) -> Math.abs(a.value() - 2.1) < 0.1 ? a.set(Double.POSITIVE_INFINITY) : bowl(a, b))
                .profile("a");
        for (Profile.Point point : profile.points()) {
            double a = point.values()[0];
            assertEquals(Math.abs(a - 2.1) < 0.1 ? Double.NaN : a * a / 2, point.objective(), 1e-9);
        }
        assertTrue(profile.warnings().getFirst().contains("points did not converge"));
    }

    @Test
    void theTableStopsWhereTheModelDoes() {
        Profile profile =
                new Toy(A, B, (a, b) -> a.value() > 2.1 ? a.set(Double.POSITIVE_INFINITY) : bowl(a, b)).profile("a");
        assertEquals(List.of(), profile.warnings());
        assertEquals(2.05, profile.points().getLast().values()[0], 0.05);
    }

    @Test
    void aJumpOverTheLevelIsNoLimit() {
        Profile profile = new Toy(A, B, (a, b) -> {
                    double step = a.value() > 1.5 ? 5 : 0;
                    return bowl(a, b).add(step);
                })
                .profile("a");
        Profile.Side upper = profile.intervals().getFirst().upper();
        assertEquals(End.JUMP, upper.end());
        assertEquals(1.5, upper.value(), 1e-6);
        assertEquals(Double.NaN, upper.limit());
        assertTrue(profile.warnings().getFirst().contains("jumps over the level"));
    }

    /** A narrow well lies between the first crossing, at 1.96, and the edge of the table. No search looks for it. */
    @Test
    void aPointUnderTheLevelBeyondACrossingMovesTheLimit() {
        Profile profile = new Toy(A, B, (a, b) -> {
                    double u = (a.value() - 2.17) / 0.05;
                    double well = -1.5 * Math.exp(-u * u);
                    double at = a.value();
                    return a.apply(at * at / 2 + well, at - 40 * u * well, 1 + (1600 * u * u - 800) * well)
                            .add(0.5, b.times(b));
                })
                .profile("a");
        double limit = profile.intervals().getFirst().upper().limit();
        assertTrue(limit > 2.17);
        assertEquals(Fit.RISE_95, limit * limit / 2 - 1.5 * Math.exp(-Math.pow((limit - 2.17) / 0.05, 2)), 1e-5);
    }

    @Test
    void theContourOfABowlIsAClosedCircle() {
        List<Profile.Point> points =
                new Toy(A, B, ProfileTest::bowl).profile("a", "b").points();
        double[] axis = points.stream()
                .limit(21)
                .mapToDouble(point -> point.values()[1])
                .toArray();
        double[][] heights = IntStream.range(0, 21)
                .mapToObj(i -> points.subList(21 * i, 21 * i + 21).stream()
                        .mapToDouble(Profile.Point::objective)
                        .toArray())
                .toArray(double[][]::new);
        List<List<double[]>> lines = Contours.at(Widening.NONE.rise(0.95, 2), axis, axis, heights);
        assertEquals(1, lines.size());
        assertArrayEquals(lines.getFirst().getFirst(), lines.getFirst().getLast());
        lines.getFirst().forEach(point -> assertEquals(Math.sqrt(5.991), Math.hypot(point[0], point[1]), 0.01));
    }

    @Test
    void anEstimateThatHasRunToZeroStillHasItsUpperLimit() {
        Profile profile =
                new Toy(Parameter.positive("a", 1), B, (a, b) -> a.exp().add(0.5, b.times(b))).profile("a");
        assertEquals(End.FLAT, profile.intervals().getFirst().lower().end());
        assertEquals(Fit.RISE_95, profile.intervals().getFirst().upper().limit(), 1e-5);
    }
}
