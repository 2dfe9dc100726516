package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.fishery.Reference;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.LastYear;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.OnRunaway;
import org.rorqual.internal.model.tuned.TunedProblem.Ratio;
import org.rorqual.internal.model.tuned.TunedProblem.Safeguards;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.stock.Span;

/** Problems with random data, in which every option is drawn independently of the others. */
public final class RandomTuned {
    private RandomTuned() {}

    private static double[][] table(RandomGenerator random, int ages, int years, double least, double most) {
        return Stream.generate(() -> random.doubles(years, least, most).toArray())
                .limit(ages)
                .toArray(double[][]::new);
    }

    public static TunedProblem problem(RandomGenerator random) {
        int ages = random.nextInt(3, 8);
        int years = random.nextInt(10, 26);
        double[][] catches = table(random, ages, years, 80, 120);
        Arrays.setAll(
                catches,
                a -> Arrays.stream(catches[a])
                        .map(value -> value * Math.exp(-0.45 * a))
                        .toArray());
        Supplier<double[][]> shares = () -> table(random, ages, years + 1, 0.1, 1);
        List<Index> indices = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            int first = random.nextInt(ages);
            double[] values = random.doubles(years + 1, 50, 150)
                    .map(value -> value < 65 ? Double.NaN : value)
                    .toArray();
            values[years] = first == 0 ? Double.NaN : values[years];
            indices.add(new Index(
                    "i" + i,
                    values,
                    random.doubles(years + 1, 0.5, 1).toArray(),
                    new Span(first, random.nextInt(first, ages)),
                    "numbers",
                    shares.get(),
                    List.of(Selectivity.values()).get(random.nextInt(4)),
                    shares.get(),
                    Arrays.asList(null, 0.0, 0.4).get(random.nextInt(3)),
                    Arrays.asList(null, 1.0, 0.7).get(random.nextInt(3)),
                    random.nextBoolean() ? 1 : 0.5,
                    "g" + random.nextInt(3)));
        }
        int[] follows = IntStream.range(0, ages - 1)
                .map(a -> a == 0 && random.nextBoolean() ? 1 : a)
                .toArray();
        var reference = new Span(years - 4, years - 2);
        LastYear lastYear = List.of(
                        new Free(
                                follows,
                                IntStream.range(0, ages - 1)
                                        .mapToDouble(a -> follows[a] == a ? 1 : 0.6)
                                        .toArray(),
                                table(random, 1, ages, 1e-6, 1e-5)[0],
                                table(random, 1, ages, 9, 10)[0]),
                        new Update(reference, 1e-6, 10),
                        new Untuned(reference))
                .get(random.nextInt(5) % 3);
        // Some links step over a cell at the start, in the middle or at the end.
        List<Link.Cell> skipped = IntStream.range(0, ages - 1)
                .filter(a -> (a + years) % 4 < 3)
                .mapToObj(a -> new Link.Cell(a, years - 1 - (a + years) % 4))
                .toList();
        return new TunedProblem(
                2000,
                random.nextInt(3),
                catches,
                new Biology(
                        table(random, ages, years + 1, 0.15, 0.3),
                        shares.get(),
                        shares.get(),
                        shares.get(),
                        shares.get(),
                        shares.get(),
                        List.of()),
                random.nextBoolean(),
                random.nextBoolean(),
                List.of(new Ratio(0, 0.8, 0.1, 5), new Ratio(5, null, 0.1, 5)),
                lastYear,
                random.nextInt(4) == 0 ? (Double) 400.0 : null,
                new double[] {-1, 0.25, 1}[years % 3],
                indices,
                new Fitting(
                        random.nextInt(3) == 0,
                        Map.of("g0", 0.4),
                        random.nextBoolean() ? 0 : 0.2,
                        table(random, 1, ages, 0.5, 1)[0],
                        random.nextBoolean() ? new Link(3, 0.4, new Span(0, 0), List.of()) : null,
                        random.nextBoolean() ? new Link(3, 0.5, new Span(0, ages - 2), skipped) : null,
                        random.nextBoolean(),
                        Safeguards.of(OnRunaway.LINK, ages, true)),
                new Span(1, 2),
                new Reference(
                        new Span(years - 3, years - 1),
                        new Span(years - 1 - years % 3, years - 1),
                        false,
                        ages % 2 == 0,
                        random.nextBoolean(),
                        false,
                        List.of(30.0, 40.0)));
    }
}
