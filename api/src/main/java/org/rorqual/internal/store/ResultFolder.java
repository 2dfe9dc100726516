package org.rorqual.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.table.Csv;
import org.rorqual.internal.table.Inputs;

/**
 * A result folder that this process has locked. Nothing in it changes until the run has a row or a result to write, so a run that is
 * refused leaves it as it was. Files are replaced whole or not at all.
 */
public final class ResultFolder implements AutoCloseable {
    private static final String INPUTS = "inputs";
    public static final String REPORT = "report.html";
    public static final String FIGURES = "figures";
    static final String RESULT = "result.json";
    static final String EARLIER_RESULT = "result-before-extension.json";
    private static final String PARTIAL = ".partial";

    /** Writes a file's text. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    /**
     * A run, as a folder records it.
     *
     * @param extent what a message calls the number of replicates
     * @param inputs the copies to keep, by the manifest's names
     * @param read every file that the run has read
     * @param overwrite whether it replaces any run that the folder holds
     */
    public record Run(
            Manifest manifest, String extent, Map<String, byte[]> inputs, List<Path> read, boolean overwrite) {}

    private final Path folder;
    private final Run run;
    private final FolderLock lock;
    private final @Nullable Manifest earlier;
    private final List<String> warnings;
    private Manifest manifest;
    private boolean claimed;
    private @Nullable Checkpoint checkpoint;

    private ResultFolder(Path folder, Run run, FolderLock lock) {
        this.folder = folder;
        this.run = run;
        this.lock = lock;
        earlier = requireOwn(folder, run).orElse(null);
        warnings = new ArrayList<>(lock.warnings());
        manifest = run.manifest;
        if (earlier != null && !run.overwrite) {
            manifest = manifest.withTables(earlier.tables());
            if (!earlier.version().equals(manifest.version())) {
                warnings.add(
                        "This folder was begun by rorqual " + earlier.version() + "; the rows that it held are kept.");
            }
        }
    }

    /**
     * Locks a new folder, or one that the same run has used.
     *
     * @throws InputException if the folder is another run's or in use, or if the run would write over a file that it read
     */
    public static ResultFolder open(Path folder, Run run) {
        requireOwn(folder, run);
        var lock = new FolderLock(folder);
        try {
            return new ResultFolder(folder, run, lock);
        } catch (RuntimeException failed) {
            lock.close();
            throw failed;
        }
    }

    /** The files of a folder that its run wrote or may write. All others are the user's. */
    private static List<Path> ownFiles(Path folder, Manifest manifest) {

        return Stream.of(
                        Stream.of(RESULT, EARLIER_RESULT, Checkpoint.FILE, StateFile.FILE, REPORT)
                                .map(folder::resolve),
                        manifest.tables().stream()
                                .filter(name -> name.matches("[\\w-]+"))
                                .map(name -> tableIn(folder, name)),
                        figures(folder).stream(),
                        Stream.of(folder.resolve(Manifest.FILE)))
                .flatMap(paths -> paths)
                .toList();
    }

    private static List<Path> figures(Path folder) {
        String[] names = folder.resolve(FIGURES).toFile().list((_, name) -> name.matches("\\d{2,}-[\\w-]+\\.svg"));
        return Stream.ofNullable(names)
                .flatMap(Stream::of)
                .map(folder.resolve(FIGURES)::resolve)
                .toList();
    }

    private static Stream<Path> copies(Path folder, Manifest manifest) {
        return manifest.inputs().entrySet().stream()
                .map(input -> copyOf(folder, input.getValue().toString(), input.getKey()));
    }

    /** The files that a run which replaces the earlier one removes. */
    private static List<Path> replaced(Path folder, Manifest earlier, Manifest manifest) {
        List<Path> kept = copies(folder, manifest).toList();
        return Stream.concat(
                        copies(folder, earlier).filter(copy -> !kept.contains(copy)),
                        ownFiles(folder, earlier).stream())
                .toList();
    }

    private static Path tableIn(Path folder, String name) {
        return folder.resolve(name + ".csv");
    }

    /** Refuses to write to any file or folder that is read, under whatever name. */
    public static void requireUnread(List<Path> written, List<Path> read) {
        for (Path path : written) {
            for (Path input : read) {
                try {
                    InputException.require(
                            !Files.exists(path) || !Files.exists(input) || !Files.isSameFile(path, input),
                            path
                                    + ": this run reads this, and would write over it. Nothing was changed; choose another folder for the results");
                } catch (IOException unreadable) {
                    throw Checkpoint.cannotRead(path, unreadable);
                }
            }
        }
    }

