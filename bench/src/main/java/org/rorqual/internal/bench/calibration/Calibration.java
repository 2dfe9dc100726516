package org.rorqual.internal.bench.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.profile.ProfileBranch;
import org.rorqual.internal.analysis.resample.Bootstrap;
import org.rorqual.internal.analysis.resample.BootstrapLimits;
import org.rorqual.internal.command.Uncertainty;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.simd.Dispatch;

/**
 * Fits each bundled model to stocks with a known truth, as {@code fit} does. Prints how often its 95% limits hold the truth, and
 * how often the truth's future falls below the 5th percentile of a projection from each start.
 */
public final class Calibration {
    private static final long SEED = 33;
    private static final List<String> COLUMNS = List.of("Textbook", "`fit`", "`profile`", "Percentiles", "`bootstrap`");
    private static final List<Uncertainty> STARTS = List.of(Uncertainty.FIT, Uncertainty.BOOTSTRAP, Uncertainty.NORMAL);
    private static final int REPLICATES = 100;

    /** One quantity of one simulation: by column 1 or 0, or NaN where nothing is printed. */
    private record Score(String quantity, double... columns) {}

    /** All are empty if the fit ends without a result. The ratios are of estimates to their truths. */
    private record Scores(List<Score> limits, List<Score> risks, List<Score> ratios) {}

    private Calibration() {}

    /** Takes the number of simulations, and then any of {@link Example#ALL}. */
    public static void main(String[] args) {
        int count = Integer.parseInt(args[0]);
        RunControl run = RunControl.quiet(Runtime.getRuntime().availableProcessors());
        Dispatch.warmUp();
        Map<String, List<List<Score>>> risks = new LinkedHashMap<>();
        Map<String, List<List<Score>>> ratios = new LinkedHashMap<>();
        heading("Quantity", COLUMNS);
        for (String name : args.length > 1 ? Arrays.asList(args).subList(1, args.length) : Example.ALL) {
            Example example = Example.named(name);
            List<Scores> all = run.map(name, count, () -> example, Calibration::simulate);
            print(name, all.stream().map(Scores::limits).toList());
            ratios.put(name, all.stream().map(Scores::ratios).toList());
            if (example.isProjected()) {
                risks.put(name, all.stream().map(Scores::risks).toList());
            }
        }
        System.out.println();
        heading("Year", STARTS.stream().map(start -> "`" + start.key() + "`").toList());
        risks.forEach(Calibration::print);
        System.out.println();
        heading("Quantity", List.of("Mean estimate over the truth"));
        ratios.forEach(Calibration::print);
    }

    private static void heading(String subject, List<String> columns) {
        System.out.println("| Model | Fits | " + subject + " | " + String.join(" | ", columns) + " |");
        System.out.println("|---|--:|---|" + "--:|".repeat(columns.size()));
    }

    private static Scores simulate(Example example, int key) {
        Truth.Drawn drawn = example.truth().draw(new RandomStream().seek(SEED, key));
        try {
            Fit fitted = Fitter.fit(example.study().bind(example.with(drawn.data())), RunControl.quiet(1));
            Refitter plain = new Refitter(example.textbook().bind(example.with(drawn.data())));
            var textbook = new Intervals(plain.standAt(fitted.best()), fitted.covariance(), 0.95);
            Intervals printed = Intervals.of(fitted, 0.95, RunControl.quiet(1));
            Glossary glossary = Glossary.of(fitted.formulation().model().name());
            var bootstrap = new BootstrapLimits(fitted.refitter(), printed);
            Map<String, double[]> replicates = replicates(fitted, drawn.values().keySet(), key);
            List<Score> scores = new ArrayList<>();
            List<Score> ratios = new ArrayList<>();
            Refitter best = fitted.refitter();
            drawn.values().forEach((name, truth) -> {
                if (glossary.leads(name) || name.matches("(mean_)?share\\..*")) {
                    NamedQuantity measure = fitted.formulation().catalog().find(name);
                    double[] own = Objects.requireNonNull(replicates.get(name));
                    boolean yearly = name.matches("share\\..*]");
                    if (!fitted.formulation().isFixed(measure)) {
                        ratios.add(new Score(yearly ? "share.AREA[YEAR]" : name, best.value(measure) / truth));
                        scores.add(new Score(
                                yearly ? "share.AREA[YEAR]" : name,
                                textbook.of(measure).covers(truth),
                                printed.of(measure).covers(truth),
                                yearly
                                        ? Double.NaN
                                        : profileCovers(
                                                fitted,
                                                measure,
                                                truth,
                                                printed.widening().rise(0.95, 1)),
                                BootstrapLimits.percentiles(own, 0.95).covers(truth),
                                bootstrap.of(measure, own).covers(truth)));
                    }
                }
            });
            return new Scores(scores, risks(example, fitted, drawn, key), ratios);
        } catch (NoResultException none) {
            return new Scores(List.of(), List.of(), List.of());
        }
    }

