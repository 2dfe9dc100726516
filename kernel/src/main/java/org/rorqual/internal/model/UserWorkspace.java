package org.rorqual.internal.model;

import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** The workspace of a model that implements only the public interface. */
final class UserWorkspace extends Workspace {
    private final Model model;
    private final Evaluator evaluator;

    UserWorkspace(Model model) {
        this.model = model;
        Evaluator own = model.evaluator();
        evaluator = own;
        for (Parameter parameter : model.parameters()) {
            if (parameter.isNuisance()) {
                registry.addRandom(parameter);
            } else {
                registry.add(parameter);
            }
        }
        List<Quantity> quantities = model.quantities();
        for (int i = 0; i < quantities.size(); i++) {
            int index = i;
            registry.output(
                    quantities.get(i),
                    quantities.get(i).labels().isEmpty() ? Role.ESTIMATE : Role.TRAJECTORY,
                    (element, weight, gradient) -> own.quantity(index, element, weight, gradient));
        }
    }

    @Override
    public double objective(double[] x, double[] gradient) {
        return evaluator.objective(x, gradient);
    }

    @Override
    public void hessian(double[] x, double[] hessian) {
        evaluator.hessian(x, hessian);
    }

    @Override
    public void components(double[] values) {
        evaluator.components(values);
    }

    @Override
    public void simulate(RandomGenerator random, double[] observations) {
        evaluator.simulate(random, observations);
    }

    @Override
    public void observe(double[] observations) {
        evaluator.observe(observations);
    }

    @Override
    public List<String> componentNames() {
        return model.components();
    }

    @Override
    public int observations() {
        return model.observations();
    }
}
