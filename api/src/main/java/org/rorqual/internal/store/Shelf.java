package org.rorqual.internal.store;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.model.NoResultException;

/** Keeps the values of a sweep's rows in a temporary file, once they outgrow an allowance. The file goes with the last row. Thread-safe. */
public final class Shelf {
    private static final long ALLOWANCE = 16 << 20;

    private long room;
    private long end;
    private @Nullable RandomAccessFile file;

    private record Place(Shelf shelf, long start, int length) implements Row.Shelved {
        @Override
        public double[] read(int from, int count) {
            return shelf.read(start + (long) Double.BYTES * from, count);
        }
    }

    /** What a ledger passes each row of a layout through before it keeps it. */
    public static UnaryOperator<Row> keeper(Layout layout) {
        return layout.sliced() ? new Shelf(ALLOWANCE)::keep : UnaryOperator.identity();
    }

    /** Takes the bytes that may stay in memory. */
    Shelf(long allowance) {
        room = allowance;
    }

    /** A row with the same contents. */
    synchronized Row keep(Row row) {
        int size = Double.BYTES * row.held().length;
        room -= size;
        if (room >= 0 || size == 0) {
            return row;
        }
        ByteBuffer bytes = ByteBuffer.allocate(size);
        bytes.asDoubleBuffer().put(row.held());
        try {
            at(end).write(bytes.array());
        } catch (IOException failed) {
            throw unusable(failed);
        }
        var place = new Place(this, end, row.held().length);
        end += size;
        return new Row(row.key(), row.failure(), row.bounds(), new double[0], row.series(), place);
    }

    private synchronized double[] read(long start, int count) {
        byte[] bytes = new byte[Double.BYTES * count];
        try {
            at(start).readFully(bytes);
        } catch (IOException failed) {
            throw unusable(failed);
        }
        double[] values = new double[count];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
        return values;
    }

    // Unlike a channel, it is not closed by an interrupt.
    private RandomAccessFile at(long position) throws IOException {
        if (file == null) {
            File made = Files.createTempFile("rorqual", ".rows").toFile();
            file = new RandomAccessFile(made, "rw");
            if (!made.delete()) {
                made.deleteOnExit();
            }
        }
        file.seek(position);
        return file;
    }

    private static NoResultException unusable(IOException cause) {
        return new NoResultException("the simulations cannot be kept in a temporary file in "
                + System.getProperty("java.io.tmpdir") + " (" + cause.getMessage()
                + "); make room there, or set Java's java.io.tmpdir");
    }
}
