package org.rorqual.internal.infer;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remembers finished units. Calls come from one thread at a time. */
public interface Ledger {
    @Nullable
    Row find(int key);

    void record(Row row);

    /** A ledger that lasts as long as the process. */
    static Ledger inMemory() {
        Map<Integer, Row> rows = new HashMap<>();
        return new Ledger() {
            @Override
            public @Nullable Row find(int key) {
                return rows.get(key);
            }

            @Override
            public void record(Row row) {
                rows.put(row.key(), row);
            }
        };
    }
}
