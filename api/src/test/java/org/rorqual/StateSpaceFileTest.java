package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/** The state-space model's keys, and SAM's configuration. Nothing here is fitted. */
class StateSpaceFileTest {
    private static final String DATA = "model = \"state-space\"\nlowestoft = \"s\"\n";
    private static final String SAM = "sam = \"s/model.cfg\"\n";
    private static final String SURVEY = "eggs_and_more\n2010 2015\n1 1 0.3 0.4\n-1 -1\n1 5\n1 6\n1 4\n1 7\n1 6\n1 5\n";

    /** One of everything, with keys that are shared across fleets and over cells that form no rectangle. */
    private static final String EVERYTHING = """
            $minAge 1
            $maxAgePlusGroup 1 0 1 0
            $keyLogFsta
            -1 0 1 2 3 3 2
            -1 -1 -1 -1 -1 -1 -1
            -1 -1 -1 -1 -1 -1 -1
            -1 -1 -1 -1 -1 -1 -1
            $corFlag 1
            $keyLogFpar
            -1 -1 -1 -1 -1 -1 -1
            0 1 2 2 2 -1 -1
            3 1 4 4 -1 -1 -1
            5 -1 -1 -1 -1 -1 -1
            $keyQpow
            -1 -1 -1 -1 -1 -1 -1
            0 -1 -1 -1 -1 -1 -1
            -1 -1 -1 -1 -1 -1 -1
            1 -1 -1 -1 -1 -1 -1
            $keyVarObs
            0 0 0 1 1 1 1
            2 2 2 2 2 2 -1
            3 3 3 3 -1 -1 -1
            2 -1 -1 -1 -1 -1 -1
            $obsCorStruct "AR" "AR" "US" "ID"
            $keyCorObs
            0 0 1 1 1 1
            0 2 2 2 2 -1
            NA NA NA -1 -1 -1
            -1 -1 -1 -1 -1 -1
            $stockRecruitmentModelCode 3
            $constRecBreaks 1999.5 2010
            $noScaledYears 2
            $keyScaledYears 1995 1996
            $keyParScaledYA
            0 0 0 1 1 1 1
            -1 0 0 0 0 0 0
            $keyBiomassTreat -1 -1 -1 5
            $predVarObsLink
            -1 -1 -1 -1 -1 -1 -1
            0 0 0 0 0 0 NA
            -1 -1 -1 -1 NA NA NA
            NA NA NA NA NA NA NA
            $keyXtraSd
            1 2000 2 0
            3 2010 1 0
            3 2011 1 0
            """;

    private final Map<String, byte[]> files = new HashMap<>();

    StateSpaceFileTest() throws IOException {
        try (Stream<Path> paths = Files.list(Minke.ROOT.resolve("data/simulated/noisy"))) {
            for (Path path : paths.toList()) {
                files.put("s/" + path.getFileName(), Files.readAllBytes(path));
            }
        }
    }

    private void edit(String name, UnaryOperator<String> change) {
        files.put(
                name,
                change.apply(new String(files.getOrDefault(name, new byte[0]), StandardCharsets.UTF_8))
                        .getBytes(StandardCharsets.UTF_8));
    }

    private Study study(String keys) {
        edit("m.toml", _ -> DATA + keys);
        return Study.of(new ModelFile(new Inputs(null, files), "m.toml"));
    }

    private List<String> names(String keys) {
        StockModel model = study(keys).formulation().model();
        return IntStream.of(model.fixedEffects())
                .mapToObj(i -> model.parameters().get(i).name())
                .sorted()
                .toList();
    }

    /** The joint density and its gradient near the start, which every setting moves. */
    private double[] density(String keys) {
        return density(study(keys));
    }

