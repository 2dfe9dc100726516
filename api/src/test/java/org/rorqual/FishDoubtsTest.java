package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.FishFolder.LAST;
import static org.rorqual.FishFolder.WEIGHTS;
import static org.rorqual.FishFolder.assertAssumes;
import static org.rorqual.FishFolder.caught;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;
import static org.rorqual.Minke.fit;
import static org.rorqual.Minke.value;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each doubt about a fish stock's input gives the right answer, or a refusal whose every line settles it. */
class FishDoubtsTest {
    private static final List<String> MAIN = List.of("SSB[last]", "Fbar[last]", "recruits[last]", "F0.1", "F40%");
    private static final String FLR_INDEX = "A stock\n1\nla.dat\n%s\n%s\nsw.dat\nnm.dat\nmo.dat\npf.dat\npm.dat\n%s\n";

    @TempDir
    Path folder;

    private FishFolder tables() {
        return FishFolder.ofTables(folder);
    }

    private FishFolder set() {
        return FishFolder.ofLowestoft(folder);
    }

    private static void assertAlike(Result expected, Result found, double tolerance) {
        MAIN.forEach(name ->
                assertEquals(value(expected, name), value(found, name), tolerance * value(expected, name), name));
    }

    private static FishFolder withCell(Path folder, int year, int age, String text) {
        return FishFolder.ofTables(folder).catches((y, a) -> y == year && a == age ? text : caught(y, a));
    }

    private static FishFolder withColumn(Path folder, String heading, String value) {
        return FishFolder.ofTables(folder)
                .edit(
                        "indices.csv",
                        text -> text.replaceAll("(?m)^(20(\\d\\d),.*)$", "$1," + value)
                                .replace("cpue", "cpue," + heading));
    }

    /** One index under another name, with other keys. */
    private static FishFolder renamed(Path folder, String old, String name, String keys) {
        return FishFolder.ofTables(folder)
                .edit("indices.csv", text -> text.replace(old, name))
                .edit("m.toml", text -> text.replaceFirst(old + " = .*", name + " = { " + keys + " }"));
    }

    /** The four indices under other headings, and without keys. */
    private static FishFolder headed(Path folder, String headings) {
        return FishFolder.ofTables(folder)
                .edit("indices.csv", text -> text.replaceFirst(".*", "year," + headings))
                .edit("m.toml", text -> text.substring(0, text.indexOf("[indices]")));
    }

    private static FishFolder withBiomass(Path folder, String name) {
        return FishFolder.ofLowestoft(folder)
                .edit(
                        "s/survey.dat",
                        text -> text.replace("\n101\n", "\n102\n") + name
                                + "\n2019 2024\n1 1 0.5 0.5\n-1 -1\n1 5\n1 7\n1 6\n1 5.5\n1 6.5\n1 5.2\n");
    }

    /** A long table of the same indices, with a CV of 0.2 but for the last year's. */
    private static FishFolder withCvs(Path folder, String last) {
        return FishFolder.ofTables(folder).edit("indices.csv", text -> {
            List<String[]> rows = text.lines().map(line -> line.split(",")).toList();
            return rows.stream()
                    .skip(1)
                    .flatMap(row -> IntStream.range(1, row.length)
                            .mapToObj(i -> String.join(
                                    ",",
                                    row[0],
                                    rows.getFirst()[i],
                                    row[i],
                                    row[0].equals("2024") && i == 1 ? last : "0.2")))
                    .collect(Collectors.joining("\n", "year,survey,value,cv\n", "\n"));
        });
    }

    private static double share(int year, int age) {
        return caught(year, age)
                / IntStream.rangeClosed(1, 7).mapToDouble(a -> caught(year, a)).sum();
    }

    private static double discarded(int year, int age) {
        return age < 4 ? caught(year, age) / 2 : 0;
    }

    /** Takes words of its message, and how many ways it has. */
    record Spoilt(String words, int ways, Function<Path, FishFolder> stock) {
        @Override
        public String toString() {
            return words;
        }
    }

