package org.rorqual.internal.report.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.rorqual.internal.model.Text;

/** A number, or an interval, written with the digits that it deserves. */
public record Numeral(String text) {
    private static final int PLAIN_DIGITS = 3;

    /** To three significant digits. */
    public static Numeral of(double value) {
        return within(value, Double.NaN, Double.NaN);
    }

    public static Numeral toDigits(double value, int digits) {
        return toPlaces(value, digits - 1 - magnitude(value));
    }

    /** Writes numbers to the same place: that which gives the largest of these so many digits. */
    public static DoubleFunction<Numeral> alike(DoubleStream values, int digits) {
        int places = digits
                - 1
                - magnitude(values.map(Math::abs).filter(Double::isFinite).max().orElse(0));
        return value -> toPlaces(value, places);
    }

    /** To the place of the second digit of its distance from the nearer limit. */
    public static Numeral within(double value, double lower, double upper) {
        return upper > lower || value != Math.rint(value)
                ? toPlaces(value, places(value, lower, upper))
                : toPlaces(value, 0);
    }

    public static Numeral interval(double value, double lower, double upper) {
        return between(lower, upper, places(value, lower, upper));
    }

    public static Numeral between(double lower, double upper, int places) {
        return new Numeral(upper > lower ? limit(lower, places) + " to " + limit(upper, places) : "-");
    }

    /** A positive limit far below its estimate must not read as 0. */
    public static Numeral limit(double value, int places) {
        return toPlaces(value, value > 0 ? Math.max(places, -magnitude(value)) : places);
    }

    public static int places(double value, double lower, double upper) {
        double distance = DoubleStream.of(value - lower, upper - value)
                .filter(each -> each > 1e-9 * Math.abs(value))
                .min()
                .orElse(Double.NaN);
        // An estimate close to one limit needs no more digits for that.
        return Double.isFinite(distance)
                ? 1
                        - magnitude(
                                upper - lower > 10 * distance
                                        ? Math.min(10 * distance, (upper - lower) / 10)
                                        : distance)
                : value == 0 ? PLAIN_DIGITS : PLAIN_DIGITS - 1 - magnitude(value);
    }

    private static int magnitude(double value) {
        return value == 0 ? 0 : (int) Math.floor(StrictMath.log10(Math.abs(value)));
    }

    /** A small number takes an exponent, since a row of zeros cannot be counted at a glance. */
    public static Numeral toPlaces(double value, int places) {
        if (value != 0 && Math.abs(value) < 1e-4 && places > 6 && places + magnitude(value) >= 0) {
            return new Numeral(String.format(Locale.ROOT, "%." + Math.min(5, places + magnitude(value)) + "e", value));
        }
        if (!Double.isFinite(value) || Math.abs(value) >= 1e12 || places > 9) {
            return new Numeral(Double.isFinite(value) ? String.format(Locale.ROOT, "%.2e", value) : Text.number(value));
        }
        return new Numeral(String.format(
                Locale.ROOT,
                "%,." + Math.max(0, places) + "f",
                BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN)));
    }

    @Override
    public String toString() {
        return text;
    }
}
