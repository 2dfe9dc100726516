package org.rorqual.internal.report.views;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.ScopeNotes;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Overlays;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.result.CompareFindings.Scenario;
import org.rorqual.internal.result.FitSummary.Estimated;
import org.rorqual.internal.result.Fitted;
import org.rorqual.internal.result.Meanings;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.Preamble;

/** Shows the scenarios side by side. */
public record CompareView(Outcome result, CompareFindings found) implements View {
    private static final int MOST_MAIN = 4;

    /** The rows of a grid that a summary lists, and that a figure gives a line each. */
    private static final int MOST_CELLS = 60;

    private static final int SOME_CELLS = 15;
    private static final int MOST_OVERLAID_CELLS = 15;

    @Override
    public void summarise(Digest digest) {
        List<Scenario> all = found.scenarios();
        List<Scenario> fits = listed();
        List<String> files = all.stream()
                .map(each -> each.about().file().orElse(""))
                .distinct()
                .toList();
        if (files.size() > 1) {
            digest.say("Beside " + String.join(", ", files.subList(1, files.size())) + ".");
        }
        if (fits.size() < all.size()) {
            digest.say(all.size() + " fits, of which " + fits.size() + " are listed; " + Message.ALL_ROWS
                    + " give them all.");
        }
        if (fits.getFirst().ranked().isPresent()) {
            ranking(fits.size(), digest);
        } else if (!isGrid()
                && files.size() == 1
                && all.getFirst().about().leftOut().isPresent()) {
            digest.say("Each row has other data, so the objectives cannot be compared.");
        } else {
            digest.say("Objectives can be compared only within a group. " + Message.flag("rank")
                    + " compares scenarios by AIC.");
        }
        List<String> profiled = profiled();
        List<String> main = main().stream().limit(Math.max(2, profiled.size())).toList();
        Glossary glossary = Glossary.of(result);
        glossary.key(main).ifPresent(digest::say);
        List<String> others =
                found.headline().stream().filter(name -> !main.contains(name)).toList();
        TextTable<Scenario> table = named(fits, "scenario");
        Function<Scenario, Optional<Integer>> lastYear =
                each -> each.fit().labels().flatMap(Meanings::lastYear);
        if (main.stream().anyMatch(name -> name.endsWith("[last]"))
                && fits.stream()
                                .map(lastYear)
                                .flatMap(Optional::stream)
                                .distinct()
                                .count()
                        > 1) {
            table.add("last", each -> lastYear.apply(each).orElse(null));
        }
        for (String name : main) {
            int places = places(fits, name);
            table.add(name, each -> value(each.fit(), name, places))
                    .add(
                            "95% " + (profiled.contains(name) ? "profile" : "interval"),
                            each -> interval(each.fit(), name, places));
        }
        digest.show(table.add(
                        "objective",
                        each -> each.fit().converged()
                                ? Rounding.likelihood(each.fit().objective())
                                : new Numeral("failed"))
                .add("group", each -> each.comparableGroup().orElse(null))
                .under("Scenarios"));
        if (!others.isEmpty()) {
            TextTable<Scenario> rest = named(fits, "scenario");
            for (String name : others) {
                int places = places(fits, name);
                rest.add(name, each -> value(each.fit(), name, places));
            }
            digest.show(rest.under("Other estimates"));
        }
        TextTable<Scenario> parts = named(fits, "scenario");
        fits.stream()
                .flatMap(each -> each.fit().components().keySet().stream())
                .distinct()
                .forEach(key -> parts.add(
                        key, each -> Rounding.likelihood(each.fit().components().getOrDefault(key, Double.NaN))));
        digest.show(parts.under("Objective by component"));
        if (fits.stream()
                .map(Scenario::fit)
                .anyMatch(fit ->
                        profiled.stream().anyMatch(name -> isOpen(fit, name, false) || isOpen(fit, name, true)))) {
            digest.say("A * marks where a profile ended under the level, as it does at a bound. It is no limit.");
        }
        digest.show(named(
                        fits.stream()
                                .filter(each ->
                                        !isGrid() && !each.about().description().isEmpty())
                                .toList(),
                        "")
                .add("", each -> each.about().description())
                .under("What each scenario is"));
        digest.show(Block.pairs(
                "Quantities", Stream.concat(main.stream(), others.stream()).toList(), glossary::describe));
    }

    private static TextTable<Scenario> named(List<Scenario> fits, String heading) {
        return new TextTable<>(fits).add(heading, Scenario::scenario);
    }

    /** A column has the places of its first estimate. */
    private static int places(List<Scenario> fits, String name) {
        return fits.stream()
                .map(each -> each.fit().estimate(name))
                .filter(own -> Double.isFinite(own.value()))
                .mapToInt(own -> Numeral.places(own.value(), own.lower(), own.upper()))
                .findFirst()
                .orElse(0);
    }

    private static @Nullable Numeral value(Fitted fit, String name, int places) {
        return fit.estimates().containsKey(name)
                ? Numeral.limit(fit.estimate(name).value(), places)
                : null;
    }

    private static @Nullable Numeral interval(Fitted fit, String name, int places) {
        Estimated own = fit.estimates().get(name);
        return own == null
                ? null
                : fit.profile(name).isEmpty()
                        ? Numeral.between(own.lower(), own.upper(), places)
                        : new Numeral(reached(fit, name, false, places) + " to " + reached(fit, name, true, places));
    }

