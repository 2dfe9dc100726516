package org.rorqual.internal.model.vpa;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.model.Derivatives;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.solve.Straightening;

class StraighteningTest {
    private static final double STEP = 1e-7;

    /** The objective with a term {@code sum (tilt x)^2 / 2} of its own, as under a hold. */
    private record Bent(Workspace workspace, Straightening coordinates, double tilt) {
        double at(double[] y, double[] gradient) {
            double[] x = new double[y.length];
            double value = coordinates.forward(y, x, gradient);
            double sum = value;
            for (int i = 0; i < x.length; i++) {
                sum += tilt * tilt * x[i] * x[i] / 2;
                gradient[i] += tilt * tilt * x[i];
            }
            coordinates.backward(gradient);
            assertEquals(workspace.objective(x, new double[x.length]), value, "the plain pass has the same bits");
            return sum;
        }
    }

    private static double[] moved(double[] y, double t, double[] way) {
        return IntStream.range(0, y.length).mapToDouble(i -> y[i] + t * way[i]).toArray();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }

    @Test
    void derivativesMatchFiniteDifferences() {
        long bent = IntStream.range(0, 60).filter(StraighteningTest::check).count();
        assertTrue(bent >= 15, bent + " problems had tight cohorts");
    }

    private static boolean check(int seed) {
        var random = new SplittableRandom(seed);
        StockModel model = Vpa.model(RandomVpa.problem(random, seed % 4 == 3 ? 3 : 1));
        Workspace workspace = model.evaluator();
        double[] centre = Derivatives.randomPoint(model, random, 0.1);
        int n = centre.length;
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        int held = random.nextInt(3);
        lower[held] = centre[held];
        upper[held] = centre[held];
        double[] plain = new double[n];
        workspace.objective(centre, plain);
        Straightening coordinates = workspace.capabilities().straightening().orElse(null);
        if (coordinates == null || !coordinates.centre(centre, lower, upper)) {
            return false;
        }
        double[] hessian = new double[n * n];
        coordinates.straightHessians(plain);
        workspace.hessian(centre, hessian);
        coordinates.plainHessians();

        var bent = new Bent(workspace, coordinates, 0);
        double[] gradient = new double[n];
        bent.at(centre, gradient);
        assertArrayEquals(plain, gradient, 1e-9 * largest(plain), "at the centre, seed " + seed);

        double[] way = random.doubles(n, -1, 1).toArray();
        double[] ahead = new double[n];
        double[] behind = new double[n];
        bent.at(moved(centre, STEP, way), ahead);
        bent.at(moved(centre, -STEP, way), behind);
        double[] product = IntStream.range(0, n)
                .mapToDouble(i -> IntStream.range(0, n)
                        .mapToDouble(j -> hessian[i * n + j] * way[j])
                        .sum())
                .toArray();
        for (int i = 0; i < n; i++) {
            assertEquals((ahead[i] - behind[i]) / (2 * STEP), product[i], 1e-6 * largest(product), "seed " + seed);
        }

        double[] y = moved(centre, 0.01, way);
        double[] x = new double[n];
        coordinates.forward(y, x, gradient);
        assertEquals(y[held], x[held]);
        bent = new Bent(workspace, coordinates, 2);
        bent.at(y, gradient);
        for (int i = 0; i < n; i++) {
            double[] unit = new double[n];
            unit[i] = 1;
            double rise = bent.at(moved(y, STEP, unit), ahead) - bent.at(moved(y, -STEP, unit), behind);
            assertEquals(rise / (2 * STEP), gradient[i], 1e-6 * largest(gradient), "seed " + seed);
        }

        workspace.objective(x, gradient);
        coordinates.shiftTo(x);
        coordinates.forward(x, y, gradient);
        assertArrayEquals(x, y, 1e-10, "shifted, seed " + seed);
        return true;
    }
}
