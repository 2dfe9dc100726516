package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one source says of a fish stock, before the model file's settings are laid over it. */
public final class FishData {
    /** These files mark a missing number by -1, or by nines. */
    public static final Set<Double> MISSING = Set.of(-1.0, -9.0, -99.0, -999.0, -9999.0);

    /** By the key that would name each in a model file. */
    public final Map<String, ByAge> tables = new LinkedHashMap<>();

    public final List<Series> indices = new ArrayList<>();
    public final List<Account> accounts = new ArrayList<>();
    public boolean plusGroup = true;

    /** Where the catch is a sum of files of which one has a gap, as a year and an age. */
    public final Set<List<Integer>> partialCatches = new HashSet<>();

    /** The set's own catch in weight, by year, and whether its name says that it is of the landings. Only `check` reads it. */
    public @Nullable ByAge totalWeight;

    public boolean totalIsLanded;

    /** What the format's own program divides its weights by. */
    public double weightDivisor = 1;

    /** What says that some numbers are an index. */
    public enum Evidence {
        /** The format of their file. */
        FORMAT,
        /** Their label in a long table. */
        LABEL,
        /** Nothing but their place in a wide table. */
        PLACE
    }

    /** An index as its file has it. Each field starts at the default. */
    public static final class Series {
        private static final Pattern NOT_PLAIN = Pattern.compile("[^\\p{L}\\p{N}_-]+");
        private static final Pattern ENDS = Pattern.compile("^_|_$");

        public String name;
        public final String place;
        public final Evidence evidence;
        public final SortedMap<Integer, Datum> values = new TreeMap<>();
        public final SortedMap<Integer, Datum> cvs = new TreeMap<>();

        /** The survey that it is one age of, or its own name. */
        public String survey;

        /** All that stands over its column, in a wide table. */
        public String heading = "";

        public String group;
        public boolean used = true;

        /** Empty for all ages. */
        public List<Integer> ages = List.of();

        public String unit = "numbers";

        /** Whether its file says only that it is of some biomass. */
        public boolean unitGuessed;

        /** Null for the year's mean. */
        public @Nullable Double timing = 0.0;

        public String selectivity = "given";

        /** Why it cannot be used as its file has it, or empty. */
        public String obstacle = "";

        /** Its given selectivity or its partial catches, and its own weights. */
        public @Nullable ByAge byAge;

        public @Nullable ByAge weights;

        /** The name is cut down to what can stand in a key and in a quantity's name. */
        public Series(String name, String place, Evidence evidence) {
            this.name = plain(name);
            this.place = place;
            this.evidence = evidence;
            survey = this.name;
            group = this.name;
        }

        /** One age of a survey. */
        public static Series ofAge(String survey, int age, String place, Evidence evidence) {
            var series = new Series(plain(survey) + "-" + age, place, evidence);
            series.survey = plain(survey);
            series.group = series.survey;
            series.ages = List.of(age, age);
            return series;
        }

        /** Gives its survey another spelling. */
        public void respell(String other) {
            name = other + name.substring(survey.length());
            group = group.equals(survey) ? other : group;
            survey = other;
        }

        public static String plain(String name) {
            return ENDS.matcher(NOT_PLAIN.matcher(name).replaceAll("_")).replaceAll("");
        }

        /** NaN in a year without one. */
        public double value(int year) {
            Datum value = values.get(year);
            return value == null ? Double.NaN : value.value();
        }

        /** Every number that belongs to it. */
        public List<Datum> all() {
            return Stream.of(
                            values.values(),
                            cvs.values(),
                            byAge == null ? List.<Datum>of() : byAge.all(),
                            weights == null ? List.<Datum>of() : weights.all())
                    .flatMap(part -> part.stream())
                    .toList();
        }
    }
}
