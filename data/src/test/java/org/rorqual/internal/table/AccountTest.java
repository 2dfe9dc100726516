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

/** What no reader claims is named, unless it is ordinary prose. Tables have ~ for their line ends. */
class AccountTest {
    private static final Columns.Kind SURVEYS =
            new Columns.Kind(List.of("year"), List.of("estimate", "cv"), List.of("survey"));

    private static Inputs file(String text) {
        return new Inputs(null, Map.of("t", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
    }

    private static List<String> ofCatches(String text) {
        return CatchReader.readYearly(file(text), "t", TableOptions.DEFAULT)
                .account()
                .warnings();
    }

    private static List<String> ofSurveys(String text) {
        return Columns.read(
                        file(text),
                        "t",
                        TableOptions.DEFAULT,
                        SURVEYS,
                        entry -> List.of(entry.label("survey"), entry.year(), entry.positive("estimate"), entry.cv()))
                .account()
                .warnings();
    }

    private static void assertOne(List<String> warnings, String words) {
        assertTrue(warnings.size() == 1 && warnings.getFirst().contains(words), warnings::toString);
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
                        .warnings(),
                "t, lines 2-3: '0.2' in column 3");
    }

    @Test
    void pointsThatMayAllPartThousandsAreNamed() {
        for (String separator : List.of(";", "\t", " ")) {
            assertOne(
                    ofCatches("year,catch~1971,2.300~1972,12.565".replace(",", separator)),
                    "t, line 2, column 'catch': '2.300' and every number with it");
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
                "The ship survey,not known,12500,",
                "Pending:,,12500*,",
                "#Ship,2005,12500,0.1",
                "# 2005: 12500 (cv 0.1)"
            })
    void aRowOutOfItsColumnsIsNamed(String row) {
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
                "year,catch~1971,5 # 1972 800~1972,9 | line 2: '# 1972 800'",
                "year,catch~1971,5~Year not known,5000 | line 3: left out as a note",
                "year,catch~1971,5~Year not known,2000 | line 3: left out as a note",
                "year,catch~1971,5~Estimated from logbooks,450 | line 3: left out as a note",
                "year,catch~1971,5~From old logbooks,45 | line 3: left out as a note",
                "year,catch~1971,5~Unknown:,7 | line 3: left out as a note",
                "year catch~1971 5~1972 6~Date not known 5000 | line 4: left out as a note",
                "year,female,male,rest~1971,5,5,NA~1972,5,5,-~1973,5,5,40 | 'rest', holds numbers and is left out, in line 4",
                "year,catch,season~1971,5,1971/72~1972,6,1985/86 | 'season', holds numbers",
                "year,1,2,Total~1971,1,2,3~1972,3,4,7~Total,4,6,11 | line 4, column 'Total': the total is 11"
            })
    void aNumberAmongWordsIsNamed(String text, String words) {
        assertOne(ofCatches(text), words);
    }

    @ParameterizedTest
    @CsvSource({"lower, 340, 3400", "upper 95%, 740, 74", "SE, 100, 400", "variance, 10000, 100"})
    void aRestatedPrecisionIsChecked(String heading, String right, String wrong) {
        String start = "year,estimate,cv," + heading + "~1990,500,0.2,";
        assertEquals(List.of(), ofSurveys(start + right));
        assertOne(ofSurveys(start + wrong), "t, line 2: column 4");
    }
}
