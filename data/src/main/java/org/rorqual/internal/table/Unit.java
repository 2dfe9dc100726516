package org.rorqual.internal.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a heading or a title says that its numbers are in. */
final class Unit {
    static final Unit NONE = new Unit("", 0);
    static final Unit LOGARITHMS = new Unit("logarithms", 0);
    static final Unit WEIGHT = new Unit("weight", 0);
    static final Unit PERCENT = new Unit("percent", -2);

    /** A factor that is no power of ten, or that may be meant either way round. */
    static final Unit UNKNOWN = new Unit("a factor", 0);

    private record Wording(Pattern pattern, ToIntFunction<Matcher> exponent, Unit unit) {
        static Wording of(String pattern, Unit unit) {
            return new Wording(Pattern.compile(pattern), _ -> 0, unit);
        }

        static Wording of(String pattern, int exponent) {
            return power(pattern, _ -> exponent);
        }

        static Wording power(String pattern, ToIntFunction<Matcher> exponent) {
            return new Wording(Pattern.compile(pattern), exponent, NONE);
        }
    }

    private static final String RAISED = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079";
    private static final String TIMES = "(?:(?<!\\d ?)(?:[\u00d7*]|(?<!\\p{L})x) ?|(?<=\\p{L})x(?=1,?000))";
    private static final String ZEROS = "((?:[,.'\u2019 ]?0)";
    private static final String END = "(?:['\u2019]?s)?(?![,.]?\\d| ?[%^" + RAISED + "])";
    private static final String HEADS = "[\u982d\u5c3e\u5339\u500b)]";

    private static final String MASS = "(?:(?:kilo)?tonnes?|tons?|kgs?|kilo(?:gram)?s|lbs|pounds)";
    private static final String WEIGHTS = "(?<!\\p{L})(?:" + MASS + "|biomass)(?!\\p{L})|\u30c8\u30f3"
            + "|(?:[(\\[_/]|\\bin |000 ?|(?<=catch)[ .]|(?<=catch)\\.\\.)[mk]?t(?=[)\\].]|$)";
    private static final Pattern ANY_WEIGHT = Pattern.compile(WEIGHTS);

    /** "Catches in tonnes" or "Unit: t", and not "3 tonnes were lost". */
    private static final Pattern ALL_WEIGHTS =
            Pattern.compile("(?:^|[(\\[]|\\bin |\\bunits?:? |'?000s? |thousands? )(?:of )?(?:metric )?(?:" + MASS
                    + "|[mk]?t(?=[)\\]]|\\.?$))(?!\\p{L})");

    private static final Pattern OF_TABLE = Pattern.compile(
            "catch|landing|removal|abundance|estimate|unit|values|figures|^\\W*(?:in )?(?:metric )?\\p{L}+\\W*$");
    private static final Pattern COUNTED =
            Pattern.compile("\\b(?:numbers?|individuals|animals|weights? at age|mean weights?|weights (?:are )?in)\\b");

    /** "Thousands of whales were lost" states no unit. */
    private static final Pattern MANY = Pattern.compile(
            "(?<!\\bin |[(\\[]|units?: )\\b(?:(?:tens|hundreds) of )?(?:dozens|hundreds|thousands|millions) of(?=(?: \\p{L}+){2})"
                    + "|\\b(?:\\d[\\d.,]*|a|two|three|several|few) (?:thousand|million)\\b");

    /** The first that is found counts. */
    private static final List<Wording> WORDINGS = List.of(
            Wording.of(
                    "10 ?(?:(?:\\^|\\*\\*) ?\\(?-|\u207b)|\\b1e-\\d|\\bdozens\\b|\\bmultiply by \\d"
                            + "|\\b(?:multiplied|divided?|scaled) by 1(?:[, ]?0)+(?![.\\d%])",
                    UNKNOWN),
            Wording.power(
                    "(?:" + TIMES + ")?(?:(?<![\\d.])10 ?(?:\\^|\\*\\*) ?\\+?|(?<![\\d.])1e\\+?0?)([1-9])(?!\\d)",
                    found -> Integer.parseInt(found.group(1))),
            Wording.power(
                    "(?:" + TIMES + ")?(?<![\\d.])10([" + RAISED.substring(1) + "])",
                    found -> RAISED.indexOf(found.group(1))),
            Wording.of("billions?", 9),
            Wording.of("\u5104" + HEADS, 8),
            Wording.of("\u5343\u4e07", 7),
            Wording.of("millions?|\\bmio\\b|\u767e\u4e07", 6),
            Wording.of("hundred(?:s of)? thousands?|\u5341\u4e07", 5),
            Wording.of("\\bten(?:s of)? thousands?|(?<!\\d)\u4e07" + HEADS, 4),
            Wording.power(TIMES + "1" + ZEROS + "+)" + END, Unit::zeros),
            Wording.power("(?:[(\\[_]|\\bin |\\bunits? of )1" + ZEROS + "{3,})" + END, Unit::zeros),
            Wording.power("(?:[(\\[]|\\bunits? of )1(00)(?=[)\\]]|$| (?:animal|whale|fish))", Unit::zeros),
            Wording.power("(?<![\\d.,])1" + ZEROS + "+)['\u2019]?s\\b", Unit::zeros),
            Wording.power("(?<![\\d,.]|\\d[ '\u2019])['\u2019]?(000(?:[,'\u2019 ]?0)*)" + END, Unit::zeros),
            Wording.of("thousands?|milliers|tausend|\\(k\\)|\u5343" + HEADS, 3),
            Wording.of("hundreds|(?<!\\d)['\u2019]00s?(?!\\d)|\u767e" + HEADS, 2),
            Wording.of("(?:\\bin |\\()tens\\b", 1),
            Wording.of("(?:(?<![\\p{L}\\d])(?<!\\d )[x\u00d7] ?|\\bunits? of )(?!1(?![.,]?\\d))\\d[\\d.,]*", UNKNOWN),
            Wording.of("(?<!\\p{L})(?:ln|log(?:10|e)?)(?!\\p{L}|-normal)", LOGARITHMS),
            Wording.of(WEIGHTS, WEIGHT),
            Wording.of("(?<!\\d ?)%|per ?cent(?:ages?)?|(?<!\\p{L})pct(?!\\p{L})", PERCENT));

