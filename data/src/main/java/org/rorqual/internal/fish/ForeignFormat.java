package org.rorqual.internal.fish;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.table.Inputs;

/** The input files of other assessment programs, which are known by their first lines and are not read. */
public enum ForeignFormat {
    ASAP("an ASAP", "(?is)\\W*#\\s*ASAP\\s+VERSION.*|#.*Number of Years\\s+\\d+\\s+#\\s*First Year.*"),
    NOAA_VPA("a NOAA VPA/ADAPT", "(?is)\\W*VPA/ADAPT\\s+V.*");

    private static final int HEADING_BYTES = 1024;

    private final String words;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Pattern start;

    ForeignFormat(String words, String start) {
        this.words = words;
        this.start = Pattern.compile(start);
    }

    /** Refuses such a file by the name of its format, since a reader of another would only stumble over some line. */
    public static void refuse(Inputs inputs, String name) {
        byte[] bytes = inputs.peek(name);
        String heading = new String(bytes, 0, Math.min(bytes.length, HEADING_BYTES), StandardCharsets.UTF_8);
        for (ForeignFormat format : values()) {
            InputException.require(
                    !format.start.matcher(heading).matches(),
                    inputs.display(name) + ", line 1: this is " + format.words + " input file, which cannot be read."
                            + " Give its catches, biology and indices as tables or as Lowestoft files.");
        }
    }
}
