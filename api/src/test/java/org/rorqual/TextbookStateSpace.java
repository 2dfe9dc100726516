package org.rorqual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The model of noisy-fish.toml as a textbook would write it, sharing no code with the engine. It reads the files itself, takes its
 * derivatives by differences, and factors one dense Hessian.
 */
final class TextbookStateSpace {
    static final int FIRST_YEAR = 1990;
    static final int YEARS = 36;
    static final int AGES = 7;
    /** In each year: ln N by age, and ln F of all but the oldest. */
    static final int WIDTH = 2 * AGES - 1;

    private static final int SIZE = YEARS * WIDTH;
    private static final double STEP = 2e-4;
    private static final double HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
    private static final double[] WEIGHT = {0.15, 0.5, 1.1, 1.9, 2.8, 3.7, 5.0};
    private static final double[] MATURITY = {0, 0.15, 0.6, 0.95, 1, 1, 1};

    private final double[][] catches;
    private final double[][] spring;
    private final double[][] autumn;
    private final Map<String, Double> fixed;

    /** Takes the fixed effects by name, on the natural scale. */
    TextbookStateSpace(Path folder, Map<String, Double> fixed) throws IOException {
        this.fixed = fixed;
        catches = rows(folder.resolve("cn.dat"), 5, 1990, 2024, 0);
        spring = rows(folder.resolve("survey.dat"), 6, 1996, 2025, 1);
        autumn = rows(folder.resolve("survey.dat"), 40, 2003, 2024, 1);
    }

    /** The logarithms by year, with no values in a year that has none. */
    private static double[][] rows(Path file, int line, int first, int last, int skip) throws IOException {
        List<String> lines = Files.readAllLines(file);
        double[][] rows = new double[YEARS][0];
        for (int year = first; year <= last; year++) {
            rows[year - FIRST_YEAR] = Arrays.stream(
                            lines.get(line + year - first).split(" "))
                    .skip(skip)
                    .mapToDouble(Double::parseDouble)
                    .filter(value -> value > 0)
                    .map(Math::log)
                    .toArray();
        }
        return rows;
    }

    private double value(String name) {
        return Objects.requireNonNull(fixed.get(name), name);
    }

    /** Normal errors whose correlation is rho to the power of their distance. */
    private static double normals(int count, IntToDoubleFunction error, IntToDoubleFunction sd, double rho) {
        double sum = 0;
        double before = 0;
        for (int i = 0; i < count; i++) {
            double z = error.applyAsDouble(i) / sd.applyAsDouble(i);
            double left = i == 0 ? 1 : 1 - rho * rho;
            sum += HALF_LOG_TWO_PI
                    + Math.log(sd.applyAsDouble(i) * Math.sqrt(left))
                    + (z - rho * before) * (z - rho * before) / (2 * left);
            before = z;
        }
        return sum;
    }

    private static double f(double[] u, int y, int age) {
        return Math.exp(u[y * WIDTH + AGES + Math.min(age, AGES - 2)]);
    }

    /** The steps into a year, and its observations. */
    private ToDoubleFunction<double[]> term(int y) {
        double m = 0.2 * fixed.getOrDefault("M_scale", 1.0);
        double[] sdN = {value("sd_N.1"), value("sd_N.2")};
        double[] sdCatch = {value("sd.catch.1"), value("sd.catch.2")};
        double[] qSpring = {value("q.spring.1"), value("q.spring.2"), value("q.spring.3")};
        double[] qAutumn = {value("q.autumn.1"), value("q.autumn.3")};
        double sdF = value("sd_F.1");
        double rhoF = value("rho_F");
        double sdSpring = value("sd.spring.1");
        double rhoSpring = Math.pow(0.5, value("distance.spring.1"));
        double sdAutumn = value("sd.autumn.1");
        int now = y * WIDTH;
        return u -> {
            IntToDoubleFunction z = a -> f(u, y, a) + m;
            IntToDoubleFunction survivors = a -> Math.exp(u[now - WIDTH + a] - f(u, y - 1, a) - m);
            IntToDoubleFunction expected = a -> a == 0
                    ? u[now - WIDTH]
                    : Math.log(survivors.applyAsDouble(a - 1) + (a == AGES - 1 ? survivors.applyAsDouble(a) : 0));
            IntToDoubleFunction caught =
                    a -> u[now + a] + Math.log(f(u, y, a) * (1 - Math.exp(-z.applyAsDouble(a))) / z.applyAsDouble(a));
            return normals(y == 0 ? 0 : AGES - 1, i -> u[now + AGES + i] - u[now - WIDTH + AGES + i], _ -> sdF, rhoF)
                    + normals(
                            y == 0 ? 0 : AGES, a -> u[now + a] - expected.applyAsDouble(a), a -> sdN[Math.min(a, 1)], 0)
                    + normals(
                            catches[y].length,
                            a -> catches[y][a] - caught.applyAsDouble(a),
                            a -> sdCatch[Math.min(a, 1)],
                            0)
                    + normals(
                            spring[y].length,
                            a -> spring[y][a]
                                    - Math.log(qSpring[Math.min(a, 2)])
                                    - u[now + a]
                                    + 0.2 * z.applyAsDouble(a),
                            _ -> sdSpring,
                            rhoSpring)
                    + normals(
                            autumn[y].length,
                            a -> autumn[y][a] - Math.log(qAutumn[a / 2]) - u[now + a] + 0.8 * z.applyAsDouble(a),
                            _ -> sdAutumn,
                            0);
        };
    }

