package org.rorqual.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.model.AgeGroup;
import org.rorqual.internal.model.CatchAtAge;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.Columns.Kind;

/** Tells the kinds of catch table apart by their headings, and reads them. */
public final class CatchReader {
    /** The catches of one year, by sex where the table has them so. */
    public record Yearly(int year, double females, double males, double unsexed) {}

    private static final Kind LONG = new Kind(List.of("year", "age"), List.of("catch"), List.of());
    private static final Kind BY_SEX = new Kind(List.of("year"), List.of("female", "male"), List.of("unknown"));
    private static final Kind WHOLE = Kind.yearly("catch");

    private CatchReader() {}

    /** Reads catch at age with years down, years across, or in long form. */
    public static Read<CatchAtAge> read(Inputs inputs, String name, TableOptions options) {
        return inputs.catches(
                name,
                options,
                () -> Sheet.read(
                        inputs,
                        name,
                        options,
                        sheet -> atAge(sheet, name, options).orElseThrow(() -> noHeading(sheet))));
    }

    /** Reads yearly catches: by sex, as one column, or as the totals of catch at age. */
    public static Read<List<Yearly>> readYearly(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(
                inputs,
                name,
                options,
                sheet -> plain(sheet, options)
                        .or(() -> atAge(sheet, name, options)
                                .map(table -> IntStream.rangeClosed(table.firstYear(), table.lastYear())
                                        .mapToObj(year -> new Yearly(year, 0, 0, table.total(year)))
                                        .toList()))
                        .orElseThrow(() -> Columns.missing(sheet, options, WHOLE)));
    }

    private static InputException noHeading(Sheet sheet) {
        return new InputException(
                (sheet.lines().isEmpty()
                                ? sheet.source()
                                : sheet.place(sheet.lines().getFirst()))
                        + ": found no heading row of ages (such as 5, 4-6, 52+) or of years, and no columns year, age and catch");
    }

    private static Optional<List<Yearly>> plain(Sheet sheet, TableOptions options) {
        if (longHeading(sheet, options).isPresent()) {
            return Optional.empty();
        }
        for (Kind kind : options.columns().containsKey("catch") ? List.of(WHOLE, BY_SEX) : List.of(BY_SEX, WHOLE)) {
            Optional<Heading> heading =
                    Columns.find(sheet, options, kind).filter(found -> !isWide(sheet, found, options));
            if (heading.isPresent()) {
                var years = new Years();
                Map<Object, String> seen = new HashMap<>();
                List<Yearly> rows = Columns.read(sheet, heading.get(), options, kind, entry -> {
                    Columns.requireNew(seen, entry.year(), entry.place(), "the year " + entry.year());
                    years.add(entry.year(), entry.place());
                    return entry.has("catch")
                            ? new Yearly(entry.year(), 0, 0, entry.count("catch"))
                            : new Yearly(
                                    entry.year(),
                                    entry.count("female"),
                                    entry.count("male"),
                                    entry.has("unknown") ? entry.count("unknown") : 0);
                });
                years.check(sheet.account(), options);
                return Optional.of(rows);
            }
        }
        return Optional.empty();
    }

    /** "Year, Age, , , Total" is no long table, but the upper row of a wide one. */
    private static Optional<Heading> longHeading(Sheet sheet, TableOptions options) {
        return Columns.find(sheet, options, LONG)
                .filter(found -> WideCatches.find(sheet, options)
                        .filter(wide -> wide.to() <= found.to()
                                || (wide.from() == found.from() && found.cells().anyMatch(String::isEmpty)))
                        .isEmpty());
    }

    /** Whether a heading such as "Year, Catch" is part of one that has ages or years across. */
    private static boolean isWide(Sheet sheet, Heading heading, TableOptions options) {
        return WideCatches.find(sheet, options)
                .filter(wide -> wide.from() < heading.to())
                .isPresent();
    }

    private static Optional<CatchAtAge> atAge(Sheet sheet, String name, TableOptions options) {
        var grid = new CatchGrid(sheet.account(), options);
        Optional<Heading> heading = longHeading(sheet, options);
        if (heading.isPresent()) {
            Map<Object, String> seen = new HashMap<>();
            Columns.read(sheet, heading.get(), options, LONG, entry -> {
                AgeGroup ages = entry.ages();
                Columns.requireNew(
                        seen,
                        List.of(entry.year(), ages),
                        entry.place(),
                        "age " + ages.label() + " in " + entry.year());
                grid.noteYear(entry.year(), entry.place());
                grid.noteAges(ages, entry.label("age"), entry.place());
                grid.put(entry.year(), ages, entry.count("catch"));
                return ages;
            });
            return Optional.of(grid.finish(name));
        }
        return WideCatches.find(sheet, options).map(wide -> {
            new WideCatches(sheet, wide, options, grid).read();
            return grid.finish(name);
        });
    }
}
