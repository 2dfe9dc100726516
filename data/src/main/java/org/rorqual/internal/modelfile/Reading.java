package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.modelfile.ModelKind.Contents;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.Problems;

/** A model file as it reads under some choices: settings, data and the user's wishes. Nothing has been fitted. Thread-safe. */
public final class Reading {
    private final Node keys;
    private final String name;
    private final Choices choices;
    private final Contents contents;
    private final Map<String, Double> fixes = new LinkedHashMap<>();
    private final Map<String, double[]> admitted = new LinkedHashMap<>();
    private final Map<String, String> units = new LinkedHashMap<>();
    private final List<String> report;
    private final int starts;
    private final boolean calibrated;
    private final Set<String> topKeys;
    private final Priors priors;
    private final List<String> warnings;
    private final List<String> doubts;
    private final List<Doubt> raised;
    private final Settlement settlement;
    private final List<Account.Item> items;

    /** Takes the keys as the file has them, and as the choices leave them. */
    Reading(ModelFile file, Node base, Node keys, Choices choices, int threads) {
        this.keys = keys;
        this.choices = choices;
        name = file.name();
        settlement = file.settlement;
        var root = new Section("", keys, new Problems());
        root.allow("format", "description");
        root.text("title", "");
        root.section("scenarios").allow(file.scenarios().keySet().toArray(String[]::new));
        List<String> quoted =
                ModelKind.words().stream().map(word -> '"' + word + '"').toList();
        root.require("model", String.join(", ", quoted.subList(0, quoted.size() - 1)) + " or " + quoted.getLast());
        String word = root.choice("model", "", ModelKind.words());
        root.problems.throwIfAny();
        ModelKind kind = ModelKind.named(word).orElseThrow();
        var files = new TableFiles(file.inputs(), name, root);
        try {
            readFixes(root.section("fix"), "");
            fixes.putAll(choices.fixes());
            contents = kind.reader.apply(new ModelKind.Source(root, files, choices, fixes, threads));
            report = report(root);
            readUnits(root.section("units"));
            starts = root.integer("starts", kind.starts, 0, 10_000);
            calibrated = root.flag("calibrate", true);
            Section admit = root.section("admit");
            admit.keys().stream().filter(admit::has).forEach(key -> admitted.put(key, admit.range(key)));
            priors = new Priors(root).over(new Priors(new Section("", base, new Problems())));
            root.finish();
            root.problems.throwIfAny();
        } catch (InputException problem) {
            throw withRefusals(Problems.explained(problem, files.doubts()), files.raised());
        }
        topKeys = root.known();
        warnings = files.warnings();
        doubts = files.doubts();
        raised = files.raised();
        items = files.items();
    }

    /** Puts the refused doubts first, since they may explain the problem. */
    private InputException withRefusals(InputException problem, List<Doubt> found) {
        String refusal = settlement.refusal(found);
        return refusal.isEmpty() ? problem : new InputException(refusal + "\n" + problem.getMessage());
    }

    static List<String> report(Section root) {
        return Stream.concat(
                        ModelKind.named(root.text("model", "")).stream().flatMap(kind -> kind.report.stream()),
                        root.texts("report").stream())
                .distinct()
                .toList();
    }

    private void readUnits(Section section) {
        for (String key : List.of("numbers", "weight", "biomass")) {
            String unit = section.text(key, "").strip();
            if (!unit.isEmpty()) {
                units.put(key, unit);
            }
        }
    }

    /** The words that the file gives for its units. They change no number. */
    public Map<String, String> units() {
        return Collections.unmodifiableMap(units);
    }

    /** TOML reads a bare S26.commercial as nested tables, so those are joined again. */
    private void readFixes(Section section, String prefix) {
        for (String key : section.keys().stream().filter(section::has).toList()) {
            if (Objects.requireNonNull(section.get(key)).value() instanceof Node.Keys) {
                readFixes(section.section(key), prefix + key + ".");
            } else {
                fixes.put(prefix + key, section.number(key, 1, -1e15, 1e15));
            }
        }
    }

    public String name() {
        return name;
    }

    /** Whether a dotted key starts with one that this kind of model file can have. */
    public boolean hasKey(String key) {
        return topKeys.contains(key.replaceFirst("\\..*", ""));
    }

    public Specification.Case asRead() {
        return new Specification.Case(contents.specification(), contents.data());
    }

    /** The model whose fit gives this one its M and recruits. */
    public Optional<Reading> chained() {
        return Optional.ofNullable(contents.chained());
    }

    /** What the file asks about the stock's future. Throws an {@link InputException} if that cannot be done. */
    public Advice advice() {
        try {
            return contents.advice().get();
        } catch (InputException refused) {
            String message = String.valueOf(refused.getMessage());
            throw contents.advice().equals(ModelKind.NO_DYNAMICS)
                    ? new InputException(keys.place() + ": " + message)
                    : refused;
        }
    }

