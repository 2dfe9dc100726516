package org.rorqual.internal.table;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The unit of a fish's weight. */
public enum WeightUnit {
    G("g|gr|grams?|grammes?", 1),
    KG("kgs?|kilos|kilograms?|kilogrammes?", 1e3),
    TONNES("t|tonnes?", 1e6);

    private final Pattern pattern;
    private final double grams;

    WeightUnit(String words, double grams) {
        pattern = Pattern.compile("(?i)(?:^|[(\\[_.]|\\bin |weights? )(?:" + words + ")(?:[)\\]]|\\.?$)");
        this.grams = grams;
    }

    /** The one that some words state, as "kg", "weight_g" and "Stock weights (g), 1995-2024" do. */
    public static Optional<WeightUnit> in(String words) {
        return Arrays.stream(values())
                .filter(unit -> unit.pattern.matcher(words.strip()).find())
                .findFirst();
    }

    public double convert(double weight, WeightUnit to) {
        return weight * grams / to.grams;
    }
}
