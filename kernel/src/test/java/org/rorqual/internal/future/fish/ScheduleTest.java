package org.rorqual.internal.future.fish;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.fishery.Schedule;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource({
        "16 17 18 19 20, 21 22 23 24 25 26",
        "12 13 14 15 17 18 20, 21 22 23 24 25 26",
        "16 17 18, 21 22 23 24 25 26",
        "15 16 17, ''",
        "9 10 11 12 13 15 17 19, 21 23 25",
        "6 11 16, 21 26",
        "9 12 15 21, 21 24",
        "9 12 15, ''"
    })
    void aSurveyGoesOnAtItsUsualGapUnlessItIsOverdue(String recorded, String future) {
        Schedule schedule = Schedule.of(
                Stream.of(recorded.split(" ", -1)).map(Integer::valueOf).toList());
        assertEquals(
                future,
                String.join(
                        " ",
                        IntStream.rangeClosed(21, 26)
                                .filter(year -> schedule.isRunningIn(20) && schedule.has(year))
                                .mapToObj(Integer::toString)
                                .toList()));
    }
}
