package org.rorqual.internal.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The bundled model files, in the folders that the launcher names. */
final class Examples {
    static final String TOML = ".toml";

    private Examples() {}

    /** The folder of each, by its name. */
    static Map<String, Path> folders() {
        Map<String, Path> folders = new TreeMap<>();
        for (String folder :
                System.getProperty("rorqual.examples", "data/minke").split(File.pathSeparator, -1)) {
            Arrays.stream(Objects.requireNonNullElse(new File(folder).list(), new String[0]))
                    .filter(file -> file.endsWith(TOML))
                    .forEach(file -> folders.put(file.replace(TOML, ""), Path.of(folder)));
        }
        return folders;
    }

    /**
     * The model file that a user means. Only a bare name can be an example's, and only if no file or folder has it, so that
     * bundled data never stand in for a user's own.
     */
    static Path orFile(Path given) {
        Path folder = Files.exists(given) || Files.exists(Path.of(given + TOML))
                ? null
                : folders().get(given.toString());
        return folder == null ? given : folder.resolve(given + TOML);
    }
}