    static Stream<Spoilt> ambiguous() {
        return Stream.of(
                new Spoilt(
                        "marks a gap",
                        1,
                        folder -> FishFolder.ofTables(folder)
                                .edit("indices.csv", text -> text.replace("2001,195,", "2001,9999,"))),
                new Spoilt("line 31, column 8 & 2024 age 7 & missing_catch", 2, at -> withCell(at, 2024, 7, "NA")),
                new Spoilt("2024 age 1 & missing_catch", 2, at -> withCell(at, 2024, 1, "")),
                new Spoilt("2010 age 4 & missing_catch", 2, at -> withCell(at, 2010, 4, "-1")),
                new Spoilt("2023 age 6 & years around", 2, at -> withCell(at, 2023, 6, "0")),
                new Spoilt("2024 age 4 & years around", 2, at -> withCell(at, 2024, 4, "0")),
                new Spoilt(
                        "catches of 2022 are over 200 times",
                        1,
                        at -> FishFolder.ofTables(at).catches((y, a) -> caught(y, a) * (y == 2022 ? 1000 : 1))),
                new Spoilt(
                        "cn.dat & catches of 1995-1999 are over 200 times",
                        1,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/cn.dat", 2, (y, a) -> caught(y, a) * (y < 2000 ? 1000 : 1))),
                new Spoilt(
                        "weights in 2024 age 1 & one unit",
                        1,
                        at -> FishFolder.ofTables(at)
                                .weights(LAST, (y, a) -> WEIGHTS.get(a - 1) * (y == LAST ? 1000 : 1))),
                new Spoilt(
                        "mo.dat, line 35: maturity in 2024 age 7 is 0",
                        1,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/mo.dat", 6, (y, a) -> a < 3 || (y == LAST && a == 7) ? 0 : 1)),
                new Spoilt(
                        "maturity in 2024 age 3, 2024 age 4",
                        1,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/mo.dat", 6, (y, a) -> a < 3 || y == LAST ? 0 : 1)),
                new Spoilt(
                        "CV of cpue is over 1",
                        1,
                        at -> withColumn(at, "cpue_cv", "$2.5")
                                .edit("indices.csv", text -> text.replaceAll("(?m),0(\\d\\.5)$", ",1$1"))),
                new Spoilt(
                        "a part of the catch & 2024 age 3",
                        2,
                        at -> FishFolder.ofTables(at)
                                .write("discards.csv", "year,1,2,3\n2022,900,800,9000\n2023,900,800,9000\n")
                                .catches((y, a) -> y == LAST && a == 3 ? caught(y, a) / 2 : caught(y, a))
                                .edit(
                                        "m.toml",
                                        text -> text.replace("\"catch.csv\"", "['catch.csv', 'discards.csv']"))),
                new Spoilt(
                        "cn.dat, line 35 & 2024 age 7",
                        2,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/cn.dat", 2, (y, a) -> y == LAST && a == 7 ? -1 : caught(y, a))),
                new Spoilt(
                        "any age in 1997 & missing_catch",
                        2,
                        at -> FishFolder.ofTables(at).catches((y, a) -> y == 1997 ? "NA" : caught(y, a))),
                new Spoilt(
                        "any age in 2024 & last_year = 2023",
                        1,
                        at -> FishFolder.ofTables(at).catches((y, a) -> y == LAST ? 0 : caught(y, a))),
                new Spoilt(
                        "1995-2009 end at age 5 & max_age = 5",
                        2,
                        at -> FishFolder.ofTables(at)
                                .catches((y, a) -> y > 2009 || a < 5
                                        ? caught(y, a)
                                        : a > 5 ? "NA" : caught(y, 5) + caught(y, 6) + caught(y, 7))),
                new Spoilt(
                        "2022 add up to 100",
                        1,
                        at -> FishFolder.ofTables(at)
                                .catches((y, a) -> y == 2022 ? Math.rint(100 * share(y, a)) : caught(y, a))),
                new Spoilt(
                        "cn.dat & 1995-2024 add up to 1",
                        1,
                        at -> FishFolder.ofLowestoft(at).lowestoft("s/cn.dat", 2, FishDoubtsTest::share)),
                new Spoilt(
                        "2010 age 1 & zero_catch = 0.001",
                        2,
                        at -> FishFolder.ofTables(at).catches((y, a) -> y == 2010 && a == 1 ? 0 : caught(y, a) / 1000)),
                new Spoilt(
                        "weights in 2024 age 7 & SSB",
                        2,
                        at -> FishFolder.ofTables(at)
                                .weights(LAST, (y, a) -> y == LAST && a == 7 ? 0 : WEIGHTS.get(a - 1))),
                new Spoilt(
                        "cw.dat, line 35 & yield",
                        2,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/cw.dat", 3, (y, a) -> y == LAST && a == 3 ? 0 : WEIGHTS.get(a - 1))),
                new Spoilt(
                        "pm.dat & m_before_spawning",
                        2,
                        at -> FishFolder.ofLowestoft(at).delete("s/pm.dat")),
                new Spoilt("-1 -1 & cpue.unit", 3, at -> withBiomass(at, "cpue")),
                new Spoilt("'temperature' & use = false", 2, at -> withColumn(at, "temperature", "8.$2")),
                new Spoilt("ages of 1, 2, 3 & as in age1.", 1, at -> headed(at, "1,2,3,4+")),
                new Spoilt("ages of X1, X2 & as in age1.", 1, at -> headed(at, "X1,X2,X3,X4.")),
                new Spoilt(
                        "ages of IBTS_2, IBTS_3 & as in IBTS_age2.", 1, at -> headed(at, "cpue,IBTS_2,IBTS_3,IBTS_4")),
                new Spoilt("ages of 2. & as in age2.", 1, at -> headed(at, "north,2,south,cpue")),
                new Spoilt("logarithms", 2, at -> withColumn(at, "log cpue", "8.$2")),
                new Spoilt(
                        "negative values",
                        2,
                        at -> FishFolder.ofTables(at)
                                .edit("indices.csv", text -> text.replaceAll("(?m)^(200[12]),", "$1,-"))),
                new Spoilt("has CVs & 2024", 1, at -> withCvs(at, "")),
                new Spoilt("ages that the catches lack & [1, 2]", 2, at -> withColumn(at, "age0-2", "8.$2")),
                new Spoilt(
                        "nm.dat and natmor.txt",
                        2,
                        at -> FishFolder.ofLowestoft(at).lowestoft("s/natmor.txt", 5, (_, _) -> 0.3)),
                new Spoilt(
                        "nm.dat and high.dat",
                        2,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/high.dat", 5, (_, _) -> 0.3)
                                .write(
                                        "s/index.txt",
                                        FLR_INDEX
                                                .formatted("cn.dat", "cw.dat", "")
                                                .replace("nm.dat", "high.dat"))),
                new Spoilt(
                        "survey.dat and fleet.dat",
                        3,
                        at -> FishFolder.ofLowestoft(at)
                                .copy("s/survey.dat", "s/fleet.dat")
                                .edit("s/fleet.dat", text -> text.replace("spring", "autumn"))),
                new Spoilt(
                        "no file is read as catch weights & landed.dat",
                        2,
                        at -> FishFolder.ofLowestoft(at)
                                .copy("s/cw.dat", "s/landed.dat")
                                .delete("s/cw.dat")),
                new Spoilt(
                        "cn.dat, line 2 & says stock weights",
                        1,
                        at -> FishFolder.ofLowestoft(at).lowestoft("s/cn.dat", 4, FishFolder::caught)),
                new Spoilt(
                        "thrown.dat has discards",
                        2,
                        at -> FishFolder.ofLowestoft(at).lowestoft("s/thrown.dat", 22, FishDoubtsTest::discarded)),
                new Spoilt(
                        "a part of the catch & 2023 age 3",
                        2,
                        at -> FishFolder.ofLowestoft(at)
                                .lowestoft("s/cn.dat", 2, (y, a) -> caught(y, a) - discarded(y, a))
                                .lowestoft("s/cn_00001.dat", 2, (y, a) -> y == 2023 && a == 3 ? -1 : discarded(y, a))));
    }

    @ParameterizedTest
    @MethodSource("ambiguous")
    void isRefusedAndEachPrintedLineGivesARun(Spoilt spoilt) {
        Path model = spoilt.stock.apply(folder).model();
        String message = Refusals.of(model);
        assertTrue(Arrays.stream(spoilt.words.split(" & ")).allMatch(message::contains), message);
        assertEquals(spoilt.ways, Refusals.instructions(message).size(), message);
        for (String instruction : Refusals.instructions(message)) {
            Assessment settled =
                    Assessment.fromFile(Refusals.pasted(model, instruction)).build();
            assertEquals(List.of(), settled.check(DEFAULTS).warnings(), instruction);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            recruit-survey | recruits  | ages = [1, 1] | is of age 1
            adult-survey   | SSB_index | unit = 'ssb'  | is of spawning biomass
            cpue           | cpue_kg   | unit = 'biomass' | speaks of weight
            """)
    void anIndexIsWhatItsNameSays(String old, String name, String meant, String words) {
        Result stated = fit(renamed(folder, old, name, meant).with());
        Result named = fit(renamed(folder, old, name, "timing = 0").with());
        assertAlike(stated, named, 1e-9);
        assertAssumes(named, words);
    }

    @ParameterizedTest
    @CsvSource({"cpue_cv, 1, false", "CV cpue (%), 100, false", "cpueSE, 1, true"})
    void aWideTablesCvsWeightTheirIndex(String heading, double factor, boolean isError) {
        FishFolder stock = tables().edit(
                        "indices.csv",
                        text -> text.lines()
                                .map(line -> line.split(","))
                                .map(row -> String.join(",", row) + ","
                                        + (row[0].equals("year")
                                                ? heading
                                                : (row[0].compareTo("2020") > 0 ? 0.8 : 0.2)
                                                        * (isError ? Double.parseDouble(row[4]) : factor)))
                                .collect(Collectors.joining("\n")));
        Result wide = fit(stock.with());
        assertAssumes(wide, "cpue are weighted by their CVs");
        stock = withCvs(folder, "0.2").edit("indices.csv", text -> text.replaceAll("(202[1-4],cpue,.*),0.2", "$1,0.8"));
        assertAlike(fit(stock.with()), wide, 1e-5);
        assertNotEquals(value(fit(tables().with()), "SSB[last]"), value(wide, "SSB[last]"), 10_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            weights       | age,weight (g)
            weights       | Stock weights in grams~age,weight
            catch_weights | age,weight_g
            """)
    void weightsAreConvertedToTheUnitOfTheResults(String key, String heading) {
        FishFolder stock = tables().write(
                        "grams.csv", (heading + "~1,200~2,600~3,1300~4,2200~5,3200~6,4100~7,5400").replace('~', '\n'));
        Result grams = fit(stock.with(key + "=grams.csv", "units.weight=kg"));
        assertAlike(fit(stock.with()), grams, 1e-9);
        assertAssumes(grams, key + " are converted from g to kg");
    }

    @Test
    void numberedIndicesRunWhereTheirNamesOrKeysSayWhatTheyAre() {
        assertAlike(
                fit(headed(folder, "a,b,c,d").with()),
                fit(headed(folder, "cpue1,cpue2,cpue3,cpue4").with()),
                1e-9);
        Result keyed = fit(headed(folder, "1,2,3,4")
                .with("indices.1.ages=[1,1]", "indices.2.ages=[2,2]", "indices.3.ages=[3,3]", "indices.4.ages=[4,4]"));
        assertAlike(keyed, fit(headed(folder, "age1,age2,age3,age4").with()), 1e-9);
    }

    @Test
    void aZeroAtTheSecondAgeRuns() {
        assertAssumes(withCell(folder, LAST, 2, "0").with().build().check(DEFAULTS), "a catch is zero", "2024 age 2");
    }

    @Test
    void aLaterMaturityInSomeYearsIsNoDoubt() {
        FishFolder stock = set().lowestoft("s/mo.dat", 6, (y, a) -> a < (y > 2020 ? 4 : 3) ? 0 : 1);
        assertEquals(List.of(), stock.with().build().check(DEFAULTS).assumed());
    }

    @Test
    void allDoubtsAreToldAtOnce() {
        FishFolder stock = withBiomass(folder, "cpue")
                .delete("s/pf.dat", "s/pm.dat")
                .lowestoft("s/cn.dat", 2, (y, a) -> y == LAST && a == 7 ? "NA" : caught(y, a));
        assertRefused(() -> stock.with().build(), "f_before_spawning", "m_before_spawning", "missing_catch", "unit");
    }

    @Test
    void aFilledCatchFollowsItsCohort() {
        double ratio = IntStream.rangeClosed(2021, 2023)
                .mapToDouble(year -> caught(year, 7) / caught(year - 1, 6))
                .average()
                .orElseThrow();
        Result byHand = fit(withCell(folder, LAST, 7, Double.toString(ratio * caught(2023, 6)))
                .with());
        Result filled = fit(withCell(folder, LAST, 7, "NA").with("missing_catch=fill"));
        assertAlike(byHand, filled, 1e-9);
        assertAssumes(filled, "estimated", "2024 age 7");
    }

    @Test
    void aFilledWeightIsThatOfTheNearestYears() {
        Result intact = fit(tables().with());
        FishFolder stock =
                tables().weights(LAST, (y, a) -> y == LAST && a == 7 ? 0 : y == 2010 ? "NA" : WEIGHTS.get(a - 1));
        assertAlike(intact, fit(stock.with("missing_weight=fill")), 1e-9);
    }

    @ParameterizedTest
    @CsvSource({"1996, 1, NA", "2003, 1, NA", "1995, 2, -1", "2010, 1, 0"})
    void aGapThatCannotMatterRuns(int year, int age, String text) {
        Result intact = fit(tables().with());
        Result gap = fit(withCell(folder, year, age, text).with());
        assertAlike(intact, gap, 0.01);
        assertEquals(List.of(), gap.warnings());
        assertEquals(text.equals("0") ? 1 : 0, gap.assumed().size(), gap.assumed()::toString);
    }

    @Test
    void aClosureBeforeTheIndicesBeginLeavesTheFitAsItIs() {
        Result intact = fit(tables().with());
        Result closed = fit(tables().catches((y, a) -> y == 1997 ? -1 : caught(y, a) / (y == 1996 ? 10 : 1))
                .with());
        assertAlike(intact, closed, 1e-6);
        assertAssumes(closed, "1997", "closed fishery");
    }

    @Test
    void theFloorOfFScalesWithTheCatch() {
        FishFolder stock = tables().catches((y, a) -> y == LAST && a == 1 ? 0 : 1000 * caught(y, a));
        Result single = fit(stock.with());
        assertEquals(110e6, value(single, "recruits[last]"), 2e6);
        assertAssumes(single, "2024 age 1", "zero_catch");
        Minke.assertWarns(fit(stock.with("last_f.least=1e-6")), "floor at age 1");
    }

    @ParameterizedTest
    @CsvSource({"age1, recruit-survey", "Age 1, recruit-survey", "IBTS_age2-3, young-survey", "age4+, adult-survey"})
    void aColumnThatIsNamedForItsAgesHasThem(String heading, String was) {
        Result intact = fit(tables().with("index_defaults.timing=0.25"));
        Result named = fit(tables().edit("indices.csv", text -> text.replace(was, heading))
                .edit("m.toml", text -> text.replaceFirst(was + ".*", ""))
                .with("index_defaults.timing=0.25"));
        assertAlike(intact, named, 1e-6);
        assertAssumes(named, "as its name says");
    }

    @Test
    void anIndexThatIsNamedForSpawnersIsOfThem() {
        FishFolder stock = withBiomass(folder, "SSB-eggs");
        Result named = fit(stock.with());
        assertAlike(fit(stock.with("indices.SSB-eggs.unit=ssb")), named, 0);
        assertAssumes(named, "spawning biomass");
    }

    @Test
    void givenCvsAreUsed() {
        FishFolder stock = withCvs(folder, "1");
        Result weighted = fit(stock.with());
        assertAlike(fit(stock.with("index_defaults.cv=file")), weighted, 0);
        assertAssumes(weighted, "weighted by their CVs");
        assertAlike(fit(stock.with("index_defaults.cv=false")), fit(tables().with()), 1e-6);
    }

    @Test
    void aSurveysZerosAreCounted() {
        Result zeros =
                fit(tables().edit("indices.csv", text -> text.replaceAll("(?m)^(202\\d,[^,]*,[^,]*),[^,]*", "$1,0"))
                        .with());
        assertAssumes(zeros, "5 index values", "zero", "adult-survey (2020-2024)");
        assertAssumes(
                fit(set().edit("s/survey.dat", text -> text.replace("635.5", "0"))
                        .with()),
                "survey.dat, line 8",
                "1 index value",
                "spring-2 (2001)");
    }

    @Test
    void aSurveysNameTrimsItsAgesAndYears() {
        Result meant = fit(set().with("indices.spring-5.use=false"));
        assertAlike(meant, fit(set().with("indices.spring.ages=[1,4]")), 0);
        assertAlike(meant, fit(set().with("index_defaults.ages=[1,4]")), 0);
        Result trimmed = fit(set().with("indices.spring.first_year=2002", "indices.spring.last_year=2023"));
        FishFolder cut = set().edit(
                        "s/survey.dat",
                        text -> text.replace("2000 2024", "2002 2023")
                                .replaceFirst("1 1144.4.*\n.*\n", "")
                                .replaceFirst(".*\n$", ""));
        assertAlike(fit(cut.with()), trimmed, 0);
    }

    @Test
    void theFleetsOfASetAddUp() {
        Result whole = fit(set().with());
        FishFolder stock = set().lowestoft("s/cn.dat", 2, (y, a) -> caught(y, a) - discarded(y, a))
                .lowestoft("s/cn_00001.dat", 2, FishDoubtsTest::discarded)
                .lowestoft("s/cw.dat", 3, (_, a) -> WEIGHTS.get(a - 1) * (a < 4 ? 1.5 : 1))
                .lowestoft("s/cw_00001.dat", 3, (_, a) -> a < 4 ? WEIGHTS.get(a - 1) * 0.5 : 0);
        assertAlike(whole, fit(stock.with()), 1e-9);
        assertAssumes(fit(stock.with("lowestoft=s/cn.dat")), "sum of cn.dat and cn_00001.dat");
    }

    /** Takes the names of the landings, the discards, their weights and the whole catch. */
    @ParameterizedTest
    @CsvSource({
        "s, LANUM.txt DISNUM.txt WELAND.txt WEDIS.txt",
        "s/index.txt, LANUM.txt DISNUM.txt WELAND.txt WEDIS.txt",
        "s/index.txt, a.txt b.txt c.txt d.txt",
        "s, LANUM.txt DISNUM.txt WELAND.txt WEDIS.txt CANUM.txt",
        "s/index.txt, LANUM.txt DISNUM.txt WELAND.txt WEDIS.txt CANUM.txt",
        "s/index.txt, a.txt b.txt c.txt d.txt e.txt"
    })
    void theCatchIsTheLandingsAndTheDiscards(String lowestoft, String files) {
        Result whole = fit(set().with());
        List<String> names = List.of(files.split(" "));
        FishFolder stock = set().delete("s/cn.dat", "s/cw.dat")
                .lowestoft("s/" + names.get(0), 2, (y, a) -> caught(y, a) - discarded(y, a))
                .lowestoft("s/" + names.get(1), 22, FishDoubtsTest::discarded)
                .lowestoft("s/" + names.get(2), 3, (_, a) -> WEIGHTS.get(a - 1) * (a < 4 ? 1.5 : 1))
                .lowestoft("s/" + names.get(3), 23, (_, a) -> WEIGHTS.get(a - 1) * 0.5);
        names.stream().skip(4).forEach(name -> stock.lowestoft("s/" + name, 25, FishFolder::caught));
        String rest = names.get(1) + "\n" + String.join("\n", names.subList(3, names.size()));
        Result split = fit(stock.write("s/index.txt", FLR_INDEX.formatted(names.get(0), names.get(2), rest))
                .with("lowestoft=" + lowestoft));
        assertAlike(whole, split, 1e-9);
        assertAssumes(split, "averaged by their numbers");
    }

    @Test
    void discardsThatAnIndexFileListsMustBeThereUnlessTheWholeCatchIs() {
        FishFolder stock = set().copy("s/cn.dat", "s/lanum.dat")
                .write("s/whole.txt", FLR_INDEX.formatted("lanum.dat", "cw.dat", "disnum.dat\ncn.dat"))
                .write("s/split.txt", FLR_INDEX.formatted("lanum.dat", "cw.dat", "disnum.dat"));
        assertAlike(fit(stock.with()), fit(stock.with("lowestoft=s/whole.txt")), 0);
        assertRefused(() -> stock.with("lowestoft=s/split.txt").build(), "line 11", "no file 'disnum.dat'");
    }

    @Test
    void aTableOfWeightsWithoutYearsHoldsInEachYear() {
        FishFolder stock = tables().write("w.csv", "age,weight\n1,0.2\n2,0.6\n3,1.3\n4,2.2\n5,3.2\n6,4.1\n7,5.4\n");
        assertAlike(fit(stock.with()), fit(stock.with("weights=w.csv")), 0);
    }

    @Test
    void aVpa2BoxFileMeansBaranov() {
        Result plain = fit(Faults.model("vpa2box-ssb-unit", "starts=2"));
        assertAlike(fit(Faults.model("vpa2box-ssb-unit", "starts=2", "catch_equation=baranov")), plain, 0);
        assertTrue(plain.assumed().toString().contains("Baranov"));
    }

    @Test
    void theYieldFollowsTheCatchEquationWithOrWithoutAdvice() {
        double plain = value(fit(set().with()), "Fmax");
        assertEquals(plain, value(fit(set().with("recruitment.curve=mean")), "Fmax"));
        assertEquals(plain, value(fit(set().with("reference_points.yield=pope")), "Fmax"));
        assertNotEquals(plain, value(fit(set().with("reference_points.yield=baranov")), "Fmax"), 1e-3);
    }

    @Test
    void aYearThatTheTablesCoverHasItsOwnBiologyInAProjection() {
        String[] asked = {
            "recruitment.curve=mean", "projection.start=fit", "projection.simulations=0", "options.now.f=0.2"
        };
        Result plain = tables().with(asked).build().advise(DEFAULTS);
        FishFolder stock = tables().weights(LAST + 2, (y, a) -> WEIGHTS.get(a - 1) * (y > LAST ? y - LAST + 1 : 1));
        Result later = stock.with(asked).build().advise(DEFAULTS);
        Result averaged = stock.with(asked)
                .set("reference_points.biology_years", "[2024, 2024]")
                .build()
                .advise(DEFAULTS);
        Map.of("now.SSB[2025]", 2, "now.catch[2026]", 3, "now.SSB[2027]", 1).forEach((name, times) -> {
            assertEquals(times, value(later, name) / value(plain, name), 1e-9, name);
            assertEquals(value(plain, name), value(averaged, name), name);
        });
    }

    @ParameterizedTest
    @CsvSource({"0.2 0.3, zero", "0.5 0.6, last"})
    void aLateSurveyAfterTheCatchesMeetsTheLastF(String dates, String meant) {
        FishFolder stock = set().edit(
                        "s/survey.dat",
                        text -> text.replace("2000 2024", "2000 2025").replace("0.2 0.3", dates)
                                + "1 -1 300 200 500 150\n");
        double ssb = value(fit(stock.with()), "SSB[last]");
        for (String rule : List.of("zero", "last")) {
            assertEquals(rule.equals(meant), ssb == value(fit(stock.with("next_year_f=" + rule)), "SSB[last]"));
        }
    }

    @ParameterizedTest
    @CsvSource({"# ASAP VERSION 3.0, an ASAP", "VPA/ADAPT V 3.0, a NOAA VPA"})
    void anotherProgramsFileIsRefusedByItsName(String title, String name) {
        FishFolder stock = tables().write("o/stock.dat", title + "\n# Number of Years\n30\n# First Year\n1995\n");
        for (String key : List.of("lowestoft", "vpa2box", "frasyr", "catches", "index_values")) {
            assertRefused(() -> stock.with(key + "=o/stock.dat").build(), "stock.dat, line 1", name);
        }
        assertRefused(() -> stock.with("lowestoft=o").build(), name);
    }
}
