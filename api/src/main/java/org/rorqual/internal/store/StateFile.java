package org.rorqual.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;

/**
 * The fitted states behind a checkpoint's rows. The run that writes them does not need them, so they stay on disk until they
 * are asked for. The last record of a key counts.
 */
final class StateFile implements Ledger, AutoCloseable {
    static final String FILE = "states.bin";
    private static final String FORMAT = "rorqual states 1\n";

    private final Path path;
    private final String heading;
    private final Runnable claim;
    private final long intact;
    private @Nullable RecordFile file;
    private final Map<Integer, Long> offsets = new HashMap<>();

    /** Takes whether to read what the file holds, and what must be done before it is written to. */
    StateFile(Path path, List<String> layout, boolean resumed, Runnable claim) throws IOException {
        this.path = path;
        this.claim = claim;
        heading = heading(layout);
        intact = !resumed
                ? 0
                : RecordFile.read(
                        path,
                        found -> {
                            if (!found.equals(heading)) {
                                throw RecordFile.foreign(path);
                            }
                        },
                        (bytes, offset) -> offsets.put(Checkpoint.decode(bytes).key(), offset));
    }

    private static String heading(List<String> layout) {
        return FORMAT + String.join("\n", layout);
    }

    /** Reads all the states into memory, or none if they have another layout. */
    static Ledger copy(Path path, List<String> layout) {
        Ledger copy = Ledger.inMemory();
        var found = new StringBuilder();
        try {
            RecordFile.read(path, found::append, (bytes, _) -> copy.record(Checkpoint.decode(bytes)));
        } catch (IOException unreadable) {
            throw Checkpoint.cannotRead(path, unreadable);
        }
        return heading(layout).contentEquals(found) ? copy : Ledger.inMemory();
    }

    private RecordFile file() throws IOException {
        if (file == null) {
            claim.run();
            file = new RecordFile(path, heading, intact);
        }
        return file;
    }

    @Override
    public @Nullable Row find(int key) {
        Long offset = offsets.get(key);
        try {
            return offset == null ? null : Checkpoint.decode(file().recordAt(offset));
        } catch (IOException failed) {
            throw new UncheckedIOException(path + ": cannot be read (" + failed.getMessage() + ")", failed);
        }
    }

    @Override
    public void record(Row row) {
        try {
            offsets.put(row.key(), file().append(Checkpoint.encode(row)));
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(path, failed);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
