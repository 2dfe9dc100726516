package org.rorqual.internal.modelfile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.model.Doubt.Way;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.stock.AgeGroup;
import org.rorqual.internal.stock.Span;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Spellings;

/** Weighs the evidence that a column of numbers is an index at all. */
record IndexChoice(Section root, TableFiles files, List<Series> all) {
    private static final Pattern OF_SAMPLING = Pattern.compile(
            "(?i)(n_?|no_|number_of_)?(hauls?|tows?|stations?|sets|trips|samples?|sample_?size|effort|days|hours"
                    + "|months?|quarter|timing|area|stratum|gear|fleet|vessel|id|row|source|(?-i:n))");
    private static final Pattern OF_AGES = Pattern.compile(
            "(?i)(?:.*[^a-z])?ages?[ _.-]?(?<first>\\d{1,2})(?:(?:[_.-]|[ _.]?to[ _.]?)(?<last>\\d{1,2}))?(?<open>[ _]?(?:\\+|plus))?(?:[ _.(-]+[a-z].*)?");

    /** R puts an X before a heading that is a number. */
    private static final Pattern NUMBERED = Pattern.compile("(?:X|(?<stem>.*\\D))?(?<number>\\d{1,2})(?:_?plus)?");

    private static final Pattern OF_ANY_INDEX =
            Pattern.compile("(?i)(i|id?x|ind|index|[cl]pue|s|survey|fleet|series)[_-]?");
    private static final Pattern OF_RECRUITS = Pattern.compile("(?i)(?<![a-z]|pre.|post.)recruit(s|ment)?(?![a-z])");
    private static final Pattern OF_SPAWNERS = Pattern.compile("(?i)(?<![a-z])(ssb|spawn|eggs?(?![a-z])|larva)");
    private static final Pattern OF_SSB = Pattern.compile("(?i)(?<![a-z])(ssb(?![a-z])|spawn[a-z]*.(stock.)?biomass)");

    /** R writes a heading's hyphens as dots, so a survey takes the spelling of a key that differs only there. */
    void respell() {
        for (String key : root.section("indices").keys()) {
            if (all.stream().noneMatch(series -> series.survey.equals(key) || series.name.equals(key))) {
                all.stream()
                        .filter(series -> series.survey.equals(key.replace('-', '_'))
                                && series.name.startsWith(series.survey)
                                && key(series.survey).isEmpty())
                        .forEach(series -> series.respell(key));
            }
        }
    }

    /** Columns headed 1, 2 and 3, or IBTS_1 and so on, are as likely a survey's ages as so many indices. Takes the ages of the catches. */
    void refuseNumberedColumns(Span ages) {
        if (root.section("index_defaults").keys().contains("ages")) {
            return;
        }
        Map<String, List<Series>> byStem = new LinkedHashMap<>();
        for (Series series : all) {
            Matcher name = NUMBERED.matcher(series.name);
            if (name.matches() && ages.has(Integer.parseInt(name.group("number"))) && isUndescribed(series)) {
                byStem.computeIfAbsent(Objects.toString(name.group("stem"), ""), _ -> new ArrayList<>())
                        .add(series);
            }
        }
        byStem.forEach((stem, columns) -> {
            // frasyr numbers its only index 1.
            boolean doubtful = stem.isEmpty()
                    ? columns.size() > 1 || !columns.getFirst().name.matches("X?1")
                    : columns.size() > 2 && !OF_ANY_INDEX.matcher(stem).matches();
            if (doubtful) {
                files.raise(Doubt.refused(
                        columns.getFirst().place + ": only a number tells of the ages of " + names(columns)
                                + ". If it is an age, write the heading as in "
                                + NUMBERED.matcher(columns.getFirst().name)
                                        .replaceFirst("${stem}_age${number}")
                                        .replaceAll("^_|(?<=[_-])_", "")
                                + ".",
                        new Way(
                                "If each is an index of all ages",
                                "index_defaults.ages",
                                List.of(ages.first(), ages.last()).toString())));
            }
        });
    }

    /** Whether neither its table nor its keys say what a column measures. */
    private boolean isUndescribed(Series series) {
        return series.evidence == Evidence.PLACE
                && !series.heading.isEmpty()
                && series.ages.isEmpty()
                && agesInName(series).isEmpty()
                && doubt(series).isEmpty()
                && Collections.disjoint(ownKeys(series), List.of("use", "ages", "unit", "selectivity"));
    }

    private Collection<String> ownKeys(Series series) {
        return key(series.name)
                .<Collection<String>>map(key -> keysOf(key).keys())
                .orElse(List.of());
    }

    private static String names(List<Series> indices) {
        return Text.some(indices.stream().map(series -> series.name).toList());
    }

