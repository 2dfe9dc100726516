package org.rorqual.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
public record ProfileFindings(
        List<String> of,
        double level,
        double rise,
        FitFindings.Calibration calibration,
        Limits interval,
        Map<String, Limits> intervals,
        FitSummary fit,
        List<Held> points,
        Optional<List<Contour>> contours) {
    /** A profile that failed has neither estimate nor ends. */
    public record Limits(
            Optional<Double> estimate, double lower, double upper, Optional<Ends> ends, Optional<String> failure) {
        static Limits of(Interval interval) {
            var lower = interval.lower();
            var upper = interval.upper();
            return new Limits(
                    Optional.of(interval.estimate()),
                    lower.limit(),
                    upper.limit(),
                    Optional.of(new Ends(
                            lower.end().label,
                            upper.end().label,
                            lower.value(),
                            upper.value(),
                            lower.reason(),
                            upper.reason())),
                    Optional.empty());
        }

        /** Why the profile ended on one side, or empty. */
        public String end(boolean above) {
            return ends.map(own -> above ? own.upperEnd : own.lowerEnd).orElse("");
        }

        public double reached(boolean above) {
            return ends.map(own -> above ? own.upperReached : own.lowerReached).orElse(Double.NaN);
        }
    }

    public record Ends(
            String lowerEnd,
            String upperEnd,
            double lowerReached,
            double upperReached,
            String lowerReason,
            String upperReason)
            implements Mapper.Inline {}

    /** A point of a profile has a value, and one of a surface has two. */
    public record Held(
            Optional<Double> value,
            Optional<List<Double>> values,
            double objective,
            double rise,
            boolean converged,
            Map<String, Double> components) {}

    public record Contour(double level, int line, double x, double y) {}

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
        List<Held> points = new ArrayList<>();
        for (Point point : profile.points()) {
            boolean converged = !Double.isNaN(point.objective());
            List<Double> values = Arrays.stream(point.values()).boxed().toList();
            table.add(Stream.of(
                            values,
                            List.of(point.objective(), point.objective() - best, converged),
                            Arrays.stream(point.components()).boxed().toList())
                    .flatMap(List::stream)
                    .toArray());
            points.add(new Held(
                    Optional.of(values.getFirst()).filter(_ -> names.size() == 1),
                    Optional.of(values).filter(_ -> names.size() > 1),
                    point.objective(),
                    point.objective() - best,
                    converged,
                    FitSummary.components(fitted, point.components())));
        }
        Widening widening = Widening.of(fitted.refitter());
        Map<String, Limits> intervals = new LinkedHashMap<>();
        profile.intervals().forEach(interval -> intervals.put(interval.name(), Limits.of(interval)));
        List<Table> tables = new ArrayList<>(List.of(table));
        Optional<List<Contour>> contours = Optional.empty();
        if (names.size() == 2
                && profile.intervals().stream()
                        .map(each -> each.lower().end())
                        .noneMatch(end -> end == End.NO_LIKELIHOOD || end == End.BIASED)) {
            contours = Optional.of(contours(profile, request, widening));
            tables.add(Mapper.table("contours", Contour.class, contours.get()));
        }
        return Findings.of(
                new ProfileFindings(
                        names,
                        request.level(),
                        widening.rise(request.level(), 1),
                        FitFindings.Calibration.of(widening, request.level()),
                        Limits.of(profile.intervals().getFirst()),
                        intervals,
                        FitSummary.of(fitted, fitted.refitter(), FitFindings.usual(fitted)),
                        points,
                        contours),
                tables,
                Stream.concat(profile.warnings().stream(), fitted.warnings().stream())
                        .toList(),
                true);
    }

    private static List<Contour> contours(Profile profile, Profiler.Request request, Widening widening) {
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
        List<Contour> contours = new ArrayList<>();
        int number = 0;
        for (double level : DoubleStream.concat(
                        DoubleStream.of(0.5, 0.8).filter(inner -> inner < request.level()),
                        DoubleStream.of(request.level()))
                .toArray()) {
            for (List<double[]> line : Contours.at(widening.rise(level, 2), xs, ys, rises)) {
                number++;
                for (double[] point : line) {
                    contours.add(new Contour(level, number, point[0], point[1]));
                }
            }
        }
        return contours;
    }
}
