package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.model;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stock whose set-aside optima lie below its fit. The references are from 100 starts at each held value, without a budget. */
@Tag("long")
class PStockTest {
    private static final Assessment STOCK = model("p-stock").build();

    /** At each upper limit those starts found the same set-aside point, and no admitted one under the level. */
    @ParameterizedTest
    @CsvSource({"M, 0.033573, 0.10202", "MSYR_1plus, 0.042613, 0.15684"})
    void theLimitsAreThoseOfTheAdmittedOptima(String name, double lower, double upper) {
        Result profile = STOCK.profile(List.of(name), DEFAULTS);
        assertEquals(lower, profile.number("interval", "lower"), 1e-5);
        assertEquals(upper, profile.number("interval", "upper"), 1e-5);
        assertWarns(profile, "The upper limit of " + name + " is a point that a fit would set aside", "floor");
    }
}
