package org.rorqual.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.Result;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.result.Json;

/** The figures of the commands that make many fits. */
final class SweepFigures {
    private static final int BINS = 40;
    private static final int MOST_OVERLAID = 7;

    private SweepFigures() {}

    static List<Figure> profile(Result result, Map<String, Object> json) {
        Rows points = Rows.of(result, "profile");
        List<String> names =
                Json.asList(json.get("of")).stream().map(Digest::text).toList();
        return names.size() == 1
                ? curve(result, points, names.getFirst(), Json.asObject(json.get("components")))
                : List.of(surface(result, points, names));
    }

    private static List<Figure> curve(Result result, Rows points, String name, Map<String, Object> components) {
        double[] x = points.get(name);
        double rise = result.number("rise");
        double lower = result.number("interval", "lower");
        double upper = result.number("interval", "upper");
        Panel total = new Panel("", Axes.scalar(name), "Rise in negative log likelihood")
                .guide("", x[0], rise, x[x.length - 1], rise)
                .guide("", lower, 0, lower, rise)
                .guide("", upper, 0, upper, rise)
                .line("", x, points.get("rise"), Panel.BLACK);
        if (x.length <= 60) {
            total.points("", x, points.get("rise"), Panel.BLACK);
        }
        Panel parts = new Panel("", Axes.scalar(name), "Change in negative log likelihood")
                .line("total", x, points.get("rise"), Panel.BLACK);
        int colour = 0;
        for (var component : components.entrySet()) {
            parts.line(
                    component.getKey(),
                    x,
                    Arrays.stream(points.get(component.getKey()))
                            .map(value -> value - Json.asNumber(component.getValue()))
                            .toArray(),
                    colour++);
        }
        return List.of(
                Figure.of(
                        "profile",
                        "The profile of " + name + ". Dashed lines mark the confidence level and the limits.",
                        total),
                Figure.wide(
                        "profile-components",
                        "Each component's change from its value at the estimates. A component pulls the way that it falls.",
                        parts,
                        400));
    }

    private static Figure surface(Result result, Rows points, List<String> names) {
        var panel = new Panel("", Axes.scalar(names.getFirst()), Axes.scalar(names.getLast()));
        int colour = 0;
        for (var level : Rows.of(result, "contours").by("level").entrySet()) {
            String label = Text.number(100 * Double.parseDouble(level.getKey())) + "%";
            for (Rows line : level.getValue().by("line").values()) {
                panel.line(label, line.get("x"), line.get("y"), colour);
                label = "";
            }
            colour++;
        }
        panel.points(
                "Estimate",
                new double[] {result.number("intervals", names.getFirst(), "estimate")},
                new double[] {result.number("intervals", names.getLast(), "estimate")},
                Panel.BLACK);
        Rows failed = points.by("converged").getOrDefault("no", new Rows(List.of()));
        panel.points("No fit", failed.get(names.getFirst()), failed.get(names.getLast()), 3);
        return new Figure(
                "surface",
                "Joint confidence regions of " + String.join(" and ", names) + ".",
                List.of(panel),
                1,
                720,
                540);
    }

    static List<Figure> bootstrap(Result result) {
        List<Panel> histograms = new ArrayList<>();
        List<Map<String, Object>> summary = result.table("summary").stream()
                .filter(row -> Json.asNumber(row.get("cv")) > 1e-6)
                .toList();
        double[][] values =
                new double[summary.size()][result.table("replicates").size()];
        int replicate = 0;
        for (Map<String, Object> row : result.table("replicates")) {
            for (int i = 0; i < values.length; i++) {
                values[i][replicate] =
                        Json.asNumber(row.get(Digest.text(summary.get(i).get("name"))));
            }
            replicate++;
        }
        for (int i = 0; i < values.length; i++) {
            histograms.add(histogram(
                    summary.get(i),
                    Arrays.stream(values[i]).filter(Double::isFinite).sorted().toArray()));
        }
        List<Figure> figures = new ArrayList<>();
        Rows.of(result, "bands")
                .by("quantity")
                .forEach((name, rows) -> figures.add(Figure.of(
                        "band-" + name,
                        Axes.y(name).replaceFirst(" \\(.*", "") + ", with the band of percentile intervals.",
                        new Panel("", "Year", Axes.y(name))
                                .fromZero()
                                .band(rows.get("at"), rows.get("lower"), rows.get("upper"), 0)
                                .line("Estimate", rows.get("at"), rows.get("estimate"), Panel.BLACK)
                                .line("Bootstrap median", rows.get("at"), rows.get("median"), 1))));
        figures.add(Figure.grid(
                "histograms",
                "The bootstrap distributions, without their outer 0.5% on each side. The solid line is the estimate; dashed lines are the limits.",
                histograms,
                3,
                230));
        return figures;
    }

