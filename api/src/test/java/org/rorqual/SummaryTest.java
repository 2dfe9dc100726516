package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a fit says besides its estimates. */
class SummaryTest {
    @TempDir
    Path work;

    @Test
    void intervalsAreNormalForRatesAndLognormalForSizesAtAnyLevel() {
        Assessment textbook = Minke.model("area-iv", "calibrate=false").build();
        Result fit = textbook.fit(DEFAULTS.withLevel(0.9));
        assertEquals(
                fit.number("estimates", "M", "value") + 1.644854 * fit.number("estimates", "M", "se"),
                fit.number("estimates", "M", "upper"),
                1e-7);
        String ratio = "recruits[1983]/recruits[1968]";
        assertEquals(
                fit.number("estimates", ratio, "value") / Math.exp(1.644854 * fit.number("estimates", ratio, "cv")),
                fit.number("estimates", ratio, "lower"),
                1e-6);
        assertEquals(textbook.fit(DEFAULTS).table("trajectories"), fit.table("trajectories"));
    }

    @Test
    void theCovariancesGiveTheErrorOfARatio() {
        Result fit = Assessment.fromFile(Minke.ROOT.resolve("data/minke/area-iv.toml"))
                .set("report", "['total[1980]', 'M', 'total[1980]/M']")
                .build()
                .fit(DEFAULTS);
        double covariance = fit.table("covariance").stream()
                .filter(row -> "M".equals(row.get("name")))
                .mapToDouble(row -> (Double) row.get("total[1980]"))
                .sum();
        ToDoubleFunction<String> squared = name -> Math.pow(fit.number("estimates", name, "cv"), 2);
        assertEquals(
                squared.applyAsDouble("total[1980]/M"),
                squared.applyAsDouble("M")
                        + squared.applyAsDouble("total[1980]")
                        - 2
                                * covariance
                                / fit.number("estimates", "M", "value")
                                / fit.number("estimates", "total[1980]", "value"),
                1e-10);
    }

    @Test
    void figuresLeaveOutTotalsThatLackCohortsAndRecruitsOfOtherAges() throws IOException {
        Result compared = Assessment.fromFile(Minke.ROOT.resolve("data/minke/area-iv.toml"))
                .scenario("blocks")
                .build()
                .compare(DEFAULTS.withFolder(work));
        assertEquals(1971, compared.number("scenarios", "0", "totals_from"));
        assertEquals(3, compared.number("scenarios", "1", "step"));
        String page = Files.readString(work.resolve("report.html"));
        assertTrue(page.contains("Years that lack the older cohorts are not drawn.")
                && page.contains("their recruits span other ages: blocks."));
    }
}
