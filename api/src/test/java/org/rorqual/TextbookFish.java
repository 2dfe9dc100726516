package org.rorqual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The bundled fish after its data, written plainly: one path at a time, with every root found by halving. */
final class TextbookFish {
    static final int LAST = 2024;
    static final double M = 0.2;
    static final double[] WEIGHT = {0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4};
    static final double[] MATURITY = {0, 0.1, 0.5, 0.9, 1, 1, 1};

    /** Each number is 0, and the catch NaN, where the option has no such key. */
    record Option(double f, double trigger, double ban, int lag, double maxChange, double quota) {}

    final double[] selectivity = new double[7];
    final Map<Integer, Double> ssb = new TreeMap<>();
    final Map<Integer, Double> recruits = new TreeMap<>();
    final double current;
    private final double[] survivors = new double[7];
    private final double lastCatch;
    private final boolean baranov;
    private final double before;

    /** Takes the share of F and of M before spawning. */
    TextbookFish(Result fit, boolean baranov, double before, boolean byFbar) {
        this.baranov = baranov;
        this.before = before;
        double[] n = {};
        double[] f = {};
        for (int i = 0; i < fit.table("f-at-age").size(); i++) {
            int year = (Integer) fit.table("f-at-age").get(i).get("year");
            n = ages(fit, "numbers-at-age", i);
            f = ages(fit, "f-at-age", i);
            ssb.put(year, spawners(n, f));
            recruits.put(year, n[0]);
            for (int a = 0; year > LAST - 3 && a < 7; a++) {
                selectivity[a] += f[a] / 3;
            }
        }
        current = byFbar
                ? (selectivity[2] + selectivity[3] + selectivity[4]) / 3
                : Arrays.stream(selectivity).max().orElseThrow();
        Arrays.setAll(selectivity, a -> selectivity[a] / current);
        System.arraycopy(aged(n, f), 0, survivors, 0, 7);
        double[] caught = ages(fit, "catch-at-age", ssb.size() - 1);
        lastCatch =
                IntStream.range(0, 7).mapToDouble(a -> caught[a] * WEIGHT[a]).sum();
    }

    private static double[] ages(Result fit, String table, int row) {
        return IntStream.rangeClosed(1, 7)
                .mapToDouble(age -> (Double) fit.table(table).get(row).get("age" + age))
                .toArray();
    }

    private double spawners(double[] n, double[] f) {
        return IntStream.range(0, 7)
                .mapToDouble(a -> n[a] * WEIGHT[a] * MATURITY[a] * Math.exp(-before * (f[a] + M)))
                .sum();
    }

    double caught(double f) {
        return baranov ? f / (f + M) * (1 - Math.exp(-f - M)) : (1 - Math.exp(-f)) * Math.exp(-M / 2);
    }

    private static double[] aged(double[] n, double[] f) {
        double[] next = new double[7];
        for (int a = 0; a < 7; a++) {
            next[Math.min(6, a + 1)] += n[a] * Math.exp(-f[a] - M);
        }
        return next;
    }

    private double[] at(double rate) {
        return Arrays.stream(selectivity).map(s -> rate * s).toArray();
    }

    static double curve(String form, double b, double s) {
        return switch (form) {
            case "hockey-stick" -> Math.min(s, b);
            case "beverton-holt" -> s / (1 + b * s);
            case "ricker" -> s * Math.exp(-b * s);
            default -> 1;
        };
    }

    /** The log residuals about a = 1. */
    double[] residuals(String form, double b, int lag) {
        return recruits.keySet().stream()
                .skip(lag)
                .mapToDouble(year -> Math.log(recruits.get(year) / curve(form, b, ssb.get(year - lag))))
                .toArray();
    }

    private static double root(DoubleUnaryOperator rising, double high) {
        double low = 0;
        for (int i = 0; i < 60; i++) {
            double middle = (low + high) / 2;
            if (rising.applyAsDouble(middle) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    /** By year from the next: SSB, catch, F and recruits. Takes each year's e, and the bias correction. */
    List<double[]> path(DoubleUnaryOperator g, int lag, double rho, double k, double[] e, Option option) {
        Map<Integer, Double> spawned = new TreeMap<>(ssb);
        List<double[]> path = new ArrayList<>();
        double[] numbers = survivors.clone();
        double d = Math.log(recruits.get(LAST) / g.applyAsDouble(ssb.get(LAST - lag)));
        double last = lastCatch;
        for (int i = 0; i < e.length; i++) {
            int year = LAST + 1 + i;
            d = rho * d + e[i];
            double factor = Math.exp(d - k);
            double[] n = numbers;
            DoubleUnaryOperator spawn = f -> spawners(n, at(f));
            DoubleUnaryOperator landed = f -> {
                n[0] = factor * g.applyAsDouble(lag == 0 ? spawn.applyAsDouble(f) : spawned.get(year - lag));
                return IntStream.range(0, 7)
                        .mapToDouble(a -> n[a] * WEIGHT[a] * caught(f * selectivity[a]))
                        .sum();
            };
            double f = i == 0 ? current : option.f;
            if (i > 0 && option.trigger > 0) {
                f = root(
                        x -> x
                                - option.f
                                        * Math.clamp(
                                                ((option.lag == 0
                                                                        ? spawn.applyAsDouble(x)
                                                                        : spawned.get(year - option.lag))
                                                                - option.ban)
                                                        / (option.trigger - option.ban),
                                                0,
                                                1),
                        option.f);
            }
            double quota = option.maxChange > 0 && last > 0 && f > 1e-9
                    ? Math.clamp(landed.applyAsDouble(f), last * (1 - option.maxChange), last * (1 + option.maxChange))
                    : option.quota;
            if (i > 0 && quota >= 0) {
                f = root(x -> landed.applyAsDouble(x) - quota, 3);
            }
            last = landed.applyAsDouble(f);
            spawned.put(year, spawn.applyAsDouble(f));
            path.add(new double[] {spawned.get(year), last, f, n[0]});
            numbers = aged(n, at(f));
        }
        return path;
    }
}
