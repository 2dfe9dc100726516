package org.rorqual.internal.future.whale;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rorqual.internal.stock.Survey;

class AreaTotalsTest {
    private static final List<String> AREAS = List.of("a", "b", "c");

    @Test
    void everyTotalHasEachAreaOnceWithinTheYearsAndNoEstimateIsUsedTwice() {
        var random = new Random(3);
        int found = 0;
        for (int repeat = 0; repeat < 200; repeat++) {
            List<Survey> estimates = new ArrayList<>();
            for (int year = 10; year < 40; year++) {
                for (String area : AREAS) {
                    if (random.nextDouble() < 0.3) {
                        estimates.add(new Survey("s", area, year, Math.exp(5 + 2 * random.nextGaussian()), 0.2));
                    }
                }
            }
            int years = random.nextInt(5);
            List<Survey> unused = new ArrayList<>(estimates);
            int last = 0;
            for (Survey total : AreaTotals.of(estimates, AREAS, years)) {
                List<String> names = List.of(total.area().split(" [+] ", -1));
                List<Survey> parts = unused.stream()
                        .filter(each -> names.contains(each.area() + " " + each.year()))
                        .toList();
                unused.removeAll(parts);
                assertEquals(AREAS, parts.stream().map(Survey::area).sorted().toList());
                assertTrue(parts.getLast().year() - parts.getFirst().year() <= years);
                assertEquals(parts.stream().mapToDouble(Survey::estimate).sum(), total.estimate(), 1e-6);
                assertTrue(total.year() >= last);
                last = total.year();
                found++;
            }
        }
        assertTrue(found > 200);
    }
}
