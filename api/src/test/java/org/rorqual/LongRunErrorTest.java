package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.FishAdviceTest.NO_SIMULATIONS;
import static org.rorqual.FishAdviceTest.fish;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.math.Spread;

class LongRunErrorTest {
    @Test
    @Tag("long")
    void theMonteCarloErrorOfAMedianIsItsSpreadOverSeeds() {
        Assessment stock = fish("starts=1", "long_run={statistic='median', years=50, keep=30, simulations=100}");
        List<Result> runs = IntStream.range(0, 24)
                .mapToObj(seed -> stock.advise(NO_SIMULATIONS.withSeed(seed)))
                .toList();
        for (String name : List.of("long.Fmsy", "long.Bmsy", "long.MSY", "long.Fupper")) {
            // The log of an SD of 24 values has a standard error of 0.15.
            double ratio =
                    over(runs, name, "value").sd() / over(runs, name, "error").mean();
            assertEquals(0, Math.log(ratio), 0.45, name);
        }
    }

    private static Spread over(List<Result> runs, String name, String field) {
        return new Spread(runs.stream()
                .mapToDouble(run -> run.number("estimates", name, field))
                .toArray());
    }
}
