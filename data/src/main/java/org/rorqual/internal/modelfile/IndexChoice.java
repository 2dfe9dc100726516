package org.rorqual.internal.modelfile;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.table.Datum;
import org.rorqual.internal.table.FishData.Evidence;
import org.rorqual.internal.table.FishData.Series;
import org.rorqual.internal.table.Spellings;

/** Weighs the evidence that a column of numbers is an index at all. */
record IndexChoice(Section root, TableFiles files, List<Series> all) {
    private static final Pattern OF_SAMPLING = Pattern.compile(
            "(?i)(n_?|no_|number_of_)?(hauls?|tows?|stations?|sets|trips|samples?|sample_?size|effort|days|hours"
                    + "|months?|quarter|timing|area|stratum|gear|fleet|vessel|id|row|source|(?-i:n))");

    /** An index's own keys. They may stand under its heading as written, whose dots and spaces its name has lost. */
    Section keysOf(String name) {
        return root.section("indices").section(key(name).orElse(name));
    }

    private Optional<String> key(String name) {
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
        if (Spellings.headsLogarithms(series.heading)) {
            return Optional.of("its heading says logarithms, and an index must be on its own scale");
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

    /** Once [indices] describes some columns, another may be no index. It is fitted all the same, since an index needs no keys. */
    void warnIfUnnamed(Series series) {
        if (series.heading.matches("(?i)age[ _.]?\\d+\\+?")
                && !keysOf(series.name).has("ages")
                && !root.section("index_defaults").has("ages")) {
            files.warn(series.place + ": index " + series.name
                    + " is named as one age, but is fitted to all. Set indices." + series.name + ".ages.");
            return;
        }
        if (series.evidence == Evidence.PLACE
                && !isNamed(series)
                && all.stream()
                        .anyMatch(other -> other.evidence == Evidence.PLACE
                                && isNamed(other)
                                && keysOf(other.name).flag("use", true))) {
            files.warn(series.place + ": [indices] does not name '" + series.name + "', although it names others. It is"
                    + " fitted as an index" + (root.section("index_defaults").has("ages") ? "" : " of all ages")
                    + ". Set indices."
                    + series.name + ".use to true if it is one, and to false if not.");
        }
    }
}
