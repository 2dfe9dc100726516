package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows the scenarios side by side. */
public final class CompareView implements View {
    private static final int MOST_MAIN = 4;

    /** The rows of a grid that a summary lists, and that a figure gives a line each. */
    private static final int MOST_CELLS = 60;

    private static final int SOME_CELLS = 15;
    private static final int MOST_OVERLAID_CELLS = 15;

    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        List<Map<String, Object>> all = Digest.objects(json.get("scenarios"));
        List<Map<String, Object>> fits = listed(all);
        List<String> files = all.stream()
                .map(fit -> text(fit.getOrDefault("file", "")))
                .distinct()
                .toList();
        if (files.size() > 1) {
            digest.say("Beside " + String.join(", ", files.subList(1, files.size())) + ".");
        }
        if (fits.size() < all.size()) {
            digest.say(all.size() + " fits, of which " + fits.size() + " are listed; " + Message.ALL_ROWS
                    + " give them all.");
        }
        if (fits.getFirst().containsKey("aic")) {
            ranking(all, fits.size(), digest);
        } else {
            digest.say("Objectives can be compared only within a group. " + Message.flag("rank")
                    + " compares scenarios by AIC.");
        }
        List<String> profiled = profiled(json);
        List<String> main =
                main(result, json).stream().limit(Math.max(2, profiled.size())).toList();
        Glossary.of(result).key(main).ifPresent(digest::say);
        List<String> others = Json.asList(json.get("headline")).stream()
                .map(Digest::text)
                .filter(name -> !main.contains(name))
                .toList();
        List<Map<String, Object>> rows =
                fits.stream().map(fit -> row(fit, fits)).toList();
        List<String> columns = new ArrayList<>(List.of("scenario"));
        main.forEach(name -> columns.addAll(
                List.of(name, name + " interval=95% " + (profiled.contains(name) ? "profile" : "interval"))));
        columns.addAll(List.of("objective", "comparable_group=group"));
        digest.show(Block.of("Scenarios", rows, columns));
        if (!others.isEmpty()) {
            digest.show(Block.of(
                    "Other estimates",
                    rows,
                    Stream.concat(Stream.of("scenario"), others.stream()).toList()));
        }
        digest.show(Block.of(
                "Objective by component",
                rows,
                Stream.concat(
                                Stream.of("scenario"),
                                fits.stream()
                                        .flatMap(fit -> Json.asObject(fit.get("components")).keySet().stream())
                                        .distinct()
                                        .map(key -> "objective." + key + "=" + key))
                        .toList()));
        if (fits.stream()
                .anyMatch(fit ->
                        profiled.stream().anyMatch(name -> isOpen(fit, name, "lower") || isOpen(fit, name, "upper")))) {
            digest.say("A * marks where a profile ended under the level, as it does at a bound. It is no limit.");
        }
        digest.show(Block.of(
                "What each scenario is",
                fits.stream()
                        .filter(fit -> !isGrid(all) && !"".equals(fit.get("description")))
                        .toList(),
                "scenario=",
                "description="));
        Map<String, Object> meanings = new LinkedHashMap<>();
        Stream.concat(main.stream(), others.stream())
                .forEach(name -> meanings.put(name, Glossary.of(result).describe(name)));
        digest.show(Block.pairs("Quantities", meanings));
    }

    private static Map<String, Object> row(Map<String, Object> fit, List<Map<String, Object>> all) {
        Map<String, Object> row = new LinkedHashMap<>(fit);
        row.put(
                "objective",
                Boolean.TRUE.equals(fit.get("converged"))
                        ? Numeral.toPlaces(Json.asNumber(fit.get("objective")), 2)
                        : new Numeral("failed"));
        Json.asObject(fit.get("components"))
                .forEach((name, value) -> row.put("objective." + name, Numeral.toPlaces(Json.asNumber(value), 2)));
        for (String name : Json.asObject(fit.get("estimates")).keySet()) {
            double value = estimate(fit, name, "value");
            // A column has the places of its first estimate.
            int places = all.stream()
                    .filter(each -> Double.isFinite(estimate(each, name, "value")))
                    .mapToInt(each -> Numeral.places(
                            estimate(each, name, "value"),
                            estimate(each, name, "lower"),
                            estimate(each, name, "upper")))
                    .findFirst()
                    .orElse(0);
            row.put(name, Numeral.limit(value, places));
            row.put(
                    name + " interval",
                    profile(fit, name).isEmpty()
                            ? Numeral.between(estimate(fit, name, "lower"), estimate(fit, name, "upper"), places)
                            : new Numeral(reached(fit, name, "lower", places) + " to "
                                    + reached(fit, name, "upper", places)));
        }
        return row;
    }

    /** All the fits, or some from all over a large grid. */
    private static List<Map<String, Object>> listed(List<Map<String, Object>> all) {
        return !isGrid(all) || all.size() <= MOST_CELLS
                ? all
                : IntStream.range(0, SOME_CELLS)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (SOME_CELLS - 1)))
                        .toList();
    }

    private static boolean isGrid(List<Map<String, Object>> fits) {
        return fits.getFirst().containsKey("values");
    }

    private static List<String> profiled(Map<String, Object> json) {
        return Json.asList(Json.asObject(json.get("settings")).get("profile")).stream()
                .map(Digest::text)
                .toList();
    }

    private static Map<String, Object> profile(Map<String, Object> fit, String name) {
        return Json.asObject(Json.asObject(fit.get("profiles")).get(name));
    }

    private static boolean isOpen(Map<String, Object> fit, String name, String side) {
        return Double.isFinite(limit(fit, name, side))
                && !"level".equals(profile(fit, name).get(side + "_end"));
    }

    private static String reached(Map<String, Object> fit, String name, String side, int places) {
        return Numeral.limit(limit(fit, name, side), places) + (isOpen(fit, name, side) ? "*" : "");
    }

    /** As far as the profile reached if there is one, and otherwise the fit's limit. */
    static double limit(Map<String, Object> fit, String name, String side) {
        Map<String, Object> profile = profile(fit, name);
        if ("no_likelihood".equals(profile.get(side + "_end"))) {
            return Double.NaN;
        }
        return profile.isEmpty() ? estimate(fit, name, side) : Json.asNumber(profile.get(side + "_reached"));
    }

    static double estimate(Map<String, Object> fit, String name, String key) {
        return Json.asNumber(
                Json.asObject(Json.asObject(fit.get("estimates")).get(name)).get(key));
    }

    /** What was profiled, the base case's leading quantities, and then the file's own choices. What a grid fixes is no result. */
    private static List<String> main(Outcome result, Map<String, Object> json) {
        List<Map<String, Object>> fits = Digest.objects(json.get("scenarios"));
        Map<String, Object> ofBase = fits.stream()
                .map(fit -> Json.asObject(fit.get("estimates")))
                .filter(estimates -> !estimates.isEmpty())
                .findFirst()
                .orElse(Map.of());
        Set<String> varied = Json.asObject(fits.getFirst().get("values")).keySet();
        return Stream.of(
                        profiled(json).stream(),
                        ofBase.keySet().stream().filter(Glossary.of(result)::leads),
                        Json.asList(json.get("headline")).stream()
                                .map(Digest::text)
                                .filter(ofBase::containsKey))
                .flatMap(names -> names)
                .filter(name -> !varied.contains(name) && !varied.contains("fix." + name))
                .distinct()
                .limit(Math.max(MOST_MAIN, profiled(json).size()))
                .toList();
    }

    private static void ranking(List<Map<String, Object>> fits, int most, Digest digest) {
        Map<Boolean, List<Map<String, Object>>> ranked = fits.stream()
                .collect(Collectors.partitioningBy(
                        fit -> text(fit.get("not_ranked")).isEmpty()));
        if (ranked.getOrDefault(true, List.of()).isEmpty()) {
            digest.show(Block.of("Nothing can be ranked", fits.subList(0, most), "scenario", "not_ranked=because"));
            return;
        }
        digest.say("The lowest AIC is the best supported. Differences under 2 mean little.");
        digest.show(Block.of(
                "Ranking",
                ranked.getOrDefault(true, List.of()).stream()
                        .sorted(Comparator.comparingDouble(fit -> Json.asNumber(fit.get("aic"))))
                        .limit(most)
                        .map(fit -> {
                            Map<String, Object> row = new LinkedHashMap<>(fit);
                            List.of("aic", "delta_aic")
                                    .forEach(key -> row.put(key, Numeral.toPlaces(Json.asNumber(fit.get(key)), 2)));
                            return row;
                        })
                        .toList(),
                "scenario",
                "delta_aic=less the base case's",
                "aic=AIC",
                "parameters",
                "description="));
        List<Map<String, Object>> others =
                ranked.getOrDefault(false, List.of()).stream().limit(most).toList();
        if (!others.isEmpty()) {
            digest.show(Block.of("Not ranked", others, "scenario", "not_ranked=because"));
        }
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        Map<String, Map<String, Object>> fits = new LinkedHashMap<>();
        Digest.objects(json.get("scenarios")).forEach(fit -> fits.put(text(fit.get("scenario")), fit));
        List<Map<String, Object>> all = List.copyOf(fits.values());
        List<Figure> figures = new ArrayList<>(
                isGrid(all) ? new GridView(all, main(result, json), Glossary.of(result)).figures() : List.of());
        if (figures.isEmpty()) {
            figures.add(byRow(result, json, listed(all)));
        }
        if (!isGrid(all) || all.size() <= MOST_OVERLAID_CELLS) {
            figures.addAll(Overlays.of(result, name -> ScopeNotes.of(fits.getOrDefault(name, json))));
        }
        return figures;
    }

    private static Figure byRow(Outcome result, Map<String, Object> json, List<Map<String, Object>> fits) {
        return Figure.grid(
                "scenarios",
                "The main estimates by scenario, with each fit's 95% intervals"
                        + (profiled(json).isEmpty()
                                ? ""
                                : ", or for " + String.join(" and ", profiled(json)) + " from the profile")
                        + ". The dashed line is the base case.",
                main(result, json).stream()
                        .map(name -> intervals(
                                fits.reversed(), name, Glossary.of(result).label(name)))
                        .toList(),
                2,
                80 + 19 * fits.size());
    }

    /** Takes the base case last, at the top. An interval that would dwarf the rest runs off the side. */
    private static Panel intervals(List<Map<String, Object>> fits, String name, String axis) {
        Function<String, double[]> column =
                side -> fits.stream().mapToDouble(fit -> limit(fit, name, side)).toArray();
        double[] values =
                fits.stream().mapToDouble(fit -> estimate(fit, name, "value")).toArray();
        double[] lower = column.apply("lower");
        double[] upper = column.apply("upper");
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
            panel.rows(fits.stream().map(fit -> text(fit.get("scenario"))).toList(), all.getMin(), all.getMax())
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