    private static double[] density(Study study) {
        var formulation = study.formulation();
        double[] x = formulation.start();
        IntStream.range(0, x.length).forEach(i -> x[i] += 0.05 * Math.sin(i + 1));
        double[] values = new double[x.length + 1];
        values[x.length] = formulation.model().evaluator().objective(x, values);
        assertTrue(Double.isFinite(values[x.length]));
        return values;
    }

    private String refusal(String keys) {
        return assertThrows(InputException.class, () -> study(keys)).getMessage();
    }

    @Test
    void withoutSettingsTheModelIsSamsDefault() {
        assertEquals(
                "atanh_rho_F q.autumn.1 q.autumn.2 q.autumn.3 q.spring.1 q.spring.2 q.spring.3 q.spring.4 q.spring.5"
                        + " sd.autumn.1 sd.catch.1 sd.spring.1 sd_F.1 sd_N.1 sd_N.2",
                String.join(" ", names("")));
        assertEquals(15 + 36 * 13, study("").formulation().start().length);
        edit("s/model.cfg", _ -> "$minAge\n1\n");
        assertArrayEquals(density(""), density(SAM));
    }

    @Test
    void theKeysThatCheckPrintsAreTheSameModel() {
        assertArrayEquals(density(SAM), density(study(SAM).understood().get("native keys")));
        edit("s/survey.dat", text -> text.replace("102", "103") + SURVEY);
        edit("s/model.cfg", _ -> EVERYTHING);
        String pasted = study(SAM).understood().get("native keys");
        assertArrayEquals(density(SAM), density(pasted));
        for (String line : List.of(
                "process.f_ages = [\"1 as none\", 2, 3, \"4, 7\", \"5-6\"]",
                "process.period_ends = [1999, 2010]",
                "fleets.spring.q_ages = [1, \"2 as q1\", \"3-5\", \"6 as none\"]",
                "fleets.catch.scale_years = [\"1995 at 1-3 as scale0\", \"1996 at 2-7 as scale0\", \"1995 at 4-7\"]",
                "fleets.autumn.extra_sd_years = [\"2010-2011 at 1 as extra_sd0\"]",
                "fleets.autumn.plus_group = true",
                "fleets.eggs_and_more.sd_ages = [\"all as sd2\"]")) {
            assertTrue(pasted.lines().anyMatch(line::equals), () -> line + " in\n" + pasted);
        }
        // q, b, SDs of the data, distances, US, scales, link, extra SD, periods, and rho with three process SDs.
        assertEquals(6 + 2 + 4 + 3 + 6 + 2 + 1 + 1 + 3 + 4, names(SAM).size());
    }

    @Test
    void aKeyOverridesTheConfigurationByNameOrNumber() {
        String own = "fleets.2.correlation = \"none\"\nprocess.f_correlation = \"none\"\n";
        double[] overridden = density(SAM + own);
        assertArrayEquals(
                overridden, density(own + study(SAM + own).understood().get("native keys")));
        assertArrayEquals(
                overridden,
                density("sam = { file = \"s/model.cfg\", corFlag = 0, obsCorStruct = [\"ID\", \"ID\", \"ID\"] }"));
        assertNotEquals(density(SAM).length, overridden.length);
    }

    @Test
    void aConfigurationAsPeopleSaveItIsTheCleanOne() {
        double[] clean = density(SAM);
        edit(
                "s/model.cfg",
                text -> "\ufeff" + text.replace("\n", " \t# note\r\n").replace('"', '\'')
                        + "$keyVarLogP\r\n\r\n$fracMixF 0.0");
        assertArrayEquals(clean, density(SAM));
    }

    @Test
    void aSurveyThatIsSwitchedOffKeepsItsRowAndLosesItsParameters() {
        Study whole = study(SAM);
        String off = SAM + "indices.spring.use = false\n";
        assertEquals(
                names(SAM).stream().filter(name -> !name.contains("spring")).toList(), names(off));
        assertArrayEquals(
                study(off).formulation().start(), whole.without("spring").start());
    }

