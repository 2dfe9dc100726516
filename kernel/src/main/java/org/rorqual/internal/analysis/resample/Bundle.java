package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Sweep.Row;

/**
 * Several rows of one key, stored as one. Its values are those of each part, and then where each part's end. Its series lie
 * beside the values, one for each. Its text has each part's failure and bounds.
 */
public final class Bundle {
    private static final String APART = "\u001f";

    private final Row row;
    private final String[] texts;

    public Bundle(Row row) {
        this.row = row;
        texts = row.text().split(APART, -1);
    }

    /** Each part must have as many series as values. */
    static Row pack(int key, List<Row> parts) {
        int length = parts.stream().mapToInt(part -> part.values().length).sum();
        double[] values = new double[length + parts.size()];
        float[] series = new float[length];
        for (int i = 0, end = 0; i < parts.size(); i++) {
            Row part = parts.get(i);
            System.arraycopy(part.values(), 0, values, end, part.values().length);
            System.arraycopy(part.series(), 0, series, end, part.values().length);
            end += part.values().length;
            values[length + i] = end;
        }
        String text = parts.stream()
                .map(part -> part.failure().replace(APART, " ")
                        + APART
                        + part.bounds().replace(APART, " "))
                .collect(Collectors.joining(APART));
        return new Row(key, "", text, values, series);
    }

    /** Changes each part of a row in its own way. */
    public static UnaryOperator<Row> changing(List<UnaryOperator<Row>> changes) {
        return row -> {
            var bundle = new Bundle(row);
            return pack(
                    row.key(),
                    IntStream.range(0, changes.size())
                            .mapToObj(i -> changes.get(i).apply(bundle.part(i)))
                            .toList());
        };
    }

    public Row part(int index) {
        int ends = row.series().length;
        int from = index == 0 ? 0 : (int) row.values()[ends + index - 1];
        int to = (int) row.values()[ends + index];
        return new Row(
                row.key(),
                texts[2 * index],
                texts[2 * index + 1],
                Arrays.copyOfRange(row.values(), from, to),
                Arrays.copyOfRange(row.series(), from, to));
    }
}
