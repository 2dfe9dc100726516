package org.rorqual.internal.job;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.infer.Fitted;
import org.rorqual.internal.infer.Fitter;
import org.rorqual.internal.infer.Run;
import org.rorqual.internal.infer.Study;
import org.rorqual.internal.infer.Variants.Variant;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.simd.Dispatch;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.table.Inputs;
import org.rorqual.model.Evaluator;
import org.rorqual.model.Model;

/** What is assessed: a study, the model file that it came from if any, and its base fit once there is one. Thread-safe. */
public final class Subject {
    /** All that another process needs to rebuild a subject. */
    public record Portable(
            String model,
            Map<String, byte[]> files,
            String scenario,
            Map<String, String> settings,
            Map<String, Double> fixes)
            implements Serializable {
        public Subject open() {
            return new Subject(new ModelFile(new Inputs(null, files), model), new Choices(scenario, settings, fixes));
        }
    }

    private final @Nullable ModelFile file;
    private final Choices choices;
    private final Study study;
    private final ModelFile.Loaded loaded;
    private final SortedMap<String, byte[]> inputs;
    private final Map<String, Variant> scenarioModels = new ConcurrentHashMap<>();
    private @Nullable Fitted fitted;

    public Subject(ModelFile file, Choices choices) {
        this.file = file;
        this.choices = choices;
        loaded = file.load(choices, Run.quiet(1));
        study = loaded.study();
        inputs = file.inputs().files();
    }

    /** A user's own model, with some quantities fixed. */
    public Subject(Model model, Map<String, Double> fixes) {
        file = null;
        choices = new Choices("", Map.of(), fixes);
        study = new Study(StockModel.of(model), fixes, List.of(), Study.Searching.DEFAULT, List.of());
        loaded = new ModelFile.Loaded(study, Map.of(), List.of());
        inputs = new TreeMap<>();
    }

    /** Reads a model file. The copy in a result folder's {@code inputs} finds the copies of its tables. */
    public static Subject open(Path modelFile, Choices choices) {
        return new Subject(ModelSource.at(modelFile).read(Map.of()), choices);
    }

    /** The estimates on the working scale. */
    public double[] optimum() {
        return fitted(Run.quiet(Runtime.getRuntime().availableProcessors()))
                .best()
                .x()
                .clone();
    }

    /** A new evaluator at the fit's weights, for one thread. */
    public Evaluator evaluator() {
        // Whoever asks for an evaluator will call it many times, and should not meet the warm-up midway.
        Dispatch.expect(10_000, study.model().parameters().size());
        return fitted(Run.quiet(Runtime.getRuntime().availableProcessors())).refitter().workspace;
    }

    public Study study() {
        return study;
    }

    public synchronized Fitted fitted(Run run) {
        if (fitted == null) {
            fitted = Fitter.fit(study, run);
        }
        return fitted;
    }

    public ModelFile file(String command) {
        if (file == null) {
            throw new InputException("'" + command + "' needs a model file");
        }
        return file;
    }

    public Map<String, String> scenarios() {
        return file == null ? Map.of() : file.scenarios();
    }

    /** The subject under one of its file's scenarios, or none if that is empty. It is read once. */
    public Variant scenario(String name, Run run) {
        return scenarioModels.computeIfAbsent(name, _ -> variant(name, choices.withScenario(name), run));
    }

    /** The subject under other choices, or why it cannot be built. */
    public Variant variant(String name, Choices other, Run run) {
        try {
            return new Variant(name, Objects.requireNonNull(file).study(other, run.inner()), "");
        } catch (InputException | NoResultException failure) {
            return new Variant(name, null, String.valueOf(failure.getMessage()));
        }
    }

    public ModelFile.Loaded loaded() {
        return loaded;
    }

    public Choices choices() {
        return choices;
    }

    /** The files that the base case has read. */
    SortedMap<String, byte[]> inputs() {
        return inputs;
    }

    String title() {
        return file == null ? study.model().name() : file.title();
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
        double[] start = study.start();
        return Json.object(
                "model",
                study.model().name(),
                "start_objective",
                study.model().evaluator().objective(start, new double[start.length]),
                "fix",
                new TreeMap<>(choices.fixes()));
    }

    public Portable portable() {
        return new Portable(
                file("a cluster run").name(), inputs, choices.scenario(), choices.settings(), choices.fixes());
    }

    /** Rebuilds the subject of a stored run from the copies of its inputs. */
    public static Subject of(Path folder, Manifest manifest) {
        Map<String, Object> stored = manifest.settings();
        String model = manifest.modelFile()
                .orElseThrow(() ->
                        new InputException(folder + ": this run has no model file, so it cannot be rebuilt here"));
        Map<String, String> settings = new LinkedHashMap<>();
        Json.asObject(stored.get("set")).forEach((key, value) -> settings.put(key, value.toString()));
        Map<String, Double> fixes = new LinkedHashMap<>();
        Json.asObject(stored.get("fix")).forEach((key, value) -> fixes.put(key, Json.asNumber(value)));
        return new Portable(
                        model,
                        ResultFolder.inputs(folder, manifest),
                        String.valueOf(stored.get("scenario")),
                        settings,
                        fixes)
                .open();
    }
}
