package org.rorqual.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** The one harness that checks a model's derivatives against central differences. */
public final class Derivatives {
    private static final double STEP = 4e-6;

    // The five-point rule, since the floors bend too sharply for a plain central difference.
    private static final double[] OFFSETS = {-2, -1, 1, 2};
    private static final double[] WEIGHTS = {1, -8, 8, -1};

    /** How far the closed forms are moved off their solutions, where their excess has no slope. */
    private static final double OFF_SOLUTION = 0.01;

    /** How exactly a model computes. */
    public enum Method {
        /** In closed form, with an analytic Hessian. */
        ANALYTIC(1),
        /**
         * By iteration, which leaves more noise in the outputs, with a Hessian from its own differences of the gradient, which
         * leave out fixed parameters.
         */
        ITERATIVE(40);

        /** The noise in an output, as a multiple of its rounding. */
        private final double noise;

        Method(double noise) {
            this.noise = noise;
        }
    }

    private final StockModel model;
    private final Workspace workspace;
    private final double[] x;
    private final int n;

    private Derivatives(StockModel model, double[] x) {
        this.model = model;
        this.x = x;
        workspace = model.evaluator();
        n = x.length;
    }

    private static double scale(Parameter parameter) {
        return parameter.isLogarithmic() || parameter.start() == 0 ? 1 : Math.abs(parameter.start());
    }

    /** The default start, moved at random within the bounds. */
    public static double[] randomPoint(Model model, RandomGenerator random, double spread) {
        return model.parameters().stream()
                .mapToDouble(parameter -> Math.clamp(
                        parameter.start() + spread * random.nextGaussian() * scale(parameter),
                        parameter.lower() + (parameter.lower() < parameter.upper() ? 1e-3 : 0),
                        parameter.upper()))
                .toArray();
    }

    /** Checks a model with an analytic Hessian, all of whose outputs must have values. */
    public static void check(StockModel model, double[] x) {
        assertEquals(List.of(), check(model, x, Method.ANALYTIC), "outputs without a value");
    }

    /**
     * Checks the gradient, the Hessian, and the gradients of the closed forms' excess and of every output: both ends and the
     * middle of each series. Returns the names of the outputs that are NaN at x, and so could not be checked.
     */
    public static List<String> check(StockModel model, double[] x, Method method) {
        var harness = new Derivatives(model, x);
        harness.checkObjective(method);
        harness.checkExcess();
        return harness.checkOutputs(method);
    }

    private String name(int parameter) {
        return model.parameters().get(parameter).name();
    }

    private double step(int parameter) {
        return STEP * scale(model.parameters().get(parameter));
    }

    /** The slope along one parameter of each value of a function. */
    private double[] slopes(int parameter, Function<double[], double[]> function) {
        double[][] values = Arrays.stream(OFFSETS)
                .mapToObj(offset -> {
                    double[] moved = x.clone();
                    moved[parameter] += offset * step(parameter);
                    return function.apply(moved);
                })
                .toArray(double[][]::new);
        double[] slopes = new double[values[0].length];
        for (int point = 0; point < values.length; point++) {
            for (int k = 0; k < slopes.length; k++) {
                slopes[k] += WEIGHTS[point] / (12 * step(parameter)) * values[point][k];
            }
        }
        return slopes;
    }

    /** Moves the model to a point, and returns the gradient there followed by the objective. */
    private double[] standAt(double[] point) {
        double[] gradient = new double[n];
        double value = workspace.objective(point, gradient);
        double[] both = Arrays.copyOf(gradient, n + 1);
        both[n] = value;
        return both;
    }

