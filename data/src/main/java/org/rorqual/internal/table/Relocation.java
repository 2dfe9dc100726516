package org.rorqual.internal.table;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives relative names to files that were named by absolute paths, which would tell of the user's machine. One below the model
 * file's folder gets its path from there. Any other goes in a folder {@code elsewhere-CODE}, with a code for its own folder.
 */
record Relocation(Inputs inputs, @Nullable Path folder) {
    /** A path in quotes, or one that is a whole value of --set or --vary. */
    private static final Pattern ABSOLUTE =
            Pattern.compile("(?<=\")~?/[^\"\\n]+(?=\")|(?<=')~?/[^'\\n]+(?=')|^~?/.+$|(?<=[=,])~?/[^,\"'\\n]+");

    String name(String name) {
        return name.startsWith("/") ? relative(Path.of(name), !inputs.isFile(name)) : name;
    }

    /** What a message calls a file with an absolute path. */
    String shown(String name) {
        return below(Path.of(name)).orElse(String.valueOf(Path.of(name).getFileName()));
    }

    private Optional<String> below(Path path) {
        return Optional.ofNullable(folder)
                .map(own -> own.toAbsolutePath().normalize())
                .filter(own -> own.getNameCount() > 0 && path.startsWith(own))
                .map(own -> own.equals(path) ? "." : own.relativize(path).toString());
    }

    private String relative(Path path, boolean isFolder) {
        Path place = isFolder ? path : path.getParent();
        return below(path)
                .orElse("elsewhere-" + Integer.toHexString(String.valueOf(place).hashCode())
                        + (isFolder ? "" : "/" + path.getFileName()));
    }

    /** Renames the files and folders that a text names. Takes the new name of the file that holds the text. */
    String text(String text, String holder) {
        String up = "../".repeat(Path.of(holder).getNameCount() - 1);
        return ABSOLUTE.matcher(text).replaceAll(found -> {
            String name =
                    found.group().chars().anyMatch(Character::isISOControl) ? "" : Inputs.resolve("", found.group());
            boolean exists = name.startsWith("/")
                    && (inputs.isFile(name) || !inputs.list(name).isEmpty());
            return Matcher.quoteReplacement(exists ? up + name(name) : found.group());
        });
    }
}
