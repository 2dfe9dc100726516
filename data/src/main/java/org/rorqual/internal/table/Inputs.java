package org.rorqual.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.CatchAtAge;

/** The files of one assessment, by their path from the model file's folder. Remembers every file that it has read. */
public final class Inputs {
    public static final int MOST_BYTES = 16 << 20;

    final ParsedTables parsed;

    private final @Nullable Path folder;
    private final Map<String, byte[]> given;
    private final Map<String, String> earlierDefaults;
    private final SortedMap<String, byte[]> read = new TreeMap<>();
    private final Map<String, Set<String>> sheetsRead = new HashMap<>();

    private final Map<List<Object>, Read<CatchAtAge>> catches = new HashMap<>();

    /** Files are looked for among those given, and then in the folder if there is one. */
    public Inputs(@Nullable Path folder, Map<String, byte[]> given) {
        this(folder, given, Map.of());
    }

    /** See {@link #earlierDefaults}. */
    public Inputs(@Nullable Path folder, Map<String, byte[]> given, Map<String, String> earlierDefaults) {
        this(folder, given, earlierDefaults, new ParsedTables());
    }

    private Inputs(
            @Nullable Path folder,
            Map<String, byte[]> given,
            Map<String, String> earlierDefaults,
            ParsedTables parsed) {
        this.parsed = parsed;
        this.folder = folder;
        this.given = Map.copyOf(given);
        this.earlierDefaults = earlierDefaults;
    }

    /**
     * For files that an earlier release stored, by dotted key, the defaults that it had in place of today's; one model's key follows its name and a colon. Such files are also read on
     * past a doubt that is now refused, as that release read them. Empty for any others.
     */
    public Map<String, String> earlierDefaults() {
        return earlierDefaults;
    }

    /** The same files, with none read yet. */
    public Inputs unread() {
        return new Inputs(folder, given, earlierDefaults, parsed);
    }

    /** The same, but a file that has been read keeps those bytes, whatever has happened to it since. */
    public Inputs again() {
        return again(earlierDefaults);
    }

    /** The same, under some {@link #earlierDefaults}. */
    public Inputs again(Map<String, String> defaults) {
        Map<String, byte[]> known = new HashMap<>(given);
        known.putAll(files());
        return new Inputs(folder, known, defaults, parsed);
    }

    /** The same, with some more files in place of any of their names. */
    public Inputs with(Map<String, byte[]> more) {
        Map<String, byte[]> all = new HashMap<>(again().given);
        all.putAll(more);
        return new Inputs(folder, all, earlierDefaults, parsed);
    }

    boolean isGiven(String name) {
        return given.containsKey(name);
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

    /** The file's name as a user can find it. Results quote it, so it is never an absolute path. */
    public String display(String name) {
        if (name.startsWith("/")) {
            return new Relocation(this, folder).shown(name);
        }
        if (given.containsKey(name)) {
            return Message.file(name);
        }
        return folder == null || folder.isAbsolute() ? name : path(name).toString();
    }

    /** Where a file lies, or would lie. */
    public Path path(String name) {
        return folder == null ? Path.of(name) : folder.resolve(name).normalize();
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

    /** A table's text. Takes the name of an encoding, or an empty string to detect it. */
    String text(String name, String encoding) {
        byte[] bytes = bytes(name);
        boolean stored = encoding.isEmpty() && given.containsKey(name);
        return Decoder.decode(bytes, stored ? Decoder.ofStored(bytes) : encoding, display(name));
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
        // A model file that cannot be read leaves no result, so its message may have the whole path.
        String shown = read.isEmpty() ? path(name).toString() : display(name);
        if (Files.isDirectory(path)) {
            throw new InputException(shown + ": this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = in.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new InputException(
                        shown + ": the file is larger than the limit of " + (MOST_BYTES >> 20) + " MB");
            }
            return bytes;
        } catch (NoSuchFileException missing) {
            throw new InputException(shown + ": no such file" + nearName(path));
        } catch (IOException unreadable) {
            throw new InputException(shown + ": cannot be read ("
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

    synchronized void noteSheet(String name, String title) {
        sheetsRead.computeIfAbsent(name, _ -> new HashSet<>()).add(title);
    }

    /** The name of every file read so far, with the sheets that were read of a workbook. */
    public synchronized Map<String, Set<String>> used() {
        Map<String, Set<String>> used = new TreeMap<>();
        read.keySet().forEach(name -> used.put(name, Set.copyOf(sheetsRead.getOrDefault(name, Set.of()))));
        return used;
    }

    /** Takes files as {@link #used} lists them, and the name of the model file among them. */
    public Copies copies(Map<String, Set<String>> used, String modelFile) {
        var copies = new Copies(new TreeMap<>(), new TreeMap<>(), new ArrayList<>());
        var relocation = new Relocation(this, folder);
        used.forEach((name, sheets) -> {
            byte[] bytes = bytes(name);
            String stored = relocation.name(name);
            copies.asRead().put(name, bytes);
            copies.kept()
                    .put(
                            stored,
                            name.equals(modelFile) || name.endsWith(".toml")
                                    ? relocated(name, stored)
                                    : WorkbookCopy.of(bytes, sheets));
            if (!given.containsKey(name) || Arrays.equals(bytes, new Inputs(folder, Map.of()).peek(name))) {
                copies.paths().add(path(name));
            }
        });
        return copies;
    }

    private byte[] relocated(String name, String stored) {
        String text = Decoder.text(bytes(name));
        String moved = new Relocation(this, folder).text(text, stored);
        return moved.equals(text) ? bytes(name) : moved.getBytes(StandardCharsets.UTF_8);
    }

    /** A setting's value, with the names that {@link Copies#kept} has for its files. */
    public String relocated(String value) {
        return new Relocation(this, folder).text(value, "");
    }

    /** Every file read so far. */
    public synchronized SortedMap<String, byte[]> files() {
        return new TreeMap<>(read);
    }
}
