package org.rorqual.internal.fish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.table.ByAge;
import org.rorqual.internal.table.FishData;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Inputs;
import org.rorqual.internal.table.Problems;

/** Reads a folder of Lowestoft files. Each age of each survey becomes one index. */
public final class Lowestoft {
    /** By the key of each table, the names that SAM and that the Lowestoft programs give its file. */
    private static final List<List<String>> FILES = List.of(
            List.of("catches", "cn", "canum"),
            List.of("catch_weights", "cw", "weca"),
            List.of("weights", "sw", "west"),
            List.of("maturity", "mo", "matprop"),
            List.of("M", "nm", "natmor"),
            List.of("f_before_spawning", "pf", "fprop"),
            List.of("m_before_spawning", "pm", "mprop"));

    private static final int OLDEST = 200;

    private Lowestoft() {}

    /** Only the catches must be there; the model file may give the rest. */
    public static FishData read(Inputs inputs, String folder) {
        var data = new FishData();
        var problems = new Problems();
        for (List<String> names : FILES) {
            open(inputs, folder, names.subList(1, 3), data)
                    .ifPresent(file -> problems.attempt(() -> data.tables.put(names.getFirst(), table(file))));
        }
        open(inputs, folder, List.of("survey", "fleet"), data)
                .ifPresent(file -> problems.attempt(() -> data.indices.addAll(surveys(file))));
        problems.throwIfAny();
        InputException.require(
                data.tables.containsKey("catches"),
                inputs.display(folder) + ": there is no cn.dat or canum.txt in this folder, or no such folder");
        return data;
    }

    private static Optional<FreeFormat> open(Inputs inputs, String folder, List<String> stems, FishData data) {
        Optional<FreeFormat> file = stems.stream()
                .flatMap(stem -> Stream.of(stem + ".dat", stem + ".txt"))
                .flatMap(name -> Stream.of(name, name.toUpperCase(Locale.ROOT)))
                .map(name -> Inputs.resolve(folder + "/.", name))
                .filter(inputs::has)
                .findFirst()
                .map(name ->
                        new FreeFormat(inputs, name, line -> line.stripLeading().startsWith("#"), false));
        file.ifPresent(found -> data.accounts.add(found.account));
        return file;
    }

    static ByAge table(FreeFormat file) {
        file.skipTitle();
        file.numbers("the line of two codes", 2);
        int[] years = file.range("year", 0, 9999);
        int[] ages = file.range("age", 0, OLDEST);
        int layout = file.whole(file.numbers("the code of the layout", 1)[0], "the code of the layout", 1, 5);
        if (layout == 4) {
            throw file.fault(
                    "the layout must be 1 (a row for each year), 2 (one row), 3 (one number) or 5 (one number for each year)");
        }
        int width = ages[1] - ages[0] + 1;
        SortedMap<Integer, double[]> rows = new TreeMap<>();
        Map<Integer, String> places = new HashMap<>();
        double[] row = {};
        for (int year = years[0]; year <= years[1]; year++) {
            if (year == years[0] || layout == 1 || layout == 5) {
                double[] read = file.numbers("the row of " + year, layout <= 2 ? width : 1);
                row = IntStream.range(0, width)
                        .mapToDouble(a -> read[layout <= 2 ? a : 0])
                        .toArray();
            }
            rows.put(year, row);
            places.put(year, file.place());
        }
        while (file.hasMore()) {
            boolean data = FreeFormat.isNumber(file.line("").split("[\\s,]+", 2)[0]);
            file.leaveOutLast(data ? "numbers after the last row that the heading announces" : "a note", data);
        }
        return ByAge.of(file.account.source(), ages[0], rows, places);
    }

    static List<Series> surveys(FreeFormat file) {
        file.skipTitle();
        double announced = file.numbers("the number of surveys plus 100", 1)[0] - 100;
        String countPlace = file.place();
        List<Series> all = new ArrayList<>();
        int count = 0;
        for (; file.hasMore(); count++) {
            all.addAll(survey(file));
        }
        if (announced != count) {
            // Some files have a number here that was never a count.
            String note =
                    "it announces " + Text.number(announced) + " surveys, and the file has " + count + "; all are read";
            file.account.leaveOut("the count of surveys", note);
            if (announced > 0 && announced < 100) {
                file.account.warn(countPlace + ": " + note + ". Check that the file is whole.");
            }
        }
        return all;
    }

    private static List<Series> survey(FreeFormat file) {
        String title = file.line("a survey's name");
        String place = file.place();
        if (title.matches("[-+.\\deE]+([\\s,]+([-+.\\deE]+|NA))+,*")) {
            throw file.fault(
                    "a survey's name should stand here; the survey before has more rows than its years, or this one has no name");
        }
        int[] years = file.range("year", 0, 9999);
        double[] dates = file.numbers("the line of two codes and the survey's two dates", 4);
        if (!(dates[2] >= 0 && dates[2] <= dates[3] && dates[3] <= 1)) {
            throw file.fault("the dates must be shares of the year, from 0 to 1 and in rising order");
        }
        int[] ages = file.range("age", -1, OLDEST);
        if (ages[0] < 0 && ages[1] >= 0) {
            throw file.fault("an index of spawning biomass has the ages -1 -1");
        }
        List<Series> own = new ArrayList<>();
        for (int age = ages[0]; age <= ages[1]; age++) {
            var series = new Series(Series.plain(title) + (age < 0 ? "" : "-" + age), place);
            series.survey = Series.plain(title);
            series.group = series.survey;
            series.timing = (dates[2] + dates[3]) / 2;
            series.ages = age < 0 ? List.of() : List.of(age, age);
            series.unit = age < 0 ? "ssb" : "numbers";
            own.add(series);
        }
        for (int year = years[0]; year <= years[1]; year++) {
            double[] row = file.numbers("the effort and values of " + year, 1 + own.size());
            if (!(row[0] > 0) && Arrays.stream(row).skip(1).anyMatch(value -> value > 0)) {
                file.leaveOutLast("values without an effort above 0 to divide them by", true);
            }
            for (int i = 0; i < own.size(); i++) {
                own.get(i).values.put(year, row[0] > 0 ? row[i + 1] / row[0] : Double.NaN);
            }
        }
        return own;
    }
}
