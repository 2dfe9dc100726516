package org.rorqual.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.model.Parameter;

/**
 * The covariances of {@link ClosedForms} on the natural scale, from the curvature of their excess. They are worked out together,
 * and kept until the solutions move.
 */
public final class ClosedFormCovariance implements SolvedOutputs.Covariances {
    private static final double STEP = 1e-5;

    private final ClosedForms forms;
    private final List<Parameter> parameters;
    private final int others;
    private final Map<String, Integer> places = new HashMap<>();
    private double[] solvedAt = {};
    private Set<String> heldThen = Set.of();
    private double[][] covariances = {};

    /** Takes the number of the model's own parameters. */
    public ClosedFormCovariance(ClosedForms forms, int others) {
        this.forms = forms;
        this.others = others;
        parameters = forms.parameters();
        parameters.forEach(parameter -> places.put(parameter.name(), places.size()));
    }

    @Override
    public double between(String first, String second, Set<String> held) {
        Integer i = places.get(first);
        Integer j = places.get(second);
        if (i == null || j == null || held.contains(first) || held.contains(second)) {
            return 0;
        }
        double[] values = new double[parameters.size()];
        forms.solve(values);
        if (!Arrays.equals(values, solvedAt) || !held.equals(heldThen)) {
            covariances = compute(values, held);
            solvedAt = values;
            heldThen = Set.copyOf(held);
        }
        return covariances[i][j];
    }

    private double[][] compute(double[] values, Set<String> held) {
        int n = values.length;
        double[] hessian = new double[n * n];
        double[] slopes = new double[n];
        double[][] gradients = new double[n][n];
        boolean[] known = new boolean[n];
        for (int i = 0; i < n; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = values.clone();
                moved[i] += sign * STEP;
                forms.excess(moved, slopes, new double[others]);
                for (int j = 0; j < n; j++) {
                    hessian[i * n + j] += sign * slopes[j] / (2 * STEP);
                }
            }
            gradients[i][i] = parameters.get(i).isLogarithmic() ? Elementary.exp(values[i]) : 1;
            known[i] = held.contains(parameters.get(i).name());
        }
        try {
            return new Covariance(hessian, known).among(gradients);
        } catch (NoCovarianceException none) {
            throw new NoResultException(none);
        }
    }
}