    @Test
    void aConfigurationMayBeOfTheSurveysAndAgesThatAreKept() {
        String cut = SAM + "indices.spring.ages = [1, 5]\n";
        double[] kept = density(cut);
        edit("s/survey.dat", text -> text.replace("102\n", "103\n" + SURVEY));
        edit("s/model.cfg", text -> text.replace("2  2 -1", "2 -1 -1").replace("0  0  0  0  0 -1", "0 0 0 0 -1 -1"));
        assertTrue(refusal(cut).contains("indices.NAME.use = false"));
        String off = cut + "indices.eggs_and_more.use = false\n";
        assertArrayEquals(kept, density(off));
        assertArrayEquals(kept, density(off.replace(SAM, study(off).understood().get("native keys"))));
        assertTrue(refusal(off + "fleets.2.correlation = \"none\"").contains("unknown key 'fleets.2'"));
    }

    @Test
    void anIndexInCatchWeightsNeedsThemInYearsThatLackAges() {
        edit("s/survey.dat", text -> text.replace("102", "103") + SURVEY.replace("2010 2015", "2003 2008"));
        edit(
                "s/cw.dat",
                text -> IntStream.rangeClosed(1990, 2024)
                        .mapToObj(year -> year / 2 == 1002
                                ? "-1 ".repeat(7)
                                : text.lines().toList().getLast())
                        .collect(Collectors.joining("\n", "weights\n1 3\n1990 2024\n1 7\n1\n", "\n")));
        String fishable = "fleets.eggs_and_more.measure = \"fishable\"\n";
        assertTrue(refusal(fishable).contains("zero or missing in 2004-2005"));
        assertNotEquals(last(density("")), last(density(fishable + "missing_weight = \"fill\"")), 1e-3);
    }

    @Test
    void tablesGiveWhatLowestoftFilesDo() {
        double[] filed = density("indices.spring.use = false");
        edit("s/cn.dat", text -> table(text, 5, 1990, "1,2,3,4,5,6,7+").replace("-1", "NA"));
        edit(
                "s/survey.dat",
                text -> table(
                        text.replaceAll("(?m)^1 ", ""), 40, 2003, "autumn_age1,autumn_age2,autumn_age3,autumn_age4"));
        edit("m.toml", _ -> """
                model = "state-space"
                catches = "s/cn.dat"
                index_values = "s/survey.dat"
                indices.autumn.timing = 0.8
                M = 0.2
                weights = [0.15, 0.5, 1.1, 1.9, 2.8, 3.7, 5.0]
                maturity = [0, 0.15, 0.6, 0.95, 1, 1, 1]
                """);
        assertArrayEquals(filed, density(Study.of(new ModelFile(new Inputs(null, files), "m.toml"))), 1e-9);
        edit("s/cn.dat", text -> text.replaceAll("(?m)^200[45],NA.*\n", ""));
        assertArrayEquals(filed, density(Study.of(new ModelFile(new Inputs(null, files), "m.toml"))), 1e-9);
        edit("s/survey.dat", text -> text.replace("autumn_age", ""));
        var numbered = new ModelFile(new Inputs(null, files), "m.toml");
        Minke.assertRefused(() -> Study.of(numbered), "only a number tells of the ages");
    }

    private static String table(String text, int skipped, int firstYear, String heading) {
        List<String> rows = text.lines().skip(skipped).toList();
        return IntStream.range(0, rows.size())
                .mapToObj(i -> (firstYear + i) + "," + rows.get(i).replace(' ', ','))
                .collect(Collectors.joining("\n", "year," + heading + "\n", "\n"));
    }

    @Test
    void anyCatchThatIsNotAboveZeroIsNoObservation() {
        double[] clean = density(SAM);
        edit("s/cn.dat", text -> text.replace("-1 -1 -1 -1 ", "0 -2 NA -0.5 "));
        assertArrayEquals(clean, density(SAM));
    }

