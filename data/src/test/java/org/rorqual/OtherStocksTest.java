package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import org.junit.jupiter.api.Test;

/** Analyses of small stocks whose data are thinner than the minke's, or in other units. */
class OtherStocksTest {
    @Test
    void aStockInThousandsHasTheFitOfOneInAnimals() {
        Result fit = fit(Faults.model("floor-depends-on-units"));
        assertEquals(0.059238, value(fit, "MSYR_1plus"), 1e-6);
        assertEquals(0.145835, value(fit, "M"), 1e-6);
        assertTrue(fit.warnings().stream().noneMatch(warning -> warning.contains("floor")));
    }
}
