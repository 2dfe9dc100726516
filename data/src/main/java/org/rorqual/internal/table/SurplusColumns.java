package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;

/** Judges the columns of numbers that a table has besides its own. A rival is one that might replace those, or add to them. */
final class SurplusColumns {
    private final Body body;
    private final Cells cells;
    private final TableOptions options;
    private final String name;
    private final int used;
    private final int[] counts;
    private final List<Integer> rivals = new ArrayList<>();

    /** Takes the name and the place of the table's first column of numbers, and those that count animals taken. */
    SurplusColumns(Body body, Cells cells, TableOptions options, String name, int used, int[] counts) {
        this.body = body;
        this.cells = cells;
        this.options = options;
        this.name = name;
        this.used = used;
        this.counts = counts;
    }

    void add(int column) {
        String heading = body.heading.cell(column);
        String text = finding(List.of(column));
        if (Spellings.isCircumstance(heading) && (counts.length > 0 || !Spellings.mayBeEstimate(heading))) {
            body.sheet.account().raise(Doubt.harmless(text));
        } else if (counts.length > 0
                ? sum(column)
                        >= Doubt.MATTERS
                                * Arrays.stream(counts).mapToDouble(this::sum).sum()
                : Spellings.mayBeEstimate(heading)
                        || Labels.word(body.heading.cell(used)).equals("n")) {
            rivals.add(column);
        } else {
            body.sheet.account().raise(Doubt.assumed(text));
        }
    }

    /** One doubt for all, so that one line can leave them all out. */
    void refuseRivals() {
        if (rivals.isEmpty()) {
            return;
        }
        List<String> headings = rivals.stream().map(body.heading::cell).toList();
        List<Way> ways = new ArrayList<>(List.of(options.ignoring("If that is right", headings)));
        headings.stream()
                .filter(heading -> !heading.isEmpty() && counts.length < 3)
                .forEach(heading -> ways.add(Way.text(
                        "If " + Numbers.quote(heading) + " is the "
                                + (counts.length > 1 ? "catch of unknown sex" : name),
                        "columns." + (counts.length > 1 ? "unknown" : name),
                        heading)));
        body.sheet
                .account()
                .raise(Doubt.refused(
                        finding(rivals) + (counts.length > 0 ? " If they are more animals, add them in." : ""),
                        ways.toArray(Way[]::new)));
    }

    private String finding(List<Integer> columns) {
        return body.sheet.place(body.heading.main()) + ": "
                + columns.stream()
                        .map(column -> body.heading.describe(body.sheet.source(), column)
                                + ", holds numbers and is left out, in " + body.linesOf(column))
                        .collect(Collectors.joining("; "))
                + (counts.length > 1
                        ? "."
                        : ". The " + name + " is read from " + Numbers.quote(body.heading.text(used)) + ".");
    }

    /** A marked or mistyped number may be of any size. */
    private double sum(int column) {
        return body.filled(column).stream()
                .mapToDouble(row -> Math.abs(cells.peek(row, column)))
                .map(size -> Double.isNaN(size) ? Double.POSITIVE_INFINITY : size)
                .sum();
    }
}
