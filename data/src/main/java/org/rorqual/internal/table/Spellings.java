package org.rorqual.internal.table;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The usual headings of each standard column, as {@link Labels#word} gives them, the surest first. */
public final class Spellings {
    private static final Map<String, List<String>> BY_COLUMN = Map.ofEntries(
            Map.entry("year", List.of("year", "season", "yr", "years", "\u5e74", "\u5e74\u5ea6")),
            Map.entry("age", List.of("age", "ages", "agegroup", "ageclass", "\u5e74\u9f62")),
            Map.entry(
                    "catch",
                    List.of(
                            "catch",
                            "catches",
                            "number",
                            "numbers",
                            "count",
                            "n",
                            "value",
                            "freq",
                            "aged",
                            "totalcatch",
                            "total")),
            Map.entry(
                    "estimate",
                    List.of(
                            "estimate",
                            "abundance",
                            "abundanceestimate",
                            "n1plus",
                            "nhat",
                            "popsize",
                            "populationsize",
                            "index",
                            "value",
                            "n")),
            Map.entry("value", List.of("value", "data")),
            Map.entry("catches", List.of("caa", "canum", "data")),
            Map.entry(
                    "weights",
                    List.of("weights", "weight", "wt", "waa", "stockweight", "stockwt", "meanweight", "west")),
            Map.entry("catch_weights", List.of("catchweights", "catchweight", "catchwt", "weca")),
            Map.entry(
                    "maturity",
                    List.of("maturity", "mat", "maa", "mature", "propmature", "proportionmature", "matprop")),
            Map.entry("M", List.of("m", "natmor", "naturalmortality", "mortality")),
            Map.entry("notes", List.of("notes", "note", "remarks", "remark", "comments", "comment", "source")),
            Map.entry("cv", List.of("cv")),
            Map.entry("se", List.of("se", "stderr", "stderror", "standarderror", "sd")),
            Map.entry("aged", List.of("aged", "numberaged", "numbersaged", "n", "samplesize")),
            Map.entry("survey", List.of("survey", "series", "programme", "program")),
            Map.entry("area", List.of("area", "stratum")),
            Map.entry("school", List.of("school", "schoolsize")),
            Map.entry("unknown", List.of("unknown", "unsexed", "unknownsex", "unk", "u")),
            Map.entry("male", List.of("male", "males", "m")),
            Map.entry("female", List.of("female", "females", "f")));
    /** Those of animals read twice, which mean other things in other tables. */
    private static final Map<String, List<String>> OF_PAIRS = Map.of(
            "first", List.of("first", "firstreading", "reading1", "read1", "reader1", "age1"),
            "second", List.of("second", "secondreading", "reading2", "read2", "reader2", "age2"),
            "animals", List.of("animals", "whales", "pairs", "count", "counts", "freq", "frequency", "n", "aged"));

    private static final Pattern PRECISION = Pattern.compile(
            "(?i)(.*[\\W_])?(c_?v|s_?e|s_?d|std|stdev|std_?err(or)?|standard_(error|deviation)|var|variance|[lu]?c[il]|lwr|upr|lower|upper)"
                    + "(\\d*|[\\W_].*)|.*cv\\d*|cv.*|(?-i:.*[a-z\\d](SE|SD|Se|Sd)|(se|sd)[A-Z].*|(SE|SD)[a-z].*)");
    private static final Pattern OTHER_PRECISION = Pattern.compile(
            "(95|90)?(ci|cl|lcl|ucl|lci|uci|lwr|upr|lower|upper|low|high|var|variance)(95|90)?(ci|cl|limit|bound|lower|upper)?");

    private static final Pattern CIRCUMSTANCE = Pattern.compile(
            "(n|no|num|number|numberof|noof|mean|total|catcher)?"
                    + "(boats?|vessels?|ships?|catchers?|effort|days?|hours|hauls|tows|stations?|sets|trips|expeditions|voyages"
                    + "|months?|quarter|lat(itude)?|lon(g|gitude)?|depth|length|weight|wt|oil|barrels|price|quota|tac|limit|cpue|area|code|id|page|ref)");
    private static final Pattern ANOTHER_ESTIMATE =
            Pattern.compile(".*(estimat|abund|nhat|index|cpue|value|correct|adj|revis|updat).*|est|");

    private Spellings() {}

    /** Whether the numbers under a heading tell how, where or why animals were taken or seen, and count none. */
    static boolean isCircumstance(String heading) {
        return Unit.isWeight(heading)
                || isPrecision(heading)
                || names(heading, "notes")
                || CIRCUMSTANCE.matcher(Labels.word(heading)).matches();
    }

    /** Whether a heading could as well be that of the estimates. */
    static boolean mayBeEstimate(String heading) {
        return !isPrecision(heading)
                && ANOTHER_ESTIMATE.matcher(Labels.word(heading)).matches();
    }

    static List<String> of(String column) {
        return BY_COLUMN.getOrDefault(column, OF_PAIRS.getOrDefault(column, List.of(Labels.word(column))));
    }

    /** Whether a heading is one of the usual spellings of a column. */
    public static boolean names(String heading, String column) {
        return of(column).contains(Labels.word(heading));
    }

    /** Whether a heading is that of years or of ages. */
    static boolean isAxis(String heading) {
        return names(heading, "year") || names(heading, "age");
    }

    /** Whether a column is one that a reader asks for, and not one that a user has named. */
    static boolean isStandard(String column) {
        return isKnown(column) || OF_PAIRS.containsKey(column);
    }

    static boolean isKnown(String heading) {
        return BY_COLUMN.keySet().stream().anyMatch(column -> names(heading, column));
    }

    /** Whether a name says that its numbers are the precision of others, as S.E. and adultCV do. */
    public static boolean isPrecision(String name) {
        return PRECISION.matcher(FishData.Series.plain(name)).matches();
    }

    /** Whether all that stands over a column says so, or that it is a limit or a quantile. */
    public static boolean headsPrecision(String heading) {
        return isPrecision(heading)
                || isOtherPrecision(heading)
                || heading.matches(
                        "(?i)(.*[\\W_])?(lo|hi|low|high|min|max)|[xqp]?[\\d.]+ ?%|[qp]_?0?\\.?(025|05|95|975|2\\.5|97\\.5)");
    }

    public static boolean headsWeight(String heading) {
        return Unit.isWeight(heading);
    }

    public static boolean headsLogarithms(String heading) {
        return Unit.in(heading) == Unit.LOGARITHMS;
    }

    /** Whether a heading is that of a confidence limit or a variance. */
    static boolean isOtherPrecision(String heading) {
        return OTHER_PRECISION.matcher(Labels.word(heading)).matches();
    }
}