    private static double moved(ToDoubleFunction<double[]> term, double[] u, int i, int j, double by) {
        double atI = u[i];
        double atJ = u[j];
        u[i] += by;
        u[j] += by;
        double value = term.applyAsDouble(u);
        u[i] = atI;
        u[j] = atJ;
        return value;
    }

    /** The second difference along the sum of two axes. */
    private static double bend(ToDoubleFunction<double[]> term, double[] u, double centre, int i, int j) {
        return (moved(term, u, i, j, STEP) - 2 * centre + moved(term, u, i, j, -STEP)) / (STEP * STEP);
    }

    /** The lower Cholesky factor of the Hessian. */
    private double[][] factor(double[] u) {
        double[][] h = new double[SIZE][SIZE];
        for (int y = 0; y < YEARS; y++) {
            var term = term(y);
            double centre = term.applyAsDouble(u);
            double[] own = new double[SIZE];
            int from = Math.max(0, y - 1) * WIDTH;
            for (int i = from; i < (y + 1) * WIDTH; i++) {
                own[i] = bend(term, u, centre, i, i) / 4;
                h[i][i] += own[i];
                for (int j = from; j < i; j++) {
                    h[i][j] += (bend(term, u, centre, i, j) - own[i] - own[j]) / 2;
                }
            }
        }
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j <= i; j++) {
                for (int k = 0; k < j; k++) {
                    h[i][j] -= h[i][k] * h[j][k];
                }
                h[i][j] = i == j ? Math.sqrt(h[i][i]) : h[i][j] / h[j][j];
            }
        }
        return h;
    }

    private void newtonStep(double[] u, double[][] factor) {
        double[] step = new double[SIZE];
        for (int y = 0; y < YEARS; y++) {
            var term = term(y);
            for (int i = Math.max(0, y - 1) * WIDTH; i < (y + 1) * WIDTH; i++) {
                step[i] += (moved(term, u, i, i, 1e-5) - moved(term, u, i, i, -1e-5)) / 4e-5;
            }
        }
        for (int i = 0; i < SIZE; i++) {
            for (int k = 0; k < i; k++) {
                step[i] -= factor[i][k] * step[k];
            }
            step[i] /= factor[i][i];
        }
        for (int i = SIZE - 1; i >= 0; i--) {
            for (int k = i + 1; k < SIZE; k++) {
                step[i] -= factor[k][i] * step[k];
            }
            step[i] /= factor[i][i];
            u[i] -= step[i];
        }
    }

    /** Moves the states from nearby to their mode, and returns the negative log of the Laplace approximation. */
    double objective(double[] u) {
        double[][] first = factor(u);
        for (int steps = 0; steps < 12; steps++) {
            newtonStep(u, first);
        }
        double[][] factor = factor(u);
        return IntStream.range(0, YEARS)
                        .mapToDouble(y -> term(y).applyAsDouble(u))
                        .sum()
                + IntStream.range(0, SIZE)
                        .mapToDouble(i -> Math.log(factor[i][i]) - HALF_LOG_TWO_PI)
                        .sum();
    }

    static double ssb(double[] u, int y) {
        return IntStream.range(0, AGES)
                .mapToDouble(a -> Math.exp(u[y * WIDTH + a]) * WEIGHT[a] * MATURITY[a])
                .sum();
    }

    static double fbar(double[] u, int y) {
        return (f(u, y, 2) + f(u, y, 3) + f(u, y, 4)) / 3;
    }
}
