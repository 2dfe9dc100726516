package org.rorqual.internal.future;

import java.util.function.ToDoubleFunction;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Text;

/**
 * A rate or a stock size as the user gave it: a number, or the name of a quantity.
 *
 * @param name empty for a number
 * @param place the file, line and key
 */
public record Amount(Kind kind, double number, String name, String place) {
    /** What a key measures, with the names of the quantities that measure the same. */
    public enum Kind {
        RATE("a fishing mortality", "Fmsy", 20, "(long\\.|ices\\.)?F[^/]*"),
        BIOMASS("a biomass", "Bmsy", 1e18, "(long\\.|ices\\.)?B[^/]*|(SSB|biomass)\\[[^/]*|recruitment\\.b"),
        CATCH("a catch", "MSY", 1e18, "(long\\.)?MSY"),
        DEPLETION(
                "a depletion",
                "depletion[last]",
                10,
                "depletion\\[[^/]*|((total|females|K)[^/]*)/\\s*(total|females|K)[^/]*");

        public final double most;
        private final String words;
        private final String example;
        private final String names;

        Kind(String words, String example, double most, String names) {
            this.words = words;
            this.example = example;
            this.most = most;
            this.names = names;
        }
    }

    /** One that was not given. */
    public static final Amount NONE = new Amount(Kind.RATE, Double.NaN, "", "");

    public boolean isGiven() {
        return !name.isEmpty() || !Double.isNaN(number);
    }

    /** Takes the values of the names, and refuses a name that has none, is of another kind, or lies out of range. */
    public double resolve(ToDoubleFunction<String> quantities) {
        if (name.isEmpty()) {
            return number;
        }
        double value;
        try {
            value = quantities.applyAsDouble(name);
        } catch (InputException unknown) {
            throw new InputException(place + ": " + unknown.template());
        }
        InputException.require(
                value >= 0 && Double.isFinite(value),
                place + " names '" + name + "', which " + (value < 0 ? "is negative" : "does not exist for this stock")
                        + "; give a number or another name");
        InputException.require(
                name.matches(kind.names),
                place + " names '" + name + "', which is not " + kind.words + "; give a number, or a name such as "
                        + kind.example);
        InputException.require(
                value <= kind.most,
                place + " names '" + name + "', which is " + Text.number(value) + ", but must be at most "
                        + Text.number(kind.most));
        return value;
    }
}
