package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.stock.YearlyCatch;
import org.rorqual.internal.table.Columns.Kind;

/** Reads yearly catches that have a row for each sex: in long form, or with the years across. */
final class CatchesBySex {
    private static final Kind LONG = new Kind(List.of("year", "sex"), List.of("catch"), List.of());

    private enum Sex {
        FEMALE,
        MALE,
        UNKNOWN
    }

    private final Sheet sheet;
    private final TableOptions options;
    private final Years years = new Years();
    private final Map<Object, String> seen = new HashMap<>();
    private final Map<Integer, Map<Sex, Double>> counts = new LinkedHashMap<>();

    CatchesBySex(Sheet sheet, TableOptions options) {
        this.sheet = sheet;
        this.options = options;
    }

    private Optional<Sex> sex(String label) {
        for (Sex sex : Sex.values()) {
            String name = sex.name().toLowerCase(Locale.ROOT);
            String own = options.columns().get(name);
            if (own == null ? Spellings.names(label, name) : own.equalsIgnoreCase(label)) {
                options.served().accept(name);
                return Optional.of(sex);
            }
        }
        return Optional.of(Sex.UNKNOWN)
                .filter(_ -> Numbers.isMissing(label) || Labels.word(label).matches("both|mixed|combined"));
    }

    private void put(int year, Sex sex, double count, String place) {
        Columns.requireNew(seen, List.of(year, sex), place, "the year " + year);
        years.add(year, place);
        counts.computeIfAbsent(year, _ -> new HashMap<>()).put(sex, count);
    }

    Optional<List<YearlyCatch>> readLong() {
        return Columns.find(sheet, options, LONG).map(heading -> {
            Columns.read(sheet, heading, options, LONG, Map.of(), entry -> {
                String label = entry.labelOrEmpty("sex");
                Sex sex = sex(label)
                        .orElseThrow(() -> new InputException(entry.place() + ": " + Numbers.quote(label)
                                + " is no sex; write F, M or U, or name the codes, as in "
                                + Message.toml("columns = { female = \"2\", male = \"1\" }")));
                put(entry.year(), sex, entry.count("catch"), entry.place());
                return sex;
            });
            return catches();
        });
    }

    Optional<List<YearlyCatch>> readAcross() {
        return Heading.find(sheet, this::hasYearsOverNames).map(heading -> {
            int[] columns = yearsIn(heading);
            int key = columns[0] - 1;
            var body = new Body(sheet, heading, Body.Shape.named(key, columns));
            var cells = new Cells(body, options, columns);
            var problems = new Problems();
            sheet.account().use("the columns headed by years", "catch");
            body.accountForOtherColumns(key, columns, cells, options, problems);
            setAside(body, key);
            cells.checkColumnTotals(body.totals, columns);
            for (Line row : body.rows) {
                problems.attempt(() -> readRow(body, cells, row, key, columns));
            }
            problems.throwIfAny();
            return catches();
        });
    }

    private int[] yearsIn(Heading heading) {
        return IntStream.range(0, heading.width())
                .filter(i -> Labels.isCalendarYear(heading.cell(i)) && !options.ignores(heading.cell(i)))
                .toArray();
    }

    /** Rows that begin with ages or years are those of another kind of table. */
    private boolean hasYearsOverNames(Heading heading) {
        int[] columns = yearsIn(heading);
        if (columns.length < 2 || 3 * columns.length < 2 * (heading.width() - 1)) {
            return false;
        }
        List<Line> rows = sheet.lines().stream()
                .skip(heading.to())
                .filter(line -> !line.isComment() && Numbers.isValueLike(line.cell(columns[1])))
                .toList();
        return !rows.isEmpty()
                && (columns[0] == 0
                        ? rows.size() == 1
                                && columns.length == heading.width()
                                && Math.abs(Labels.year(heading.cell(0)).orElse(0)
                                                - Labels.year(heading.cell(1)).orElse(0))
                                        == 1
                                && !Labels.isCalendarYear(rows.getFirst().cell(0))
                        : rows.stream()
                                .map(row -> row.cell(columns[0] - 1))
                                .noneMatch(name -> Labels.ages(name).isPresent()
                                        || Labels.year(name).isPresent()));
    }

    /** Leaves the rows of catches, without those that `ignore` names and the totals of others. */
    private void setAside(Body body, int key) {
        for (Line row : List.copyOf(body.rows)) {
            String name = row.cell(key);
            if (options.ignores(name) && body.rows.size() > 1) {
                sheet.account().leaveOutLine(row.number(), "as `ignore` asks", false);
                body.rows.remove(row);
            }
        }
        for (Line row : List.copyOf(body.rows)) {
            if (body.rows.size() > 1
                    && (Labels.isTotal(row.cell(key)) || Spellings.names(row.cell(key), "catch"))
                    && body.rows.stream()
                            .allMatch(other ->
                                    other.equals(row) || sex(other.cell(key)).isPresent())) {
                sheet.account().passOver(row.number(), "a total", false);
                body.rows.remove(row);
                body.totals.add(row);
            }
        }
    }

    private Sex readRow(Body body, Cells cells, Line row, int key, int[] columns) {
        String name = key < 0 ? "" : body.label(row, key);
        Sex sex = sex(name)
                .or(() -> Optional.of(Sex.UNKNOWN).filter(_ -> body.rows.size() == 1 || Spellings.names(name, "catch")))
                .orElseThrow(
                        () -> new InputException(
                                sheet.place(row) + ": " + Numbers.quote(name)
                                        + " is none of catch, female, male and unknown; add its animals to those, or name it in `ignore`"));
        boolean ownUnit = Unit.inHeading(name) != Unit.NONE;
        Unit unit = cells.unitOf(Measure.ANIMALS, ownUnit ? name : body.heading.text(key), Math.max(0, key));
        if (key >= 0 && !ownUnit) {
            body.claimHeading(key);
        }
        Arrays.stream(columns)
                .forEach(i ->
                        put(body.year(body.heading.main(), i), sex, cells.count(row, i, unit), sheet.place(row, i)));
        return sex;
    }

    private List<YearlyCatch> catches() {
        Set<Sex> given = EnumSet.noneOf(Sex.class);
        counts.values().forEach(own -> given.addAll(own.keySet()));
        given.remove(Sex.UNKNOWN);
        var problems = new Problems();
        // A year's whole catch may be of unknown sex, but one sex alone is more likely to have lost the other.
        counts.forEach((year, own) -> {
            if (!options.emptyIsZero()
                    && !own.keySet().containsAll(given)
                    && !own.keySet().equals(Set.of(Sex.UNKNOWN))) {
                problems.add(
                        years.place(year) + ": there is no row for " + (own.containsKey(Sex.MALE) ? "females" : "males")
                                + " in " + year + "; add one, or set empty = \"zero\" if absent rows mean no catch");
            }
        });
        problems.throwIfAny();
        years.check(sheet.account(), options, true);
        return counts.entrySet().stream()
                .map(year -> new YearlyCatch(
                        year.getKey(),
                        year.getValue().getOrDefault(Sex.FEMALE, 0.0),
                        year.getValue().getOrDefault(Sex.MALE, 0.0),
                        year.getValue().getOrDefault(Sex.UNKNOWN, 0.0)))
                .toList();
    }
}
