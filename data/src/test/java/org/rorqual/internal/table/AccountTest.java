package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.End;
import org.rorqual.internal.model.Message;

/** What no reader claims is doubted, unless it is ordinary prose. Tables have ~ for their line ends. */
class AccountTest {
    private static final Columns.Kind SURVEYS =
            new Columns.Kind(List.of("year"), List.of("estimate", "cv"), List.of("survey"));

    private static Inputs file(String text) {
        return new Inputs(null, Map.of("t", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
    }

    private static List<Doubt> ofCatches(String text) {
        return CatchReader.readYearly(file(text), "t", TableOptions.DEFAULT)
                .account()
                .close();
    }

    private static List<Doubt> ofSurveys(String text) {
        return Columns.read(
                        file(text),
                        "t",
                        TableOptions.DEFAULT,
                        SURVEYS,
                        entry -> List.of(entry.label("survey"), entry.year(), entry.positive("estimate"), entry.cv()))
                .account()
                .close();
    }

    private static void assertOne(List<Doubt> doubts, String words) {
        assertOne(doubts, End.REFUSED, words);
    }

    private static void assertOne(List<Doubt> doubts, End end, String words) {
        assertTrue(
                doubts.size() == 1
                        && doubts.getFirst().end() == end
                        && Message.plain(doubts.getFirst().text()).contains(words),
                doubts::toString);
    }

    @Test
    void aReaderThatForgetsAColumnIsFoundOut() {
        assertOne(
                Columns.read(
                                file("year,estimate,cv~1990,500,0.2~1991,700,0.3"),
                                "t",
                                TableOptions.DEFAULT,
                                SURVEYS,
                                entry -> entry.year() + entry.positive("estimate"))
                        .account()
                        .close(),
                "t, lines 2-3: '0.2' in column 3");
    }

    @Test
    void pointsThatMayAllPartThousandsAreRefused() {
        for (String separator : List.of(";", "\t", " ")) {
            assertOne(
                    ofCatches("year,catch~1971,2.300~1972,12.565".replace(",", separator)),
                    "t, line 2, column 'catch': '2.300' may have a decimal mark");
        }
        assertEquals(List.of(), ofCatches("year,catch~1971,2.300~1972,12.565"));
        assertEquals(List.of(), ofCatches("year;catch~1971;2.300~1972;0.565"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Table 3. Catches of minke whales",
                "Table 3.1 Catches",
                "Source: Smith et al. (2005), J. Cetacean Res. Manage., 7, 123-130",
                "Source: IWC, 2005, 56, 212",
                "Source: a paper,2005",
                "Data from Smith and Jones, 2005",
                "Updated May 12, 2020",
                "Compiled on 12 May 2020",
                "# made 2024-01-05 at 12:30",
                "# version 2.1",
                "Note: thousands of whales were struck and lost",
                "Note: 3 tonnes of meat were sold",
                "Oil was measured in tonnes",
                "Numbers caught (weights are in kg)",
                "# 1 2 3 4 5",
                "Note: in 1995 300 whales were struck and lost",
                "Note: about 12,500 whales were taken in all",
                "Note: the catch of 1995 includes 300 from Norway",
                "Notes: ages 1, 2 and 3 are pooled",
                "Surveys were made in 1990, 1995 and 2000",
                "doi:10.1111/j.1365-2907.2005.00001.x",
                "https://example.org/data/2005/17"
            })
    void ordinaryProseIsQuietAboveAndBelowAnyTable(String words) {
        for (String table : List.of("year,catch~1971,5~1972,8~1973,9", "year catch~1971 5~1972 8~1973 9")) {
            assertEquals(List.of(), ofCatches(words + "~" + table));
            assertEquals(List.of(), ofCatches(table + "~" + words));
        }
        assertEquals(List.of(), ofSurveys("year,estimate,cv,remarks~1971,500,0.2,\"" + words + "\"~" + words));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Ship\t2005\t12500\t0.1",
                "Ship;2005;12500;0.1",
                "2005;Ship;12500",
                "\"Ship,2005,12500,0.1\"",
                "North Atlantic sighting survey 2005 12500 0.1",
                ",,,,Ship,2005,12500,0.1",
            })
    void aRowOutOfItsColumnsIsRefused(String row) {
        String table = "survey,year,estimate,cv~Ship,1990,900,0.2~Ship,1995,950,0.2~Ship,2000,990,0.2";
        assertOne(ofSurveys(table + "~" + row), "t, line 5: left out as a");
        assertOne(ofSurveys(row + "~" + table), "t, line 1: left out as a");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "year,catch,notes~1971,5,200~1972,8,late~1973,9,early | line 2: '200' in column 3",
                "year,catch,notes~1971,5,in thousands~1972,8,late | line 2: this speaks of thousands",
                "year ('000),catch~1971,5 | line 1: this speaks of thousands",
                "# multiply by 2.5~year,catch~1971,5 | line 1: this speaks of a factor",
                "Catches in tonnes~year,catch~1971,5 | line 1: this speaks of weight",
                "year,catch,unit~1971,5,t~1972,6,t | lines 2-3: this speaks of weight",
                "year,catch ('000 t)~1971,5 | line 1, column 2: 'catch ('000 t)' says weight",
                "year,catch_tonnes~1971,5 | says weight",
                "year,catch_t~1971,5 | says weight",
                "year,catch..t.~1971,5 | says weight",
                "year (kg),1,2~1971,5,6 | says weight",
                "year,catch,lost~1971,50,5 | 'lost', holds numbers",
                "year,catch~1971,5~Year not known,5000 | line 3: left out as a note",
                "year,catch~1971,5~Year not known,2000 | line 3: left out as a note",
                "year,catch~1971,5~Estimated from logbooks,450 | line 3: left out as a note",
                "year,catch~1971,5~From old logbooks,45 | line 3: left out as a note",
                "year,catch~1971,5~Unknown:,7 | line 3: left out as a note",
                "year catch~1971 5~1972 6~Date not known 5000 | line 4: left out as a note",
                "year,female,male,rest~1971,5,5,NA~1972,5,5,-~1973,5,5,40 | 'rest', holds numbers and is left out, in line 4",
                "year,catch,season~1971,5,1971/72~1972,6,1985/86 | 'season', holds numbers",
                "year,1,2,Total~1971,1,2,3~1972,3,4,7~Total,4,6,13 | line 4, column 'Total': the total is 13"
            })
    void aNumberOrAUnitAmongWordsIsRefused(String text, String words) {
        assertOne(ofCatches(text), words);
    }

    @ParameterizedTest
    @CsvSource({"lower, 340, 3400", "upper 95%, 740, 74", "SE, 100, 400", "variance, 10000, 100"})
    void aRestatedPrecisionIsChecked(String heading, String right, String wrong) {
        String start = "year,estimate,cv," + heading + "~1990,500,0.2,";
        assertEquals(List.of(), ofSurveys(start + right));
        assertOne(ofSurveys(start + wrong), "t, line 2: column 4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            year,catch~1971,5~#1972,800 | ASSUMED | line 3: left out as a comment
            year,catch ('000)~1971,5 | ASSUMED | multiplied by 1000
            year,1-Mar,4+~1971,5,7 | ASSUMED | read as ages 1-3
            boats,year,1,2~7,1971,1,2~7,1972,3,4 | ASSUMED | 'boats' is not an age
            year,catch,lost~1971,500,2 | ASSUMED | 'lost', holds numbers
            year,catch~1971,5 # 1972 800~1972,9 | HARMLESS | line 2: '# 1972 800'
            Stock number,127~year,catch~1971,5 | HARMLESS | line 1: left out as a title
            year,1,2,3,4~1971,5,6,7,8~Whales aged so far,16400 | HARMLESS | line 3: left out as a note
            year,catch,boats~1971,5,12 | HARMLESS | 'boats', holds numbers
            year,catch,weight (t)~1971,5,120 | HARMLESS | holds numbers
            year,catch,port,berth~1971,5,Oslo,north~1972,5,Oslo,7~1973,5,Oslo,south | HARMLESS | '7' in column 4
            year,1,2,Total~1971,3,4,8 | HARMLESS | the total is 8
            year,1,2,Total~1971,300,400,705 | HARMLESS | the total is 705
            """)
    void anOrdinaryFileIsNotRefused(String text, End end, String words) {
        assertOne(ofCatches(text), end, words);
    }

    @Test
    void onlyARivalToTheEstimatesIsRefused() {
        assertOne(ofSurveys("year,estimate,cv,sightings~1990,500,0.2,40"), End.ASSUMED, "'sightings'");
        assertOne(ofSurveys("year,estimate,cv,corrected~1990,500,0.2,640"), "'corrected'");
        assertOne(ofSurveys("year,n,cv,whales~1990,40,0.2,640"), "is read from 'n'");
    }

    @Test
    void aRowOfMeansIsNoYear() {
        assertEquals(List.of(), ofCatches("year,1,2~1971,5,6~1972,7,8~Mean,6,7~Max.,7,8"));
    }
}
