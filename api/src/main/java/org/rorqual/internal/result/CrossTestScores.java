package org.rorqual.internal.result;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Layout;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.ScenarioFits.Outcome;
import org.rorqual.internal.analysis.resample.Bundle;
import org.rorqual.internal.analysis.resample.CrossDesign;
import org.rorqual.internal.analysis.resample.CrossDesign.Pair;
import org.rorqual.internal.analysis.resample.CrossTest;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.Text;

/** Scores the pairs of a cross-test from its rows. */
public final class CrossTestScores {
    /** AICs closer than this are a tie, whose win is shared. */
    private static final double TIE = 1e-4;

    /** Above this share, replicates without a fit, a value or an interval are warned of. */
    private static final double MANY = 0.005;

    private static final double OFTEN_WITHOUT_INTERVAL = 0.025;

    private final CrossTest test;
    private final CrossDesign design;
    private final Layout layout;
    private final List<Pair> tested;
    private final List<Bundle> bundles;
    private final Table summary = Table.of(
            "summary",
            Stream.concat(
                            Stream.of("truth", "fitted", "name", "true_value"),
                            Mapper.columns(PairSummary.class).stream().skip(1))
                    .toList());
    private final List<String> failing = new ArrayList<>();
    private final List<String> valueless = new ArrayList<>();
    private final List<String> uncovered = new ArrayList<>();
    private final List<String> unranked = new ArrayList<>();

    private CrossTestScores(CrossTest test, Layout layout, List<Row> rows) {
        this.test = test;
        this.layout = layout;
        design = test.design();
        tested = test.tested();
        bundles = rows.stream().map(Bundle::new).toList();
    }

    /** Takes the scenarios' descriptions. */
    public static Findings of(CrossTest test, Layout layout, List<Row> rows, Map<String, String> descriptions) {
        return new CrossTestScores(test, layout, rows).findings(descriptions);
    }

    private Findings findings(Map<String, String> descriptions) {
        List<CrossTestFindings.Pair> pairs = new ArrayList<>();
        IntStream.range(0, design.size()).forEach(truth -> pairs.addAll(under(truth)));
        return Findings.of(
                new CrossTestFindings(
                        0.95,
                        new CrossTestFindings.Asked(bundles.size()),
                        design.outcomes().stream()
                                .map(each -> new CrossTestFindings.Entrant(
                                        each.name(),
                                        descriptions.getOrDefault(each.name(), ""),
                                        each.failure(),
                                        Optional.ofNullable(each.fitted())
                                                .map(fit -> Meanings.of(
                                                        fit.formulation().model(), Optional.empty()))))
                                .toList(),
                        WorstCase.byQuantity(
                                pairs,
                                design.outcomes().stream().map(Outcome::name).toList()),
                        pairs),
                List.of(summary, Mapper.table("pairs", CrossTestFindings.Pair.class, pairs), replicates()),
                warnings(),
                pairs.stream().anyMatch(pair -> pair.converged() > 0));
    }

    private String name(int formulation) {
        return design.outcomes().get(formulation).name();
    }

    private String name(Pair pair) {
        return name(pair.fitted()) + " under " + name(pair.truth());
    }

    private List<Row> rows(Pair pair) {
        int part = tested.indexOf(pair);
        return part < 0
                ? List.of()
                : bundles.stream().map(bundle -> bundle.part(part)).toList();
    }

    private List<CrossTestFindings.Pair> under(int truth) {
        List<List<Row>> rows = IntStream.range(0, design.size())
                .mapToObj(fitted -> rows(design.pair(truth, fitted)))
                .toList();
        List<Integer> entrants = test.contest().entrants(truth);
        double[] wins = new double[design.size()];
        int contests = 0;
        for (int r = 0; r < bundles.size() && !entrants.isEmpty(); r++) {
            int replicate = r;
            contests += award(entrants, i -> aic(rows.get(i).get(replicate)), wins) ? 1 : 0;
        }
        if (!entrants.isEmpty() && bundles.size() - contests > MANY * bundles.size()) {
            unranked.add((bundles.size() - contests) + " under " + name(truth));
        }
        List<CrossTestFindings.Pair> pairs = new ArrayList<>();
        for (int fitted = 0; fitted < design.size(); fitted++) {
            double share = entrants.contains(fitted) ? wins[fitted] / contests : Double.NaN;
            pairs.add(score(
                    design.pair(truth, fitted), rows.get(fitted), share, PairSummary.shareError(share, contests)));
        }
        return pairs;
    }

    private static double aic(Row row) {
        return row.failed() ? Double.NaN : row.values()[CrossTest.AIC];
    }

    /** Returns false, and awards nothing, if any entrant lacks its AIC. */
    private static boolean award(List<Integer> entrants, IntToDoubleFunction aic, double[] wins) {
        double least = entrants.stream().mapToDouble(aic::applyAsDouble).min().orElseThrow();
        List<Integer> winners = entrants.stream()
                .filter(i -> aic.applyAsDouble(i) < least + TIE)
                .toList();
        winners.forEach(i -> wins[i] += 1.0 / winners.size());
        return !winners.isEmpty();
    }