    /** All the fits, or some from all over a large grid. */
    private List<Scenario> listed() {
        List<Scenario> all = found.scenarios();
        return !isGrid() || all.size() <= MOST_CELLS
                ? all
                : IntStream.range(0, SOME_CELLS)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (SOME_CELLS - 1)))
                        .toList();
    }

    private boolean isGrid() {
        return found.scenarios().getFirst().about().values().isPresent();
    }

    private List<String> profiled() {
        return result.preamble().chosen().profile();
    }

    private static boolean isOpen(Fitted fit, String name, boolean above) {
        return Double.isFinite(limit(fit, name, above))
                && fit.profile(name)
                        .filter(own -> own.end(above).equals("level"))
                        .isEmpty();
    }

    private static String reached(Fitted fit, String name, boolean above, int places) {
        return Numeral.limit(limit(fit, name, above), places) + (isOpen(fit, name, above) ? "*" : "");
    }

    /** As far as the profile reached if there is one, and otherwise the fit's limit. */
    private static double limit(Fitted fit, String name, boolean above) {
        return fit.profile(name)
                .map(own -> own.end(above).equals("no_likelihood") ? Double.NaN : own.reached(above))
                .orElse(above ? fit.estimate(name).upper() : fit.estimate(name).lower());
    }

    static double[] limits(List<Scenario> fits, String name, boolean above) {
        return fits.stream().mapToDouble(each -> limit(each.fit(), name, above)).toArray();
    }

    /** What was profiled, the base case's leading quantities, and then the file's own choices. What a grid fixes is no result. */
    private List<String> main() {
        Set<String> ofBase = found.scenarios().stream()
                .map(each -> each.fit().estimates().keySet())
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElse(Set.of());
        Set<String> varied = found.scenarios().getFirst().about().varied().keySet();
        return Stream.of(
                        profiled().stream(),
                        ofBase.stream().filter(Glossary.of(result)::leads),
                        found.headline().stream().filter(ofBase::contains))
                .flatMap(names -> names)
                .filter(name -> !varied.contains(name) && !varied.contains("fix." + name))
                .distinct()
                .limit(Math.max(MOST_MAIN, profiled().size()))
                .toList();
    }

    private void ranking(int most, Digest digest) {
        List<Scenario> ranked = found.scenarios().stream()
                .filter(each -> each.fit().notRanked().isEmpty())
                .sorted(Comparator.comparingDouble(each -> each.fit().aic()))
                .limit(most)
                .toList();
        if (!ranked.isEmpty()) {
            digest.say("The lowest AIC is the best supported. Differences under 2 mean little.");
            digest.show(named(ranked, "scenario")
                    .add(
                            "less the base case's",
                            each -> Rounding.likelihood(
                                    each.ranked().orElseThrow().deltaAic()))
                    .add("AIC", each -> Rounding.likelihood(each.fit().aic()))
                    .add("parameters", each -> each.ranked().orElseThrow().parameters())
                    .add("", each -> each.about().description())
                    .under("Ranking"));
        }
        digest.show(named(
                        found.scenarios().stream()
                                .filter(each -> !each.fit().notRanked().isEmpty())
                                .limit(most)
                                .toList(),
                        "scenario")
                .add("because", each -> each.fit().notRanked())
                .under(ranked.isEmpty() ? "Nothing can be ranked" : "Not ranked"));
    }

    @Override
    public List<Figure> figures() {
        List<Scenario> all = found.scenarios();
        List<Figure> figures =
                new ArrayList<>(isGrid() ? new GridView(all, main(), Glossary.of(result)).figures() : List.of());
        if (figures.isEmpty()) {
            figures.add(byRow(listed()));
        }
        if (!isGrid() || all.size() <= MOST_OVERLAID_CELLS) {
            Map<String, Preamble.Scope> scopes = new HashMap<>();
            all.forEach(each -> scopes.put(each.scenario(), each.fit().scope()));
            Preamble.Scope base = result.preamble().scope();
            figures.addAll(Overlays.of(result, name -> ScopeNotes.of(scopes.getOrDefault(name, base))));
        }
        return figures;
    }

    private Figure byRow(List<Scenario> fits) {
        return Figure.grid(
                "scenarios",
                "The main estimates by scenario, with each fit's 95% intervals"
                        + (profiled().isEmpty()
                                ? ""
                                : ", or for " + String.join(" and ", profiled()) + " from the profile")
                        + ". The dashed line is the base case.",
                main().stream()
                        .map(name -> intervals(
                                fits.reversed(), name, Glossary.of(result).label(name)))
                        .toList(),
                2,
                80 + 19 * fits.size());
    }

    /** Takes the base case last, at the top. An interval that would dwarf the rest runs off the side. */
    private static Panel intervals(List<Scenario> fits, String name, String axis) {
        double[] values = fits.stream()
                .mapToDouble(each -> each.fit().estimate(name).value())
                .toArray();
        double[] lower = limits(fits, name, false);
        double[] upper = limits(fits, name, true);
        double base = values[values.length - 1];
        var points = Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double room = 3
                * Math.max(
                        points.getMax() - points.getMin(),
                        DoubleStream.of(upper[upper.length - 1] - lower[lower.length - 1], 0.1 * Math.abs(base) + 1e-9)
                                .filter(Double::isFinite)
                                .max()
                                .orElse(1));
        var all = Stream.of(values, lower, upper)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value > points.getMin() - room && value < points.getMax() + room)
                .summaryStatistics();
        var panel = new Panel("", axis, "");
        if (all.getMax() > all.getMin()) {
            panel.rows(fits.stream().map(Scenario::scenario).toList(), all.getMin(), all.getMax())
                    .guide("", base, -0.5, base, values.length - 0.5);
            for (int i = 0; i < values.length; i++) {
                panel.line(
                        "",
                        new double[] {Math.max(lower[i], all.getMin()), Math.min(upper[i], all.getMax())},
                        new double[] {i, i},
                        0);
            }
            panel.points(
                    "",
                    values,
                    IntStream.range(0, values.length).asDoubleStream().toArray(),
                    0);
        }
        return panel;
    }
}
