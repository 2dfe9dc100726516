package org.rorqual.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.table.Csv;
import org.rorqual.internal.table.Inputs;

/** A result folder that this process has locked. Files are replaced whole or not at all. */
public final class ResultFolder implements AutoCloseable {
    private static final String INPUTS = "inputs";
    private static final String LOCK = ".lock";
    static final String RESULT = "result.json";
    static final String EARLIER_RESULT = "result-before-extension.json";
    private static final String PARTIAL = ".partial";
    // Closing any channel to a file drops the process's lock on it, so a second opening must be caught before that.
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    /** Writes a file's text. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    private final Path folder;
    private final Path identity;
    private final FileChannel lock;
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Checkpoint checkpoint;

    private ResultFolder(Path folder, Path identity, FileChannel lock) {
        this.folder = folder;
        this.identity = identity;
        this.lock = lock;
    }

    /**
     * Locks a new folder, or one that the same run has used, and records the run and its inputs there.
     *
     * @param extent what a message calls the number of replicates
     * @throws InputException if the folder is another run's or in use, which leaves it untouched
     */
    public static ResultFolder open(Path folder, Manifest manifest, String extent, Map<String, byte[]> inputs) {
        requireOwn(folder, manifest, extent);
        ResultFolder opened = lock(folder);
        try {
            requireOwn(folder, manifest, extent).ifPresent(earlier -> opened.takeOver(earlier, manifest));
            write(folder.resolve(Manifest.FILE), out -> out.write(manifest.json()));
            inputs.forEach((name, bytes) ->
                    replace(copyOf(folder, Manifest.hash(bytes), name), path -> Files.write(path, bytes)));
            return opened;
        } catch (RuntimeException failed) {
            opened.close();
            throw failed;
        }
    }

