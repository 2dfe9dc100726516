package org.rorqual.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one source says of a fish stock, before the model file's settings are laid over it. */
public final class FishData {
    /** By the key that would name each in a model file. */
    public final Map<String, ByAge> tables = new LinkedHashMap<>();

    public final List<Series> indices = new ArrayList<>();
    public final List<Account> accounts = new ArrayList<>();
    public boolean plusGroup = true;

    /** An index as its file has it. Each field starts at the default. */
    public static final class Series {
        public final String name;
        public final String place;
        public final SortedMap<Integer, Double> values = new TreeMap<>();
        public final Map<Integer, Double> cvs = new HashMap<>();

        /** The survey that it is one age of, or its own name. */
        public String survey;

        public String group;
        public boolean used = true;

        /** Empty for all ages. */
        public List<Integer> ages = List.of();

        public String unit = "numbers";

        /** Null for the year's mean. */
        public @Nullable Double timing = 0.0;

        public String selectivity = "given";

        /** Why it cannot be used as its file has it, or empty. */
        public String obstacle = "";

        /** Its given selectivity or its partial catches, and its own weights. */
        public @Nullable ByAge byAge;

        public @Nullable ByAge weights;

        /** The name is cut down to what can stand in a key and in a quantity's name. */
        public Series(String name, String place) {
            this.name = plain(name);
            this.place = place;
            survey = this.name;
            group = this.name;
        }

        public static String plain(String name) {
            return name.replaceAll("[^\\p{L}\\p{N}_-]+", "_").replaceAll("^_|_$", "");
        }
    }
}
