package org.rorqual.internal.job;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.store.ResultFolder;
import org.rorqual.internal.table.Inputs;

/** Where a model file and its tables are found: among {@code files}, and then in the folder if there is one. */
public record ModelSource(@Nullable Path folder, String name, Map<String, byte[]> files) {
    public static ModelSource at(Path modelFile) {
        return ResultFolder.storedModel(modelFile)
                .map(stored -> new ModelSource(null, stored.name(), stored.files()))
                .orElseGet(() -> new ModelSource(
                        Objects.requireNonNullElse(modelFile.getParent(), Path.of("")),
                        String.valueOf(modelFile.getFileName()),
                        Map.of()));
    }

    public static ModelSource ofText(String toml) {
        return new ModelSource(null, "model.toml", Map.of("model.toml", toml.getBytes(StandardCharsets.UTF_8)));
    }

    /** Reads the model file, with some tables given in place of files. */
    public ModelFile read(Map<String, byte[]> tables) {
        Map<String, byte[]> all = new HashMap<>(files);
        all.putAll(tables);
        return new ModelFile(new Inputs(folder, all), name);
    }
}
