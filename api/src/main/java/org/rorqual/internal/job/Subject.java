package org.rorqual.internal.job;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.MarginalEvaluator;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.fit.NearbyFit;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.future.Advice;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Copies;
import org.rorqual.internal.table.Inputs;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;

/** What is assessed: a formulation, the model file that it came from if any, and its base fit once there is one. Thread-safe. */
public final class Subject {
    /** All that another process needs to rebuild a subject. */
    public record Portable(
            String model,
            Map<String, byte[]> files,
            String scenario,
            Map<String, String> settings,
            Map<String, Double> fixes,
            Map<String, String> earlierDefaults)
            implements Serializable {
        public Subject open() {
            return new Subject(
                    new ModelFile(new Inputs(null, files, earlierDefaults), model),
                    new Choices(scenario, settings, fixes));
        }
    }

    private final @Nullable ModelFile file;
    private final Choices choices;
    private final Formulation formulation;
    private final @Nullable Study study;
    private final Map<String, Set<String>> used;
    private final Map<String, String> earlierDefaults;
    private final Map<Choices, Study> scenarioStudies = new ConcurrentHashMap<>();
    private final Map<Class<?>, Map.Entry<Object, Object>> kept = new ConcurrentHashMap<>();
    private @Nullable Fit fitted;
    /** The fit, with a whole search, of the subject that this one revises. */
    private @Nullable Fit searched;

    private @Nullable Subject refitted;
    private boolean stored;

    public Subject(ModelFile file, Choices choices) {
        this.file = file;
        this.choices = choices;
        study = Study.of(file, choices, RunControl.quiet(1));
        formulation = study.formulation();
        used = file.inputs().used();
        earlierDefaults = file.inputs().earlierDefaults();
    }

    /** A user's own model, with some quantities fixed and priors set. */
    public Subject(Model model, Choices choices) {
        this(StockModel.of(model), choices, Map.of());
    }

    private Subject(StockModel model, Choices choices, Map<String, String> earlierDefaults) {
        file = null;
        this.choices = choices;
        formulation = ModelFile.ofOwnModel(model, choices, earlierDefaults);
        study = null;
        used = Map.of();
        this.earlierDefaults = earlierDefaults;
    }

    private Subject(Subject same, Fit fitted) {
        file = same.file;
        choices = same.choices;
        formulation = same.formulation;
        study = same.study;
        used = same.used;
        earlierDefaults = same.earlierDefaults;
        this.fitted = fitted;
    }

    /** The same model file and the inputs as they were read, with other choices and some more tables. */
    public Subject revised(Map<String, byte[]> tables, Choices other) {
        ModelFile own = file("refit");
        Inputs inputs = own.inputs().with(tables);
        inputs.bytes(own.name());
        var revised = new Subject(own.over(inputs), other);
        revised.searched = lastSearched();
        return revised;
    }

    private synchronized @Nullable Fit lastSearched() {
        return fitted == null || (refitted != null && !refitted.equals(this)) ? searched : fitted;
    }

    /**
     * This subject, fitted from the one that it revises if that is safe. The last bits of such a fit follow from its start, so it
     * serves no analysis and no folder.
     */
    public synchronized Subject refitted(RunControl run) {
        if (refitted == null) {
            refitted = Optional.ofNullable(searched)
                    .flatMap(earlier -> NearbyFit.of(formulation, earlier, run))
                    .map(near -> new Subject(this, near))
                    .orElse(this);
        }
        return refitted;
    }

    /** See {@link Inputs#earlierDefaults}. */
    public Map<String, String> earlierDefaults() {
        return earlierDefaults;
    }

    /** The same inputs and choices, read under some {@link #earlierDefaults}. */
    public Subject under(Map<String, String> defaults) {
        if (defaults.equals(earlierDefaults)) {
            return this;
        }
        return file == null
                ? new Subject(formulation.model(), choices, defaults)
                : new Subject(new ModelFile(file.inputs().again(defaults), file.name()), choices);
    }

    /** Reads a model file. The copy in a result folder's {@code inputs} finds the copies of its tables. */
    public static Subject open(Path modelFile, Choices choices) {
        return new Subject(ModelSource.at(modelFile).read(Map.of()), choices);
    }

    /** The estimates of the fixed effects, on the working scale. */
    public double[] optimum() {
        double[] x = fitted(RunControl.quiet(Runtime.getRuntime().availableProcessors()))
                .best()
                .x();
        return Arrays.stream(formulation.model().fixedEffects())
                .mapToDouble(i -> x[i])
                .toArray();
    }

