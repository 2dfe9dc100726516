package org.rorqual.internal.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.YearlyCatch;
import org.rorqual.internal.table.Columns.Kind;

/** Tells the kinds of catch table apart by their headings, and reads them. */
public final class CatchReader {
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
                        sheet -> atAge(Relabelling.withoutStems(sheet, options), name, options)
                                .orElseThrow(() -> AgeReader.noHeading(sheet, Measure.ANIMALS))));
    }

    /** Reads yearly catches: by sex, as one column, or as the totals of catch at age. */
    public static Read<List<YearlyCatch>> readYearly(Inputs inputs, String name, TableOptions options) {
        return Sheet.read(inputs, name, options, given -> {
            Sheet sheet = Relabelling.withoutStems(given, options);
            return plain(sheet, options)
                    .or(new CatchesBySex(sheet, options)::readAcross)
                    .or(() -> atAge(sheet, name, options)
                            .map(table -> IntStream.rangeClosed(table.firstYear(), table.lastYear())
                                    .mapToObj(year -> new YearlyCatch(year, 0, 0, table.total(year)))
                                    .toList()))
                    .orElseThrow(() -> Columns.missing(sheet, options, WHOLE));
        });
    }

    private static Optional<List<YearlyCatch>> plain(Sheet sheet, TableOptions options) {
        if (AgeReader.isLong(sheet, options)) {
            return Optional.empty();
        }
        Optional<List<YearlyCatch>> bySex = new CatchesBySex(sheet, options).readLong();
        if (bySex.isPresent()) {
            return bySex;
        }
        for (Kind kind : options.columns().containsKey("catch") ? List.of(WHOLE, BY_SEX) : List.of(BY_SEX, WHOLE)) {
            Optional<Heading> heading =
                    Columns.find(sheet, options, kind).filter(found -> !isWide(sheet, found, options));
            if (heading.isPresent()) {
                var years = new Years();
                Map<Object, String> seen = new HashMap<>();
                List<YearlyCatch> rows = Columns.read(sheet, heading.get(), options, kind, Map.of(), entry -> {
                    Columns.requireNew(seen, entry.year(), entry.place(), "the year " + entry.year());
                    years.add(entry.year(), entry.place());
                    return entry.has("catch")
                            ? new YearlyCatch(entry.year(), 0, 0, entry.count("catch"))
                            : new YearlyCatch(
                                    entry.year(),
                                    entry.count("female"),
                                    entry.count("male"),
                                    entry.has("unknown") ? entry.count("unknown") : 0);
                });
                years.check(sheet.account(), options, true);
                return Optional.of(rows);
            }
        }
        return Optional.empty();
    }

    /** Whether a heading such as "Year, Catch" is part of one that has ages or years across. */
    private static boolean isWide(Sheet sheet, Heading heading, TableOptions options) {
        return WideAges.find(sheet, options)
                .filter(wide -> wide.from() < heading.to())
                .isPresent();
    }

    private static Optional<CatchAtAge> atAge(Sheet sheet, String name, TableOptions options) {
        return AgeReader.grid(sheet, options, Measure.ANIMALS, "").map(grid -> grid.catches(name));
    }
}
