package org.rorqual.internal.model;

import java.util.List;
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
}
