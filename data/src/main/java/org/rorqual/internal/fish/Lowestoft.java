package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.Account;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Read;

/** Reads one Lowestoft file: a table by age and year, or surveys, each age of which becomes one index. */
public final class Lowestoft {
    /**
     * A table with what its heading says of it.
     *
     * @param code that of the quantity, if the file has one
     */
    record Table(ByAge values, Account account, Optional<Datum> code, Datum layout) {}

    private static final int OLDEST = 200;
    private static final int HEADING_BYTES = 8192;

    private Lowestoft() {}

    private static FreeFormat open(Inputs inputs, String name) {
        return new FreeFormat(inputs, name, line -> line.stripLeading().startsWith("#"));
    }

    /** One letter for each of the first lines after the title: Y for two years, and else how many numbers it starts with. */
    private static String outline(byte[] bytes) {
        return FreeFormat.lines(Arrays.copyOf(bytes, Math.min(bytes.length, HEADING_BYTES))).stream()
                .skip(1)
                .map(FreeFormat::words)
                .filter(words -> !words.isEmpty() && !words.getFirst().startsWith("#"))
                .limit(8)
                .map(words -> {
                    int count = FreeFormat.numbersIn(words);
                    return count == 2 && words.stream().limit(2).allMatch(word -> word.matches("[12]\\d{3}"))
                            ? "Y"
                            : Integer.toString(Math.min(count, 9));
                })
                .collect(Collectors.joining());
    }

    public static boolean isTable(byte[] bytes) {
        return outline(bytes).matches("0*[0-3]?0*Y21.*");
    }

    public static boolean isSurveys(byte[] bytes) {
        return outline(bytes).matches("[0-2]{0,4}Y42.*");
    }

    /** The code of a table's quantity; 0 for none. */
    static int code(byte[] bytes) {
        return FreeFormat.lines(Arrays.copyOf(bytes, Math.min(bytes.length, HEADING_BYTES))).stream()
                .skip(1)
                .map(FreeFormat::words)
                .filter(words -> FreeFormat.numbersIn(words) > 0)
                .findFirst()
                .filter(words -> words.size() > 1 && words.get(1).matches("\\d{1,2}"))
                .map(words -> Integer.valueOf(words.get(1)))
                .orElse(0);
    }

    /** Reads a file that a key of the model file names. */
    public static Read<ByAge> read(Inputs inputs, String name, String key) {
        Table table = table(inputs, name);
        LowestoftKind.ofKey(key).ifPresent(kind -> kind.check(table, _ -> Optional.empty()));
        return new Read<>(table.values, table.account);
    }

    /** The line after the title, which SAM lets be any comment. Its numbers say nothing that a fit uses. */
    private static List<Datum> secondLine(FreeFormat file, String what, int most) {
        List<String> words = file.peek();
        return FreeFormat.numbersIn(words) == 0 || words.getFirst().matches("[12]\\d{3}")
                ? List.of()
                : file.record(what, 1, most);
    }

    private static String inWords(List<Datum> codes) {
        return codes.stream().map(code -> Text.number(code.value())).collect(Collectors.joining(" "));
    }

    static Table table(Inputs inputs, String name) {
        FreeFormat file = open(inputs, name);
        file.skipTitle();
        file.skipNotes(0);
        List<Datum> codes = secondLine(file, "the line of two codes", 2);
        Datum.leaveOut(codes, "the codes " + inWords(codes), "they are only set against the file's name");
        int[] years = file.range("year", 0, 9999);
        int[] ages = file.range("age", 0, OLDEST);
        Datum form = file.record("the code of the layout", 1).getFirst();
        int layout = file.whole(form, "the code of the layout", 1, 5);
        if (layout == 4) {
            throw file.fault(
                    "the layout must be 1 (a row for each year), 2 (one row), 3 (one number) or 5 (one number for each year)");
        }
        int width = ages[1] - ages[0] + 1;
        SortedMap<Integer, List<Datum>> rows = new TreeMap<>();
        List<Datum> row = List.of();
        for (int year = years[0]; year <= years[1]; year++) {
            if (year == years[0] || layout == 1 || layout == 5) {
                if (layout > 2 && width > 2 && FreeFormat.numbersIn(file.peek()) >= width) {
                    throw new InputException(form.place() + ": the layout " + layout
                            + " has one number to a row, but the rows have one for each age; write "
                            + (layout == 3 ? 2 : 1));
                }
                row = file.row("the row of " + year, layout <= 2 ? width : 1, year);
            }
            rows.put(year, layout <= 2 ? row : Collections.nCopies(width, row.getFirst()));
        }
        file.skipRest("numbers after the last row that the heading announces");
        return new Table(
                ByAge.of(file.account.source(), ages[0], rows),
                file.account,
                codes.stream().skip(1).findFirst(),
                form);
    }

