package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.CatchAtAge;
import org.rorqual.internal.stock.YearlyCatch;

class ReadersTest {
    private static final List<AgeGroup> GROUPS =
            List.of(new AgeGroup(1, 3), new AgeGroup(4, 6), new AgeGroup(7, AgeGroup.OPEN));
    private static final double[][] COUNTS = {{1, 1234, 3}, {0, 5.5, 6}};

    private static CatchAtAge read(byte[] bytes, TableOptions options) {
        return CatchReader.read(new Inputs(null, Map.of("t", bytes)), "t", options)
                .table();
    }

    /** Takes a table with ~ for its line ends. */
    private static CatchAtAge read(String text, TableOptions options) {
        return read(text.replace('~', '\n').getBytes(StandardCharsets.UTF_8), options);
    }

    private static void assertTable(List<AgeGroup> groups, double[][] counts, CatchAtAge table) {
        assertEquals(List.of(1971, groups), List.of(table.firstYear(), table.groups()));
        assertArrayEquals(counts, table.counts());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "year,1-3,4-6,7+~1971,1,1234,3~1972,0,5.5,6",
                "Catch at age, Area IV~# a comment~~SEASON,Age 1-3,Age 4\u20136,Age 7+,Total,~1972/73,0,5.5,6,11.5,~1971/72,1,\"1,234\",3,1238,~Total,1,1239.5,9,1249.5~Source: a paper, 2005",
                "year;1-3;4-6;7+~1971;1;1.234;3~1972;0;5,5;6",
                "\"\",\"year\",\"X1.3\",\"X4.6\",\"X7.\"~\"1\",1971,1,1234,3~\"2\",1972,0,5.5,6",
                "\"year\" \"X1.3\" \"X4.6\" \"X7.\"~\"1\" 1971 1 1234 3~\"2\" 1972 0 5.5 6",
                "1-3 4-6 7+~1971 1 1234 3~1972 0 5.5 6",
                "Year,1972,1971~7+,6,3~4-6,5.5,1234~1-3,0,1",
                "Catch,Age,Year~1,1-3,1971~1234,4-6,1971~3,7+,1971~0,1-3,1972~5.5,4-6,1972~6,7+,1972",
                "year,1-Mar,4-Jun,7+~1971,1,1234,3~1972,0,5.5,6",
                "year,3-Jan,2026-04-06,7+~1971,1,1 234,3~1972,0,5.5,6",
                "year,1-3,4-6,\u22657~1971,1,1234,3 # checked, twice~1972,0,5.5,6# \"sic",
                "Year,Age,,,Total~,1-3,4-6,7 and over,~1971,1,1234,3,1238~1972,0,5.5,6,11.5",
                "Minke whales,1971,1972~year,1-3,4-6,>6~1971,1,1234,3~1972,0,5.5,6",
                "year 1-3 4-6 7+~1971 1 1234 3 # checked~1972 0 5.5 6~Source: a paper of 2005",
                "Year ('000),1-3,4-6,7+~1971,0.001,1.234,0.003~1972,0,0.0055,0.006",
                "year,age,catch~1971,1-3,1~1971,4-6,1234~1971,7+,3~1971,Total,1238~1972,1-3,0~1972,4-6,5.5~1972,7+,6",
                "7+,4-6,1-3,year~3,1234,1,1971~6,5.5,0,1972",
                "year,46082,Apr-06,7+~1971,1,1234,3~1972,0,5.5,6"
            })
    void formsThatPeopleSave(String text) {
        assertTable(GROUPS, COUNTS, read(text, TableOptions.DEFAULT));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "year,1,2~1971,1,~1972,3,4 | line 2, column '2': the value is missing; write 0, or set empty",
                "year,1,2~1971,NA,2 | the value is missing ('NA')",
                "year,1,2~1971,1,2~1971,3,4 | line 3, column 1: the year 1971 is repeated from line 2",
                "year,1-3,3-5~1971,1,2 | 1-3 and 3-5 overlap",
                "year,2,5,8~1971,1,2,3 | set age_labels",
                "year,1,2~1971,1,2~1973,3,4 | lacks 1972",
                "year,1,2~1971,1,2~19x2,3,4 | '19x2' is not a year",
                "year,1,2~1971,1,234,2~1972,3,4 | line 2: the row has 4 cells",
                "year,1,2,3,tons~1971,1,2,3,4 | 'tons' is not an age",
                "year,1,2~1971,1O,2 | '1O' is not a number",
                "year,age,catch~1971,1,5~1971,2,5~1972,1,5 | no row for age 2 in 1972",
                "year,7-9,2012-10-01,13+~1971,1,2,3 | dates made by a spreadsheet",
                "year 1 2 3 Total~1971 1 2 3 6~1972 1   3 4 | line 3: the row lacks a cell",
                "year,1,2~1971,1,2~1927,1,2~1973,3,4 | line 3, column 1: the year 1927 is out of sequence",
                "year,1,2~1971,1,2~year,2,1~1972,3,4 | line 3: this is a second heading",
                "year,1,2~1971,1\u00bd,2 | is not a number",
                "year (%),1,2~1971,40,60 | says percent",
                "year,1,2,3~1971,1,2~1972,3,4,5 | any of its cells may be the lost one",
                "year,1,2 | no data",
                "just words | no heading row"
            })
    void whatIsAmbiguousOrWrongIsRefusedWithItsCause(String text, String cause) {
        assertRefused(() -> read(text, TableOptions.DEFAULT), cause);
    }

    @Test
    void settingsResolveWhatIsAmbiguous() {
        assertTable(
                GROUPS,
                COUNTS,
                read(
                        "year;2;5;9+~1971;1;1,234;3~1972;;5.5;6",
                        new TableOptions(
                                "", "", ".", true, true, false, Map.of(), Set.of(), 0, List.of(), "", _ -> {})));
        assertEquals(
                0,
                read(
                                "year,1,2~1971,1,2~1973,3,4",
                                new TableOptions(
                                        "", "", "", false, false, true, Map.of(), Set.of(), 0, List.of(), "", _ -> {}))
                        .total(1972));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "year,male,female,unknown~1971,1,2,30 | 2 | 30",
                "Year;Catch~1971;30 | 0 | 30",
                "year,1,2,total~1971,10,20,30 | 0 | 30"
            })
    void yearlyCatchesComeBySexWholeOrByAge(String text, double females, double unsexed) {
        var inputs = new Inputs(null, Map.of("t", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
        assertEquals(
                List.of(new YearlyCatch(1971, females, females / 2, unsexed)),
                CatchReader.readYearly(inputs, "t", TableOptions.DEFAULT).table());
    }

    @Test
    void anyMixOfFormsReadsBackExactly() {
        var random = new SplittableRandom(1);
        for (int trial = 0; trial < 400; trial++) {
            int width = random.nextInt(1, 4);
            List<AgeGroup> groups = IntStream.range(0, random.nextInt(2, 9))
                    .mapToObj(g -> new AgeGroup(g * width + 1, (g + 1) * width))
                    .toList();
            double[][] counts = Stream.generate(() -> random.ints(groups.size(), 0, 50_000)
                            .mapToDouble(count -> count / 10.0)
                            .toArray())
                    .limit(random.nextInt(2, 7))
                    .toArray(double[][]::new);
            String separator = List.of(",", ";", "\t", "   ").get(random.nextInt(4));
            String decimal = !separator.equals(",") && random.nextBoolean() ? "," : ".";
            String prefix = List.of("", "age", "X").get(random.nextInt(3));
            boolean seasons = random.nextBoolean();
            IntFunction<String> year = y -> (1971 + y) + (seasons ? "/" + (72 + y) : "");
            BiFunction<Integer, Integer, String> cell = (y, g) -> y < 0
                    ? (g < 0 ? "Year" : prefix + groups.get(g).label())
                    : g < 0 ? year.apply(y) : ("" + counts[y][g]).replace(".", decimal);
            boolean across = random.nextBoolean();
            List<String> lines = IntStream.range(-1, across ? groups.size() : counts.length)
                    .mapToObj(i -> IntStream.range(-1, across ? counts.length : groups.size())
                            .mapToObj(j -> across ? cell.apply(j, i) : cell.apply(i, j))
                            .collect(Collectors.joining(separator)))
                    .collect(Collectors.toCollection(ArrayList::new));
            Collections.shuffle(lines.subList(1, lines.size()), random);
            String encoding = List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252", "Shift_JIS")
                    .get(random.nextInt(5));
            lines.addFirst(encoding.equals("Shift_JIS") ? "\u5e74\u9f62\u5225\u6355\u7372" : "Captures par \u00e2ge");
            String text = String.join(List.of("\n", "\r\n", "\r").get(random.nextInt(3)), lines);
            assertTable(groups, counts, read(text.getBytes(Charset.forName(encoding)), TableOptions.DEFAULT));
        }
    }

    @Test
    void damagedFilesAreReadOrRefusedButNeverCrash() throws IOException {
        var random = new SplittableRandom(2);
        int refused = 0;
        for (byte[] sound : List.of(
                "year,1-3,4-6,7+\n1971,1,1234,3\n1972,0,5.5,6\n".getBytes(StandardCharsets.UTF_8), workbook("Catch"))) {
            for (int trial = 0; trial < 1000; trial++) {
                byte[] bytes =
                        Arrays.copyOf(sound, random.nextBoolean() ? sound.length : random.nextInt(1, sound.length));
                for (int i = 0; i < 3; i++) {
                    bytes[random.nextInt(bytes.length)] = (byte)
                            (random.nextBoolean() ? random.nextInt() : ",;\n\"-+. 09".charAt(random.nextInt(10)));
                }
                try {
                    assertTrue(read(bytes, TableOptions.DEFAULT).counts().length > 0);
                } catch (InputException expected) {
                    refused++;
                }
            }
        }
        assertTrue(refused > 1000);
    }

    /** A sheet of notes, then the table on each named sheet. */
    private static byte[] workbook(String... sheets) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Read me");
            for (String name : sheets) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(2, 1, "year");
                sheet.value(2, 2, "1-3");
                sheet.value(2, 3, java.time.LocalDate.of(2026, 6, 4));
                sheet.value(2, 4, "7+");
                for (int i = 0; i < 8; i++) {
                    sheet.value(3 + i / 4, 1 + i % 4, i % 4 == 0 ? 1971 + (i >> 2) : COUNTS[i / 4][i % 4 - 1]);
                }
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void aWorkbookGivesItsOneTableOrAsksWhich() throws IOException {
        assertTable(GROUPS, COUNTS, read(workbook("Catch"), TableOptions.DEFAULT));
        assertRefused(() -> read(workbook("East", "West"), TableOptions.DEFAULT), "East, West", "`sheet`");
        assertTable(
                GROUPS,
                COUNTS,
                read(
                        workbook("East", "West"),
                        new TableOptions(
                                "west", "", "", false, false, false, Map.of(), Set.of(), 0, List.of(), "", _ -> {})));
    }

    /** A workbook with a sheet of this XML, a shared string with a raised 1, and the styles plain and percent. */
    private static byte[] handMade(String cells, String after) throws IOException {
        return handMade(cells, after, "");
    }

    private static byte[] handMade(String cells, String after, String ofBook) throws IOException {
        Map<String, String> parts = Map.of(
                "_rels/.rels",
                "<R><R Id='a' Type='x/officeDocument' Target='xl/workbook.xml'/></R>",
                "xl/workbook.xml",
                "<w><sheet name='S' id='b'/>" + ofBook + "</w>",
                "xl/_rels/workbook.xml.rels",
                "<R><R Id='b' Target='/s.xml'/><R Type='x/styles' Target='y.xml'/><R Type='x/sharedStrings' Target='t.xml'/></R>",
                "xl/y.xml",
                "<y><cellXfs><xf numFmtId='0'/><xf numFmtId='10'/></cellXfs></y>",
                "xl/t.xml",
                "<t><si><r><t>130</t></r><r><rPr><vertAlign val='superscript'/></rPr><t>1</t></r></si></t>",
                "s.xml",
                "<s><row><c t='str'><v>year</v></c><c t='d'><v>2026-01-03T00:00:00</v></c><c t='str'><v>4+</v></c></row>"
                        + "<row><c><v>1971</v></c>" + cells + "</row>" + after + "</s>");
        var bytes = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(bytes)) {
            for (var part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void aWorksheetIsReadAsItsCellsShow() throws IOException {
        String five = "<c><v>5</v></c>";
        assertTable(
                List.of(new AgeGroup(1, 3), new AgeGroup(4, AgeGroup.OPEN)),
                new double[][] {{5, 7}},
                read(handMade(five + "<c><f>B2+2</f><v>7</v></c>", ""), TableOptions.DEFAULT));
        assertRefused(
                () -> read(handMade(five + "<c t='s'><v>0</v></c>", ""), TableOptions.DEFAULT), "'130^1'", "footnote");
        assertRefused(
                () -> read(handMade(five + "<c s='1'><v>0.024</v></c>", ""), TableOptions.DEFAULT),
                "'2.4%' is a percentage");
        assertRefused(
                () -> read(handMade(five, "<mergeCell ref='B2:C2'/>"), TableOptions.DEFAULT), "would count twice");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "year;1;2~1971;1,234;2 | may have a decimal mark",
                "year,1,2,Total~1971,1,2,5 | line 2, column 'Total': the total is 5, but its parts add up to 3",
                "year,1,2~1971,1,2~1972,3,4~Total,4,9 | line 4, column '2': the total is 9",
                "In thousands~year,1,2~1971,1,2 | line 1: this speaks of thousands",
                "year,1,2~1971,40,60~1972,25.5,74.5 | adds up to 100",
            })
    void aTableThatContradictsItselfIsRefused(String text, String words) {
        var inputs = new Inputs(null, Map.of("t", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)));
        List<String> refusals = Doubt.texts(
                        CatchReader.read(inputs, "t", TableOptions.DEFAULT)
                                .account()
                                .close(),
                        Doubt.End.REFUSED)
                .stream()
                .map(Message::plain)
                .toList();
        assertTrue(refusals.size() == 1 && refusals.getFirst().contains(words), refusals::toString);
    }

    @Test
    void sizesBeyondTheLimitsAreRefused(@TempDir Path folder) throws IOException {
        assertRefused(() -> read("1,".repeat(2_100_000), TableOptions.DEFAULT), "limit of 2000000 cells");
        Files.write(folder.resolve("big.csv"), new byte[Inputs.MOST_BYTES + 1]);
        assertRefused(() -> new Inputs(folder, Map.of()).bytes("big.csv"), "limit of 16 MB");
    }

    @Test
    void textCannotBecomeAFormula() throws IOException {
        Table table = Table.of("t", "=name", "value");
        table.add("-2+3, \"x\"", -1.5);
        var text = new StringWriter();
        Csv.write(table, text);
        assertEquals("'=name,value\n\"'-2+3, \"\"x\"\"\",-1.5\n", text.toString());
    }

    private static void assertRefused(Executable work, String... parts) {
        String message = assertThrows(InputException.class, work).getMessage();
        assertTrue(Arrays.stream(parts).allMatch(message::contains), message);
    }

    @Test
    void aWritersPlaceholderIsNoValueOfAFormula() throws IOException {
        String five = "<c><v>5</v></c>";
        String uncomputed = "<calcPr fullCalcOnLoad='1'/>";
        for (byte[] book : List.of(
                handMade(five + "<c><f>250+350</f><v>0</v></c>", "", uncomputed),
                handMade(five + "<c t='str'><f>250+350</f></c>", ""))) {
            assertRefused(
                    () -> read(book, TableOptions.DEFAULT), "line 2", "'=250+350' is a formula without a stored value");
        }
        assertEquals(
                5,
                read(handMade(five + "<c><f>B2-5</f><v>0</v></c>", ""), TableOptions.DEFAULT)
                        .total(1971));
        assertEquals(
                12,
                read(handMade("<c><v>0</v></c><c><f>5+7</f><v>12</v></c>", "", uncomputed), TableOptions.DEFAULT)
                        .total(1971));
    }

    @Test
    void aWorksheetsTrueNumbersSayNothingOfTheMarksInItsText() throws IOException {
        byte[] book = handMade("<c t='str'><v>2.300</v></c><c><v>5.5</v></c>", "");
        List<Doubt> doubts = CatchReader.read(new Inputs(null, Map.of("t", book)), "t", TableOptions.DEFAULT)
                .account()
                .close();
        assertTrue(Doubt.texts(doubts, Doubt.End.REFUSED).getFirst().contains("'2.300' may have a decimal mark"));
        assertEquals(
                2305.5,
                read(
                                book,
                                new TableOptions(
                                        "", "", ",", false, false, false, Map.of(), Set.of(), 0, List.of(), "",
                                        _ -> {}))
                        .total(1971));
    }
}
