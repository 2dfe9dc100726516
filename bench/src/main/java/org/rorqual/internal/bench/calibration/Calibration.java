package org.rorqual.internal.bench.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.fit.Fitter;
import org.rorqual.internal.analysis.interval.Intervals;
import org.rorqual.internal.analysis.profile.ProfileBranch;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.report.Glossary;
import org.rorqual.internal.simd.Dispatch;

/** Fits each bundled model to stocks with a known truth, as {@code fit} does, and prints how often its 95% limits hold it. */
public final class Calibration {
    private static final long SEED = 33;
    private static final List<String> COLUMNS = List.of("Textbook", "`fit`", "`profile`");

    /** One quantity of one simulation: by column 1 or 0, or NaN where nothing is printed. */
    private record Score(String quantity, double... columns) {}

    private Calibration() {}

    /** Takes the number of simulations, and then any of {@link Example#ALL}. */
    public static void main(String[] args) {
        int count = Integer.parseInt(args[0]);
        RunControl run = RunControl.quiet(Runtime.getRuntime().availableProcessors());
        Dispatch.warmUp();
        System.out.println("| Model | Fits | Quantity | " + String.join(" | ", COLUMNS) + " |");
        System.out.println("|---|--:|---|" + "--:|".repeat(COLUMNS.size()));
        for (String name : args.length > 1 ? Arrays.asList(args).subList(1, args.length) : Example.ALL) {
            Example example = Example.named(name);
            print(name, run.map(name, count, () -> example, Calibration::simulate));
        }
    }

    /** Empty if the fit ends without a result. */
    private static List<Score> simulate(Example example, int key) {
        Truth.Drawn drawn = example.truth().draw(new RandomStream().seek(SEED, key));
        try {
            Fit fitted = Fitter.fit(example.study().bind(example.with(drawn.data())), RunControl.quiet(1));
            Refitter plain = new Refitter(example.textbook().bind(example.with(drawn.data())));
            var textbook = new Intervals(plain.standAt(fitted.best()), fitted.covariance(), 0.95);
            Intervals printed = Intervals.of(fitted, 0.95, RunControl.quiet(1));
            Glossary glossary = Glossary.of(fitted.formulation().model().name());
            List<Score> scores = new ArrayList<>();
            drawn.values().forEach((name, truth) -> {
                if (glossary.leads(name) || name.matches("(mean_)?share\\..*")) {
                    NamedQuantity measure = fitted.formulation().catalog().find(name);
                    boolean yearly = name.matches("share\\..*]");
                    if (!fitted.formulation().isFixed(measure)) {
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
                                                printed.widening().rise(0.95, 1))));
                    }
                }
            });
            return scores;
        } catch (NoResultException none) {
            return List.of();
        }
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
            for (int column = 0; column < COLUMNS.size(); column++) {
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
