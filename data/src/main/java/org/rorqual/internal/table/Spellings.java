package org.rorqual.internal.table;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The usual headings of each standard column, as {@link Labels#word} gives them, the surest first. */
final class Spellings {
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
            Map.entry("cv", List.of("cv")),
            Map.entry("se", List.of("se", "stderr", "stderror", "standarderror", "sd")),
            Map.entry("aged", List.of("aged", "numberaged", "numbersaged", "n", "samplesize")),
            Map.entry("survey", List.of("survey", "series", "programme", "program")),
            Map.entry("area", List.of("area", "stratum")),
            Map.entry("school", List.of("school", "schoolsize")),
            Map.entry("unknown", List.of("unknown", "unsexed", "unknownsex", "unk", "u")),
            Map.entry("male", List.of("male", "males")),
            Map.entry("female", List.of("female", "females")));
    private static final Pattern OTHER_PRECISION = Pattern.compile(
            "(95|90)?(ci|cl|lcl|ucl|lci|uci|lwr|upr|lower|upper|low|high|var|variance)(95|90)?(ci|cl|limit|bound|lower|upper)?");

    private Spellings() {}

    static List<String> of(String column) {
        return BY_COLUMN.getOrDefault(column, List.of(Labels.word(column)));
    }

    /** Whether a heading is one of the usual spellings of a column. */
    static boolean names(String heading, String column) {
        return of(column).contains(Labels.word(heading));
    }

    static boolean isKnown(String heading) {
        return BY_COLUMN.keySet().stream().anyMatch(column -> names(heading, column));
    }

    /** Whether a heading is that of a confidence limit or a variance. */
    static boolean isOtherPrecision(String heading) {
        return OTHER_PRECISION.matcher(Labels.word(heading)).matches();
    }
}