    @Test
    void aPeelTakesAYearOffEachFleet() {
        Map<String, String> summary =
                study(SAM).peel(2023, Map.of()).model().facts().summary();
        assertEquals("1990-2023", summary.get("years"));
        assertTrue(summary.get("fleet catch").contains("1990-2003, 2006-2022;"), summary::toString);
        assertTrue(summary.get("fleet spring").contains("1996-2023;"), summary::toString);
        assertTrue(summary.get("fleet autumn").contains("2003-2022;"), summary::toString);
    }

    @Test
    void anAgeThatIsNeverCaughtIsUnfishedByDefault() {
        edit("s/cn.dat", text -> text.replaceAll("(?m)^\\d+( \\d+ \\d+ )", "0$1"));
        assertEquals(15 + 36 * 12, study("").formulation().start().length);
        assertTrue(refusal(SAM).contains("age 1 has no catch above 0"));
    }

    @Test
    void aBiomassSurveyMustSayWhatItMeasures() {
        edit("s/survey.dat", text -> text.replace("102", "103") + SURVEY.replace("eggs_and_more", "cpue"));
        String message = refusal("");
        assertEquals(3, Refusals.instructions(message).size(), message);
        assertEquals(
                3,
                Refusals.instructions(message).stream()
                        .map(way -> density(Refusals.pasted("", way)))
                        .map(values -> values[values.length - 1])
                        .distinct()
                        .count());
    }

    private static double last(double[] values) {
        return values[values.length - 1];
    }

