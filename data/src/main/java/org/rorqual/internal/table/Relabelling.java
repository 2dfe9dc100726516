package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.stock.AgeGroup;

/** Rewrites the years and ages that only the cells around them can explain: dates, "catch.1" and "+gp". */
final class Relabelling {
    private static final Pattern TIME = Pattern.compile("time\\p{L}{0,8}|dates?|datum|fecha|\u65e5\u4ed8");
    private static final Pattern PLUS_GROUP =
            Pattern.compile("(?i)(age)?[ _.]?(\\+|plus|x\\.)[ _.-]?(gp|grp|group)\\.?|plus");
    private static final Pattern STEMMED =
            Pattern.compile("(?i)(\\p{L}.*?)[._ ]*(?:age[._ ]?)?(\\d[-+.\\d]*|\\+.+|plus.*)");
    /** What R calls a series that has no name. */
    private static final Pattern UNNAMED = Pattern.compile("x|V1|Series[ .]1");

    private static final List<String> STEMS =
            List.of("catch", "catches", "value", "weights", "catch_weights", "maturity", "M");

    private final Sheet sheet;
    private final List<Line> lines;

    private Relabelling(Sheet sheet) {
        this.sheet = sheet;
        lines = new ArrayList<>(sheet.lines());
    }

    /** For a table of any kind. */
    static Sheet of(Sheet sheet, TableOptions options) {
        var labels = new Relabelling(sheet);
        for (int i = 0; i < Math.min(Heading.MOST_TITLE_LINES, sheet.lines().size() - 1); i++) {
            if (!labels.lines.get(i).isComment()
                    && !Numbers.isDigits(labels.lines.get(i).cell(0))) {
                labels.readDatesAcross(i);
                labels.readTimesDown(i, options);
                if (labels.lines.get(i).cells().size() > 2
                        && labels.lines.get(i).filled().anyMatch(Spellings::isAxis)) {
                    break;
                }
            }
        }
        labels.namePlusGroups();
        return sheet.with(labels.lines);
    }

    /** For a table by age. Among indices, such a heading as "value.1" is a name. */
    static Sheet withoutStems(Sheet sheet, TableOptions options) {
        var labels = new Relabelling(sheet);
        if (options.columns().containsKey("catch")
                || options.columns().containsKey("value")
                || IntStream.range(
                                0,
                                Math.min(Heading.MOST_TITLE_LINES, sheet.lines().size()))
                        .noneMatch(labels::cutStems)) {
            return sheet;
        }
        labels.namePlusGroups();
        return sheet.with(labels.lines);
    }

    private void set(int at, int column, String text) {
        List<String> cells = new ArrayList<>(lines.get(at).cells());
        cells.set(column, text);
        lines.set(at, lines.get(at).with(cells));
        sheet.account().restate(lines.get(at));
    }

    /** How many years some cells have, if each is a year or a date. Age groups that became dates mostly fall in one. */
    private static long yearsIn(List<String> cells) {
        Set<Integer> years = new HashSet<>();
        for (String cell : cells) {
            OptionalInt year = Labels.isCalendarYear(cell) ? Labels.year(cell) : Labels.yearOfDate(cell);
            if (year.isEmpty()) {
                return 0;
            }
            years.add(year.getAsInt());
        }
        return years.size();
    }

    private void readDates(List<int[]> cells) {
        boolean told = false;
        for (int[] at : cells) {
            String date = lines.get(at[0]).cell(at[1]);
            OptionalInt year = Labels.yearOfDate(date);
            if (year.isPresent()) {
                if (!told) {
                    told = true;
                    sheet.account()
                            .raise(Doubt.assumed(sheet.place(lines.get(at[0]), at[1]) + ": " + Numbers.quote(date)
                                    + " is read as the year " + year.getAsInt()
                                    + ", and each other date as its calendar year."));
                }
                set(at[0], at[1], Integer.toString(year.getAsInt()));
            }
        }
    }

    private void readDatesAcross(int at) {
        Line line = lines.get(at);
        int[] dated = IntStream.range(0, line.cells().size())
                .filter(i -> Numbers.isValueLike(line.cell(i))
                        || Labels.yearOfDate(line.cell(i)).isPresent())
                .toArray();
        if (dated.length > 2 && yearsIn(IntStream.of(dated).mapToObj(line::cell).toList()) == dated.length) {
            readDates(IntStream.of(dated).mapToObj(i -> new int[] {at, i}).toList());
        }
    }

