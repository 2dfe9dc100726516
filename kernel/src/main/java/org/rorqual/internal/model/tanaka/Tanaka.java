package org.rorqual.internal.model.tanaka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.model.Estimates;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.tanaka.TanakaProblem.Cell;
import org.rorqual.internal.model.tanaka.TanakaSpecification.Trend;

/** Chooses the model of the trend by c-AIC. The chosen one is the model that the analyses see. */
public final class Tanaka {
    private Tanaka() {}

    /** Akaike's criterion corrected for small samples; infinite without spare observations. */
    public static double correctedAic(double logLikelihood, int observations, int parameters) {
        int spare = observations - parameters - 1;
        return spare > 0
                ? -2 * logLikelihood + 2 * parameters + 2.0 * parameters * (parameters + 1) / spare
                : Double.POSITIVE_INFINITY;
    }

    public static StockModel model(TanakaProblem problem, Function<StockModel, Estimates> fitter) {
        var samples = new AgeSamples(problem);
        for (int b : problem.settings().lowerAges()) {
            if (Double.isNaN(samples.x(samples.data, b))) {
                throw new InputException(
                        "X is undefined for the lower age " + b + ": " + whyUndefined(problem, samples, b));
            }
        }
        Table models =
                Table.of("trend-models", "model", "c_AIC", "LL", "n", "p", "r", "N1", "v", "converged", "chosen");
        List<String> warnings = new ArrayList<>();
        int chosen = 0;
        double least = Double.POSITIVE_INFINITY;
        List<Object[]> rows = new ArrayList<>();
        for (Trend trend : problem.settings().trends()) {
            StockModel form = model(problem, trend, List.of(), List.of());
            Estimates fit = fitter.apply(form);
            int free = (int) form.parameters().stream()
                    .filter(parameter -> parameter.lower() < parameter.upper())
                    .count();
            double criterion = correctedAic(-fit.objective(), samples.surveys, free);
            if (!fit.converged()) {
                warnings.add("The trend model '" + trend.label()
                        + "' did not converge and was not considered. The best of the others is used.");
            } else if (criterion < least) {
                least = criterion;
                chosen = rows.size();
            }
            String extra = fit.values().keySet().stream()
                    .filter(name -> name.startsWith("v2"))
                    .map(name -> Text.number(Math.sqrt(fit.of(name))))
                    .collect(Collectors.joining(" "));
            rows.add(new Object[] {
                trend.label(),
                criterion,
                -fit.objective(),
                samples.surveys,
                free,
                fit.of("r"),
                fit.of("N1"),
                extra,
                fit.converged(),
                false
            });
        }
        if (least == Double.POSITIVE_INFINITY && rows.size() > 1) {
            throw new InputException("there are too few surveys (" + samples.surveys
                    + ") to choose a trend by c-AIC; set trend.rate and trend.variance");
        }
        rows.get(chosen)[models.columns().size() - 1] = true;
        rows.forEach(models::add);
        return model(
                problem, problem.settings().trends().get(chosen), List.of(models, compositions(problem)), warnings);
    }

    private static String name(TanakaProblem problem, Cell cell) {
        return problem.settings().strata().get(cell.stratum()) + " in " + cell.year();
    }

    private static String whyUndefined(TanakaProblem problem, AgeSamples samples, int lowerAge) {
        for (int k = 0; k + 1 < samples.aged.length; k++) {
            for (int later = 0; later < 2 && samples.aged[k] && samples.aged[k + 1]; later++) {
                int age = lowerAge + later * problem.settings().interval();
                List<Cell> round = problem.rounds().get(k + later);
                if (round.stream()
                        .flatMap(cell -> Arrays.stream(cell.aged()))
                        .flatMapToDouble(sex -> Arrays.stream(sex).skip(age))
                        .allMatch(animals -> animals == 0)) {
                    return "the ages of " + names(problem, round.stream()) + " have no animal aged " + age + " or over";
                }
            }
        }
        return "it needs two successive rounds of surveys with ages in every stratum, and there are none for "
                + names(problem, problem.rounds().stream().flatMap(List::stream).filter(cell -> cell.animals() == 0));
    }

    private static String names(TanakaProblem problem, Stream<Cell> cells) {
        return Text.some(cells.map(cell -> name(problem, cell)).distinct().toList());
    }

    private static StockModel model(TanakaProblem problem, Trend trend, List<Table> tables, List<String> warnings) {
        List<Integer> ends = problem.rounds().stream()
                .map(round -> round.stream().mapToInt(Cell::year).max().orElseThrow())
                .toList();
        List<Cell> cells = problem.rounds().stream().flatMap(List::stream).toList();
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put(
                "surveys",
                ends.size() + " rounds, " + problem.settings().interval() + " years apart, ending in "
                        + ends.getLast());
        summary.put("strata", String.join(", ", problem.settings().strata()));
        summary.put(
                "aged",
                Text.number(cells.stream().mapToDouble(Cell::animals).sum()) + " animals in " + cells.size()
                        + " cells");
        summary.put("trend", trend.label());
        String key = cells.stream()
                .map(cell -> cell.year() + " " + cell.estimate() + " " + cell.cv())
                .toList()
                .toString();
        return new StockModel(
                "tanaka",
                () -> new TanakaWorkspace(problem, trend, tables),
                new StockModel.Facts(key, ends, summary, warnings, Map.of(), Map.of(), List.of("total[last]")));
    }

    /** The abundance-weighted age composition of each round. */
    private static Table compositions(TanakaProblem problem) {
        Table table = Table.of("age-compositions", "first_year", "age", "share");
        for (List<Cell> round : problem.rounds().stream()
                .filter(cells -> cells.stream().allMatch(cell -> cell.animals() > 0))
                .toList()) {
            double abundance = round.stream().mapToDouble(Cell::estimate).sum();
            Map<Integer, Double> shares = new TreeMap<>();
            for (Cell cell : round) {
                double aged = cell.animals();
                for (double[] sex : cell.aged()) {
                    for (int age = sex[0] > 0 ? 0 : 1; age < sex.length; age++) {
                        shares.merge(age, sex[age] / aged * cell.estimate() / abundance, Double::sum);
                    }
                }
            }
            shares.forEach((age, share) ->
                    table.add(round.stream().mapToInt(Cell::year).min().orElseThrow(), age, share));
        }
        return table;
    }
}
