package org.rorqual.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** The one harness that checks a model's derivatives against central differences. */
public final class Derivatives {
    private static final double STEP = 4e-6;

    // The five-point rule, since the floors bend too sharply for a plain central difference.
    private static final double[] OFFSETS = {-2, -1, 1, 2};
    private static final double[] WEIGHTS = {1, -8, 8, -1};

    private Derivatives() {}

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

    /** Checks the gradient, the Hessian, and the gradient of every output: both ends and the middle of each series. */
    public static void check(StockModel model, double[] x) {
        Workspace workspace = model.evaluator();
        int n = x.length;
        double[] hessian = new double[n * n];
        double[] gradient = new double[n];
        workspace.hessian(x, hessian);
        double value = workspace.objective(x, gradient);
        assertTrue(Double.isFinite(value));
        List<NamedQuantity> measures = measures(model);
        List<double[]> curvatures = workspace.walls() == null ? List.of() : curvatures(workspace, measures, x);
        List<double[]> gradients =
                measures.stream().map(measure -> measure.gradient(workspace, x)).toList();
        double[] sizes = measures.stream()
                .mapToDouble(measure -> 10 * Math.abs(measure.at(workspace, x)) + 1)
                .toArray();
        double steepest = Arrays.stream(gradient).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < n; i++) {
            double step = STEP * scale(model.parameters().get(i));
            double objectiveSlope = 0;
            double[] gradientSlopes = new double[n];
            double[][] outputCurvatures = new double[curvatures.size()][n];
            double[] outputSlopes = new double[measures.size()];
            for (int point = 0; point < OFFSETS.length; point++) {
                double[] moved = x.clone();
                double[] there = new double[n];
                double weight = WEIGHTS[point] / (12 * step);
                moved[i] += OFFSETS[point] * step;
                objectiveSlope += weight * workspace.objective(moved, there);
                Arrays.setAll(gradientSlopes, j -> gradientSlopes[j] + weight * there[j]);
                Arrays.setAll(
                        outputSlopes,
                        m -> outputSlopes[m] + weight * measures.get(m).at(workspace, moved));
                for (int m = 0; m < curvatures.size(); m++) {
                    measures.get(m).at(workspace, moved, weight, outputCurvatures[m]);
                }
            }
            String name = model.parameters().get(i).name();
            assertSlope(gradient[i], objectiveSlope, (Math.abs(value) + 1000) / step, "objective by " + name);
            // The floors leave rounding noise in the slopes for M and K1, so a pair with one of them is differenced
            // along it.
            for (int j = 0; j < n; j++) {
                assertEquals(hessian[j * n + i], hessian[i * n + j]);
                if (noise(name) >= noise(model.parameters().get(j).name())) {
                    assertSlope(
                            hessian[i * n + j],
                            gradientSlopes[j],
                            10 * steepest / step,
                            "Hessian " + name + ", " + model.parameters().get(j).name());
                }
            }
            for (int m = 0; m < measures.size(); m++) {
                assertSlope(
                        gradients.get(m)[i],
                        outputSlopes[m],
                        sizes[m] / step,
                        measures.get(m).name() + " by " + name);
                for (int j = 0; m < curvatures.size() && j < n; j++) {
                    assertSlope(
                            curvatures.get(m)[i * n + j],
                            outputCurvatures[m][j],
                            (10 * Math.abs(gradients.get(m)[j]) + sizes[m]) / step,
                            "curvature of " + measures.get(m).name() + " by " + name);
                }
            }
        }
    }

    private static int noise(String parameter) {
        return parameter.startsWith("M") ? 2 : parameter.equals("K1") ? 1 : 0;
    }

    /** The outputs of a model with walls have second derivatives too. */
    private static List<double[]> curvatures(Workspace workspace, List<NamedQuantity> measures, double[] x) {
        workspace.hessian(x, new double[x.length * x.length]);
        return measures.stream()
                .map(measure -> {
                    double[] curvature = new double[x.length * x.length];
                    measure.addHessian(workspace, x, 1, curvature);
                    return curvature;
                })
                .toList();
    }

    /** The tolerance is the difference's own error: its truncation, and the rounding of its terms, given as their size over the step. */
    private static void assertSlope(double analytic, double differenced, double rounding, String what) {
        assertEquals(differenced, analytic, 1e-6 * Math.abs(analytic) + 1e-14 * rounding, what);
    }

    private static List<NamedQuantity> measures(StockModel model) {
        var catalog = new QuantityCatalog(model);
        List<String> names = new ArrayList<>(List.of("total[last]/total[last-6]", "trend(total[last-9:last])"));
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
        return names.stream().map(catalog::find).toList();
    }
}
