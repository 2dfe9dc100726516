package org.rorqual.internal.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.math.Jet;
import org.rorqual.internal.model.capability.CurvedOutputs;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;
import org.rorqual.model.Quantity.Range;

/** Collects a model's parameters and outputs while its parts are constructed. */
public final class Registry {
    /** Computes an output as {@link Evaluator#quantity} does. */
    @FunctionalInterface
    public interface Formula {
        double at(int element, double weight, double @Nullable [] gradient);

        /** An output that is a jet in all of the parameters. */
        static CurvedFormula of(IntFunction<Jet> output) {
            return new CurvedFormula() {
                @Override
                public double at(int element, double weight, double @Nullable [] gradient) {
                    return output.apply(element).report(weight, gradient);
                }

                @Override
                public void addHessian(int element, double weight, double[] hessian) {
                    output.apply(element).addHessian(weight, hessian);
                }
            };
        }
    }

    /** One that has second derivatives too. */
    public interface CurvedFormula extends Formula {
        /** After a Hessian, adds {@code weight} times them. */
        void addHessian(int element, double weight, double[] hessian);
    }

    /** An output that counts as a constant, and so has neither slope nor curvature. */
    private record Flat(DoubleSupplier value) implements CurvedFormula {
        @Override
        public double at(int element, double weight, double @Nullable [] gradient) {
            return value.getAsDouble();
        }

        @Override
        public void addHessian(int element, double weight, double[] hessian) {}
    }

    /** Where an output is shown. */
    public enum Role {
        /** A scalar, listed among the estimates. */
        ESTIMATE,
        /** A scalar that describes the fit and not the stock, so it has no true value. */
        DIAGNOSTIC,
        /** A series by year that gets bootstrap bands and is overlaid in comparisons. */
        TRAJECTORY,
        /** A series that only a fit tabulates. */
        DETAIL,
        /** Shown only when a user names it. */
        HIDDEN
    }

    /** A weight that is solved, between two limits, so that a quantity of the refitted model meets a target. The last field says whether the quantity rises with the weight. */
    public record Calibration(
            String name, int weight, double lower, double upper, String quantity, double target, boolean rising) {}

    /** An output that the objective solves for, such as q. {@code hold} sets it on its working scale, and NaN frees it. */
    record Solved(Parameter parameter, DoubleConsumer hold) {}

    final Map<String, Solved> solved = new HashMap<>();
    final List<Parameter> parameters = new ArrayList<>();
    final BitSet random = new BitSet();
    final BitSet dispersions = new BitSet();
    final BitSet openEnded = new BitSet();
    final Map<Integer, String> boundBy = new HashMap<>();
    final Map<String, String> unheld = new HashMap<>();
    final List<Quantity> quantities = new ArrayList<>();
    final List<Role> roles = new ArrayList<>();
    final List<Formula> formulas = new ArrayList<>();
    final List<Calibration> calibrations = new ArrayList<>();

    /** Adds a parameter and returns its index. */
    public int add(Parameter parameter) {
        parameters.add(parameter);
        return parameters.size() - 1;
    }

    /** Adds a random effect, which is a nuisance parameter of a penalised likelihood, and returns its index. */
    public int addRandom(Parameter parameter) {
        random.set(size());
        return add(parameter.asNuisance());
    }

    /** Adds an SD or a concentration, which the joint density alone would run to a limit. */
    public int addDispersion(Parameter parameter) {
        dispersions.set(size());
        return add(parameter);
    }

    /** Says that a parameter's upper bound only stands for infinity, so that it is no limit for a prior. */
    public void markOpenEnded(int parameter) {
        openEnded.set(parameter);
    }

    /** Says why an output that has a standard error still cannot be profiled or fixed. */
    public void markUnheld(String output, String reason) {
        unheld.put(output, reason);
    }

    /** Names the key that sets a parameter's upper bound. */
    public void markBoundBy(int parameter, String key) {
        boundBy.put(parameter, key);
    }

    /** Adds a parameter, held at {@code fixed} unless that is null. */
    public int add(Parameter parameter, @Nullable Double fixed) {
        return add(fixed == null ? parameter : parameter.within(fixed, fixed));
    }

    public List<Parameter> parameters() {
        return List.copyOf(parameters);
    }

    /** The number of parameters so far, and so the index of the next. */
    public int size() {
        return parameters.size();
    }

    public void estimate(String name, Formula formula) {
        output(Quantity.scalar(name), Role.ESTIMATE, formula);
    }

    public void estimate(String name, Range range, Formula formula) {
        output(Quantity.scalar(name).within(range), Role.ESTIMATE, formula);
    }

    public void diagnostic(String name, Formula formula) {
        output(Quantity.scalar(name), Role.DIAGNOSTIC, formula);
    }

    /** A diagnostic that is only the objective in other units, so that it has no slope at the optimum to hold it by. */
    public void restatement(String name, DoubleSupplier value) {
        output(
                Quantity.scalar(name).notProfiled("it restates a term of the objective"),
                Role.DIAGNOSTIC,
                new Flat(value));
    }

    /** A weight of the objective. It describes the fit, and does not vary with the parameters. */
    public void weight(String name, String reason, DoubleSupplier value) {
        output(Quantity.scalar(name).notProfiled(reason), Role.DIAGNOSTIC, new Flat(value));
    }

    /** An estimate that does not vary with the parameters. */
    public void constant(String name, String reason, DoubleSupplier value) {
        output(Quantity.scalar(name).notProfiled(reason), Role.ESTIMATE, new Flat(value));
    }

    public void series(String name, List<Integer> labels, Role role, Formula formula) {
        output(Quantity.series(name, labels), role, formula);
    }

    public void output(Quantity quantity, Role role, Formula formula) {
        quantities.add(quantity);
        roles.add(role);
        formulas.add(formula);
    }

    /** Says how an output that is solved in closed form can be held at another value. The model then offers {@link SolvedOutputs}. */
    public void holdable(Parameter parameter, DoubleConsumer hold) {
        solved.put(parameter.name(), new Solved(parameter, hold));
    }

    /**
     * The second derivatives of the outputs, once all are registered.
     *
     * @throws IllegalStateException if one has none
     */
    public CurvedOutputs curvedOutputs() {
        var curved = new CurvedFormula[formulas.size()];
        for (int i = 0; i < curved.length; i++) {
            if (!(formulas.get(i) instanceof CurvedFormula formula)) {
                throw new IllegalStateException(quantities.get(i).name() + " has no second derivatives");
            }
            curved[i] = formula;
        }
        return (index, element, weight, hessian) -> curved[index].addHessian(element, weight, hessian);
    }

    public void calibrate(Calibration calibration) {
        calibrations.add(calibration);
    }
}
