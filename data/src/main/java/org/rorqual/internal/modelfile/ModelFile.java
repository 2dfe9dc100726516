package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Decoder;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** A parsed model file, from which studies are built with a scenario and overrides. Thread-safe. */
public final class ModelFile {
    static final String VPA = "adapt-vpa";
    static final String BALEEN = "baleen-ii";
    static final String TUNED = "tuned-vpa";
    static final int MOST_YEARS = 1500;
    private static final int FORMAT = 1;

    /**
     * What a user lays over the file: first the scenario, then the settings, then the fixes.
     *
     * @param scenario empty for the base case
     * @param ranked whether the likelihood must be one that can be ranked, whatever the file says
     * @param peeled null unless this is a peel
     */
    public record Choices(
            String scenario,
            Map<String, String> settings,
            Map<String, Double> fixes,
            boolean ranked,
            @Nullable Peeled peeled) {
        public Choices(String scenario, Map<String, String> settings, Map<String, Double> fixes) {
            this(scenario, settings, fixes, false, null);
        }

        public Choices forRanking() {
            return new Choices(scenario, settings, fixes, true, peeled);
        }

        public Choices withScenario(String name) {
            return new Choices(name, settings, fixes, ranked, peeled);
        }

        /** The choices for a peel that ends in a year. */
        public Choices peel(String lastYear, Peeled full) {
            Map<String, String> more = new LinkedHashMap<>(settings);
            more.put("last_year", lastYear);
            return new Choices(scenario, more, fixes, ranked, full);
        }
    }

    /** The fit that a retrospective peels years from: its last year, and its estimates by name. */
    public record Peeled(int lastYear, Map<String, Double> estimates) {}

    /** A formulation, with what `check` says of the file besides the model's own facts. */
    public record Loaded(Formulation formulation, Map<String, String> understood, List<Account.Item> reading) {}

    private final Inputs inputs;
    private final String name;
    private final Node base;

    public ModelFile(Inputs inputs, String name) {
        this.inputs = inputs;
        this.name = name;
        String shown = inputs.display(name);
        base = Node.parse(Decoder.decode(inputs.bytes(name), "", shown), shown);
        Node format = base.keys().get("format");
        if (format != null && !format.value().toString().equals(Integer.toString(FORMAT))) {
            throw new InputException(format.place() + ": this is a model file of format " + format.value()
                    + ", and this release reads format " + FORMAT);
        }
    }

    private ModelFile(Inputs inputs, String name, Node base) {
        this.inputs = inputs;
        this.name = name;
        this.base = base;
    }

    /** The same keys, over other files. */
    public ModelFile over(Inputs other) {
        return new ModelFile(other, name, base);
    }

    public String name() {
        return name;
    }

    public Inputs inputs() {
        return inputs;
    }

    String kind() {
        return text(base, "model").strip().toLowerCase(Locale.ROOT);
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
        return report(new Section("", merged(choices), new Problems()));
    }