    private static Panel histogram(Map<String, Object> summary, double[] sorted) {
        var panel = new Panel("", Axes.scalar(Digest.text(summary.get("name"))), "Replicates").fromZero();
        if (sorted.length == 0) {
            return panel;
        }
        int tail = sorted.length / 200;
        int bins = Math.clamp((long) Math.sqrt(sorted.length), 5, BINS);
        double least = sorted[tail];
        double width = (sorted[sorted.length - 1 - tail] - least) / bins;
        double[] counts = new double[bins];
        Arrays.stream(sorted, tail, sorted.length - tail)
                .forEach(value -> counts[Math.min(bins - 1, (int) ((value - least) / width))]++);
        double[] x = IntStream.range(0, 2 * bins)
                .mapToDouble(i -> least + width * Math.ceilDiv(i, 2))
                .toArray();
        double[] y =
                IntStream.range(0, 2 * bins).mapToDouble(i -> counts[i / 2]).toArray();
        double top = Arrays.stream(counts).max().orElse(1);
        panel.band(x, new double[x.length], y, 0).line("", x, y, 0);
        Stream.of("lower", "upper")
                .map(side -> Json.asNumber(summary.get(side)))
                .forEach(limit -> panel.guide("", limit, 0, limit, top));
        double estimate = Json.asNumber(summary.get("estimate"));
        return panel.line("", new double[] {estimate, estimate}, new double[] {0, top}, Panel.BLACK);
    }

    static List<Figure> selfTest(Result result) {
        Rows summary = new Rows(result.table("summary").reversed());
        List<String> names = List.copyOf(summary.by("name").keySet());
        double least = summary.columns().stream()
                .filter(column -> column.endsWith("_coverage"))
                .flatMapToDouble(column -> Arrays.stream(summary.get(column)))
                .filter(Double::isFinite)
                .reduce(0.85, Math::min);
        Panel panel = new Panel("", "Share of 95% intervals that hold the true value", "")
                .rows(names, least - 0.01, 1)
                .guide("", 0.95, -0.5, 0.95, names.size() - 0.5);
        List<String> methods = List.of("Hessian", "Profile", "Bootstrap");
        for (int m = 0; m < methods.size(); m++) {
            double offset = 0.2 * (1 - m);
            panel.points(
                    methods.get(m),
                    summary.get(methods.get(m).toLowerCase(Locale.ROOT) + "_coverage"),
                    IntStream.range(0, names.size())
                            .mapToDouble(i -> i + offset)
                            .toArray(),
                    m);
        }
        double error = Math.sqrt(0.95 * 0.05 / result.number("replicates", "converged"));
        return List.of(Figure.wide(
                "coverage",
                "Coverage in data simulated from the fit. The dashed line is the nominal 0.95, where the Monte Carlo standard error is "
                        + String.format(Locale.ROOT, "%.3f", error) + ".",
                panel,
                140 + 30 * names.size()));
    }

    /** The base fit in black with the others over it, a few at a time so that each can be told apart. */
    static List<Figure> overlays(Result result, String label) {
        List<Figure> figures = new ArrayList<>();
        Rows.of(result, "trajectories").by("quantity").forEach((quantity, rows) -> {
            List<Map.Entry<String, Rows>> fits = List.copyOf(rows.by(label).entrySet());
            if (fits.size() > MOST_OVERLAID + 1 && !Set.of("total", "recruits").contains(quantity)) {
                return;
            }
            List<Panel> panels = new ArrayList<>();
            for (int from = 1; from == 1 || from < fits.size(); from += MOST_OVERLAID) {
                Panel panel = new Panel("", "Year", Axes.y(quantity)).fromZero();
                panel.line(
                        fits.getFirst().getKey(),
                        fits.getFirst().getValue().get("at"),
                        fits.getFirst().getValue().get("value"),
                        Panel.BLACK);
                for (int i = from; i < Math.min(fits.size(), from + MOST_OVERLAID); i++) {
                    panel.line(
                            fits.get(i).getKey(),
                            fits.get(i).getValue().get("at"),
                            fits.get(i).getValue().get("value"),
                            i - from);
                }
                panels.add(panel);
            }
            figures.add(new Figure(
                    "overlay-" + quantity,
                    Axes.y(quantity).replaceFirst(" \\(.*", "")
                            + (label.equals("peel") ? ", by the last year of data." : ", by scenario."),
                    panels,
                    1,
                    label.equals("peel") ? Figure.WIDE / 2 : 860,
                    360));
        });
        return figures;
    }
}
