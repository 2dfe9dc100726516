package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishFolder.assertAssumes;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files of fish stocks, and their siblings among the whales', that were once misread without a word or refused without need. */
class FaultyFishTest {
    private static Assessment.Builder model(String fault, String settings) {
        return Faults.model(fault, ("starts=3" + (settings.isEmpty() ? "" : " & " + settings)).split(" & "));
    }

    private static Result check(String fault, String settings) {
        return model(fault, settings).build().check(DEFAULTS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            extra-column-fitted-as-index/total | `` | 1042696
            extra-column-fitted-as-index/ignore-has-no-effect | `` | 1042696
            extra-column-fitted-as-index/s-e | indices.S_E.use=false | 1042696
            fish-tables-ordinary-refused/age-7-and-over | `` | 1042696
            fish-tables-ordinary-refused/comment-after-row | `` | 1042696
            fish-tables-ordinary-refused/frasyr-from-write-csv | `` | 1042696
            fish-tables-ordinary-refused/japanese-ages | `` | 1042696
            fish-tables-ordinary-refused/long-with-cv | `` | 1042696
            fish-tables-ordinary-refused/long-with-cv | index_defaults.cv=file | 1042696
            fish-tables-ordinary-refused/remarks-column | `` | 1042696
            fish-tables-ordinary-refused/seasons | `` | 1042696
            fish-tables-ordinary-refused/source-note | `` | 1042696
            fish-tables-ordinary-refused/total-row | `` | 1042696
            fish-tables-ordinary-refused/years-with-point | `` | 1042696
            fish-unit-scales-everything/frasyr | `` | 1042696e3
            fish-unit-scales-everything/in-tables | `` | 1042696e3
            fleet-number-fitted-as-index/label-1 | `` | 1614790
            index-first-row-eaten/hash-heading | `` | 1614790
            lowestoft-file-names/all-mixed-case | `` | 1093597
            lowestoft-file-names/as-flcore-writes | `` | 1093597
            lowestoft-file-names/as-flcore-writes | lowestoft=s/cod-CANUM.txt | 1093597
            lowestoft-file-names/clean | tables.unit=1000 | 1093597e3
            lowestoft-file-names/clean | lowestoft=false & catches=s/cn.dat & index_values=s/survey.dat & M=s/nm.dat & weights=s/sw.dat & maturity=s/mo.dat & f_before_spawning=s/pf.dat & m_before_spawning=s/pm.dat | 1093597
            lowestoft-file-names/clean | index_values=s/survey.dat | 1093597
            lowestoft-names | `` | 206748
            lowestoft-names | lowestoft=d | 206748
            lowestoft-ordinary-refused/line-2-comment | `` | 1093597
            lowestoft-ordinary-refused/note-ends-survey | `` | 1093597
            lowestoft-ordinary-refused/words-after-years | `` | 1093597
            lowestoft-ordinary-refused/wrapped-rows | `` | 1093597
            lowestoft-ordinary-refused/note-ends-vpa2box | catch_equation=pope | 734.643
            lowestoft-ordinary-refused/vpa2box-wrapped | catch_equation=pope | 734.643
            missing-plus-group-catch | catches=catch-whole.csv | 72164
            """)
    void isReadRightAndInSilence(String fault, String settings, double ssb) {
        assertEquals(List.of(), check(fault, settings).warnings());
        assertEquals(ssb, value(fit(model(fault, settings)), "SSB[last]"), 1e-5 * ssb);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            biomass-index-taken-as-ssb | survey.dat, line 27 & -1 -1 & any biomass | indices.Exploitable_biomass.unit=ssb
            lowestoft-kind-unchecked/landings-as-cn | cn.dat, line & layout 5 | ``
            lowestoft-kind-unchecked/weights-as-cn | cn.dat, line 2 & stock weights | ``
            missing-catch-taken-as-zero | cn.dat, line 23 & any age in 2018 | missing_catch=zero
            missing-catch-taken-as-zero/last-row-zero | cn.dat, line 25 & last_year = 2019 | last_year=2019
            missing-catch-taken-as-zero/plus-group-changes | lines 6-15 & plus group that changes | max_age=5
            missing-catch-taken-as-zero/plus-group-zero | cn.dat, line 25 & 2020 age 6 | missing_catch=fill
            missing-plus-group-catch | line 10, column 6 & 1990 age 5 & too small | first_year=1991
            vpa2box-selectivity-invented/first-year-only | index 3 & none for 2011-2024 | indices.3.selectivity=[0.2,0.6,1,1,1,1]
            vpa2box-selectivity-invented/year-mistyped | index 3 & latest row | indices.3.selectivity=1
            zero-weight-accepted | sw.dat, line 25 & 2020 age 4 | last_year=2019
            """)
    void isRefusedUntilItIsMended(String fault, String words, String mending) {
        assertRefused(() -> check(fault, ""), words.split(" & "));
        if (!mending.isEmpty()) {
            assertEquals(List.of(), check(fault, mending).warnings());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            fish-percent-catches/percent | c.csv, line 2, column 16 & percentage
            index-first-row-eaten/no-heading | i.csv, line 1 & it is data
            heading-unit-ignored/cv-squared | s.csv, line 1, column 4 & a power
            """)
    void isRefused(String fault, String words) {
        assertRefused(() -> model(fault, "").build(), words.split(" & "));
    }

    @ParameterizedTest
    @CsvSource({"man", "x10000", "x10^2"})
    void aPowerOfTenInAHeadingIsApplied(String form) {
        assertEquals(8967.9, value(fit(model("heading-unit-ignored/" + form, "")), "total[2000]"), 0.1);
    }

    @Test
    void aFileInAnotherCaseIsRead() {
        assertEquals(
                0.420565,
                value(fit(model("lowestoft-file-names/one-mixed-case", "reference_points.yield=baranov")), "Fmax"),
                1e-6);
    }

    @Test
    void zeroCatchConfirmsZerosAloneAndAConfirmedGapIsListed() {
        assertRefused(() -> check("missing-plus-group-catch", "zero_catch=1"), "is missing");
        assertAssumes(check("missing-plus-group-catch", "missing_catch=zero"), "1990 age 5", "None were caught");
    }

    /** The truths are those that the files were simulated from. */
    @Test
    void theTruthComesBack() {
        assertEquals(101_998, value(fit(model("next-year-survey-unfished", "")), "SSB[last]"), 1500);
        assertEquals(112_000, value(fit(model("f-floor-caps-numbers", "")), "recruits[last]"), 12_000);
        String merging = "max_age=5 & report=recruits[2005]";
        Result merged = fit(model("missing-catch-taken-as-zero/plus-group-changes", merging));
        // That case is the same stock, with all its ages in every year.
        double recruits =
                value(fit(model("zero-weight-accepted", merging + " & missing_weight=fill")), "recruits[2005]");
        assertEquals(recruits, value(merged, "recruits[2005]"), 0.01 * recruits);
        assertTrue(merged.warnings().stream().noneMatch(warning -> warning.contains("cn.dat")));
    }

    @Test
    void theLinkDoesNotFitAReplacedCatch() {
        double recruits = value(fit(model("link-fits-zero-catch", "")), "recruits[last]");
        assertEquals(112_000, recruits, 20_000);
        assertEquals(recruits, value(fit(model("link-fits-zero-catch", "zero_catch=0.1")), "recruits[last]"), 50);
    }

    @Test
    @Tag("long")
    void aFitLabelsWhatRestsOnDividedWeights(@TempDir Path folder) throws IOException {
        Result fit = model("vpa2box-ssb-unit", "catch_weights=1").build().fit(Minke.DEFAULTS.withFolder(folder));
        String page = Files.readString(folder.resolve("report.html"));
        assertTrue(page.matches("(?s).*Spawning biomass in \\d{4} \\(numbers times weight / 1000\\).*"));
        assertTrue(!fit.json().matches("(?s).*\"weights_divided_by\"[^}]*catch_weights.*"));
        assertEquals(1000, fit.number("weights_divided_by", "weights"));
        assertTrue(!fit(model("vpa2box-ssb-unit", "weights=1")).json().contains("weights_divided_by"));
    }

    @Test
    void checkGivesEachIndexsUnitAndTheScaleOfTheWeights() {
        String read = check("vpa2box-ssb-unit", "").json();
        assertTrue(read.contains("divided by 1000"), read);
        assertTrue(!check("vpa2box-ssb-unit", "weights=1").json().contains("divided by 1000"));
        read = check("biomass-index-taken-as-ssb", "indices.Exploitable_biomass.unit=ssb")
                .json();
        assertTrue(read.matches("(?s).*index Exploitable_biomass\": ?\"[^\"]*spawning biomass.*"), read);
    }

    private static Path copy(String folder, Path to) throws IOException {
        try (var files = Files.list(Faults.FOLDER.resolve(folder))) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
        return to;
    }

    @Test
    void twoCandidatesAnUnreadFileAndTwoStocksAreNamed(@TempDir Path folder) throws IOException {
        copy("lowestoft-file-names/clean/s", folder);
        String here = "lowestoft=" + folder;
        Files.copy(folder.resolve("cn.dat"), folder.resolve("CANUM.TXT"));
        assertTrue(check("lowestoft-names", here)
                .json()
                .contains("cn.dat and CANUM.TXT are each given as catch numbers, and are the same"));
        Files.move(folder.resolve("cw.dat"), folder.resolve("landed weight.dat"));
        assertRefused(() -> check("lowestoft-names", here), "no file is read as catch weights", "landed weight.dat");
        Files.move(folder.resolve("cn.dat"), folder.resolve("cod_cn.dat"));
        Files.move(folder.resolve("CANUM.TXT"), folder.resolve("sole_cn.dat"));
        assertRefused(() -> model("lowestoft-names", here).build(), "several stocks", "cod_cn.dat, sole_cn.dat");
    }

    @ParameterizedTest
    @CsvSource({"weights, cn, catch numbers", "maturity, nm, natural mortality", "M, sw, stock weights"})
    void aFileUnderTheWrongKeyIsNamed(String key, String file, String says) {
        assertRefused(() -> check("lowestoft-file-names/clean", key + "=s/" + file + ".dat"), "line 2", "says " + says);
    }

    private static double ssb(Path folder, String lowestoft) throws IOException {
        Path model = Files.writeString(
                folder.resolve("model.toml"), "model = 'tuned-vpa'\nstarts = 3\nlowestoft = '" + lowestoft + "'");
        Result fit = fit(Assessment.fromFile(model));
        assertEquals(List.of(), fit.warnings());
        return value(fit, "SSB[last]");
    }

    private static void edit(Path file, UnaryOperator<String> change) throws IOException {
        Files.writeString(file, change.apply(Files.readString(file)));
    }

    @Test
    void theFilesMayLieBesideTheModelFileAndHaveYearsNotesAndOddNames(@TempDir Path folder) throws IOException {
        copy("lowestoft-names/d", folder);
        double ssb = ssb(folder, ".");
        assertEquals(ssb, ssb(folder, "SOLECN.DAT"));
        List<String> lines = new ArrayList<>(Files.readAllLines(folder.resolve("SOLECN.DAT")));
        IntStream.range(5, lines.size()).forEach(i -> lines.set(i, (1996 + i) + " " + lines.get(i)));
        lines.add(8, "2004 is preliminary");
        lines.add(1, "A second title");
        Files.write(folder.resolve("SOLECN.DAT"), lines);
        Files.copy(folder.resolve("SOLENM.DAT"), folder.resolve("natmo.txt"));
        edit(folder.resolve("SOLEIND.DAT"), text -> text.replace("SOLENM.DAT", "natmo.txt"));
        assertEquals(ssb, ssb(folder, "SOLEIND.DAT"));
        assertEquals(ssb, ssb(folder, "."));
        edit(
                folder.resolve("SOLETUN.DAT"),
                text -> text + "1 100 200 300 late\nNext\n2001 2002\n1 1 0 0\n1 1\n1 5\n1 6\n");
        assertRefused(() -> ssb(folder, "SOLEIND.DAT"), "a survey's name should stand here");
    }

    @Test
    void aStockTooLargeForMemoryIsRefusedWithItsSize(@TempDir Path folder) throws IOException {
        copy("fish-size-unguarded/largest/s", folder);
        String row = "1" + " 5".repeat(200) + "\n";
        Files.writeString(
                folder.resolve("survey.dat"),
                IntStream.range(0, 25)
                        .mapToObj(n -> "S" + n + "\n2000 2001\n1 1 0 0\n1 200\n" + row + row)
                        .collect(Collectors.joining("", "Surveys\n125\n", "")));
        assertRefused(
                () -> model("fish-size-unguarded/largest", "lowestoft=" + folder)
                        .build(),
                "5000 indices, 200 ages and 1500 years",
                " MB");
    }
}
