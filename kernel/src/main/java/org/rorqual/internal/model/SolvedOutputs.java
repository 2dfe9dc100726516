package org.rorqual.internal.model;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.rorqual.model.Parameter;

/** The capability to hold the outputs that an objective solves in closed form, such as q, as if they were parameters. */
public final class SolvedOutputs {
    static final SolvedOutputs NONE = new SolvedOutputs(new Registry(), (_, _, _) -> 0, () -> {});

    /** Gives {@link #conditionalCovariance}, while the named outputs are held. */
    @FunctionalInterface
    public interface Covariances {
        double between(String first, String second, Set<String> held);
    }

    /** One such output. */
    public final class Output {
        private final Registry.Solved solved;

        private Output(Registry.Solved solved) {
            this.solved = solved;
        }

        /** The parameter that it stands for. */
        public Parameter parameter() {
            return solved.parameter();
        }

        /** Holds it at a value on its working scale, from the next evaluation on. NaN has it solved again. */
        public void hold(double value) {
            solved.hold().accept(value);
            if (Double.isNaN(value)) {
                held.remove(parameter().name());
            } else {
                held.add(parameter().name());
            }
            forget.run();
        }
    }

    private final Registry registry;
    private final Covariances covariances;
    private final Runnable forget;
    private final Set<String> held = new HashSet<>();

    /** Takes the outputs that were registered as holdable. {@code forget} drops any evaluation that the model has kept. */
    public SolvedOutputs(Registry registry, Covariances covariances, Runnable forget) {
        this.registry = registry;
        this.covariances = covariances;
        this.forget = forget;
    }

    public Optional<Output> find(String name) {
        return Optional.ofNullable(registry.solved.get(name)).map(Output::new);
    }

    /**
     * The covariance that two parameters in closed form would have if all the others were known; 0 for any other names. The
     * delta method sees only how their solutions move with those others.
     */
    public double conditionalCovariance(String first, String second) {
        return covariances.between(first, second, held);
    }
}
