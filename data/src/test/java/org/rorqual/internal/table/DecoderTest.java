package org.rorqual.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In each of these, a few characters among the digits decide a number, an age or a unit. */
class DecoderTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            year,1,2,3 | UTF-8 UTF-16 UTF-16LE UTF-16BE UTF-32BE
            year,1\u20133,4\u20136,7+ | UTF-8 windows-1252
            Captures par \u00e2ge | UTF-8 windows-1252
            1970;1\u00a0234;2\u2019345;3 | UTF-8 windows-1252
            year,catch (\u00d710\u00b3) | UTF-8 windows-1252
            year,catch (\u5343\u982d) | UTF-8 UTF-16LE windows-31j
            \uff11\uff19\uff17\uff10,\uff11,\uff12,\uff13 | UTF-8 windows-31j
            \u5e74,1\u6b73,2\u6b73,3\u6b73\u4ee5\u4e0a | UTF-8 UTF-16LE windows-31j
            year,1\uff5e3,4\uff5e6,7+ | UTF-8 windows-31j
            """)
    void aTableIsTheSameInEachEncoding(String line, String encodings) {
        String text = line + "\n" + "1971,12,345,67\n".repeat(30);
        for (String encoding : encodings.split(" ", -1)) {
            assertEquals(text, Decoder.decode(text.getBytes(Charset.forName(encoding)), "", "t"), encoding);
        }
    }
}
