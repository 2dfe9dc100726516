package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.modelfile.ModelFile;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Inputs;

/** A doubtful table is read right, or refused with lines that settle it. Tables have ~ for their line ends. */
class TableDoubtsTest {
    private static final String WHALES = """
            model = "baleen-ii"
            first_year = 1985
            M = 0.05
            plus_group = 12
            maturity = { age50 = 5, age95 = 7 }
            fleets.boats.catches = "catch.csv"

            [surveys]
            file = "surveys.csv"
            """;

    @TempDir
    private Path folder;

    @BeforeEach
    void copyTheExamples() throws IOException {
        try (Stream<Path> files = Files.list(Minke.ROOT.resolve("data/simulated"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
        write("whales.toml", WHALES);
        write("catch.csv", "year,catch~1990,10~1991,20~1992,30");
        write("surveys.csv", "year,estimate,cv~1995,9000,0.2~2000,9500,0.2");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('~', '\n'));
    }

    private void change(String name, UnaryOperator<String> edit) throws IOException {
        write(name, edit.apply(Files.readString(folder.resolve(name))));
    }

    private static Object data(Path model) {
        return Study.of(new ModelFile(
                        new Inputs(model.getParent(), Map.of()),
                        model.getFileName().toString()))
                .asRead()
                .data();
    }

    /** The model files that a refusal's lines give, each of which must be read. */
    private static List<Path> settled(Path model, String words) {
        String message = Refusals.of(model);
        assertTrue(message.contains(words), message);
        List<Path> all = Refusals.instructions(message).stream()
                .map(line -> Refusals.pasted(model, line))
                .toList();
        assertFalse(all.isEmpty(), message);
        all.forEach(path -> assertEquals(
                List.of(), Assessment.fromFile(path).build().check(DEFAULTS).warnings()));
        return all;
    }

    /** Takes which of the printed lines gives the clean file's data. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            catch.csv | year,catch (t)~1990,10~1991,20~1992,30 | line 1, column 2: 'catch (t)' says weight | 0
            catch.csv | Catches in tonnes~year,catch~1990,10~1991,20~1992,30 | line 1: this speaks of weight | 0
            catch.csv | In thousands~year,catch~1990,0.01~1991,0.02~1992,0.03 | line 1: this speaks of thousands | 0
            catch.csv | year;catch~1990;10.000~1991;20.000~1992;30.000 | '10.000' may have a decimal mark | 1
            catch.csv | year,catch~1990,10~1991,20~1992,30~Year not known,500 | line 5: left out as a note | 0
            catch.csv | year,catch~1990,10~1991,20~1992,30~Total,90 | line 5, column 'catch': the total is 90 | 0
            catch.csv | year,catch,notes~1990,10,500~1991,20,late~1992,30,early | line 2: '500' in column 3 | 0
            catch.csv | year,catch,lost,landed~1990,1,9,10~1991,2,18,20~1992,3,27,30 | 'lost', holds numbers | 2
            surveys.csv | year,n,cv,whales~1995,900,0.2,9000~2000,950,0.2,9500 | is read from 'n' | 1
            surveys.csv | year,estimate,cv,se~1995,9000,0.2,1800~2000,9500,0.2,190 | line 3: column 4, 'se', does not agree | 0
            surveys.csv | year,estimate,cv~1995,9000,2~2000,9500,2 | over 1 in every row | -1
            catch.csv | year,1,2~1990,40,60~1991,25.5,74.5 | adds up to 100 | -1
            """)
    void eachPrintedLineSettlesAWhaleTable(String name, String text, String words, int right) throws IOException {
        Path model = folder.resolve("whales.toml");
        Object clean = data(model);
        write(name, text);
        List<Path> ways = settled(model, words);
        for (int i = 0; i < ways.size(); i++) {
            assertEquals(i == right, clean.equals(data(ways.get(i))), "way " + i);
        }
    }

    @Test
    void aConfirmationCoversItsOwnLinesAlone() throws IOException {
        write("catch.csv", "year,catch~1990,10~1991,20~1992,30~Year not known,500");
        Path confirmed = settled(folder.resolve("whales.toml"), "line 5").getFirst();
        change("catch.csv", text -> text + "~Place not known,700");
        assertTrue(Refusals.of(confirmed).contains("lines 5-6"));
    }

    @Test
    void catchesBetweenTwoFleetsAreTakenOrLeftOutByALine() throws IOException {
        Path model = write("whales.toml", WHALES.replace("fleets.boats.catches = \"catch.csv\"", """
                fleets.early = { catches = "catch.csv", last_year = 1990 }
                fleets.late = { catches = "catch.csv", first_year = 1992 }"""));
        List<Path> ways = settled(model, "the catches of 1991 fall between");
        assertEquals(2, ways.size());
        assertTrue(Files.readString(ways.getFirst()).contains("last_year = 1991"));
    }

    @Test
    void tonnesBecomeWhalesByTheWeightOfOne() throws IOException {
        Object clean = data(folder.resolve("whales.toml"));
        write("catch.csv", "year,catch (t)~1990,250~1991,500~1992,750");
        assertEquals(
                clean,
                data(write("whales.toml", WHALES.replace("\"catch.csv\"", "{ file = \"catch.csv\", unit = 0.04 }"))));
    }

    @Test
    void aFishCatchPrintedInTwoBlocksIsReadWhole() throws IOException {
        Path model = folder.resolve("fish.toml");
        Object clean = data(model);
        List<List<String>> rows = Files.readAllLines(folder.resolve("fish-catch.csv")).stream()
                .map(line -> List.of(line.split(",")))
                .toList();
        write(
                "fish-catch.csv",
                IntStream.of(1, 16)
                        .mapToObj(from -> rows.stream()
                                .map(row -> row.getFirst().equals("age")
                                        ? String.join(" ", row.subList(from, from + 15)) + "~age"
                                        : row.getFirst() + " " + String.join(" ", row.subList(from, from + 15)))
                                .collect(Collectors.joining("~")))
                        .collect(Collectors.joining("~")));
        assertEquals(clean, data(model));
        // Without one of its rows, the first block does not match the second.
        change("fish-catch.csv", text -> text.replaceFirst("\n3 .*", ""));
        assertTrue(Refusals.of(model).contains("a second heading"));
    }

    @Test
    void fishThatTheModelFileCountsInThousandsStayInThousands() throws IOException {
        Path model = folder.resolve("fish.toml");
        Object clean = data(model);
        String table = Files.readString(folder.resolve("fish-catch.csv"));
        write("fish-catch.csv", "Catch numbers at age (thousands)~" + table);
        assertEquals(clean, data(model));
        write("fish-catch.csv", table.replace("age,", "age ('000),"));
        assertEquals(clean, data(model));
        write(
                "fish-catch.csv",
                "age (millions)" + table.substring(3, table.indexOf('\n'))
                        + Pattern.compile(",(\\d+)")
                                .matcher(table.substring(table.indexOf('\n')))
                                .replaceAll(cell -> "," + new BigDecimal(cell.group(1)).movePointLeft(3)));
        assertEquals(clean, data(model));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,boat,a~2005,A,4~2006,A,3~2007,A,5.1~2008,B,4.2~2009,B,6.3~2010,B,5 | parts the years into blocks
            year,survey,value~2001,IBTS,5.1~2002,IBTS,4.2~2003,ibts,6.3~2004,ibts,5 | spell them alike
            year,a,b,Sum~2001,5,1,6~2002,4,2,6~2003,6,3,19 | line 4
            year,a,unit~2001,5.1,fish~2002,4.2,fish~2003,0.006,thousands | line 4: this speaks of thousands
            """)
    void eachPrintedLineSettlesATableOfIndices(String table, String words) throws IOException {
        write("index.csv", table);
        settled(write("plain.toml", """
                model = "tuned-vpa"
                catches = "fish-catch.csv"
                index_values = "index.csv"
                M = 0.2
                weights = 1
                maturity = 1
                objective = "least-squares"
                last_f = { rule = "update", reference_years = [2023, 2023] }
                """), words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ageing-matrix-short-column | true age 5 add up to 0.1
            fish-rows-dropped-quietly/frasyr-in-age-column | f.csv, line 72: '679.5'
            fish-rows-dropped-quietly/lowestoft-late-row | cn.dat, line 21
            sparse-column-dropped-as-words/labelled-row | c.csv, line 23
            survey-row-dropped-as-note/quoted | s.csv, line 7
            survey-row-dropped-as-note/semicolons | s.csv, line 7
            survey-row-dropped-as-note/shifted-right | s.csv, line 7
            survey-row-dropped-as-note/tabs | s.csv, line 7
            thousands-comma-slips-into-notes/comma | c.csv, line 12: '200'
            """)
    void aFileIsRefusedUntilItsLineIsConfirmed(String fault, String words) {
        String message = Refusals.of(Faults.FOLDER.resolve(fault).resolve("model.toml"));
        assertTrue(message.contains(words), message);
        Faults.model(
                        fault,
                        message.substring(message.indexOf("tables.confirmed")).replace(" = ", "="))
                .build();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fish-rows-dropped-quietly/box-commented | s.d1, line 57: left out as a comment
            fish-rows-dropped-quietly/table-commented | i.csv, line 16: left out as a comment
            lowestoft-ordinary-refused/more-columns-than-ages | the file declares fewer numbers to a row
            heading-unit-ignored/man | multiplied by 10000
            """)
    void whatAConventionSettlesIsAssumed(String fault, String words) {
        List<String> assumed = Faults.model(fault).build().check(DEFAULTS).assumed();
        assertTrue(assumed.toString().contains(words), assumed::toString);
    }

    @ParameterizedTest
    @CsvSource({"NA", "dashes"})
    void aSparseColumnMayBeOfUnknownSex(String form) {
        String fault = "sparse-column-dropped-as-words/" + form;
        Minke.assertRefused(() -> Faults.model(fault).build(), "'not sexed', holds numbers", "unknown = \"not sexed\"");
        Faults.model(fault, "tables.columns.unknown=not sexed").build();
    }

    @Test
    void aUnitOnATableWithoutAnimalsIsRefused() {
        Minke.assertRefused(
                () -> Faults.model("fish-unit-scales-everything/clean", "weights={ file = 'w.csv', unit = 1000 }")
                        .build(),
                "weights.unit has no effect");
    }

    @Test
    void rowNumbersAreNoYears() throws IOException {
        write("catch.csv", ",1,2~1,10,20~2,30,40");
        assertTrue(
                Refusals.of(folder.resolve("whales.toml")).contains("line 2, column 1: the years would count from 1"));
    }

    @Test
    void biologyMayBeATableByAgeAlone() throws IOException {
        Path model = folder.resolve("fish.toml");
        Result listed = Minke.fit(Assessment.fromFile(model).set("starts", "1"));
        write(
                "b.csv",
                "age,weight,maturity,M~1,0.2,0,0.2~2,0.6,0.1,0.2~3,1.3,0.5,0.2~4,2.2,0.9,0.2~5,3.2,1,0.2~6,4.1,1,0.2~+gp,5.4,1,0.2");
        Result tabled = Minke.fit(
                Minke.with(Assessment.fromFile(model), "starts=1", "weights=b.csv", "maturity=b.csv", "M=b.csv"));
        for (String name : List.of("SSB[last]", "F40%")) {
            assertEquals(Minke.value(listed, name), Minke.value(tabled, name));
        }
    }
}
