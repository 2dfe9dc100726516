package org.rorqual.internal.model.baleen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.stock.Survey;

/** Makes BALEEN II from a problem, and says what it understood. */
public final class Baleen {
    private Baleen() {}

    public static StockModel model(BaleenProblem problem) {
        return model(problem, false);
    }

    /** Takes whether the uncertain scales are free, as they are in the joint density. */
    private static StockModel model(BaleenProblem problem, boolean freeScales) {
        Map<String, String> summary = new LinkedHashMap<>();
        summary.put("years", problem.settings().firstYear() + "-" + problem.endYear());
        summary.put(
                "ages",
                "0-" + problem.settings().maturity().plusGroup() + "+, M "
                        + (problem.mortality().use() == Use.ESTIMATED
                                ? "estimated"
                                : "= " + Text.number(problem.mortality().value()))
                        + ", maturity " + (problem.settings().maturity().byAge() ? "by age" : "as a stage"));
        double byLevel = Productivity.highestByLevel(problem);
        double mostMsyr = Productivity.highestByBirths(problem, byLevel);
        summary.put(
                "productivity",
                "MSYR and MSYL on " + problem.settings().msy().on().label + ", density dependence on "
                        + problem.settings().densityDependence().label
                        + (mostMsyr < problem.settings().msy().mostRate() && !problem.limitsMove()
                                ? "; " + (mostMsyr < byLevel ? "births_max" : "the MSYL") + " allows an MSYR up to "
                                        + Text.number(mostMsyr)
                                : ""));
        describeHistory(problem, summary);
        IntFunction<String> caught = column -> Text.number(
                Arrays.stream(problem.catches()).mapToDouble(row -> row[column]).sum());
        summary.put("catch of the mature", caught.apply(0) + " females, " + caught.apply(1) + " males");
        summary.put("catch of ages 1+", caught.apply(2) + " females, " + caught.apply(3) + " males");
        var years = new TreeSet<>(problem.surveys().stream().map(Survey::year).toList());
        List<String> warnings = new ArrayList<>();
        // An estimated cv_add keeps the terms that make its objective comparable with that at 0.
        String key = problem.surveys() + " "
                + (problem.settings().cvAdd().use() == Use.ESTIMATED
                        ? 0
                        : problem.settings().cvAdd().value());
        if (!problem.settings().correlations().isEmpty()) {
            key += problem.settings().correlations();
            summary.put(
                    "correlations",
                    "pairs of estimates: " + problem.settings().correlations().size());
        }
        RecruitmentSeries series = problem.recruitment();
        Map<String, String> likelihood = new LinkedHashMap<>();
        likelihood.put(
                "it is fitted to another recruitment series",
                series == null ? "" : Arrays.toString(series.years()) + Arrays.toString(series.numbers()));
        likelihood.put("it is fitted to other survey estimates", Survey.fingerprint(problem.surveys()));
        if (series != null) {
            Arrays.stream(series.years()).forEach(years::add);
            summary.put(
                    "recruitment",
                    series.years().length + " values at age " + series.age() + ", " + series.years()[0] + "-"
                            + series.years()[series.years().length - 1]);
            key += Arrays.toString(series.years()) + Arrays.toString(series.numbers());
            if (series.source() != null) {
                series.source().warnings().forEach(warning -> warnings.add("In the source model: " + warning));
            }
        }
        problem.surveys().stream()
                .collect(Collectors.groupingBy(Survey::series, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, own) -> summary.put(
                        "survey " + name,
                        Survey.describe(own)
                                + (problem.relativeSeries().contains(name) ? "; q estimated" : "; absolute")));
        // Limits that move are left to the walls.
        double bound =
                problem.limitsMove() ? problem.settings().msy().mostRate() : problem.limitsVary() ? byLevel : mostMsyr;
        String boundBy = bound < byLevel
                ? "births_max"
                : bound < problem.settings().msy().mostRate() ? "msyl" : "msyr_max";
        return new StockModel(
                "baleen-ii",
                () -> new BaleenWorkspace(
                        problem, new BaleenParameters.MsyrRange(mostMsyr / 2, bound, boundBy), freeScales),
                new StockModel.Facts(
                        key,
                        List.copyOf(years),
                        summary,
                        warnings,
                        Map.of(),
                        likelihood,
                        List.of("total[last]", "depletion[last]")),
                freeScales || problem.uncertainCatches().isEmpty() ? null : () -> model(problem, true));
    }

    private static void describeHistory(BaleenProblem problem, Map<String, String> summary) {
        BaleenSpecification settings = problem.settings();
        if (settings.startsDepleted()) {
            summary.put(
                    "start",
                    "the depletion of " + settings.densityDependence().label + " in " + settings.firstYear() + " is "
                            + words(settings.firstDepletion()) + "; earlier catches are left out");
        }
        settings.dieOffs()
                .forEach(event -> summary.put(
                        "event " + event.name(),
                        "in " + Text.runs(event.years()) + "; the survival in each is " + words(event.survival())
                                + (Collections.max(event.years()) > problem.endYear()
                                        ? "; only projections see those after " + problem.endYear()
                                        : "")));
    }

    private static String words(BaleenSpecification.Setting setting) {
        return setting.estimated() ? "estimated" : Text.number(setting.value());
    }
}