    private CrossTestFindings.Pair score(Pair pair, List<Row> rows, double wins, double winsError) {
        var tally = new Tally(rows);
        List<Row> converged = tally.converged();
        Map<String, Long> failures = rows.stream()
                .filter(Row::failed)
                .collect(Collectors.groupingBy(Row::failure, TreeMap::new, Collectors.counting()));
        int failed = rows.size() - converged.size();
        if (failed > MANY * rows.size()) {
            failing.add(failed + " of " + name(pair));
        }
        Map<String, PairSummary> quantities = new LinkedHashMap<>();
        Layout part = layout.part(test.prefix(pair));
        for (String name : part.base().keySet()) {
            PairSummary own = PairSummary.of(part.columns().indexOf(name), part.base(name), converged);
            quantities.put(name, own);
            summary.add(Mapper.cells(own, name(pair.truth()), name(pair.fitted()), name));
            if (converged.size() - own.values() > MANY * rows.size()) {
                valueless.add(name);
            }
            if (own.hessianIntervals() > 0
                    && own.values() - own.hessianIntervals() > OFTEN_WITHOUT_INTERVAL * rows.size()) {
                uncovered.add(name);
            }
        }
        return new CrossTestFindings.Pair(
                name(pair.truth()),
                name(pair.fitted()),
                pair.refusal(),
                converged.size(),
                failed,
                failures,
                tally.counts().onBound(),
                tally.bounds(),
                wins,
                winsError,
                test.contest().whyNot(pair.truth(), pair.fitted()),
                quantities);
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        List<String> refused = design.pairs().stream()
                .filter(pair -> !pair.tested())
                .map(this::name)
                .toList();
        if (!refused.isEmpty()) {
            warnings.add(refused.size() + " of the " + design.pairs().size() + " pairs cannot be tested: "
                    + Text.some(refused) + ". not_tested gives each one's reason.");
        }
        say(
                warnings,
                "Of " + bundles.size() + " replicates, these failed and are left out: ",
                failing,
                ". Those may be the data that it fits worst, so its error may be too small.");
        say(warnings, "These replicates lack an AIC, and are left out of its wins: ", unranked, ".");
        say(warnings, "Some replicates gave no value, and are left out of the summary, for ", valueless, ".");
        say(
                warnings,
                "Over 2.5% of some pairs' replicates gave no interval, through a bound or a flat direction, and are not"
                        + " counted in the coverage of ",
                uncovered,
                ".");
        Map<String, List<String>> shared = new LinkedHashMap<>();
        for (Outcome outcome : design.outcomes()) {
            Fit fitted = outcome.fitted();
            if (fitted == null || !outcome.failure().isEmpty()) {
                warnings.add("The scenario '" + outcome.name() + "' failed: "
                        + outcome.failure().replace("\n", "; "));
            } else {
                Stream.concat(
                                fitted.warnings().stream(),
                                BootstrapFindings.undetermined(fitted, "have a bias and an error that mean nothing")
                                        .stream())
                        .forEach(warning -> shared.computeIfAbsent(warning, _ -> new ArrayList<>())
                                .add(outcome.name()));
            }
        }
        shared.forEach((warning, names) -> warnings.add(Text.some(names) + ": " + warning));
        return warnings;
    }

    private static void say(List<String> warnings, String before, List<String> items, String after) {
        if (!items.isEmpty()) {
            warnings.add(before + Text.some(items.stream().distinct().toList()) + after);
        }
    }

    /** One line for each replicate of each pair. It is a view, which takes no more memory. */
    private Table replicates() {
        List<List<String>> parts = tested.stream()
                .map(pair -> layout.part(test.prefix(pair)).columns())
                .toList();
        List<String> columns = parts.stream().flatMap(List::stream).distinct().toList();
        List<List<Integer>> places = parts.stream()
                .map(own -> columns.stream().map(own::indexOf).toList())
                .toList();
        return new Table(
                "replicates",
                Stream.concat(
                                Stream.of("truth", "fitted", "replicate", "converged", "failure", "on_bound"),
                                columns.stream())
                        .toList(),
                new AbstractList<>() {
                    @Override
                    public List<Object> get(int index) {
                        int part = index / bundles.size();
                        Pair pair = tested.get(part);
                        Row row = bundles.get(index % bundles.size()).part(part);
                        List<Object> cells = new ArrayList<>(List.of(
                                name(pair.truth()),
                                name(pair.fitted()),
                                row.key() + 1,
                                !row.failed(),
                                row.failure(),
                                row.bounds()));
                        for (int place : places.get(part)) {
                            cells.add(place >= 0 && !row.failed() ? row.values()[place] : Double.NaN);
                        }
                        return cells;
                    }

                    @Override
                    public int size() {
                        return tested.size() * bundles.size();
                    }
                });
    }
}
