package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Heatmap;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.result.CompareFindings.Scenario;
import org.rorqual.internal.result.Json;

/**
 * Draws a comparison's grid: lines along one key, or a surface over the last two. Any keys before those, and the files and
 * series left out, divide the fits into slices.
 */
final class GridView {
    private static final int MOST_LINES = 6;
    private static final int MOST_SURFACES = 6;

    /** Something to draw of each fit. */
    private record Shown(String name, String axis, ToDoubleFunction<Scenario> value) {}

    private final List<Scenario> fits;
    private final List<String> keys;
    private final List<Shown> shown = new ArrayList<>();

    /** Takes the quantities to draw. A key with one value is no axis. */
    GridView(List<Scenario> fits, List<String> main, Glossary glossary) {
        this.fits = fits;
        List<String> varied = fits.getFirst().about().varied().keySet().stream()
                .filter(key -> values(key).size() > 1)
                .toList();
        keys = varied.subList(Math.max(0, varied.size() - 2), varied.size());
        main.forEach(name -> shown.add(new Shown(
                name, glossary.label(name), each -> each.fit().estimate(name).value())));
        if (fits.getFirst().ranked().isPresent()) {
            shown.add(aboveLeast(each -> each.fit().aic(), "AIC above the least"));
        } else if (fits.stream()
                        .flatMap(each -> each.comparableGroup().stream())
                        .distinct()
                        .count()
                == 1) {
            shown.add(aboveLeast(each -> each.fit().objective(), "Objective above the least"));
        }
    }

    private Shown aboveLeast(ToDoubleFunction<Scenario> value, String axis) {
        double least =
                fits.stream().mapToDouble(value).filter(Double::isFinite).min().orElse(Double.NaN);
        return new Shown("", axis, fit -> value.applyAsDouble(fit) - least);
    }

    private List<Object> values(String key) {
        return fits.stream()
                .map(fit -> fit.about().varied().getOrDefault(key, ""))
                .distinct()
                .toList();
    }

    /** Empty for one key whose values are not all numbers, since no line joins those. */
    List<Figure> figures() {
        if (keys.size() == 2) {
            return surfaces();
        }
        return keys.size() == 1 && values(keys.getFirst()).stream().allMatch(Number.class::isInstance)
                ? List.of(lines(keys.getFirst()))
                : List.of();
    }

    /** By what the fits of a slice share, such as their file. */
    private Map<String, List<Scenario>> slices() {
        Map<String, List<Scenario>> slices = new LinkedHashMap<>();
        for (Scenario fit : fits) {
            Stream<String> file = fit.about().file().stream();
            Stream<String> series =
                    fit.about().leftOut().stream().map(name -> name.isEmpty() ? "all data" : "without " + name);
            Stream<String> others = fit.about().varied().entrySet().stream()
                    .filter(each -> !keys.contains(each.getKey()))
                    .map(each -> each.getKey() + "=" + text(each.getValue()));
            List<String> words = Stream.of(file, series, others)
                    .flatMap(each -> each)
                    .filter(word -> !word.isEmpty())
                    .toList();
            slices.computeIfAbsent(String.join(", ", words), _ -> new ArrayList<>())
                    .add(fit);
        }
        return slices;
    }

    private static String cut(int all, int most) {
        return all > most ? " Only the first " + most + " of " + all + " sets are drawn; comparison.csv has all." : "";
    }

    private Figure lines(String key) {
        ToDoubleFunction<Scenario> along =
                fit -> Json.asNumber(fit.about().varied().get(key));
        Map<String, List<Scenario>> slices = slices();
        List<Panel> panels = new ArrayList<>();
        for (Shown each : shown) {
            var panel = new Panel("", key, each.axis);
            int colour = 0;
            for (var slice : slices.entrySet().stream().limit(MOST_LINES).toList()) {
                List<Scenario> own = slice.getValue().stream()
                        .sorted(Comparator.comparingDouble(along))
                        .toList();
                double[] x = own.stream().mapToDouble(along).toArray();
                double[] y = own.stream().mapToDouble(each.value).toArray();
                panel.band(
                                x,
                                CompareView.limits(own, each.name, false),
                                CompareView.limits(own, each.name, true),
                                colour)
                        .line(slices.size() > 1 ? slice.getKey() : "", x, y, colour);
                if (x.length <= 30) {
                    panel.points("", x, y, colour);
                }
                colour++;
            }
            panels.add(panel);
        }
        return Figure.grid(
                "grid",
                "The main estimates along " + key
                        + ", with 95% intervals from the profile where one was asked for, and otherwise"
                        + " from the fit." + cut(slices.size(), MOST_LINES),
                panels,
                2,
                340);
    }

    private List<Figure> surfaces() {
        List<Object> down = values(keys.getFirst()).reversed();
        List<Object> across = values(keys.getLast());
        Map<String, List<Scenario>> slices = slices();
        return slices.entrySet().stream()
                .limit(MOST_SURFACES)
                .map(slice -> Figure.grid(
                        "surface",
                        "The main estimates over " + String.join(" and ", keys)
                                + (slice.getKey().isEmpty() ? "" : ", for " + slice.getKey())
                                + ". A grey cell has no estimate." + cut(slices.size(), MOST_SURFACES),
                        shown.stream()
                                .map(each -> surface(each, slice.getValue(), down, across))
                                .toList(),
                        2,
                        Math.clamp(130 + 36L * down.size(), 260, 460)))
                .toList();
    }

    private Heatmap surface(Shown each, List<Scenario> slice, List<Object> down, List<Object> across) {
        double[][] cells = new double[down.size()][across.size()];
        for (Scenario fit : slice) {
            var own = fit.about().varied();
            cells[down.indexOf(own.get(keys.getFirst()))][across.indexOf(own.get(keys.getLast()))] =
                    each.value.applyAsDouble(fit);
        }
        DoubleFunction<Numeral> format = each.name.isEmpty()
                ? value -> Numeral.toPlaces(value, 1)
                : Numeral.alike(slice.stream().mapToDouble(each.value), 3);
        return new Heatmap(
                each.axis,
                axis(keys.getFirst(), down),
                axis(keys.getLast(), across),
                cells,
                Heatmap.Scale.RANGE,
                format);
    }

    private static Heatmap.Axis axis(String key, List<Object> values) {
        return new Heatmap.Axis(key, values.stream().map(Digest::text).toList());
    }
}
