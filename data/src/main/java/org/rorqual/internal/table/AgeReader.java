package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.table.Columns.Kind;

/** Reads any numbers by age and year: with the years down, the years across, or in long form. */
public final class AgeReader {
    private static final List<String> LABELS = List.of("year", "age");

    /** The heading of a long table, and its column of numbers if no usual word heads that. */
    private record LongForm(Heading heading, Map<String, Integer> placed) {}

    private AgeReader() {}

    /** Reads single ages, with gaps left for the model to deal with. Takes the key that names the table in a model file. */
    public static Read<ByAge> read(Inputs inputs, String name, TableOptions options, String key) {
        return inputs.parsed.read(inputs, name, options, key, own -> parse(inputs, name, own, key));
    }

    private static Read<ByAge> parse(Inputs inputs, String name, TableOptions options, String key) {
        Measure measure = Measure.ofFishTable(key);
        return Sheet.read(inputs, name, options, given -> {
            Sheet sheet = Relabelling.withoutStems(given, options);
            return Optional.of(new AgeVector(sheet, options, measure, key))
                    .filter(_ -> !measure.isAnimals()
                            && longForm(sheet, options, measure, key).isEmpty())
                    .flatMap(AgeVector::read)
                    .or(() -> grid(sheet, options, measure, key))
                    .orElseThrow(() -> noHeading(sheet, measure))
                    .byAge();
        });
    }

    static InputException noHeading(Sheet sheet, Measure measure) {
        return new InputException((sheet.lines().isEmpty()
                        ? sheet.source()
                        : sheet.place(sheet.lines().getFirst()))
                + ": found no heading row of ages (such as 5, 4-6, 52+) or of years, and no columns year, age and "
                + column(measure)
                + (measure.isAnimals() ? "" : ", or age and value"));
    }

    private static String column(Measure measure) {
        return measure.isAnimals() ? "catch" : "value";
    }

    private static Kind kind(Measure measure) {
        return new Kind(LABELS, List.of(column(measure)), List.of(), measure);
    }

    static boolean isLong(Sheet sheet, TableOptions options) {
        return longForm(sheet, options, Measure.ANIMALS, "").isPresent();
    }

    /** "Year, Age, , , Total" is no long table, but the upper row of a wide one. */
    private static Optional<LongForm> longForm(Sheet sheet, TableOptions options, Measure measure, String key) {
        return Columns.find(sheet, options, kind(measure))
                .map(heading -> new LongForm(heading, Map.of()))
                .or(() -> Columns.find(sheet, options, new Kind(LABELS, List.of(), List.of()))
                        .filter(_ -> measure != Measure.ANIMALS)
                        .flatMap(heading -> valueColumn(heading, options, key)
                                .map(i -> new LongForm(heading, Map.of(column(measure), i)))))
                .filter(found -> WideAges.find(sheet, options)
                        .filter(wide -> wide.to() <= found.heading.to()
                                || (wide.from() == found.heading.from()
                                        && found.heading.cells().anyMatch(String::isEmpty)))
                        .isEmpty());
    }

    /** Beside a year and an age, the numbers are in the column named as their key is, or in a lone one. */
    static Optional<Integer> valueColumn(Heading heading, TableOptions options, String key) {
        int[] others = IntStream.range(0, heading.width())
                .filter(i -> LABELS.stream().noneMatch(label -> Columns.heads(heading, i, label, options)))
                .filter(i -> !options.ignores(heading.cell(i))
                        && !(i == 0 && Labels.isRowNumbers(heading.cell(i)))
                        && !Spellings.names(heading.cell(i), "notes"))
                .toArray();
        return Arrays.stream(others)
                .filter(i -> options.columns().containsKey("value")
                        ? Columns.heads(heading, i, "value", options)
                        : others.length == 1
                                || Spellings.names(heading.cell(i), key)
                                || Spellings.names(heading.cell(i), "value"))
                .boxed()
                .findFirst();
    }

    static void refuseOtherName(Sheet sheet, String place, String name, String key, TableOptions options) {
        String own = key.endsWith("weights") ? "weights" : key;
        String column = column(Measure.ofFishTable(key));
        if (Stream.of("catch", "weights", "maturity", "M")
                        .anyMatch(other -> !other.equals(own) && Spellings.names(name, other))
                && !Spellings.names(name, own)
                && !Spellings.names(name, "value")) {
            if (options.columns().containsKey(column)) {
                options.served().accept(column);
                return;
            }
            sheet.account()
                    .raise(Doubt.refused(
                            place + ": " + Numbers.quote(name) + " would be read as " + key
                                    + ". Check that this is the right table.",
                            Doubt.Way.text("If it is", "columns." + column, name)));
        }
    }

    static Optional<AgeGrid> grid(Sheet sheet, TableOptions options, Measure measure, String key) {
        var grid = new AgeGrid(sheet.account(), options, measure);
        Optional<LongForm> form = longForm(sheet, options, measure, key);
        if (form.isPresent()) {
            form.get()
                    .placed
                    .values()
                    .forEach(i -> refuseOtherName(
                            sheet,
                            sheet.place(form.get().heading.main(), i),
                            form.get().heading.cell(i),
                            key,
                            options));
            Map<Object, String> seen = new HashMap<>();
            Columns.read(sheet, form.get().heading, options, kind(measure), form.get().placed, entry -> {
                AgeGroup ages = entry.ages();
                Columns.requireNew(
                        seen,
                        List.of(entry.year(), ages),
                        entry.place(),
                        "age " + ages.label() + " in " + entry.year());
                grid.noteYear(entry.year(), entry.place());
                grid.noteAges(ages, entry.label("age"), entry.place());
                grid.put(entry.year(), ages, entry.datum(column(measure)));
                return ages;
            });
            return Optional.of(grid);
        }
        return WideAges.find(sheet, options).map(wide -> {
            new WideAges(sheet, wide, options, grid).read(measure);
            return grid;
        });
    }
}
