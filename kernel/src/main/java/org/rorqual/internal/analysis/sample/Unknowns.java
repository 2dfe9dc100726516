package org.rorqual.internal.analysis.sample;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.model.Capabilities;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.States;
import org.rorqual.model.Parameter;

/** What a posterior is over: a formulation's joint density, with a prior for each of its free parameters. {@link States} are integrated out instead. Immutable. */
public final class Unknowns {
    /** A prior on an output that stands for the prior on the control of a model with walls. */
    public record Backwards(NamedQuantity quantity, Prior prior) {}

    public final Formulation formulation;
    public final List<Unknown> all;
    public final @Nullable Backwards backwards;

    /** What is listed for each draw: what the formulation reports, and anything else that has a prior. */
    public final List<NamedQuantity> reported;

    final boolean integratesStates;

    /** The control of a model with walls, or -1. */
    final int control;

    /**
     * Finds the priors.
     *
     * @throws InputException if the model has no posterior, or naming every parameter that lacks a prior
     */
    public Unknowns(Formulation fitted) {
        formulation = fitted.ofJointDensity();
        StockModel model = formulation.model();
        Capabilities capabilities = model.evaluator().capabilities();
        String whyNot = capabilities.caveats().whyNoPosterior();
        InputException.require(whyNot.isEmpty(), "this model has no posterior: " + whyNot);
        formulation.fixes().forEach(fix -> {
            throw new InputException("a posterior cannot hold '" + fix.measure().name()
                    + "' fixed, since it is derived; fix a parameter, or give one a narrow prior");
        });

        integratesStates = capabilities.find(States.class).isPresent();
        double[] lower = formulation.lower();
        double[] upper = formulation.upper();
        control = capabilities
                .walled()
                .map(walled -> walled.walls().controls()[0])
                .orElse(-1);
        backwards = control < 0 || lower[control] == upper[control]
                ? null
                : formulation.priors().entrySet().stream()
                        .filter(prior -> prior.getKey().endsWith("]"))
                        .map(prior -> new Backwards(formulation.catalog().find(prior.getKey()), prior.getValue()))
                        .findFirst()
                        .orElse(null);
        List<Unknown> found = new ArrayList<>();
        List<Parameter> missing = new ArrayList<>();
        for (int i = 0; i < lower.length; i++) {
            Parameter parameter = model.parameters().get(i);
            Prior given = formulation.priors().get(parameter.name());
            double least = Unknown.natural(parameter, lower[i]);
            double most = model.isOpenEnded(i) ? Double.POSITIVE_INFINITY : Unknown.natural(parameter, upper[i]);
            if (integratesStates && model.isRandom(i)) {
                InputException.require(
                        lower[i] < upper[i] && given == null,
                        "a posterior integrates the states out, so " + parameter.name()
                                + " can neither be fixed nor have a prior");
                continue;
            }
            if (lower[i] == upper[i]) {
                continue;
            }
            if (given != null
                    || model.isRandom(i)
                    || (i == control && backwards != null)
                    || (isScale(parameter) && !Double.isFinite(most))) {
                found.add(Unknown.of(i, parameter, given, given != null));
            } else if (Double.isFinite(most - least)) {
                found.add(new Unknown(
                        i, parameter, new Prior(Prior.Form.UNIFORM, least, most), false, lower[i], upper[i]));
            } else {
                missing.add(parameter);
            }
        }
        if (!missing.isEmpty()) {
            throw new InputException(request(missing));
        }
        List<Parameter> closed = capabilities.closedForms().parameters();
        for (int k = 0; k < closed.size(); k++) {
            Prior given = formulation.priors().get(closed.get(k).name());
            found.add(Unknown.of(lower.length + k, closed.get(k), given, given != null));
        }
        InputException.require(!found.isEmpty(), "every parameter is fixed, so there is nothing to sample");
        all = List.copyOf(found);
        Map<String, NamedQuantity> listed = new LinkedHashMap<>();
        formulation.reported().forEach(quantity -> listed.put(quantity.name(), quantity));
        priors().keySet().forEach(name -> listed.computeIfAbsent(name, formulation.catalog()::find));

        reported = List.copyOf(listed.values());
    }

    /** A q, a sigma, a scale of the catch or a level of recruits without a prior is flat in its logarithm. */
    private static boolean isScale(Parameter parameter) {
        return parameter.isLogarithmic()
                && parameter.name().matches("(q|sigma|catch_scale|recruitment\\.(a|mean))(\\..+)?");
    }

    /** The priors in use, by name. */
    public Map<String, Prior> priors() {
        Map<String, Prior> priors = new LinkedHashMap<>();
        for (Unknown unknown : all) {
            Prior prior = unknown.prior();
            if (prior != null) {
                priors.put(unknown.name(), prior);
            }
        }
        if (backwards != null) {
            priors.put(backwards.quantity.name(), backwards.prior);
        }
        return priors;
    }

    private static String request(List<Parameter> missing) {
        return missing.stream().map(Parameter::name).collect(Collectors.joining(", "))
                + (missing.size() == 1
                        ? " lacks a bound, and so needs a prior"
                        : " each lack a bound, and so need priors")
                + ". Paste this into " + Message.MODEL_FILE + ", under any " + Message.section("priors")
                + " that it has, and put in ranges that you believe:\n" + Message.section("priors") + "\n"
                + missing.stream().map(Unknowns::suggestion).map(Message::toml).collect(Collectors.joining("\n"));
    }

    /** A wide range about the start. */
    private static String suggestion(Parameter parameter) {
        double start = parameter.toNatural(parameter.start());
        double power = StrictMath.pow(
                10, Math.rint(StrictMath.log10(Math.max(Math.abs(start), parameter.isLogarithmic() ? 0 : 1))));
        String key = parameter.name().matches("[\\w-]+")
                ? parameter.name()
                : '"' + parameter.name().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        return key + " = { "
                + (parameter.isLogarithmic()
                        ? "log_uniform = [" + Text.number(power * 0.03) + ", " + Text.number(power * 30)
                        : "normal = [0, " + Text.number(10 * power))
                + "] }";
    }
}
