package org.rorqual.internal.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mozilla.universalchardet.UniversalDetector;
import org.rorqual.internal.model.InputException;

/** Turns the bytes of a text file into text with Unix line ends. */
public final class Decoder {
    private static final Charset JAPANESE = Charset.forName("windows-31j");
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** In Shift_JIS, what would change a number if it were lost: multiples, tonnes, and full-width digits and signs. */
    private static final Pattern NUMERALS =
            Pattern.compile("[\\u767e\\u5343\\u4e07\\u5104\\uff10-\\uff19\\uff0d\\uff5e]|\\u30c8\\u30f3");

    /** What Western signs beside a digit become in Shift_JIS. */
    private static final Pattern SIGNS = Pattern.compile("[\\uff61-\\uff9f] ?\\d|\\d[\\uff61-\\uff9f]");

    /** A short file is shown to the detector again and again, or its letters would be too few to count. */
    private static final int SAMPLE_BYTES = 1 << 16;

    private Decoder() {}

    /** For a file that states no unit in words, so that a title in an odd encoding does no harm. */
    public static String text(byte[] bytes) {
        return withUnixLines(new String(bytes, detected(bytes)));
    }

    /** Refuses a table that may be misread. */
    static String decode(byte[] bytes, String encoding, String file) {
        Charset charset = encoding.isEmpty() ? detected(bytes) : named(encoding, file);
        InputException.require(
                encoding.isEmpty() ? keepsNumbers(charset, bytes) : fits(charset, bytes),
                file + ": this is not a text file in " + charset.name() + ". Set `encoding` to what it is, such as"
                        + " \"Shift_JIS\" or \"UTF-16LE\", or save it as CSV in UTF-8 or as xlsx");
        return withUnixLines(new String(bytes, charset));
    }

    /** The encoding of a table that a folder or a saved model holds, and to which nobody can add a setting. */
    static String ofStored(byte[] bytes) {
        Charset plain = bytes.length > 1 && bytes[0] == 0 ? bytes[1] == 0 ? UTF_32BE : UTF_16BE : UTF_16LE;
        return Stream.of(detected(bytes), JAPANESE, WESTERN, plain)
                .filter(charset -> fits(charset, bytes) && keepsNumbers(charset, bytes))
                .findFirst()
                .map(Charset::name)
                .orElse("");
    }

    /** The detector is unsure of a table's few letters: it takes some UTF-8 for Korean, and Western dashes for Chinese. */
    private static Charset detected(byte[] bytes) {
        if (fits(UTF_8, bytes)) {
            return UTF_8;
        }
        var detector = new UniversalDetector();
        for (int seen = 0; seen < SAMPLE_BYTES; seen += bytes.length) {
            detector.handleData(bytes);
        }
        detector.dataEnd();
        String name = Objects.toString(detector.getDetectedCharset(), "");
        return name.startsWith("UTF") ? Charset.forName(name) : name.equals("SHIFT_JIS") ? JAPANESE : WESTERN;
    }

    /** A wrong guess may garble a title, which does no harm. */
    private static boolean keepsNumbers(Charset guess, byte[] bytes) {
        if (guess.equals(WESTERN)) {
            return !NUMERALS.matcher(new String(bytes, JAPANESE)).find() && new String(bytes, guess).indexOf('\0') < 0;
        }
        return fits(guess, bytes)
                && !(guess.equals(JAPANESE)
                        && SIGNS.matcher(new String(bytes, guess)).find());
    }

    private static boolean fits(Charset charset, byte[] bytes) {
        try {
            return charset.newDecoder()
                            .decode(ByteBuffer.wrap(bytes))
                            .toString()
                            .indexOf('\0')
                    < 0;
        } catch (CharacterCodingException invalid) {
            return false;
        }
    }

    private static String withUnixLines(String text) {
        return text.replace("\ufeff", "")
                .replace("\u001a", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static Charset named(String encoding, String file) {
        try {
            return Charset.forName(encoding);
        } catch (IllegalArgumentException unknown) {
            throw new InputException(
                    file + ": unknown encoding '" + encoding + "'; try UTF-8, UTF-16, windows-1252 or Shift_JIS");
        }
    }
}
