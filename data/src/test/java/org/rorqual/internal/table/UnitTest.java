package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "Estimate ('000) | 1e3",
                "estimate_000s | 1e3",
                "estimate x1000 | 1e3",
                "estimate in 1000s | 1e3",
                "estimate (1 000) | 1e3",
                "estimate (10\u00b3) | 1e3",
                "estimate (\u5343\u982d) | 1e3",
                "estimate (x10^2) | 1e2",
                "estimate (100s) | 1e2",
                "estimate \u00d710 | 1e1",
                "estimate (x 10,000) | 1e4",
                "estimate (x 10 000) | 1e4",
                "estimate ('0000) | 1e4",
                "estimate (\u4e07\u982d) | 1e4",
                "estimate (tens of thousands) | 1e4",
                "estimate [1e5] | 1e5",
                "estimate (10\u2076) | 1e6",
                "estimate ('000,000) | 1e6",
                "estimate (\u767e\u4e07\u5c3e) | 1e6",
                "estimate in millions | 1e6"
            })
    void anyPowerOfTenIsKnownAndIsNoPartOfTheName(String heading, double factor) {
        assertEquals(factor, Unit.inHeading(heading).plain(1));
        assertEquals("estimate", Labels.word(heading));
    }

    @ParameterizedTest
    @ValueSource(strings = {"N (x 2.5)", "N (x10^-3)", "N (/1000)", "N (per 100)", "N (50s)", "N (dozens)", "N (500)"})
    void anyOtherFactorIsNotPassedOver(String heading) {
        assertSame(Unit.UNKNOWN, Unit.inHeading(heading));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X10",
                "X100",
                "X1971",
                "Estimate (1+)",
                "Estimate (2005)",
                "Estimate\u00b2",
                "Catch 1971/72",
                "Catch (Area 4)",
                "index 10",
                "max 100",
                "The 2000s",
                "About 10 000 were seen",
                "Cells of 10 x 10 km",
                "Catches (100% aged)"
            })
    void otherNumbersAreNoFactors(String words) {
        assertFalse(Unit.inHeading(words).isFactor());
    }
}
