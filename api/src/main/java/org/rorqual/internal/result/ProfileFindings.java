package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.profile.Contours;
import org.rorqual.internal.analysis.profile.Profile;
import org.rorqual.internal.analysis.profile.Profile.End;
import org.rorqual.internal.analysis.profile.Profile.Interval;
import org.rorqual.internal.analysis.profile.Profile.Point;
import org.rorqual.internal.analysis.profile.Profiler;
import org.rorqual.internal.model.Table;

/** The findings of a profile or a surface. */
public final class ProfileFindings {
    private ProfileFindings() {}

    public static Findings of(Profile profile, Profiler.Request request) {
        Fit fitted = profile.fitted();
        double best = fitted.best().objective();
        List<String> names = request.names();
        Table table = Table.of(
                "profile",
                Stream.of(
                                names,
                                List.of("objective", "rise", "converged"),
                                fitted.formulation().model().components())
                        .flatMap(List::stream)
                        .toList());
        List<Object> points = new ArrayList<>();
        for (Point point : profile.points()) {
            boolean converged = !Double.isNaN(point.objective());
            List<Double> values = Arrays.stream(point.values()).boxed().toList();
            table.add(Stream.of(
                            values,
                            List.of(point.objective(), point.objective() - best, converged),
                            Arrays.stream(point.components()).boxed().toList())
                    .flatMap(List::stream)
                    .toArray());
            points.add(Json.object(
                    names.size() == 1 ? "value" : "values",
                    names.size() == 1 ? values.getFirst() : values,
                    "objective",
                    point.objective(),
                    "rise",
                    point.objective() - best,
                    "converged",
                    converged,
                    "components",
                    FitFindings.components(fitted, point.components())));
        }
        Widening widening = Widening.of(fitted.refitter());
        Map<String, Object> intervals = new LinkedHashMap<>();
        profile.intervals().forEach(interval -> intervals.put(interval.name(), interval(interval)));
        Map<String, Object> body = Json.object(
                "of",
                names,
                "level",
                request.level(),
                "rise",
                widening.rise(request.level(), 1),
                "calibration",
                FitFindings.calibration(widening, request.level()),
                "interval",
                interval(profile.intervals().getFirst()),
                "intervals",
                intervals);
        body.putAll(FitFindings.summary(fitted, fitted.refitter()));
        body.put("points", points);
        List<Table> tables = new ArrayList<>(List.of(table));
        if (names.size() == 2
                && profile.intervals().stream()
                        .map(each -> each.lower().end())
                        .noneMatch(end -> end == End.NO_LIKELIHOOD || end == End.BIASED)) {
            Table contours = contours(profile, request, widening);
            tables.add(contours);
            body.put("contours", contours.records());
        }
        return new Findings(
                body,
                tables,
                Stream.concat(profile.warnings().stream(), fitted.warnings().stream())
                        .toList(),
                true);
    }

    static Map<String, Object> interval(Interval interval) {
        return Json.object(
                "estimate",
                interval.estimate(),
                "lower",
                interval.lower().limit(),
                "upper",
                interval.upper().limit(),
                "lower_end",
                interval.lower().end().label,
                "upper_end",
                interval.upper().end().label,
                "lower_reached",
                interval.lower().value(),
                "upper_reached",
                interval.upper().value(),
                "lower_reason",
                interval.lower().reason(),
                "upper_reason",
                interval.upper().reason());
    }

    private static Table contours(Profile profile, Profiler.Request request, Widening widening) {
        int n = request.points();
        double[] xs = IntStream.range(0, n)
                .mapToDouble(i -> profile.points().get(i * n).values()[0])
                .toArray();
        double[] ys = IntStream.range(0, n)
                .mapToDouble(j -> profile.points().get(j).values()[1])
                .toArray();
        double[][] rises = new double[n][n];
        for (int i = 0; i < n * n; i++) {
            rises[i / n][i % n] = profile.points().get(i).objective()
                    - profile.fitted().best().objective();
        }
        Table table = Table.of("contours", "level", "line", "x", "y");
        int number = 0;
        for (double level : DoubleStream.concat(
                        DoubleStream.of(0.5, 0.8).filter(inner -> inner < request.level()),
                        DoubleStream.of(request.level()))
                .toArray()) {
            for (List<double[]> line : Contours.at(widening.rise(level, 2), xs, ys, rises)) {
                number++;
                for (double[] point : line) {
                    table.add(level, number, point[0], point[1]);
                }
            }
        }
        return table;
    }
}
