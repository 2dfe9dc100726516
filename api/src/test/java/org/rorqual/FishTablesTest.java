package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rorqual.FishFolder.assertAssumes;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What counts as an index, and what first_year and max_age make of the data. Tables have ~ for their line ends. */
class FishTablesTest {
    private static final String CATCHES =
            "year,1,2,3,4,5~2001,90,70,40,20,10~2002,80,75,45,30,10~2003,85,60,50,20,20~2004,95,65,40,25,15";
    private static final String INDEX = "year,a~2001,5.1~2002,4.2~2003,6.3~2004,5.4";

    private static Assessment.Builder stock(Map<String, String> tables, String... settings) {
        var builder = Assessment.fromText("""
                model = "tuned-vpa"
                catches = "catches"
                index_values = "index"
                M = 0.2
                weights = 1
                maturity = 1
                starts = 1
                objective = "least-squares"
                last_f = { rule = "update", reference_years = [2003, 2003] }
                """);
        Stream.of(Map.of("catches", CATCHES, "index", INDEX), tables)
                .forEach(each -> each.forEach((name, text) -> {
                    List<List<String>> rows = Stream.of(text.split("~"))
                            .map(line -> List.of(line.split(",", -1)))
                            .toList();
                    builder.table(name, rows.getFirst(), rows.subList(1, rows.size()));
                }));
        return Minke.with(builder, settings);
    }

    private static Result check(String index, String... settings) {
        return stock(Map.of("index", index), settings).build().check(DEFAULTS);
    }

    private static List<String> fitted(Result check) {
        return Pattern.compile("\"index (\\S+)\": ?\"(\\d+) values")
                .matcher(check.json())
                .results()
                .map(found -> found.group(1) + ":" + found.group(2))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,fleet,value~2001,1,5.1~2002,1,4.2~2003,2,6.3~2004,2,5.4 | 1:2 2:2
            year,survey,index~2001,7,5.1~2002,7,4.2~2003,7,6.3 | 7:3
            year,survey,index~2001,3.3,5.1~2002,2.7,4.2~2003,4.1,6.3 | survey:3 index:3
            year,index,cpue~2001,33,5.1~2002,27,4.2~2003,41,6.3 | index:3 cpue:3
            ship,year,catch rate~A,2001,5.1~A,2002,4.2~B,2001,6.3~B,2002,5.4 | A:2 B:2
            year,survey,age,value~2001,S,1,5.1~2002,S,1,4.2~2001,S,2,6.3~2002,S,2,5.4 | S-1:2 S-2:2
            ,2001,2002,2003~North Sea survey,5.1,NA,6.3~b,3,4,5~Total,8.1,4,11.3~Source: a paper | North_Sea_survey:2 b:3
            2001,2002,2003~5.1,4.2,6.3~3,4,5 | 1:3 2:3
            ,year,a,notes~1,2001,5.1,~2,2002,4.2,late~3,2003,6.3, | a:3
            t,11,12~2001,5.1,3~2002,4.2,4~2003,6.3,5 | 11:3 12:3
            year,a,b~,kg per haul,[-]~2001,5.1,3~2002,4.2,4 | a:2 b:2
            year,vessel,cpue~2001,Old,5.1~2002,Old,4.2~2003,New,6.3~2004,New,5.4 | Old:2 New:2
            year,fleet_id,cpue~2001,1,5.1~2002,1,4.2~2003,2,6.3~2004,2,5.4 | 1:2 2:2
            year,survey,cpue~2001,3,5.1~2002,5,4.2~2003,3,6.3~2004,5,5.4 | survey:4 cpue:4
            year,Age (1),cpue~2001,3.1,5.1~2002,5.2,4.2 | Age_1:2 cpue:2
            ,101,102~2001,3.1,5.1~2002,5.2,4.2 | 101:2 102:2
            year,a,unit~2.001e+03,5.1,thousands~2.002e+03,4.2,thousands | a:2
            year,Total~2001,5.1~2002,4.2 | Total:2
            """)
    void anIndexTableOfAnyShapeIsReadInSilence(String table, String indices) {
        Result check = check(table);
        assertEquals(List.of(indices.split(" ")), fitted(check));
        assertEquals(List.of(), check.warnings());
    }

    @ParameterizedTest
    @CsvSource({
        "adultCV, 1",
        "cv_b, 1",
        "Std. error, 1",
        "bSE, 1",
        "upper 95%, 1",
        "hauls, 1",
        "n, 2",
        "high, 2",
        "97.5%, 2",
        "code, 0"
    })
    void aColumnThatIsNoIndexIsLeftOutAloud(String heading, int step) {
        Result check =
                check("year,a," + heading + "~2001,5.1,7~2002,4.2," + (7 + step) + "~2003,6.3," + (7 + 2 * step));
        assertEquals(List.of("a:3"), fitted(check));
        assertAssumes(check, "index, lines 2-4", "is left out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            index,year,a~0,2001,5.1~1,2002,4.2~2,2003,6.3~3,2004,5~4,2005,6 | counts the rows
            year,a,err~,(thousands),(CV %)~2001,5.1,20~2002,4.2,30 | index err is left out
            year,age1,age2~2001,5.1,3~2002,4.2,5 | age2 is of age 2
            """)
    void anIndexTableThatMayMeanSomethingElseIsNamed(String table, String words) {
        assertAssumes(check(table), words);
    }

