package org.rorqual.internal.result;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Sweep.Row;

class TallyTest {
    @ParameterizedTest
    @CsvSource({"1, 5, 0", "2, 5, 1", "1, 6, 1", "2, 6, 2"})
    void fewFailuresAndBoundsInTwoHundredAreCountedButNotWarnedOf(int failed, int bounded, int warnings) {
        var tally = new Tally(IntStream.range(0, 200)
                .mapToObj(key -> key < failed
                        ? Row.failed(key, "it stalled")
                        : new Row(key, "", key < failed + bounded ? "M" : "", new double[1], new float[0]))
                .toList());
        assertEquals(warnings, tally.warnings().size());
        assertEquals(failed, tally.counts().failed());
        assertEquals(bounded, tally.counts().onBound());
    }
}
