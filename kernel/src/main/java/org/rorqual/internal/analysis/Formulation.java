package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Prior;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.solve.linear.HessianShape;
import org.rorqual.model.Parameter;

/** A model with what the user asks of it: the quantities to hold fixed and those to report. Immutable. */
public final class Formulation {
    public static final int DEFAULT_STARTS = 16;

    /**
     * How to search for optima.
     *
     * @param admitted by quantity, the least and most that it may be at an optimum that is not set aside
     */
    public record Searching(int starts, Map<String, double[]> admitted) {
        public static final Searching DEFAULT = new Searching(DEFAULT_STARTS, Map.of());
    }

    /** A derived quantity that is held at a value. */
    public record Fix(NamedQuantity measure, double value) {}

    /** How often a steadier form took the model's place, what the last one added, and the fault that began it. */
    private record Steps(int steps, String remedy, String fault) {
        Steps next(String added, String found) {
            return new Steps(steps + 1, added, fault.isEmpty() ? found : fault);
        }
    }

    private final StockModel model;
    private final QuantityCatalog catalog;
    private final double[] lower;
    private final double[] upper;
    private final List<Fix> fixes = new ArrayList<>();

    private final List<NamedQuantity> reported;
    private final List<String> warnings;
    private final List<Map.Entry<NamedQuantity, double[]>> admitted = new ArrayList<>();
    private final Wishes wishes;
    private final double @Nullable [] dataWeights;
    private final double @Nullable [] simulated;
    private final Steps steadying;

    /**
     * What a user asks of a model.
     *
     * @param report names to list besides the model's own estimates
     * @param notes warnings from reading the input
     * @param priors by name; they serve sampling alone
     * @param calibrated false for the textbook limits
     */
    public record Wishes(
            Map<String, Double> fixed,
            List<String> report,
            Searching searching,
            List<String> notes,
            Map<String, Prior> priors,
            boolean calibrated) {}

    public Formulation(StockModel model, Wishes wishes) {
        this(model, wishes, null, null, new Steps(0, "", ""));
    }

    private Formulation(
            StockModel model,
            Wishes wishes,
            double @Nullable [] dataWeights,
            double @Nullable [] simulated,
            Steps steadying) {
        this.model = model;
        this.wishes = wishes;
        this.dataWeights = dataWeights;
        this.simulated = simulated;
        this.steadying = steadying;
        catalog = new QuantityCatalog(model);
        wishes.searching.admitted().forEach((name, range) -> admitted.add(Map.entry(catalog.find(name), range)));
        lower = model.parameters().stream().mapToDouble(Parameter::lower).toArray();
        upper = model.parameters().stream().mapToDouble(Parameter::upper).toArray();
        warnings = Stream.of(List.of(steadying()), wishes.notes, model.facts().warnings())
                .flatMap(List::stream)
                .filter(warning -> !warning.isEmpty())
                .toList();
        Map<String, NamedQuantity> listed = new LinkedHashMap<>();
        catalog.estimates().forEach(measure -> listed.put(measure.name(), measure));
        wishes.report.forEach(name -> listed.putIfAbsent(name, catalog.find(name)));
        wishes.fixed.forEach((name, value) -> listed.putIfAbsent(name, fix(name, value)));

        model.facts().mainResults().forEach(name -> listed.computeIfAbsent(name, catalog::find));
        reported = List.copyOf(listed.values());
    }

    /** A model as it stands. */
    public Formulation(StockModel model) {
        this(model, new Wishes(Map.of(), List.of(), Searching.DEFAULT, List.of(), Map.of(), true));
    }

    /** The same wishes, of the model's joint density. */
    public Formulation ofJointDensity() {
        return new Formulation(model.jointDensity(), wishes, dataWeights, simulated, steadying);
    }

    /** The same wishes, of data that were simulated. */
    public Formulation observing(double[] observations) {
        double[] own = observations.clone();
        return new Formulation(model.observing(own), wishes, dataWeights, own, steadying);
    }

