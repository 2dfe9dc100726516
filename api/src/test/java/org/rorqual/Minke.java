package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;

/** The bundled examples, and shorthands for the tests. */
final class Minke {
    static final Path ROOT = Path.of(System.getProperty("rorqual.root"));
    static final Path FOLDER = ROOT.resolve("data/minke");
    static final Options DEFAULTS = Options.defaults();

    private Minke() {}

    /** Takes settings as KEY=VALUE. */
    static Assessment.Builder model(String name, String... settings) {
        return with(Assessment.fromFile(FOLDER.resolve(name + ".toml")), settings);
    }

    static Assessment.Builder with(Assessment.Builder builder, String... settings) {
        for (String setting : settings) {
            builder.set(setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
        }
        return builder;
    }

    static Result fit(Assessment.Builder builder) {
        Result fit = builder.build().fit(DEFAULTS);
        assertTrue(fit.usable(), () -> fit.warnings().toString());
        return fit;
    }

    static double value(Result result, String name) {
        return result.number("estimates", name, "value");
    }

    static void assertWarns(Result result, String... parts) {
        assertTrue(
                result.warnings().stream()
                        .anyMatch(warning -> Arrays.stream(parts).allMatch(warning::contains)),
                () -> result.warnings().toString());
    }

    /** Asserts that the input is refused with a message that has all these parts. */
    static void assertRefused(org.junit.jupiter.api.function.Executable work, String... parts) {
        String message = assertThrows(IllegalArgumentException.class, work).getMessage();
        assertTrue(Arrays.stream(parts).allMatch(message::contains), message);
    }
}
