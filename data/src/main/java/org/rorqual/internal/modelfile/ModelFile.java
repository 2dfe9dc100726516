package org.rorqual.internal.modelfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** A parsed model file, which is read with a scenario and overrides. Thread-safe. */
public final class ModelFile {
    static final int FORMAT = 1;

    /**
     * What is laid over the file; see {@link Layers}.
     *
     * @param scenario empty for the base case
     * @param beside whether a command sets the scenario beside the case that the settings and fixes were given for
     * @param ranked whether the likelihood must be one that can be ranked, whatever the file says
     */
    public record Choices(
            String scenario, Map<String, String> settings, Map<String, Double> fixes, boolean beside, boolean ranked) {
        public static final Choices NONE = new Choices("", Map.of(), Map.of());

        public Choices(String scenario, Map<String, String> settings, Map<String, Double> fixes) {
            this(scenario, settings, fixes, false, false);
        }

        public Choices forRanking() {
            return new Choices(scenario, settings, fixes, beside, true);
        }

        public Choices with(Map<String, String> otherSettings, Map<String, Double> otherFixes) {
            return new Choices(scenario, otherSettings, otherFixes, beside, ranked);
        }

        /** This case if it is of that scenario, and otherwise one beside it. */
        public Choices withScenario(String name) {
            return name.equals(scenario) ? this : beside(name);
        }

        public Choices beside(String name) {
            return new Choices(name, settings, fixes, !name.isEmpty(), ranked);
        }
    }

    private final Inputs inputs;
    private final String name;
    private final Node base;
    private final AtomicReference<@Nullable Layers> latest;
    final Settlement settlement;

    public ModelFile(Inputs inputs, String name) {
        this.inputs = inputs;
        this.name = name;
        String shown = inputs.display(name);
        String text = Decoder.text(inputs.bytes(name));
        base = Node.parse(text, shown);
        settlement = new Settlement(text, base);
        latest = new AtomicReference<>();
        Node format = base.keys().get("format");
        if (format != null && !format.value().toString().equals(Integer.toString(FORMAT))) {
            throw new InputException(format.place() + ": this is a model file of format " + format.value()
                    + ", and this release reads format " + FORMAT);
        }
    }

    private ModelFile(Inputs inputs, ModelFile same) {
        this.inputs = inputs;
        name = same.name;
        base = same.base;
        settlement = same.settlement;
        latest = same.latest;
    }

    /** A command asks for the same choices several times, and so does each turn of a loop over data sets. */
    private Layers layers(Choices choices) {
        Layers known = latest.get();
        if (known == null || !known.isOf(choices)) {
            known = new Layers(base, choices);
            latest.set(known);
        }
        return known;
    }

    /** The same keys, over other files. */
    public ModelFile over(Inputs other) {
        return new ModelFile(other, this);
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
        return title(Choices.NONE);
    }

    public String title(Choices choices) {
        String title = text(layers(choices).keys, "title");
        return title.isEmpty() ? Message.title(name) : title;
    }

    private static String text(Node table, String key) {
        Node value = table.keys().get(key);
        return value != null && value.value() instanceof String text ? text : "";
    }

    /** The scenarios' descriptions by name, in the file's order. */
    public Map<String, String> scenarios() {
        return scenarios(Choices.NONE);
    }

    /** The same, as some settings leave them. */
    public Map<String, String> scenarios(Choices choices) {
        Map<String, String> descriptions = new LinkedHashMap<>();
        Layers.scenarios(layers(choices).keys).forEach((key, node) -> descriptions.put(key, text(node, "description")));
        return descriptions;
    }

    /** The names that the file asks to have reported. */
    public List<String> report(Choices choices) {
        return Reading.report(new Section("", layers(choices).keys, new Problems()));
    }

    /** A key's number or text, as the choices leave it. */
    public Optional<Object> setting(Choices choices, List<String> path) {
        return layers(choices).keys.setting(path);
    }

    /** See {@link Layers#clashes}. */
    public List<String> clashes(Choices choices) {
        return layers(choices).clashes();
    }

    /**
     * Reads the settings and the tables for some choices. Takes the threads that will each need a workspace.
     *
     * @throws InputException with every problem that the file and its tables have
     */
    public Reading read(Choices choices, int threads) {
        return new Reading(this, base, layers(choices), choices, threads);
    }

    /** The formulation of a user's own model, whose only settings are its priors and {@code calibrate}. */
    public static Formulation ofOwnModel(StockModel model, Choices choices, Map<String, String> earlierDefaults) {
        var root = new Section(new Layers(new Node(Node.NONE.value(), model.name()), choices).keys, earlierDefaults);
        var priors = new Priors(root);
        boolean calibrated = root.flag("calibrate", true);
        root.finish();
        priors.uses(model).forEach((place, why) -> {
            if (!why.isEmpty()) {
                root.problems.add(place + " has no effect: " + why);
            }
        });
        priors.check(model, root);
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