    /** A new evaluator at the fit's weights, for one thread. */
    public Evaluator evaluator() {
        // Whoever asks for an evaluator will call it many times, and should not meet the warm-up midway.
        Dispatch.expect(10_000, formulation.model().parameters().size());
        Refitter at = fitted(RunControl.quiet(Runtime.getRuntime().availableProcessors()))
                .refitter();
        return formulation.model().isMarginal() ? new MarginalEvaluator(at) : at.workspace;
    }

    public Formulation formulation() {
        return formulation;
    }

    public synchronized Fit fitted(RunControl run) {
        if (fitted == null) {
            fitted = Fitter.fit(formulation, run);
        }
        return fitted;
    }

    /** What several steps of a command share, such as the fits of its scenarios. Only the latest of each type is kept. */
    public <T> T kept(Class<T> type, Object key, Supplier<T> compute) {
        Map.Entry<Object, Object> known = kept.get(type);
        if (known == null || !known.getKey().equals(key)) {
            known = Map.entry(key, compute.get());
            kept.put(type, known);
        }
        return type.cast(known.getValue());
    }

    public ModelFile file(String command) {
        if (file == null) {
            throw new InputException("'" + command + "' needs a model file");
        }
        return file;
    }

    public Map<String, String> scenarios() {
        return file == null ? Map.of() : file.scenarios(choices);
    }

    /** The subject under one of its file's scenarios, or none if that is empty. It is read once. */
    public Variant scenario(String name, RunControl run) {
        Choices own = choices.withScenario(name);
        return variant(name, () -> {
            // Outside computeIfAbsent, which would keep other scenarios waiting.
            if (!scenarioStudies.containsKey(own)) {
                scenarioStudies.putIfAbsent(own, Study.of(Objects.requireNonNull(file), own, run.inner()));
            }
            return Objects.requireNonNull(scenarioStudies.get(own)).formulation();
        });
    }

    /** Its own study, and those of the scenarios that have been built. */
    Map<Choices, Study> studies() {
        Map<Choices, Study> all = new HashMap<>(scenarioStudies);
        study().ifPresent(own -> all.put(choices, own));
        return all;
    }

    /** The subject under other choices, or why it cannot be built. */
    public Variant variant(String name, Choices other, RunControl run) {
        return variant(
                name,
                () -> Study.of(Objects.requireNonNull(file), other, run.inner()).formulation());
    }

    /** The same, without one index or series of surveys. */
    public Variant without(String series, String name, Choices other, RunControl run) {
        return variant(
                name,
                () -> Study.of(Objects.requireNonNull(file), other, run.inner()).without(series));
    }

    /**
     * The base case and each scenario, or only the chosen one: by the name that a table gives it, the scenario to apply. The base
     * case comes first, and has none.
     */
    public Map<String, String> formulations() {
        Map<String, String> all = new LinkedHashMap<>();
        all.put(
                Stream.iterate("base", name -> name + "'")
                        .filter(name -> !scenarios().containsKey(name))
                        .findFirst()
                        .orElseThrow(),
                "");
        scenarios().keySet().stream()
                .filter(name -> choices.scenario().isEmpty() || name.equals(choices.scenario()))
                .forEach(name -> all.put(name, name));
        return all;
    }

    /** The subject with its data cut at a year, or why it cannot be. Takes the estimates from all the data. */
    public Variant peel(int year, Map<String, Double> estimates) {
        return variant(
                Integer.toString(year),
                () -> Objects.requireNonNull(study).peel(year, estimates).following(asFitted()));
    }

    /** The formulation of its fit, which may be a steadier one than was written; before any fit, the one that was written. */
    public synchronized Formulation asFitted() {
        return fitted == null ? formulation : fitted.formulation();
    }

    /** The same, after a fit if that could change it. */
    public Formulation settled(RunControl run) {
        return kept(Formulation.class, "settled", () -> {
            try {
                return formulation.steadied("").isPresent() ? fitted(run).formulation() : formulation;
            } catch (NoResultException none) {
                // Whoever fits it reports that.
                return formulation;
            }
        });
    }

    private static Variant variant(String name, Supplier<Formulation> build) {
        try {
            return new Variant(name, build.get(), "");
        } catch (InputException | NoResultException failure) {
            return new Variant(name, null, failure.template());
        }
    }

