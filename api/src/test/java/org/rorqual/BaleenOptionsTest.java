package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.assertWarns;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** BALEEN II as the IWC uses it, on a small hunted stock. */
class BaleenOptionsTest {
    private static final double[][] SCATTERED = {
        {1980, 5200, 0.1}, {1985, 9900, 0.1}, {1990, 5000, 0.1}, {1995, 12_400, 0.1}, {2000, 8100, 0.1}
    };

    private static Assessment.Builder stock(String... settings) {
        return Faults.model("profile-limit-short", settings);
    }

    private static Assessment.Builder scattered(String... settings) {
        return stock(settings).table("surveys.csv", List.of("year", "estimate", "cv"), SCATTERED);
    }

    @Test
    void aFleetsScaleMultipliesItsCatches() {
        Result doubled = fit(stock("fleets.boats.scale=2", "surveys.scale=2"));
        assertEquals(2 * value(fit(stock()), "K1"), value(doubled, "K1"), 0.01);
    }

    @Test
    void msyrRefersToThePartThatMsyOnNames() {
        Result onAll = fit(stock("msy_on=1+", "density_dependence=1+", "msyr=0.04"));
        assertEquals(0.04, value(onAll, "MSYR_1plus"));
        assertTrue(value(onAll, "MSYR_mature") > 0.04);
    }

    @ParameterizedTest
    @CsvSource({"M, 0.07", "cv_add, 0.2"})
    void fixingAConstantOfTheFileIsSettingIt(String name, double value) {
        Result fixed = fit(stock().fix(name, value));
        assertEquals(fit(stock(name + "=" + value)).number("objective"), fixed.number("objective"), 1e-8);
        assertEquals(value, value(fixed, name));
        assertRefused(() -> stock().fix(name, -1).build(), name, "cannot be fixed at -1");
    }

    @Test
    void anEstimatedCvAddBringsSdsrToOneWhereCvsAreEqual() {
        assertWarns(fit(scattered()), "sdsr", "far above 1", "cv_add");
        Result widened = fit(scattered("cv_add=estimate"));
        assertEquals(1, value(widened, "sdsr"), 1e-6);
        double sd = Math.hypot(0.1, value(widened, "cv_add"));
        assertEquals(5 * (0.5 + Math.log(sd / 0.1)), widened.number("objective"), 1e-6);
    }

    @Test
    @Tag("long")
    void anEstimatedMIsAtLeastAsGoodAsAnyHeld() {
        double free = fit(stock("M=estimate", "births_max=false")).number("objective");
        for (double rate : new double[] {0.01, 0.05, 0.2}) {
            assertTrue(free
                    <= fit(stock("M=estimate", "births_max=false").fix("M", rate))
                                    .number("objective")
                            + 1e-8);
        }
    }

    @Test
    void anExtremeZIsWarnedOf() {
        assertWarns(fit(stock("msyl=0.9")), "z is", "extreme");
    }
}
