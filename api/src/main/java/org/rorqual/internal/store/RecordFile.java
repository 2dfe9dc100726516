package org.rorqual.internal.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.zip.CRC32;
import org.rorqual.internal.model.InputException;

/**
 * An append-only file. Each record is its length, its CRC-32 and its bytes, so a record that a kill or a full disk cut short is
 * recognised and dropped. The first record is a heading, which says what the others hold.
 */
final class RecordFile implements AutoCloseable {
    private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final FileChannel channel;
    private long end;
    private long synced = System.nanoTime();

    /** Opens or creates a file in a locked folder, and keeps so many of its bytes. A file with none is given the heading. */
    RecordFile(Path path, String heading, long intact) throws IOException {
        end = intact;
        channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        channel.truncate(end).position(end);
        if (end == 0) {
            append(heading.getBytes(StandardCharsets.UTF_8));
        }
    }

    static InputException foreign(Path path) {
        return new InputException(
                path + ": this checkpoint holds other quantities, or has a later format; use a new folder");
    }

    /** Passes on the heading and then the intact records, each with its offset, and returns the length that they take. */
    static long read(Path path, Consumer<String> heading, ObjLongConsumer<ByteBuffer> sink) throws IOException {
        if (!Files.exists(path)) {
            return 0;
        }
        long size = Files.size(path);
        long intact = 0;
        try (var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16))) {
            while (size - intact >= 8) {
                int length = in.readInt();
                int sum = in.readInt();
                byte[] bytes = length > 0 && length <= size - intact - 8 ? in.readNBytes(length) : new byte[0];
                if (bytes.length == 0 || checksum(bytes) != sum) {
                    break;
                }
                if (intact > 0) {
                    sink.accept(ByteBuffer.wrap(bytes), intact);
                } else {
                    heading.accept(new String(bytes, StandardCharsets.UTF_8));
                }
                intact += 8 + length;
            }
        }
        return intact;
    }

    private static int checksum(byte[] bytes) {
        var crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    /** Returns the new record's offset. */
    long append(byte[] bytes) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(8 + bytes.length)
                .putInt(bytes.length)
                .putInt(checksum(bytes))
                .put(bytes)
                .flip();
        while (out.hasRemaining()) {
            channel.write(out);
        }
        if (System.nanoTime() - synced > SYNC_NANOS) {
            channel.force(false);
            synced = System.nanoTime();
        }
        end += out.limit();
        return end - out.limit();
    }

    ByteBuffer recordAt(long offset) throws IOException {
        return bytesAt(offset + 8, bytesAt(offset, 4).getInt());
    }

    private ByteBuffer bytesAt(long offset, int length) throws IOException {
        ByteBuffer in = ByteBuffer.allocate(length);
        while (in.hasRemaining()) {
            if (channel.read(in, offset + in.position()) < 0) {
                throw new EOFException("it has been cut short");
            }
        }
        return in.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