    /** Empty for a user's own model. */
    public Optional<Study> study() {
        return Optional.ofNullable(study);
    }

    /** What its file asks about the future. */
    public Advice advice(String command) {
        file(command);
        return Objects.requireNonNull(study).advice();
    }

    /** What reading it warned of, which a fit's warnings include. */
    List<String> inputWarnings() {
        return formulation.warnings();
    }

    /** "base" is the file without a scenario, unless it has one of that name. */
    public String scenarioOrBase(String name) {
        return name.equals("base") && !scenarios().containsKey(name) ? "" : name;
    }

    public Choices choices() {
        return choices;
    }

    /** The files that the base case has read. */
    Copies inputs() {
        return file == null ? Copies.NONE : file.inputs().copies(used, file.name());
    }

    /** Those, and the files that other choices read. What earlier commands have read does not count. */
    public Copies inputs(List<Choices> others, RunControl run) {
        ModelFile own = Objects.requireNonNull(file);
        ModelFile copy = own.over(own.inputs().again());
        List<Choices> distinct = others.stream()
                .map(other -> other.with(other.settings(), Map.of()))
                .distinct()
                .toList();
        run.silent().map("", distinct.size(), () -> copy, (each, i) -> {
            try {
                each.read(distinct.get(i), 1);
            } catch (InputException unread) {
                // Whoever builds that formulation reports it.
            }
            return i;
        });
        Map<String, Set<String>> all = new TreeMap<>(used);
        copy.inputs()
                .used()
                .forEach((name, sheets) -> all.merge(
                        name,
                        sheets,
                        (some, more) ->
                                Stream.concat(some.stream(), more.stream()).collect(Collectors.toSet())));
        return own.inputs().copies(all, own.name());
    }

    /** The files of the base case and of every scenario. */
    public Copies allInputs(RunControl run) {
        return inputs(
                Stream.concat(Stream.of(""), scenarios().keySet().stream())
                        .map(choices::withScenario)
                        .toList(),
                run);
    }

    /** A setting's value, with the names that {@link Copies#kept} has for its files. */
    public String relocated(String value) {
        return file == null ? value : file.inputs().relocated(value);
    }

    /** What a message calls it: its file, or the name of a user's own model. */
    public String name() {
        return file == null ? formulation.model().name() : file.inputs().display(file.name());
    }

    public String title() {
        return file == null ? formulation.model().name() : file.title(choices);
    }

    Map<String, Object> settings() {
        if (file != null) {
            return Json.object(
                    "model_file",
                    file.name(),
                    "scenario",
                    choices.scenario(),
                    "set",
                    new TreeMap<>(choices.settings()),
                    "fix",
                    new TreeMap<>(choices.fixes()));
        }
        // A user's model has no files to hash, so its objective at the start stands for its data.
        double[] start = formulation.start();
        Map<String, Object> settings = Json.object(
                "model",
                formulation.model().name(),
                "start_objective",
                formulation.model().evaluator().objective(start, new double[start.length]),
                "fix",
                new TreeMap<>(choices.fixes()));
        if (!choices.settings().isEmpty()) {
            settings.put("set", new TreeMap<>(choices.settings()));
        }
        return settings;
    }

    /** Takes every file that the other process will read. */
    public Portable portable(Map<String, byte[]> files) {
        return new Portable(
                file("a cluster run").name(),
                files,
                choices.scenario(),
                choices.settings(),
                choices.fixes(),
                earlierDefaults);
    }

    /** Rebuilds the subject of a stored run from the copies of its inputs. */
    public static Subject of(Path folder, Manifest manifest) {
        Map<String, Object> stored = manifest.settings();
        String model = manifest.modelFile()
                .orElseThrow(() ->
                        new InputException(folder + ": this run has no model file, so it cannot be rebuilt here"));
        Map<String, String> settings = Json.asTexts(stored.get("set"));
        Map<String, Double> fixes = new LinkedHashMap<>();
        Json.asObject(stored.get("fix")).forEach((key, value) -> fixes.put(key, Json.asNumber(value)));
        Subject subject = new Portable(
                        model,
                        ResultFolder.inputs(folder, manifest),
                        String.valueOf(stored.get("scenario")),
                        settings,
                        fixes,
                        manifest.earlierDefaults())
                .open();
        subject.stored = true;
        return subject;
    }

    /** Whether it is that of a run that has been made, whose settings are past refusing. */
    boolean isStored() {
        return stored || !earlierDefaults.isEmpty();
    }
}
