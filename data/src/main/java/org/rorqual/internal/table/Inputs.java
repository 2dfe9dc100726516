package org.rorqual.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.CatchAtAge;

/** The files of one assessment, by their path from the model file's folder. Remembers every file that it has read. */
public final class Inputs {
    public static final int MOST_BYTES = 16 << 20;

    private final @Nullable Path folder;
    private final Map<String, byte[]> given;
    private final SortedMap<String, byte[]> read = new TreeMap<>();

    private final Map<List<Object>, Read<CatchAtAge>> catches = new HashMap<>();

    /** Files are looked for among those given, and then in the folder if there is one. */
    public Inputs(@Nullable Path folder, Map<String, byte[]> given) {
        this.folder = folder;
        this.given = Map.copyOf(given);
    }

    /** The same files, with none read yet. */
    public Inputs unread() {
        return new Inputs(folder, given);
    }

    /** The same, but a file that has been read keeps those bytes, whatever has happened to it since. */
    public Inputs again() {
        Map<String, byte[]> known = new HashMap<>(given);
        known.putAll(files());
        return new Inputs(folder, known);
    }

    public boolean hasFolder() {
        return folder != null;
    }

    /** A path in which a leading ~ is the home folder, since only a shell would expand it. */
    public static Path expand(String name) {
        return name.equals("~") || name.startsWith("~/")
                ? Path.of(
                        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")),
                        name.substring(1))
                : Path.of(name);
    }

    /** The name of a file that another file refers to. */
    public static String resolve(String referrer, String name) {
        try {
            return Path.of(referrer)
                    .resolveSibling(expand(name.replace('\\', '/')))
                    .normalize()
                    .toString()
                    .replace('\\', '/');
        } catch (InvalidPathException invalid) {
            throw new InputException("'" + name + "' is not a usable file name: " + invalid.getReason());
        }
    }

    /** The file's name as a user can find it. */
    public String display(String name) {
        return folder == null || given.containsKey(name)
                ? name
                : folder.resolve(name).normalize().toString();
    }

    public boolean has(String name) {
        return given.containsKey(name) || (folder != null && Files.exists(folder.resolve(name)));
    }

    /** Whether a name is that of a file and not of a folder. */
    public boolean isFile(String name) {
        return given.containsKey(name) || (folder != null && Files.isRegularFile(folder.resolve(name)));
    }

    /** The names of the files in a folder, in order. */
    public List<String> list(String path) {
        String name = path.isEmpty() ? "." : path;
        String[] onDisk = folder == null
                ? null
                : folder.resolve(name).toAbsolutePath().toFile().list();
        return Stream.concat(
                        Arrays.stream(onDisk == null ? new String[0] : onDisk).map(file -> resolve(name + "/.", file)),
                        given.keySet().stream()
                                .filter(file -> resolve(file, ".").equals(resolve(name + "/.", "."))))
                .filter(this::isFile)
                .distinct()
                .sorted()
                .toList();
    }

    /** A look at a file that does not make it an input; empty if it cannot be read. */
    public byte[] peek(String name) {
        try {
            return given.containsKey(name) ? given.get(name) : fromDisk(name);
        } catch (InputException unreadable) {
            return new byte[0];
        }
    }

    public synchronized byte[] bytes(String name) {
        return read.computeIfAbsent(name, _ -> given.containsKey(name) ? given.get(name) : fromDisk(name));
    }

    /** Reads catch at age once for each way of reading it, since fleets and scenarios share their tables. */
    synchronized Read<CatchAtAge> catches(String name, TableOptions options, Supplier<Read<CatchAtAge>> reader) {
        return catches.computeIfAbsent(List.of(name, options), _ -> reader.get());
    }

    private byte[] fromDisk(String name) {
        if (folder == null) {
            throw new InputException(name + ": no table of that name was given");
        }
        Path path = folder.resolve(name);
        if (Files.isDirectory(path)) {
            throw new InputException(display(name) + ": this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new InputException(
                        display(name) + ": the file is larger than the limit of " + (MOST_BYTES >> 20) + " MB");
            }
            return bytes;
        } catch (NoSuchFileException missing) {
            throw new InputException(display(name) + ": no such file" + nearName(path));
        } catch (IOException unreadable) {
            throw new InputException(display(name) + ": cannot be read ("
                    + (unreadable instanceof AccessDeniedException ? "permission denied" : unreadable.getMessage())
                    + ")");
        }
    }

    private static String nearName(Path path) {
        String[] siblings = path.toAbsolutePath().resolveSibling(".").toFile().list();
        return siblings == null
                ? ""
                : Text.suggestion(
                        String.valueOf(path.getFileName()),
                        Arrays.stream(siblings).sorted().limit(2000).toList());
    }

    /** Every file read so far. */
    public synchronized SortedMap<String, byte[]> files() {
        return new TreeMap<>(read);
    }
}
