package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Doubt;
import org.rorqual.internal.table.FishData.Series;

/** Gives the indices of a wide table the CVs or standard errors that stand beside them, as cpue_cv does by cpue. */
final class WidePrecisions {
    private static final Pattern BARE = Pattern.compile("(?i)(c\\.?v|s\\.?e)(\\.\\d*)?[ (%)]*");

    private WidePrecisions() {}

    /** Returns those that are now the CVs of another. One that the model file names is left to it. */
    static List<Series> attach(List<Series> all, Set<String> named) {
        List<Series> attached = new ArrayList<>();
        for (String kind : List.of("cv", "se")) {
            for (int i = 0; i < all.size(); i++) {
                Series precision = all.get(i);
                if (!named.contains(precision.name) && Spellings.isPrecision(precision.name) && isPlain(precision)) {
                    owner(all, i, kind).filter(index -> index.cvs.isEmpty()).ifPresent(index -> {
                        give(index, precision, kind);
                        attached.add(precision);
                    });
                }
            }
        }
        return attached;
    }

    private static boolean isPlain(Series precision) {
        Unit unit = Unit.inHeading(precision.heading);
        return unit == Unit.NONE || unit == Unit.PERCENT;
    }

    private static String letters(Series series) {
        return series.name.toLowerCase(Locale.ROOT).replaceAll("[_-]", "");
    }

    /** The index whose name it bears. A bare one is of the index before it, if each index has one after it. */
    private static Optional<Series> owner(List<Series> all, int place, String kind) {
        String name = letters(all.get(place));
        if (BARE.matcher(all.get(place).heading).matches()) {
            boolean paired = place % 2 == 1
                    && all.size() % 2 == 0
                    && IntStream.range(0, all.size())
                            .allMatch(i -> BARE.matcher(all.get(i).heading).matches() == (i % 2 == 1));
            return paired && name.startsWith(kind) ? Optional.of(all.get(place - 1)) : Optional.empty();
        }
        return all.stream()
                .filter(index -> name.equals(letters(index) + kind) || name.equals(kind + letters(index)))
                .findFirst();
    }

    private static void give(Series index, Series precision, String kind) {
        Unit unit = Unit.inHeading(precision.heading);
        boolean relative = kind.equals("cv") || unit == Unit.PERCENT;
        precision.values.forEach((year, given) -> index.cvs.put(
                year, given.with(relative ? unit.plain(given.value()) : given.value() / index.value(year))));
        List<Datum> cvs =
                index.cvs.values().stream().filter(cv -> cv.value() > 0).toList();
        if (!cvs.isEmpty() && cvs.stream().allMatch(cv -> cv.value() > 1)) {
            Account account = cvs.getFirst().account();
            account.raise(Doubt.refused(
                    precision.place + ": the CV of " + index.name
                            + " is over 1 in every year. If it is in percent, add (%) to its heading.",
                    account.asWritten(
                            "If it is a proportion",
                            cvs.stream().map(Datum::line).toList())));
        }
    }
}