    /** What would stop the advice that the file asks for, though not its fit. */
    public List<String> adviceConflicts() {
        try {
            if (Stream.of("projection", "options").anyMatch(new Section("", keys, new Problems())::has)) {
                advice();
            }
            return List.of();
        } catch (InputException refused) {
            return String.valueOf(refused.getMessage()).lines().toList();
        }
    }

    /** By key, what the weights were divided by as their format asks. Those that stand as written are absent. */
    public Map<String, Double> weightDivisors() {
        return contents.weightDivisors();
    }

    /** A key's number or text, as the choices leave it. */
    public Optional<Object> setting(List<String> path) {
        Optional<Node> node = Optional.of(keys);
        for (String key : path) {
            node = node.map(table -> table.keys().get(key));
        }
        return node.map(Node::value).filter(value -> value instanceof Number || value instanceof String);
    }

    /** What became of each part of each table. */
    public List<Account.Item> items() {
        return items;
    }

    /** A formulation, with the doubts about its input. None of them is refused. */
    public record Bound(Formulation formulation, List<Doubt> doubts) {}

    /**
     * Lays the user's wishes over a model that is bound with notes of this file.
     *
     * @param asRead whether the data are the file's own. Other data may lack what it reports, such as q or a late year
     */
    public Bound formulation(Function<Specification.Notes, StockModel> binding, boolean asRead) {
        var notes = new FileNotes();
        Formulation formulation;
        try {
            StockModel model = binding.apply(notes);
            var catalog = new QuantityCatalog(model);
            // So may a scenario. One without stock-recruitment, say, has no use for the base case's limits on K.
            boolean strict =
                    asRead && choices.scenario().isEmpty() && choices.settings().isEmpty();
            List<String> reported = known("Not reported", catalog, report, strict, notes);
            Map<String, double[]> limits = new LinkedHashMap<>(admitted);
            limits.keySet().retainAll(known("Not used in admit", catalog, List.copyOf(limits.keySet()), strict, notes));
            formulation = withFixes(
                    model,
                    new Formulation.Wishes(
                            fixes,
                            reported,
                            new Formulation.Searching(starts, limits),
                            Stream.concat(warnings.stream(), notes.own.stream())
                                    .distinct()
                                    .toList(),
                            priors.all(),
                            calibrated));
        } catch (InputException problem) {
            throw withRefusals(Problems.explained(problem, doubts), notes.all);
        }
        String refusal = settlement.refusal(notes.all);
        InputException.require(refusal.isEmpty(), refusal);
        return new Bound(formulation, List.copyOf(notes.all));
    }

    private Formulation withFixes(StockModel model, Formulation.Wishes wishes) {
        try {
            return new Formulation(model, wishes);
        } catch (InputException badFix) {
            var root = new Section("", keys, new Problems());
            throw new InputException((root.has("fix")
                            ? root.place("fix") + (choices.fixes().isEmpty() ? "" : " or --fix")
                            : root.file() + ": --fix")
                    + ": " + badFix.getMessage());
        }
    }

    private static List<String> known(
            String otherwise, QuantityCatalog catalog, List<String> names, boolean strict, FileNotes notes) {
        List<String> found = new ArrayList<>();
        for (String each : names) {
            try {
                found.add(catalog.find(each).name());
            } catch (InputException absent) {
                if (strict) {
                    notes.warn(otherwise + ": " + absent.getMessage());
                }
            }
        }
        return found;
    }

    /**
     * Checks the priors against the model, and returns what `check` says of the file besides the model's own facts.
     *
     * @param elsewhere whether the base case or a scenario has a parameter of a name
     */
    public Map<String, String> understood(StockModel model, Predicate<String> elsewhere) {
        Map<String, String> understood = new LinkedHashMap<>(contents.understood());
        understood.putAll(priors.check(model, elsewhere, new Section("", keys, new Problems())));
        return understood;
    }

    /** Whether a model has a parameter that a prior of this name could be on. */
    public static boolean takesPrior(StockModel model, String name) {
        return Priors.names(model).contains(name);
    }

    /** The notes of one binding. */
    private final class FileNotes implements Specification.Notes {
        private final Section root = new Section("", keys, new Problems());
        private final List<String> own = new ArrayList<>();
        private final List<Doubt> all = new ArrayList<>(raised);

        @Override
        public String place(String... path) {
            Section section = root;
            for (int i = 0; i + 1 < path.length; i++) {
                section = section.section(path[i]);
            }
            return section.place(path[path.length - 1]);
        }

        @Override
        public void problem(String message) {
            root.problems.add(message);
        }

        @Override
        public void raise(Doubt doubt) {
            all.add(doubt);
        }

        @Override
        public void warn(String warning) {
            own.add(warning);
        }

        @Override
        public void stopAtProblems() {
            root.problems.throwIfAny();
        }

        @Override
        public <T> T placed(Supplier<T> step) {
            try {
                return step.get();
            } catch (InputException problem) {
                throw new InputException(root.file() + ": " + problem.getMessage());
            }
        }
    }
}
