package org.rorqual.internal.model.vpa;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.vpa.VpaProblem.Fleet;
import org.rorqual.internal.model.vpa.VpaSpecification.Steps;
import org.rorqual.internal.simd.CohortGrid;
import org.rorqual.internal.stock.AgePair;
import org.rorqual.internal.stock.Survey;

/**
 * An ADAPT-VPA problem laid out on its calendar; immutable and shared by threads.
 *
 * @param fleets the fleets with age compositions, in order of their first sample
 * @param removals the catches of all fleets, on the cohort grid
 */
public record Vpa(VpaProblem problem, Calendar calendar, List<FleetData> fleets, double[] removals, double walkSd) {
    private static final double DEFAULT_WALK_SD = 0.3;

    public static StockModel model(VpaProblem problem) {
        return model(problem, _ -> {});
    }

    /** Tells of each fleet that was to be aged, and has no ages to fit. */
    static StockModel model(VpaProblem problem, Consumer<Fleet> unaged) {
        Calendar calendar = Calendar.of(problem);
        List<FleetData> fleets = FleetData.all(problem, calendar);
        if (fleets.isEmpty()) {
            throw new InputException("no aged fleet has a catch in its fitted ages up to " + problem.lastYear());
        }
        problem.fleets().stream()
                .filter(fleet -> fleet.sampling() != null
                        && fleets.stream().noneMatch(own -> own.name().equals(fleet.name())))
                .forEach(unaged);
        boolean grouped =
                fleets.stream().anyMatch(fleet -> fleet.edges()[fleet.groups()] - fleet.edges()[0] > fleet.groups());
        double walkSd = Objects.requireNonNullElse(
                problem.settings().recruitmentWalk(),
                grouped && problem.settings().stockRecruitment() == null ? DEFAULT_WALK_SD : 0);
        var vpa = new Vpa(problem, calendar, fleets, removals(problem, calendar), walkSd);
        return new StockModel(
                "adapt-vpa",
                () -> new VpaWorkspace(vpa),
                vpa.facts(),
                problem.settings().density() == null ? () -> model(problem.asDensity(Set.of())) : null);
    }

    private static double[] removals(VpaProblem problem, Calendar calendar) {
        CohortGrid grid = calendar.grid();
        double[] removals = new double[grid.size()];
        for (Fleet fleet : problem.fleets()) {
            for (int year = calendar.year(calendar.firstCatch() - 1) + 1; year <= problem.lastYear(); year++) {
                double[] classes = FleetData.byClass(fleet, year, calendar);
                for (int a = 0; a < classes.length; a++) {
                    removals[grid.cell(calendar.index(year), a)] += classes[a];
                }
            }
        }
        return removals;
    }

    /** Each area's mean estimate, which sets the scale of the starting values. */
    double[] areaSizes() {
        return problem.settings().areas().stream()
                .mapToDouble(area -> problem.surveys().stream()
                        .filter(survey -> survey.area().equals(area))
                        .mapToDouble(survey ->
                                survey.estimate() / problem.catchability().getOrDefault(survey.series(), 1.0))
                        .average()
                        .orElseThrow())
                .toArray();
    }

    /** One animal in the units of the catch: 1, or less where more were aged than the catch tables show as caught. */
    double oneAnimal() {
        double caught = fleets.stream()
                .flatMap(fleet -> Arrays.stream(fleet.caught()))
                .flatMapToDouble(Arrays::stream)
                .sum();
        double aged = fleets.stream()
                .flatMapToDouble(fleet -> Arrays.stream(fleet.observed()))
                .sum();
        return aged > 2 * caught ? caught / aged : 1;
    }

    /** The youngest age on a selectivity line, over the fleets that share it. */
    int youngestOnLine(String owner) {
        int youngest = Integer.MAX_VALUE;
        for (FleetData fleet : fleets) {
            if (fleet.sampling().selectivity() instanceof Steps steps
                    && steps.line() != null
                    && steps.line().owner().equals(owner)) {
                youngest = Math.min(youngest, steps.line().from());
            }
        }
        return youngest;
    }