    /** Records the run and its inputs, before its first row or its result. */
    private void claim() {
        if (claimed) {
            return;
        }
        claimed = true;
        try {
            if (earlier != null && run.overwrite) {
                for (Path path : replaced(folder, earlier, manifest)) {
                    if (!path.endsWith(Manifest.FILE)) {
                        Files.deleteIfExists(path);
                    }
                }
            } else if (earlier != null
                    && earlier.replicates() < manifest.replicates()
                    && Files.exists(folder.resolve(RESULT))) {
                // Until this run finishes, an earlier result must not pass for its own.
                Files.move(folder.resolve(RESULT), folder.resolve(EARLIER_RESULT), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException failed) {
            throw cannotWrite(folder, failed);
        }
        write(folder.resolve(Manifest.FILE), out -> out.write(manifest.json()));
        run.inputs.forEach(
                (name, bytes) -> replace(copyOf(folder, Manifest.hash(bytes), name), path -> Files.write(path, bytes)));
    }

    private static Optional<Manifest> requireOwn(Path folder, Run run) {
        Manifest manifest = run.manifest;
        if (!Files.exists(folder.resolve(Manifest.FILE))) {
            String[] files = folder.toFile()
                    .list((_, name) -> !name.equals(FolderLock.FILE) && !name.equals(Manifest.FILE + PARTIAL));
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
        requireUnread(run.overwrite ? replaced(folder, earlier, manifest) : ownFiles(folder, earlier), run.read);
        Optional<String> difference = earlier.difference(manifest)
                .or(() -> earlier.shard() == manifest.shard() && earlier.shards() == manifest.shards()
                        ? Optional.empty()
                        : Optional.of("shard " + earlier.shard() + "/" + earlier.shards()))
                .or(() -> earlier.replicates() <= manifest.replicates()
                        ? Optional.empty()
                        : Optional.of(
                                run.extent + " " + earlier.replicates() + ", which can be raised but not lowered"));
        if (difference.isPresent() && !run.overwrite) {
            throw new InputException(folder + ": this folder was made with " + difference.get()
                    + ". It is left as it was; choose another, or replace it with " + Message.flag("overwrite")
                    + howToResume(folder, earlier, manifest));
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
    public record StoredModel(String name, Map<String, byte[]> files, Map<String, String> earlierDefaults) {}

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
                .map(name -> new StoredModel(name, inputs(folder, manifest), manifest.earlierDefaults()));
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
        checkpoint = new Checkpoint(folder, layout, earlier != null && !run.overwrite, this::claim);
        return checkpoint;
    }

    /** Whether it holds rows that this release would not make. */
    public boolean isSealed() {
        return checkpoint != null && checkpoint.isSealed();
    }

    public List<String> warnings() {
        return Stream.concat(warnings.stream(), Stream.ofNullable(checkpoint).flatMap(own -> own.warnings().stream()))
                .toList();
    }

    /** Writes the tables and then result.json, whose presence marks a finished run. */
    public void finish(List<Table> tables, Content json) {
        List<String> names = tables.stream().map(Table::name).toList();
        for (String name : names) {
            InputException.require(
                    (earlier != null && earlier.tables().contains(name))
                            || !Files.exists(tableIn(folder, name), LinkOption.NOFOLLOW_LINKS),
                    tableIn(folder, name)
                            + ": no run wrote this file, and a table would replace it. Move it, and run the same command again");
        }
        claim();
        if (checkpoint != null) {
            checkpoint.file();
        }
        manifest = manifest.withTables(names);
        write(folder.resolve(Manifest.FILE), out -> out.write(manifest.json()));
        tables.forEach(table -> write(tableIn(folder, table.name()), out -> Csv.write(table, out)));
        write(folder.resolve(RESULT), json);
        try {
            Files.deleteIfExists(folder.resolve(EARLIER_RESULT));
            // The new report may number its figures otherwise.
            for (Path figure : figures(folder)) {
                Files.delete(figure);
            }
        } catch (IOException failed) {
            throw cannotWrite(folder, failed);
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
                // A link of that name must not be followed.
                Files.deleteIfExists(partial);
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

    static String reason(IOException cause) {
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
        }
    }
}
