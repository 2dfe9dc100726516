package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.table.Columns.Kind;

/** Reads a fish's biology by age alone, as in "age,weight", with the ages down or across. */
record AgeVector(Sheet sheet, TableOptions options, Measure measure, String key) {
    /** Empty if the table has years, or no ages. */
    Optional<AgeGrid> read() {
        return Columns.find(sheet, options, new Kind(List.of("age"), List.of(), List.of()))
                .filter(heading -> heading.width() > 1
                        && Columns.candidates(heading, "year", options).length == 0
                        && heading.cells().noneMatch(Labels::isCalendarYear))
                .flatMap(heading ->
                        heading.cells().anyMatch(cell -> Labels.ages(cell).isPresent())
                                ? across(heading)
                                : down(heading));
    }

    private Optional<AgeGrid> down(Heading heading) {
        return AgeReader.valueColumn(heading, options, key).map(column -> {
            AgeReader.refuseOtherName(sheet, sheet.place(heading.main(), column), heading.cell(column), key, options);
            var grid = new AgeGrid(sheet.account(), options, measure);
            Map<Object, String> seen = new HashMap<>();
            var kind = new Kind(List.of("age"), List.of("value"), List.of(), measure);
            Columns.read(sheet, heading, options, kind, Map.of("value", column), entry -> {
                put(grid, seen, entry.ages(), entry.label("age"), entry.place(), entry.datum("value"));
                return entry;
            });
            return grid;
        });
    }

    private Optional<AgeGrid> across(Heading heading) {
        int corner = Columns.candidates(heading, "age", options)[0];
        if (sheet.lines().stream().skip(heading.to()).anyMatch(line -> Numbers.isValueLike(line.cell(corner)))) {
            return Optional.empty();
        }
        int[] columns = IntStream.range(corner + 1, heading.width())
                .filter(i -> Labels.ages(heading.cell(i)).isPresent())
                .toArray();
        var body = new Body(sheet, heading, Body.Shape.named(corner, columns));
        String own = options.columns().get("value");
        List<Line> rows = body.rows.stream()
                .filter(row -> own != null
                        ? row.cell(corner).equalsIgnoreCase(own)
                        : body.rows.size() == 1 || Spellings.names(row.cell(corner), key))
                .toList();
        InputException.require(
                rows.size() == 1,
                sheet.place(heading.main()) + ": it is not clear which row holds " + key
                        + "; set columns.value to its name");
        options.served().accept("value");
        Line row = rows.getFirst();
        body.rows.stream()
                .filter(other -> !other.equals(row))
                .forEach(other ->
                        sheet.account().leaveOutLine(other.number(), Message.MODEL_FILE + " names another row", false));
        AgeReader.refuseOtherName(sheet, sheet.place(row), body.label(row, corner), key, options);
        var cells = new Cells(body, options, columns);
        Unit unit = cells.unitOf(measure, row.cell(corner), corner);
        var grid = new AgeGrid(sheet.account(), options, measure);
        Map<Object, String> seen = new HashMap<>();
        Arrays.stream(columns).forEach(i -> {
            String label = body.label(heading.main(), i);
            put(
                    grid,
                    seen,
                    Labels.ages(label).orElseThrow(),
                    label,
                    sheet.place(heading.main(), i),
                    cells.datum(row, i, unit, measure));
        });
        return Optional.of(grid);
    }

    private static void put(
            AgeGrid grid, Map<Object, String> seen, AgeGroup ages, String label, String place, Datum value) {
        Columns.requireNew(seen, ages, place, "age " + ages.label());
        grid.noteYear(ByAge.EVERY_YEAR, place);
        grid.noteAges(ages, label, place);
        grid.put(ByAge.EVERY_YEAR, ages, value);
    }
}