    private StockModel.Facts facts() {
        Map<String, String> summary = new LinkedHashMap<>();
        boolean misread = fleets.stream().anyMatch(fleet -> !fleet.ageing().exact());
        summary.put(
                "years",
                calendar.firstYear() + "-" + calendar.year(calendar.years() - 1)
                        + (problem.settings().step() > 1
                                ? " in blocks of " + problem.settings().step()
                                : "") + ", catches from "
                        + calendar.year(calendar.firstCatch()));
        summary.put(
                "ages",
                "1-" + problem.settings().maxAge() + ", fitted to "
                        + problem.settings().fitAge()
                        + (misread ? ", with ageing error" : ""));
        var recruitment = problem.settings().stockRecruitment();
        if (recruitment != null && recruitment.adultAge().changes()) {
            summary.put("adult age", recruitment.adultAge().describe());
        }
        for (Fleet fleet : problem.fleets()) {
            double caught = IntStream.rangeClosed(calendar.year(-1) + 1, problem.lastYear())
                    .mapToDouble(year -> Arrays.stream(FleetData.byClass(fleet, year, calendar))
                            .sum())
                    .sum();
            Optional<FleetData> aged = fleets.stream()
                    .filter(data -> data.name().equals(fleet.name()))
                    .findFirst();
            summary.put(
                    "fleet " + fleet.name(),
                    Text.number(caught) + " caught at modelled ages; "
                            + aged.map(this::describe).orElse("removals only"));
        }
        problem.settings()
                .readTwice()
                .keySet()
                .forEach(table -> summary.put(
                        table,
                        Text.number(problem.pairs().stream()
                                        .filter(pair -> pair.table().equals(table)
                                                && pair.first()
                                                        <= problem.settings().maxAge())
                                        .mapToDouble(AgePair::animals)
                                        .sum())
                                + " animals read twice"));
        Map<String, String> assumptions = new LinkedHashMap<>();
        assumptions.put("the random walk on recruitment", walkSd > 0 ? "on" : "off");
        problem.surveys().stream().map(Survey::series).distinct().forEach(series -> {
            List<Survey> own = problem.surveys().stream()
                    .filter(survey -> survey.series().equals(series))
                    .toList();
            Double q = problem.catchability().get(series);
            summary.put(
                    "survey " + series,
                    Survey.describe(own) + "; q " + (q == null ? "estimated" : "= " + Text.number(q)));
        });
        summary.put("likelihood", problem.settings().density() == null ? "penalised" : "marginal");
        summary.put("areas", String.join(", ", problem.settings().areas()));
        // Penalties are part of the objective, so their settings are part of the key.
        String key = fleets.stream()
                        .map(fleet -> Arrays.hashCode(fleet.observed()))
                        .toList()
                        .toString()
                + problem.surveys().hashCode()
                + readTwice()
                + problem.settings().stockRecruitment()
                + walkSd
                + (problem.settings().concentration() == null)
                + (problem.settings().density() == null);
        return new StockModel.Facts(
                key,
                calendar.yearLabels(calendar.firstCatch(), calendar.years()),
                summary,
                List.of(),
                assumptions,
                likelihood(),
                List.of("total[last]"));
    }

    /** Without a density of their own the cohorts are flat in their logs, which is no scale to compare with. */
    private Map<String, String> likelihood() {
        Map<String, String> shared = new LinkedHashMap<>();
        shared.put(
                "it is fitted to other age compositions",
                fleets.stream()
                        .map(fleet -> calendar.year(fleet.first())
                                + Arrays.toString(fleet.edges())
                                + Arrays.toString(fleet.observed()))
                        .toList()
                        .toString());
        shared.put("it is fitted to other animals read twice", readTwice());
        shared.put("it is fitted to other survey estimates", Survey.fingerprint(problem.surveys()));
        shared.put(
                "only one of it and the base case has stock-recruitment",
                "" + (problem.settings().stockRecruitment() != null));
        shared.put("only one of it and the base case has the random walk on recruitment", "" + (walkSd > 0));
        return shared;
    }

    /** Stands for those data, whatever their order and their tables' names. */
    private String readTwice() {
        return problem.pairs().stream()
                .filter(pair -> problem.settings().readTwice().containsKey(pair.table()))
                .map(pair -> "(" + pair.first() + " " + pair.second() + " " + pair.animals() + ")")
                .sorted()
                .collect(Collectors.joining());
    }

    private String describe(FleetData fleet) {
        return IntStream.range(0, calendar.years()).filter(fleet::sampled).count() + " compositions, "
                + calendar.year(fleet.first()) + "-" + calendar.year(fleet.first() + fleet.columns() - 1) + ", ages "
                + fleet.sampling().firstAge() + "-" + problem.settings().fitAge() + " in " + fleet.groups() + " groups"
                + (fleet.ageing().exact()
                        ? ""
                        : "; ageing error: " + fleet.ageing().describe());
    }
}
