package org.rorqual.internal.analysis.sample;

import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.Text;
import org.rorqual.model.Parameter;

/**
 * One thing that the sampler draws: a free parameter, or one that the objective solves in closed form.
 *
 * @param index among the model's parameters; those of the closed forms follow
 * @param prior null where the density is flat on the working scale, as for a random effect
 * @param given whether the prior is the user's, and not the uniform between the parameter's bounds
 * @param lower the bounds that the parameter and its prior share, on the working scale
 */
public record Unknown(
        int index, Parameter parameter, @Nullable Prior prior, boolean given, double lower, double upper) {
    public String name() {
        return parameter.name();
    }

    /** A bound on the natural scale. */
    static double natural(Parameter parameter, double bound) {
        return Double.isFinite(bound) ? parameter.toNatural(bound) : bound < 0 && parameter.isLogarithmic() ? 0 : bound;
    }

    static Unknown of(int index, Parameter parameter, @Nullable Prior prior, boolean given) {
        if (prior == null) {
            return new Unknown(index, parameter, null, false, parameter.lower(), parameter.upper());
        }
        double lower = Math.max(parameter.lower(), working(parameter, prior.least()));
        double upper = Math.min(parameter.upper(), working(parameter, prior.most()));
        InputException.require(
                lower < upper,
                "the prior on " + parameter.name() + ", " + prior.describe() + ", has no value within its bounds, "
                        + Text.number(natural(parameter, parameter.lower())) + " to "
                        + Text.number(natural(parameter, parameter.upper())));
        return new Unknown(index, parameter, prior, given, lower, upper);
    }

    private static double working(Parameter parameter, double value) {
        return parameter.isLogarithmic() && value <= 0 ? Double.NEGATIVE_INFINITY : parameter.toWorking(value);
    }

    /** The prior's negative log density on the working scale, whose derivative is added to the gradient. */
    double cost(double working, double[] gradient) {
        if (prior == null) {
            return 0;
        }
        double value = parameter.toNatural(working);
        gradient[index] += parameter.isLogarithmic() ? prior.slope(value) * value - 1 : prior.slope(value);
        return prior.cost(value) - (parameter.isLogarithmic() ? working : 0);
    }
}
