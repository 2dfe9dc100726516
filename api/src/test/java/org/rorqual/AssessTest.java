package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An assessment is the other commands, with a verdict on each. */
class AssessTest {
    private static final Path MODEL = Minke.ROOT.resolve("data/simulated/fish.toml");
    private static final Options QUICK = DEFAULTS.withSeed(5).withProfiles(List.of("SSB[last]"));

    @TempDir
    Path work;

    private static Assessment.Builder fish() {
        return Assessment.fromFile(MODEL).set("starts", "0").set("projection.simulations", "20");
    }

    private static String check(Result result, String name) {
        return result.table("checks").stream()
                .filter(row -> row.get("check").equals(name))
                .map(row -> row.get("verdict") + ": " + row.get("detail"))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void eachPartIsWhatItsCommandGivesAndThePageOpensWithTheChecks() throws IOException {
        Assessment fish = fish().build();
        Result all = fish.assess(4, 2, QUICK.withFolder(work));
        assertEquals(fish.fit(DEFAULTS).table("estimates"), all.table("estimates"));
        assertEquals(
                fish.profile(List.of("SSB[last]"), DEFAULTS.withPoints(9)).table("profile"),
                all.table("profile-1-profile"));
        assertEquals(fish.retrospective(2, DEFAULTS).table("mohns-rho"), all.table("retro-mohns-rho"));
        assertEquals(
                fish.compare(DEFAULTS.withLeaveOneOut(true)).table("comparison"), all.table("left-out-comparison"));
        assertEquals(fish.advise(DEFAULTS.withSeed(5)).table("options"), all.table("advice-options"));
        assertEquals(
                fish.selfTest(4, DEFAULTS.withSeed(5).withInnerReplicates(0)).number("summary", "SSB[last]", "mean"),
                all.number("parts", "selftest", "result", "summary", "SSB[last]", "mean"));
        assertTrue(check(all, "Surveys left out")
                .startsWith("failed: without cpue, SSB[last] is 838,000, over its limit"));
        assertTrue(check(all, "Retrospective").startsWith("passed"));
        String page = Files.readString(work.resolve("report.html"));
        assertTrue(page.indexOf("FAILED") < page.indexOf("class=\"warnings\""));
        assertFalse(page.contains("could not be drawn"));
        for (String part : List.of("", "profile-1-", "retro-", "left-out-", "selftest-", "advice-")) {
            assertTrue(
                    page.split("<section id=\"" + part + "part\">", 2)[1].split("</section>", 2)[0].contains("<svg"),
                    part);
        }

        List<Integer> refitted = new ArrayList<>();
        Result longer = fish.assess(5, 0, QUICK.withFolder(work).withProgress((stage, done, _) -> {
            if (stage.equals("Self-test")) {
                refitted.add(done);
            }
        }));
        assertEquals(List.of(5), refitted);
        assertEquals("skipped: no peels were asked for", check(longer, "Retrospective"));
    }

    @Test
    void theAgesOfOneSurveyAreNotLeftOutSingly() {
        Result all = Assessment.fromFile(MODEL.resolveSibling("fish-lowestoft.toml"))
                .set("projection.simulations", "0")
                .build()
                .assess(0, 0, QUICK);
        assertEquals("skipped: the model has fewer than two surveys", check(all, "Surveys left out"));
    }

    @Test
    void whatAModelRulesOutIsSkippedWithItsReason() {
        Result all = Minke.model("tanaka-i-stock").build().assess(0, 0, DEFAULTS);
        assertTrue(all.usable());
        assertEquals("failed: v2.IV is on a bound", check(all, "Fit"));
        assertTrue(check(all, "Profile of M").startsWith("skipped: 'M' cannot be profiled"));
        assertEquals("skipped: the model file has no [options]", check(all, "Advice"));
    }

    @Test
    void aPartThatBreaksOffFailsAloneAndTheRestIsKept() throws IOException {
        Result all = fish().set("options.rule.f", "'Fbest'").build().assess(2, 1, QUICK.withFolder(work));
        assertTrue(check(all, "Advice").matches("failed: .*Fbest.*"), check(all, "Advice"));
        assertTrue(check(all, "Retrospective").startsWith("passed"));
        assertTrue(Files.readString(work.resolve("report.html")).contains("<section id=\"selftest-part\">"));
    }

    @Test
    void withoutAFitNothingElseRuns() {
        Result all = Assessment.fromFile(MODEL.resolveSibling("depleted-whale.toml"))
                .set("starts", "0")
                .fix("K1", 100)
                .build()
                .assess(9, 2, DEFAULTS);
        assertFalse(all.usable());
        assertEquals("skipped: the fit did not converge", check(all, "Self-test"));
    }

    @Test
    void whatTheUserAsksMustBePossible() {
        assertRefused(() -> fish().build().assess(-1, 0, DEFAULTS), "-n must be 0 or more");
        assertRefused(() -> fish().build().assess(0, 0, DEFAULTS.withProfiles(List.of("SBB"))), "SBB");
    }
}
