package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.model.InputException;

/** In each of these, a few characters among the digits decide a number, an age or a unit. */
class DecoderTest {
    private static final String ROWS = "\n" + "1971,12,345,67\n".repeat(30);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,1,2,3 | UTF-8 UTF-16 x-UTF-16LE-BOM X-UTF-32LE-BOM
            year,1\u20133,4\u20136,7+ | UTF-8 windows-1252
            Captures par \u00e2ge, l\u2019\u00e9t\u00e9 | UTF-8 windows-1252
            1970;1\u00a0234;2\u2019345;3 | UTF-8 windows-1252
            year,catch (\u00d710\u00b3) | UTF-8 windows-1252
            year,catch (\u2019000) | UTF-8 windows-1252
            1970,\u22121,2 | UTF-8
            year,catch (\u5343\u982d) | UTF-8 UTF-16 windows-31j
            \u5358\u4f4d\uff1a\u4e07\u5c3e | UTF-8 windows-31j
            \u5e74,1,2,3 | UTF-8 windows-31j
            \u5e74,1\u6b73,2\u6b73,3\u6b73\u4ee5\u4e0a | UTF-8 windows-31j
            """)
    void aTableIsTheSameInEachEncoding(String line, String encodings) {
        for (String encoding : encodings.split(" ", -1)) {
            assertEquals(
                    line + ROWS, Decoder.decode((line + ROWS).getBytes(Charset.forName(encoding)), "", "t"), encoding);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,1,2,3 | UTF-16LE
            year,1,2,3 | UTF-16BE
            year,1,2,3 | UTF-32BE
            \uff11\uff19\uff17\uff10,\uff11,\uff12,\uff13 | windows-31j
            year,1\uff5e3,4\uff5e6,7+ | windows-31j
            1970,\uff0d1,2 | windows-31j
            """)
    void aWrongGuessIsRefusedUnlessTheTableIsStored(String line, String encoding) {
        byte[] bytes = (line + ROWS).getBytes(Charset.forName(encoding));
        String said = assertThrows(InputException.class, () -> Decoder.decode(bytes, "", "t"))
                .getMessage();
        assertTrue(said.contains("`encoding`"), said);
        assertEquals(line + ROWS, Decoder.decode(bytes, encoding, "t"));
        assertEquals(line + ROWS, new Inputs(null, Map.of("t", bytes)).text("t", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            windows-31j | \u5343\u982d \u5343\u5c3e \u4e07\u5c3e \u4e07\u982d \u767e\u4e07 \u767e\u5c3e \u767e \u5341\u4e07 \u5104\u5c3e \u30c8\u30f3 \uff11\uff10\uff10\uff10 | \u9be8 \u9c2f \u9bd6 \u6355\u7372 \u6f01\u7372 \u5e74 \u9f62 catch
            windows-1252 | \u00d710\u00b3 10\u00b3 \u00d71000 \u00f71000 1\u00a0000 \u2019000 | whalers\u2019s \u201ccod\u201dx Ann\u00e9e \u00e2ge l\u2019an catch
            """)
    void noUnitIsLostInSilence(String encoding, String units, String words) {
        for (String unit : units.split(" ", -1)) {
            for (String word : words.split(" ", -1)) {
                String text = "year," + word + " (" + unit + ")" + ROWS;
                try {
                    assertEquals(text, Decoder.decode(text.getBytes(Charset.forName(encoding)), "", "t"));
                } catch (InputException refused) {
                    assertTrue(refused.getMessage().contains("`encoding`"));
                }
            }
        }
    }

    @Test
    void aTitleThatIsGarbledLeavesTheNumbers() {
        byte[] bytes = ("\u5e74\u9f62\u5225\u6355\u7372" + ROWS).getBytes(Charset.forName("Shift_JIS"));
        assertTrue(Decoder.decode(bytes, "", "t").endsWith(ROWS));
    }

    @Test
    void utf8IsNeverMistaken() {
        var random = new Random(1);
        assertEquals("", Decoder.text(new byte[0]));
        for (int i = 0; i < 2000; i++) {
            String text =
                    "year," + Character.toString(0xa0 + random.nextInt(i % 2 == 0 ? 0x400 : 0x9000)) + ",2\n1971,1,2";
            assertEquals(text, Decoder.decode(text.getBytes(StandardCharsets.UTF_8), "", "t"));
        }
    }
}
