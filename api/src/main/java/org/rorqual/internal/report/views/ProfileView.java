package org.rorqual.internal.report.views;

import static org.rorqual.internal.report.text.Digest.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.View;
import org.rorqual.internal.report.figures.Figure;
import org.rorqual.internal.report.figures.Panel;
import org.rorqual.internal.report.text.Digest;
import org.rorqual.internal.report.text.Digest.Block;
import org.rorqual.internal.report.text.Numeral;
import org.rorqual.internal.report.text.Rounding;
import org.rorqual.internal.result.Json;
import org.rorqual.internal.result.Outcome;

/** Shows a profile or a surface, with its intervals. */
public final class ProfileView implements View {
    @Override
    public void summarise(Outcome result, Map<String, Object> json, Digest digest) {
        digest.say("Profile of the objective, whose best is " + Digest.objective(json) + ". Limits are at a rise of "
                + Numeral.toPlaces(result.number("rise"), 2) + "." + FitView.widened(json));
        List<Map<String, Object>> intervals = new ArrayList<>();
        Json.asObject(json.get("intervals")).forEach((name, value) -> {
            Map<String, Object> interval = Json.asObject(value);
            double estimate = Json.asNumber(interval.get("estimate"));
            double lower = Json.asNumber(interval.get("lower"));
            double upper = Json.asNumber(interval.get("upper"));
            int places = Numeral.places(estimate, lower, upper);
            Map<String, Object> row = Json.object(
                    "name",
                    name,
                    "estimate",
                    Numeral.toPlaces(estimate, places),
                    "meaning",
                    Glossary.of(result).describe(name));
            for (String side : List.of("lower", "upper")) {
                double limit = Json.asNumber(interval.get(side));
                row.put(
                        side,
                        "no_likelihood".equals(interval.get(side + "_end"))
                                ? new Numeral("none")
                                : Double.isNaN(limit)
                                        ? new Numeral("none ("
                                                + text(interval.get(side + "_end"))
                                                        .replace('_', ' ') + " at "
                                                + Numeral.of(Json.asNumber(interval.get(side + "_reached"))) + ")")
                                        : Numeral.limit(limit, places));
            }
            intervals.add(row);
        });
        digest.show(Block.of(
                Digest.percent(json) + " interval", intervals, "name=", "estimate", "lower", "upper", "meaning="));
        List<Map<String, Object>> points = result.table("profile");
        if (intervals.size() == 1 && points.size() <= 50) {
            digest.show(Block.of(
                    "Points, with the objective by component",
                    rounded(points, Digest.text(intervals.getFirst().get("name"))),
                    points.getFirst().keySet().stream()
                            .filter(key -> !key.equals("converged"))
                            .toList()));
        } else {
            digest.say(points.size() + " points; " + Message.ALL_ROWS + " give them all.");
        }
    }

    /** The quantity gets the places that tell its nearest points apart. */
    private static List<Map<String, Object>> rounded(List<Map<String, Object>> points, String name) {
        double[] x = new Rows(points).get(name);
        double step = IntStream.range(1, x.length)
                .mapToDouble(i -> Math.abs(x[i] - x[i - 1]))
                .filter(gap -> gap > 0)
                .min()
                .orElse(Double.NaN);
        return Rounding.by(
                points,
                (key, value) -> key.equals(name)
                        ? Numeral.toPlaces(
                                value,
                                Math.max(
                                        Numeral.places(value, value - step, value + step) - 1,
                                        Numeral.places(value, Double.NaN, Double.NaN)))
                        : Rounding.likelihood(value));
    }

    @Override
    public List<Figure> figures(Outcome result, Map<String, Object> json) {
        Rows points = Rows.of(result, "profile");
        List<String> names =
                Json.asList(json.get("of")).stream().map(Digest::text).toList();
        return names.size() == 1
                ? curve(result, points, names.getFirst(), Json.asObject(json.get("components")))
                : List.of(surface(result, points, names));
    }

    private static List<Figure> curve(Outcome result, Rows points, String name, Map<String, Object> components) {
        double[] x = points.get(name);
        double rise = result.number("rise");
        double lower = result.number("interval", "lower");
        double upper = result.number("interval", "upper");
        Panel total = new Panel("", Glossary.of(result).label(name), "Rise in negative log likelihood")
                .guide("", x[0], rise, x[x.length - 1], rise)
                .guide("", lower, 0, lower, rise)
                .guide("", upper, 0, upper, rise)
                .line("", x, points.get("rise"), Panel.BLACK);
        if (x.length <= 60) {
            total.points("", x, points.get("rise"), Panel.BLACK);
        }
        Panel parts = new Panel("", Glossary.of(result).label(name), "Change in negative log likelihood")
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
                                400))
                .subList(0, components.size() > 1 ? 2 : 1);
    }

    private static Figure surface(Outcome result, Rows points, List<String> names) {
        var panel = new Panel(
                "",
                Glossary.of(result).label(names.getFirst()),
                Glossary.of(result).label(names.getLast()));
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
}