    /** The same wishes and data, of the model's {@link Runaway#steadier} form if it has one. Takes the fault to tell of, or none. */
    public Optional<Formulation> steadied(String fault) {
        return model.evaluator()
                .capabilities()
                .find(Runaway.class)
                .flatMap(runaway -> runaway.steadier()
                        .map(form -> new Formulation(
                                simulated == null ? form : form.observing(simulated),
                                wishes,
                                dataWeights,
                                simulated,
                                steadying.next(runaway.remedy(), fault))));
    }

    /** Why this stands in for the formulation that was asked for; empty if it does not, or only follows another. */
    public String steadying() {
        return steadying.fault.isEmpty()
                ? ""
                : "Refitted with " + steadying.remedy + ": without it, " + steadying.fault + ".";
    }

    /** This, made as much steadier as another was, so that the two compare. */
    public Formulation following(Formulation other) {
        Formulation own = this;
        for (int step = 0; step < other.steadying.steps; step++) {
            own = own.steadied("").orElse(own);
        }
        return own;
    }

    /** Whether the user fixes anything. */
    public boolean isForced() {
        return !wishes.fixed.isEmpty();
    }

    public Formulation unforced() {
        var free =
                new Wishes(Map.of(), wishes.report, wishes.searching, wishes.notes, wishes.priors, wishes.calibrated);
        return new Formulation(model, free, dataWeights, simulated, steadying);
    }

    /** The same, with another number of starts in its search. */
    public Formulation withStarts(int starts) {
        var searching = new Searching(starts, wishes.searching.admitted());
        var other = new Wishes(wishes.fixed, wishes.report, searching, wishes.notes, wishes.priors, wishes.calibrated);
        return new Formulation(model, other, dataWeights, simulated, steadying);
    }

    /** Whether limits allow for what makes the textbook ones too narrow. */
    public boolean isCalibrated() {
        return wishes.calibrated;
    }

    public Map<String, Prior> priors() {
        return wishes.priors;
    }

    /** The same, with the weights of the data held at those of another fit to them. */
    public Formulation atDataWeights(double[] values) {
        return new Formulation(model, wishes, values.clone(), simulated, steadying);
    }

    Optional<double[]> dataWeights() {
        return Optional.ofNullable(dataWeights);
    }

    private NamedQuantity fix(String name, double value) {
        NamedQuantity measure = catalog.find(name);
        whyNotHeld(measure).ifPresent(reason -> {
            throw new InputException("'" + name + "' cannot be fixed: " + reason);
        });
        if (measure instanceof NamedQuantity.OfParameter(String _, int i, Parameter parameter)) {
            double working = parameter.toWorking(value);
            if (!Double.isFinite(working) || (lower[i] < upper[i] && (working < lower[i] || working > upper[i]))) {
                throw new InputException("'" + name + "' cannot be fixed at " + Text.number(value)
                        + ": it lies between " + Text.number(natural(parameter, lower[i])) + " and "
                        + Text.number(natural(parameter, upper[i]))
                        + model.boundBy(i)
                                .map(key -> ", the most that " + key + " allows")
                                .orElse(""));
            }
            lower[i] = working;
            upper[i] = working;
        } else if (Double.isFinite(value)) {
            fixes.add(new Fix(measure, value));
        } else {
            throw new InputException("'" + name + "' cannot be fixed at " + value);
        }
        return measure;
    }

    private static double natural(Parameter parameter, double bound) {
        return Double.isFinite(bound) ? parameter.toNatural(bound) : bound < 0 && parameter.isLogarithmic() ? 0 : bound;
    }

    /** Finds a quantity that is free to vary, or says why it is not. */
    public NamedQuantity profiled(String name) {
        NamedQuantity measure = catalog.find(name);
        Optional<String> reason = isFixed(measure) ? Optional.of("it is fixed") : whyNotHeld(measure);
        if (reason.isPresent()) {
            throw new InputException("'" + name + "' cannot be profiled: " + reason.get());
        }
        return measure;
    }