    /** Takes a line that may be the heading. Its years are under "year"; or else under "time", "date" or an empty corner. */
    private void readTimesDown(int at, TableOptions options) {
        Line line = lines.get(at);
        int[] named = Columns.candidates(Heading.of(sheet.with(lines), at, 1), "year", options);
        int column = named.length > 0 || options.columns().containsKey("year")
                ? IntStream.of(named).findFirst().orElse(-1)
                : IntStream.range(0, line.cells().size())
                        .filter(i -> TIME.matcher(Labels.word(line.cell(i))).matches())
                        .findFirst()
                        .orElse(line.cell(0).isEmpty() ? 0 : -1);
        if (column < 0 || line.cells().size() < 2) {
            return;
        }
        // R leaves out the heading of its row names.
        int shift = sheet.separator() == ' '
                        && lines.get(at + 1).cells().size() == line.cells().size() + 1
                ? 1
                : 0;
        List<int[]> cells = IntStream.range(at + 1, lines.size())
                .filter(i -> !lines.get(i).isComment() && lines.get(i).cells().size() > 1)
                .filter(i -> lines.get(i).cell(column + shift).matches("\\d.*"))
                .mapToObj(i -> new int[] {i, column + shift})
                .toList();
        if (!cells.isEmpty()
                && (named.length > 0 || cells.getFirst()[0] == at + 1)
                && yearsIn(cells.stream()
                                .map(cell -> lines.get(cell[0]).cell(cell[1]))
                                .toList())
                        > 1) {
            readDates(cells);
            if (named.length == 0
                    && !line.cell(column).isEmpty()
                    && line.filled().noneMatch(Labels::isCalendarYear)) {
                set(at, column, "year");
            }
        }
    }

    /** R's reshape heads its columns catch.1, catch.2 and so on, and leaves the first of those over a table that is made long again. */
    private boolean cutStems(int at) {
        Line line = lines.get(at);
        int corner = IntStream.range(0, line.cells().size())
                .filter(i -> Spellings.isAxis(line.cell(i)))
                .findFirst()
                .orElse(-1);
        if (corner < 0 || line.isComment()) {
            return false;
        }
        if (line.cells().size() == corner + 2
                && UNNAMED.matcher(line.cell(corner + 1)).matches()
                && Spellings.names(line.cell(corner), "year")
                && line.filled().count() == 2) {
            set(at, corner + 1, "value");
            return true;
        }
        List<Matcher> found = line.cells().stream().map(STEMMED::matcher).toList();
        int[] stemmed = IntStream.range(0, found.size())
                .filter(i -> found.get(i).matches()
                        && STEMS.stream()
                                .anyMatch(stem -> Spellings.names(found.get(i).group(1), stem)))
                .toArray();
        List<String> stems = IntStream.of(stemmed)
                .mapToObj(i -> found.get(i).group(1))
                .distinct()
                .toList();
        boolean isLong = line.filled().filter(Spellings::isAxis).count() > 1;
        // Two such columns are more likely two series, and pandas tells repeated headings apart as catch and catch.1.
        if (stems.size() != 1
                || (isLong ? stemmed.length > 1 : stemmed.length < 3)
                || line.cells().contains(stems.getFirst())) {
            return false;
        }
        String stem = stems.getFirst();
        for (int i : stemmed) {
            String label = found.get(i).group(2);
            set(at, i, isLong ? stem : label.contains(".") ? "X" + label : label);
        }
        if (!isLong) {
            sheet.account()
                    .raise(Doubt.assumed(
                            sheet.place(line, stemmed[0]) + ": " + Numbers.quote(line.cell(stemmed[0])) + " is read as "
                                    + (Labels.isCalendarYear(lines.get(at).cell(stemmed[0])) ? "the year " : "age ")
                                    + found.get(stemmed[0]).group(2)
                                    + ", and so on."));
            if (Unit.in(stem) != Unit.NONE) {
                set(at, corner, line.cell(corner) + " (" + stem + ")");
            }
        }
        return true;
    }

    private void namePlusGroups() {
        for (int at = 0; at < lines.size(); at++) {
            for (int column = 0; column < lines.get(at).cells().size(); column++) {
                String cell = lines.get(at).cell(column);
                if (!cell.isEmpty()
                        && !Character.isDigit(cell.charAt(0))
                        && PLUS_GROUP.matcher(cell).matches()) {
                    OptionalInt before = ageBefore(at, column);
                    if (before.isPresent()) {
                        set(at, column, (before.getAsInt() + 1) + "+");
                    }
                }
            }
        }
    }

    /** The oldest closed age of its column, or of its heading. In a long table of surveys, each has its own. */
    private OptionalInt ageBefore(int at, int column) {
        Line own = lines.get(at);
        List<Line> above = lines.subList(0, Math.min(at, Heading.MOST_TITLE_LINES));
        boolean down = own.cells().size() > 1
                && own.filled().noneMatch(Spellings::isAxis)
                && (column == 0 || above.stream().anyMatch(line -> Spellings.names(line.cell(column), "age")));
        if (!down) {
            return own.filled().filter(cell -> Labels.ages(cell).isPresent()).count() * 2
                                    >= own.cells().size() - 1
                            && above.stream()
                                    .noneMatch(line -> line.cells().size() > 2
                                            && line.filled().allMatch(Numbers::isNumber))
                            && own.filled().noneMatch(Labels::isCalendarYear)
                    ? oldest(own.filled())
                    : OptionalInt.empty();
        }
        return oldest(lines.stream()
                .filter(line -> IntStream.range(0, own.cells().size())
                        .allMatch(i -> i == column
                                || Numbers.isValueLike(own.cell(i))
                                || Numbers.isMissing(own.cell(i))
                                || own.cell(i).equals(line.cell(i))))
                .map(line -> line.cell(column)));
    }

    private static OptionalInt oldest(Stream<String> cells) {
        return cells.distinct()
                .map(Labels::plainAges)
                .flatMap(Optional::stream)
                .mapToInt(AgeGroup::last)
                .filter(age -> age != AgeGroup.OPEN)
                .max();
    }
}
