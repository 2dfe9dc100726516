package org.rorqual.internal.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Gamma;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.AdviceFindings;
import org.rorqual.internal.result.AssessFindings.Check;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.Counts;
import org.rorqual.internal.result.FitFindings;
import org.rorqual.internal.result.FitSummary;
import org.rorqual.internal.result.FitSummary.Estimated;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.ProfileFindings;
import org.rorqual.internal.result.RetroFindings;
import org.rorqual.internal.result.SelfTestFindings;

/**
 * Judges each part of an assessment by a stated rule.
 *
 * @param main the main results, which the rules apply to
 */
record Checks(FitFindings fit, List<String> main, Rows trajectories) {
    /** Half the 95% point of chi-squared: an optimum this close to the best lies within its interval. */
    private static final double RIVAL = 1.92;

    private static final String LAST = "[last]";
    private static final double SIGNIFICANCE = 0.05;
    private static final double LEAST_RHO = -0.15;
    private static final double MOST_RHO = 0.2;
    private static final double MOST_FAILED = 0.05;
    private static final double MOST_BIAS = 0.1;
    private static final double LEAST_COVERAGE = 0.9;

    /** Residuals of age compositions are skewed, later recruitment was not fitted, and penalised deviations from a curve are smoothed. */
    private static final Set<String> UNTESTED = Set.of("compositions", "later-recruitment", "stock-recruitment");

