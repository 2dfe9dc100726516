package org.rorqual.internal.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.analysis.Sweep.Row;

class ShelfTest {
    @Test
    void rowsBeyondTheAllowanceLeaveMemoryAndKeepEveryBit() {
        var random = new SplittableRandom(1);
        List<Row> rows = IntStream.range(0, 20)
                .mapToObj(key -> Row.of(
                        key,
                        random.longs(100).mapToDouble(Double::longBitsToDouble).toArray()))
                .toList();
        var shelf = new Shelf(3 * 800);
        List<Row> kept = rows.stream().map(shelf::keep).toList();
        assertEquals(300, kept.stream().mapToInt(row -> row.held().length).sum());
        for (Row row : kept.reversed()) {
            double[] values = rows.get(row.key()).values();
            assertArrayEquals(values, row.values());
            assertArrayEquals(Arrays.copyOfRange(values, 7, 100), row.slice(7, 93));
            assertSame(row, row.shelved() == null ? row : shelf.keep(row));
        }
    }
}
