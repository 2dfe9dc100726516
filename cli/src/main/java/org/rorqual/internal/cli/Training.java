package org.rorqual.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Runs a little of the usual work, so that the JVM's class cache holds the classes of every model, the store and the report. */
public final class Training {
    private Training() {}

    /** Takes the folders of the minke examples and of the simulated ones. */
    public static void main(String[] args) throws IOException {
        System.setProperty("java.awt.headless", "true");
        Path minke = Path.of(args[0]);
        Path simulated = Path.of(args[1]);
        Path work = Files.createTempDirectory("rorqual-training");
        try {
            run(work, "fit", minke.resolve("i-stock.toml"));
            run(work, "profile", minke.resolve("area-iv.toml"), "--of", "M", "--points", "3");
            run(work, "bootstrap", minke.resolve("baleen-area-iv.toml"), "-n", "20");
            run(work, "bootstrap", simulated.resolve("fish.toml"), "-n", "20");
            run(work, "retro", simulated.resolve("fish.toml"), "--peels", "2");
            run(work, "compare", simulated.resolve("fish.toml"));
            run(work, "advise", simulated.resolve("noisy-fish.toml"), "-n", "200");
        } finally {
            try (Stream<Path> paths = Files.walk(work)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    private static void run(Path work, String command, Path model, String... options) {
        Path folder = work.resolve(command + "-" + model.getFileName());
        String[] line = Stream.concat(
                        List.of(command, model.toString(), "--out", folder.toString()).stream(), Stream.of(options))
                .toArray(String[]::new);
        var nowhere = new PrintWriter(Writer.nullWriter());
        if (Main.run(line, nowhere, nowhere) != 0) {
            throw new IllegalStateException(String.join(" ", line) + " failed");
        }
    }
}
