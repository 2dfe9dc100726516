package org.rorqual.internal.result;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.project.Futures;
import org.rorqual.internal.analysis.project.PathSummary;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Series;
import org.rorqual.internal.future.Statistic;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.result.OptionRuns.Run;

/** The tables of some options' paths. All the options have the same series. */
final class PathTables {
    private static final List<String> RISKS =
            List.of(PathSummary.EVER_BELOW, PathSummary.MEAN_RISK, PathSummary.HIGHEST_RISK);

    private PathTables() {}

    /** The advice year's catch and F, and the next year's stock: of the deterministic run, then the mean and the median. */
    static Table catchOptions(List<Run> runs) {
        Outlook<?> outlook = runs.getFirst().outlook();
        int year = outlook.horizon().adviceYear();
        String size = outlook.yardstick().size();
        List<String> series = Stream.of(
                        Series.CATCH, "F", size, outlook.yardstick().watched())
                .distinct()
                .filter(name -> runs.getFirst().futures().simulated().indexOf(name) >= 0)
                .toList();
        List<String> columns = new ArrayList<>(List.of("option", "rule"));
        series.forEach(name -> columns.addAll(List.of(name, name + "_mean", name + "_median")));
        columns.addAll(List.of(size + "_change%", PathSummary.BELOW));
        RISKS.forEach(name -> columns.addAll(List.of(name, name + "_error")));
        // A fish stock's table goes on with more of the deterministic run: by column, the name of its value.
        Map<String, String> more = new LinkedHashMap<>();
        if (series.contains("F")) {
            Stream.of("landings", "discards").forEach(name -> more.put(name, PathSummary.at(name, year)));
            more.put(Statistic.ADVICE_CHANGE, Statistic.ADVICE_CHANGE);
            more.values().removeIf(name -> !runs.getFirst().values().has(name));
            more.put(size + "_advice_year", PathSummary.at(size, year));
            more.put("catch_before", PathSummary.at(Series.CATCH, year - 1));
        }
        columns.addAll(more.keySet());
        Table table = Table.of("options", columns);
        for (Run run : runs) {
            List<Object> cells =
                    new ArrayList<>(List.of(run.label(), run.futures().words()));
            for (String name : series) {
                int own = name.equals(Series.CATCH) || name.equals("F") ? year : year + 1;
                Paths paths = run.futures().simulated();
                var spread = new Spread(IntStream.range(0, paths.width())
                        .mapToDouble(lane -> paths.at(name, own, lane))
                        .toArray());
                cells.addAll(List.of(run.get(PathSummary.at(name, own)).value(), spread.mean(), spread.quantile(0.5)));
            }
            Stream.of(size + "_change%", PathSummary.at(PathSummary.BELOW, year + 1))
                    .forEach(name -> cells.add(run.get(name).value()));
            RISKS.stream().map(run::get).forEach(risk -> cells.addAll(List.of(risk.value(), risk.error())));
            more.values().forEach(name -> cells.add(run.get(name).value()));
            table.add(cells.toArray());
        }
        return table;
    }

    private static List<Series> series(Run run, boolean amounts) {
        return run.futures().simulated().series().stream()
                .filter(series -> (series.kind() == Series.Kind.AMOUNT) == amounts)
                .toList();
    }

    /** The mean and each percentile, as they end the names of results. */
    static List<String> spreads(Run run) {
        return Stream.concat(
                        Stream.of("mean"),
                        run.outlook().horizon().percentiles().stream().map(PathSummary::label))
                .toList();
    }

    /** A view that holds the lines of one run at a time, so that a large grid takes no more memory. */
    private static Table byRun(
            String name,
            List<String> first,
            List<String> more,
            List<Run> runs,
            Function<Run, List<List<Object>>> lines) {
        record Made(int from, List<List<Object>> lines) {}
        NavigableMap<Integer, Run> starts = new TreeMap<>();
        int count = 0;
        for (Run run : runs) {
            starts.put(count, run);
            count = Math.addExact(count, lines.apply(run).size());
        }
        int size = count;
        return new Table(name, Stream.concat(first.stream(), more.stream()).toList(), new AbstractList<>() {
            private Made last = new Made(0, List.of());

            @Override
            public List<Object> get(int index) {
                Made made = last;
                if (index < made.from || index >= made.from + made.lines.size()) {
                    Map.Entry<Integer, Run> start = starts.floorEntry(Objects.checkIndex(index, size));
                    made = new Made(start.getKey(), lines.apply(start.getValue()));
                    last = made;
                }
                return made.lines.get(index - made.from);
            }

            @Override
            public int size() {
                return size;
            }
        });
    }

    static Table projection(List<Run> runs) {
        List<String> statistics = spreads(runs.getFirst());
        return byRun("projection", List.of("option", "series", "year", "deterministic"), statistics, runs, run -> {
            List<List<Object>> lines = new ArrayList<>();
            for (Series series : series(run, true)) {
                for (int year = series.firstYear(); year <= series.lastYear(); year++) {
                    String name = PathSummary.at(series.name(), year);
                    List<Object> cells = new ArrayList<>(List.of(
                            run.label(), series.name(), year, run.get(name).value()));
                    statistics.forEach(statistic ->
                            cells.add(run.get(name + "." + statistic).value()));
                    lines.add(cells);
                }
            }
            return lines;
        });
    }

    static Table risk(List<Run> runs) {
        List<String> shares = Stream.concat(
                        Stream.of(PathSummary.BELOW, PathSummary.ABOVE),
                        series(runs.getFirst(), false).stream().map(Series::name))
                .toList();
        return byRun("risk", List.of("option", "year"), shares, runs, run -> {
            List<List<Object>> lines = new ArrayList<>();
            for (int year : years(run)) {
                List<Object> cells = new ArrayList<>(List.of(run.label(), year));
                shares.forEach(
                        share -> cells.add(run.get(PathSummary.at(share, year)).value()));
                lines.add(cells);
            }
            return lines;
        });
    }

    private static int[] years(Run run) {
        return run.futures().numbers().stream()
                .mapToInt(Futures.NumbersAtAge::year)
                .toArray();
    }

    /** Of the deterministic runs. */
    static Table numbers(List<Run> runs) {
        return byRun("numbers-at-age", List.of("option", "year", "age"), List.of("numbers"), runs, run -> {
            List<List<Object>> lines = new ArrayList<>();
            for (Futures.NumbersAtAge year : run.futures().numbers()) {
                for (int a = 0; a < year.numbers().length; a++) {
                    lines.add(List.of(run.label(), year.year(), year.firstAge() + a, year.numbers()[a]));
                }
            }
            return lines;
        });
    }

    /** A line for each option, year and one of the first simulations. */
    static Table paths(String name, List<Run> runs, int most) {
        List<String> series = runs.getFirst().futures().simulated().series().stream()
                .map(Series::name)
                .toList();
        return byRun(name, List.of("option", "simulation", "year"), series, runs, run -> new AbstractList<>() {
            private final int[] years = years(run);

            @Override
            public List<Object> get(int index) {
                int lane = index / years.length;
                int year = years[index % years.length];
                List<Object> cells = new ArrayList<>(List.of(run.label(), run.simulations()[lane], year));
                series.forEach(each -> cells.add(run.futures().simulated().at(each, year, lane)));
                return cells;
            }

            @Override
            public int size() {
                return Math.multiplyExact(years.length, Math.min(most, run.simulations().length));
            }
        });
    }
}
