package org.rorqual.internal.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a heading or a title says that its numbers are in. */
enum Unit {
    MILLIONS(
            "millions",
            6,
            "millions?|\\bmio\\b|['\u2019]000[,'\u2019 ]?000s?|[x\u00d7*] ?1[,. ]?000[,. ]?000|10(?:\\^6|\u2076)|\\b1e6|\u767e\u4e07"),
    THOUSANDS(
            "thousands",
            3,
            "thousands?|milliers|tausend|(?<![\\d,.])['\u2019]?000['\u2019]?s?(?!\\d)|(?:[x\u00d7*(\\[_]|\\bin) ?1[,.']?000['\u2019]?s?(?!\\d)|\\b1,?000['\u2019]?s\\b|10(?:\\^3|\u00b3)|\\b1e3|\\(k\\)|\u5343[\u982d\u5c3e]"),
    HUNDREDS("hundreds", 2, "hundreds|['\u2019]00s?(?!\\d)|[x\u00d7] ?100(?![\\d,.])"),
    LOGARITHMS("logarithms", 0, "(?<!\\p{L})(?:ln|log(?:10|e)?)(?!\\p{L}|-normal)"),
    WEIGHT("weight", 0, "\\b(?:tonnes?|tons?|kg|biomass)\\b|[(\\[]m?t[)\\]]"),
    PERCENT("percent", -2, "(?<!\\d ?)%|per ?cent(?:ages?)?|(?<!\\p{L})pct(?!\\p{L})"),
    NONE("", 0, "(?!)");

    final String label;
    private final int exponent;
    private final Pattern pattern;

    Unit(String label, int exponent, String pattern) {
        this.label = label;
        this.exponent = exponent;
        this.pattern = Pattern.compile(pattern);
    }

    static Unit in(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return Numbers.isDigits(text)
                ? NONE
                : Arrays.stream(values())
                        .filter(unit -> unit.pattern.matcher(lower).find())
                        .findFirst()
                        .orElse(NONE);
    }

    /** A heading in lower case, less the words of its unit. */
    static String without(String heading) {
        String lower = heading.toLowerCase(Locale.ROOT);
        Unit unit = in(heading);
        return unit == NONE ? lower : unit.pattern.matcher(lower).replaceAll("").replaceFirst("[ _]in\\W*$", "");
    }

    /** Whether this is a multiple of single animals. */
    boolean isMultiple() {
        return exponent > 0;
    }

    /** A number in this unit as a plain one, with no rounding error from the change. */
    double plain(double number) {
        return exponent == 0
                ? number
                : BigDecimal.valueOf(number).movePointRight(exponent).doubleValue();
    }
}