    private void checkObjective(Method method) {
        double[] hessian = new double[n * n];
        workspace.hessian(x, hessian);
        double[] gradient = standAt(x);
        double value = gradient[n];
        assertTrue(Double.isFinite(value));
        double steepest = Arrays.stream(gradient, 0, n).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < n; i++) {
            double[] slopes = slopes(i, this::standAt);
            assertSlope(gradient[i], slopes[n], (Math.abs(value) + 1000) / step(i), "objective by " + name(i));
            Parameter parameter = model.parameters().get(i);
            for (int j = 0; j < n; j++) {
                String what = "Hessian " + name(i) + ", " + name(j);
                if (method == Method.ANALYTIC) {
                    assertEquals(hessian[j * n + i], hessian[i * n + j], what);
                    if (noise(name(i)) >= noise(name(j))) {
                        assertSlope(hessian[i * n + j], slopes[j], 10 * steepest / step(i), what);
                    }
                } else if (parameter.lower() < parameter.upper()) {
                    assertEquals(slopes[j], hessian[i * n + j], 1e-4 * (1 + Math.abs(slopes[i])), what);
                }
            }
        }
    }

    /** The floors leave rounding noise in the slopes for M and K1, so a pair with one of them is differenced along it. */
    private static int noise(String parameter) {
        return parameter.startsWith("M") ? 2 : parameter.equals("K1") ? 1 : 0;
    }

    private void checkExcess() {
        ClosedForms forms = workspace.capabilities().closedForms();
        double[] closed = new double[forms.parameters().size()];
        if (closed.length == 0
                || !workspace.capabilities().caveats().whyNoLikelihood().isEmpty()) {
            return;
        }
        double size = Math.abs(standAt(x)[n]) + 1;
        forms.solve(closed);
        Arrays.setAll(closed, k -> closed[k] + (k % 2 == 0 ? OFF_SOLUTION : -OFF_SOLUTION));
        double[] gradient = new double[n];
        forms.excess(closed, new double[closed.length], gradient);
        for (int i = 0; i < n; i++) {
            double[] slope = slopes(i, moved -> {
                standAt(moved);
                return new double[] {forms.excess(closed, new double[closed.length], new double[n])};
            });
            assertSlope(gradient[i], slope[0], size / step(i), "excess by " + name(i));
        }
    }

    private List<String> checkOutputs(Method method) {
        List<NamedQuantity> all = outputs();
        standAt(x);
        List<NamedQuantity> undefined = all.stream()
                .filter(output -> Double.isNaN(output.at(workspace, x)))
                .toList();
        List<NamedQuantity> outputs =
                all.stream().filter(output -> !undefined.contains(output)).toList();
        double[] values = values(outputs, x);
        List<double[]> gradients =
                outputs.stream().map(output -> output.gradient(workspace, x)).toList();
        for (int i = 0; i < n; i++) {
            double[] slopes = slopes(i, moved -> values(outputs, moved));
            for (int m = 0; m < slopes.length; m++) {
                assertSlope(
                        gradients.get(m)[i],
                        slopes[m],
                        method.noise * size(values[m]) / step(i),
                        outputs.get(m).name() + " by " + name(i));
            }
        }
        workspace.capabilities().curvedOutputs().ifPresent(curved -> {
            for (int m = 0; m < outputs.size(); m++) {
                checkCurvature(curved, outputs.get(m), values[m], gradients.get(m));
            }
        });
        return undefined.stream().map(NamedQuantity::name).toList();
    }

    private double[] values(List<NamedQuantity> outputs, double[] point) {
        standAt(point);
        return outputs.stream()
                .mapToDouble(output -> output.at(workspace, point))
                .toArray();
    }

    private static double size(double output) {
        return 10 * Math.abs(output) + 1;
    }

    private void checkCurvature(CurvedOutputs curved, NamedQuantity output, double value, double[] gradient) {
        double[] curvature = new double[n * n];
        workspace.hessian(x, new double[n * n]);
        output.addHessian(workspace, curved, x, 1, curvature);
        for (int i = 0; i < n; i++) {
            double[] slopes = slopes(i, moved -> {
                standAt(moved);
                return output.gradient(workspace, moved);
            });
            for (int j = 0; j < n; j++) {
                assertSlope(
                        curvature[i * n + j],
                        slopes[j],
                        (10 * Math.abs(gradient[j]) + size(value)) / step(i),
                        "curvature of " + output.name() + " by " + name(i));
            }
        }
    }

    /** The tolerance is the difference's own error: its truncation, and the rounding of its terms, given as their size over the step. */
    private static void assertSlope(double analytic, double differenced, double rounding, String what) {
        assertEquals(differenced, analytic, 1e-6 * Math.abs(analytic) + 1e-14 * rounding, what);
    }

    private List<NamedQuantity> outputs() {
        String stock = model.quantities().stream().anyMatch(each -> each.name().equals("total")) ? "total" : "SSB";
        List<String> names =
                new ArrayList<>(List.of(stock + "[last]/" + stock + "[last-6]", "trend(" + stock + "[last-9:last])"));
        for (Quantity quantity : model.quantities()) {
            List<Integer> labels = quantity.labels();
            if (quantity.whyNotProfiled().isEmpty()) {
                names.addAll(
                        labels.isEmpty()
                                ? List.of(quantity.name())
                                : Stream.of(0, labels.size() / 2, labels.size() - 1)
                                        .map(i -> quantity.name() + "[" + labels.get(i) + "]")
                                        .toList());
            }
        }
        return names.stream().map(new QuantityCatalog(model)::find).toList();
    }
}
