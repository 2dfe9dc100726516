package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.model;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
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

    /** No optimum leads along this branch, but 24 of 64 starts reach it, and it is 2.5 below the fit at an MSYR of 0.125. */
    @Test
    void theTableHasTheAdmittedPointsBelowTheFit() {
        Result profile = STOCK.profile(List.of("MSYR_1plus"), DEFAULTS);
        assertWarns(profile, "points below the fit");
        Map<String, Object> point = profile.table("profile").get(12);
        assertEquals(0.123, (double) point.get("MSYR_1plus"), 0.001);
        assertEquals(-2.45, (double) point.get("rise"), 0.1);
    }

    /** Points below this fit slide to an optimum with recruitment on its floor, and the branch is set aside just short of its limit. */
    @Test
    void aProfileKeepsItsFitBeforeOneThatIsSetAside() {
        Result profile = model("p-stock").scenario("ageing-error").build().profile(List.of("M"), DEFAULTS);
        assertEquals(33.4332, profile.number("objective"), 1e-4);
        assertEquals(0.03354, profile.number("interval", "lower"), 1e-5);
        assertWarns(profile, "The upper limit of M is a point that a fit would set aside");
    }
}
