package org.rorqual.internal.job;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.table.Inputs;

/** Where a model file and its tables are found: among {@code files}, and then in the folder if there is one. */
public record ModelSource(
        @Nullable Path folder, String name, Map<String, byte[]> files, Map<String, String> earlierDefaults) {
    public ModelSource(@Nullable Path folder, String name, Map<String, byte[]> files) {
        this(folder, name, files, Map.of());
    }

    /** A folder stands for the model file that has its name, as the folder of a copied example does. */
    public static ModelSource at(Path given) {
        Path modelFile = Files.isDirectory(given) ? fileIn(given) : given;
        return ResultFolder.storedModel(modelFile)
                .map(stored -> new ModelSource(null, stored.name(), stored.files(), stored.earlierDefaults()))
                .orElseGet(() -> new ModelSource(
                        Objects.requireNonNullElse(modelFile.getParent(), Path.of("")),
                        String.valueOf(modelFile.getFileName()),
                        Map.of()));
    }

    private static Path fileIn(Path folder) {
        Path file = folder.resolve(folder.getFileName() + ".toml");
        if (Files.isRegularFile(file)) {
            return file;
        }
        List<String> others = Stream.ofNullable(folder.toFile().list((_, name) -> name.endsWith(".toml")))
                .flatMap(Stream::of)
                .sorted()
                .map(name -> folder.resolve(name).toString())
                .toList();
        throw new InputException(folder + ": this is a folder, not a file"
                + (others.isEmpty() ? "" : "; it holds " + Text.some(others)));
    }

    public ModelSource withFiles(Map<String, byte[]> others) {
        return new ModelSource(folder, name, others, earlierDefaults);
    }

    public static ModelSource ofText(String toml) {
        return new ModelSource(null, "model.toml", Map.of("model.toml", toml.getBytes(StandardCharsets.UTF_8)));
    }

    /** Reads the model file, with some tables given in place of files. */
    public ModelFile read(Map<String, byte[]> tables) {
        Map<String, byte[]> all = new HashMap<>(files);
        all.putAll(tables);
        return new ModelFile(new Inputs(folder, all, earlierDefaults), name);
    }
}
