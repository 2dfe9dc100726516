package org.rorqual.internal.bench.stress;

import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.NoResultException;

/**
 * Runs a stress test over a range of seeds. Exits with 1 after a silent miss, if over 1% of the stocks were flagged (5% of
 * posteriors), if a posterior was slow, or if a state-space model's limits held under 90% of the truths.
 */
public final class Stress {
    private Stress() {}

    /** Takes "baleen", "vpa", "state-space" or "posterior", the number of stocks, and the first seed; or the model and then each seed after "at". */
    public static void main(String[] args) {
        boolean sampling = args[0].equals("posterior");
        var slowest = new DoubleAccumulator(Math::max, 0);
        IntFunction<Verdict> posterior = seed -> {
            PosteriorStress.Timed timed = PosteriorStress.run(seed);
            slowest.accumulate(timed.seconds());
            return timed.verdict();
        };
        var fish = new StateSpaceStress();
        IntFunction<Verdict> test = switch (args[0]) {
            case "posterior" -> posterior;
            case "vpa" -> VpaStress::run;
            case "baleen" -> BaleenStress::run;
            case "state-space" -> fish::run;
            default -> throw new IllegalArgumentException("no stress test is named " + args[0]);
        };
        IntStream seeds = args[1].equals("at")
                ? IntStream.range(2, args.length).map(i -> Integer.parseInt(args[i]))
                : IntStream.range(0, Integer.parseInt(args[1]))
                        .map(i -> i + (args.length > 2 ? Integer.parseInt(args[2]) : 0));
        int[] all = seeds.toArray();
        List<Verdict> verdicts = RunControl.quiet(Runtime.getRuntime().availableProcessors())
                .map("Stress", all.length, () -> test, (own, i) -> report(all[i], verdict(own, all[i])));
        long missed = verdicts.stream().filter(each -> !each.misses().isEmpty()).count();
        long flagged = verdicts.stream().filter(each -> !each.flags().isEmpty()).count();
        System.out.println(args[0] + ": " + all.length + " stocks, " + missed + " with a silent miss, " + flagged
                + " flagged; "
                + (sampling
                        ? "the slowest took " + Math.round(10 * slowest.get()) / 10.0 + " s of a processor"
                        : args[0].equals("state-space")
                                ? fish.summary()
                                : verdicts.stream()
                                                .mapToInt(each -> each.higher().size())
                                                .sum() + " replicates or points at a local optimum"));
        boolean doubtful = (sampling ? 20 : 100) * flagged > all.length;
        System.exit(missed > 0 || doubtful || !fish.coversEnough() || !PosteriorStress.isQuick(slowest.get()) ? 1 : 0);
    }

    private static Verdict verdict(IntFunction<Verdict> test, int seed) {
        try {
            return test.apply(seed);
        } catch (NoResultException none) {
            var verdict = new Verdict();
            verdict.flags().add(String.valueOf(none.getMessage()));
            return verdict;
        }
    }

    private static Verdict report(int seed, Verdict verdict) {
        verdict.misses().forEach(miss -> System.out.println("seed " + seed + " MISS " + miss));
        verdict.flags().forEach(flag -> System.out.println("seed " + seed + " flagged " + flag));
        verdict.higher().forEach(local -> System.out.println("seed " + seed + " local " + local));
        return verdict;
    }
}
