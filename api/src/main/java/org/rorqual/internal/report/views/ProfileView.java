package org.rorqual.internal.report.views;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.rorqual.internal.report.text.TextTable;
import org.rorqual.internal.result.Outcome;
import org.rorqual.internal.result.ProfileFindings;
import org.rorqual.internal.result.ProfileFindings.Limits;

/** Shows a profile or a surface, with its intervals. */
public record ProfileView(Outcome result, ProfileFindings found) implements View {
    @Override
    public void summarise(Digest digest) {
        digest.say("Profile of the objective, whose best is "
                + Digest.objective(found.fit().objective()) + ". Limits are at a rise of "
                + Numeral.toPlaces(found.rise(), 2) + "." + FitView.widened(found.calibration()));
        digest.show(new TextTable<>(found.intervals().entrySet())
                .add("", Map.Entry::getKey)
                .add("estimate", row -> Numeral.toPlaces(estimate(row.getKey()), places(row.getValue())))
                .add("lower", row -> limit(row.getValue(), false))
                .add("upper", row -> limit(row.getValue(), true))
                .add("", row -> Glossary.of(result).describe(row.getKey()))
                .under(Digest.percent(found.level()) + " interval"));
        List<Map<String, Object>> points = result.table("profile");
        if (found.of().size() == 1 && points.size() <= 50) {
            digest.show(Block.of(
                    "Points, with the objective by component",
                    rounded(points, found.of().getFirst()),
                    points.getFirst().keySet().stream()
                            .filter(key -> !key.equals("converged"))
                            .toList()));
        } else {
            digest.say(points.size() + " points; " + Message.ALL_ROWS + " give them all.");
        }
    }

    private double estimate(String name) {
        return Optional.ofNullable(found.intervals().get(name))
                .flatMap(Limits::estimate)
                .orElse(Double.NaN);
    }

    private static int places(Limits limits) {
        return Numeral.places(limits.estimate().orElse(Double.NaN), limits.lower(), limits.upper());
    }

    static Numeral limit(Limits limits, boolean above) {
        double limit = above ? limits.upper() : limits.lower();
        return limits.end(above).equals("no_likelihood")
                ? new Numeral("none")
                : Double.isNaN(limit)
                        ? new Numeral("none (" + limits.end(above).replace('_', ' ') + " at "
                                + Numeral.of(limits.reached(above)) + ")")
                        : Numeral.limit(limit, places(limits));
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
    public List<Figure> figures() {
        Rows points = Rows.of(result, "profile");
        return found.of().size() == 1 ? curve(points, found.of().getFirst()) : List.of(surface(points, found.of()));
    }

    private List<Figure> curve(Rows points, String name) {
        Map<String, Double> components = found.fit().components();
        double[] x = points.get(name);
        double rise = found.rise();
        double lower = found.interval().lower();
        double upper = found.interval().upper();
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
                            .map(value -> value - component.getValue())
                            .toArray(),
                    colour++);
        }
        return List.of(
                        Figure.of(
                                "profile",
                                "The profile of " + name + ". Dashed lines mark the confidence level and the limits.",
                                total),
                        new Figure(
                                "profile-components",
                                "Each component's change from its value at the estimates. A component pulls the way that it falls.",
                                List.of(parts),
                                1,
                                // A longer legend needs the whole width.
                                components.size() > 5 ? Figure.WIDE : Figure.WIDE / 2,
                                360))
                .subList(0, components.size() > 1 ? 2 : 1);
    }

    private Figure surface(Rows points, List<String> names) {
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
                new double[] {estimate(names.getFirst())},
                new double[] {estimate(names.getLast())},
                Panel.BLACK);
        Rows failed = points.by("converged").getOrDefault("no", Rows.NONE);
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