    /** The columns that tell one series of residuals from another. */
    private static final List<String> SERIES = List.of("process", "series", "fleet", "area", "age");

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }

    private static Check unless(String name, List<String> faults, String otherwise) {
        String listed = faults.stream().limit(4).collect(Collectors.joining("; "))
                + (faults.size() > 4 ? "; and " + (faults.size() - 4) + " more" : "");
        return Check.of(name, faults.isEmpty(), faults.isEmpty() ? otherwise : listed);
    }

    Check convergence() {
        FitSummary best = fit.fit();
        if (!best.converged()) {
            return Check.of("Fit", false, "it did not converge: " + best.stop());
        }
        List<String> faults = new ArrayList<>();
        best.estimates().forEach((name, estimate) -> {
            if (Set.of("on_bound", "undetermined").contains(estimate.status())) {
                faults.add(name + " is " + estimate.status().replace("_", " a "));
            }
        });
        fit.optima().stream()
                .skip(1)
                .map(other -> other.objective() - best.objective())
                .filter(rise -> rise < RIVAL)
                .limit(1)
                .forEach(rise -> faults.add("another optimum is only " + Numeral.of(rise) + " higher"));
        return unless("Fit", faults, "converged, with no rival optimum, and no estimate undetermined or on a bound");
    }

    /**
     * The n residuals of a sound series change sign Binomial(n - 1, 1/2) times, and trends or a bias make that fewer. Each of k series
     * is tested at 5% / k.
     */
    static Check residuals(List<Table> tables) {
        Map<String, SortedMap<Double, Double>> series = new LinkedHashMap<>();
        for (Table table : tables) {
            if (table.columns().containsAll(List.of("year", "residual")) && !UNTESTED.contains(table.name())) {
                for (Map<String, Object> row : table.records()) {
                    double residual = Json.asNumber(row.get("residual"));
                    if (Math.abs(residual) > 0) {
                        series.computeIfAbsent(label(table, row), _ -> new TreeMap<>())
                                .merge(Json.asNumber(row.get("year")), residual, Double::sum);
                    }
                }
            }
        }
        // A series that is too short could not fail even without a change of sign.
        int all = series.size();
        series.values().removeIf(own -> Math.scalb(1.0, 1 - own.size()) >= SIGNIFICANCE / all);
        Optional<ResidualTests> ahead = ResidualTests.among(tables);
        List<String> faults = new ArrayList<>(ahead.map(ResidualTests::faults).orElse(List.of()));
        List<String> passed = new ArrayList<>();
        if (!series.isEmpty()) {
            passed.add("no long runs of one sign in " + series.size() + " series"
                    + (series.size() < all ? " (" + (all - series.size()) + " more too short to test)" : ""));
        }
        ahead.ifPresent(_ -> passed.add("no bias, year effect or outlier in the one-step-ahead residuals"));
        double[] surveys = Rows.among(tables, "surveys")
                .where("residual", Double::isFinite)
                .get("residual");
        double squares = Arrays.stream(surveys).map(r -> r * r).sum();
        // An added CV that was solved for leaves nothing to test.
        if (Math.abs(squares / surveys.length - 1) > 1e-3) {
            String sdsr = "the surveys scatter by " + Numeral.toPlaces(Math.sqrt(squares / surveys.length), 2)
                    + " times their CVs";
            (Gamma.regularizedGammaQ(surveys.length / 2.0, squares / 2) < SIGNIFICANCE ? faults : passed).add(sdsr);
        }
        if (passed.isEmpty() && faults.isEmpty()) {
            return Check.skipped("Residuals", "no series is long enough for a runs test");
        }
        series.forEach((name, own) -> {
            List<Double> values = List.copyOf(own.values());
            int changes = (int) IntStream.range(1, values.size())
                    .filter(i -> (values.get(i) > 0) != (values.get(i - 1) > 0))
                    .count();
            if (new BinomialDistribution(null, values.size() - 1, 0.5).cumulativeProbability(changes)
                    < SIGNIFICANCE / series.size()) {
                faults.add(name
                        + (changes == 0
                                ? " never changes sign"
                                : " changes sign only " + (changes == 1 ? "once" : changes + " times"))
                        + " in " + values.size() + " years");
            }
        });
        return unless("Residuals", faults, String.join(", and ", passed));
    }

    private static String label(Table table, Map<String, Object> row) {
        return label(row).isEmpty() ? table.name().replace('-', ' ') : label(row);
    }

    static String label(Map<String, Object> row) {
        return SERIES.stream()
                .filter(column ->
                        !Set.of("", "all").contains(row.getOrDefault(column, "").toString()))
                .map(column -> (column.equals("age") || column.equals("process") ? column + " " : "") + row.get(column))
                .collect(Collectors.joining(", "));
    }

    static Check profile(String title, ProfileFindings found) {
        ProfileFindings.Limits limits = found.interval();
        if (Set.of("no_likelihood", "biased").contains(limits.end(false))) {
            return Check.skipped(
                    title, limits.ends().orElseThrow().lowerReason().replaceFirst("; the table ends.*", ""));
        }
        List<String> faults = Stream.of(false, true)
                .filter(above -> Double.isNaN(above ? limits.upper() : limits.lower()))
                .map(above -> "no " + (above ? "upper" : "lower") + " limit ("
                        + limits.end(above).replace('_', ' ') + " at " + Numeral.of(limits.reached(above)) + ")")
                .toList();
        return unless(
                title, faults, "95% limits of " + Numeral.of(limits.lower()) + " and " + Numeral.of(limits.upper()));
    }

    Check retrospective(String title, RetroFindings found) {
        List<String> faults = new ArrayList<>();
        List<String> rhos = new ArrayList<>();
        found.mohnsRho().forEach((name, own) -> {
            if (main.contains(name + LAST) && !name.equals("recruits") && Double.isFinite(own.rho())) {
                boolean isNearLimit = Math.min(Math.abs(own.rho() - LEAST_RHO), Math.abs(own.rho() - MOST_RHO)) < 0.005;
                String rho = Numeral.toPlaces(own.rho(), isNearLimit ? 3 : 2) + " for " + name;
                rhos.add(rho);
                if (own.rho() < LEAST_RHO || own.rho() > MOST_RHO) {
                    faults.add("Mohn's rho is " + rho + ", outside -0.15 to 0.20");
                }
            }
        });
        found.peels().stream()
                .filter(peel -> !peel.fit().failure().isEmpty())
                .forEach(peel -> faults.add("the peel to " + peel.lastYear() + " has no fit"));
        return faults.isEmpty() && rhos.isEmpty()
                ? Check.skipped(title, "no main series has a Mohn's rho")
                : unless(title, faults, "Mohn's rho is " + String.join(" and ", rhos) + ", within -0.15 to 0.20");
    }

    /** Takes the trajectories of the comparison, and which surveys the model cannot be written without, such as its only absolute one. */
    Check leftOut(String title, CompareFindings found, Rows paths, Predicate<String> isNeeded) {
        List<String> limited = main.stream()
                .filter(name -> Double.isFinite(estimate(name).lower())
                        || Double.isFinite(estimate(name).upper()))
                .toList();
        List<String> faults = new ArrayList<>();
        List<String> needed = new ArrayList<>();
        for (CompareFindings.Scenario row :
                found.scenarios().subList(1, found.scenarios().size())) {
            if (!row.fit().failure().isEmpty()) {
                String survey = row.about().leftOut().orElse("");
                if (isNeeded.test(survey)) {
                    needed.add(survey);
                } else {
                    faults.add("there is no fit " + row.scenario());
                }
            }
            List<String> moved = new ArrayList<>();
            for (String name : limited) {
                String shown = name;
                double lower = estimate(name).lower();
                double upper = estimate(name).upper();
                // Without the one survey of the last year, a fit ends earlier, and is judged by the limits of that
                // year.
                Rows whole = series(trajectories, name);
                double[] years = series(paths.by("scenario").getOrDefault(row.scenario(), Rows.NONE), name)
                        .get("at");
                for (int i = 0; years.length > 0 && i < whole.rows().size() - 1; i++) {
                    Map<String, Object> then = whole.rows().get(i);
                    if (Rows.number(then, "at") == years[years.length - 1]) {
                        shown = name.replace(LAST, "[" + Rows.text(then, "at") + "]");
                        lower = Rows.number(then, "lower");
                        upper = Rows.number(then, "upper");
                    }
                }
                double value = row.fit().estimate(name).value();
                if (value < lower || value > upper) {
                    moved.add(shown + " is " + Numeral.of(value) + ", "
                            + (value < lower
                                    ? "under its limit of " + Numeral.of(lower)
                                    : "over its limit of " + Numeral.of(upper)));
                }
            }
            if (!moved.isEmpty()) {
                faults.add(row.scenario() + ", " + String.join(", and ", moved));
            }
        }
        String kept = "the model cannot do without " + String.join(" or ", needed);
        if (needed.size() == found.scenarios().size() - 1) {
            return Check.skipped(title, kept);
        }
        return faults.isEmpty() && limited.isEmpty()
                ? Check.skipped(title, "no main result has limits to judge a change by")
                : unless(
                        title,
                        faults,
                        (needed.isEmpty() ? "without any one survey" : kept + "; without any other survey")
                                + ", the main results stay within their 95% limits");
    }

    /** The series that a result is the last of; empty if it is none's. */
    private static Rows series(Rows all, String name) {
        return name.endsWith(LAST) ? all.by("quantity").getOrDefault(name.replace(LAST, ""), Rows.NONE) : Rows.NONE;
    }

    private Estimated estimate(String name) {
        return fit.fit().estimates().getOrDefault(name, Estimated.NONE);
    }

    /** A bias or a coverage fails only if it is beyond its limit by two Monte Carlo errors. */
    Check selfTest(String title, SelfTestFindings found) {
        Counts counts = found.replicates();
        List<String> faults = new ArrayList<>();
        if (counts.failed() > MOST_FAILED * counts.requested()) {
            faults.add(counts.failed() + " of " + counts.requested() + " refits failed");
        }
        found.summary().forEach((name, own) -> {
            if (main.contains(name) && Math.abs(own.bias()) - 2 * own.biasError() > MOST_BIAS * Math.abs(own.truth())) {
                faults.add(name + " has a bias of " + percent(own.relativeBias()));
            }
            if (main.contains(name)
                    && own.hessianCoverage()
                                    + 2 * Math.sqrt(LEAST_COVERAGE * (1 - LEAST_COVERAGE) / own.hessianIntervals())
                            < LEAST_COVERAGE) {
                faults.add("the 95% limits of " + name + " hold the truth in " + percent(own.hessianCoverage()));
            }
        });
        return unless(
                title,
                faults,
                counts.converged() + " of " + counts.requested()
                        + " refits converged, and show no bias over 10% or coverage under 90%");
    }

    static Check advice(String title, AdviceFindings found) {
        int failed = found.projected().map(own -> own.simulations().failed()).orElse(0);
        int requested =
                found.projected().map(own -> own.simulations().requested()).orElse(0);
        return failed > MOST_FAILED * requested
                ? Check.of(title, false, failed + " of " + requested + " simulations could not start")
                : Check.of(
                        title,
                        true,
                        (found.options().size() == 1
                                        ? "1 option"
                                        : found.options().size() + " options") + " for " + found.adviceYear()
                                + ", from " + (requested - failed) + " simulations");
    }
}
