package org.rorqual.internal.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Work in numbered units. A unit's row depends on its key alone, never on the thread or on what ran before it. */
@FunctionalInterface
public interface Sweep {
    /** A new worker, for one thread. */
    IntFunction<Row> worker();

    /**
     * The result of one unit of a sweep, as it is checkpointed and sent between processes.
     *
     * @param failure why the unit failed; empty if it did not
     * @param bounds the parameters that ended on a bound
     * @param series trajectories, in single precision to keep 100,000 replicates in memory
     * @param held the values, unless they are shelved
     */
    record Row(
            int key,
            String failure,
            String bounds,
            double[] held,
            float[] series,
            @Nullable Shelved shelved) {
        public static final String BETWEEN_BOUNDS = "; ";
        private static final double[] NO_VALUES = {};
        private static final float[] NO_SERIES = {};

        /** Values that are kept outside memory. */
        public interface Shelved {
            int length();

            double[] read(int from, int count);
        }

        public Row(int key, String failure, String bounds, double[] values, float[] series) {
            this(key, failure, bounds, values, series, null);
        }

        public double[] values() {
            return shelved == null ? held : shelved.read(0, shelved.length());
        }

        /** A copy of some of the values. */
        public double[] slice(int from, int count) {
            return shelved == null ? Arrays.copyOfRange(held, from, from + count) : shelved.read(from, count);
        }

        public static Row of(int key, double[] values) {
            return new Row(key, "", "", values, NO_SERIES);
        }

        public static Row failed(int key, String reason) {
            return new Row(key, reason, "", NO_VALUES, NO_SERIES);
        }

        /** A row whose unit has more to say than numbers. The text takes the place of the bounds. */
        public static Row ofText(int key, String text, double[] values) {
            return new Row(key, "", text, values, NO_SERIES);
        }

        public String text() {
            return bounds;
        }

        public boolean failed() {
            return !failure.isEmpty();
        }

        /** Whether two rows agree in their outcome and their values. */
        public boolean resembles(Row other) {
            double[] own = values();
            double[] theirs = other.values();
            return own.length == theirs.length
                    && IntStream.range(0, own.length).allMatch(i -> Layout.agree(own[i], theirs[i]));
        }
    }

    /** Remembers finished units. Calls come from one thread at a time. */
    interface Ledger {
        @Nullable
        Row find(int key);

        void record(Row row);

        /** The layout of the rows that it held when it was opened, which new rows must keep. Empty if it held none. */
        default Optional<Layout> stored() {
            return Optional.empty();
        }

        /** Makes a stored ledger refuse new rows, since they would not be like the old ones. */
        default void seal(String reason) {}

        /** Opens the record of the fitted states behind these rows. Empty unless the ledger outlasts the process. */
        default Optional<Ledger> states(List<String> layout) {
            return Optional.empty();
        }

        /** A ledger that lasts as long as the process. */
        static Ledger inMemory() {
            return inMemory(UnaryOperator.identity());
        }

        /** Takes what may move a row out of memory. */
        static Ledger inMemory(UnaryOperator<Row> keeper) {
            Map<Integer, Row> rows = new HashMap<>();
            return new Ledger() {
                @Override
                public @Nullable Row find(int key) {
                    return rows.get(key);
                }

                @Override
                public void record(Row row) {
                    rows.put(row.key(), keeper.apply(row));
                }
            };
        }
    }
}