    private void takeOver(Manifest earlier, Manifest manifest) {
        if (!earlier.version().equals(manifest.version())) {
            warnings.add("This folder was begun by rorqual " + earlier.version() + "; the rows that it held are kept.");
        }
        try {
            // Until this run finishes, an earlier result must not pass for its own.
            if (earlier.replicates() < manifest.replicates() && Files.exists(folder.resolve(RESULT))) {
                Files.move(folder.resolve(RESULT), folder.resolve(EARLIER_RESULT), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException failed) {
            throw cannotWrite(folder.resolve(EARLIER_RESULT), failed);
        }
    }

    private static Optional<Manifest> requireOwn(Path folder, Manifest manifest, String extent) {
        if (!Files.exists(folder.resolve(Manifest.FILE))) {
            String[] files =
                    folder.toFile().list((_, name) -> !name.equals(LOCK) && !name.equals(Manifest.FILE + PARTIAL));
            if (files == null ? Files.exists(folder) : files.length > 0) {
                throw new InputException(folder
                        + (files == null
                                ? ": this is not a folder that can be read"
                                : ": this folder holds other files")
                        + "; choose a new or empty one");
            }
            return Optional.empty();
        }
        Manifest earlier = Manifest.read(folder);
        Optional<String> difference = earlier.difference(manifest)
                .or(() -> earlier.shard() == manifest.shard() && earlier.shards() == manifest.shards()
                        ? Optional.empty()
                        : Optional.of("shard " + earlier.shard() + "/" + earlier.shards()))
                .or(() -> earlier.replicates() <= manifest.replicates()
                        ? Optional.empty()
                        : Optional.of(extent + " " + earlier.replicates() + ", which can be raised but not lowered"));
        if (difference.isPresent()) {
            throw new InputException(folder + ": this folder was made with " + difference.get()
                    + ". It is left as it was; choose another" + howToResume(folder, earlier, manifest));
        }
        return Optional.of(earlier);
    }

    /** A folder whose model file or tables have changed since, as bundled ones do between releases, has its own copies. */
    private static String howToResume(Path folder, Manifest earlier, Manifest manifest) {
        return modelCopy(folder, earlier)
                .filter(_ -> earlier.command().equals(manifest.command())
                        && !earlier.inputs().equals(manifest.inputs()))
                .map(copy ->
                        ". To resume it from its own inputs, run the same command with " + copy + " as the model file")
                .orElse("");
    }

    private static Optional<Path> modelCopy(Path folder, Manifest manifest) {
        return manifest.modelFile()
                .filter(manifest.inputs()::containsKey)
                .map(name -> copyOf(folder, String.valueOf(manifest.inputs().get(name)), name));
    }

    /** A stored run's model file by its original name, with every input of that run. */
    public record StoredModel(String name, Map<String, byte[]> files) {}

    /** Recognises a result folder's copy of its model file. */
    public static Optional<StoredModel> storedModel(Path modelFile) {
        Path path = modelFile.toAbsolutePath().normalize();
        Path copies = path.getParent();
        Path folder = copies == null || !copies.endsWith(INPUTS) ? null : copies.getParent();
        if (folder == null
                || !String.valueOf(path.getFileName()).matches("[0-9a-f]{12}-.*")
                || !Files.exists(folder.resolve(Manifest.FILE))) {
            return Optional.empty();
        }
        Manifest manifest = Manifest.read(folder);
        return modelCopy(folder, manifest)
                .filter(path::equals)
                .flatMap(_ -> manifest.modelFile())
                .map(name -> new StoredModel(name, inputs(folder, manifest)));
    }

    private static ResultFolder lock(Path folder) {
        var busy = new InputException(folder + ": another run is using this folder");
        try {
            Path identity = Files.createDirectories(folder).toRealPath();
            if (!OPEN.add(identity)) {
                throw busy;
            }
            boolean held = false;
            try {
                FileChannel channel =
                        FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                var opened = new ResultFolder(folder, identity, channel);
                if (opened.isTaken()) {
                    channel.close();
                    throw busy;
                }
                held = true;
                return opened;
            } finally {
                if (!held) {
                    OPEN.remove(identity);
                }
            }
        } catch (IOException failed) {
            throw new InputException(folder + ": cannot use this folder (" + reason(failed) + ")");
        }
    }

    private boolean isTaken() {
        try {
            return lock.tryLock() == null;
        } catch (IOException noLocks) {
            warnings.add("This file system has no locks (" + reason(noLocks)
                    + "), so a second run in this folder would not be noticed. Give each run its own folder.");
            return false;
        }
    }

    private static Path copyOf(Path folder, String hash, String name) {
        String plain = name.substring(name.lastIndexOf('/') + 1).replaceAll("[^A-Za-z0-9._-]", "_");
        return folder.resolve(INPUTS)
                .resolve(hash.replaceAll("[^0-9a-f]", "").substring(0, Math.min(12, hash.length())) + "-" + plain);
    }

    /** The copies of a run's input files, checked against their hashes. */
    public static Map<String, byte[]> inputs(Path folder, Manifest manifest) {
        Map<String, byte[]> files = new TreeMap<>();
        manifest.inputs().forEach((name, hash) -> {
            Path copy = copyOf(folder, hash.toString(), name);
            byte[] bytes = new Inputs(Path.of(""), Map.of()).bytes(copy.toString());
            if (!Manifest.hash(bytes).equals(hash)) {
                throw new InputException(copy + ": this copy of an input has been changed");
            }
            files.put(name, bytes);
        });
        return files;
    }

    /** Opens the checkpoint, for rows of this layout unless it has begun with another. */
    public Ledger ledger(Layout layout) {
        checkpoint = new Checkpoint(folder, layout, true, () -> {});
        return checkpoint;
    }

    public List<String> warnings() {
        return Stream.concat(warnings.stream(), Stream.ofNullable(checkpoint).flatMap(own -> own.warnings().stream()))
                .toList();
    }

    /** Writes the tables and then result.json, whose presence marks a finished run. */
    public void finish(List<Table> tables, String json) {
        if (checkpoint != null) {
            checkpoint.file();
        }
        tables.forEach(table -> write(folder.resolve(table.name() + ".csv"), out -> Csv.write(table, out)));
        write(folder.resolve(RESULT), out -> out.write(json));
        try {
            Files.deleteIfExists(folder.resolve(EARLIER_RESULT));
        } catch (IOException failed) {
            throw cannotWrite(folder.resolve(EARLIER_RESULT), failed);
        }
    }

    public static void write(Path path, Content content) {
        replace(path, partial -> {
            try (Writer out = Files.newBufferedWriter(partial)) {
                content.writeTo(out);
            }
        });
    }

    @FunctionalInterface
    interface Filler {
        void fill(Path path) throws IOException;
    }

    static void replace(Path path, Filler filler) {
        Path partial = path.resolveSibling(path.getFileName() + PARTIAL);
        try {
            Files.createDirectories(path.toAbsolutePath().resolveSibling("."));
            try {
                filler.fill(partial);
                // After a crash, a name must not lead to bytes that never reached the disk.
                try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                    written.force(false);
                }
                Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failed) {
            throw cannotWrite(path, failed);
        }
    }

    static UncheckedIOException cannotWrite(Path path, IOException cause) {
        return new UncheckedIOException(
                path + ": cannot be written (" + reason(cause)
                        + "). Finished work is kept; the same command resumes it",
                cause);
    }

    private static String reason(IOException cause) {
        String reason = cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
        return reason != null
                ? reason
                : cause instanceof AccessDeniedException
                        ? "permission denied"
                        : "a file is in the way, or the place does not exist";
    }

    @Override
    public void close() {
        try (lock) {
            if (checkpoint != null) {
                checkpoint.close();
            }
        } catch (IOException failed) {
            throw cannotWrite(folder, failed);
        } finally {
            OPEN.remove(identity);
        }
    }
}
