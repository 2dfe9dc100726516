package org.rorqual.internal.store;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.InputException;

/**
 * An append-only file of finished rows. Each record is its length, its CRC-32 and its bytes, so a record that a kill or a
 * full disk cut short is recognised, dropped and computed again. The first record names the layout of the rows.
 */
public final class Checkpoint implements Ledger, AutoCloseable {
    static final String FILE = "checkpoint.bin";
    private static final String FORMAT = "rorqual checkpoint 1\n";
    private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Path path;
    private final FileChannel channel;
    private final Map<Integer, Row> rows = new HashMap<>();
    private long synced = System.nanoTime();

    /** Opens or creates the checkpoint of a locked folder. */
    Checkpoint(Path folder, List<String> layout) throws IOException {
        path = folder.resolve(FILE);
        long intact = read(folder, layout, row -> rows.put(row.key(), row));
        channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        channel.truncate(intact).position(intact);
        if (intact == 0) {
            append(heading(layout));
        }
    }

    private static byte[] heading(List<String> layout) {
        return (FORMAT + String.join("\n", layout)).getBytes(StandardCharsets.UTF_8);
    }

    /** Passes on the intact rows of a folder's checkpoint, and returns the length that they take. */
    public static long read(Path folder, List<String> layout, Consumer<Row> sink) throws IOException {
        Path path = folder.resolve(FILE);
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
                    sink.accept(decode(ByteBuffer.wrap(bytes)));
                } else if (!Arrays.equals(bytes, heading(layout))) {
                    throw new InputException(
                            path + ": this checkpoint holds other quantities, or has a later format; use a new folder");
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

    public static byte[] encode(Row row) {
        byte[] failure = row.failure().getBytes(StandardCharsets.UTF_8);
        byte[] bounds = row.bounds().getBytes(StandardCharsets.UTF_8);
        ByteBuffer out = ByteBuffer.allocate(
                20 + failure.length + bounds.length + 8 * row.values().length + 4 * row.series().length);
        out.putInt(row.key())
                .putInt(failure.length)
                .put(failure)
                .putInt(bounds.length)
                .put(bounds)
                .putInt(row.values().length);
        // Only canonical NaNs are stored, since their spare bits differ between processors.
        for (double value : row.values()) {
            out.putLong(Double.doubleToLongBits(value));
        }
        out.putInt(row.series().length);
        for (float value : row.series()) {
            out.putInt(Float.floatToIntBits(value));
        }
        return out.array();
    }

    public static Row decode(ByteBuffer in) {
        int key = in.getInt();
        String failure = text(in);
        String bounds = text(in);
        double[] values = new double[in.getInt()];
        Arrays.setAll(values, _ -> in.getDouble());
        float[] series = new float[in.getInt()];
        in.asFloatBuffer().get(series);
        return new Row(key, failure, bounds, values, series);
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes.length == 0 ? "" : new String(bytes, StandardCharsets.UTF_8);
    }

    private void append(byte[] bytes) throws IOException {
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
    }

    @Override
    public @Nullable Row find(int key) {
        return rows.get(key);
    }

    @Override
    public void record(Row row) {
        try {
            append(encode(row));
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(path, failed);
        }
        rows.put(row.key(), row);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
