package org.rorqual.internal.result;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.sample.Chains;
import org.rorqual.internal.analysis.sample.Mixing;
import org.rorqual.internal.analysis.sample.Sampler;
import org.rorqual.internal.analysis.sample.Visits;
import org.rorqual.internal.math.Spread;
import org.rorqual.internal.model.Registry.Role;
import org.rorqual.internal.model.Table;

/** The findings of a run of the sampler. */
public record SampleFindings(
        boolean converged,
        double level,
        Map<String, Summary> summary,
        Map<String, Given> priors,
        List<Optimum> optima,
        Diagnostics diagnostics) {
    public record Summary(
            double mean,
            double sd,
            double lower,
            double median,
            double upper,
            double ess,
            double essTail,
            double rhat,
            double meanError)
            implements Limited {
        @Override
        public double centre() {
            return median;
        }
    }

    /** A prior, with the two numbers of its form. */
    public record Given(String form, double first, double second) {}

    public record Optimum(double objective, boolean setAside, double share, double expectedShare, int arrivals) {}

    public record Diagnostics(
            int chains,
            int draws,
            long divergent,
            long saturated,
            int crossings,
            long outsideAdmit,
            long gradients,
            double stepSize,
            double acceptance,
            double maxRhat,
            double minEss) {}

    /** Whether draws can be trusted, and the warnings about them alone. */
    public record Verdict(boolean converged, List<String> warnings) {}

    public static Verdict verdict(Fit fitted, Chains chains, RunControl run) {
        var checks = new SampleChecks(chains, summary(chains, 0.95, run), Visits.of(fitted, chains));
        return new Verdict(
                checks.converged(),
                Stream.concat(checks.warnings().stream(), chains.warnings().stream())
                        .toList());
    }

    private static Map<String, Summary> summary(Chains chains, double level, RunControl run) {
        List<NamedQuantity> reported = chains.reported();
        List<Summary> rows = run.silent().map("", reported.size(), () -> chains, (own, i) -> {
            double[] values = own.values(Sampler.FIELDS + i);
            Mixing mixing = Mixing.of(values, own.request().chains());
            var spread = new Spread(values);
            return new Summary(
                    spread.mean(),
                    spread.sd(),
                    spread.quantile((1 - level) / 2),
                    spread.quantile(0.5),
                    spread.quantile((1 + level) / 2),
                    mixing.bulk(),
                    mixing.tail(),
                    mixing.rhat(),
                    spread.sd() / Math.sqrt(mixing.ofMean()));
        });
        Map<String, Summary> summary = new LinkedHashMap<>();
        IntStream.range(0, rows.size()).forEach(i -> summary.put(reported.get(i).name(), rows.get(i)));
        return summary;
    }

    public static Findings of(Fit fitted, Chains chains, double level, RunControl run) {
        List<NamedQuantity> reported = chains.reported();
        Map<String, Summary> summary = summary(chains, level, run);
        List<Visits> visits = Visits.of(fitted, chains);
        List<Optimum> optima = visits.stream()
                .map(own -> new Optimum(
                        own.optimum().objective(), own.setAside(), own.share(), own.expected(), own.arrivals()))
                .toList();
        var checks = new SampleChecks(chains, summary, visits);
        Map<String, Given> priors = new LinkedHashMap<>();
        chains.unknowns()
                .priors()
                .forEach((name, prior) ->
                        priors.put(name, new Given(prior.form().key(), prior.first(), prior.second())));
        var diagnostics = new Diagnostics(
                chains.request().chains(),
                chains.size(),
                checks.count(Sampler.DIVERGENT),
                checks.count(Sampler.SATURATED),
                visits.stream().mapToInt(Visits::arrivals).sum(),
                checks.outsideAdmit(),
                checks.count(Sampler.GRADIENTS),
                chains.step(),
                new Spread(chains.values(Sampler.ACCEPTANCE)).mean(),
                checks.highestRhat(),
                checks.leastEss());
        return Findings.of(
                new SampleFindings(checks.converged(), level, summary, priors, optima, diagnostics),
                List.of(
                        Mapper.table("summary", Summary.class, summary),
                        Mapper.table("priors", Given.class, priors),
                        Mapper.table("optima", Optimum.class, optima),
                        bands(chains, level),
                        predictions(fitted, chains, level),
                        byDraw(
                                "draws",
                                chains,
                                Sampler.FIELDS,
                                reported.stream().map(NamedQuantity::name).toList()),
                        byDraw(
                                "transitions",
                                chains,
                                0,
                                List.of(
                                        "log_density",
                                        "acceptance",
                                        "gradients",
                                        "divergent",
                                        "saturated",
                                        "admitted"))),
                Stream.of(
                                checks.warnings(),
                                chains.warnings(),
                                fitted.refitter().capabilities.warnings().stream()
                                        .map(warning -> "At the best fit: " + warning)
                                        .toList(),
                                fitted.formulation().warnings())
                        .flatMap(List::stream)
                        .toList(),
                checks.converged());
    }

    /** Mixing is measured in each series' last year alone, which a summary shows. */
    private static Table bands(Chains chains, double level) {
        Table bands = Table.of(
                "bands", "quantity", "at", "mean", "sd", "lower", "median", "upper", "ess", "ess_tail", "rhat");
        for (NamedQuantity.OfQuantity element :
                chains.unknowns().formulation.catalog().elements(Role.TRAJECTORY)) {
            double[] values = chains.series(bands.rows().size());
            Mixing mixing = element.element() == element.quantity().labels().size() - 1
                    ? Mixing.of(values, chains.request().chains())
                    : Mixing.UNKNOWN;
            var spread = new Spread(values);
            bands.add(
                    element.name(),
                    element.label(),
                    spread.mean(),
                    spread.sd(),
                    spread.quantile((1 - level) / 2),
                    spread.quantile(0.5),
                    spread.quantile((1 + level) / 2),
                    mixing.bulk(),
                    mixing.tail(),
                    mixing.rhat());
        }
        return bands;
    }

    /** Each estimate beside the interval of one drawn anew, and the share of those that lie under it. */
    private static Table predictions(Fit fitted, Chains chains, double level) {
        Table table = Table.of(
                "predicted-surveys", "series", "area", "year", "estimate", "lower", "median", "upper", "share_below");
        int first = chains.unknowns()
                .formulation
                .catalog()
                .elements(Role.TRAJECTORY)
                .size();
        fitted.refitter().capabilities.predictedSurveys().stream()
                .flatMap(own -> own.table().records().stream())
                .forEach(survey -> {
                    double estimate = Json.asNumber(survey.get("estimate"));
                    double[] drawn = chains.series(first + table.rows().size());
                    double below = Arrays.stream(drawn)
                                    .filter(value -> value < estimate)
                                    .count()
                            / (double) drawn.length;
                    var spread = new Spread(drawn);
                    table.add(
                            survey.getOrDefault("series", ""),
                            survey.getOrDefault("area", "all"),
                            survey.getOrDefault("year", ""),
                            estimate,
                            spread.quantile((1 - level) / 2),
                            spread.quantile(0.5),
                            spread.quantile((1 + level) / 2),
                            below);
                });
        return table;
    }

    /** A view with one line for each draw, under the three columns by which R's posterior package knows its place. */
    private static Table byDraw(String name, Chains chains, int firstColumn, List<String> names) {
        int length = chains.request().draws();
        return new Table(
                name,
                Stream.concat(Stream.of(".chain", ".iteration", ".draw"), names.stream())
                        .toList(),
                new AbstractList<>() {
                    @Override
                    public List<Object> get(int draw) {
                        List<Object> cells = new ArrayList<>(List.of(draw / length + 1, draw % length + 1, draw + 1));
                        for (int i = 0; i < names.size(); i++) {
                            cells.add(chains.value(draw, firstColumn + i));
                        }
                        return cells;
                    }

                    @Override
                    public int size() {
                        return chains.size();
                    }
                });
    }
}
