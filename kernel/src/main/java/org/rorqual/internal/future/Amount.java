package org.rorqual.internal.future;

import java.util.function.ToDoubleFunction;
import org.rorqual.internal.model.InputException;

/**
 * A rate or a stock size as the user gave it: a number, or the name of a quantity.
 *
 * @param name empty for a number
 * @param place the file, line and key
 */
public record Amount(double number, String name, String place) {
    /** One that was not given. */
    public static final Amount NONE = of(Double.NaN);

    public static Amount of(double number) {
        return new Amount(number, "", "");
    }

    public boolean isGiven() {
        return !name.isEmpty() || !Double.isNaN(number);
    }

    /** Takes the values of the names, and refuses a name that has none. */
    public double resolve(ToDoubleFunction<String> quantities) {
        if (name.isEmpty()) {
            return number;
        }
        double value;
        try {
            value = quantities.applyAsDouble(name);
        } catch (InputException unknown) {
            throw new InputException(place + ": " + unknown.getMessage());
        }
        InputException.require(
                value >= 0 && Double.isFinite(value),
                place + " names '" + name + "', which " + (value < 0 ? "is negative" : "does not exist for this stock")
                        + "; give a number or another name");
        return value;
    }
}