    private static List<String> report(Section root) {
        boolean tuned = root.text("model", "").strip().equalsIgnoreCase(TUNED);
        return Stream.concat(tuned ? TunedFile.REPORT.stream() : Stream.of(), root.texts("report").stream())
                .distinct()
                .toList();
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
     * Builds the formulation for some choices.
     *
     * @throws InputException with every problem that the file and its tables have
     */
    public Formulation formulation(Choices choices, RunControl run) {
        return load(choices, run).formulation();
    }

    /** As {@link #formulation}, with what was understood. */
    public Loaded load(Choices choices, RunControl run) {
        return load(choices, run, parameter -> inAnyScenario(parameter, choices, run));
    }

    /** Other scenarios are built only for a prior that the one in hand has no use for. */
    private boolean inAnyScenario(String parameter, Choices choices, RunControl run) {
        // Files that only another scenario reads are not inputs of this run.
        ModelFile copy = over(inputs.unread());
        return Stream.concat(Stream.of(""), scenarioTables().keySet().stream())
                .flatMap(scenario ->
                        Stream.of(choices.withScenario(scenario), new Choices(scenario, Map.of(), Map.of())))
                .distinct()
                .filter(other -> !other.equals(choices))
                .anyMatch(other -> {
                    try {
                        return Priors.names(copy.load(other, run, _ -> true)
                                        .formulation()
                                        .model())
                                .contains(parameter);
                    } catch (InputException | NoResultException unbuilt) {
                        // A stored run holds only the files that it read, and `check` reports a broken scenario.
                        return !inputs.hasFolder();
                    }
                });
    }

    private Loaded load(Choices choices, RunControl run, Predicate<String> knownElsewhere) {
        var root = new Section("", merged(choices), new Problems());
        root.allow("format", "description");
        root.text("title", "");
        root.section("scenarios").allow(scenarioTables().keySet().toArray(String[]::new));
        root.require("model", "\"adapt-vpa\", \"baleen-ii\", \"tanaka\" or \"tuned-vpa\"");
        String kind = root.choice("model", VPA, BALEEN, "tanaka", TUNED);
        root.problems.throwIfAny();
        var files = new TableFiles(inputs, name, root);
        try {
            return load(kind, root, files, choices, run, knownElsewhere);
        } catch (InputException problem) {
            throw Problems.explained(problem, files.doubts());
        }
    }

    private Loaded load(
            String kind,
            Section root,
            TableFiles files,
            Choices choices,
            RunControl run,
            Predicate<String> knownElsewhere) {
        Map<String, Double> fixes = new LinkedHashMap<>();
        readFixes(root.section("fix"), "", fixes);
        fixes.putAll(choices.fixes());
        Map<String, String> understood = new LinkedHashMap<>();
        Supplier<StockModel> builder = switch (kind) {
            case TUNED -> {
                var file = new TunedFile(root, files, choices.peeled(), run.threads());
                Supplier<StockModel> model = file.read();
                understood.putAll(file.understood());
                yield model;
            }

            case VPA -> new VpaFile(root, files, choices.ranked()).read();
            case BALEEN -> new BaleenFile(root, files, fixes, run).read();
            default -> new TanakaFile(root, files).read();
        };
        List<String> report = report(root);
        int starts =
                root.integer("starts", kind.equals(TUNED) ? TunedFile.STARTS : Formulation.DEFAULT_STARTS, 0, 10_000);
        Map<String, double[]> admitted = new LinkedHashMap<>();
        Section admit = root.section("admit");
        admit.keys().stream().filter(admit::has).forEach(key -> admitted.put(key, admit.range(key)));
        var priors = new Priors(root).over(new Priors(new Section("", base, new Problems())));
        root.finish();
        root.problems.throwIfAny();
        StockModel model = builder.get();
        understood.putAll(priors.check(model, knownElsewhere, root));
        var catalog = new QuantityCatalog(model);
        boolean baseCase = choices.scenario().isEmpty() && choices.settings().isEmpty();
        List<String> reported = known("Not reported", catalog, report, baseCase, files);
        // A scenario without stock-recruitment, say, has no use for the base case's limits on K.
        admitted.keySet()
                .retainAll(known("Not used in admit", catalog, List.copyOf(admitted.keySet()), baseCase, files));
        try {
            return new Loaded(
                    new Formulation(
                            model,
                            new Formulation.Wishes(
                                    fixes,
                                    reported,
                                    new Formulation.Searching(starts, admitted),
                                    files.warnings(),
                                    priors.all())),
                    understood,
                    files.items());
        } catch (InputException badFix) {
            throw new InputException((root.has("fix")
                            ? root.place("fix") + (choices.fixes().isEmpty() ? "" : " or --fix")
                            : base.place() + ": --fix")
                    + ": " + badFix.getMessage());
        }
    }

    /** The formulation of a user's own model, whose only settings are its priors. */
    public static Formulation ofOwnModel(StockModel model, Choices choices) {
        Node keys = new Node(new Node.Keys(Map.of()), model.name());
        for (var setting : choices.settings().entrySet()) {
            keys = keys.overlay(Node.override(setting.getKey(), setting.getValue()));
        }
        var root = new Section("", keys, new Problems());
        var priors = new Priors(root);
        root.finish();
        priors.check(model, _ -> false, root);
        return new Formulation(
                model,
                new Formulation.Wishes(
                        choices.fixes(), List.of(), Formulation.Searching.DEFAULT, List.of(), priors.all()));
    }

    /** TOML reads a bare S26.commercial as nested tables, so those are joined again. */
    private static void readFixes(Section section, String prefix, Map<String, Double> fixes) {
        for (String key : section.keys().stream().filter(section::has).toList()) {
            if (Objects.requireNonNull(section.get(key)).value() instanceof Node.Keys) {
                readFixes(section.section(key), prefix + key + ".", fixes);
            } else {
                fixes.put(prefix + key, section.number(key, 1, -1e15, 1e15));
            }
        }
    }

    /** A scenario may lack what the base case reports, such as q or a late year, so only the base case warns. */
    private static List<String> known(
            String otherwise, QuantityCatalog catalog, List<String> names, boolean baseCase, TableFiles files) {
        List<String> found = new ArrayList<>();
        for (String name : names) {
            try {
                found.add(catalog.find(name).name());
            } catch (InputException absent) {
                if (baseCase) {
                    files.warn(otherwise + ": " + absent.getMessage());
                }
            }
        }
        return found;
    }

    /** Adds the file's name to a complaint from a model, which knows no files. */
    static <T> T placed(Section root, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException problem) {
            throw new InputException(root.file() + ": " + problem.getMessage());
        }
    }
}
