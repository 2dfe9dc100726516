package org.rorqual.internal.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.result.Json;

/** The finished rows of a run, in a file whose heading names their layout. A row that was cut short is computed again. */
public final class Checkpoint implements Ledger, AutoCloseable {
    static final String FILE = "checkpoint.bin";
    private static final String FORMAT = "rorqual checkpoint 2\n";

    /**
     * A checkpoint as it was read.
     *
     * @param intact how many of the file's bytes hold just this
     * @param warnings of rows that could not be kept
     */
    public record Contents(Layout layout, SortedMap<Integer, Row> rows, long intact, List<String> warnings) {
        static Contents empty(Layout layout) {
            return new Contents(layout, new TreeMap<>(), 0, List.of());
        }
    }

    private final Path path;
    private final Contents contents;
    private final Map<Integer, Row> rows;
    private final UnaryOperator<Row> keeper;
    private final Runnable claim;
    private final boolean resumed;
    private @Nullable RecordFile file;
    private @Nullable StateFile states;
    private String sealed = "";

    /** Takes whether to read what a locked folder holds, and what must be done before it is written to. */
    Checkpoint(Path folder, Layout layout, boolean resume, Runnable claim) {
        path = folder.resolve(FILE);
        this.claim = claim;
        keeper = Shelf.keeper(layout);
        contents = resume ? read(folder, layout) : Contents.empty(layout);
        rows = new HashMap<>(contents.rows);
        resumed = !rows.isEmpty();
        contents.layout.change(layout).ifPresent(this::seal);
    }

    /** The intact rows of a folder's checkpoint. Takes the layout that a new run would have, and gives that one if there are none. */
    public static Contents read(Path folder, Layout now) {
        return read(folder, now, () -> RecordFile.foreign(folder.resolve(FILE)));
    }

    /** Also takes the refusal of rows of another shape. */
    static Contents read(Path folder, Layout now, Supplier<InputException> foreign) {
        Path path = folder.resolve(FILE);
        var heading = new StringBuilder();
        SortedMap<Integer, Row> rows = new TreeMap<>();
        UnaryOperator<Row> keeper = Shelf.keeper(now);
        try {
            long intact = RecordFile.read(path, heading::append, (bytes, _) -> {
                Row row = keeper.apply(decode(bytes));
                rows.put(row.key(), row);
            });
            if (rows.isEmpty()) {
                return Contents.empty(now);
            }
            Contents contents = heading.toString().startsWith(FORMAT)
                    ? new Contents(
                            layout(Json.read(heading.substring(FORMAT.length()), path.toString())),
                            rows,
                            intact,
                            List.of())
                    : FormatOne.checkpoint(folder, heading.toString(), rows, now);
            if (!contents.layout.shape().equals(now.shape())) {
                throw foreign.get();
            }
            return contents;
        } catch (IOException unreadable) {
            throw cannotRead(path, unreadable);
        }
    }

    static InputException cannotRead(Path path, Exception cause) {
        return new InputException(path + ": cannot be read (" + cause.getMessage() + ")");
    }

    private static Layout layout(Map<String, Object> json) {
        Function<String, List<String>> names =
                key -> Json.asList(json.get(key)).stream().map(Object::toString).toList();
        Map<String, Double> base = new LinkedHashMap<>();
        Json.asObject(json.get("base")).forEach((name, value) -> base.put(name, Json.asNumber(value)));
        return new Layout(
                withoutTuning(names.apply("shape")),
                (int) Json.asNumber(json.get("revision")),
                names.apply("columns"),
                names.apply("series"),
                base);
    }

    /** A stored heading may give a tuned value to the last bit. The base estimates have it, and are compared within a tolerance. */
    static List<String> withoutTuning(List<String> names) {
        return names.stream().filter(name -> !name.startsWith("tuned to ")).toList();
    }

    private static String heading(Layout layout) {
        return FORMAT
                + Json.compact(Json.object(
                        "shape",
                        layout.shape(),
                        "revision",
                        layout.revision(),
                        "columns",
                        layout.columns(),
                        "series",
                        layout.series(),
                        "base",
                        layout.base()));
    }

    /** Opens the file for writing. Rows that it does not hold as they are now are written first, all or none. */
    RecordFile file() {
        if (file == null) {
            claim.run();
            String heading = heading(contents.layout);
            boolean rewritten = resumed && contents.intact == 0;
            if (rewritten) {
                ResultFolder.replace(path, partial -> {
                    try (var whole = new RecordFile(partial, heading, 0)) {
                        for (Row row : contents.rows.values()) {
                            whole.append(encode(row));
                        }
                    }
                });
            }
            try {
                file = new RecordFile(path, heading, rewritten ? Files.size(path) : contents.intact);
            } catch (IOException failed) {
                throw ResultFolder.cannotWrite(path, failed);
            }
        }
        return file;
    }

    @Override
    public Optional<Layout> stored() {
        return resumed ? Optional.of(contents.layout) : Optional.empty();
    }

    @Override
    public void seal(String reason) {
        sealed = sealed.isEmpty() ? reason : sealed;
    }

    /** The warning of a result whose rows this release would not make. */
    public static String keptAsMade(String reason) {
        return "The stored rows are kept as they were made, and cannot be added to, since " + reason
                + ". For this release's results, use a new folder.";
    }

    boolean isSealed() {
        return !sealed.isEmpty();
    }

    List<String> warnings() {
        return sealed.isEmpty() ? contents.warnings : List.of(keptAsMade(sealed));
    }

    private void requireUnsealed() {
        InputException.require(
                sealed.isEmpty(),
                path.getParent() + ": this folder's rows cannot be added to, since " + sealed
                        + ". It is left as it was; choose another, or replace it with " + Message.flag("overwrite"));
    }

    public static byte[] encode(Row row) {
        byte[] failure = Message.plain(row.failure()).getBytes(StandardCharsets.UTF_8);
        byte[] bounds = row.bounds().getBytes(StandardCharsets.UTF_8);
        double[] values = row.values();
        ByteBuffer out =
                ByteBuffer.allocate(20 + failure.length + bounds.length + 8 * values.length + 4 * row.series().length);
        out.putInt(row.key())
                .putInt(failure.length)
                .put(failure)
                .putInt(bounds.length)
                .put(bounds)
                .putInt(values.length);
        // Only canonical NaNs are stored, since their spare bits differ between processors.
        for (double value : values) {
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
        requireUnsealed();
        try {
            file().append(encode(row));
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(path, failed);
        }
        rows.put(row.key(), keeper.apply(row));
    }

    @Override
    public Optional<Ledger> states(List<String> layout) {
        Path beside = path.resolveSibling(StateFile.FILE);
        try {
            states = states == null
                    ? new StateFile(beside, layout, resumed, () -> {
                        requireUnsealed();
                        claim.run();
                    })
                    : states;
            return Optional.of(states);
        } catch (IOException failed) {
            throw ResultFolder.cannotWrite(beside, failed);
        }
    }

    @Override
    public void close() throws IOException {
        try (var _ = file) {
            if (states != null) {
                states.close();
            }
        }
    }
}
