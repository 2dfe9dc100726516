package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** A parsed model file, which is read with a scenario and overrides. Thread-safe. */
public final class ModelFile {
    private static final int FORMAT = 1;

    /**
     * What a user lays over the file: first the scenario, then the settings, then the fixes.
     *
     * @param scenario empty for the base case
     * @param ranked whether the likelihood must be one that can be ranked, whatever the file says
     */
    public record Choices(String scenario, Map<String, String> settings, Map<String, Double> fixes, boolean ranked) {
        public Choices(String scenario, Map<String, String> settings, Map<String, Double> fixes) {
            this(scenario, settings, fixes, false);
        }

        public Choices forRanking() {
            return new Choices(scenario, settings, fixes, true);
        }

        public Choices withScenario(String name) {
            return new Choices(name, settings, fixes, ranked);
        }
    }

    private final Inputs inputs;
    private final String name;
    private final Node base;
    final Settlement settlement;

    public ModelFile(Inputs inputs, String name) {
        this.inputs = inputs;
        this.name = name;
        String shown = inputs.display(name);
        String text = Decoder.decode(inputs.bytes(name), "", shown);
        base = Node.parse(text, shown);
        settlement = new Settlement(text, base);
        Node format = base.keys().get("format");
        if (format != null && !format.value().toString().equals(Integer.toString(FORMAT))) {
            throw new InputException(format.place() + ": this is a model file of format " + format.value()
                    + ", and this release reads format " + FORMAT);
        }
    }

    private ModelFile(Inputs inputs, String name, Node base, Settlement settlement) {
        this.inputs = inputs;
        this.name = name;
        this.base = base;
        this.settlement = settlement;
    }

    /** The same keys, over other files. */
    public ModelFile over(Inputs other) {
        return new ModelFile(other, name, base, settlement);
    }

    public String name() {
        return name;
    }

    public Inputs inputs() {
        return inputs;
    }

    boolean isOf(ModelKind kind) {
        return ModelKind.named(text(base, "model")).equals(Optional.of(kind));
    }

    public String title() {
        return text(base, "title").isEmpty() ? name : text(base, "title");
    }

    private static String text(Node table, String key) {
        Node value = table.keys().get(key);
        return value != null && value.value() instanceof String text ? text : "";
    }

    private Map<String, Node> scenarioTables() {
        Node scenarios = base.keys().get("scenarios");
        return scenarios == null ? Map.of() : scenarios.keys();
    }

    /** The scenarios' descriptions by name, in the file's order. */
    public Map<String, String> scenarios() {
        Map<String, String> descriptions = new LinkedHashMap<>();
        scenarioTables().forEach((key, node) -> descriptions.put(key, text(node, "description")));
        return descriptions;
    }

    /** The names that the file asks to have reported. */
    public List<String> report(Choices choices) {
        return Reading.report(new Section("", merged(choices), new Problems()));
    }

    private Node merged(Choices choices) {
        Node merged = base;
        if (!choices.scenario().isEmpty()) {
            Node scenario = scenarioTables().get(choices.scenario());
            if (scenario == null) {
                String hint =
                        Text.suggestion(choices.scenario(), scenarioTables().keySet());
                throw new InputException(base.place() + ": there is no scenario '" + choices.scenario() + "'"
                        + (hint.isEmpty() && !scenarioTables().isEmpty()
                                ? "; there are "
                                        + String.join(", ", scenarioTables().keySet())
                                : hint));
            }
            if (!(scenario.value() instanceof Node.Keys)) {
                throw new InputException(scenario.place() + ": scenarios." + choices.scenario()
                        + " must be a table of the keys that it changes");
            }
            merged = merged.overlay(scenario);
        }
        for (var setting : choices.settings().entrySet()) {
            merged = merged.overlay(Node.override(setting.getKey(), setting.getValue()));
        }
        return merged;
    }

    /**
     * Reads the settings and the tables for some choices. Takes the threads that will each need a workspace.
     *
     * @throws InputException with every problem that the file and its tables have
     */
    public Reading read(Choices choices, int threads) {
        return new Reading(this, base, merged(choices), choices, threads);
    }

    /** The formulation of a user's own model, whose only settings are its priors and {@code calibrate}. */
    public static Formulation ofOwnModel(StockModel model, Choices choices) {
        Node keys = new Node(new Node.Keys(Map.of()), model.name());
        for (var setting : choices.settings().entrySet()) {
            keys = keys.overlay(Node.override(setting.getKey(), setting.getValue()));
        }
        var root = new Section("", keys, new Problems());
        var priors = new Priors(root);
        boolean calibrated = root.flag("calibrate", true);
        root.finish();
        priors.check(model, _ -> false, root);
        return new Formulation(
                model,
                new Formulation.Wishes(
                        choices.fixes(),
                        List.of(),
                        Formulation.Searching.DEFAULT,
                        List.of(),
                        priors.all(),
                        calibrated));
    }
}