    /** By name, the values in the replicates that converge. */
    private static Map<String, double[]> replicates(Fit fitted, Set<String> names, long seed) {
        Ensemble.Cursor cursor =
                new Bootstrap(fitted, seed, false).ensemble(REPLICATES).cursor();
        Map<String, DoubleStream.Builder> values = new HashMap<>();
        names.forEach(name -> values.put(name, DoubleStream.builder()));
        for (int replicate = 0; replicate < REPLICATES; replicate++) {
            if (cursor.moveTo(replicate).isEmpty()) {
                values.forEach((name, own) -> fitted.formulation()
                        .catalog()
                        .lookUp(name)
                        .ifPresent(measure -> own.add(cursor.value(measure))));
            }
        }
        return values.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, each -> each.getValue().build().toArray()));
    }

    private static List<Score> risks(Example example, Fit fitted, Truth.Drawn drawn, long seed) {
        if (!example.isProjected()) {
            return List.of();
        }
        var risks = new Projected(example.study().advice(), fitted, seed);
        List<double[]> fifths = STARTS.stream().map(risks::fifth).toList();
        return IntStream.range(0, risks.years().size())
                .mapToObj(k -> {
                    int year = risks.years().get(k);
                    double truth = drawn.future().applyAsDouble(year);
                    return new Score(
                            Integer.toString(year),
                            fifths.stream()
                                    .mapToDouble(fifth ->
                                            Double.isNaN(fifth[k] + truth) ? Double.NaN : truth < fifth[k] ? 1 : 0)
                                    .toArray());
                })
                .toList();
    }

    /** The profile holds the truth if any optimum's branch is under the level there. */
    private static double profileCovers(Fit fitted, NamedQuantity measure, double truth, double rise) {
        Refitter at = fitted.refitter();
        if (measure.whyNotProfiled().isPresent() || !Fit.whyBiased(measure, at).isEmpty()) {
            return Double.NaN;
        }
        Solution held =
                at.search().lowestNearby(ProfileBranch.of(fitted, measure, at).at(truth));
        double level = fitted.best().objective() + rise;
        held = held.converged() && held.objective() < level ? held : at.search().lowest(held);
        return held.converged() && held.objective() < level ? 1 : 0;
    }

    private static void print(String model, List<List<Score>> simulations) {
        String lead = "`" + model + "` | "
                + simulations.stream().filter(scores -> !scores.isEmpty()).count();
        Map<String, List<Score>> byQuantity = simulations.stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparing(Score::quantity))
                .collect(Collectors.groupingBy(Score::quantity, LinkedHashMap::new, Collectors.toList()));
        if (byQuantity.isEmpty()) {
            throw new IllegalStateException("no simulation of " + model + " gave a result");
        }
        for (var scores : byQuantity.entrySet()) {
            List<String> cells = new ArrayList<>(List.of(lead, "`" + scores.getKey() + "`"));
            for (int column = 0; column < scores.getValue().getFirst().columns.length; column++) {
                cells.add(cell(scores.getValue(), column));
            }
            System.out.println("| " + String.join(" | ", cells) + " |");
            lead = "|";
        }
    }

    /** The mean over what was printed, and how often that was unless nearly always. */
    private static String cell(List<Score> scores, int column) {
        var printed = scores.stream()
                .mapToDouble(score -> score.columns[column])
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        double share = (double) printed.getCount() / scores.size();
        String mean = String.format(Locale.ROOT, "%.3f", printed.getAverage());
        return share == 0 ? "none" : share > 0.98 ? mean : mean + " (in " + Math.round(100 * share) + "%)";
    }
}
