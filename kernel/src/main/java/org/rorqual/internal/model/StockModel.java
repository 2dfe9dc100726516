package org.rorqual.internal.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry.Calibration;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.capability.SeriesScope;
import org.rorqual.internal.model.capability.Shaped;
import org.rorqual.internal.solve.linear.ChainShape;
import org.rorqual.internal.solve.linear.HessianShape;
import org.rorqual.model.Model;
import org.rorqual.model.Parameter;
import org.rorqual.model.Quantity;

/** A model as the analyses see it: a source of workspaces, and the description that they all share. */
public final class StockModel implements Model {
    public static final int MOST_YEARS = 1500;

    /**
     * What a model says about its data.
     *
     * @param key equal for two models whose objectives are comparable at equal weights
     * @param dataYears the years at which the data can be cut, in rising order
     * @param summary what was understood, by topic
     * @param assumptions by topic, the choices that the data force on the model, which fewer data may force otherwise
     * @param likelihood what two models must share for their AICs to compare, each under the words for how it differs; empty
     *     if the objective is not a likelihood of all the data
     * @param mainResults the elements and ratios that every analysis lists besides the estimates
     */
    public record Facts(
            String key,
            List<Integer> dataYears,
            Map<String, String> summary,
            List<String> warnings,
            Map<String, String> assumptions,
            Map<String, String> likelihood,
            List<String> mainResults) {
        public Facts(String key, List<Integer> dataYears, Map<String, String> summary, List<String> warnings) {
            this(key, dataYears, summary, warnings, Map.of(), Map.of(), List.of());
        }

        /** How these assumptions differ from another model's, on the topics that both have. */
        public List<String> departuresFrom(Facts other) {
            return assumptions.entrySet().stream()
                    .filter(own -> !own.getValue().equals(other.assumptions.getOrDefault(own.getKey(), own.getValue())))
                    .map(own -> own.getKey() + " is " + own.getValue())
                    .toList();
        }
    }

    private final String name;
    private final Supplier<Workspace> workspaces;
    private final Facts facts;
    private final @Nullable Supplier<StockModel> density;
    private final Registry registry;
    private final String refusal;
    private final List<String> components;
    private final int[] random;
    private final int observations;
    private final SeriesScope coverage;
    private final Optional<HessianShape> hessianShape;

    public StockModel(String name, Supplier<Workspace> workspaces, Facts facts) {
        this(name, workspaces, facts, null);
    }

    /** Takes what makes the joint density, for a model whose objective is only a penalised likelihood. */
    public StockModel(
            String name, Supplier<Workspace> workspaces, Facts facts, @Nullable Supplier<StockModel> density) {
        this.density = density;
        this.name = name;
        this.workspaces = workspaces;
        this.facts = facts;
        Workspace prototype = workspaces.get();
        registry = prototype.registry;
        refusal = prototype instanceof Unfitted.Blank blank ? blank.refusal : "";
        Capabilities capabilities = prototype.capabilities();
        if (!registry.solved.keySet().stream()
                .allMatch(solved -> capabilities.solvedOutputs().find(solved).isPresent())) {
            throw new IllegalStateException(name + " registers outputs that can be held, but does not offer them");
        }
        boolean marginal = capabilities.marginal().isPresent();
        random = marginal ? registry.random.stream().toArray() : new int[0];
        components = Stream.concat(
                        prototype.componentNames().stream(),
                        Stream.of("laplace").filter(_ -> marginal))
                .toList();
        observations = prototype.observations();
        coverage = capabilities.coverage();
        hessianShape = capabilities.shaped().map(Shaped::hessianShape);
    }

    /** Adapts a user's own model. */
    public static StockModel of(Model model) {
        return model instanceof StockModel stock
                ? stock
                : new StockModel(
                        model.name(),
                        () -> new UserWorkspace(model),
                        new Facts(model.name(), List.of(), Map.of(), List.of()));
    }

    /** The same model of data that were simulated. Weights that a fit solves for stay where they are set. */
    public StockModel observing(double[] observations) {
        var other = new StockModel(
                name,
                () -> {
                    Workspace workspace = workspaces.get();
                    workspace.observe(observations);
                    return workspace;
                },
                facts);
        other.registry.calibrations.clear();
        return other;
    }

    /** Why an output that has a standard error cannot be profiled or fixed, if so. */
    public Optional<String> whyNotHeld(String output) {
        return Optional.ofNullable(registry.unheld.get(output));
    }

    public boolean hasFit() {
        return refusal.isEmpty();
    }

    /** Refuses a model that has nothing to fit, and says what it is for. */
    public void requireFit() {
        InputException.require(refusal.isEmpty(), refusal);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<Parameter> parameters() {
        return Collections.unmodifiableList(registry.parameters);
    }

    @Override
    public List<String> components() {
        return components;
    }

    @Override
    public List<Quantity> quantities() {
        return Collections.unmodifiableList(registry.quantities);
    }

    @Override
    public int observations() {
        return observations;
    }

    @Override
    public Workspace evaluator() {
        return workspaces.get();
    }

    /** The structure of the Hessian, if the model knows one. */
    public Optional<HessianShape> hessianShape() {
        return hessianShape;
    }

    /** Whether its random effects are a chain of states, whose work grows only in proportion to their number. */
    public boolean isChain() {
        return hessianShape.filter(ChainShape.class::isInstance).isPresent();
    }

    /** Whether the objective is the marginal likelihood. Its last component is then the Laplace approximation's own term. */
    public boolean isMarginal() {
        return random.length > 0;
    }

    /** The model whose objective is the joint density of this one's data and random effects. It has the same weights. */
    public StockModel jointDensity() {
        return density == null ? this : density.get();
    }

    /** Whether a parameter has its density in the objective, and so takes no prior. */
    public boolean isRandom(int parameter) {
        return registry.random.get(parameter);
    }

    /** Whether only the marginal likelihood can estimate a parameter. */
    public boolean isDispersion(int parameter) {
        return registry.dispersions.get(parameter);
    }

    /** Whether a parameter's upper bound only stands for infinity. */
    public boolean isOpenEnded(int parameter) {
        return registry.openEnded.get(parameter);
    }

    /** The key that sets a parameter's upper bound, if the model names it. */
    public Optional<String> boundBy(int parameter) {
        return Optional.ofNullable(registry.boundBy.get(parameter));
    }

    /** The parameters that are not integrated out. */
    public int[] fixedEffects() {
        return IntStream.range(0, registry.size())
                .filter(i -> Arrays.binarySearch(random, i) < 0)
                .toArray();
    }

    public SeriesScope coverage() {
        return coverage;
    }

    public Role role(int quantity) {
        return registry.roles.get(quantity);
    }

    public List<Calibration> calibrations() {
        return Collections.unmodifiableList(registry.calibrations);
    }

    public Facts facts() {
        return facts;
    }
}
