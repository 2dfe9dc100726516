package org.rorqual.internal.model;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.NoCovarianceException;
import org.rorqual.model.Parameter;

/**
 * The parameters that an objective solves in closed form, such as q and sigma. They count in the AIC, and a posterior has
 * them vary. Values are on the working scale, and belong to the model's current point.
 */
public interface ClosedForms {
    ClosedForms NONE = new ClosedForms() {
        @Override
        public List<Parameter> parameters() {
            return List.of();
        }

        @Override
        public void solve(double[] values) {}

        @Override
        public double excess(double[] values, double[] byValues, double[] gradient) {
            return 0;
        }
    };

    /** Each has the name of the model's output that gives its solution. */
    List<Parameter> parameters();

    void solve(double[] values);

    /** Returns how much higher the objective is at these values. Fills its gradient for them, and adds that for the model's parameters. */
    double excess(double[] values, double[] byValues, double[] gradient);

    /** On the natural scale, from the curvature of the excess. Takes the number of the model's own parameters, and the names of any that are held. */
    default double covariance(String first, String second, int others, Set<String> held) {
        List<String> names = parameters().stream().map(Parameter::name).toList();
        if (!names.contains(first) || !names.contains(second) || held.contains(first) || held.contains(second)) {
            return 0;
        }
        int n = names.size();
        double[] values = new double[n];
        solve(values);
        double[] hessian = new double[n * n];
        double[] slopes = new double[n];
        for (int i = 0; i < n; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = values.clone();
                moved[i] += sign * 1e-5;
                excess(moved, slopes, new double[others]);
                for (int j = 0; j < n; j++) {
                    hessian[i * n + j] += sign * slopes[j] / 2e-5;
                }
            }
        }
        Function<String, double[]> gradient = name -> IntStream.range(0, n)
                .mapToDouble(i -> !names.get(i).equals(name)
                        ? 0
                        : parameters().get(i).isLogarithmic() ? Elementary.exp(values[i]) : 1)
                .toArray();
        boolean[] known = new boolean[n];
        held.forEach(name -> known[names.indexOf(name)] = true);
        try {
            return new Covariance(hessian, known).between(gradient.apply(first), gradient.apply(second));
        } catch (NoCovarianceException none) {
            throw new NoResultException(none);
        }
    }
}
