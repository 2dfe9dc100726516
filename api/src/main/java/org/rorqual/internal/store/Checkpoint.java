package org.rorqual.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;

/** The finished rows of a run, in a file whose heading names their layout. A row that was cut short is computed again. */
public final class Checkpoint implements Ledger, AutoCloseable {
    static final String FILE = "checkpoint.bin";
    private static final String FORMAT = "rorqual checkpoint 1\n";

    private final Path path;
    private final RecordFile file;
    private final Map<Integer, Row> rows = new HashMap<>();
    private @Nullable StateFile states;

    /** Opens or creates the checkpoint of a locked folder. */
    Checkpoint(Path folder, List<String> layout) throws IOException {
        path = folder.resolve(FILE);
        file = new RecordFile(path, heading(layout), (bytes, _) -> {
            Row row = decode(bytes);
            rows.put(row.key(), row);
        });
    }

    private static String heading(List<String> layout) {
        return FORMAT + String.join("\n", layout);
    }

    /** Passes on the intact rows of a folder's checkpoint. */
    public static void read(Path folder, List<String> layout, Consumer<Row> sink) throws IOException {
        RecordFile.read(folder.resolve(FILE), heading(layout), (bytes, _) -> sink.accept(decode(bytes)));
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

    @Override
    public @Nullable Row find(int key) {
        return rows.get(key);
    }

    @Override
    public void record(Row row) {
        try {
            file.append(encode(row));
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(path, failed);
        }
        rows.put(row.key(), row);
    }

    @Override
    public Optional<Ledger> states(List<String> layout) {
        Path beside = path.resolveSibling(StateFile.FILE);
        try {
            states = states == null ? new StateFile(beside, layout) : states;
            return Optional.of(states);
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(beside, failed);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            if (states != null) {
                states.close();
            }
        }
    }
}