    @Test
    void aLongTableSaysWhichColumnItsValuesAreIn() {
        assertRefused(() -> check("year,survey,mean,median~2001,A,5.1,5~2002,A,4.2,4"), "line 1", "columns.estimate");
        var table = new StringBuilder("year,age,maturity");
        for (int i = 0; i < 20; i++) {
            table.append("~%d,%d,0.5".formatted(2001 + i / 5, 1 + i % 5));
        }
        assertRefused(() -> stock(Map.of("b", table.toString()), "M=b").build(), "'maturity' would be read as M");
    }

    @Test
    void aConfirmedGapIsNotAskedAboutAgain() {
        assertEquals(
                List.of(),
                stock(Map.of("catches", CATCHES.replace(",75,", ",NA,")), "missing_catch=zero")
                        .build()
                        .check(DEFAULTS)
                        .warnings());
        assertEquals(
                List.of(),
                stock(Map.of("catches", CATCHES.replaceFirst("~2002[^~]*", "")), "tables.missing_years=zero")
                        .build()
                        .check(DEFAULTS)
                        .warnings());
    }

    @Test
    void aColumnThatIndicesDoesNotNameIsRefused() {
        String table = "year,a,purse~2001,5.1,7~2002,4.2,8~2003,6.3,9";
        assertEquals(List.of(), check(table).warnings());
        assertEquals(List.of(), check(table, "indices.a.use=false").warnings());
        assertRefused(() -> check(table, "indices.a.ages=[1, 2]"), "column 3", "does not name 'purse'");
        assertEquals(
                List.of(),
                check(table, "indices.a.ages=[1, 2]", "indices.purse.use=true").warnings());
    }

    @Test
    void anIndexHasItsKeysUnderItsHeadingOrItsName() {
        String table = "year,a,young.survey~2001,5.1,7~2002,4.2,8~2003,6.3,9";
        assertEquals(List.of("a:3", "young_survey:3"), fitted(check(table)));
        assertEquals(List.of("a:3"), fitted(check(table, "indices.young_survey.use=false")));
        assertEquals(List.of("a:3"), fitted(check(table, "indices.\"young.survey\".use=false")));
    }

    private static void assertSameFit(Assessment.Builder expected, Assessment.Builder actual) {
        Result one = Minke.fit(expected);
        Result other = Minke.fit(actual);
        assertEquals(one.number("objective"), other.number("objective"), 1e-10);
        for (String name : List.of("SSB[last]", "F40%")) {
            assertEquals(1, Minke.value(other, name) / Minke.value(one, name), 1e-6, name);
        }
    }

    @Test
    void maxAgeAddsTheCatchesAndAveragesTheBiologyByThem() {
        assertSameFit(
                stock(
                        Map.of(
                                "catches",
                                "year,1,2,3,4+~2001,90,70,40,30~2002,80,75,45,40~2003,85,60,50,40~2004,95,65,40,40",
                                "w",
                                "year,1,2,3,4~2001,1,2,3,6~2002,1,2,3,5.5~2003,1,2,3,7~2004,1,2,3,6.25"),
                        "weights=w",
                        "indices.a={ ages = [2, 4], unit = 'biomass' }"),
                stock(
                        Map.of(),
                        "max_age=4",
                        "weights=[1, 2, 3, 4, 10]",
                        "indices.a={ ages = [2, 5], unit = 'biomass' }"));
        assertAssumes(
                check("age,2001,2002,2003~2,5.1,4.2,6.3~5,3,4,5", "max_age=4"), "index 5 is left out", "above max_age");
        assertRefused(() -> stock(Map.of(), "max_age=4", "plus_group=false").build(), "plus_group cannot be false");
    }

    @Test
    void firstYearDropsEarlierDataInSilence() {
        Assessment.Builder cut = stock(Map.of(), "first_year=2002", "f_ratio={ 2001 = 0.8, 2003 = 1 }");
        assertEquals(List.of(), cut.build().check(DEFAULTS).warnings());
        assertSameFit(
                stock(
                        Map.of(
                                "catches", CATCHES.replaceFirst("~2001[^~]*", ""),
                                "index", INDEX.replaceFirst("~2001[^~]*", "")),
                        "f_ratio={ 2002 = 0.8, 2003 = 1 }"),
                cut);
    }

    @Test
    void biologyMayShareALongTableAndMaturityBeInPercent() {
        var table = new StringBuilder("year,age,weight,maturity (%)");
        for (int i = 0; i < 20; i++) {
            table.append("~%d,%d,%d,%d".formatted(2001 + i / 5, 1 + i % 5, 2 + i % 5, 25 * (i % 5)));
        }
        assertSameFit(
                stock(Map.of(), "weights=[2, 3, 4, 5, 6]", "maturity=[0, 0.25, 0.5, 0.75, 1]"),
                stock(Map.of("b", table.toString()), "weights=b", "maturity=b"));
    }

    @Test
    void aPlusGroupThatChangesToZerosIsRefused() {
        String large = "year,1,2,3,4,5~2001,9e3,7e3,4e3,2e3,1e3~2002,8e3,7e3,4e3,3e3,1e3~2003,8e3,6e3,5e3,2e3,2e3";

        assertRefused(
                () -> stock(Map.of(
                                "catches",
                                large + "~2004,9e3,7e3,4e3,5e3,0~2005,9e3,7e3,4e3,6e3,0~2006,9e3,7e3,4e3,5e3,0"))
                        .build()
                        .check(DEFAULTS),
                "lines 5-7",
                "max_age = 4");
    }
}