    /** In a heading, where no date or sentence can stand, these are factors too. */
    private static final Pattern FACTOR = Pattern.compile(
            "(?<!\\d ?)(?:[/\u00f7]|\\* ?(?=\\d\\d)|\\bper ) ?\\d" + "|[(\\[](?![12]\\d{3}[)\\]])\\d[\\d.,]+s?[)\\]]"
                    + "|(?<!\\p{L})(?:bwus?|blue.whale.units?|barrels)(?!\\p{L})");

    /** R's label for an age or a year. */
    private static final Pattern LABEL = Pattern.compile("x(?!1000$)\\d[\\d.]*");

    final String label;
    final int exponent;

    private Unit(String label, int exponent) {
        this.label = label;
        this.exponent = exponent;
    }

    private static int zeros(Matcher found) {
        return (int) found.group(1).chars().filter(c -> c == '0').count();
    }

    static Unit power(int exponent) {
        return new Unit(
                switch (exponent) {
                    case 2 -> "hundreds";
                    case 3 -> "thousands";
                    case 6 -> "millions";
                    default -> "units of " + BigDecimal.TEN.pow(exponent);
                },
                exponent);
    }

    private static Stream<Wording> wordingsIn(String lower) {
        return lower.length() > 1000
                        || Numbers.isDigits(lower)
                        || LABEL.matcher(lower).matches()
                ? Stream.of()
                : WORDINGS.stream().filter(each -> each.pattern.matcher(lower).find());
    }

    static Unit in(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return wordingsIn(lower)
                .findFirst()
                .map(wording -> {
                    Matcher found = wording.pattern.matcher(lower);
                    return wording.unit == NONE && found.find()
                            ? power(wording.exponent.applyAsInt(found))
                            : wording.unit;
                })
                .orElse(NONE);
    }

    /** The factor that a title, a note or a remark gives to numbers, if any. */
    static Unit factorStatedIn(List<String> cells) {
        Unit unit = in(MANY.matcher(String.join(" ", cells).strip().toLowerCase(Locale.ROOT))
                .replaceAll(""));
        return unit.isFactor() ? unit : NONE;
    }

    /** Whether such words give a unit of weight, and nothing else that a table could be of. */
    static boolean saysAllAreWeights(List<String> cells) {
        String lower = String.join(" ", cells).strip().toLowerCase(Locale.ROOT);
        return ALL_WEIGHTS.matcher(lower).find()
                && !COUNTED.matcher(lower).find()
                && OF_TABLE.matcher(lower).find();
    }

    /** Whether a heading speaks of weight, with or without a factor. */
    static boolean isWeight(String heading) {
        return ANY_WEIGHT.matcher(heading.toLowerCase(Locale.ROOT)).find();
    }

    static Unit inHeading(String text) {
        Unit unit = in(text);
        return unit == NONE && FACTOR.matcher(text.toLowerCase(Locale.ROOT)).find() ? UNKNOWN : unit;
    }

    /** A heading in lower case, less the words of its unit. */
    static String without(String heading) {
        String lower = heading.toLowerCase(Locale.ROOT);
        return wordingsIn(lower)
                .findFirst()
                .map(wording -> wording.pattern
                        .matcher(lower)
                        .replaceAll(found -> found.group().replaceAll("[^()\\[\\]]", ""))
                        .replaceFirst("[ _]in\\W*$", ""))
                .orElse(lower);
    }

    /** Whether this is a multiple of single animals. */
    boolean isMultiple() {
        return exponent > 0;
    }

    /** Whether numbers in this unit are other than they seem by some factor, known or not. */
    boolean isFactor() {
        return isMultiple() || this == UNKNOWN;
    }

    /** A number in this unit as a plain one, with no rounding error from the change. */
    double plain(double number) {
        return exponent == 0 || Double.isNaN(number)
                ? number
                : BigDecimal.valueOf(number).movePointRight(exponent).doubleValue();
    }
}
