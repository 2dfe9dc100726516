package org.rorqual.internal.report.figures;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.report.Rows;
import org.rorqual.internal.report.ScopeNotes;

class PanelTest {
    @ParameterizedTest
    @CsvSource({
        "1, 1e300",
        "1, 1.0000000000000002",
        "0, 0",
        "1e-320, 2e-320",
        "1, 1e26",
        "-9e17, 9e17",
        "-4e14, 4e14",
        "1, 9e14",
        "0, 9e6",
        "1, 1.00002",
        "0.001, 0.00100002",
        "123456789, 123456789.00000002",
        "1, Infinity",
        "1e-17, 3e-17"
    })
    @Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anyRangeIsDrawn(double least, double most) {
        double[] range = {least, most};
        double[] plain = {1, 2};
        for (Panel panel : List.of(
                new Panel("", "x", "y").line("", range, plain, 0),
                new Panel("", "x", "y").line("", plain, range, 0),
                new Panel("", "x", "y").fromZero().line("", plain, range, 0))) {
            String svg = Figure.of("any", "", panel).svg();
            assertTrue(svg.contains("<path") && !svg.contains("NaN"));
            for (Ruler axis : List.of(panel.chart().x(), panel.chart().y())) {
                assertTrue(axis.ticks().size() >= 2 && axis.ticks().size() <= 8, axis.toString());
                assertTrue(axis.ticks().stream().allMatch(axis::holds), axis.toString());
                assertEquals(
                        axis.ticks().size(),
                        axis.texts().stream()
                                .filter(text -> text.matches("[-\\d,.]{1,10}"))
                                .distinct()
                                .count(),
                        axis.toString());
            }
        }
    }

    @Test
    void onlyTheEarlyTotalsAreCut() {
        var rows = new Rows(List.of(Map.of("at", 1970), Map.of("at", 1971)));
        ScopeNotes coverage = new ScopeNotes(1971, 1);
        assertArrayEquals(
                new double[] {1971}, coverage.complete("total.IV", rows).get("at"));
        assertEquals(rows, coverage.complete("recruits", rows));
        assertEquals(rows, new ScopeNotes(Double.NaN, 1).complete("total", rows));
    }
}
