package org.rorqual.internal.table;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rorqual.internal.model.InputException;

/**
 * Turns the bytes of a text file into text with Unix line ends. A table has too few letters for the statistical detectors of ICU
 * and Tika, which misread its dashes, its thousands marks or its Japanese unit. So this goes by which encodings are valid.
 */
public final class Decoder {
    private static final Pattern JAPANESE = Pattern.compile(
            "[\\p{IsHan}\\p{IsHiragana}\\u30a0-\\u30ff]{2}|[\\u3000-\\u303f\\uff01-\\uff5e\\u2212\\u5e74\\u6708\\u6b73]");

    private Decoder() {}

    /** Takes the name of an encoding, or an empty string to detect it. */
    public static String decode(byte[] bytes, String encoding, String file) {
        Charset charset = encoding.isEmpty() ? detect(bytes) : named(encoding, file);
        String text = strictly(bytes, charset)
                .orElseThrow(() -> new InputException(
                        file + ": the file is not " + charset.name() + " text; set `encoding` to what it is"));
        if (text.indexOf('\0') >= 0) {
            throw new InputException(file + ": this is not a text file; save it as CSV or xlsx");
        }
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

    private static Charset detect(byte[] bytes) {
        if (bytes.length >= 2) {
            int start = (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
            boolean wide = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
            if (start == 0xfffe || start == 0xfeff || start == 0) {
                return start == 0
                        ? StandardCharsets.UTF_32BE
                        : wide && start == 0xfffe ? StandardCharsets.UTF_32LE : StandardCharsets.UTF_16;
            }
        }
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (zeros[0] + zeros[1] > bytes.length / 4) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        if (strictly(bytes, StandardCharsets.UTF_8).isPresent()) {
            return StandardCharsets.UTF_8;
        }
        // Western text rarely forms valid Shift_JIS, and then not runs of Japanese.
        Charset japanese = Charset.forName("windows-31j");
        Charset western = Charset.forName("windows-1252");
        return strictly(bytes, japanese)
                        .filter(text -> JAPANESE.matcher(text).find()
                                || strictly(bytes, western).isEmpty())
                        .isPresent()
                ? japanese
                : western;
    }

    private static Optional<String> strictly(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException invalid) {
            return Optional.empty();
        }
    }
}