    public static Read<List<Series>> surveys(Inputs inputs, String name) {
        FreeFormat file = open(inputs, name);
        file.skipTitle();
        List<Datum> announced = secondLine(file, "the number of surveys plus 100", 1);
        List<Series> all = new ArrayList<>();
        int count = 0;
        for (file.skipNotes(1); file.hasMore(); file.skipNotes(1)) {
            all.addAll(survey(file));
            count++;
        }
        for (Datum given : announced) {
            double surveys = given.value() - 100;
            String note = "it announces " + Text.number(surveys) + " surveys, and the file has " + count;
            Datum.leaveOut(
                    announced, "the count of surveys", surveys == count ? "it is right" : note + "; all are read");
            // Some files have a number here that was never a count.
            if (surveys != count && surveys > 0 && surveys < 100) {
                file.account.raise(Doubt.assumed(given.place() + ": " + note + "; all of those are read."));
            }
        }
        return new Read<>(all, file.account);
    }

    private static List<Series> survey(FreeFormat file) {
        List<String> words = file.peek();
        int numbers = FreeFormat.numbersIn(words);
        String title = file.text("a survey's name");
        String place = file.place();
        if (numbers > 2 || (numbers == 2 && (words.size() == 2 || words.get(2).startsWith("#")))) {
            throw file.fault(
                    "a survey's name should stand here; the survey before has more rows than its years, or this one has no name");
        }
        int[] years = file.range("year", 0, 9999);
        List<Datum> line = file.record("the line of two codes and the survey's two dates", 4);
        double from = line.get(2).take();
        double to = line.get(3).take();
        if (!(from >= 0 && from <= to && to <= 1)) {
            throw file.fault("the dates must be shares of the year, from 0 to 1 and in rising order");
        }
        Datum.leaveOut(line, "the codes " + inWords(line.subList(0, 2)), "those of sex and effort have no effect");
        int[] ages = file.range("age", -1, OLDEST);
        if (ages[0] < 0 && ages[1] >= 0) {
            throw file.fault("an index of biomass has the ages -1 -1");
        }
        List<Series> own = IntStream.rangeClosed(ages[0], ages[1])
                .mapToObj(age -> age < 0 ? ofBiomass(title, place) : Series.ofAge(title, age, place, Evidence.FORMAT))
                .toList();
        own.forEach(series -> series.timing = (from + to) / 2);
        List<Datum> effortless = new ArrayList<>();
        for (int year = years[0]; year <= years[1]; year++) {
            List<Datum> row = file.row("the effort and values of " + year, 1 + own.size(), year);
            double effort = row.getFirst().take();
            if (!(effort > 0) && row.stream().skip(1).anyMatch(value -> value.value() > 0)) {
                row.stream()
                        .map(Datum::line)
                        .distinct()
                        .forEach(number -> file.account.leaveOutLine(
                                number, "values without an effort above 0 to divide them by", false));
                effortless.add(row.getFirst());
            }
            for (int i = 0; i < own.size(); i++) {
                Datum value = row.get(i + 1);
                // A mark of a gap stays one, whatever the effort.
                own.get(i)
                        .values
                        .put(
                                year,
                                value.with(
                                        !(effort > 0) ? Double.NaN : value.value() / (value.value() < 0 ? 1 : effort)));
            }
        }
        if (!effortless.isEmpty()) {
            file.account.raise(Doubt.assumed(Datum.place(effortless) + ": the values of " + Series.plain(title)
                    + " are left out, since an effort of 0 or less marks a year without a survey."));
        }
        return own;
    }

    private static Series ofBiomass(String title, String place) {
        var series = new Series(title, place, Evidence.FORMAT);
        series.unit = "ssb";
        series.unitGuessed = true;
        return series;
    }
}
