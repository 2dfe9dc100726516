package org.rorqual.internal.report.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a table of text from some rows, a column at a time. A cell that is null shows as a dash. */
public final class TextTable<T> {
    private final List<T> rows;
    private final List<String> headings = new ArrayList<>();
    private final List<Boolean> numeric = new ArrayList<>();
    private final List<List<String>> lines = new ArrayList<>();

    public TextTable(Collection<T> rows) {
        this.rows = List.copyOf(rows);
        rows.forEach(_ -> lines.add(new ArrayList<>()));
    }

    public TextTable<T> add(String heading, Function<T, @Nullable Object> column) {
        boolean numbers = false;
        for (int i = 0; i < rows.size(); i++) {
            Object cell = column.apply(rows.get(i));
            numbers |= cell instanceof Number || cell instanceof Numeral;
            lines.get(i).add(Digest.text(cell == null ? (Object) Double.NaN : cell));
        }
        numeric.add(numbers && !headings.isEmpty());
        headings.add(heading);
        return this;
    }

    public Digest.Block under(String heading) {
        return new Digest.Block(heading, headings, numeric, lines);
    }
}