    /** Makes one survey of columns such as spring_age1 and spring_age2, but for any whose own keys set it apart. */
    void joinAges() {
        all.stream()
                .filter(series -> series.evidence != Evidence.FORMAT && series.survey.equals(series.name))
                .filter(series -> !series.ages.isEmpty() || !agesInName(series).isEmpty())
                .filter(series -> Collections.disjoint(ownKeys(series), List.of("ages", "unit", "timing")))
                .collect(Collectors.groupingBy(
                        series -> series.name.replaceFirst("(?i)[_-]?(ages?[_-]?)?\\d+(_?plus)?$", ""),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .forEach((stem, columns) -> {
                    String survey = stem.isEmpty() ? "survey" : stem;
                    if (columns.size() > 1 && all.stream().noneMatch(other -> other.survey.equals(survey))) {
                        for (Series column : columns) {
                            column.ages = column.ages.isEmpty() ? agesInName(column) : column.ages;
                            column.survey = survey;
                        }
                        files.raise(Doubt.assumed(columns.getFirst().place + ": " + names(columns)
                                + " are the ages of one survey, '" + survey + "', as their names say."));
                    }
                });
    }

    /** An index's own keys. They may stand under its heading as written, whose dots and spaces its name has lost. */
    Section keysOf(String name) {
        return root.section("indices").section(key(name).orElse(name));
    }

    Optional<String> key(String name) {
        var keys = root.section("indices").keys();
        return keys.contains(name)
                ? Optional.of(name)
                : keys.stream().filter(key -> Series.plain(key).equals(name)).findFirst();
    }

    private boolean isNamed(Series series) {
        return key(series.name).isPresent();
    }

    /** Why a column is taken for something else, unless `use` settles it. */
    Optional<String> doubt(Series series) {
        if (series.evidence != Evidence.FORMAT && Spellings.isPrecision(series.name)) {
            return Optional.of("its name is that of a precision and not of an index");
        }
        if (series.evidence != Evidence.PLACE || isNamed(series) || all.size() == 1) {
            return Optional.empty();
        }
        List<Double> values = series.values.values().stream()
                .map(Datum::value)
                .filter(value -> value > 0)
                .toList();
        if (Spellings.headsPrecision(series.heading)) {
            return Optional.of("its heading is that of a precision or a limit");
        }
        if (OF_SAMPLING.matcher(series.name).matches()) {
            return Optional.of("its name says how the survey was made, and not what it found");
        }
        if (values.size() > 3
                && IntStream.range(1, values.size()).allMatch(i -> Math.abs(values.get(i) - values.getFirst()) == i)) {
            return Optional.of("it counts the rows");
        }
        return Optional.of("it is the same in every year, as a code is")
                .filter(_ -> values.size() > 2 && values.stream().distinct().count() == 1);
    }

    /** The first and last age that an index's name gives, as "age1" or "survey_age4+" does; else none. */
    static List<Integer> agesInName(Series series) {
        Matcher found = OF_AGES.matcher(series.heading.isEmpty() ? series.name : series.heading.strip());
        if (!found.matches()) {
            return List.of();
        }
        int first = Integer.parseInt(found.group("first"));
        int last = found.group("last") == null ? first : Integer.parseInt(found.group("last"));
        return List.of(first, found.group("open") == null ? last : AgeGroup.OPEN);
    }

    /** Only in a table is a name all that tells of an index. */
    private static String wordsOf(Series series) {
        return series.evidence == Evidence.FORMAT ? "" : series.heading.isEmpty() ? series.survey : series.heading;
    }

    static boolean saysRecruits(Series series) {
        return OF_RECRUITS.matcher(wordsOf(series)).find();
    }

    static boolean saysSsb(Series series) {
        return series.ages.isEmpty() && OF_SSB.matcher(wordsOf(series)).find();
    }

    /** The ages -1 -1 stand for any biomass. Takes the ways to say which. */
    static Doubt ofAnyBiomass(String name, String place, Way... ways) {
        String text = place + ": index " + name + " has the ages -1 -1";
        return OF_SPAWNERS.matcher(name).find()
                ? Doubt.assumed(text + ", and is of spawning biomass, as its name says.")
                : Doubt.refused(text + ", which stand for any biomass.", ways);
    }

    static boolean saysWeight(Series series) {
        return Spellings.headsWeight(wordsOf(series));
    }

    /** Refuses an index that may be something else, where `use` does not say. */
    void requireUse(Series series, List<Datum> negative) {
        if (Spellings.headsLogarithms(series.heading)) {
            refuse(
                    series,
                    series.place + ": the heading of " + series.name
                            + " says logarithms, and an index must be on its own scale.",
                    "If it is on its own scale");
        } else if (negative.stream().map(Datum::value).distinct().count() > 1) {
            refuse(
                    series,
                    Datum.place(negative) + ": index " + series.name + " has negative values, as one that is centred"
                            + " or on a log scale has. Give it on its own scale.",
                    "To skip those values");
        } else if (isUnnamedAmongNamed(series)) {
            refuse(
                    series,
                    series.place + ": " + Message.section("indices") + " does not name '" + series.name
                            + "', although it names others, so that column may be no index.",
                    "If it is an index" + (root.section("index_defaults").has("ages") ? "" : " of all ages"));
        }
    }

    private boolean isUnnamedAmongNamed(Series series) {
        return series.evidence == Evidence.PLACE
                && !isNamed(series)
                && key(series.survey).isEmpty()
                && series.ages.isEmpty()
                && agesInName(series).isEmpty()
                && all.stream()
                        .anyMatch(other -> other.evidence == Evidence.PLACE
                                && isNamed(other)
                                && keysOf(other.name).flag("use", true));
    }

    private void refuse(Series series, String text, String whenUsed) {
        files.raise(Doubt.refused(
                text, leaveOut(series), new Way(whenUsed, keysOf(series.name).dotted("use"), "true")));
    }

    Way leaveOut(Series series) {
        return new Way("To leave it out", keysOf(series.name).dotted("use"), "false");
    }
}
