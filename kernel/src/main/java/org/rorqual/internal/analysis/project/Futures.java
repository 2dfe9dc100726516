package org.rorqual.internal.analysis.project;

import java.util.ArrayList;
import java.util.List;
import org.rorqual.internal.future.OperatingModel;
import org.rorqual.internal.future.Outlook;
import org.rorqual.internal.future.Paths;
import org.rorqual.internal.future.Rule;
import org.rorqual.internal.simd.Lanes;

/**
 * What became of one option.
 *
 * @param deterministic the run without deviations, in lane 0
 * @param numbers that run's numbers at age, by year from the stock's first
 * @param simulated the simulations that could start, in order
 */
public record Futures(String option, String words, Paths deterministic, List<NumbersAtAge> numbers, Paths simulated) {
    public record NumbersAtAge(int year, int firstAge, double[] numbers) {}

    /** Runs an option without deviations, and puts that beside its simulations. */
    static <M extends OperatingModel> Futures of(Outlook<M> outlook, Outlook.Policy<M> option, Paths simulated) {
        List<NumbersAtAge> numbers = new ArrayList<>();
        Rule<M> rule = option.rules().apply(Lanes.BLOCK);
        Paths deterministic = outlook.projector(Lanes.BLOCK, 0).run((stock, year, streams, paths) -> {
            rule.order(stock, year, streams, paths);
            numbers.add(new NumbersAtAge(year, stock.firstAge(), stock.numbers(0)));
        });
        return new Futures(option.name(), option.words(), deterministic.only(new int[] {0}), numbers, simulated);
    }
}
