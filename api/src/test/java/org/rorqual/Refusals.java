package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows a refusal's instructions as a user would. */
final class Refusals {
    private static final Pattern INSTRUCTION = Pattern.compile(
            "  .*?, (?:add at the top|add under (?<table>\\[.*?])|change line (?<line>\\d+) to): (?<text>.*)");

    private Refusals() {}

    /** The message with which a model file is refused. */
    static String of(Path model) {
        return assertThrows(
                        IllegalArgumentException.class,
                        () -> Assessment.fromFile(model).build())
                .getMessage();
    }

    /** The lines of a message that each settle a doubt one way. */
    static List<String> instructions(String message) {
        return message.lines().filter(INSTRUCTION.asMatchPredicate()).toList();
    }

    /** The text of a model file, after one instruction. */
    static String pasted(String model, String instruction) {
        Matcher found = INSTRUCTION.matcher(instruction);
        assertTrue(found.matches(), instruction);
        List<String> lines = new ArrayList<>(model.lines().toList());
        if (found.group("line") != null) {
            lines.set(Integer.parseInt(found.group("line")) - 1, found.group("text"));
        } else {
            lines.add(found.group("table") == null ? 0 : lines.indexOf(found.group("table")) + 1, found.group("text"));
        }
        return String.join("\n", lines) + "\n";
    }

    /** Writes that beside the model file, which must be in a temporary folder. */
    static Path pasted(Path model, String instruction) {
        try {
            return Files.writeString(
                    Files.createTempFile(model.getParent(), "pasted", ".toml"),
                    pasted(Files.readString(model), instruction));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
