package org.rorqual.internal.model.baleen;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;
import org.rorqual.internal.model.baleen.BaleenSpecification.Maturity;
import org.rorqual.internal.model.baleen.BaleenSpecification.Msy;
import org.rorqual.internal.model.baleen.BaleenSpecification.Part;
import org.rorqual.internal.model.baleen.BaleenSpecification.Setting;
import org.rorqual.internal.model.baleen.BaleenSpecification.Use;
import org.rorqual.internal.stock.Survey;

/** Problems with random data, in which every option is drawn independently of the others. */
public final class RandomBaleen {
    private RandomBaleen() {}

    /** Takes the size of the catches, which may be 0. */
    public static BaleenProblem problem(RandomGenerator random, double catchSize, List<Integer> capacityYears) {
        double[][] catches = new double[51][];
        Arrays.setAll(
                catches,
                y -> y < 8
                        ? new double[4]
                        : random.doubles(4)
                                .map(u -> u < 0.3 ? 0 : catchSize * u)
                                .toArray());
        if (random.nextInt(3) == 0) {
            Arrays.setAll(catches, y -> new double[] {catches[y][0], catches[y][0], catches[y][2], catches[y][2]});
        }
        int[] years = {1910, 1916, 1925, 1931, 1940, 1944, 1948};
        boolean both = random.nextBoolean();
        var series = both || random.nextBoolean()
                ? new RecruitmentSeries(
                        2,
                        random.nextInt(2),
                        years,
                        random.doubles(years.length, 2000, 3000).toArray(),
                        null)
                : null;
        List<Survey> surveys = IntStream.range(0, both || series == null ? 6 : 0)
                .mapToObj(i -> new Survey(
                        i < 3 ? "absolute" : "relative", "all", years[i], random.nextDouble(15_000, 25_000), 0.2))
                .toList();
        var settings = new BaleenSpecification(
                1900,
                1950,
                new Setting(random.nextDouble(0.05, 0.1), random.nextBoolean() ? Use.CONSTANT : Use.ESTIMATED),
                Maturity.logistic(7, 10, 3, random.nextInt(12, 25), random.nextBoolean()),
                List.of(),
                random.nextBoolean(),
                random.nextBoolean() ? Part.MATURE : Part.AGES_1_PLUS,
                random.nextBoolean()
                        ? new Msy(Part.MATURE, random.nextDouble(0.5, 0.7), null, 0.1, 5)
                        : new Msy(Part.AGES_1_PLUS, random.nextDouble(0.55, 0.7), null, 0.05, 5),
                capacityYears,
                random.nextDouble(0.5, 2),
                15,
                null,
                null,
                new Setting(0.1, surveys.isEmpty() || random.nextBoolean() ? Use.CONSTANT : Use.ESTIMATED));
        return new BaleenProblem(settings, 1950, settings.mortality(), catches, series, surveys, Set.of("relative"));
    }
}
