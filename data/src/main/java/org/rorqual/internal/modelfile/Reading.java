package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Specification;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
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
    private final Section root;
    private final Priors priors;

    private final List<String> commentedRows;
    private final List<Doubt> raised;
    private final Settlement settlement;
    private final boolean storedEarlier;
    private final List<Account.Item> items;
    private final Map<String, String> tableUses;

    /** Takes the keys as the file has them. */
    Reading(ModelFile file, Node base, Layers layers, Choices choices, int threads) {
        keys = layers.keys;
        this.choices = choices;
        name = file.name();
        settlement = file.settlement.under(choices);
        root = new Section(keys, file.inputs().earlierDefaults());
        root.written = base;
        storedEarlier = !file.inputs().earlierDefaults().isEmpty();
        String format = Integer.toString(ModelFile.FORMAT);
        if (!root.text("format", format).equals(format)) {
            root.problem("format", "must be " + format + ", the format that this release reads");
        }
        root.text("description", "");
        root.text("title", "");
        root.section(Layers.SCENARIOS)
                .allow(base.keys()
                        .getOrDefault(Layers.SCENARIOS, Node.NONE)
                        .keys()
                        .keySet()
                        .toArray(String[]::new));
        List<String> quoted =
                ModelKind.words().stream().map(word -> '"' + word + '"').toList();
        root.require("model", String.join(", ", quoted.subList(0, quoted.size() - 1)) + " or " + quoted.getLast());
        String word = root.choice("model", "", ModelKind.words());
        root.problems.throwIfAny();
        ModelKind kind = ModelKind.named(word).orElseThrow();
        var files = new TableFiles(file.inputs(), name, root);
        try {
            readFixes(root.section("fix"), "");
            fixes.putAll(layers.fixes);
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
            throw withRefusals(Problems.explained(problem, files.commentedRows()), files.raised());
        }

        commentedRows = files.commentedRows();
        raised = Stream.concat(files.close().stream(), root.setAside.stream().map(Doubt::refused))
                .toList();
        items = files.items();
        tableUses = files.uses();
    }

    /** Puts the refused doubts first, since they may explain the problem. */
    private InputException withRefusals(InputException problem, List<Doubt> found) {
        String refusal = settlement.refusal(found);
        return refusal.isEmpty() ? problem : new InputException(refusal + "\n" + problem.template());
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
        return root.known().contains(key.replaceFirst("\\..*", ""));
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
            String message = refused.template();
            throw contents.advice().equals(ModelKind.NO_DYNAMICS)
                    ? new InputException(keys.place() + ": " + message)
                    : refused;
        }
    }

    /** Whether the file has options to advise on, its own or those of its conventions. */
    public boolean hasOptions() {
        var top = new Section("", keys, new Problems());
        return top.has(top.get("options") == null ? "conventions" : "options");
    }

    /** What would stop the advice that the file asks for, though not its fit. */
    public List<String> adviceConflicts() {
        try {
            if (hasOptions() || new Section("", keys, new Problems()).has("projection")) {
                advice();
            }
            return List.of();
        } catch (InputException refused) {
            return refused.template().lines().toList();
        }
    }

    /** By key, what the weights were divided by as their format asks. Those that stand as written are absent. */
    public Map<String, Double> weightDivisors() {
        return contents.weightDivisors();
    }

    /** A key's number or text, as the choices and the conventions leave it. */
    public Optional<Object> setting(List<String> path) {
        return root.setting(path);
    }

    /** What became of each part of each table. */
    public List<Account.Item> items() {
        return items;
    }

    /** A formulation, with the doubts about its input. None of them is refused. */
    public record Bound(Formulation formulation, List<Doubt> doubts) {}

    /**
     * Lays the user's wishes over a model that is bound with notes of this file. A scenario or other data may lack what the file
     * reports or admits, such as q or a late year; {@link #uses} says so.
     */
    public Bound formulation(Function<Specification.Notes, StockModel> binding) {
        var notes = new FileNotes();
        Formulation formulation;
        try {
            StockModel model = binding.apply(notes);
            var catalog = new QuantityCatalog(model);
            List<String> reported = report.stream()
                    .flatMap(each -> catalog.lookUp(each).stream())
                    .map(NamedQuantity::name)
                    .toList();
            Map<String, double[]> limits = new LinkedHashMap<>(admitted);
            limits.keySet().removeIf(each -> catalog.lookUp(each).isEmpty());
            formulation = withFixes(
                    model,
                    new Formulation.Wishes(
                            fixes,
                            reported,
                            new Formulation.Searching(starts, limits),
                            notes.own.stream().distinct().toList(),
                            priors.all(),
                            calibrated));
        } catch (InputException problem) {
            throw withRefusals(Problems.explained(problem, commentedRows), notes.all);
        }
        if (storedEarlier) {
            notes.all.replaceAll(Doubt::setAside);
        }
        String refusal = settlement.refusal(notes.all);
        InputException.require(refusal.isEmpty(), refusal);
        return new Bound(formulation, List.copyOf(notes.all));
    }

    private Formulation withFixes(StockModel model, Formulation.Wishes wishes) {
        try {
            return new Formulation(model, wishes);
        } catch (InputException badFix) {
            throw new InputException((keys.keys().containsKey("fix")
                            ? root.place("fix") + (choices.fixes().isEmpty() ? "" : " or " + Message.option("fix"))
                            : root.file() + ": " + Message.option("fix"))
                    + ": " + badFix.template());
        }
    }

    /**
     * By its place and key, each setting of this case, with why it has no effect on this formulation or an empty string. The same
     * setting has the same place and key in every case.
     */
    public Map<String, String> uses(Formulation formulation) {
        Map<String, String> uses = new LinkedHashMap<>();
        keys.leaves().forEach((path, leaf) -> {
            if (!path.getFirst().equals(Layers.SCENARIOS)) {
                uses.put(leaf.place() + ": " + Node.dotted(path), leaf.isOff() ? "" : root.whyIdle(path));
            } else if (path.size() > 2 && isOfRun(leaf.place()) && !path.get(1).equals(choices.scenario())) {
                uses.put(
                        leaf.place() + ": " + Node.dotted(path.subList(2, path.size())),
                        "nothing runs the scenario '" + path.get(1) + "'");
            }
        });
        QuantityCatalog catalog = formulation.catalog();
        var again = new Section("", keys, new Problems());
        admitted.keySet().forEach(each -> uses.put(again.section("admit").place(each), whyAbsent(catalog, each)));
        again.texts("report")
                .forEach(each -> uses.put(root.place("report") + "'s " + Text.quoted(each), whyAbsent(catalog, each)));
        uses.putAll(tableUses);
        uses.putAll(priors.uses(formulation.model()));
        return uses;
    }

    /** Whether a place is that of a setting that was given for the run, and not in the file. */
    public static boolean isOfRun(String place) {
        return Message.plain(place).startsWith("--");
    }

    private static String whyAbsent(QuantityCatalog catalog, String name) {
        try {
            catalog.find(name);
            return "";
        } catch (InputException absent) {
            return absent.template();
        }
    }

    /** Among what is {@link #understood}, the lines of a model file that say what a SAM configuration does. */
    public static final String NATIVE_KEYS = "native keys";

    /** Checks the priors against the model, and returns what `check` says of the file besides the model's own facts. */
    public Map<String, String> understood(StockModel model) {
        Map<String, String> understood = new LinkedHashMap<>(contents.understood());
        understood.putAll(priors.check(model, new Section("", keys, new Problems())));
        return understood;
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
                throw new InputException(root.file() + ": " + problem.template());
            }
        }
    }
}