    /** Why a quantity, or either side of a ratio, can be neither profiled nor fixed. */
    public Optional<String> whyNotHeld(NamedQuantity measure) {
        return measure.whyNotProfiled()
                .or(() -> Stream.of(measure.name().split("/", -1))
                        .flatMap(part -> model.whyNotHeld(part.strip()).stream())
                        .findFirst());
    }

    public boolean isFixed(NamedQuantity measure) {
        return measure instanceof NamedQuantity.OfParameter own
                ? lower[own.index()] == upper[own.index()]
                : fixes.stream().anyMatch(fix -> fix.measure().name().equals(measure.name()));
    }

    /** Whether a reported quantity estimates something about the stock, so that it has a true value. */
    public boolean isEstimand(NamedQuantity measure) {
        return !isFixed(measure)
                && !(measure instanceof NamedQuantity.OfQuantity output
                        && model.role(output.index()) == Role.DIAGNOSTIC);
    }

    /** The names of the free parameters that lie on a bound at x. */
    public List<String> onBound(double[] x) {
        List<String> names = List.of();
        for (int i = 0; i < x.length; i++) {
            if (lower[i] < upper[i] && (x[i] == lower[i] || x[i] == upper[i])) {
                names = names.isEmpty() ? new ArrayList<>() : names;
                names.add(model.parameters().get(i).name());
            }
        }
        return names;
    }

    /** Any reason to set aside an optimum at the workspace's point. */
    Solution.Objection objection(Workspace workspace, double[] x) {
        String safeguard = workspace
                .capabilities()
                .diagnostics()
                .map(Diagnostics::objection)
                .orElse("");
        if (!safeguard.isEmpty()) {
            return new Solution.Objection(2, safeguard);
        }
        for (Map.Entry<NamedQuantity, double[]> limit : admitted) {
            double value = limit.getKey().at(workspace, x);
            if (value < limit.getValue()[0] || value > limit.getValue()[1]) {
                return new Solution.Objection(
                        1,
                        "its " + limit.getKey().name() + " is " + Text.number(value)
                                + ", outside what the model file admits");
            }
        }
        return Solution.Objection.NONE;
    }

    /** Whether the workspace's point lies within all that the user admits. Allocates nothing. */
    public boolean admits(Workspace workspace, double[] x) {
        for (int i = 0; i < admitted.size(); i++) {
            double value = admitted.get(i).getKey().at(workspace, x);
            if (value < admitted.get(i).getValue()[0] || value > admitted.get(i).getValue()[1]) {
                return false;
            }
        }
        return true;
    }

    /** About the memory of one thread's Hessian and factor. They may be dense while any derived quantity is held. */
    public long hessianBytes(boolean holding) {
        long dense = 3L * Double.BYTES * lower.length * lower.length;
        return holding || !fixes.isEmpty()
                ? dense
                : model.hessianShape().map(HessianShape::bytes).orElse(dense);
    }

    public double[] start() {
        return IntStream.range(0, lower.length)
                .mapToDouble(i -> Math.clamp(model.parameters().get(i).start(), lower[i], upper[i]))
                .toArray();
    }

    /** The model's parameters but for random effects, with those that this formulation fixes between equal bounds. */
    public List<Parameter> parameters() {
        return Arrays.stream(model.fixedEffects())
                .mapToObj(i -> {
                    Parameter parameter = model.parameters().get(i);
                    return lower[i] == upper[i]
                            ? parameter.within(parameter.toNatural(lower[i]), parameter.toNatural(lower[i]))
                            : parameter;
                })
                .toList();
    }

    public StockModel model() {
        return model;
    }

    public QuantityCatalog catalog() {
        return catalog;
    }

    public double[] lower() {
        return lower.clone();
    }

    public double[] upper() {
        return upper.clone();
    }

    /** The model's estimates, what the user reports or fixes, and then the rest of the model's main results. */
    public List<NamedQuantity> reported() {
        return reported;
    }

    public List<String> warnings() {
        return warnings;
    }

    public List<Fix> fixes() {
        return fixes;
    }

    public int starts() {
        return wishes.searching.starts();
    }
}
