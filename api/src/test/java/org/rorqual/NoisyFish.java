package org.rorqual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The stock of fish.toml simulated anew, apart from the model, with every age's last F free. */
final class NoisyFish {
    private static final double M = 0.2;
    private static final double[] WEIGHT = {0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4};
    private static final double[] SELECTIVITY = {0.1, 0.45, 0.85, 1, 1, 1, 1};
    private static final int YEARS = 30;

    /** The true value in the last year. */
    double fbar;

    private final List<List<String>> catches = new ArrayList<>();
    private final List<List<String>> indices = new ArrayList<>();

    /** Takes the SD of the log of every index, and how many last years have them. */
    NoisyFish(long seed, double sd, int surveyed) {
        var random = new SplittableRandom(seed);
        double[] n =
                IntStream.range(0, 7).mapToDouble(a -> 1e5 * Math.exp(-0.4 * a)).toArray();
        for (int y = 0; y < YEARS; y++) {
            double level =
                    (0.35 + 0.45 * Math.exp(-Math.pow((y - 13) / 7.0, 2))) * Math.exp(0.08 * random.nextGaussian());
            double[] f = Arrays.stream(SELECTIVITY)
                    .map(s -> level * s * Math.exp(0.1 * random.nextGaussian()))
                    .toArray();
            f[6] = f[5];
            List<String> caught = new ArrayList<>(List.of("" + (1995 + y)));
            double[] seen = new double[4];
            for (int a = 0; a < 7; a++) {
                double z = f[a] + M;
                caught.add("" + n[a] * (1 - Math.exp(-z)) * f[a] / z);
                seen[a == 0 ? 0 : a < 3 ? 1 : 2] += n[a] * Math.exp(a == 0 ? 0 : -z / 4);
                seen[3] += a == 0 ? 0 : n[a] * WEIGHT[a] * Math.exp(-z / 2);
            }
            catches.add(caught);
            List<String> values = new ArrayList<>(List.of("" + (1995 + y)));
            Arrays.stream(seen).forEach(x -> values.add("" + x / 1000 * Math.exp(sd * random.nextGaussian())));
            if (y >= YEARS - surveyed) {
                indices.add(values);
            }
            fbar = (f[2] + f[3] + f[4]) / 3;
            double oldest = n[6] * Math.exp(-f[6] - M);
            for (int a = 6; a > 0; a--) {
                n[a] = n[a - 1] * Math.exp(-f[a - 1] - M) + (a == 6 ? oldest : 0);
            }
            n[0] = 1.2e5 * Math.exp(0.4 * random.nextGaussian());
        }
    }

    void dropLastSurveys(int years) {
        indices.subList(indices.size() - years, indices.size()).clear();
    }

    /** Lays these data over a model. */
    Assessment.Builder over(Assessment.Builder model) {
        return model.table("fish-catch.csv", List.of("year", "1", "2", "3", "4", "5", "6", "7+"), catches)
                .table(
                        "fish-indices.csv",
                        List.of("year", "recruit-survey", "young-survey", "adult-survey", "cpue"),
                        indices);
    }

    /** Multiplies each index by lognormal noise. */
    NoisyFish blurred(long seed, double sd) {
        var random = new SplittableRandom(seed);
        for (List<String> row : indices) {
            for (int i = 1; i < row.size(); i++) {
                row.set(i, "" + Double.parseDouble(row.get(i)) * Math.exp(sd * random.nextGaussian()));
            }
        }
        return this;
    }

    /** Takes settings as KEY=VALUE. */
    Assessment.Builder model(String... settings) {
        return Minke.with(
                over(Assessment.fromFile(Minke.ROOT.resolve("data/simulated/fish.toml")))
                        .set("last_f.tied", "false")
                        .set("starts", "8"),
                settings);
    }
}
