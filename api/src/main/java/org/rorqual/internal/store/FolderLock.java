package org.rorqual.internal.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.rorqual.internal.model.InputException;

/** This process's hold on a result folder, which it makes if need be. A folder that no run came to use is left as it was found. */
final class FolderLock implements AutoCloseable {
    static final String FILE = ".lock";

    // Closing any channel to a file drops the process's lock on it, so a second opening must be caught before that.
    private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

    private final Path identity;
    private final boolean made;
    private final FileChannel channel;
    private final List<String> warnings = new ArrayList<>();

    FolderLock(Path folder) {
        var busy = new InputException(folder + ": another run is using this folder");
        made = !Files.exists(folder);
        try {
            identity = Files.createDirectories(folder).toRealPath();
            if (!OPEN.add(identity)) {
                throw busy;
            }
            boolean held = false;
            try {
                channel = FileChannel.open(folder.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                if (isTaken()) {
                    channel.close();
                    throw busy;
                }
                held = true;
            } finally {
                if (!held) {
                    OPEN.remove(identity);
                }
            }
        } catch (IOException failed) {
            throw new InputException(folder + ": cannot use this folder (" + ResultFolder.reason(failed) + ")");
        }
    }

    private boolean isTaken() {
        try {
            return channel.tryLock() == null;
        } catch (IOException noLocks) {
            warnings.add("This file system has no locks (" + ResultFolder.reason(noLocks)
                    + "), so a second run in this folder would not be noticed. Give each run its own folder.");
            return false;
        }
    }

    List<String> warnings() {
        return warnings;
    }

    @Override
    public void close() {
        try (channel) {
            if (!Manifest.isIn(identity)) {
                Files.deleteIfExists(identity.resolve(FILE));
                if (made && Arrays.equals(identity.toFile().list(), new String[0])) {
                    Files.delete(identity);
                }
            }
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(identity, failed);
        } finally {
            OPEN.remove(identity);
        }
    }
}
