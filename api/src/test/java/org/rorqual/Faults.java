package org.rorqual;

import java.nio.file.Path;

/** The small cases in src/test/faults, each of which once gave a wrong answer. */
final class Faults {
    static final Path FOLDER = Minke.ROOT.resolve("api/src/test/faults");

    private Faults() {}

    /** Takes the case's folder, and settings as KEY=VALUE. */
    static Assessment.Builder model(String name, String... settings) {
        return Minke.with(Assessment.fromFile(FOLDER.resolve(name).resolve("model.toml")), settings);
    }
}