    @Test
    void weightsAndAgeingMatricesReachTheirFleetsAlone() {
        String years = IntStream.rangeClosed(2003, 2024)
                .mapToObj(year -> year + ",1,1,1,1\n")
                .collect(Collectors.joining("", "year,1,2,3,4\n", ""));
        edit("w.csv", _ -> years);
        assertEquals(last(density(SAM)), last(density(SAM + "observation_weights.3 = \"w.csv\"")), 1e-9);
        edit("w.csv", text -> text.replace("2010,1", "2010,4"));
        assertArrayEquals(
                density(SAM + "observation_weights.3 = \"w.csv\""),
                density(SAM + "observation_weights.autumn = \"w.csv\""));
        assertNotEquals(last(density(SAM)), last(density(SAM + "observation_weights.3 = \"w.csv\"")), 1e-3);
        edit("w.csv", text -> text.replace("2010,4", "2010,0"));
        assertTrue(refusal("observation_weights.3 = \"w.csv\"").matches("(?s).*w.csv, line 9.*must be above 0.*"));

        // Half of the oldest are read as 8, and half of the youngest as 0, which both count where they belong.
        edit(
                "a.csv",
                _ -> IntStream.rangeClosed(0, 8)
                        .mapToObj(read -> IntStream.rangeClosed(1, 7)
                                .mapToObj(age -> Math.clamp(read, 1, 7) != age ? "0" : age % 6 == 1 ? "0.5" : "1")
                                .collect(Collectors.joining(",", read + ",", "\n")))
                        .collect(Collectors.joining("", "read,1,2,3,4,5,6,7\n", "")));
        double exact = last(density(SAM));
        assertEquals(exact, last(density(SAM + "ageing_matrix = \"a.csv\"")), 1e-8);
        double all = last(density(SAM + "ageing_cv = 0.2"));
        assertEquals(
                all,
                last(density(
                        SAM + "fleets = { 1.ageing_cv = 0.2, 2.ageing_cv = 0.2, autumn.ageing_cv = { 2003 = 0.2 } }")),
                1e-8);
        double some = last(density(SAM + "fleets.autumn.ageing_cv = { 2003 = 0, 2015 = 0.2 }"));
        assertNotEquals(exact, some, 1e-3);
        assertNotEquals(all, some, 1e-3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            corFlag\\s+2       | corFlag 3                                    | line 16: $corFlag is 3, but this model lacks
            ModelCode\\s+0     | ModelCode 50                                 | $stockRecruitmentModelCode is 50
            "AR"               | "XX"                                         | $obsCorStruct has "XX"
            maxAge\\s+7        | maxAge 6                                     | max_age = 6
            minAge\\s+1        | minAge 0                                     | line 2: $minAge is 0
            (5  5\\n)(.*\\n)   | $1$2$2                                       | If the others are for tags
            \\n 3 5            | ``                                           | $fbarRange has no value
            (5  5\\n) -1       | $1 6                                         | several catch fleets
            3  3  4  4 -1      | 3 3 4 4                                      | line 22: $keyLogFpar has 6 values in this row
            \\n  3  3  4  4 .* | ``                                           | $keyLogFpar has 2 rows, and needs 3
            0  1  2  2  2      | 0 1 2 2 x                                    | line 21: $keyLogFpar has "x"
            0  0  0  0  0 -1   | 0 0 NA 0 0 -1                                | $keyCorObs has no key for the step from age 3 of spring
            2  2  2  2  2  2   | 2 2 2 2 2 -1                                 | $keyVarObs
            \\z                | \\$obsLikelihoodFlag "LN" "ALN" "LN"         | $obsLikelihoodFlag is ALN
            \\z                | \\$fracMixObs 0 0.1 0                        | $fracMixObs is 0.1
            \\z                | \\$initState 1                               | $initState is 1
            \\z                | \\$logNMeanAssumption 0 1                    | $logNMeanAssumption is 1
            \\z                | \\$stockWeightModel 1                        | $stockWeightModel is 1
            \\z                | \\$keyMatureMean 0 1 2 3 4 5 6               | $keyMatureMean is 0
            \\z                | \\$keyLogFPar 1                              | did you mean 'keyLogFpar'
            \\z                | \\$keyBiomassTreat -1 0 -1                   | $keyBiomassTreat is 0 for spring
            \\z                | \\$fixVarToWeight 1                          | observation_weights
            \\z                | \\$noScaledYears 2                           | $noScaledYears is 2
            \\z                | \\$keyXtraSd 4 2000 1 0                      | $keyXtraSd has the row
            \\z                | \\$corFlag 0                                 | $corFlag is given twice
            \\A                | 1 6                                          | line 1: a SAM configuration starts
            """)
    void aConfigurationIsRefusedByName(String pattern, String replacement, String expected) {
        edit("s/model.cfg", text -> text.replaceFirst(pattern, replacement));
        String message = refusal(SAM);
        assertTrue(message.startsWith("s/model.cfg, line ") && message.contains(expected), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            process.f_ages = [1, 2, "3-6"]                         | lacks age 7
            process.f_ages = ["1-4", "4+"]                         | names age 4 more than once
            process.f_sd_ages = ["1-6", 7]                         | must have age 7 in one group
            process.n_sd_ages = ["1 as none", "2+"]                | every age needs one
            fleets.autumn.q_ages = [1, "2-5"]                      | can name only 1-4
            fleets.autumn.q_ages = "one each"                      | must be "each", "all" or a list
            fleets.autum.q_ages = "each"                           | did you mean 'autumn'
            fleets = { 3.q_ages = "each", autumn.b_ages = "all" }  | are the same fleet
            fleets.catch.q_ages = "each"                           | unknown key 'fleets.catch.q_ages'
            fleets.catch.scale_years = [1890]                      | can name only 1990-2025
            fleets.catch.scale_years = ["1995-1999", "1999 at 2"]  | names 1999 more than once
            observation_weights.4 = "w.csv"                        | unknown key
            M_scale = 0                                            | must be "estimate" or a number
            sam.corFlag = 0                                        | must name a SAM configuration file
            """)
    void aBadKeyIsRefusedAtItsLine(String line, String expected) {
        String message = refusal(line);
        assertTrue(message.startsWith("m.toml, line 3: ") && message.contains(expected), message);
    }
}
