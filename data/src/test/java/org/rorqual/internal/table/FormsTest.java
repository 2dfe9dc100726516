package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.YearlyCatch;

/** The forms that R, pandas and reports give to tables, which have ~ for their line ends here. */
class FormsTest {
    private static final String SERIES = "Time Series:~Start = 1971 ~End = 1973 ~Frequency = 1 ~";

    private static Inputs file(String text) {
        return new Inputs(null, Map.of("t", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
    }

    private static <T> T unrefused(Read<T> read) {
        assertEquals(List.of(), Doubt.texts(read.account().close(), Doubt.End.REFUSED));
        return read.table();
    }

    private static CatchAtAge assertCatches(String text) {
        CatchAtAge table = unrefused(CatchReader.read(file(text), "t", TableOptions.DEFAULT));
        assertEquals(1971, table.firstYear());
        assertEquals(
                List.of(1, 2, 3), table.groups().stream().map(AgeGroup::first).toList());
        assertEquals(
                "[[11.0, 12.0, 13.0], [21.0, 22.0, 23.0], [31.0, 32.0, 33.0]]", Arrays.deepToString(table.counts()));
        assertEquals(
                new YearlyCatch(1973, 0, 0, 96),
                unrefused(CatchReader.readYearly(file(text), "t", TableOptions.DEFAULT))
                        .getLast());
        assertEquals(
                32,
                AgeReader.read(file(text), "t", TableOptions.DEFAULT, "catches")
                        .table()
                        .at(1973, 2)
                        .value());
        return table;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // reshape
                "\"\",\"year\",\"catch.1\",\"catch.2\",\"catch.3\"~\"1\",1971,11,12,13~\"4\",1972,21,22,23~\"7\",1973,31,32,33",
                "  year catch.1 catch.2 catch.3~1 1971 11 12 13~4 1972 21 22 23~7 1973 31 32 33",
                "age,catch.1971,catch.1972,catch.1973~1,11,21,31~2,12,22,32~3,13,23,33",
                "year,N_age1,N_age2,N_age3~1971,11,12,13~1972,21,22,23~1973,31,32,33",
                ",year,age,catch.1~1971.1,1971,1,11~1972.1,1972,1,21~1973.1,1973,1,31~1971.2,1971,2,12~1972.2,1972,2,22~1973.2,1973,2,32"
                        + "~1971.3,1971,3,13~1972.3,1972,3,23~1973.3,1973,3,33",
                // ts
                SERIES + "      1  2  3~1971 11 12 13~1972 21 22 23~1973 31 32 33",
                ",time,X1,X2,X3~1,1971,11,12,13~2,1972,21,22,23~3,1973,31,32,33",
                ",time(m),m.1,m.2,m.3~1,1971,11,12,13~2,1972,21,22,23~3,1973,31,32,33",
                // pivot_table
                ",catch,catch,catch~age,1,2,3~year,,,~1971,11,12,13~1972,21,22,23~1973,31,32,33",
                ",catch,,~year,1971,1972,1973~age,,,~1,11,21,31~2,12,22,32~3,13,23,33",
                ",sum,sum,sum,sum~,catch,catch,catch,catch~age,1,2,3,All~year,,,,~1971,11,12,13,36~1972,21,22,23,66~1973,31,32,33,96~All,63,66,69,198",
                ",year,catch,catch,catch~age,,1,2,3~0,1971,11,12,13~1,1972,21,22,23~2,1973,31,32,33",
                "     catch~age 1 2 3~year~1971 11 12 13~1972 21 22 23~1973 31 32 33",
                // wrapped
                "  1971 1972~1 11 21~2 12 22~3 13 23~  1973~1 31~2 32~3 33",
                "  1971~1 11~2 12~3 13~  1972 1973~1 21 31~2 22 32~3 23 33",
                "  1971 1972~age~1 11 21~2 12 22~3 13 23~  1973~age~1 31~2 32~3 33",
                "   year~age 1971 1972~1 11 21~2 12 22~3 13 23~   year~age 1973~1 31~2 32~3 33",
                "  year catch.1~1 1971 11~4 1972 21~7 1973 31~  catch.2~1 12~4 22~7 32~  catch.3~1 13~4 23~7 33",
                "Table 1~age,1971,1972~1,11,21~2,12,22~3,13,23~Table 1 (continued)~age,1973~1,31~2,32~3,33",
                // dates
                "year,1,2,3~1971-01-01,11,12,13~1972-01-01,21,22,23~1973-01-01,31,32,33",
                "Date;1;2;3~31.12.1971;11;12;13~31.12.1972;21;22;23~31.12.1973;31;32;33",
                ",1,2,3~1971-07-01 00:00:00,11,12,13~1972-07-01 00:00:00,21,22,23~1973-07-01 00:00:00,31,32,33",
                "age,1/1/1971,1/1/1972,1/1/1973~1,11,21,31~2,12,22,32~3,13,23,33"
            })
    void catchesAtAge(String text) {
        assertCatches(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"+gp", "+GP", "+3", "3+", "plusgroup", "plus", "3+gp", "X.gp"})
    void aPlusGroupFollowsTheOldestAge(String label) {
        for (String text : List.of(
                "year,1,2,%s~1971,11,12,13~1972,21,22,23~1973,31,32,33",
                "1 2 %s~1971 11 12 13~1972 21 22 23~1973 31 32 33",
                "age 1971 1972 1973~1 11 21 31~2 12 22 32~%s 13 23 33",
                "year,age,catch~1971,%1$s,13~1971,1,11~1971,2,12~1972,%1$s,23~1972,1,21~1972,2,22~1973,%1$s,33~1973,1,31~1973,2,32")) {
            assertEquals(
                    AgeGroup.OPEN,
                    assertCatches(text.formatted(label)).groups().getLast().last());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,1971,1972,1973~catch,5,6,7 | 0 | 0 | 7
            1971,1972,1973~5,6,7 | 0 | 0 | 7
            Whales taken~,1971,1972,1973,Total~Area IV,5,6,7,18~Source: a paper | 0 | 0 | 7
            year,1971,1972,1973~catch ('000),5,6,7 | 0 | 0 | 7000
            sex,1971,1972,1973~Males,1,2,3~Females,4,5,6~Total,5,7,9 | 6 | 3 | 0
            year,sex,catch~1971,F,1~1971,M,2~1972,U,9~1973,male,3~1973,female,6~1973,NA,1 | 6 | 3 | 1
            sex,year,n~F,1971,1~F,1972,1~F,1973,6~M,1971,2~M,1972,2~M,1973,3~Total,1973,9 | 6 | 3 | 0
            sex,F,M~year,,~1971,1,2~1972,1,2~1973,6,3 | 6 | 3 | 0
            Time Series:~Start = 1971~End = 1973~Frequency = 1~[1] 5 6~[3] 7 | 0 | 0 | 7
            ,time,x~1,1971,5~2,1972,6~3,1973,7 | 0 | 0 | 7
            date,catch~1971-01-01,5~1972-01-01,6~1973-01-01,7 | 0 | 0 | 7
            """)
    void yearlyCatches(String text, double females, double males, double unsexed) {
        List<YearlyCatch> rows = unrefused(CatchReader.readYearly(file(text), "t", TableOptions.DEFAULT));
        assertEquals(3, rows.size());
        assertEquals(new YearlyCatch(1973, females, males, unsexed), rows.getLast());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            year,1971,1972~catch,5,6~boats,1,2 | line 3: 'boats' is none of catch
            year,sex,catch~1971,F,1~1971,M,2~1972,F,9 | no row for males in 1972
            year,catch_1,catch_2~1971,5,6 | there is no column 'catch'
            year,sex,catch~1971,1,1~1971,2,2 | '1' is no sex
            year,catch~1971-01-01,5~1971-06-01,5~1972-01-01,6 | the year 1971 is repeated
            Time Series:~Start = 1971~End = 1974~Frequency = 1~[1] 5 6 7 | but has 3 values
            Time Series:~Start = 1971~End = 1972~Frequency = 2~[1] 5 6 7 | not of whole years
            age,1971,1972~1,11,21~2,12,22~age,1973~1,31~2,3x | line 6, column '1973': '3x' is not a number
            age,1971,1972~1,11,21~2,12,22~age,1971,1972~1,1,2~2,3,4 | is repeated
            age,1971,1972~1,11,21~2,12,22~3,13,23~age,1973,1974~1,31,41~2,32,42 | a second heading
            """)
    void whatCannotBeToldIsRefused(String text, String cause) {
        String message = assertThrows(
                        InputException.class, () -> CatchReader.readYearly(file(text), "t", TableOptions.DEFAULT))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            weights | age,weight~1,0.2~2,0.5~3+,1
            weights | Age;Mean weight (kg)~1;0,2~2;0,5~+gp;1
            weights | ,age,w~1,1,0.2~2,2,0.5~3,3,1
            maturity | age,weight,maturity (%),M~1,7,20,0.3~2,8,50,0.3~3,9,100,0.3
            M | age,weight,M~3,9,1~2,8,0.5~1,7,0.2
            M | age,1,2,3~weight,7,8,9~M,0.2,0.5,1
            """)
    void biologyByAgeAloneIsTheSameInEveryYear(String key, String text) {
        Read<ByAge> read = AgeReader.read(file(text), "t", TableOptions.DEFAULT, key);
        ByAge table = read.table().inYears(1971, 1972);
        assertEquals(List.of(1971, 1), List.of(table.firstYear(), table.firstAge()));
        assertEquals(
                List.of(0.2, 0.5, 1.0, 0.2, 0.5, 1.0),
                table.all().stream().map(Datum::take).toList());
        unrefused(read);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ,value,value~survey,A,B~year,,~1971,1,2~1972,3,4 | A[]3.0 B[]4.0
            survey,A,,B~age,1,2,1~year,,,~1971,1,2,3~1972,4,5,6 | A-1[1, 1]4.0 A-2[2, 2]5.0 B-1[1, 1]6.0
            Time Series:~Start = 1971~End = 1972~Frequency = 1~  a b~1971 1 2~1972 3 4 | a[]3.0 b[]4.0
            Time Series:~Start = 1971~End = 1972~Frequency = 1~[1] 1.5 2.5 | value[]2.5
            year,survey,age,value~1972,A,1,1~1972,A,+gp,2~1972,B,2,3~1972,B,+gp,4 | A-1[1, 1]1.0 A-2[2, +]2.0 B-2[2, 2]3.0 B-3[3, +]4.0
            date,value.1,value.2~1971-03-15,1,2~1972-03-20,3,4 | value_1[]3.0 value_2[]4.0
            """)
    void indices(String text, String expected) {
        assertEquals(
                expected.replace("+", "" + AgeGroup.OPEN),
                IndexReader.read(file(text), "t", TableOptions.DEFAULT, Set.of()).table().stream()
                        .map(series -> series.name + series.ages + series.value(1972))
                        .collect(Collectors.joining(" ")));
    }
}
