package org.rorqual.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every vector kernel gives the bits of its scalar twin, cold and compiled, at awkward sizes. */
@Tag("widths")
class TwinsTest {
    /** Runs a kernel on data drawn from the generator, and returns all that it wrote. */
    interface Exercise {
        List<double[]> run(Kernels kernels, SplittableRandom random);
    }

    private static double[] values(SplittableRandom random, int length) {
        return random.doubles(length, 0.1, 3).toArray();
    }

    private static int blocks(SplittableRandom random) {
        return Lanes.BLOCK * random.nextInt(1, 12);
    }

    static Stream<Named<Exercise>> cases() {
        return Stream.of(
                Named.of("projection", TwinsTest::projection),
                Named.of("convolution", TwinsTest::convolution),
                Named.of("expAndLog", TwinsTest::expAndLog),
                Named.of("multinomial", TwinsTest::multinomial),
                Named.of("recruitsAboveAndBelowTheFloor", TwinsTest::recruitsAboveAndBelowTheFloor),
                Named.of("algebra", TwinsTest::algebra),
                Named.of("catching", TwinsTest::catching),
                Named.of("thinning", TwinsTest::thinning),
                Named.of("limitGrid", TwinsTest::limitGrid),
                Named.of("herding", TwinsTest::herding),
                Named.of("backcast", TwinsTest::backcast),
                Named.of("indexing", TwinsTest::indexing),
                Named.of("rows", TwinsTest::rows),
                Named.of("tiles", TwinsTest::tiles));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theTwinsGiveTheSameBits(Exercise exercise) {
        Kernels vector = Kernels.vector();
        for (int seed = 0; seed < 60; seed++) {
            if (seed == 20) {
                Dispatch.warmUp();
            }
            List<double[]> expected = exercise.run(Kernels.SCALAR, new SplittableRandom(seed));
            List<double[]> actual = exercise.run(vector, new SplittableRandom(seed));
            for (int i = 0; i < expected.size(); i++) {
                assertArrayEquals(expected.get(i), actual.get(i), "seed " + seed);
            }
        }
    }

    /** The launchers turn index checks off, so only a case here would find a vector kernel that leaves its arrays. */
    @Test
    void everyMethodOfEveryKernelHasACase() {
        var calls = new KernelCalls();
        cases().forEach(each -> each.getPayload().run(calls.kernels, new SplittableRandom(0)));
        assertEquals(Set.of(), calls.missing());
    }

    private static List<double[]> rows(Kernels kernels, SplittableRandom random) {
        int width = blocks(random);
        double[][] rows = Stream.generate(() -> values(random, width)).limit(9).toArray(double[][]::new);
        kernels.combining.combine(
                rows, random.ints(32, 0, 9).toArray(), values(random, 16), 1, random.nextInt(9), width);
        return List.of(rows);
    }

    /** Only the columns that were asked for count. */
    private static List<double[]> tiles(Kernels kernels, SplittableRandom random) {
        int down = 32;
        int columns = Tiles.PANEL * random.nextInt(1, 7);
        Supplier<Tile> tile = () -> new Tile(values(random, down * down), down);
        Tile out = tile.get();
        Tile a = random.nextBoolean() ? tile.get() : tile.get().transposed();
        kernels.tiles.multiply(out, tile.get(), -1, a.at(3), tile.get().at(1), 12, random.nextInt(1, 25), columns);
        kernels.tiles.multiplyRow(
                out.values, out.values, -1, values(random, down), 2, tile.get().at(5), random.nextInt(1, 25), columns);
        kernels.tiles.substitute(values(random, 10), out.at(4 * down), columns);
        return IntStream.range(0, down)
                .mapToObj(row -> Arrays.copyOfRange(out.values, row * down, row * down + columns))
                .toList();
    }

    private static List<double[]> catching(Kernels kernels, SplittableRandom random) {
        int width = blocks(random);
        int ages = random.nextInt(2, 15);
        var batch = new Catching.Batch(
                width,
                ages,
                values(random, ages * width),
                values(random, ages * width),
                values(random, ages * width),
                values(random, ages * width));
        double[] f = values(random, width);
        double[] escape = new double[ages * width];
        var weighed = new Catching.Total(width);
        var caught = new Catching.Total(width);
        kernels.catching.exponents(batch, f, values(random, ages * width), escape);
        kernels.catching.weigh(
                batch, values(random, ages * width), values(random, ages * width), 1, -1, escape, weighed);
        kernels.catching.baranov(batch, f, values(random, ages * width), escape, caught);
        kernels.catching.survive(batch, escape, random.nextInt(2));
        return List.of(escape, weighed.sum(), weighed.slope(), caught.sum(), caught.slope(), batch.numbers());
    }

    private static List<double[]> projection(Kernels kernels, SplittableRandom random) {
        int years = random.nextInt(2, 70);
        var grid = CohortGrid.of(random.nextInt(2, 50), years, random.nextInt(years));
        Supplier<double[]> matrix = () -> values(random, grid.size() + 200);
        double[] numbers = matrix.get();
        kernels.projection.project(
                grid, random.nextInt(grid.firstCatch() + 1), matrix.get(), matrix.get(), matrix.get(), numbers);
        var adjoint = new BackProjection.Adjoint(
                matrix.get(),
                matrix.get(),
                matrix.get(),
                matrix.get(),
                matrix.get(),
                random.ints(grid.ages(), 0, 90).toArray(),
                matrix.get(),
                matrix.get(),
                matrix.get());
        kernels.projection.bySurvivors(grid, adjoint, random.nextInt(grid.cohorts()) & -Lanes.BLOCK);
        double[] ofBlock = adjoint.bySurvivors().clone();
        kernels.projection.adjoint(grid, adjoint, matrix.get());
        return List.of(numbers, ofBlock, adjoint.bySurvivors(), adjoint.byMortality());
    }

    private static List<double[]> convolution(Kernels kernels, SplittableRandom random) {
        int width = Lanes.width(random.nextInt(1, 90));
        var stencil = Stencil.of(IntStream.range(0, random.nextInt(30))
                .mapToObj(i ->
                        new Stencil.Term(i / 4 * width, random.nextInt(100), random.nextInt(9), random.nextDouble()))
                .toList());
        double[] out = values(random, 8 * width);
        kernels.convolution.apply(
                stencil, values(random, 9), values(random, 220), random.nextInt(9), out, width, random.nextBoolean());
        return List.of(out);
    }

    private static List<double[]> expAndLog(Kernels kernels, SplittableRandom random) {
        double[] in = DoubleStream.concat(
                        DoubleStream.of(
                                0,
                                -1,
                                Double.NaN,
                                Double.POSITIVE_INFINITY,
                                Double.NEGATIVE_INFINITY,
                                Double.MIN_VALUE,
                                Double.MAX_VALUE,
                                701),
                        random.doubles(blocks(random), -720, 720))
                .toArray();
        double[] exp = new double[in.length];
        double[] log = new double[in.length];
        kernels.likelihood.exp(in, exp, in.length);
        kernels.likelihood.log(in, log, in.length);
        return List.of(exp, log);
    }

    private static List<double[]> multinomial(Kernels kernels, SplittableRandom random) {
        int groups = random.nextInt(2, 20);
        int width = blocks(random);
        Supplier<double[]> matrix = () -> values(random, groups * width);
        var data = new Likelihood.Multinomial(
                groups, width, matrix.get(), matrix.get(), matrix.get(), matrix.get(), matrix.get(), matrix.get());
        kernels.likelihood.multinomial(data, random.nextDouble());
        return List.of(data.ratio(), data.byExpected());
    }

    private static List<double[]> recruitsAboveAndBelowTheFloor(Kernels kernels, SplittableRandom random) {
        int length = blocks(random);
        var data = Recruits.Years.of(values(random, length), length);
        Stream.of(data.recruits(), data.density(), data.precision())
                .forEach(row -> System.arraycopy(values(random, length), 0, row, 0, length));
        kernels.recruits.predict(data, 1.5, 0.01);
        kernels.recruits.differentiate(data, 1.5, 2.39, 0.3);
        return List.of(
                data.mirrored(),
                data.residual(),
                data.byResidual(),
                data.byLogResilience(),
                data.byLogCapacity(),
                data.byAdults(),
                data.byRecruits());
    }

    private static List<double[]> algebra(Kernels kernels, SplittableRandom random) {
        Algebra algebra = kernels.algebra;
        int length = blocks(random);
        double[] x = values(random, 100);
        double[] y = values(random, 100);
        double[] u = values(random, 40 * 100);
        algebra.addScaled(random.nextDouble(), x, 3, y, 5, length);
        algebra.multiply(x, y, x, length);
        algebra.divide(y, x, y, length);
        algebra.scale(0.3, 0.7, y, 1, x, length);
        algebra.eliminate(u, 100, 20, new int[] {1, 4, 7, 19}, random.nextInt(5), 16, 16 * random.nextInt(1, 7));
        algebra.addTriangle(
                0.7,
                x,
                random.nextInt(5),
                random.nextInt(30),
                u,
                IntStream.range(0, 30).map(i -> 99 * i).toArray());
        algebra.subtractDots(u, 100, 32, x, 8 * random.nextInt(5));
        algebra.substitute(u, 100, 0, random.nextInt(2), y, 8 * random.nextInt(2), length);
        return List.of(x, y, u, new double[] {algebra.dot(x, y, 3, length)});
    }

    private static List<double[]> thinning(Kernels kernels, SplittableRandom random) {
        int length = blocks(random);
        double[][] numbers = Stream.generate(() -> values(random, 100)).limit(4).toArray(double[][]::new);
        var rows = new Thinning.Rows(
                numbers, values(random, 4), values(random, 4), values(random, length), values(random, length));
        int from = random.nextInt(9);
        double[] sums = {
            kernels.thinning.second(rows, from, 3, 2, random.nextInt(1, 3)),
            kernels.thinning.first(rows, from, 1),
            kernels.thinning.first(rows, from, 0)
        };
        return List.of(sums, numbers[0], numbers[1], numbers[3]);
    }

    private static List<double[]> limitGrid(Kernels kernels, SplittableRandom random) {
        int length = LimitGrid.GROUP * random.nextInt(1, 5);
        var rows = LimitGrid.Rows.of(length);
        Arrays.setAll(rows.odds(), _ -> random.nextDouble(0.01, 9));
        double[] row = values(random, length);
        kernels.limitGrid.start(rows, length, 4, 0.05);
        kernels.limitGrid.grow(rows, length, values(random, 20), random.nextInt(3), random.nextInt(21));
        kernels.limitGrid.observe(rows, length, values(random, length), row, -0.7, 1.1, 1.3);
        kernels.limitGrid.standardise(rows, length, 1.7, 0.1);
        kernels.limitGrid.weigh(rows, length);
        return List.of(row, rows.stock(), rows.slope(), rows.sum(), rows.squares(), rows.tail(), rows.weight());
    }

    private static List<double[]> herding(Kernels kernels, SplittableRandom random) {
        int width = blocks(random);
        int ages = random.nextInt(2, 40);
        Supplier<double[]> matrix = () -> values(random, ages * width);
        var herd = Herding.Stages.of(width, values(random, ages), matrix.get(), matrix.get(), matrix.get());
        Stream.of(herd.outside(), herd.inside(), herd.fromAll(), herd.fromStage())
                .forEach(array -> Arrays.setAll(array, _ -> random.nextDouble()));
        kernels.herding.advance(herd);
        double[] numbers = matrix.get();
        double[] loss = matrix.get();
        double[] sums = new double[width];
        double[] most = new double[width];
        kernels.herding.sum(matrix.get(), numbers, sums, ages, width);
        kernels.herding.expose(matrix.get(), values(random, width), loss, most, ages, width);
        kernels.herding.survive(numbers, loss, values(random, width), matrix.get(), ages, width);
        return List.of(
                herd.outside(), herd.inside(), herd.total(), herd.staged(), herd.adults(), numbers, loss, sums, most);
    }

    private static List<double[]> backcast(Kernels kernels, SplittableRandom random) {
        var row = Backcast.Row.of(blocks(random));
        Stream.of(row.m(), row.escape(), row.catches(), row.lifted(), row.f(), row.byLogN(), row.byF())
                .forEach(array -> Arrays.setAll(array, _ -> random.nextDouble(0.1, 3)));
        double[] older = values(random, row.n().length);
        kernels.backcast.pope(row, older);
        double[] pope = DoubleStream.concat(Arrays.stream(row.n()), Arrays.stream(row.thinning()))
                .toArray();
        kernels.backcast.baranov(row, older);
        kernels.backcast.adjoint(row, older);
        return List.of(pope, row.n(), row.f(), row.growth(), row.work(), older);
    }

    private static List<double[]> indexing(Kernels kernels, SplittableRandom random) {
        int length = blocks(random);
        List<double[]> rows =
                Stream.generate(() -> values(random, length)).limit(8).toList();
        kernels.indexing.addPart(rows.get(0), rows.get(1), rows.get(2), rows.get(3), rows.get(4));
        kernels.indexing.residuals(rows.get(0), rows.get(4), 0.3, 0.7, rows.get(1), rows.get(5), rows.get(6));
        kernels.indexing.handBack(rows.get(6), rows.get(3), rows.get(0), rows.get(2), rows.get(7));
        return rows;
    }
}
