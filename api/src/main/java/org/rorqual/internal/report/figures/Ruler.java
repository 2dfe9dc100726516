package org.rorqual.internal.report.figures;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.rorqual.internal.result.Json;

/**
 * An axis: its label, its ends, and its ticks with their texts.
 *
 * @param unit what a text of 1 stands for, such as a million, which the label then says; NaN if the texts are names
 */
public record Ruler(String label, double from, double to, List<Double> ticks, List<String> texts, double unit) {
    /** Places beyond this are left out, and a range below its inverse is none. */
    static final double HUGE = 1e100;

    static final double MARGIN = 0.035;

    private static final double NARROWEST = 1e-4;
    private static final int MOST_STEPS = 7;
    private static final int LONGEST_NAME = 40;

    /** Round ticks over a range, with a margin except at an end of 0 that the data must stand on. */
    static Ruler over(String label, double least, double most, boolean standsOnZero) {
        boolean years = label.startsWith("Year");
        boolean whole = years || label.startsWith("Age (");
        double size = Math.max(Math.abs(least), Math.abs(most));
        double more = most - least > NARROWEST * size + 1 / HUGE
                ? MARGIN * (most - least)
                : whole || size <= 1 / HUGE ? 1 : size / 10;
        double from = standsOnZero && least == 0 ? 0 : least - more;
        double to = most + more;
        double rough = Math.max((to - from) / MOST_STEPS, whole ? 1 : 0);
        int exponent = (int) Math.floor(StrictMath.log10(rough));
        BigDecimal step = IntStream.of(1, 2, 5, 10)
                .mapToObj(digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent))
                .filter(each -> each.doubleValue() >= rough * (1 - 1e-9))
                .findFirst()
                .orElseThrow()
                .stripTrailingZeros();
        int power = size >= 1e7 || (size < 1e-4 && size > 1 / HUGE && !whole)
                ? 3 * (int) Math.floor(StrictMath.log10(size) / 3)
                : 0;
        List<Double> ticks = new ArrayList<>();
        List<String> texts = new ArrayList<>();
        for (long i = (long) Math.ceil(from / step.doubleValue()); i * step.doubleValue() <= to; i++) {
            BigDecimal tick = step.multiply(BigDecimal.valueOf(i));
            ticks.add(tick.doubleValue());
            texts.add(
                    years
                            ? tick.toBigInteger().toString()
                            : String.format(
                                    Locale.ROOT,
                                    "%,." + Math.max(0, step.scale() + power) + "f",
                                    tick.scaleByPowerOfTen(-power)));
        }
        return new Ruler(
                label + (power == 0 ? "" : (label.isEmpty() ? "In " : ", in ") + multiple(power)),
                from,
                to,
                ticks,
                texts,
                StrictMath.pow(10, power));
    }

    private static String multiple(int power) {
        return switch (power) {
            case -6 -> "millionths";
            case 6 -> "millions";
            case 9 -> "billions";
            default -> "units of 10^" + power;
        };
    }

    /** Names at 0, 1, and so on. */
    static Ruler named(String label, List<String> names) {
        return new Ruler(
                label,
                -0.5,
                names.size() - 0.5,
                IntStream.range(0, names.size()).asDoubleStream().boxed().toList(),
                names.stream()
                        .map(name -> name.codePointCount(0, name.length()) > LONGEST_NAME
                                ? name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 3)) + "..."
                                : name)
                        .toList(),
                Double.NaN);
    }

    boolean isNamed() {
        return Double.isNaN(unit);
    }

    boolean holds(double value) {
        return value >= from && value <= to;
    }

    /** How far along a value lies, from 0 to 1. */
    double share(double value) {
        return (value - from) / (to - from);
    }

    Map<String, Object> json() {
        return Json.object("label", label, "from", from, "to", to, "ticks", ticks, "texts", texts, "unit", unit);
    }
}
